<Document>
  <Objects>
    <Object name="Assembly" type="Assembly::AssemblyObject"/>
    <Object name="Joints" type="Assembly::JointGroup"/>
    <Object name="Ground" type="App::FeaturePython"/>
    <Object name="Base" type="Part::Feature"/>
    <Object name="Arm" type="Part::Feature"/>
    <Object name="Joint" type="App::FeaturePython"/>
  </Objects>
  <ObjectData>
    <Object name="Assembly"><Properties>
      <Property name="Group"><LinkList><Link value="Joints"/><Link value="Base"/><Link value="Arm"/><Link value="Ground"/><Link value="Joint"/></LinkList></Property>
    </Properties></Object>
    <Object name="Joints"><Properties>
      <Property name="Group"><LinkList><Link value="Ground"/><Link value="Joint"/></LinkList></Property>
    </Properties></Object>
    <Object name="Ground"><Properties>
      <Property name="ObjectToGround"><LinkList><Link value="Base"/></LinkList></Property>
      <Property name="Placement"><PropertyPlacement Px="0" Py="0" Pz="0" Q1="0" Q3="1"/></Property>
    </Properties></Object>
    <Object name="Base"><Properties>
      <Property name="Placement"><PropertyPlacement Px="0" Py="0" Pz="0" Q1="0" Q3="1"/></Property>
    </Properties></Object>
    <Object name="Arm"><Properties>
      <Property name="Placement"><PropertyPlacement Px="0" Py="0" Pz="0" Q1="0" Q3="1"/></Property>
    </Properties></Object>
    <Object name="Joint"><Properties>
      <Property name="JointType"><String value="Revolute"/></Property>
      <Property name="Reference1"><XLink file="" name="Assembly"><Sub value="Base.Face1"/></XLink></Property>
      <Property name="Placement1"><PropertyPlacement Px="0" Py="0" Pz="0" Q1="0" Q3="1"/></Property>
      <Property name="Reference2"><XLink file="" name="Assembly"><Sub value="Arm.Face1"/></XLink></Property>
      <Property name="Placement2"><PropertyPlacement Px="0" Py="0" Pz="0" Q1="0" Q3="1"/></Property>
    </Properties></Object>
  </ObjectData>
</Document>
