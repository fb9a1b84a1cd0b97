//! A render pass that draws to one swapchain image.

use crate::program::*;

pub struct Pass {
    pub pass: vk::RenderPass,
    pub view: vk::ImageView,
    pub framebuffer: vk::Framebuffer,
}

impl Pass {
    pub fn new(
        program: &Program,
        chain: &Chain,
        image: usize,
        final_layout: vk::ImageLayout,
    ) -> Self {
        let (device, format) = (&program.device, vk::Format::B8G8R8A8_UNORM);
        let attachments = [vk::AttachmentDescription::default()
            .format(format)
            .samples(vk::SampleCountFlags::TYPE_1)
            .final_layout(final_layout)];
        let colors =
            [vk::AttachmentReference::default().layout(vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL)];
        let subpasses = [vk::SubpassDescription::default().color_attachments(&colors)];
        let range = vk::ImageSubresourceRange::default().aspect_mask(vk::ImageAspectFlags::COLOR);
        let view = vk::ImageViewCreateInfo::default()
            .image(chain.images[image])
            .view_type(vk::ImageViewType::TYPE_2D)
            .format(format)
            .subresource_range(range.level_count(1).layer_count(1));
        unsafe {
            let info =
                vk::RenderPassCreateInfo::default().attachments(&attachments).subpasses(&subpasses);
            let pass = device.create_render_pass(&info, None).unwrap();
            let views = [device.create_image_view(&view, None).unwrap()];
            let info = vk::FramebufferCreateInfo::default().render_pass(pass).attachments(&views);
            let framebuffer =
                device.create_framebuffer(&info.width(SIDE).height(SIDE).layers(1), None).unwrap();
            Self { pass, view: views[0], framebuffer }
        }
    }

    pub fn record(&self, program: &Program) -> vk::CommandBuffer {
        let one = vk::CommandBufferAllocateInfo::default()
            .command_pool(program.pool)
            .command_buffer_count(1);
        let area = vk::Rect2D::default().extent(vk::Extent2D { width: SIDE, height: SIDE });
        let info =
            vk::RenderPassBeginInfo::default().render_pass(self.pass).framebuffer(self.framebuffer);
        unsafe {
            let commands = program.device.allocate_command_buffers(&one).unwrap()[0];
            program.device.begin_command_buffer(commands, &Default::default()).unwrap();
            program.device.cmd_begin_render_pass(
                commands,
                &info.render_area(area),
                vk::SubpassContents::INLINE,
            );
            program.device.cmd_end_render_pass(commands);
            program.device.end_command_buffer(commands).unwrap();
            commands
        }
    }

    pub fn destroy(self, program: &Program) {
        unsafe {
            program.device.destroy_framebuffer(self.framebuffer, None);
            program.device.destroy_image_view(self.view, None);
            program.device.destroy_render_pass(self.pass, None);
        }
    }
}
