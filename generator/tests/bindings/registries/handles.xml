<!-- One as wide as a pointer, and one of 64 bits. -->
<types>
  <type category="handle"><type>VK_DEFINE_HANDLE</type>(<name>VkLine</name>)</type>
  <type category="handle" objtypeenum="VK_OBJECT_TYPE_LAMP"><type>VK_DEFINE_NON_DISPATCHABLE_HANDLE</type>(<name>VkLamp</name>)</type>
</types>
