//! The demo's command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::ValueEnum;
use vblank::{Acquire, Color, Config, Exclusive, Pacing, PresentMode, vk};

use super::color::Rgb;
use crate::window::SurfaceKind;

const HELP: &str = "\
Keys:
  1 to 7, M  a present mode, or the next one
  F          full screen
  E          exclusive full screen, under the demo's control
  P          the next way of pacing
  C          the next colour space
  Esc, Q     quit

Examples:
  vblank demo --mode immediate
  vblank demo --pacing low-latency --work 4 --frame-log frames.csv
  vblank demo --surface headless --frames 100 --json";

/// X11 counts a window's size in 15 bits.
const LARGEST_SIDE: u32 = 32767;

#[derive(clap::Args)]
#[command(after_help = HELP)]
pub struct Args {
    /// Where to present [default: the session's own window system]
    #[arg(long)]
    pub surface: Option<SurfaceKind>,
    /// immediate, mailbox, fifo (or vsync), fifo-relaxed, fifo-latest-ready, shared-demand or
    /// shared-continuous; one that is not offered falls back to fifo
    #[arg(long, default_value = "fifo")]
    pub mode: PresentMode,
    /// Stop after this many frames [default: when the window is closed]
    #[arg(long, value_name = "N")]
    pub frames: Option<u64>,
    /// The window's size in pixels
    #[arg(long, value_name = "WxH", default_value = "800x450", value_parser = size)]
    pub size: [u32; 2],
    /// Fill the window with exactly this sRGB colour instead of the scene
    #[arg(long, value_name = "RRGGBB")]
    pub color: Option<Rgb>,
    /// Who decides about exclusive full screen
    #[arg(long, default_value = "default")]
    exclusive: Policy,
    /// The colour space; HDR10 also sends HDR metadata
    #[arg(long, default_value = "srgb")]
    pub color_space: Space,
    /// What to do when no frame is ready
    #[arg(long, default_value = "wait")]
    acquire: Way,
    /// When each frame starts
    #[arg(long, default_value = "off")]
    pub pacing: PacingChoice,
    /// Start each frame when the last has been shown, as `Presenter::pace` does
    #[arg(long, conflicts_with = "pacing")]
    pub pace: bool,
    /// The highest frame rate
    #[arg(long, value_name = "HZ", value_parser = rate)]
    pub target_fps: Option<f64>,
    /// Keep the CPU busy for this many milliseconds in each frame
    #[arg(long, value_name = "CPU_MS", default_value = "0", value_parser = work)]
    pub work: Duration,
    /// Write each frame's times and measures to this file
    #[arg(long, value_name = "FILE.csv")]
    pub frame_log: Option<PathBuf>,
    /// How a group of GPUs presents
    #[arg(long)]
    device_group: Option<Group>,
    /// The device, by its number in `vblank info` [default: the best]
    #[arg(long, value_name = "N")]
    pub device: Option<usize>,
    /// End by printing one JSON object, on one line
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Policy {
    Default,
    Allowed,
    Disallowed,
    Application,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Space {
    Srgb,
    Linear,
    Scrgb,
    Hdr10,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum PacingChoice {
    Off,
    Smooth,
    LowLatency,
}

impl From<PacingChoice> for Pacing {
    fn from(choice: PacingChoice) -> Self {
        match choice {
            PacingChoice::Off => Self::Off,
            PacingChoice::Smooth => Self::Smooth,
            PacingChoice::LowLatency => Self::LowLatency,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Way {
    Wait,
    Poll,
    ByMode,
}

#[derive(Clone, Copy, ValueEnum)]
enum Group {
    Local,
    Remote,
    Sum,
    LocalMultiDevice,
}

impl Args {
    pub fn config(&self) -> Config {
        use vk::DeviceGroupPresentModeFlagsKHR as Mode;
        let config = self.color_space.apply(Config::default()).modes([self.mode]).timing(true);
        let config = config.pacing(self.pacing.into()).max_frame_rate(self.target_fps);
        let config = config.exclusive(match self.exclusive {
            Policy::Default => Exclusive::Default,
            Policy::Allowed => Exclusive::Allowed,
            Policy::Disallowed => Exclusive::Disallowed,
            Policy::Application => Exclusive::Application,
        });
        let config = config.acquire(match self.acquire {
            Way::Wait => Acquire::Wait,
            Way::Poll => Acquire::Poll,
            Way::ByMode => Acquire::ByMode,
        });
        let mode = match self.device_group {
            None => return config,
            Some(Group::Local) => Mode::LOCAL,
            Some(Group::Remote) => Mode::REMOTE,
            Some(Group::Sum) => Mode::SUM,
            Some(Group::LocalMultiDevice) => Mode::LOCAL_MULTI_DEVICE,
        };
        config.device_group(mode, 1)
    }

    pub fn wants_exclusive(&self) -> bool {
        matches!(self.exclusive, Policy::Application)
    }
}

impl Space {
    pub fn apply(self, config: Config) -> Config {
        let color = match self {
            Self::Srgb => Color::Srgb,
            Self::Linear => Color::Linear,
            Self::Scrgb => Color::ScRgb,
            Self::Hdr10 => Color::Hdr10,
        };
        config.colors([color]).hdr_metadata((self == Self::Hdr10).then(super::color::hdr_metadata))
    }
}

fn rate(text: &str) -> Result<f64, String> {
    let rate = text.parse().ok().filter(|rate: &f64| rate.is_finite() && *rate >= 1.0);
    rate.ok_or_else(|| "expected a rate of at least 1, such as 30 or 23.976".into())
}

fn work(text: &str) -> Result<Duration, String> {
    let millis = text.parse().ok().filter(|millis| (0.0..=1000.0).contains(millis));
    let work = millis.map(|millis: f64| Duration::from_secs_f64(millis.abs() / 1e3));
    work.ok_or_else(|| "expected milliseconds from 0 to 1000".into())
}

fn size(text: &str) -> Result<[u32; 2], String> {
    let side =
        |side: &str| side.trim().parse().ok().filter(|side| (1..=LARGEST_SIDE).contains(side));
    let size = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some([side(width)?, side(height)?]));
    size.ok_or_else(|| {
        format!("expected a size such as 1280x720, each side from 1 to {LARGEST_SIDE}")
    })
}
