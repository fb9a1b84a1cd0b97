<!-- The older form, which is C text, and the newer. -->
<types>
  <type category="funcpointer">typedef void* (VKAPI_PTR *<name>PFN_vkOlder</name>)(<type>void</type>* pUserData, <type>size_t</type> size);</type>
  <type category="funcpointer">
    <proto><type>VkBool32</type> <name>PFN_vkNewer</name></proto>
    <param>const <type>char</type>* <name>pText</name></param>
  </type>
  <type category="struct" name="VkHooks">
    <member><type>PFN_vkOlder</type> <name>pfnOlder</name></member>
  </type>
</types>
