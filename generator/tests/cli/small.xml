<?xml version="1.0" encoding="UTF-8"?>
<registry>
    <comment>A registry for tests, with one of each construct. Größe: klein.</comment>
    <tags>
        <tag name="KHR"/>
        <tag name="EXT"/>
    </tags>
    <types>
        <type name="void"/>
        <type name="char"/>
        <type name="float"/>
        <type name="uint32_t"/>
        <type name="uint64_t"/>
        <type name="size_t"/>
        <type name="StdVideoTestInfo"/>
        <type category="define">// The release
#define <name>VK_HEADER_VERSION</name> 7</type>
        <type category="basetype">typedef <type>uint32_t</type> <name>VkFlags</name>;</type>
        <type category="basetype">typedef <type>uint32_t</type> <name>VkBool32</name>;</type>
        <type category="bitmask" requires="VkPaintFlagBits">typedef <type>VkFlags</type> <name>VkPaintFlags</name>;</type>
        <type category="handle"><type>VK_DEFINE_HANDLE</type>(<name>VkInstance</name>)</type>
        <type category="handle"><type>VK_DEFINE_HANDLE</type>(<name>VkDevice</name>)</type>
        <type category="handle"><type>VK_DEFINE_NON_DISPATCHABLE_HANDLE</type>(<name>VkBrush</name>)</type>
        <type category="enum" name="VkResult"/>
        <type category="enum" name="VkStructureType"/>
        <type category="enum" name="VkPaintFlagBits"/>
        <type category="funcpointer">typedef void (VKAPI_PTR *<name>PFN_vkDried</name>)(
    <type>void</type>*     pUserData,
    <type>size_t</type>    size);</type>
        <type category="struct" name="VkSize">
            <member><type>uint32_t</type> <name>width</name><comment>In   pixels</comment></member>
            <member><type>uint32_t</type> <name>height</name></member>
        </type>
        <type category="union" name="VkColor">
            <member><type>float</type> <name>real</name>[4]</member>
            <member><type>uint32_t</type> <name>packed</name></member>
        </type>
        <type category="struct" name="VkBrushInfo">
            <member values="VK_STRUCTURE_TYPE_BRUSH_INFO"><type>VkStructureType</type> <name>sType</name></member>
            <member optional="true">const <type>void</type>* <name>pNext</name></member>
            <member><type>VkPaintFlags</type> <name>flags</name></member>
            <member><type>VkSize</type> <name>size</name></member>
            <member><type>uint32_t</type> <name>colorCount</name></member>
            <member len="colorCount">const <type>VkColor</type>* <name>pColors</name></member>
            <member><type>uint32_t</type> <name>bristles</name>:24</member>
            <member><type>uint32_t</type> <name>stiffness</name>:8</member>
            <member len="null-terminated"><type>char</type> <name>label</name>[<enum>VK_MAX_LABEL_SIZE</enum>]</member>
            <member><type>PFN_vkDried</type> <name>pfnDried</name></member>
        </type>
        <type category="struct" name="VkGlossInfoEXT" structextends="VkBrushInfo">
            <member values="VK_STRUCTURE_TYPE_GLOSS_INFO_EXT"><type>VkStructureType</type> <name>sType</name></member>
            <member>const <type>void</type>* <name>pNext</name></member>
            <member><type>VkBool32</type> <name>shiny</name></member>
            <member>const <type>StdVideoTestInfo</type>* <name>pCodec</name></member>
        </type>
        <!-- more types -->
    </types>
    <enums name="API Constants">
        <enum name="VK_MAX_LABEL_SIZE" value="16"/>
        <enum name="VK_WHOLE_SIZE" value="(~0ULL)"/>
    </enums>
    <enums name="VkResult" type="enum">
        <enum name="VK_SUCCESS" value="0" comment="It worked"/>
        <enum name="VK_INCOMPLETE" value="5"/>
        <enum name="VK_ERROR_DRY" value="-1"/>
    </enums>
    <enums name="VkStructureType" type="enum">
        <enum name="VK_STRUCTURE_TYPE_BRUSH_INFO" value="0"/>
    </enums>
    <enums name="VkPaintFlagBits" type="bitmask">
        <enum name="VK_PAINT_WET_BIT" bitpos="0"/>
    </enums>
    <commands>
        <command successcodes="VK_SUCCESS">
            <proto><type>VkResult</type> <name>vkCreateBrush</name></proto>
            <param><type>VkDevice</type> <name>device</name></param>
            <param>const <type>VkBrushInfo</type>* <name>pInfo</name></param>
            <param><type>VkBrush</type>* <name>pBrush</name></param>
        </command>
        <command successcodes="VK_SUCCESS,VK_INCOMPLETE">
            <proto><type>VkResult</type> <name>vkGetSizesKHR</name></proto>
            <param><type>VkInstance</type> <name>instance</name></param>
            <param optional="false,true"><type>uint32_t</type>* <name>pCount</name></param>
            <param optional="true" len="pCount"><type>VkSize</type>* <name>pSizes</name></param>
        </command>
        <command>
            <proto><type>void</type> <name>vkPolishEXT</name></proto>
            <param><type>VkDevice</type> <name>device</name></param>
            <param>const <type>VkGlossInfoEXT</type>* <name>pGloss</name></param>
        </command>
        <!-- more commands -->
    </commands>
    <feature api="vulkan" name="VK_VERSION_1_0" number="1.0">
        <require>
            <type name="VK_HEADER_VERSION"/>
            <command name="vkCreateBrush"/>
        </require>
    </feature>
    <feature api="vulkan" name="VK_VERSION_1_1" number="1.1">
        <require><enum name="VK_WHOLE_SIZE"/></require>
    </feature>
    <extensions>
        <extension name="VK_KHR_surface" number="1" type="instance" supported="vulkan">
            <require>
                <enum name="VK_KHR_SURFACE_SPEC_VERSION" value="1"/>
                <enum name="VK_KHR_SURFACE_EXTENSION_NAME" value="&quot;VK_KHR_surface&quot;"/>
                <command name="vkGetSizesKHR"/>
            </require>
        </extension>
        <extension name="VK_EXT_gloss" number="2" type="device" supported="vulkan" depends="VK_KHR_surface">
            <require>
                <enum name="VK_STRUCTURE_TYPE_GLOSS_INFO_EXT" offset="0" extends="VkStructureType"/>
                <enum name="VK_PAINT_GLOSSY_BIT_EXT" bitpos="1" extends="VkPaintFlagBits"/>
                <type name="VkGlossInfoEXT"/>
                <command name="vkPolishEXT"/>
            </require>
        </extension>
        <extension name="VK_EXT_matte" number="3" type="device" supported="vulkan" depends="VK_KHR_surface+(VK_EXT_gloss,VK_VERSION_1_1)">
            <require depends="VK_VERSION_1_1"><enum name="VK_ERROR_DULL_EXT" offset="0" dir="-" extends="VkResult"/></require>
        </extension>
        <extension name="VK_EXT_shelved" number="4" supported="disabled"/>
        <!-- more extensions -->
    </extensions>
</registry>
