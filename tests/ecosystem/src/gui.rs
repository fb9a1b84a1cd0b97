//! egui-ash-renderer draws text and a shape into an image.

use std::sync::{Arc, Mutex};

use anyhow::{Result, ensure};
use ash::vk;
use egui_ash_renderer::{DynamicRendering, RenderMode, Renderer};
use gpu_allocator::MemoryLocation;

use crate::allocators::{Readback, allocate};
use crate::gpu::Gpu;

const SIZE: vk::Extent2D = vk::Extent2D { width: 256, height: 128 };
const FORMAT: vk::Format = vk::Format::R8G8B8A8_UNORM;
const COLOR: vk::ImageAspectFlags = vk::ImageAspectFlags::COLOR;
const RANGE: vk::ImageSubresourceRange = vk::ImageSubresourceRange {
    aspect_mask: COLOR,
    base_mip_level: 0,
    level_count: 1,
    base_array_layer: 0,
    layer_count: 1,
};

pub fn render() -> Result<Vec<u8>> {
    let gpu = Gpu::open()?;
    let mode = RenderMode::DynamicRendering(DynamicRendering {
        color_attachment_format: FORMAT,
        depth_attachment_format: None,
        stencil_attachment_format: None,
    });
    let allocator = Arc::new(Mutex::new(gpu.allocator()?));
    let mut renderer =
        Renderer::with_gpu_allocator(allocator, gpu.device.clone(), mode, Default::default())?;

    let context = egui::Context::default();
    let mut output = context.run_ui(Default::default(), |ui| {
        ui.heading("egui on Vulkan");
        let square = egui::Rect::from_min_size([40.0, 60.0].into(), [30.0, 30.0].into());
        ui.painter().rect_filled(square, 0.0, egui::Color32::RED);
    });
    for (id, deltas) in output.textures_delta.set.drain() {
        deltas.iter().try_for_each(|delta| renderer.set_texture(gpu.queue, gpu.pool, id, delta))?;
    }
    let primitives = context.tessellate(output.shapes, 1.0);
    let bytes =
        draw_and_read(&gpu, |commands| Ok(renderer.cmd_draw(commands, SIZE, 1.0, &primitives)?))?;

    let pixels = || bytes.as_chunks::<4>().0.iter();
    let red = pixels().filter(|&&pixel| pixel == [255, 0, 0, 255]).count();
    let text = pixels().filter(|pixel| pixel[1] > 0).count();
    ensure!(red == 30 * 30 && text > 100, "{red} pixels are red, and {text} are text");
    Ok(bytes)
}

/// Runs `draw` while rendering to a cleared image, and returns its pixels.
fn draw_and_read(gpu: &Gpu, draw: impl FnOnce(vk::CommandBuffer) -> Result<()>) -> Result<Vec<u8>> {
    let (device, mut allocator) = (&gpu.device, gpu.allocator()?);
    let readback = Readback::new(gpu, &mut allocator, SIZE.width * SIZE.height * 4)?;
    let info = vk::ImageCreateInfo::default()
        .image_type(vk::ImageType::TYPE_2D)
        .format(FORMAT)
        .extent(SIZE.into())
        .mip_levels(1)
        .array_layers(1)
        .samples(vk::SampleCountFlags::TYPE_1)
        .usage(vk::ImageUsageFlags::COLOR_ATTACHMENT | vk::ImageUsageFlags::TRANSFER_SRC);
    // SAFETY: the image is bound before it is used, is in the general layout for both of its uses,
    // and is destroyed after the work has ended.
    unsafe {
        let image = device.create_image(&info, None)?;
        let requirements = device.get_image_memory_requirements(image);
        let memory = allocate(&mut allocator, requirements, MemoryLocation::GpuOnly)?;
        device.bind_image_memory(image, memory.memory(), memory.offset())?;
        let view =
            vk::ImageViewCreateInfo::default().image(image).format(FORMAT).subresource_range(RANGE);
        let view = device.create_image_view(&view.view_type(vk::ImageViewType::TYPE_2D), None)?;

        let (general, all) = (vk::ImageLayout::GENERAL, vk::PipelineStageFlags::ALL_COMMANDS);
        let barrier = |commands, old_layout| {
            let barrier = vk::ImageMemoryBarrier::default()
                .image(image)
                .subresource_range(RANGE)
                .old_layout(old_layout)
                .new_layout(general)
                .src_access_mask(vk::AccessFlags::MEMORY_WRITE)
                .dst_access_mask(vk::AccessFlags::MEMORY_READ | vk::AccessFlags::MEMORY_WRITE);
            device.cmd_pipeline_barrier(
                commands,
                all,
                all,
                Default::default(),
                &[],
                &[],
                &[barrier],
            );
        };
        let attachments = [vk::RenderingAttachmentInfo::default()
            .image_view(view)
            .image_layout(general)
            .load_op(vk::AttachmentLoadOp::CLEAR)];
        let rendering = vk::RenderingInfo::default().render_area(SIZE.into()).layer_count(1);
        let layers = vk::ImageSubresourceLayers::default().aspect_mask(COLOR).layer_count(1);
        let copy =
            vk::BufferImageCopy::default().image_subresource(layers).image_extent(SIZE.into());
        gpu.run(|commands| {
            barrier(commands, vk::ImageLayout::UNDEFINED);
            device.cmd_begin_rendering(commands, &rendering.color_attachments(&attachments));
            draw(commands)?;
            device.cmd_end_rendering(commands);
            barrier(commands, general);
            device.cmd_copy_image_to_buffer(commands, image, general, readback.buffer, &[copy]);
            Ok(())
        })?;
        device.destroy_image_view(view, None);
        device.destroy_image(image, None);
        allocator.free(memory)?;
    }
    readback.into_bytes(gpu, &mut allocator)
}
