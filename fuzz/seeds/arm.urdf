<robot name="arm">
  <link name="base"/><link name="upper"/><link name="lower"/>
  <joint name="shoulder" type="revolute"><parent link="base"/><child link="upper"/><axis xyz="0 0 1"/></joint>
  <joint name="reach" type="prismatic">
    <parent link="upper"/><child link="lower"/><origin xyz="1 0 0" rpy="0 0.5 0"/><mimic joint="shoulder"/>
  </joint>
</robot>
