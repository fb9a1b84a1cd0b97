//! A frame's image, and the layout changes around drawing to it.

use vblank_vk::{Device, vk};

use crate::lifetimes::Swapchain;

/// The image of a [`Frame`](crate::Frame).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image {
    /// The image.
    pub handle: vk::Image,
    /// A view of all of it; null if its usage allows only transfers.
    pub view: vk::ImageView,
    /// Its index among the swapchain's images.
    pub index: u32,
    /// Its size.
    pub extent: vk::Extent2D,
    /// Its format.
    pub format: vk::Format,
    /// The layout that it is in when your commands start. In
    /// [`Frame::present_with`](crate::Frame::present_with), leave it in that layout too.
    pub layout: vk::ImageLayout,
    /// The layout that it must be in to be presented.
    pub present_layout: vk::ImageLayout,
    /// How many frames ago its pixels were drawn, if they have been
    /// [preserved](crate::Config::preserve_contents) or the image is shared.
    pub age: Option<u64>,
}

impl Image {
    /// All of a swapchain image, for clears and barriers.
    pub const RANGE: vk::ImageSubresourceRange = Swapchain::WHOLE_IMAGE;
}

/// How the commands of [`Frame::present_with`](crate::Frame::present_with) write the image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Access {
    /// By rendering, in `COLOR_ATTACHMENT_OPTIMAL`.
    ColorAttachment,
    /// By clears, copies and blits, in `TRANSFER_DST_OPTIMAL`.
    Transfer,
    /// In any way, in `GENERAL`.
    General,
}

impl Access {
    /// The access that was asked for if the usage allows it, or else the one that the usage suggests.
    #[inline]
    pub(super) fn choose(requested: Option<Self>, usage: vk::ImageUsageFlags) -> Self {
        let is_allowed = |access: &Self| match access {
            Self::ColorAttachment => usage.contains(vk::ImageUsageFlags::COLOR_ATTACHMENT),
            Self::Transfer => usage.contains(vk::ImageUsageFlags::TRANSFER_DST),
            Self::General => true,
        };
        requested
            .map_or_else(
                || [Self::ColorAttachment, Self::Transfer].into_iter().find(is_allowed),
                |requested| Some(requested).filter(is_allowed),
            )
            .unwrap_or(Self::General)
    }

    #[inline]
    pub(super) fn scope(self) -> Scope {
        use vk::{AccessFlags as Flags, ImageLayout as Layout, PipelineStageFlags as Stage};
        match self {
            Self::ColorAttachment => (
                Stage::COLOR_ATTACHMENT_OUTPUT,
                Flags::COLOR_ATTACHMENT_READ | Flags::COLOR_ATTACHMENT_WRITE,
                Layout::COLOR_ATTACHMENT_OPTIMAL,
            ),
            Self::Transfer => (
                Stage::TRANSFER,
                Flags::TRANSFER_READ | Flags::TRANSFER_WRITE,
                Layout::TRANSFER_DST_OPTIMAL,
            ),
            Self::General => {
                (Stage::ALL_COMMANDS, Flags::MEMORY_READ | Flags::MEMORY_WRITE, Layout::GENERAL)
            }
        }
    }
}

/// One side of a barrier.
pub(super) type Scope = (vk::PipelineStageFlags, vk::AccessFlags, vk::ImageLayout);

/// # Safety
/// `commands` must be recording, outside a render pass, and the image must be in `from`'s layout.
#[inline]
pub(super) unsafe fn barrier(
    device: &Device,
    commands: vk::CommandBuffer,
    image: vk::Image,
    from: Scope,
    to: Scope,
) {
    // The validation layer takes any image barrier on a shared image for a change of layout.
    if from.2 == to.2 {
        let barrier = vk::MemoryBarrier::default().src_access_mask(from.1).dst_access_mask(to.1);
        // SAFETY: the caller's promise is the same.
        return unsafe {
            device.cmd_pipeline_barrier(
                commands,
                from.0,
                to.0,
                vk::DependencyFlags::empty(),
                &[barrier],
                &[],
                &[],
            )
        };
    }
    let barrier = vk::ImageMemoryBarrier::default()
        .src_access_mask(from.1)
        .dst_access_mask(to.1)
        .old_layout(from.2)
        .new_layout(to.2)
        .src_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
        .dst_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
        .image(image)
        .subresource_range(Image::RANGE);
    // SAFETY: the caller's promise is the same.
    unsafe {
        device.cmd_pipeline_barrier(
            commands,
            from.0,
            to.0,
            vk::DependencyFlags::empty(),
            &[],
            &[],
            &[barrier],
        )
    };
}
