//! What the bindings themselves cost: one call, and loading the tables.

use std::hint::black_box;
use std::time::Instant;

use ash::vk::Handle as _;
use vblank::Context;
use vblank::bindings::{Device, Instance, khr, v1_1};
use vblank::vk::{self, Handle as _};

use crate::ash_loop::Ash;
use crate::compare;

fn seconds_each<T>(repeats: u32, mut work: impl FnMut() -> T) -> f64 {
    let start = Instant::now();
    (0..repeats).for_each(|_| drop(black_box(work())));
    start.elapsed().as_secs_f64() / f64::from(repeats)
}

pub fn run() {
    let context = Context::builder().build_headless().unwrap();
    let (device, physical) = (context.device(), context.adapter().handle);
    // SAFETY: the handles are live, and the mock driver's commands do nothing.
    unsafe {
        let ash = Ash::on(&context);
        let pool = device.create_command_pool(&Default::default(), None).unwrap();
        let commands = device
            .allocate_command_buffers(
                &vk::CommandBufferAllocateInfo::default()
                    .command_pool(pool)
                    .command_buffer_count(1),
            )
            .unwrap()[0];
        let their_commands = ash::vk::CommandBuffer::from_raw(commands.as_raw());
        let ours = || {
            1e9 * seconds_each(2_000_000, || {
                black_box(device).cmd_set_scissor(commands, 0, black_box(&[vk::Rect2D::default()]))
            })
        };
        let theirs = || {
            1e9 * seconds_each(2_000_000, || {
                black_box(&ash.device).cmd_set_scissor(
                    their_commands,
                    0,
                    black_box(&[ash::vk::Rect2D::default()]),
                )
            })
        };
        compare("one call, mock driver", "ns", ours, theirs);
        device.destroy_command_pool(pool, None);

        let our_tables = || {
            let instance = Instance::from_raw(
                context.entry(),
                context.instance().handle(),
                vk::API_VERSION_1_1,
                &[khr::surface::NAME],
            )
            .unwrap();
            let device =
                Device::from_raw(&instance, physical, device.handle(), &[khr::swapchain::NAME])
                    .unwrap();
            (
                v1_1::Instance::new(&instance),
                v1_1::Device::new(&device),
                khr::surface::Instance::new(&instance),
                khr::swapchain::Device::new(&device),
                instance,
                device,
            )
        };
        let their_tables = || {
            let instance = ash::Instance::load(ash.entry.static_fn(), ash.instance.handle());
            let device = ash::Device::load(instance.fp_v1_0(), ash.device.handle());
            (
                ash::khr::surface::Instance::new(&ash.entry, &instance),
                ash::khr::swapchain::Device::new(&instance, &device),
                instance,
                device,
            )
        };
        compare(
            "loading the tables, mock driver",
            "µs",
            || 1e6 * seconds_each(100, our_tables),
            || 1e6 * seconds_each(100, their_tables),
        );
    }
}
