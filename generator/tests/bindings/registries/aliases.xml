<!-- Other names for a type, a value and a command. They point forward, and chain. -->
<types>
  <type category="struct" name="VkPointEXT" alias="VkPointKHR"/>
  <type category="struct" name="VkPointKHR" alias="VkPoint"/>
  <type category="struct" name="VkPoint">
    <member>const <type>float</type>* <name>pX</name></member>
  </type>
  <type category="enum" name="VkSide"/>
</types>
<enums name="VkSide" type="enum">
  <enum name="VK_SIDE_LEFT_EXT" alias="VK_SIDE_LEFT"/>
  <enum name="VK_SIDE_LEFT" value="0"/>
</enums>
<commands>
  <command>
    <proto><type>void</type> <name>vkTurn</name></proto>
    <param><type>VkDevice</type> <name>device</name></param>
    <param><type>VkSide</type> <name>side</name></param>
  </command>
  <command name="vkTurnEXT" alias="vkTurn"/>
</commands>
