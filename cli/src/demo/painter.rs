//! Draws rectangles by clearing them, which needs no shader and works on every surface.

use anyhow::Result;
use vblank::{Context, Frame, Presented, vk};

use super::color::Rgb;
use super::scene::Layer;

pub struct Painter {
    context: Context,
    /// The last belongs to the current swapchain.
    targets: Vec<Target>,
}

/// What is made for the images of one swapchain.
struct Target {
    generation: u64,
    pass: vk::RenderPass,
    framebuffers: Vec<vk::Framebuffer>,
}

impl Painter {
    pub fn new(context: &Context) -> Self {
        Self { context: context.clone(), targets: Vec::new() }
    }

    pub fn paint(
        &mut self,
        frame: Frame<'_>,
        background: Rgb,
        layers: &[Layer],
    ) -> Result<Presented> {
        while self
            .targets
            .first()
            .is_some_and(|oldest| frame.presenter().is_finished_with(oldest.generation))
        {
            // SAFETY: the GPU has finished with that swapchain's frames.
            unsafe { self.targets.remove(0).destroy(&self.context) };
        }
        if frame.images_changed() {
            self.add_target(&frame)?;
        }
        let (device, format, target) =
            (self.context.device(), frame.granted().format, &self.targets[self.targets.len() - 1]);
        let value = |color: Rgb| vk::ClearValue {
            color: vk::ClearColorValue { float32: color.value_in(format) },
        };
        let presented = frame.present_with(|commands, image| {
            let clear = [value(background)];
            let begin = vk::RenderPassBeginInfo::default()
                .render_pass(target.pass)
                .framebuffer(target.framebuffers[image.index as usize])
                .render_area(image.extent.into())
                .clear_values(&clear);
            // SAFETY: the pass and framebuffer were made for this image, and the rectangles lie in it.
            unsafe {
                device.cmd_begin_render_pass(commands, &begin, vk::SubpassContents::INLINE);
                for layer in layers.iter().filter(|layer| !layer.rectangles.is_empty()) {
                    let attachment = vk::ClearAttachment::default()
                        .aspect_mask(vk::ImageAspectFlags::COLOR)
                        .clear_value(value(layer.color));
                    let rectangles: Vec<_> = layer
                        .rectangles
                        .iter()
                        .map(|&rect| vk::ClearRect { rect, base_array_layer: 0, layer_count: 1 })
                        .collect();
                    device.cmd_clear_attachments(commands, &[attachment], &rectangles);
                }
                device.cmd_end_render_pass(commands);
            }
        });
        Ok(presented?)
    }

    fn add_target(&mut self, frame: &Frame<'_>) -> Result<()> {
        let (device, granted) = (self.context.device(), frame.granted());
        let layout = if granted.mode.is_shared() {
            vk::ImageLayout::SHARED_PRESENT_KHR
        } else {
            vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL
        };
        let attachments = [vk::AttachmentDescription::default()
            .format(granted.format.format)
            .samples(vk::SampleCountFlags::TYPE_1)
            .load_op(vk::AttachmentLoadOp::CLEAR)
            .initial_layout(layout)
            .final_layout(layout)];
        let references = [vk::AttachmentReference { attachment: 0, layout }];
        let subpasses = [vk::SubpassDescription::default().color_attachments(&references)];
        // SAFETY: the pass has one colour attachment, of the images' format.
        let pass = unsafe {
            device.create_render_pass(
                &vk::RenderPassCreateInfo::default()
                    .attachments(&attachments)
                    .subpasses(&subpasses),
                None,
            )
        }?;

        let mut target = Target { generation: granted.generation, pass, framebuffers: Vec::new() };
        let made = frame.presenter().images().try_for_each(|(_, view)| {
            let views = [view];
            let info = vk::FramebufferCreateInfo::default()
                .render_pass(pass)
                .attachments(&views)
                .width(granted.extent.width)
                .height(granted.extent.height)
                .layers(1);
            // SAFETY: the view is live and fits the pass.
            unsafe { device.create_framebuffer(&info, None) }
                .map(|framebuffer| target.framebuffers.push(framebuffer))
        });
        self.targets.push(target);
        Ok(made?)
    }
}

impl Target {
    /// # Safety
    /// The GPU must have finished with it.
    unsafe fn destroy(self, context: &Context) {
        // SAFETY: the caller's promise is the same.
        unsafe {
            self.framebuffers
                .iter()
                .for_each(|&framebuffer| context.device().destroy_framebuffer(framebuffer, None));
            context.device().destroy_render_pass(self.pass, None);
        }
    }
}

impl Drop for Painter {
    fn drop(&mut self) {
        // SAFETY: the queue is locked, and once it is idle or lost nothing uses the targets.
        unsafe {
            let _ = self.context.with_queue(|queue| self.context.device().queue_wait_idle(queue));
            self.targets.drain(..).for_each(|target| target.destroy(&self.context));
        }
    }
}
