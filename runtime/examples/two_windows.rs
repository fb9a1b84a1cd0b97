//! Two windows on one device, each with a mode of its own.

mod common;

use std::sync::Arc;

use common::{Example, Result};
use vblank::{Acquire, Acquired, Config, Context, Image, PresentMode, Presenter, vk};
use winit::window::Window;

const LOOKS: [(PresentMode, [f32; 4]); 2] =
    [(PresentMode::Fifo, [0.8, 0.2, 0.2, 1.0]), (PresentMode::Mailbox, [0.2, 0.8, 0.2, 1.0])];

struct TwoWindows {
    context: Context,
    presenters: Vec<Presenter>,
}

impl Example for TwoWindows {
    const WINDOWS: u32 = 2;

    fn new(windows: &[Arc<Window>]) -> Result<Self> {
        let context = Context::builder().build(&windows[0])?;
        let mut presenters = Vec::new();
        for (window, (mode, _)) in windows.iter().zip(LOOKS) {
            // The FIFO window sets the pace of the loop, and the other never holds it up.
            let config = Config::default()
                .modes([mode])
                .acquire(Acquire::ByMode)
                .usage(vk::ImageUsageFlags::TRANSFER_DST);
            presenters.push(Presenter::new(
                &context,
                Arc::clone(window),
                window.inner_size().into(),
                config,
            )?);
        }
        Ok(Self { context, presenters })
    }

    fn draw(&mut self, window: usize, size: [u32; 2]) -> Result<()> {
        let (device, color) =
            (self.context.device(), vk::ClearColorValue { float32: LOOKS[window].1 });
        self.presenters[window].resize(size);
        if let Acquired::Frame(frame) = self.presenters[window].acquire()? {
            // SAFETY: the buffer is recording, and the image is in a layout for transfers.
            frame.present_with(|commands, image| unsafe {
                device.cmd_clear_color_image(
                    commands,
                    image.handle,
                    image.layout,
                    &color,
                    &[Image::RANGE],
                )
            })?;
        }
        Ok(())
    }
}

fn main() -> Result<()> {
    common::run::<TwoWindows>()
}
