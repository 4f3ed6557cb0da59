<instance format="XCSP3" type="CSP">
  <!-- Four exams in four sittings. Two that share a student cannot share a sitting. -->
  <variables>
    <var id="algebra"> 0..3 </var>
    <var id="botany"> 0..3 </var>
    <var id="chemistry"> 1 2 </var>
    <var id="drawing"> 1 2 </var>
  </variables>
  <constraints>
    <intension note="one examiner, who marks algebra first"> lt(algebra,botany) </intension>
    <group>
      <intension> ne(%0,%1) </intension>
      <args> botany chemistry </args>
      <args> botany drawing </args>
      <args> chemistry drawing </args>
      <args> algebra chemistry </args>
    </group>
  </constraints>
</instance>
