//! The violations found in the current call.

use vblank_vk::vk::Handle;

use super::objects::{Names, ObjectId};
use super::table::Rule;

pub struct Violation {
    pub rule: Rule,
    pub vuid: Option<&'static str>,
    pub object: Option<String>,
    pub detail: String,
}

/// What a program did: a text, or a function that writes one only if it is needed.
pub trait Detail {
    fn into_text(self) -> String;
}

impl Detail for &str {
    fn into_text(self) -> String {
        self.into()
    }
}

impl<F: FnOnce() -> String> Detail for F {
    fn into_text(self) -> String {
        self()
    }
}

#[derive(Default)]
pub struct Findings {
    pub violations: Vec<Violation>,
    pub names: Names,
}

impl Findings {
    /// Adds a violation unless the rule holds. It has a VUID and an object only if given them.
    pub fn check(&mut self, holds: bool, rule: Rule, detail: impl Detail) -> Finding<'_> {
        if !holds {
            self.violations.push(Violation {
                rule,
                vuid: None,
                object: None,
                detail: detail.into_text(),
            });
        }
        Finding { violation: self.violations.last_mut().filter(|_| !holds), names: &self.names }
    }

    pub fn add(&mut self, rule: Rule, detail: impl Detail) -> Finding<'_> {
        self.check(false, rule, detail)
    }
}

/// The outcome of a check, which takes the particulars of a violation if there was one.
pub struct Finding<'a> {
    violation: Option<&'a mut Violation>,
    names: &'a Names,
}

impl Finding<'_> {
    pub fn vuid(mut self, vuid: impl Into<Option<&'static str>>) -> Self {
        if let Some(violation) = &mut self.violation {
            violation.vuid = vuid.into();
        }
        self
    }

    /// Gives it the VUID in its rule's row.
    pub fn usual_vuid(self) -> Self {
        let vuid = self.violation.as_ref().and_then(|violation| violation.rule.vuid());
        self.vuid(vuid)
    }

    pub fn on(self, handle: impl Handle) {
        self.on_object(ObjectId::of(handle));
    }

    pub fn on_object(self, object: ObjectId) {
        if let Some(violation) = self.violation.filter(|_| object.raw != 0) {
            violation.object = Some(self.names.describe(object));
        }
    }
}
