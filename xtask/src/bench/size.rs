//! The stripped size of a minimal program, beside the same program on ash.
//!
//! Each has its crate's default features and Cargo's release profile, and is run to show that it works.

use std::fs;

use anyhow::Result;
use vblank_testbed::{Bed, Driver, output_of, workspace_root};

use crate::packages::dependent;
use crate::table::Table;

/// The two crates differ only in how the table of swapchain commands is loaded.
const PROGRAM: &str = "
use bindings::{Entry, khr, vk};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (surface, swapchain) = ([khr::surface::NAME.as_ptr()], [khr::swapchain::NAME.as_ptr()]);
    let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
    unsafe {
        let entry = Entry::load()?;
        let info = vk::InstanceCreateInfo::default().enabled_extension_names(&surface);
        let instance = entry.create_instance(&info, None)?;
        let info = vk::DeviceCreateInfo::default().enabled_extension_names(&swapchain);
        let physical = instance.enumerate_physical_devices()?[0];
        let device = instance.create_device(physical, &info.queue_create_infos(&queues), None)?;
        let table = khr::swapchain::Device::TABLE;
        table.destroy_swapchain(vk::SwapchainKHR::null(), None);
        device.destroy_device(None);
        instance.destroy_instance(None);
    }
    Ok(())
}";

pub fn run() -> Result<()> {
    let session = Bed::new(Driver::Lavapipe).start()?;
    let kib = |dependency: &str, main: &str| -> Result<f64> {
        let mut cargo = dependent(session.folder(), dependency, main)?;
        cargo.args(["build", "--release", "--target-dir=target"]);
        output_of(cargo.env("CARGO_PROFILE_RELEASE_STRIP", "symbols"))?;
        let program = session.folder().join("target/release/dependent");
        output_of(&mut session.command(&program))?;
        Ok(fs::metadata(program)?.len() as f64 / 1024.0)
    };
    let on = |source: &str, table| {
        kib(&format!("bindings = {{ {source} }}"), &PROGRAM.replace("TABLE", table))
    };

    let empty = kib("", "fn main() {}")?;
    let ash = on("package = 'ash', version = '0.38'", "new(&instance, &device)")?;
    let ours =
        on(&format!("package = 'vblank-vk', path = {:?}", workspace_root()), "new(&device)?")?;
    session.check_validation_silent()?;

    let mut table = Table::new(["crate", "KiB", "of ash", "KiB over an empty program", "of ash"]);
    for (name, size) in [("ash 0.38", ash), ("vblank-vk", ours)] {
        table.row([
            name.to_owned(),
            format!("{size:.0}"),
            format!("{:.2}", size / ash),
            format!("{:.0}", size - empty),
            format!("{:.2}", (size - empty) / (ash - empty)),
        ]);
    }
    println!(
        "{table}\nThe program loads Vulkan, and makes an instance, a device and a swapchain table."
    );
    Ok(())
}
