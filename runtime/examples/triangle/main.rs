//! A triangle, drawn with Vulkan 1.3's dynamic rendering.

#[path = "../common/mod.rs"]
mod common;

use std::sync::Arc;

use common::{Example, Result};
use vblank::bindings::{Device, v1_3};
use vblank::{Acquired, Color, Config, Context, Presenter, vk};
use winit::window::Window;

struct Triangle {
    context: Context,
    rendering: v1_3::Device,
    presenter: Presenter,
    layout: vk::PipelineLayout,
    /// One for each format that the swapchain has had, since a move to another monitor can change it.
    pipelines: Vec<(vk::Format, vk::Pipeline)>,
}

impl Example for Triangle {
    fn new(windows: &[Arc<Window>]) -> Result<Self> {
        let features = vk::PhysicalDeviceVulkan13Features::default().dynamic_rendering(true);
        // SAFETY: every Vulkan 1.3 device has this feature.
        let context =
            unsafe { Context::builder().api_version(vk::API_VERSION_1_3).push_next(features) }
                .build(&windows[0])?;
        let config = Config::default().colors([Color::Linear]);
        Ok(Self {
            rendering: v1_3::Device::new(context.device())?,
            presenter: Presenter::new(
                &context,
                Arc::clone(&windows[0]),
                windows[0].inner_size().into(),
                config,
            )?,
            // SAFETY: an empty layout is valid.
            layout: unsafe { context.device().create_pipeline_layout(&Default::default(), None) }?,
            pipelines: Vec::new(),
            context,
        })
    }

    fn draw(&mut self, _: usize, size: [u32; 2]) -> Result<()> {
        self.presenter.resize(size);
        let Acquired::Frame(frame) = self.presenter.acquire()? else { return Ok(()) };
        let (device, format) = (self.context.device(), frame.image().format);
        if self.pipelines.last().is_none_or(|(known, _)| *known != format) {
            self.pipelines.push((format, create_pipeline(device, self.layout, format)?));
        }
        frame.present_with(|commands, image| {
            let area = image.extent.into();
            let viewport = vk::Viewport::default()
                .width(image.extent.width as f32)
                .height(image.extent.height as f32)
                .max_depth(1.0);
            let black =
                vk::ClearValue { color: vk::ClearColorValue { float32: [0.0, 0.0, 0.0, 1.0] } };
            let targets = [vk::RenderingAttachmentInfo::default()
                .image_view(image.view)
                .image_layout(image.layout)
                .load_op(vk::AttachmentLoadOp::CLEAR)
                .clear_value(black)];
            // SAFETY: the buffer is recording, and the pipeline was made for this image's format.
            unsafe {
                self.rendering.cmd_begin_rendering(
                    commands,
                    &vk::RenderingInfo::default()
                        .render_area(area)
                        .layer_count(1)
                        .color_attachments(&targets),
                );
                device.cmd_bind_pipeline(
                    commands,
                    vk::PipelineBindPoint::GRAPHICS,
                    self.pipelines[self.pipelines.len() - 1].1,
                );
                device.cmd_set_viewport(commands, 0, &[viewport]);
                device.cmd_set_scissor(commands, 0, &[area]);
                device.cmd_draw(commands, 3, 1, 0, 0);
                self.rendering.cmd_end_rendering(commands);
            }
        })?;
        Ok(())
    }
}

fn create_shader(device: &Device, spirv: &[u8]) -> Result<vk::ShaderModule> {
    let words: Vec<u32> =
        spirv.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect();
    // SAFETY: the code is valid SPIR-V.
    Ok(unsafe {
        device.create_shader_module(&vk::ShaderModuleCreateInfo::default().code(&words), None)
    }?)
}

fn create_pipeline(
    device: &Device,
    layout: vk::PipelineLayout,
    format: vk::Format,
) -> Result<vk::Pipeline> {
    let shaders = [
        (vk::ShaderStageFlags::VERTEX, create_shader(device, include_bytes!("triangle.vert.spv"))?),
        (
            vk::ShaderStageFlags::FRAGMENT,
            create_shader(device, include_bytes!("triangle.frag.spv"))?,
        ),
    ];
    let stages = shaders.map(|(stage, module)| {
        vk::PipelineShaderStageCreateInfo::default().stage(stage).module(module).name(c"main")
    });
    let vertices = vk::PipelineVertexInputStateCreateInfo::default();
    let assembly = vk::PipelineInputAssemblyStateCreateInfo::default()
        .topology(vk::PrimitiveTopology::TRIANGLE_LIST);
    let viewport =
        vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1);
    let raster = vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0);
    let samples = vk::PipelineMultisampleStateCreateInfo::default()
        .rasterization_samples(vk::SampleCountFlags::TYPE_1);
    let channels = vk::ColorComponentFlags::R
        | vk::ColorComponentFlags::G
        | vk::ColorComponentFlags::B
        | vk::ColorComponentFlags::A;
    let writes = [vk::PipelineColorBlendAttachmentState::default().color_write_mask(channels)];
    let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&writes);
    let dynamic = vk::PipelineDynamicStateCreateInfo::default()
        .dynamic_states(&[vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR]);
    let formats = [format];
    let mut targets = vk::PipelineRenderingCreateInfo::default().color_attachment_formats(&formats);
    let info = vk::GraphicsPipelineCreateInfo::default()
        .stages(&stages)
        .vertex_input_state(&vertices)
        .input_assembly_state(&assembly)
        .viewport_state(&viewport)
        .rasterization_state(&raster)
        .multisample_state(&samples)
        .color_blend_state(&blend)
        .dynamic_state(&dynamic)
        .layout(layout)
        .push_next(&mut targets);
    // SAFETY: the state is complete, and a pipeline does not need its shader modules once it is made.
    unsafe {
        let created = device.create_graphics_pipelines(vk::PipelineCache::null(), &[info], None);
        shaders.iter().for_each(|&(_, module)| device.destroy_shader_module(module, None));
        Ok(created?.0[0])
    }
}

impl Drop for Triangle {
    fn drop(&mut self) {
        let device = self.context.device();
        // SAFETY: the queue is locked, and once it is idle nothing uses the pipelines.
        unsafe {
            let _ = self.context.with_queue(|queue| device.queue_wait_idle(queue));
            self.pipelines
                .iter()
                .for_each(|&(_, pipeline)| device.destroy_pipeline(pipeline, None));
            device.destroy_pipeline_layout(self.layout, None);
        }
    }
}

fn main() -> Result<()> {
    common::run::<Triangle>()
}
