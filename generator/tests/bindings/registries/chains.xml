<!-- A root, a struct that extends it, and one that holds a tagged struct. -->
<types>
  <type category="struct" name="VkRoot">
    <member values="VK_STRUCTURE_TYPE_FIRST"><type>VkStructureType</type> <name>sType</name></member>
    <member>const <type>void</type>* <name>pNext</name></member>
  </type>
  <type category="struct" name="VkLink" structextends="VkRoot">
    <member values="VK_STRUCTURE_TYPE_SECOND"><type>VkStructureType</type> <name>sType</name></member>
    <member><type>void</type>* <name>pNext</name></member>
    <member><type>VkBool32</type> <name>enabled</name></member>
  </type>
  <type category="struct" name="VkHolder">
    <member values="VK_STRUCTURE_TYPE_THIRD"><type>VkStructureType</type> <name>sType</name></member>
    <member>const <type>void</type>* <name>pNext</name></member>
    <member><type>VkRoot</type> <name>root</name></member>
  </type>
  <type category="struct" name="VkAny">
    <member><type>VkStructureType</type> <name>sType</name></member>
    <member>struct <type>VkAny</type>* <name>pNext</name></member>
  </type>
  <type category="struct" name="VkUser">
    <member><type>VkAny</type>* <name>pAny</name></member>
  </type>
</types>
