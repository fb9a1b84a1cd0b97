//! The event loop that the longer examples share.

use std::error::Error;
use std::sync::Arc;

use winit::application::ApplicationHandler;
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

pub trait Example: Sized {
    const WINDOWS: u32 = 1;

    fn new(windows: &[Arc<Window>]) -> Result<Self>;
    /// Draws a frame of the window at this place in the list.
    fn draw(&mut self, window: usize, size: [u32; 2]) -> Result<()>;
}

/// Runs until a window is closed or a key is pressed.
pub fn run<E: Example>() -> Result<()> {
    let mut app = App::<E> { example: None, windows: Vec::new(), outcome: Ok(()) };
    EventLoop::new()?.run_app(&mut app)?;
    app.outcome
}

struct App<E> {
    example: Option<E>,
    windows: Vec<Arc<Window>>,
    outcome: Result<()>,
}

impl<E: Example> App<E> {
    fn open(&mut self, event_loop: &ActiveEventLoop) -> Result<()> {
        for index in 0..E::WINDOWS {
            let attributes = Window::default_attributes()
                .with_title("vblank")
                .with_inner_size(PhysicalSize::new(400, 300));
            self.windows.push(Arc::new(event_loop.create_window(
                attributes.with_position(PhysicalPosition::new(20 + 420 * index, 40)),
            )?));
        }
        self.example = Some(E::new(&self.windows)?);
        Ok(())
    }

    fn stop_if_failed(&mut self, event_loop: &ActiveEventLoop, outcome: Result<()>) {
        if outcome.is_err() {
            self.outcome = outcome;
            event_loop.exit();
        }
    }
}

impl<E: Example> ApplicationHandler for App<E> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.windows.is_empty() {
            let opened = self.open(event_loop);
            self.stop_if_failed(event_loop, opened);
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        let index = self.windows.iter().position(|window| window.id() == id);
        let (Some(example), Some(index)) = (&mut self.example, index) else { return };
        match event {
            WindowEvent::RedrawRequested => {
                let drawn = example.draw(index, self.windows[index].inner_size().into());
                self.windows[index].request_redraw();
                self.stop_if_failed(event_loop, drawn);
            }
            WindowEvent::KeyboardInput { is_synthetic: false, event, .. }
                if event.state.is_pressed() =>
            {
                event_loop.exit()
            }
            WindowEvent::CloseRequested => event_loop.exit(),
            _ => {}
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.example = None;
        self.windows.clear();
    }
}
