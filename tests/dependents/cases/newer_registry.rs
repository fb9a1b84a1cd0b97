use vblank_vk::{ext, vk};

const _: () = assert!(vk::PresentModeKHR::TOMORROW_EXT.as_raw() == 1_008_999_000);
// This fails once the registry has been edited.
const _: () = assert!(ext::tomorrow::SPEC_VERSION == 1); //~ E0080

fn main() {}
