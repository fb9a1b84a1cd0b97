//! `why` and `list`.

use crate::common::*;

#[test]
fn why_prints_the_chain_back_to_the_selection() {
    let folder = folder_with(SMALL);
    let why = |arguments: &str| run(&folder, &format!("why {arguments}")).out;
    assert_eq!(
        why("VK_PAINT_WET_BIT"),
        "VK_PAINT_WET_BIT is a value of VkPaintFlagBits\n\
         VkPaintFlagBits is used by VkPaintFlags\n\
         VkPaintFlags is used by VkBrushInfo\n\
         VkBrushInfo is used by vkCreateBrush\n\
         vkCreateBrush is required by VK_VERSION_1_0\n\
         VK_VERSION_1_0 is a selected core version\n"
    );
    assert_eq!(
        why("vkGetSizesKHR --extension ext_gloss"),
        "vkGetSizesKHR is required by VK_KHR_surface\n\
         VK_KHR_surface is needed by VK_EXT_gloss\n\
         VK_EXT_gloss was asked for by name\n"
    );
    assert_eq!(
        why("VK_ERROR_DULL_EXT --all"),
        "VK_ERROR_DULL_EXT is required by VK_EXT_matte together with VK_VERSION_1_1\n\
         VK_EXT_matte is part of the whole API\n"
    );
    assert_eq!(why("KHR_SURFACE"), "VK_KHR_surface is in the presentation preset\n");
    for name in ["vkbrushinfo", "BrushInfo", "vk::BrushInfo", "brush_info"] {
        assert_says(why(name), "VkBrushInfo is used by");
    }
}

#[test]
fn why_says_how_to_get_what_is_left_out() {
    let folder = folder_with(SMALL);
    for (arguments, help) in [
        ("why vkPolishEXT", "`--extension VK_EXT_gloss`"),
        ("why ext_gloss", "`--extension VK_EXT_gloss`"),
        ("why VK_WHOLE_SIZE --api-version 1.0", "`--api-version 1.1`"),
        ("why StdVideoTestInfo", "`--all`"),
    ] {
        let run = run(&folder, arguments);
        assert_eq!(run.status, 1);
        assert_says(&run.err, "is not in the selection");
        assert_says(&run.err, help);
    }
}

#[test]
fn list_shows_type_status_and_dependencies() {
    let folder = folder_with(edited(&[
        ("number=\"2\"", "number=\"2\" promotedto=\"VK_VERSION_1_1\""),
        ("number=\"3\"", "number=\"3\" provisional=\"true\" deprecatedby=\"\""),
    ]));
    assert_eq!(
        run(&folder, "list").out,
        "NAME            TYPE      STATUS                      DEPENDS ON\n\
         VK_EXT_gloss    device    promoted to VK_VERSION_1_1  VK_KHR_surface\n\
         VK_EXT_matte    device    provisional, deprecated     VK_KHR_surface and (VK_EXT_gloss or VK_VERSION_1_1)\n\
         VK_KHR_surface  instance  current                     -\n"
    );
}
