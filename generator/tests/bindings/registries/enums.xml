<!-- Values by number and by offset, with names that need care and a hostile comment. -->
<types>
  <type category="enum" name="VkShapeEXT"/>
</types>
<enums name="VkShapeEXT" type="enum">
  <enum name="VK_SHAPE_2D_EXT" value="0" comment="``` */ &lt;b&gt;[flat]"/>
  <enum name="VK_SHAPE_TILE_4x4_EXT" value="-1"/>
</enums>
<extensions>
  <extension name="VK_EXT_sample" number="3" type="device" supported="vulkan">
    <require>
      <type name="VkShapeEXT"/>
      <enum name="VK_SHAPE_ROUND_KHR" extends="VkShapeEXT" offset="1"/>
      <enum name="VK_SHAPE_BROKEN_EXT" extends="VkShapeEXT" extnumber="70" offset="0" dir="-"/>
    </require>
  </extension>
</extensions>
