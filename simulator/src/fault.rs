//! What can be made to go wrong, and when.

use std::fmt;
use std::str::FromStr;

use crate::Error;

words! {
    /// Something that goes wrong. One that finds nothing to act on waits until it does.
    pub enum Fault as "a fault" {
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
}

wire_struct! {
    /// A fault and its time, written `KIND@FRAME`, `KIND@random` or `KIND@random:ONE_IN`.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct PlannedFault {
        pub(crate) fault: Fault,
        pub(crate) frame: u64,
        pub(crate) one_in: Option<u32>,
    }
}

impl PlannedFault {
    const USUAL_ODDS: u32 = 100;

    /// Strikes the present with this number, counting from 1. Frame 0 is before the first call.
    pub fn at(fault: Fault, frame: u64) -> Self {
        Self { fault, frame, one_in: None }
    }

    /// Strikes each present with a chance of one in `one_in`, as the seed decides.
    pub fn random(fault: Fault, one_in: u32) -> Self {
        Self { fault, frame: 0, one_in: Some(one_in) }
    }

    /// What goes wrong.
    pub fn fault(self) -> Fault {
        self.fault
    }
}

impl FromStr for PlannedFault {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let malformed = || {
            Error::new(format!(
                "{text:?} is not KIND@FRAME, KIND@random or KIND@random:ONE_IN, such as out-of-date@10"
            ))
        };
        let (kind, when) = text.split_once('@').ok_or_else(malformed)?;
        let fault = kind.parse()?;
        match when.split_once(':') {
            None if when == "random" => Some(Self::random(fault, Self::USUAL_ODDS)),
            None => when.parse().ok().map(|frame| Self::at(fault, frame)),
            Some(("random", odds)) => {
                odds.parse().ok().filter(|&odds| odds > 0).map(|odds| Self::random(fault, odds))
            }
            Some(_) => None,
        }
        .ok_or_else(malformed)
    }
}

impl fmt::Display for PlannedFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.one_in {
            Some(odds) => write!(f, "{}@random:{odds}", self.fault),
            None => write!(f, "{}@{}", self.fault, self.frame),
        }
    }
}
