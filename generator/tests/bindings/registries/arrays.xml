<!-- Arrays that lie inside a struct. -->
<types>
  <type category="struct" name="VkShelf">
    <member><type>float</type> <name>matrix</name>[3][4]</member>
    <member len="null-terminated"><type>char</type> <name>name</name>[<enum>VK_NAME_SIZE</enum>]</member>
    <member><type>uint32_t</type> <name>thingCount</name></member>
    <member len="thingCount"><type>VkThing</type> <name>things</name>[<enum>VK_NAME_SIZE</enum>]</member>
  </type>
</types>
