//! A window, cleared to one colour.

use std::sync::Arc;

use vblank::{Acquired, Config, Context, Image, Presenter, vk};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

struct App(Option<(Arc<Window>, Context, Presenter)>);

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let window = Arc::new(event_loop.create_window(Window::default_attributes()).unwrap());
        let context = Context::builder().build(&window).unwrap();
        let config = Config::default().usage(vk::ImageUsageFlags::TRANSFER_DST);
        let size = window.inner_size().into();
        let presenter = Presenter::new(&context, Arc::clone(&window), size, config).unwrap();
        self.0 = Some((window, context, presenter));
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some((window, context, presenter)) = &mut self.0 else { return };
        match event {
            WindowEvent::Resized(size) => presenter.resize(size.into()),
            WindowEvent::RedrawRequested => {
                if let Acquired::Frame(frame) = presenter.acquire().unwrap() {
                    frame.present_with(|commands, image| clear(context, commands, image)).unwrap();
                }
                window.request_redraw();
            }
            WindowEvent::CloseRequested => {
                self.0 = None;
                event_loop.exit();
            }
            _ => {}
        }
    }
}

fn clear(context: &Context, commands: vk::CommandBuffer, image: &Image) {
    let (device, blue) = (context.device(), vk::ClearColorValue { float32: [0.2, 0.4, 0.8, 1.0] });
    // SAFETY: the buffer is recording, and the image is in a layout for transfers.
    unsafe {
        device.cmd_clear_color_image(commands, image.handle, image.layout, &blue, &[Image::RANGE])
    };
}

fn main() -> Result<(), winit::error::EventLoopError> {
    EventLoop::new()?.run_app(&mut App(None))
}
