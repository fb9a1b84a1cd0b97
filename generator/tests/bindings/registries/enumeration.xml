<!-- The two-call idiom. -->
<commands>
  <command successcodes="VK_SUCCESS,VK_INCOMPLETE">
    <proto><type>VkResult</type> <name>vkGetThings</name></proto>
    <param><type>VkDevice</type> <name>device</name></param>
    <param optional="false,true"><type>uint32_t</type>* <name>pCount</name></param>
    <param len="pCount" optional="true"><type>VkThing</type>* <name>pThings</name></param>
  </command>
</commands>
