<!-- Typedefs, opaque structs and the types of platforms. -->
<types>
  <type category="basetype">typedef <type>uint64_t</type> <name>VkAddress</name>;</type>
  <type category="basetype">typedef <type>void</type>* <name>VkRemote</name>;</type>
  <type category="basetype">struct <name>NativeWindow</name>;</type>
  <type name="wl_display"/>
  <type name="Window"/>
  <type category="struct" name="VkTarget">
    <member>struct <type>wl_display</type>* <name>display</name></member>
    <member><type>Window</type> <name>window</name></member>
  </type>
</types>
