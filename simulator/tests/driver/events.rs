//! What the events say of faults, misuse and waits.

use std::time::Duration;

use vblank_sim::{EventKind, Fault, Mode, PlannedFault, Rule};
use vblank_vk::vk::Handle;

use crate::program::*;

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_fault_at_an_acquire_meets_that_acquire_and_names_its_plan() {
    let plans = [3, 1000].map(|number| PlannedFault::at_acquire(Fault::OutOfDate, number));
    let mut program = Program::start(settings().faults(plans));
    let chain = program.chain(Mode::Fifo);
    program.frames(&chain, 2);
    assert_eq!(
        [(); 2].map(|()| program.acquire(&chain, FOREVER)),
        [Err(Code::ERROR_OUT_OF_DATE_KHR); 2]
    );
    let story = program.events(|kind| match kind {
        EventKind::Fault { planned, .. } => planned.map(|plan| plan.to_string()),
        EventKind::AcquireFailed { result, .. } => Some(format!("{result:?}")),
        _ => None,
    });
    assert_eq!(story, ["out-of-date@acquire:3", "ERROR_OUT_OF_DATE_KHR"]);
    program.finish_clean();
}

#[inline(never)]
fn acquire_twice_with(program: &mut Program, chain: &Chain, semaphore: vk::Semaphore) {
    for _ in 0..2 {
        unsafe {
            program.swapchains.acquire_next_image(chain.handle, 0, semaphore, vk::Fence::null())
        }
        .unwrap();
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn misuse_names_the_statement_the_object_and_the_program_s_own_code() {
    for allow in [false, true] {
        let mut program =
            Program::start(if allow { settings().allow(Rule::AcquireSignals) } else { settings() });
        let (chain, semaphore) = (program.chain(Mode::Fifo), program.semaphore());
        program.name(semaphore, c"image \"ready\"");
        acquire_twice_with(&mut program, &chain, semaphore);
        let found =
            program.events(|kind| matches!(kind, EventKind::Misuse { .. }).then(|| kind.clone()));
        let [EventKind::Misuse { vuid, call, object, backtrace, allowed, .. }] = &found[..] else {
            panic!("{found:?}")
        };
        assert_eq!(vuid.as_deref(), Some("VUID-vkAcquireNextImageKHR-semaphore-01286"));
        assert_eq!((call.as_str(), *allowed), ("vkAcquireNextImageKHR", allow));
        assert_eq!(
            *object,
            Some(format!(r#"VkSemaphore {:#x} "image \"ready\"""#, semaphore.as_raw()))
        );
        let is_own =
            |line: &String| line.contains("acquire_twice_with") && line.contains("events.rs:");
        assert!(backtrace[..3].iter().any(is_own), "{backtrace:#?}");
        assert_eq!(program.finish().is_empty(), allow);
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_long_wait_is_recorded_but_not_blamed_if_another_thread_submits() {
    let mut program = Program::start(settings());
    let (chain, fence) = (program.chain(Mode::Fifo), program.fence());
    program.frames(&chain, 1);
    let waits = |program: &Program| {
        program.events(|kind| match kind {
            EventKind::Blocked { call, detail, .. } => Some(format!("{call}: {detail}")),
            EventKind::Unblocked { .. } => Some("over".into()),
            _ => None,
        })
    };
    std::thread::scope(|scope| {
        scope.spawn(|| program.wait(fence, FOREVER).unwrap());
        let is_blocked = |_| {
            std::thread::sleep(Duration::from_millis(50));
            !waits(&program).is_empty()
        };
        (0..1200).any(is_blocked);
        unsafe { program.device.queue_submit(program.queue, &[], fence) }.unwrap();
    });
    let blocked = format!(
        "vkWaitForFences: VkFence {:#x}, which was created unsignaled and never submitted",
        fence.as_raw()
    );
    let waits = waits(&program);
    assert_eq!(waits[..2], [blocked, "over".into()]);
    // On a busy machine, the call then waits for the submitted work too.
    match &waits[2..] {
        [] => {}
        [work, end] => assert!(work.contains("work that was submitted") && end == "over"),
        more => panic!("{more:?}"),
    }
    program.finish_clean();
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_frame_limit_is_recorded_once_its_frames_are_shown() {
    let mut program = Program::start(settings().frame_limit(2));
    let chain = program.chain(Mode::Fifo);
    program.frames(&chain, 3);
    let story = program.events(|kind| {
        matches!(kind, EventKind::Shown { .. } | EventKind::Stopped { .. }).then(|| kind.name())
    });
    assert_eq!(story, ["shown", "shown", "stopped"]);
    program.finish_clean();
}
