<!-- A union, and a struct that holds one. -->
<types>
  <type category="union" name="VkColor">
    <member><type>float</type> <name>float32</name>[4]</member>
    <member><type>int32_t</type> <name>int32</name>[4]</member>
  </type>
  <type category="struct" name="VkFill">
    <member><type>VkColor</type> <name>color</name></member>
  </type>
</types>
