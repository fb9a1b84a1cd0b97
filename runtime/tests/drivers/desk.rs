//! A window that a test drives by hand.

use std::sync::Arc;
use std::time::{Duration, Instant};

use vblank::{Config, Context, ContextBuilder, Presenter};
use vblank_testbed::{Bed, Display, Driver, Screen};
use winit::dpi::PhysicalSize;
use winit::event_loop::EventLoop;
use winit::platform::pump_events::EventLoopExtPumpEvents;
use winit::platform::x11::EventLoopBuilderExtX11;
use winit::window::Window;

use crate::common::{Rgb, show};

pub const SIZE: [u32; 2] = [160, 120];
const PATIENCE: Duration = Duration::from_secs(60);

/// Runs `test` with a window on each driver that draws.
pub fn on_both_drivers(display: Display, test: impl Fn(Driver, &mut Desk, &Screen)) {
    for driver in [Driver::Lavapipe, Driver::SwiftShader] {
        Bed::new(driver).display(display).run(|screen| test(driver, &mut Desk::open(), screen));
    }
}

pub struct Desk {
    pub window: Arc<Window>,
    events: EventLoop<()>,
}

// A test wants a window and events without handing over its thread.
#[expect(deprecated)]
fn create_window(events: &EventLoop<()>) -> Arc<Window> {
    let size = PhysicalSize::<u32>::from(SIZE);
    let attributes = Window::default_attributes().with_inner_size(size).with_decorations(false);
    Arc::new(events.create_window(attributes).unwrap())
}

#[expect(deprecated)]
impl Desk {
    pub fn open() -> Self {
        let events = EventLoop::builder().with_any_thread(true).build().unwrap();
        let mut desk = Self { window: create_window(&events), events };
        desk.wait_until("the window is mapped", |window| window.is_visible() != Some(false));
        desk
    }

    pub fn open_another(&mut self) -> Arc<Window> {
        create_window(&self.events)
    }

    pub fn pump(&mut self) {
        self.events.pump_events(Some(Duration::ZERO), |_, _| {});
    }
}

impl Desk {
    pub fn size(&self) -> [u32; 2] {
        self.window.inner_size().into()
    }

    pub fn presenter(&self, config: Config) -> Presenter {
        self.presenter_from(&Context::builder(), config)
    }

    pub fn presenter_from(&self, builder: &ContextBuilder, config: Config) -> Presenter {
        Presenter::new(
            &builder.build(&self.window).unwrap(),
            Arc::clone(&self.window),
            self.size(),
            config,
        )
        .unwrap()
    }

    pub fn wait_until(&mut self, what: &str, mut is_done: impl FnMut(&Window) -> bool) {
        let start = Instant::now();
        self.pump();
        while !is_done(&self.window) {
            assert!(start.elapsed() < PATIENCE, "gave up waiting until {what}");
            std::thread::sleep(Duration::from_millis(1));
            self.pump();
        }
    }

    pub fn resize(&mut self, size: [u32; 2]) {
        let _ = self.window.request_inner_size(PhysicalSize::<u32>::from(size));
        self.wait_until("the window has its size", |window| window.inner_size() == size.into());
    }

    /// Presents until exactly the window's area of the screen has this colour.
    pub fn expect_color(&mut self, presenter: &mut Presenter, screen: &Screen, rgb: Rgb) {
        let [width, height] = self.size();
        self.wait_until(&format!("{width}x{height} pixels are {rgb:?}"), |_| {
            show(presenter, rgb, 3);
            screen.capture().count(rgb) == (width * height) as usize
        });
    }
}
