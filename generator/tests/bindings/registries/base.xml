<!-- What every construct is added to. -->
<registry>
  <platforms>
    <platform name="provisional" protect="VK_ENABLE_BETA_EXTENSIONS"/>
  </platforms>
  <tags>
    <tag name="KHR"/>
    <tag name="EXT"/>
  </tags>
  <types>
    <type category="define">#define <name>VK_HEADER_VERSION</name> 1</type>
    <type category="define">#define <name>VK_DEFINE_HANDLE</name>(object) typedef struct object##_T* object;</type>
    <type category="define">#define <name>VK_DEFINE_NON_DISPATCHABLE_HANDLE</name>(object) typedef struct object##_T* object;</type>
    <type name="void"/>
    <type name="char"/>
    <type name="float"/>
    <type name="size_t"/>
    <type name="int32_t"/>
    <type name="uint8_t"/>
    <type name="uint32_t"/>
    <type name="uint64_t"/>
    <type category="basetype">typedef <type>uint32_t</type> <name>VkBool32</name>;</type>
    <type category="basetype">typedef <type>uint32_t</type> <name>VkFlags</name>;</type>
    <type category="basetype">typedef <type>uint64_t</type> <name>VkFlags64</name>;</type>
    <type category="handle"><type>VK_DEFINE_HANDLE</type>(<name>VkInstance</name>)</type>
    <type category="handle"><type>VK_DEFINE_HANDLE</type>(<name>VkPhysicalDevice</name>)</type>
    <type category="handle"><type>VK_DEFINE_HANDLE</type>(<name>VkDevice</name>)</type>
    <type category="handle"><type>VK_DEFINE_NON_DISPATCHABLE_HANDLE</type>(<name>VkThing</name>)</type>
    <type category="enum" name="VkResult"/>
    <type category="enum" name="VkStructureType"/>
    <type category="enum" name="VkObjectType"/>
  </types>
  <enums name="API Constants">
    <enum name="VK_NAME_SIZE" type="uint32_t" value="16"/>
  </enums>
  <enums name="VkResult" type="enum">
    <enum name="VK_SUCCESS" value="0"/>
    <enum name="VK_TIMEOUT" value="2"/>
    <enum name="VK_INCOMPLETE" value="5"/>
  </enums>
  <enums name="VkStructureType" type="enum">
    <enum name="VK_STRUCTURE_TYPE_FIRST" value="0"/>
    <enum name="VK_STRUCTURE_TYPE_SECOND" value="1"/>
    <enum name="VK_STRUCTURE_TYPE_THIRD" value="2"/>
  </enums>
  <enums name="VkObjectType" type="enum">
    <enum name="VK_OBJECT_TYPE_UNKNOWN" value="0"/>
    <enum name="VK_OBJECT_TYPE_LAMP" value="1"/>
  </enums>
  <feature api="vulkan" name="VK_VERSION_1_0" number="1.0">
    <require>
      <type name="VkBool32"/>
      <type name="VkFlags"/>
      <type name="VkFlags64"/>
      <type name="VkInstance"/>
      <type name="VkPhysicalDevice"/>
      <type name="VkDevice"/>
      <type name="VkThing"/>
      <type name="VkResult"/>
      <type name="VkStructureType"/>
      <type name="VkObjectType"/>
      <enum name="VK_NAME_SIZE"/>
    </require>
  </feature>
</registry>
