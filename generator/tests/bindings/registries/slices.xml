<!-- Members that point to arrays, strings and single values. -->
<types>
  <type category="struct" name="VkLists">
    <member><type>uint32_t</type> <name>thingCount</name></member>
    <member len="thingCount">const <type>VkThing</type>* <name>pThings</name></member>
    <member len="thingCount" optional="true"><type>VkResult</type>* <name>pResults</name></member>
    <member><type>size_t</type> <name>codeSize</name></member>
    <member len="latexmath:[x]" altlen="codeSize / 4">const <type>uint32_t</type>* <name>pCode</name></member>
    <member><type>uint32_t</type> <name>nameCount</name></member>
    <member len="nameCount,null-terminated">const <type>char</type>* const* <name>ppNames</name></member>
    <member len="null-terminated">const <type>char</type>* <name>pLabel</name></member>
    <member len="latexmath:[x]" altlen="2*VK_NAME_SIZE">const <type>uint8_t</type>* <name>pKey</name></member>
    <member><type>uint32_t</type> <name>type</name></member>
  </type>
</types>
