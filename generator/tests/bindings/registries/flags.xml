<!-- Flags of both widths, and a type that has no bits yet. -->
<types>
  <type category="bitmask" requires="VkUseFlagBits">typedef <type>VkFlags</type> <name>VkUseFlags</name>;</type>
  <type category="bitmask" bitvalues="VkUseFlagBits2">typedef <type>VkFlags64</type> <name>VkUseFlags2</name>;</type>
  <type category="bitmask">typedef <type>VkFlags</type> <name>VkSpareFlags</name>;</type>
  <type category="enum" name="VkUseFlagBits"/>
  <type category="enum" name="VkUseFlagBits2"/>
</types>
<enums name="VkUseFlagBits" type="bitmask">
  <enum name="VK_USE_NONE" value="0"/>
  <enum name="VK_USE_BITSTREAM_BIT" bitpos="1"/>
  <enum name="VK_USE_ALL" value="0x7FFFFFFF"/>
</enums>
<enums name="VkUseFlagBits2" type="bitmask" bitwidth="64">
  <enum name="VK_USE_2_HIGH_BIT" bitpos="40"/>
</enums>
