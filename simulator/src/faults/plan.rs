//! A fault, and the call that triggers it.

use std::fmt;
use std::str::FromStr;

use super::kind::Fault;
use crate::Error;
use crate::encoding::Encoded;

/// A fault and its trigger, written `KIND@FRAME`, `KIND@acquire:N`, `KIND@random` or `KIND@random:ONE_IN`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlannedFault {
    pub(crate) fault: Fault,
    pub(crate) trigger: Trigger,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    Present(u64),
    Acquire(u64),
    Random { one_in: u32 },
}

impl PlannedFault {
    const USUAL_ODDS: u32 = 100;

    /// Triggered by the present with this number, counting from 1. Frame 0 is before the first call.
    pub fn at(fault: Fault, frame: u64) -> Self {
        Self { fault, trigger: Trigger::Present(frame) }
    }

    /// Triggered by the acquire with this number, counting from 1, failed ones included.
    pub fn at_acquire(fault: Fault, acquire: u64) -> Self {
        Self { fault, trigger: Trigger::Acquire(acquire) }
    }

    /// Triggered by each present with a chance of one in `one_in`, as the seed decides.
    pub fn random(fault: Fault, one_in: u32) -> Self {
        Self { fault, trigger: Trigger::Random { one_in } }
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
                "{text:?} is not KIND@FRAME, KIND@acquire:N, KIND@random or KIND@random:ONE_IN, \
                 such as out-of-date@10"
            ))
        };
        let (kind, when) = text.split_once('@').ok_or_else(malformed)?;
        let fault = kind.parse()?;
        match when.split_once(':') {
            None if when == "random" => Some(Self::random(fault, Self::USUAL_ODDS)),
            None => when.parse().ok().map(|frame| Self::at(fault, frame)),
            Some(("acquire", number)) => number.parse().ok().map(|it| Self::at_acquire(fault, it)),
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
        match self.trigger {
            Trigger::Present(frame) => write!(f, "{}@{frame}", self.fault),
            Trigger::Acquire(number) => write!(f, "{}@acquire:{number}", self.fault),
            // Odds of zero and of one both mean every present.
            Trigger::Random { one_in } => write!(f, "{}@random:{}", self.fault, one_in.max(1)),
        }
    }
}

impl Encoded for PlannedFault {
    type Json = String;

    fn encode(&self) -> String {
        self.to_string()
    }

    fn decode(text: String) -> Option<Self> {
        text.parse().ok()
    }
}
