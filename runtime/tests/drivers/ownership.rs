//! The application's own surface, queues, submissions, structs and threads.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use vblank::bindings::{Entry, ext, khr};
use vblank::{
    Acquired, Adoption, Context, DeviceRequirements, Features, Image, InstanceRequirements,
    Presenter, QueueLock, vk,
};
use vblank_testbed::{Bed, Display, Driver};

use crate::common::{clearable, show};
use crate::desk::{SIZE, on_both_drivers};

/// Records a command buffer in a new pool.
///
/// # Safety
/// `body` must record valid commands.
pub unsafe fn record(
    context: &Context,
    body: impl FnOnce(vk::CommandBuffer),
) -> (vk::CommandPool, vk::CommandBuffer) {
    let device = context.device();
    // SAFETY: the pool and buffer are new.
    unsafe {
        let pool = device
            .create_command_pool(
                &vk::CommandPoolCreateInfo::default().queue_family_index(context.queue().family),
                None,
            )
            .unwrap();
        let commands = device
            .allocate_command_buffers(
                &vk::CommandBufferAllocateInfo::default()
                    .command_pool(pool)
                    .command_buffer_count(1),
            )
            .unwrap()[0];
        device.begin_command_buffer(commands, &Default::default()).unwrap();
        body(commands);
        device.end_command_buffer(commands).unwrap();
        (pool, commands)
    }
}

/// Runs `work` while the queue waits on an event that the host sets later, which SwiftShader allows.
pub fn with_queue_held_up(context: &Context, work: impl FnOnce()) {
    let (device, host, all) =
        (context.device(), vk::PipelineStageFlags::HOST, vk::PipelineStageFlags::ALL_COMMANDS);
    // SAFETY: the event and the pool are destroyed once the queue is idle.
    unsafe {
        let gate = device.create_event(&Default::default(), None).unwrap();
        let (pool, commands) = record(context, |commands| {
            device.cmd_wait_events(commands, &[gate], host, all, &[], &[], &[])
        });
        let commands = [commands];
        let submit = vk::SubmitInfo::default().command_buffers(&commands);
        context
            .with_queue(|queue| device.queue_submit(queue, &[submit], vk::Fence::null()))
            .unwrap();
        work();
        device.set_event(gate).unwrap();
        context.wait_idle().unwrap();
        device.destroy_event(gate, None);
        device.destroy_command_pool(pool, None);
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn an_engine_submits_for_itself_with_or_without_the_fence() {
    on_both_drivers(Display::X11, |_, desk, _| {
        let mut presenter = desk.presenter(clearable());
        let (context, mut pools) = (presenter.context().clone(), Vec::new());
        let (device, all) = (context.device(), vk::PipelineStageFlags::ALL_COMMANDS);
        for round in 0..20 {
            let Acquired::Frame(mut frame) = presenter.acquire().unwrap() else {
                panic!("no frame")
            };
            let image = frame.image();
            let barrier = vk::ImageMemoryBarrier::default()
                .image(image.handle)
                .subresource_range(Image::RANGE)
                .old_layout(image.layout)
                .new_layout(image.present_layout);
            let (wait, signal) =
                ([frame.wait_semaphore().unwrap()], [frame.signal_semaphore().unwrap()]);
            let fence = if round % 3 == 0 { frame.take_fence() } else { vk::Fence::null() };
            // SAFETY: this is the submission that `present` asks for.
            unsafe {
                let (pool, commands) = record(&context, |commands| {
                    device.cmd_pipeline_barrier(
                        commands,
                        all,
                        all,
                        Default::default(),
                        &[],
                        &[],
                        &[barrier],
                    )
                });
                let (stages, commands) = ([all], [commands]);
                let submit = vk::SubmitInfo::default()
                    .wait_semaphores(&wait)
                    .wait_dst_stage_mask(&stages)
                    .command_buffers(&commands)
                    .signal_semaphores(&signal);
                context.with_queue(|queue| device.queue_submit(queue, &[submit], fence)).unwrap();
                frame.present().unwrap();
                pools.push(pool);
            }
        }
        assert_eq!(presenter.statistics().frames_presented, 20);
        drop(presenter);
        // SAFETY: dropping the presenter waited for the frames.
        pools.into_iter().for_each(|pool| unsafe { device.destroy_command_pool(pool, None) });
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_presenter_moves_to_a_render_thread() {
    on_both_drivers(Display::X11, |_, desk, screen| {
        let mut presenter = desk.presenter(clearable());
        let render = std::thread::spawn(move || {
            presenter.set_config(clearable().swap_interval(0));
            show(&mut presenter, [3, 141, 59], 10);
            presenter
        });
        let _presenter = render.join().unwrap();
        desk.wait_until("the thread's frames show", |_| {
            screen.capture().count([3, 141, 59]) == 160 * 120
        });
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn threads_share_a_device_and_the_applications_surfaces_stay_its_own() {
    Bed::new(Driver::SwiftShader).run(|_| {
        let context = Context::builder().build_headless().unwrap();
        let (headless, surfaces) = (
            ext::headless_surface::Instance::new(context.instance()).unwrap(),
            khr::surface::Instance::new(context.instance()).unwrap(),
        );
        // SAFETY: each surface outlives its presenter, and has no other user.
        let present = || unsafe {
            let surface = headless.create_headless_surface(&Default::default(), None).unwrap();
            for _ in 0..2 {
                show(
                    &mut Presenter::from_surface(&context, surface, SIZE, clearable()).unwrap(),
                    [1, 2, 3],
                    25,
                );
            }
            surfaces.destroy_surface(surface, None);
        };
        std::thread::scope(|scope| drop([scope.spawn(present), scope.spawn(present)]));
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_applications_structs_reach_the_driver() {
    // Each is wrong on purpose, so that the layer's complaint shows that it arrived.
    let messages = Bed::new(Driver::Mock).run_expecting_messages(|_| {
        let context = Context::builder().build_headless().unwrap();
        // SAFETY: the mock driver reads neither struct.
        unsafe {
            let mut presenter = Presenter::headless(
                &context,
                SIZE,
                clearable().push_next(vk::DeviceGroupSwapchainCreateInfoKHR::default()),
            )
            .unwrap();
            presenter.set_config(clearable());
            let mut group = vk::DeviceGroupPresentInfoKHR::default();
            let Acquired::Frame(mut frame) = presenter.acquire().unwrap() else {
                panic!("no frame")
            };
            frame.push_next(&mut group);
            frame.present_with(|_, _| {}).unwrap();
        }
    });
    assert!(
        messages.contains("VUID-VkDeviceGroupSwapchainCreateInfoKHR-modes")
            && messages.contains("VUID-VkDeviceGroupPresentInfoKHR-mode"),
        "{messages}"
    );
}

#[derive(Default)]
struct CountingLock(Mutex<()>, AtomicU32);

// SAFETY: its mutex does the locking.
unsafe impl QueueLock for CountingLock {
    fn while_locked(&self, queue: vblank::Queue, work: &mut dyn FnMut()) {
        self.1.fetch_add(1, Relaxed);
        self.0.while_locked(queue, work);
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn an_adopted_device_presents_on_another_family_under_the_applications_lock() {
    // SAFETY: the device is made as the requirements say, and outlives its presenter. Only the mock
    // driver has more than one queue family.
    Bed::new(Driver::Mock).run(|_| unsafe {
        let pointers =
            |names: &[&std::ffi::CStr]| names.iter().map(|name| name.as_ptr()).collect::<Vec<_>>();
        let entry = Entry::load().unwrap();
        let (application, names) = (
            vk::ApplicationInfo::default().api_version(vk::API_VERSION_1_1),
            pointers(InstanceRequirements::query(&entry, None).unwrap().extensions()),
        );
        let instance = entry
            .create_instance(
                &vk::InstanceCreateInfo::default()
                    .application_info(&application)
                    .enabled_extension_names(&names),
                None,
            )
            .unwrap();
        let physical = instance.enumerate_physical_devices().unwrap()[0];
        assert!(instance.get_physical_device_queue_family_properties(physical).len() > 1);
        let mut needs = DeviceRequirements::query(&instance, physical, Features::all()).unwrap();
        let (queues, names) = (
            [0, 1].map(|family| {
                vk::DeviceQueueCreateInfo::default()
                    .queue_family_index(family)
                    .queue_priorities(&[1.0])
            }),
            pointers(needs.extensions()),
        );
        let info =
            vk::DeviceCreateInfo { p_next: needs.chain(std::ptr::null()), ..Default::default() };
        let device = instance
            .create_device(
                physical,
                &info.queue_create_infos(&queues).enabled_extension_names(&names),
                None,
            )
            .unwrap();

        let lock = Arc::new(CountingLock::default());
        let adoption =
            Adoption::new(&entry, &instance, physical, &device, 0, device.get_device_queue(0, 0));
        let context = adoption
            .present_queue(1, device.get_device_queue(1, 0))
            .features(needs.features())
            .queue_lock(lock.clone())
            .adopt()
            .unwrap();
        let mut presenter = Presenter::headless(&context, SIZE, clearable()).unwrap();
        show(&mut presenter, [0; 3], 10);
        assert_eq!(lock.1.load(Relaxed), 20, "one for each submission and each present");
        drop((presenter, context));
        device.destroy_device(None);
        instance.destroy_instance(None);
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_clone_of_the_device_keeps_it_alive() {
    Bed::new(Driver::SwiftShader).run(|_| {
        let device = crate::spy::builder().build_headless().unwrap().device().clone();
        assert_eq!(crate::spy::DEVICE_WAITS.load(Relaxed), 0);
        khr::swapchain::Device::new(&device).unwrap();
        drop(device);
        assert_eq!(crate::spy::DEVICE_WAITS.load(Relaxed), 1, "the wait before destruction");
    });
}
