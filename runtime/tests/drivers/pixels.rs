//! Every mode on every kind of surface.

use std::ffi::c_void;
use std::ptr::NonNull;

use vblank::raw_window_handle::{self as handles, HasDisplayHandle, HasWindowHandle};
use vblank::{Color, Context, Fallback, PresentMode, Presenter, vk};
use vblank_testbed::{Bed, Display, Driver, Screen};

use crate::common::{clearable, show};
use crate::desk::{Desk, SIZE, on_both_drivers};

/// Asks for each mode in turn, and returns those that were granted.
fn try_each_mode(
    presenter: &mut Presenter,
    mut check: impl FnMut(&mut Presenter, [u8; 3]),
) -> Vec<PresentMode> {
    let mut offered = Vec::new();
    for (step, &mode) in (1..).zip(PresentMode::ALL) {
        presenter.set_modes([mode]);
        check(presenter, [step * 31, 0x66, 250 - step * 17]);
        let granted = presenter.granted().unwrap();
        if granted.fallbacks == [Fallback::ModeUsage(mode)] {
            // The mock driver lists the shared modes, and no usage for their image.
            assert!(
                presenter.support().unwrap().shared_usage.is_empty()
                    && granted.mode == PresentMode::Fifo
            );
        } else if presenter.support().unwrap().mode(mode).is_some() {
            assert_eq!(granted.mode, mode);
            offered.push(mode);
        } else {
            assert_eq!(
                (granted.mode, granted.fallbacks[0]),
                (PresentMode::Fifo, Fallback::Mode(mode))
            );
        }
    }
    offered
}

fn check_modes(desk: &mut Desk, screen: &Screen, mut presenter: Presenter, at_least: usize) {
    let offered =
        try_each_mode(&mut presenter, |presenter, rgb| desk.expect_color(presenter, screen, rgb));
    assert!(offered.len() >= at_least, "{offered:?}");
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn every_mode_shows_its_colour_on_x11() {
    on_both_drivers(Display::X11, |driver, desk, screen| {
        let presenter = desk.presenter(clearable());
        check_modes(desk, screen, presenter, if driver == Driver::Lavapipe { 4 } else { 2 });
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn every_mode_shows_its_colour_through_xlib_alone() {
    Bed::new(Driver::Lavapipe).display(Display::X11).run(|screen| {
        crate::spy::HIDES_XCB.store(true, std::sync::atomic::Ordering::Relaxed);
        let mut desk = Desk::open();
        let presenter = desk.presenter_from(&crate::spy::builder(), clearable());
        check_modes(&mut desk, screen, presenter, 4);
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn every_mode_shows_its_colour_through_xcb_handles() {
    on_both_drivers(Display::X11, |_, desk, screen| {
        let (display, window) = (
            desk.window.display_handle().unwrap().as_raw(),
            desk.window.window_handle().unwrap().as_raw(),
        );
        let (handles::RawDisplayHandle::Xlib(display), handles::RawWindowHandle::Xlib(window)) =
            (display, window)
        else {
            panic!("not Xlib")
        };
        // SAFETY: that is the function's type, and the desk's window outlives the presenter.
        let presenter = unsafe {
            let xlib = libloading::Library::new("libX11-xcb.so.1").unwrap();
            let connection = xlib
                .get::<unsafe extern "C" fn(*mut c_void) -> *mut c_void>(c"XGetXCBConnection")
                .unwrap()(display.display.unwrap().as_ptr());
            let display = handles::XcbDisplayHandle::new(NonNull::new(connection), display.screen);
            let window = handles::XcbWindowHandle::new((window.window as u32).try_into().unwrap());
            Presenter::from_raw_window(
                &Context::builder().build(&desk.window).unwrap(),
                display.into(),
                window.into(),
                SIZE,
                clearable(),
            )
        };
        check_modes(desk, screen, presenter.unwrap(), 2);
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn every_mode_shows_its_colour_on_wayland() {
    on_both_drivers(Display::Wayland, |_, desk, screen| {
        let presenter = desk.presenter(clearable());
        check_modes(desk, screen, presenter, 2);
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn every_mode_presents_to_a_headless_surface() {
    for (driver, at_least) in [(Driver::SwiftShader, 2), (Driver::Mock, 4)] {
        Bed::new(driver).run(|_| {
            let mut presenter = Presenter::headless(
                &Context::builder().build_headless().unwrap(),
                SIZE,
                clearable(),
            )
            .unwrap();
            let offered = try_each_mode(&mut presenter, |presenter, rgb| show(presenter, rgb, 8));
            assert!(offered.len() >= at_least, "{offered:?}");
        });
    }
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn the_format_can_change_while_running() {
    on_both_drivers(Display::X11, |_, desk, screen| {
        let mut presenter = desk.presenter(clearable());
        desk.expect_color(&mut presenter, screen, [128, 0, 255]);
        presenter.set_config(
            clearable()
                .colors([Color::Hdr10, Color::Linear])
                .optional_usage(vk::ImageUsageFlags::COLOR_ATTACHMENT),
        );
        // Half the light is 188 once it is encoded.
        desk.wait_until("the value is encoded", |_| {
            show(&mut presenter, [128, 0, 255], 3);
            screen.capture().count([188, 0, 255]) == (SIZE[0] * SIZE[1]) as usize
        });
        let granted = presenter.granted().unwrap();
        assert_eq!(
            (granted.generation, &granted.fallbacks[..]),
            (2, &[Fallback::Color(Color::Hdr10)][..])
        );
        assert!(granted.usage.contains(vk::ImageUsageFlags::COLOR_ATTACHMENT));
    });
}
