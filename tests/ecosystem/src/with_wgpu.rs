//! wgpu renders a triangle, and computes squares.

use anyhow::{Result, ensure};
use wgpu::{BufferUsages, TextureUsages};

const SIDE: u32 = 256;
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
const SQUARES: u32 = 4096;

struct Wgpu {
    device: wgpu::Device,
    queue: wgpu::Queue,
    shaders: wgpu::ShaderModule,
}

impl Wgpu {
    fn open() -> Result<Self> {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
        let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
        let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
        let shaders = device.create_shader_module(wgpu::include_wgsl!("shaders.wgsl"));
        Ok(Self { device, queue, shaders })
    }

    fn buffer(&self, size: u32, usage: BufferUsages) -> wgpu::Buffer {
        let size = size.into();
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// Submits what `record` records, and returns what it copied into the buffer.
    fn read(
        &self,
        size: u32,
        record: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer),
    ) -> Result<Vec<u8>> {
        let buffer = self.buffer(size, BufferUsages::COPY_DST | BufferUsages::MAP_READ);
        let mut encoder = self.device.create_command_encoder(&Default::default());
        record(&mut encoder, &buffer);
        self.queue.submit([encoder.finish()]);
        buffer.map_async(wgpu::MapMode::Read, .., drop);
        self.device.poll(wgpu::PollType::wait_indefinitely())?;
        Ok(buffer.get_mapped_range(..)?.to_vec())
    }
}

pub fn render() -> Result<Vec<u8>> {
    let gpu = Wgpu::open()?;
    let pipeline = gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module: &gpu.shaders,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module: &gpu.shaders,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(FORMAT.into())],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    });
    let size = wgpu::Extent3d { width: SIDE, height: SIDE, depth_or_array_layers: 1 };
    let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: FORMAT,
        usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::COPY_SRC,
        view_formats: &[],
        texture_binding_view_dimension: None,
    });
    let bytes = gpu.read(SIDE * SIDE * 4, |encoder, buffer| {
        let view = &texture.create_view(&Default::default());
        let target = wgpu::RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            ops: Default::default(),
        };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(target)],
            ..Default::default()
        });
        pass.set_pipeline(&pipeline);
        pass.draw(0..3, 0..1);
        drop(pass);
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(SIDE * 4), ..Default::default() };
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer, layout },
            size,
        );
    })?;
    for channel in 0..3 {
        let has_corner = bytes.chunks(4).any(|pixel| pixel[channel] > 250);
        ensure!(has_corner, "the triangle lacks corner {channel}");
    }
    Ok(bytes)
}

pub fn compute() -> Result<Vec<u8>> {
    let gpu = Wgpu::open()?;
    let pipeline = gpu.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &gpu.shaders,
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    });
    let squares = gpu.buffer(SQUARES * 4, BufferUsages::STORAGE | BufferUsages::COPY_SRC);
    let group = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries: &[wgpu::BindGroupEntry { binding: 0, resource: squares.as_entire_binding() }],
    });
    let bytes = gpu.read(SQUARES * 4, |encoder, buffer| {
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.dispatch_workgroups(SQUARES / 64, 1, 1);
        drop(pass);
        encoder.copy_buffer_to_buffer(&squares, 0, buffer, 0, None);
    })?;
    let expected = (0..SQUARES).flat_map(|number| (number * number).to_ne_bytes());
    ensure!(bytes.iter().copied().eq(expected), "the squares are wrong");
    Ok(bytes)
}
