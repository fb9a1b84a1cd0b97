//! Lends a frame's image to wgpu.

use anyhow::{Context as _, Result, bail};
use ash::vk::{self, Handle as _};
use vblank::vk::{Format, Handle as _};
use vblank::{Frame, Presented};
use wgpu::hal::{self, api::Vulkan};
use wgpu::{TextureFormat, TextureUses};

use crate::gpu::Gpu;

/// Submits and presents what `draw` records.
///
/// # Safety
/// The frame must come from `gpu`'s context, and not be of a shared present mode. The view must not
/// be used after `draw` returns.
pub unsafe fn present(
    gpu: &Gpu,
    frame: Frame<'_>,
    draw: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::TextureView),
) -> Result<Presented> {
    // SAFETY: the image is this device's, and the texture is used in this one submission.
    let texture = &unsafe { borrow_image(gpu, &frame) }?;
    let mut encoder = gpu.device.create_command_encoder(&Default::default());
    draw(&mut encoder, &texture.create_view(&Default::default()));
    let to_present =
        wgpu::TextureTransition { texture, selector: None, state: TextureUses::PRESENT };
    encoder.transition_resources(std::iter::empty(), std::iter::once(to_present));
    let commands = encoder.finish();

    // SAFETY: the queue is only given semaphores.
    let queue = unsafe { gpu.queue.as_hal::<Vulkan>() }.context("wgpu is not on Vulkan")?;
    let to_ash = |semaphore: vblank::vk::Semaphore| vk::Semaphore::from_raw(semaphore.as_raw());
    let (acquired, rendered) = (frame.wait_semaphore(), frame.signal_semaphore());
    gpu.context.with_queue(|_| {
        if let Some(semaphore) = acquired {
            queue.add_wait_semaphore(to_ash(semaphore), None, vk::PipelineStageFlags::ALL_COMMANDS);
        }
        if let Some(semaphore) = rendered {
            queue.add_signal_semaphore(to_ash(semaphore), None);
        }
        gpu.queue.submit([commands]);
    });
    // SAFETY: that submission waits, takes the image to its present layout, and signals.
    Ok(unsafe { frame.present() }?)
}

/// A texture whose contents are undefined, and whose image stays the presenter's.
///
/// # Safety
/// The frame must come from `gpu`'s context, and only its submission may use the texture.
unsafe fn borrow_image(gpu: &Gpu, frame: &Frame<'_>) -> Result<wgpu::Texture> {
    let format = match frame.granted().format.format {
        Format::B8G8R8A8_UNORM => TextureFormat::Bgra8Unorm,
        Format::B8G8R8A8_SRGB => TextureFormat::Bgra8UnormSrgb,
        Format::R8G8B8A8_UNORM => TextureFormat::Rgba8Unorm,
        Format::R8G8B8A8_SRGB => TextureFormat::Rgba8UnormSrgb,
        Format::A2B10G10R10_UNORM_PACK32 => TextureFormat::Rgb10a2Unorm,
        Format::R16G16B16A16_SFLOAT => TextureFormat::Rgba16Float,
        other => bail!("wgpu has no format for {other:?}"),
    };
    let vblank::vk::Extent2D { width, height } = frame.image().extent;
    let size = wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
    let description = wgpu::TextureDescriptor {
        label: None,
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
        texture_binding_view_dimension: None,
    };
    let hal_description = hal::TextureDescriptor {
        label: None,
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: TextureUses::COLOR_TARGET,
        memory_flags: hal::MemoryFlags::empty(),
        view_formats: Vec::new(),
        texture_binding_view_dimension: None,
    };
    let image = vk::Image::from_raw(frame.image().handle.as_raw());
    // SAFETY: both descriptions are the image's. With a drop callback wgpu does not destroy it, and
    // the presenter keeps it until the frame's work has ended.
    unsafe {
        let device = gpu.device.as_hal::<Vulkan>().context("wgpu is not on Vulkan")?;
        let memory = hal::vulkan::TextureMemory::External;
        let texture =
            device.texture_from_raw(image, &hal_description, Some(Box::new(|| {})), memory);
        Ok(gpu.device.create_texture_from_hal::<Vulkan>(
            texture,
            &description,
            TextureUses::UNINITIALIZED,
            false,
        ))
    }
}
