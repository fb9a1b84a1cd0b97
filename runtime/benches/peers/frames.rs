//! The time of a steady frame, and of the longest frame while a window is resized.

use std::time::Instant;

use vblank::bindings::khr;
use vblank::raw_window_handle::{
    HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle,
};
use vblank::vk::{self, Handle};
use vblank::{Acquired, Context, Presenter};
use winit::dpi::PhysicalSize;
use winit::event_loop::EventLoop;
use winit::window::Window;

use crate::ash_loop::{Ash, AshLoop};
use crate::common::{clear, clearable, show};
use crate::compare;

const SIZE: [u32; 2] = [640, 480];
const COLOR: [u8; 3] = [51, 102, 204];
const RESIZES: u32 = 20;

pub fn run(driver: &str, frames: u32, resizes: bool) {
    let events = EventLoop::new().unwrap();
    #[expect(deprecated)]
    let window = events.create_window(Window::default_attributes()).unwrap();
    let context = Context::builder().build(&window).unwrap();
    let surface = create_surface(&context, &window);
    // SAFETY: the context outlives it.
    let ash = unsafe { Ash::on(&context) };
    let ours = || {
        // SAFETY: the sides take turns with the surface, which outlives both.
        unsafe { Presenter::from_surface(&context, surface, resize(&window, 0), clearable()) }
            .unwrap()
    };
    // SAFETY: as above.
    let theirs = || unsafe { AshLoop::new(&ash, &context, surface.as_raw(), resize(&window, 0)) };
    let our_frame = |presenter: &mut Presenter| {
        let Acquired::Frame(frame) = presenter.acquire().unwrap() else { panic!("no frame") };
        clear(&context, frame, COLOR).unwrap();
    };

    let steady_ours = || {
        let mut presenter = ours();
        show(&mut presenter, COLOR, 1);
        steady(frames, || our_frame(&mut presenter))
    };
    let steady_theirs = || {
        let mut side = theirs();
        side.frame();
        steady(frames, || side.frame())
    };
    compare(&format!("frame, {driver}"), "µs", steady_ours, steady_theirs);

    if resizes {
        let longest_ours = || {
            let mut presenter = ours();
            longest(&window, |size| {
                size.into_iter().for_each(|size| presenter.resize(size));
                our_frame(&mut presenter);
            })
        };
        let longest_theirs = || {
            let mut side = theirs();
            longest(&window, |size| {
                size.into_iter().for_each(|size| side.rebuild(size));
                side.frame();
            })
        };
        compare(
            &format!("longest frame in a resize, {driver}"),
            "ms",
            longest_ours,
            longest_theirs,
        );
    }
    // SAFETY: both sides have gone.
    unsafe {
        khr::surface::Instance::new(context.instance()).unwrap().destroy_surface(surface, None)
    };
}

fn steady(frames: u32, mut frame: impl FnMut()) -> f64 {
    (0..10).for_each(|_| frame());
    let start = Instant::now();
    (0..frames).for_each(|_| frame());
    start.elapsed().as_secs_f64() * 1e6 / f64::from(frames)
}

/// The window changes size before every third frame, which is told the new size.
fn longest(window: &Window, mut frame: impl FnMut(Option<[u32; 2]>)) -> f64 {
    let time = |step: u32| {
        let size = step.is_multiple_of(3).then(|| resize(window, 1 + step));
        let start = Instant::now();
        frame(size);
        start.elapsed().as_secs_f64() * 1e3
    };
    (0..3 * RESIZES).map(time).fold(0.0, f64::max)
}

fn resize(window: &Window, growth: u32) -> [u32; 2] {
    let size = SIZE.map(|side| side + growth);
    let _ = window.request_inner_size(PhysicalSize::<u32>::from(size));
    while window.inner_size() != size.into() {}
    size
}

fn create_surface(context: &Context, window: &Window) -> vk::SurfaceKHR {
    let handles =
        (window.display_handle().unwrap().as_raw(), window.window_handle().unwrap().as_raw());
    let (RawDisplayHandle::Xlib(display), RawWindowHandle::Xlib(window)) = handles else {
        panic!("not X11")
    };
    type Pointer = *mut std::ffi::c_void;
    // SAFETY: that is the function's type, and the handles are live.
    unsafe {
        let xlib = libloading::Library::new("libX11-xcb.so.1").unwrap();
        let connection = xlib
            .get::<unsafe extern "C" fn(Pointer) -> Pointer>(c"XGetXCBConnection")
            .unwrap()(display.display.unwrap().as_ptr());
        let info = vk::XcbSurfaceCreateInfoKHR::default()
            .connection(connection)
            .window(window.window as u32);
        khr::xcb_surface::Instance::new(context.instance())
            .unwrap()
            .create_xcb_surface(&info, None)
            .unwrap()
    }
}
