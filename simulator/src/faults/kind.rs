//! The kinds of fault.

macro_rules! faults {
    ($($(#[doc = $description:literal])+ $variant:ident = $name:literal,)*) => {
        words! {
            /// Something that goes wrong. One that finds nothing to act on waits until it does.
            pub enum Fault as "a fault" { $($(#[doc = $description])+ $variant = $name,)* }
        }

        impl Fault {
            /// What happens.
            pub const fn description(self) -> &'static str {
                match self { $(Self::$variant => concat!($($description),+).trim_ascii_start(),)* }
            }
        }
    };
}

faults! {
    /// Every swapchain is out of date, until it is replaced.
    OutOfDate = "out-of-date",
    /// Every swapchain is suboptimal, until it is replaced.
    Suboptimal = "suboptimal",
    /// Every surface is lost for good. A new one works.
    SurfaceLost = "surface-lost",
    /// The swapchain that holds exclusivity loses it.
    ExclusiveLost = "exclusive-lost",
    /// Every device is lost for good. A new one works.
    DeviceLost = "device-lost",
    /// The next present, acquire or swapchain creation runs out of memory.
    OutOfMemory = "out-of-memory",
    /// Every window takes a new size.
    Resize = "resize",
    /// Every window is minimized for a quarter of a second.
    Minimize = "minimize",
    /// Exclusivity is lost if it is held, and the next request for it is refused.
    ExclusiveRefused = "exclusive-refused",
    /// Swapchains are out of date and exclusivity is lost. So is the next swapchain that names
    /// the same Win32 monitor out of date.
    MonitorUnplugged = "monitor-unplugged",
    /// Swapchains are out of date, and the next creation fails.
    CreationFailed = "creation-failed",
    /// The next image to be presented never comes back. A swapchain that is still starved a
    /// second later goes out of date.
    ImageWithheld = "image-withheld",
    /// The next present returns `OUT_OF_DATE`, and its present fence never signals.
    OutOfDateFenceStuck = "out-of-date-fence-stuck",
    /// The next present is accepted, but its present fence never signals and its surface is lost.
    SurfaceLostFenceStuck = "surface-lost-fence-stuck",
    /// No present wait completes for ten seconds.
    PresentWaitStuck = "present-wait-stuck",
    /// No acquire gives an image for three seconds, even on a new swapchain.
    AcquireStarved = "acquire-starved",
    /// The next acquire, and every tenth after it, returns `TIMEOUT` at once.
    SpuriousTimeout = "spurious-timeout",
    /// The next present takes a second to return, as for a hidden Wayland window.
    PresentBlocked = "present-blocked",
    /// Swapchains are out of date. In each of the next five creations the window changes size, and
    /// the result is `INITIALIZATION_FAILED`.
    ResizeRace = "resize-race",
    /// Acquires return `INITIALIZATION_FAILED` until the swapchain is replaced.
    AcquireFailed = "acquire-failed",
    /// The GPU of the next swapchain creation fails every creation, though it claims to support the
    /// surface. If it is the only GPU, it fails once.
    GpuCannotPresent = "gpu-cannot-present",
    /// Swapchains are out of date, and `currentTransform` is no longer among the supported ones.
    TransformUnsupported = "transform-unsupported",
    /// Swapchains are out of date, and for a quarter of a second every surface is larger than
    /// `maxImageDimension2D`.
    SurfaceOversized = "surface-oversized",
    /// Swapchains are out of date, and for a quarter of a second no surface has any format.
    NoFormats = "no-formats",
}

impl Fault {
    /// Whether it is a misbehaviour that some driver has shown, and not something that the
    /// specification tells every program to expect.
    pub fn is_driver_bug(self) -> bool {
        matches!(
            self,
            Self::OutOfDateFenceStuck
                | Self::SurfaceLostFenceStuck
                | Self::PresentWaitStuck
                | Self::AcquireStarved
                | Self::SpuriousTimeout
                | Self::PresentBlocked
                | Self::ResizeRace
                | Self::AcquireFailed
                | Self::GpuCannotPresent
                | Self::TransformUnsupported
                | Self::SurfaceOversized
                | Self::NoFormats
        )
    }
}
