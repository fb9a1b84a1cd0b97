//! Present modes and exclusive policies.

use vblank_vk::vk;

words! {
    /// A present mode.
    pub enum Mode as "a present mode" {
        /// Shown at once, and may tear.
        Immediate = "immediate",
        /// The newest request is shown at each vertical blank.
        Mailbox = "mailbox",
        /// One request for each vertical blank, in order.
        Fifo = "fifo",
        /// As FIFO, but a late request is shown at once, and may tear.
        FifoRelaxed = "fifo-relaxed",
        /// The newest request whose time has come is shown at each vertical blank.
        FifoLatestReady = "fifo-latest-ready",
        /// One image, shared with the display, which reads it after each present.
        SharedDemand = "shared-demand",
        /// One image, shared with the display, which reads it at every refresh.
        SharedContinuous = "shared-continuous",
    }
}

impl Mode {
    /// Vulkan's value for it.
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

    /// The mode with this value, if there is one.
    pub fn from_vk(mode: vk::PresentModeKHR) -> Option<Self> {
        Self::ALL.iter().copied().find(|own| own.to_vk() == mode)
    }

    pub(crate) fn waits_for_blank(self) -> bool {
        self != Self::Immediate && !self.is_shared()
    }

    pub(crate) fn is_fifo(self) -> bool {
        matches!(self, Self::Fifo | Self::FifoRelaxed | Self::FifoLatestReady)
    }

    pub(crate) fn is_shared(self) -> bool {
        matches!(self, Self::SharedDemand | Self::SharedContinuous)
    }
}

words! {
    /// Who decides on exclusive full screen.
    pub enum Policy as "an exclusive policy" {
        /// The driver.
        Default = "default",
        /// The driver, which may go exclusive.
        Allowed = "allowed",
        /// Nobody: it is not used.
        Disallowed = "disallowed",
        /// The program, which acquires and releases it.
        Application = "application",
    }
}

impl Policy {
    pub(crate) fn from_vk(policy: vk::FullScreenExclusiveEXT) -> Self {
        match policy {
            vk::FullScreenExclusiveEXT::ALLOWED => Self::Allowed,
            vk::FullScreenExclusiveEXT::DISALLOWED => Self::Disallowed,
            vk::FullScreenExclusiveEXT::APPLICATION_CONTROLLED => Self::Application,
            _ => Self::Default,
        }
    }
}
