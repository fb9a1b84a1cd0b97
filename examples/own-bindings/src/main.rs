//! Says whether this machine's Vulkan can make surfaces, on bindings that `build.rs` generated.

mod vulkan {
    include!(concat!(env!("OUT_DIR"), "/vulkan/mod.rs"));
}

use std::error::Error;

use vulkan::{Entry, khr, vk};

fn has_surfaces(extensions: &[vk::ExtensionProperties]) -> bool {
    extensions.iter().any(|offered| offered.extension_name_as_c_str() == Ok(khr::surface::NAME))
}

fn main() -> Result<(), Box<dyn Error>> {
    // SAFETY: the system's Vulkan loader is trusted.
    let entry = unsafe { Entry::load() }?;
    // SAFETY: the call takes no handle and names no layer.
    let extensions = unsafe { entry.enumerate_instance_extension_properties(None) }?;
    println!("{} instance extensions; surfaces: {}", extensions.len(), has_surfaces(&extensions));
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    #[test]
    fn the_selection_comes_with_what_it_depends_on() {
        let info = vk::SwapchainCreateInfoKHR::default().present_mode(vk::PresentModeKHR::FIFO);
        assert_eq!(format!("{:?}", info.present_mode), "FIFO");
        let named = |name| vk::ExtensionProperties::default().extension_name(name).unwrap();
        assert!(has_surfaces(&[named(c"VK_KHR_surface")]));
        assert!(!has_surfaces(&[named(khr::swapchain::NAME)]));
    }

    #[test]
    fn nothing_else_is_generated() {
        let has = |file| Path::new(env!("OUT_DIR")).join("vulkan").join(file).exists();
        assert_eq!(
            ["khr/swapchain.rs", "khr/display.rs", "v1_1.rs"].map(has),
            [true, false, false]
        );
    }
}
