<instance format="XCSP3" type="COP">
  <!-- Three jobs each pass the saw, then the lathe, then the paint booth. Finish soonest. -->
  <variables>
    <array id="start" size="[3][3]" note="by job, then by machine"> 0..40 </array>
  </variables>
  <constraints>
    <group note="the steps of a job follow each other">
      <ordered>
        <list> %0 %1 %2 </list>
        <lengths> %3 %4 </lengths>
        <operator> le </operator>
      </ordered>
      <args> start[0][] 3 6 </args>
      <args> start[1][] 5 2 </args>
      <args> start[2][] 1 4 </args>
    </group>
    <group note="a machine does one job at a time">
      <noOverlap>
        <origins> %0 %1 %2 </origins>
        <lengths> %3 %4 %5 </lengths>
      </noOverlap>
      <args> start[][0] 3 5 1 </args>
      <args> start[][1] 6 2 4 </args>
      <args> start[][2] 2 4 3 </args>
    </group>
  </constraints>
  <objectives>
    <minimize type="maximum"> add(start[0][2],2) add(start[1][2],4) add(start[2][2],3) </minimize>
  </objectives>
</instance>
