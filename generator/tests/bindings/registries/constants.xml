<!-- C literals, and the two constants of every extension. -->
<enums name="API Constants">
  <enum name="VK_WHOLE" value="(~0ULL)"/>
  <enum name="VK_NEARLY" value="(~0U-1)"/>
  <enum name="VK_QUARTER" value="0.25f"/>
  <enum name="VK_WHOLE_EXT" alias="VK_WHOLE"/>
</enums>
<extensions>
  <extension name="VK_EXT_sample" number="1" type="device" supported="vulkan">
    <require>
      <enum name="VK_EXT_SAMPLE_SPEC_VERSION" value="3"/>
      <enum name="VK_EXT_SAMPLE_EXTENSION_NAME" value="&quot;VK_EXT_sample&quot;"/>
      <enum name="VK_WHOLE"/>
      <enum name="VK_NEARLY"/>
      <enum name="VK_QUARTER"/>
      <enum name="VK_WHOLE_EXT"/>
    </require>
  </extension>
</extensions>
