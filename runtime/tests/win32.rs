//! The Win32 side of exclusive full screen, on the simulator. `cargo xtask wine` runs it.

#![cfg(windows)]

mod common;

use std::sync::Arc;

use vblank::bindings::Entry;
use vblank::{Acquired, Context, Exclusive, ExclusiveState, Presenter};
use vblank_sim::{Clock, EventKind, Fault, Simulator};
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event_loop::EventLoop;
use winit::platform::windows::{EventLoopBuilderExtWindows, MonitorHandleExtWindows};
use winit::window::Window;

use self::common::{clearable, show};

#[test]
#[ignore = "needs a Vulkan driver and two monitors: cargo xtask wine"]
fn the_windows_monitor_goes_into_every_query_and_a_move_is_followed() {
    let events = EventLoop::builder().with_any_thread(true).build().unwrap();
    #[expect(deprecated)]
    let window = Arc::new(
        events
            .create_window(
                Window::default_attributes()
                    .with_inner_size(PhysicalSize::new(200, 100))
                    .with_position(PhysicalPosition::new(50, 50)),
            )
            .unwrap(),
    );
    let first = window.current_monitor().unwrap().hmonitor();
    // SAFETY: the system's loader is a real one.
    let display = Simulator::builder()
        .clock(Clock::Virtual)
        .start(&unsafe { Entry::load() }.unwrap())
        .unwrap();
    let context = Context::builder().entry(display.entry()).build(&window).unwrap();
    let config = clearable().exclusive(Exclusive::Application);
    let mut presenter = Presenter::new(&context, Arc::clone(&window), [64, 48], config).unwrap();
    assert_eq!(presenter.acquire_exclusive().unwrap(), ExclusiveState::Held);
    show(&mut presenter, [1, 2, 3], 10);

    display.inject(Fault::ExclusiveLost);
    if let Acquired::Frame(frame) = presenter.acquire().unwrap() {
        common::clear(&context, frame, [0; 3]).unwrap();
    }
    assert_eq!(presenter.exclusive_state(), ExclusiveState::Lost);
    assert_eq!(presenter.acquire_exclusive().unwrap(), ExclusiveState::Held);

    let other = window
        .available_monitors()
        .find(|monitor| monitor.hmonitor() != first)
        .expect("two monitors");
    let second = other.hmonitor();
    window.set_outer_position(PhysicalPosition::new(other.position().x + 50, 50));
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
