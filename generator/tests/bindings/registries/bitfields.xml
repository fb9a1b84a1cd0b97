<!-- Words are filled from the lowest bit, across declared types. -->
<types>
  <type category="bitmask">typedef <type>VkFlags</type> <name>VkHintFlags</name>;</type>
  <type category="struct" name="VkPacked">
    <member><type>uint32_t</type> <name>index</name>:24</member>
    <member><type>VkHintFlags</type> <name>hints</name>:8</member>
    <member><type>uint32_t</type> <name>red</name>:9</member>
    <member><type>uint32_t</type> <name>green</name>:9</member>
    <member><type>uint32_t</type> <name>blue</name>:14</member>
    <member><type>uint64_t</type> <name>after</name></member>
  </type>
</types>
