//! The wrappers of a command.
//!
//! `params` reads the parameters, `forms` chooses the wrappers, and `signature` and `docs` say
//! what a caller sees of each.

mod docs;
pub mod extras;
pub mod forms;
mod params;
pub mod signature;

#[cfg(feature = "ash")]
pub use self::params::Params;
use super::Planner;
use super::model::{Call, Cfg, Needs, Scalar, Type, Wrapper};
use crate::exceptions::{self, Fix};
use crate::resolve::model::{Command, ItemId, Kind, Level, ProviderId};

/// A command as one table lists it.
pub struct Listed<'a> {
    pub id: ItemId,
    #[cfg_attr(not(feature = "ash"), expect(dead_code))]
    pub provider: ProviderId,
    pub command: &'a Command,
    pub level: Level,
    /// The name of its main wrapper.
    pub name: String,
    pub needs: Option<Needs>,
    /// The Cargo features under which the table has it.
    pub cfg: Cfg,
}

/// One way to call a command.
#[derive(Clone)]
pub struct Form {
    /// What follows the name of the main wrapper.
    pub suffix: String,
    /// Paragraphs that set it apart from the other forms.
    pub notes: Vec<String>,
    pub bound: Option<Type>,
    pub call: Call,
}

impl Planner<'_> {
    pub(super) fn wrappers(&self, listed: &Listed<'_>) -> Vec<Wrapper> {
        let mut forms = self.forms(listed);
        self.add_extras(listed, &mut forms);
        let wrapper = |mut form: Form| {
            form.call.on_mismatch = signature::mismatch(&form.call);
            Wrapper {
                name: format!("{}{}", listed.name, form.suffix),
                docs: self.wrapper_docs(listed, &form),
                signature: signature::of(&form, listed.needs.is_some()),
                passes_float: self.passes_float(listed.command),
                call: form.call,
            }
        };
        forms.into_iter().map(wrapper).collect()
    }

    fn passes_float(&self, command: &Command) -> bool {
        command.signature.params.iter().any(|param| {
            param.ty.is_plain()
                && matches!(self.api.kind(param.ty.base), Kind::Scalar(Scalar::Float))
        })
    }

    /// The exceptions for a command, which hold for its aliases too.
    pub(super) fn command_fixes(&self, listed: &Listed<'_>) -> impl Iterator<Item = &'static Fix> {
        exceptions::fixes(&self.api[self.api.target(listed.id)].name, self.api.release.header)
    }

    /// The position of the parameter through which the command's work can be deferred.
    fn deferred_operation(&self, command: &Command) -> Option<usize> {
        let params = &command.signature.params;
        let has_work =
            command.successes.len() > 1 && params.iter().any(|param| !param.ty.pointers.is_empty());
        params.iter().position(|param| {
            has_work
                && param.ty.is_plain()
                && self.api.is(param.ty.base, exceptions::DEFERRED_OPERATION)
        })
    }
}

impl Listed<'_> {
    pub fn position(&self, c_name: &str) -> Option<usize> {
        self.command.signature.params.iter().position(|param| param.name == c_name)
    }

    pub fn succeeds_beyond(&self, usual: &[&str]) -> bool {
        self.command.successes.iter().any(|code| !usual.contains(&code.as_str()))
    }
}

impl Form {
    pub fn new(suffix: &str, note: &str, call: Call) -> Self {
        let notes = if note.is_empty() { Vec::new() } else { vec![note.to_owned()] };
        Self { suffix: suffix.to_owned(), notes, bound: None, call }
    }
}
