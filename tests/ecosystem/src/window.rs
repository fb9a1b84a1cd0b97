//! ash-window makes a surface for a real window.

use anyhow::{Context, Result, ensure};
use ash::vk;
use winit::dpi::PhysicalSize;
use winit::event_loop::EventLoop;
use winit::raw_window_handle::{HasDisplayHandle, HasWindowHandle};
use winit::window::Window;

const SIZE: vk::Extent2D = vk::Extent2D { width: 123, height: 77 };

/// What the surface offers, as ash's `Debug` prints it.
pub fn describe_surface() -> Result<Vec<u8>> {
    let events = EventLoop::new()?;
    let size = PhysicalSize::new(SIZE.width, SIZE.height);
    #[expect(deprecated, reason = "no events are needed")]
    let window = events.create_window(Window::default_attributes().with_inner_size(size))?;
    let (display, handle) = (window.display_handle()?.as_raw(), window.window_handle()?.as_raw());
    let extensions = ash_window::enumerate_required_extensions(display)?;
    // SAFETY: the window outlives the surface, and the surface's extensions are enabled.
    unsafe {
        let entry = ash::Entry::load()?;
        let info = vk::InstanceCreateInfo::default().enabled_extension_names(extensions);
        let instance = entry.create_instance(&info, None)?;
        let surface = ash_window::create_surface(&entry, &instance, display, handle, None)?;
        let device = instance.enumerate_physical_devices()?.pop().context("no device")?;
        let surfaces = ash::khr::surface::Instance::new(&entry, &instance);
        let can_present = surfaces.get_physical_device_surface_support(device, 0, surface)?;
        let capabilities = surfaces.get_physical_device_surface_capabilities(device, surface)?;
        let formats = surfaces.get_physical_device_surface_formats(device, surface)?;
        let modes = surfaces.get_physical_device_surface_present_modes(device, surface)?;
        surfaces.destroy_surface(surface, None);
        instance.destroy_instance(None);
        ensure!(can_present && capabilities.current_extent == SIZE, "{capabilities:?}");
        Ok(format!("{capabilities:#?}\n{formats:#?}\n{modes:#?}\n").into_bytes())
    }
}
