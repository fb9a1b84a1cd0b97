//! A hidden window, and a busy queue, hold up nothing else.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use vblank::{Acquire, Acquired, Context, PresentMode, Presenter};
use vblank_testbed::{Bed, Display, Driver};

use crate::common::{clear, clearable, show};
use crate::desk::{Desk, SIZE};

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_minimised_wayland_window_blocks_neither_its_caller_nor_the_queue() {
    for policy in [Acquire::Wait, Acquire::Poll] {
        let bed = Bed::new(Driver::Lavapipe).display(Display::Wayland);
        bed.timeout(Duration::from_secs(90)).run(|screen| {
            let mut desk = Desk::open();
            let (other, mut hidden) = (desk.open_another(), desk.presenter(clearable()));
            let context = hidden.context().clone();
            let mailbox = clearable().modes([PresentMode::Mailbox]);
            let mut visible = Presenter::new(&context, Arc::clone(&other), SIZE, mailbox).unwrap();
            show(&mut hidden, [9, 9, 9], 10);
            hidden.set_config(clearable().acquire(policy));
            desk.window.set_minimized(true);

            // With fifo-v1 the driver does not block, and the window is not known to be hidden.
            let quirks = hidden.support().unwrap().quirks().to_vec();
            let is_throttled = quirks.iter().any(|quirk| quirk.name().contains("blocking-present"));
            let (is_over, has_lasted, start) =
                (AtomicBool::new(false), AtomicBool::new(false), Instant::now());
            std::thread::scope(|scope| {
                scope.spawn(|| {
                    while !is_over.load(Relaxed) {
                        let is_hidden = match hidden.acquire().unwrap() {
                            Acquired::Frame(frame) => {
                                clear(&context, frame, [9, 9, 9]).map(|_| false).unwrap()
                            }
                            other => matches!(other, Acquired::Hidden),
                        };
                        // This spans a recreation of the hidden window's swapchain.
                        let is_late = start.elapsed() > Duration::from_secs(3);
                        has_lasted.fetch_or(is_late && is_hidden == is_throttled, Relaxed);
                        std::thread::sleep(Duration::from_millis(1));
                    }
                });
                desk.wait_until("the hidden window's calls have gone on returning", |_| {
                    show(&mut visible, [0, 200, 0], 1);
                    context.with_queue(|_| has_lasted.load(Relaxed))
                });
                desk.expect_color(&mut visible, screen, [0, 200, 100]);
                is_over.store(true, Relaxed);
            });
        });
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn each_queue_has_a_lock_of_its_own() {
    // Only the mock driver has more than one queue.
    Bed::new(Driver::Mock).run(|_| {
        let builder = Context::builder().compute_queue(true).transfer_queue(true);
        let context = builder.separate_present_queue(true).build_headless().unwrap();
        let (present, transfer) = (context.present_queue(), context.transfer_queue().unwrap());
        assert!(context.compute_queue().is_some());
        assert!(present != context.queue() && transfer != context.queue());
        show(&mut Presenter::headless(&context, SIZE, clearable()).unwrap(), [0; 3], 5);

        let (done, outcome) = mpsc::channel();
        let was_free = std::thread::scope(|scope| {
            context.lock_queue(present, |_| {
                scope.spawn(|| context.with_queue(|_| done.send(())));
                outcome.recv_timeout(Duration::from_secs(60)).is_ok()
            })
        });
        assert!(was_free, "the render queue waited for the present queue");
        context.wait_idle().unwrap();
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn roles_share_the_only_queue_of_a_device() {
    Bed::new(Driver::SwiftShader).run(|_| {
        let plain = Context::builder().build_headless().unwrap();
        assert_eq!((plain.compute_queue(), plain.transfer_queue()), (None, None));
        let builder = Context::builder().compute_queue(true).separate_present_queue(true);
        let context = builder.build_headless().unwrap();
        assert_eq!(
            (context.compute_queue(), context.present_queue()),
            (Some(context.queue()), context.queue())
        );
    });
}
