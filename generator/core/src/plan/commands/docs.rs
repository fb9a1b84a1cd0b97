//! The docs of a wrapper: what its signature does not say, its errors and its safety.

use super::{Form, Listed};
use crate::exceptions;
use crate::plan::model::{Codes, Mismatch, Pass, Status};
use crate::plan::{Planner, names};

impl Planner<'_> {
    pub(super) fn wrapper_docs(&self, listed: &Listed<'_>, form: &Form) -> Vec<String> {
        let mut paragraphs = self.docs_under(listed.id, &listed.cfg);
        paragraphs.extend_from_slice(&form.notes);
        paragraphs.extend(self.successes(listed, form));
        let errors = self.errors(listed, form);
        if !errors.is_empty() {
            paragraphs.push("# Errors".into());
            paragraphs.extend(errors);
        }
        paragraphs.extend(["# Safety".into(), self.safety(listed, form)]);
        paragraphs
    }

    fn successes(&self, listed: &Listed<'_>, Form { call, .. }: &Form) -> Option<String> {
        let (Status::Code(Codes::SeveralSuccesses)
        | Status::Code(Codes::Batch { several_successes: true })) = call.status
        else {
            return None;
        };
        let codes = self.codes(&listed.command.successes)?;
        let mut text = format!("`Ok` holds {codes}.");
        if call.params.iter().any(|param| matches!(param.pass, Pass::Output | Pass::OutputBool)) {
            text.push_str(" Check that code first: an output that was not written is zero.");
        }
        Some(text)
    }

    fn errors(&self, listed: &Listed<'_>, Form { call, .. }: &Form) -> Vec<String> {
        let mut errors = Vec::new();
        if let Some(needs) = &listed.needs {
            let inner = match call.status {
                Status::Code(_) => " The inner `Result` is the command's own:",
                _ => "",
            };
            let needs = &needs.in_words;
            errors.push(format!("Returns [`LoadError::Unavailable`] unless {needs}.{inner}"));
        }
        if let Status::Code(_) = call.status {
            errors.push(match self.codes(&listed.command.errors) {
                Some(codes) => format!("{codes}."),
                None => "Any error code that the driver returns.".into(),
            });
        }
        if call.enumerator.is_some() && call.status == Status::Code(Codes::OneSuccess) {
            let may_be_incomplete = listed.succeeds_beyond(&[exceptions::SUCCESS]);
            errors.extend(
                may_be_incomplete.then(|| "`INCOMPLETE` if the list never stops growing.".into()),
            );
        }
        if call.on_mismatch != Mismatch::Impossible {
            errors.push(
                "If a slice has the wrong length, the driver is not called: see [`vk::LengthError`]."
                    .into(),
            );
        }
        errors
    }

    /// Those of these result codes that the bindings have, by their Rust names.
    pub(super) fn codes(&self, c_names: &[String]) -> Option<String> {
        let mut known = Vec::new();
        for c_name in c_names {
            let name = self.api.item_ids.get(c_name).and_then(|&id| self.enum_value(id));
            known.extend(name.map(|name| format!("`{name}`")));
        }
        let last = known.pop()?;
        Some(if known.is_empty() { last } else { format!("{} or {last}", known.join(", ")) })
    }

    pub(in crate::plan) fn safety(&self, listed: &Listed<'_>, Form { call, .. }: &Form) -> String {
        let mut text = "The call must meet the valid usage on its reference page.".to_owned();
        let mut exclusive = Vec::new();
        for param in &listed.command.signature.params {
            if param.externally_synchronized {
                exclusive.push(format!("`{}`", names::unprefixed(&param.name)));
            }
        }
        if !exclusive.is_empty() {
            text.push_str(&format!(" No other thread may be using {}.", exclusive.join(" or ")));
        }
        let operation = self.deferred_operation(listed.command);
        if operation.is_some_and(|index| call.params[index].input.is_some()) {
            text.push_str(
                " If the work is deferred, whatever the arguments point to, and any returned vector, \
                 must stay alive and unchanged until the operation completes.",
            );
        }
        text
    }
}
