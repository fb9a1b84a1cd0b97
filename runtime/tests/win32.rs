//! The Win32 side of exclusive full screen, on the simulator. `cargo xtask wine` runs it.

#![cfg(windows)]

mod common;

use std::sync::Arc;

use vblank::bindings::Entry;
use vblank::{Acquired, Context, Exclusive, ExclusiveState, Presenter};
use vblank_sim::{Clock, EventKind, Fault, Simulator};
use winit::event_loop::EventLoop;
use winit::platform::windows::{EventLoopBuilderExtWindows, MonitorHandleExtWindows};
use winit::window::Window;

use self::common::{clearable, show};

#[test]
#[ignore = "needs a Vulkan driver: cargo xtask wine"]
fn the_windows_monitor_goes_into_every_query_and_a_change_is_followed() {
    let events = EventLoop::builder().with_any_thread(true).build().unwrap();
    #[expect(deprecated)]
    let window = Arc::new(events.create_window(Window::default_attributes()).unwrap());
    let first = window.current_monitor().unwrap().hmonitor();
    // SAFETY: the system's loader is a real one.
    let display = Simulator::builder()
        .clock(Clock::Virtual)
        .start(&unsafe { Entry::load() }.unwrap())
        .unwrap();
    let context = Context::builder().entry(display.entry()).build(&window).unwrap();
    let config = clearable().exclusive(Exclusive::Application);
    let mut presenter = Presenter::new(&context, window, [64, 48], config.clone()).unwrap();
    assert_eq!(presenter.acquire_exclusive().unwrap(), ExclusiveState::Held);
    show(&mut presenter, [1, 2, 3], 10);

    display.inject(Fault::ExclusiveLost);
    if let Acquired::Frame(frame) = presenter.acquire().unwrap() {
        common::clear(&context, frame, [0; 3]).unwrap();
    }
    assert_eq!(presenter.exclusive_state(), ExclusiveState::Lost);
    assert_eq!(presenter.acquire_exclusive().unwrap(), ExclusiveState::Held);

    // There is one real monitor, so the second is named by hand.
    let second = first + 1;
    // SAFETY: the handle goes only to the simulator, which does not use it as one.
    presenter.set_config(unsafe { config.monitor(second.try_into().ok()) });
    show(&mut presenter, [4, 5, 6], 10);
    assert_eq!(
        (presenter.statistics().swapchains_created, presenter.exclusive_state()),
        (2, ExclusiveState::Held)
    );
    drop((presenter, context));

    let mut monitors = Vec::new();
    for event in display.report().events() {
        match &event.kind {
            EventKind::Queried { monitor, .. } | EventKind::SwapchainCreated { monitor, .. } => {
                monitors.push(*monitor)
            }
            EventKind::Misuse { detail, .. } => panic!("{detail}"),
            _ => {}
        }
    }
    monitors.dedup();
    assert_eq!(monitors, [Some(first as u64), Some(second as u64)]);
}
