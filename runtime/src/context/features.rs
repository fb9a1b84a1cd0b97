//! The optional parts of Vulkan that the runtime uses.

/// The optional driver features that the runtime makes use of. The default has none.
///
/// For any other set, start from the default or from [`Features::all`], and assign to the fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Features {
    /// `swapchain_maintenance1`, KHR or EXT: present fences, switching the present mode without recreation, and scaling.
    pub maintenance1: bool,
    /// `VK_EXT_full_screen_exclusive`.
    pub full_screen_exclusive: bool,
    /// `VK_KHR_shared_presentable_image`: the two shared modes.
    pub shared_image: bool,
    /// `present_mode_fifo_latest_ready`, KHR or EXT.
    pub fifo_latest_ready: bool,
    /// `VK_KHR_present_wait` with `VK_KHR_present_id`: waiting until a frame is shown.
    pub present_wait: bool,
    /// `VK_KHR_present_wait2` with `VK_KHR_present_id2`: the same, where the surface supports it.
    pub present_wait2: bool,
    /// `VK_EXT_present_timing`, with `VK_KHR_present_id2` and `VK_KHR_calibrated_timestamps`: when
    /// frames were rendered and shown, where the surface supports it.
    pub present_timing: bool,
    /// Its `presentAtAbsoluteTime`: target times.
    pub present_at_absolute_time: bool,
    /// Its `presentAtRelativeTime`: target times that count from the previous frame.
    pub present_at_relative_time: bool,
    /// `VK_GOOGLE_display_timing`: target times, and when frames were shown.
    pub display_timing: bool,
    /// `VK_EXT_hdr_metadata`.
    pub hdr_metadata: bool,
    /// `VK_KHR_incremental_present`: damage regions.
    pub incremental_present: bool,
}
