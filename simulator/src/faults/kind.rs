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
    /// Every window takes a new, fixed size.
    Resize = "resize",
    /// Every window has no size for a quarter of a second.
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
}
