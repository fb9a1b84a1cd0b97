<!-- Codes, outputs, batches and work that goes on after the call. -->
<types>
  <type category="handle"><type>VK_DEFINE_NON_DISPATCHABLE_HANDLE</type>(<name>VkDeferredOperationKHR</name>)</type>
</types>
<commands>
  <command successcodes="VK_SUCCESS,VK_TIMEOUT">
    <proto><type>VkResult</type> <name>vkWait</name></proto>
    <param><type>VkDevice</type> <name>device</name></param>
    <param externsync="true"><type>VkThing</type> <name>thing</name></param>
    <param><type>uint32_t</type>* <name>pIndex</name></param>
  </command>
  <command successcodes="VK_SUCCESS,VK_TIMEOUT">
    <proto><type>VkResult</type> <name>vkCreateThings</name></proto>
    <param><type>VkDevice</type> <name>device</name></param>
    <param><type>VkDeferredOperationKHR</type> <name>operation</name></param>
    <param><type>uint32_t</type> <name>count</name></param>
    <param len="count">const <type>uint32_t</type>* <name>pKinds</name></param>
    <param len="count"><type>VkThing</type>* <name>pThings</name></param>
  </command>
  <command successcodes="VK_SUCCESS">
    <proto><type>VkResult</type> <name>vkIsLit</name></proto>
    <param><type>VkPhysicalDevice</type> <name>physicalDevice</name></param>
    <param><type>VkBool32</type>* <name>pLit</name></param>
  </command>
  <command>
    <proto><type>uint64_t</type> <name>vkGetAddress</name></proto>
    <param><type>VkDevice</type> <name>device</name></param>
  </command>
</commands>
