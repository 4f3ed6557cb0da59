<instance format="XCSP3" type="CSP">
  <!-- Four meetings in one afternoon. It cannot be done, and `clausefolio explain` says why. -->
  <variables>
    <var id="budget"> 13..16 </var>
    <var id="design"> 13..16 </var>
    <var id="hiring"> 13..16 </var>
    <var id="review"> 13..16 </var>
  </variables>
  <constraints>
    <allDifferent id="room" note="there is one room"> budget design hiring review </allDifferent>
    <intension note="the review follows the design"> lt(design,review) </intension>
    <intension note="the accountant leaves early"> le(budget,14) </intension>
    <intension note="the architect comes late"> ge(design,15) </intension>
    <intension id="money" note="hiring needs a budget"> lt(budget,hiring) </intension>
    <intension note="the candidate is busy at two"> ne(hiring,14) </intension>
  </constraints>
</instance>
