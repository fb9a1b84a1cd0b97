//! Drawing that the tests and benchmarks share.

use vblank::{Access, Acquired, Config, Context, Frame, Image, Presented, Presenter, vk};

pub type Rgb = [u8; 3];

/// A config whose images can be cleared.
pub fn clearable() -> Config {
    Config::default().usage(vk::ImageUsageFlags::TRANSFER_DST)
}

pub fn clear(context: &Context, mut frame: Frame<'_>, rgb: Rgb) -> vblank::Result<Presented> {
    let [red, green, blue] = rgb.map(|byte| f32::from(byte) / 255.0);
    let color = vk::ClearColorValue { float32: [red, green, blue, 1.0] };
    frame.set_access(Access::Transfer);
    // SAFETY: the buffer is recording, and the image is in a layout for transfers.
    frame.present_with(|commands, image| unsafe {
        context.device().cmd_clear_color_image(
            commands,
            image.handle,
            image.layout,
            &color,
            &[Image::RANGE],
        )
    })
}

/// Presents this many frames of one colour.
pub fn show(presenter: &mut Presenter, rgb: Rgb, frames: u64) {
    let (context, goal) =
        (presenter.context().clone(), presenter.statistics().frames_presented + frames);
    for _ in 0..frames + 100 {
        if presenter.statistics().frames_presented == goal {
            return;
        }
        if let Acquired::Frame(frame) = presenter.acquire().unwrap() {
            clear(&context, frame, rgb).unwrap();
        }
    }
    panic!("frames do not flow: {presenter:?}");
}
