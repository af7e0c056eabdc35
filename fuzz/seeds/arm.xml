<mujoco>
  <compiler angle="degree" eulerseq="xyz"/>
  <default><default class="slide"><joint type="slide" axis="1 0 0"/></default></default>
  <worldbody>
    <site name="anchor" pos="2 0 0"/>
    <body name="upper" euler="0 0 90">
      <joint name="shoulder" axis="0 0 1"/>
      <frame pos="1 0 0" quat="1 0 0 0">
        <body name="lower" childclass="slide"><joint name="reach"/><joint type="ball"/><site name="tip"/></body>
      </frame>
    </body>
  </worldbody>
  <equality><connect body1="lower" anchor="1 0 0"/><weld site1="tip" site2="anchor"/></equality>
</mujoco>
