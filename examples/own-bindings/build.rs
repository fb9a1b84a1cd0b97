//! Generates Vulkan 1.0 with swapchains, and nothing else, into `$OUT_DIR/vulkan`.

use vblank_gen::{ApiVersion, Error, Generator, Registry, Selection};

fn main() -> Result<(), Error> {
    let registry = Registry::open("../../vk.xml")?;
    let selection =
        Selection::core().api_version(ApiVersion::new(1, 0)).extension("VK_KHR_swapchain");
    Generator::new(&registry, selection).loader(true).build()?;
    Ok(())
}
