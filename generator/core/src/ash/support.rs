//! The code of the ash replacement that is the same for every registry.

macro_rules! sources {
    ($($from:literal => $to:literal: $($name:literal)+;)*) => {
        &[$($((concat!($to, $name), include_str!(concat!("../../support/", $from, $name))),)+)*]
    };
}

/// The start of the tree's root.
pub const ROOT: &str = include_str!("../../support/ash/root.rs");
/// The start of the `vk` module.
pub const VK_EXPORTS: &str = include_str!("../../support/ash/vk.rs");

/// Each file's path in the output, and its text.
pub const SUPPORT: &[(&str, &str)] = sources! {
    "ash/" => "": "macros.rs" "prelude.rs" "util.rs";
    "ash/support/" => "support/":
        "bitfields.rs" "chain.rs" "device.rs" "entry.rs" "enumerate.rs" "handle.rs" "instance.rs"
        "library.rs"
        "linked.rs" "load.rs" "mod.rs" "names.rs" "old_version.rs" "optional.rs" "packed.rs" "platform.rs"
        "prelude.rs" "status.rs" "tables.rs" "text.rs";
    // These are the native bindings' too.
    "" => "support/": "call.rs" "fields.rs" "flags.rs" "shorthands.rs" "structs.rs" "version.rs";
};
