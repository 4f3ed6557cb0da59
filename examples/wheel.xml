<instance format="XCSP3" type="CSP">
  <!-- A hub and a rim of five cannot be painted in three colours with no two neighbours alike. -->
  <variables>
    <var id="hub" type="symbolic"> red green blue </var>
    <array id="rim" size="[5]" type="symbolic"> red green blue </array>
  </variables>
  <constraints>
    <slide circular="true">
      <list collect="2"> rim[] </list>
      <allDifferent> hub %0 %1 </allDifferent>
    </slide>
  </constraints>
</instance>
