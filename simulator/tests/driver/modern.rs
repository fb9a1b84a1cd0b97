//! What a Vulkan 1.3 program does besides presenting.

use vblank_sim::{Fault, Mode};
use vblank_vk::vk::Handle;
use vblank_vk::{v1_2, v1_3};

use crate::program::*;

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_swapchain_keeps_private_data() {
    let mut program = Program::start(settings());
    let (chain, commands) =
        (program.chain(Mode::Fifo), v1_3::Device::new(&program.device).unwrap());
    // SAFETY: the feature is enabled, and the handles are the device's.
    unsafe {
        let slot = commands.create_private_data_slot(&Default::default(), None).unwrap();
        for (kind, handle) in [
            (vk::SwapchainKHR::TYPE, chain.handle.as_raw()),
            (vk::Semaphore::TYPE, chain.rendered[0].as_raw()),
        ] {
            assert_eq!(commands.get_private_data(kind, handle, slot), 0);
            commands.set_private_data(kind, handle, slot, 7).unwrap();
            assert_eq!(commands.get_private_data(kind, handle, slot), 7);
        }
        commands.destroy_private_data_slot(slot, None);
    }
    program.finish_clean();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_timeline_may_be_waited_on_twice_and_a_lost_device_ends_the_wait() {
    let mut program = Program::start(settings());
    // A fault waits for a swapchain to act on.
    program.chain(Mode::Fifo);
    let commands = v1_2::Device::new(&program.device).unwrap();
    // SAFETY: the feature is enabled, and the handles are the device's.
    unsafe {
        let mut kind = vk::SemaphoreTypeCreateInfo::default()
            .semaphore_type(vk::SemaphoreType::TIMELINE)
            .initial_value(1);
        let timeline = [program
            .device
            .create_semaphore(&vk::SemaphoreCreateInfo::default().push_next(&mut kind), None)
            .unwrap()];
        program.semaphores.extend(timeline);
        let mut values = vk::TimelineSemaphoreSubmitInfo::default().wait_semaphore_values(&[1]);
        let submit = vk::SubmitInfo::default()
            .wait_semaphores(&timeline)
            .wait_dst_stage_mask(&[vk::PipelineStageFlags::ALL_COMMANDS])
            .push_next(&mut values);
        program.device.queue_submit(program.queue, &[submit, submit], vk::Fence::null()).unwrap();

        let never = vk::SemaphoreWaitInfo::default().semaphores(&timeline).values(&[2]);
        std::thread::scope(|scope| {
            let waiter = scope.spawn(|| commands.wait_semaphores(&never, FOREVER));
            program.sim.inject(Fault::DeviceLost);
            assert_eq!(waiter.join().unwrap(), Err(Code::ERROR_DEVICE_LOST));
        });
    }
    program.finish_clean();
}
