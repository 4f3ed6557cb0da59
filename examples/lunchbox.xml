<instance format="XCSP3" type="COP">
  <!-- Pack up to two of each snack, for the most energy within 900 grams. -->
  <variables>
    <array id="take" size="[5]" note="apple, bun, cheese, dates, egg"> 0..2 </array>
  </variables>
  <constraints>
    <sum id="weight">
      <list> take[] </list>
      <coeffs> 180 120 200 150 60 </coeffs>
      <condition> (le,900) </condition>
    </sum>
    <intension note="no cheese without a bun"> le(take[2],take[1]) </intension>
  </constraints>
  <objectives>
    <maximize type="sum">
      <list> take[] </list>
      <coeffs> 95 310 800 420 80 </coeffs>
    </maximize>
  </objectives>
</instance>
