<!-- Cargo features: a dependency, an item with two owners, an optional command and a provisional value. -->
<types>
  <type category="enum" name="VkMode"/>
</types>
<enums name="VkMode" type="enum">
  <enum name="VK_MODE_PLAIN" value="0"/>
</enums>
<commands>
  <command>
    <proto><type>void</type> <name>vkSetModeEXT</name></proto>
    <param><type>VkDevice</type> <name>device</name></param>
    <param><type>VkMode</type> <name>mode</name></param>
  </command>
</commands>
<feature api="vulkan" name="VK_VERSION_1_1" number="1.1">
  <require>
  </require>
</feature>
<extensions>
  <extension name="VK_KHR_first" number="1" type="instance" supported="vulkan">
    <require>
      <type name="VkMode"/>
    </require>
  </extension>
  <extension name="VK_EXT_second" number="2" type="device" supported="vulkan">
    <require>
      <type name="VkMode"/>
    </require>
    <require depends="VK_KHR_first,VK_VERSION_1_1">
      <command name="vkSetModeEXT"/>
    </require>
  </extension>
  <extension name="VK_EXT_draft" number="3" type="device" depends="VK_EXT_second" platform="provisional" provisional="true" supported="vulkan">
    <require>
      <enum name="VK_MODE_DRAFT_EXT" extends="VkMode" offset="0"/>
    </require>
  </extension>
</extensions>
