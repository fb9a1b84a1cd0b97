//! What particular drivers get wrong, and what is avoided on them. Behaviour that is right on every
//! driver is better than a row here.

mod driver;

use std::fmt;
use std::ops::Range;

use self::driver::Version;
pub use self::driver::{Driver, Family};

/// The window system behind a surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Platform {
    Headless,
    X11,
    Wayland,
    Win32,
    Android,
    #[cfg_attr(not(any(test, target_vendor = "apple")), expect(dead_code))]
    Metal,
    /// The application made the surface.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Workaround {
    /// Hand an unused image out again instead of releasing it.
    KeepUnusedImages,
    NoPresentWait,
    NoPresentTiming,
    NoPreservedContents,
    /// Wait for `wl_surface.frame` before presenting, outside the queue's lock.
    AwaitFrameCallbacks,
    /// The same, unless the compositor has `fifo-v1`.
    AwaitFrameCallbacksWithoutFifoV1,
    CompleteHdrMetadata,
}

/// A driver's fault that the runtime works around. It prints as a sentence for a log.
#[derive(Debug, PartialEq, Eq)]
pub struct Quirk {
    name: &'static str,
    drivers: &'static [Family],
    versions: Range<Version>,
    platforms: &'static [Platform],
    workaround: Workaround,
    avoids: &'static str,
    reason: &'static str,
    source: &'static str,
}

const EVERY_PLATFORM: &[Platform] = &[];
const EVERY_VERSION: Range<Version> = (0, 0)..(u32::MAX, 0);
/// From the first Mesa with headless surfaces to the first that is known to be sound on them.
const EARLY_HEADLESS_MESA: Range<Version> = (23, 1)..(26, 2);
const MESA_WITH_FIFO_V1: Version = (25, 0);

static QUIRKS: [Quirk; 8] = [
    Quirk {
        name: "mesa-headless-release-images",
        drivers: &[Family::Mesa],
        versions: EARLY_HEADLESS_MESA,
        platforms: &[Platform::Headless, Platform::Unknown],
        workaround: Workaround::KeepUnusedImages,
        avoids: "vkReleaseSwapchainImagesKHR",
        reason: "headless swapchains do not implement it, and the call crashes",
        source: "Mesa's wsi_common_headless.c; seen on lavapipe 25.0.7",
    },
    Quirk {
        name: "mesa-headless-present-wait",
        drivers: &[Family::Mesa],
        versions: EARLY_HEADLESS_MESA,
        platforms: &[Platform::Headless],
        workaround: Workaround::NoPresentWait,
        avoids: "vkWaitForPresentKHR",
        reason: "headless swapchains do not implement it",
        source: "Mesa's wsi_common_headless.c",
    },
    Quirk {
        name: "mesa-x11-present-timing",
        drivers: &[Family::Mesa],
        versions: (26, 2)..EVERY_VERSION.end,
        platforms: &[Platform::X11],
        workaround: Workaround::NoPresentTiming,
        avoids: "the swapchain flag of VK_EXT_present_timing",
        reason: "with it, vkCreateSwapchainKHR divides by zero on some X servers",
        source: "seen on NVK 26.2.6 with Xvfb, whose RandR modes have no dot clock",
    },
    Quirk {
        name: "wayland-blocking-present",
        drivers: &[Family::Mesa],
        versions: (0, 0)..MESA_WITH_FIFO_V1,
        platforms: &[Platform::Wayland],
        workaround: Workaround::AwaitFrameCallbacks,
        avoids: "presenting before the last FIFO present's frame callback",
        reason: "vkQueuePresentKHR waits for it for as long as the window is hidden",
        source: "Mesa's wsi_common_wayland.c; seen on lavapipe 22.3 with Weston 10",
    },
    Quirk {
        name: "wayland-blocking-present-without-fifo-v1",
        drivers: &[Family::Mesa],
        versions: MESA_WITH_FIFO_V1..EVERY_VERSION.end,
        platforms: &[Platform::Wayland],
        workaround: Workaround::AwaitFrameCallbacksWithoutFifoV1,
        avoids: "presenting before the last FIFO present's frame callback",
        reason: "on a compositor without fifo-v1, vkQueuePresentKHR waits for it while the window is hidden",
        source: "Mesa's wsi_common_wayland.c",
    },
    Quirk {
        name: "nvidia-wayland-blocking-present",
        drivers: &[Family::Nvidia],
        versions: EVERY_VERSION,
        platforms: &[Platform::Wayland],
        workaround: Workaround::AwaitFrameCallbacks,
        avoids: "presenting before the last FIFO present's frame callback",
        reason: "vkQueuePresentKHR may wait for it for as long as the window is hidden",
        source: "a precaution, as frame callbacks are the only FIFO that every compositor has; not tried",
    },
    Quirk {
        name: "wayland-hdr-metadata",
        drivers: &[Family::Mesa],
        versions: EVERY_VERSION,
        platforms: &[Platform::Wayland, Platform::Unknown],
        workaround: Workaround::CompleteHdrMetadata,
        avoids: "unknown or inconsistent values in VkHdrMetadataEXT",
        reason: "they reach the compositor unchanged, which may close the connection",
        source: "Wayland's color-management-v1; seen on lavapipe 26.2 with Weston 16",
    },
    Quirk {
        name: "moltenvk-image-contents",
        drivers: &[Family::MoltenVk],
        versions: EVERY_VERSION,
        platforms: EVERY_PLATFORM,
        workaround: Workaround::NoPreservedContents,
        avoids: "relying on an image's earlier contents",
        reason: "each acquire takes a new Metal drawable",
        source: "MoltenVK's MVKImage.mm",
    },
];

impl Quirk {
    /// A short name that does not change, such as `wayland-blocking-present`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What the runtime avoids.
    pub fn avoids(&self) -> &'static str {
        self.avoids
    }

    /// What would go wrong otherwise.
    pub fn reason(&self) -> &'static str {
        self.reason
    }

    /// How that is known.
    pub fn source(&self) -> &'static str {
        self.source
    }
}

impl fmt::Display for Quirk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: avoids {}, as {}", self.name, self.avoids, self.reason)
    }
}

/// The quirks in force on one surface.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Quirks(Vec<&'static Quirk>);

impl Quirks {
    pub fn of(driver: Driver, platform: Platform) -> Self {
        let applies = |quirk: &&Quirk| {
            quirk.drivers.contains(&driver.family)
                && quirk.versions.contains(&driver.version)
                && (quirk.platforms == EVERY_PLATFORM || quirk.platforms.contains(&platform))
        };
        Self(QUIRKS.iter().filter(applies).collect())
    }

    pub fn all(&self) -> &[&'static Quirk] {
        &self.0
    }

    /// Drops the rows that turn out not to apply to this window system.
    pub fn remove(&mut self, workaround: Workaround) {
        self.0.retain(|quirk| quirk.workaround != workaround);
    }

    pub fn need(&self, workaround: Workaround) -> bool {
        self.0.iter().any(|quirk| quirk.workaround == workaround)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_needs_its_driver_version_and_platform() {
        let count =
            |family, version, platform| Quirks::of(Driver { family, version }, platform).0.len();
        assert_eq!(count(Family::Mesa, (25, 0), Platform::Headless), 2);
        assert_eq!(count(Family::Mesa, (26, 2), Platform::Headless), 0);
        assert_eq!(count(Family::Mesa, (25, 0), Platform::X11), 0);
        assert_eq!(count(Family::Other, (25, 0), Platform::Headless), 0);
        assert_eq!(count(Family::MoltenVk, (0, 2), Platform::Metal), 1);
    }
}
