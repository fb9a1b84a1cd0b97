//! The present modes.

use std::fmt;
use std::str::FromStr;

use vblank_vk::vk;

/// How presented images reach the screen. It prints and parses as words such as `fifo-relaxed`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum PresentMode {
    /// Each frame is shown at once, and may tear.
    Immediate,
    /// The newest frame is shown at each refresh, and older ones are dropped.
    Mailbox,
    /// Frames queue, and one is shown at each refresh. Every surface has it.
    #[default]
    #[doc(alias = "vsync")]
    Fifo,
    /// FIFO, but a frame that missed its refresh is shown at once, and may tear.
    FifoRelaxed,
    /// Frames queue, and each refresh shows the newest one that is ready and due.
    FifoLatestReady,
    /// One image is shared with the display, which reads it when a frame is presented.
    SharedDemand,
    /// One image is shared with the display, which reads it at every refresh.
    SharedContinuous,
}

impl PresentMode {
    /// Every mode.
    pub const ALL: &[Self] = &[
        Self::Immediate,
        Self::Mailbox,
        Self::Fifo,
        Self::FifoRelaxed,
        Self::FifoLatestReady,
        Self::SharedDemand,
        Self::SharedContinuous,
    ];

    /// The mode with this Vulkan value; none if it is newer than this crate.
    pub fn from_vk(mode: vk::PresentModeKHR) -> Option<Self> {
        Self::ALL.iter().copied().find(|known| known.to_vk() == mode)
    }

    /// The Vulkan value.
    pub const fn to_vk(self) -> vk::PresentModeKHR {
        match self {
            Self::Immediate => vk::PresentModeKHR::IMMEDIATE,
            Self::Mailbox => vk::PresentModeKHR::MAILBOX,
            Self::Fifo => vk::PresentModeKHR::FIFO,
            Self::FifoRelaxed => vk::PresentModeKHR::FIFO_RELAXED,
            Self::FifoLatestReady => vk::PresentModeKHR::FIFO_LATEST_READY,
            Self::SharedDemand => vk::PresentModeKHR::SHARED_DEMAND_REFRESH,
            Self::SharedContinuous => vk::PresentModeKHR::SHARED_CONTINUOUS_REFRESH,
        }
    }

    /// Whether frames wait their turn in a queue.
    pub const fn is_fifo(self) -> bool {
        matches!(self, Self::Fifo | Self::FifoRelaxed | Self::FifoLatestReady)
    }

    /// Whether there is one image, which the display reads while it is drawn to.
    pub const fn is_shared(self) -> bool {
        matches!(self, Self::SharedDemand | Self::SharedContinuous)
    }

    const fn word(self) -> &'static str {
        match self {
            Self::Immediate => "immediate",
            Self::Mailbox => "mailbox",
            Self::Fifo => "fifo",
            Self::FifoRelaxed => "fifo-relaxed",
            Self::FifoLatestReady => "fifo-latest-ready",
            Self::SharedDemand => "shared-demand",
            Self::SharedContinuous => "shared-continuous",
        }
    }
}

impl fmt::Display for PresentMode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.word())
    }
}

impl FromStr for PresentMode {
    type Err = ParseModeError;

    /// Takes any letter case, `_` for `-`, and `vsync` for `fifo`.
    fn from_str(text: &str) -> Result<Self, ParseModeError> {
        let word = text.trim().to_ascii_lowercase().replace('_', "-");
        let known = Self::ALL.iter().copied().find(|mode| mode.word() == word);
        known
            .or((word == "vsync").then_some(Self::Fifo))
            .ok_or_else(|| ParseModeError(text.to_owned()))
    }
}

/// Text that names no [`PresentMode`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseModeError(String);

impl fmt::Display for ParseModeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} is not a present mode; choose vsync", self.0)?;
        PresentMode::ALL.iter().try_for_each(|mode| write!(f, ", {mode}"))
    }
}

impl std::error::Error for ParseModeError {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn modes_survive_words_and_numbers() {
        for &mode in PresentMode::ALL {
            assert_eq!(mode.to_string().to_uppercase().parse(), Ok(mode));
            assert_eq!(PresentMode::from_vk(mode.to_vk()), Some(mode));
        }
        assert_eq!("vsync".parse(), Ok(PresentMode::Fifo));
        assert_eq!(PresentMode::from_vk(vk::PresentModeKHR::from_raw(1_000_999_000)), None);
    }
}
