<instance format="XCSP3" type="COP">
  <!-- One of most kinds of structure, for the fuzzer to damage. -->
  <variables>
    <array id="x" size="[2][3]">
      <domain for="x[0][]"> 0..2 </domain>
      <domain for="others"> -1 1..3 </domain>
    </array>
    <array id="y" size="[3]"> 0..2 </array>
    <var id="n"> 0..9 </var>
    <var id="m" as="n"/>
  </variables>
  <constraints>
    <block note="rows">
      <group id="sums">
        <sum> <list> %... </list> <coeffs> 1x2 2 </coeffs> <condition> (le,%0) </condition> </sum>
        <args> n x[0][] </args>
        <args> add(m,1) x[1][0..2] </args>
      </group>
    </block>
    <slide circular="true">
      <list collect="2" offset="1"> y[] </list>
      <intension> or(in(%0,set(0,2)),ne(pow(%0,2),div(%1,2))) </intension>
    </slide>
    <extension> <list> y[0] n </list> <supports> (0,*)(1,4)(2,9) </supports> </extension>
    <mdd> <list> y[0..1] </list> <transitions> (r,0,a)(r,1,a)(a,2,t) </transitions> </mdd>
    <lex> <matrix> x[][] </matrix> <operator> le </operator> </lex>
    <element> <matrix> (1,2)(3,4) </matrix> <index> y[0] y[2] </index> <value> m </value> </element>
    <cardinality> <list> y[] </list> <values> 0 2 </values> <occurs> 0..2 m </occurs> </cardinality>
    <noOverlap> <origins> (y[0],n)(y[1],m) </origins> <lengths> (1,2)(1,1) </lengths> </noOverlap>
    <binPacking> <list> y[] </list> <sizes> 1 2 3 </sizes> <limits> 6 6 n </limits> </binPacking>
  </constraints>
  <objectives>
    <minimize type="sum"> <list> n m </list> <coeffs> 2 -1 </coeffs> </minimize>
  </objectives>
</instance>
