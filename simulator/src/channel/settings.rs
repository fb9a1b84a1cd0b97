//! Settings, from the launcher to the driver.

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use vblank_vk::vk;

use crate::extension::Extension;
use crate::profile::{ModeImages, PresentTiming};
use crate::{Builder, Clock, Error, Mode, PlannedFault, Profile, Rule, encoding};

const FILE: &str = "settings.json";
/// Raise it whenever the settings or the events change.
const VERSION: u32 = 2;

#[derive(Serialize, Deserialize)]
pub struct Settings {
    version: u32,
    #[serde(with = "BuilderFields")]
    pub builder: Builder,
    pub own_library: OsString,
    /// The driver that renders.
    pub next_library: OsString,
}

pub fn write_settings(
    folder: &Path,
    builder: &Builder,
    own_library: &Path,
    next_library: &Path,
) -> Result<(), Error> {
    let settings = Settings {
        version: VERSION,
        // Nothing could ask for the screen.
        builder: builder.clone().pixels(false).real_windows(true),
        own_library: own_library.into(),
        next_library: next_library.into(),
    };
    let path = folder.join(FILE);
    let json = serde_json::to_vec(&settings).map_err(Error::at("write", &path))?;
    fs::write(&path, json).map_err(Error::at("write", &path))
}

pub fn read_settings(folder: &Path) -> Result<Settings, Error> {
    let path = folder.join(FILE);
    let json = fs::read(&path).map_err(Error::at("read", &path))?;
    (serde_json::from_slice(&json).ok())
        .filter(|settings: &Settings| settings.version == VERSION)
        .ok_or_else(|| Error::new("the driver library is of another release"))
}

// These two mirror public types, which must not be deserialized past their own checks. The compiler
// finds any field that is missing.

#[derive(Serialize, Deserialize)]
#[serde(remote = "Builder")]
struct BuilderFields {
    #[serde(with = "ProfileFields")]
    profile: Profile,
    clock: Clock,
    seed: u64,
    #[serde(with = "encoding")]
    faults: Vec<PlannedFault>,
    frame_time: Duration,
    pixels: bool,
    allowed: Vec<Rule>,
    frame_limit: Option<u64>,
    capture: bool,
    gpu_times: Vec<Duration>,
    real_windows: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Profile")]
struct ProfileFields {
    name: String,
    period: Duration,
    longest_period: Option<Duration>,
    compositor_lead: Duration,
    timing: PresentTiming,
    #[serde(with = "encoding")]
    extent: Option<vk::Extent2D>,
    #[serde(with = "encoding")]
    transform: vk::SurfaceTransformFlagsKHR,
    #[serde(with = "encoding")]
    alpha: vk::CompositeAlphaFlagsKHR,
    extensions: Vec<Extension>,
    modes: Vec<Mode>,
    switchable: Vec<Vec<Mode>>,
    #[serde(with = "encoding")]
    formats: Vec<vk::SurfaceFormatKHR>,
    #[serde(with = "encoding")]
    group_modes: vk::DeviceGroupPresentModeFlagsKHR,
    min_images: u32,
    max_images: u32,
    spare_images: u32,
    mode_images: Vec<ModeImages>,
    #[serde(with = "encoding")]
    usage: vk::ImageUsageFlags,
    #[serde(with = "encoding")]
    shared_usage: vk::ImageUsageFlags,
    exclusive: bool,
    exclusive_extra_images: u32,
    exclusive_only_modes: Vec<Mode>,
}
