<!-- Parameters that are arrays, strings and optional pointers. -->
<commands>
  <command>
    <proto><type>void</type> <name>vkBind</name></proto>
    <param><type>VkDevice</type> <name>device</name></param>
    <param><type>uint32_t</type> <name>count</name></param>
    <param len="count">const <type>VkThing</type>* <name>pThings</name></param>
    <param len="count" optional="true">const <type>uint64_t</type>* <name>pSizes</name></param>
  </command>
  <command>
    <proto><type>void</type> <name>vkPaint</name></proto>
    <param><type>VkDevice</type> <name>device</name></param>
    <param>const <type>float</type> <name>color</name>[4]</param>
    <param len="null-terminated" optional="true">const <type>char</type>* <name>pLabel</name></param>
    <param><type>size_t</type> <name>size</name></param>
    <param len="size">const <type>void</type>* <name>pData</name></param>
    <param><type>void</type>* <name>pUntyped</name></param>
  </command>
  <command>
    <proto><type>void</type> <name>vkDraw</name></proto>
    <param><type>VkDevice</type> <name>device</name></param>
    <param><type>uint32_t</type> <name>count</name></param>
    <param len="count" stride="stride">const <type>VkThing</type>* <name>pThings</name></param>
    <param><type>uint32_t</type> <name>stride</name></param>
  </command>
</commands>
