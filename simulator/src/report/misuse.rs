//! A broken rule.

use crate::{EventKind, Rule};

/// One rule, and how it was broken.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Misuse {
    /// The rule.
    pub rule: Rule,
    /// How often.
    pub count: u64,
    /// What happened the first time, which the fields below describe too.
    pub first: String,
    /// The specification's name for what was broken, if it has one.
    pub vuid: Option<String>,
    /// The Vulkan command.
    pub call: String,
    /// The object's type, handle and debug name.
    pub object: Option<String>,
    /// The program's stack, innermost first.
    pub backtrace: Vec<String>,
}

impl Misuse {
    /// The misuse that an event tells of, unless its rule is allowed.
    #[doc(hidden)]
    pub fn of(event: &EventKind) -> Option<Self> {
        let EventKind::Misuse { rule, detail, vuid, call, object, backtrace, allowed: false } =
            event
        else {
            return None;
        };
        Some(Self {
            rule: *rule,
            count: 1,
            first: detail.clone(),
            vuid: vuid.clone(),
            call: call.clone(),
            object: object.clone(),
            backtrace: backtrace.clone(),
        })
    }
}
