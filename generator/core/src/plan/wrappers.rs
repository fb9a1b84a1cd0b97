//! The wrappers of one command: one, or three for the two-call idiom.

use super::model::{Access, Param, Pass, Presence, Scalar, SliceName, Status, Type, Wrapper};
use super::params::Params;
use super::{Planner, names};
use crate::exceptions::{self, Fix};
use crate::resolve::model::{Command, ItemId, Kind, Level};

impl Planner<'_> {
    pub(super) fn wrappers(
        &self,
        id: ItemId,
        command: &Command,
        name: &str,
        level: Level,
    ) -> Vec<Wrapper> {
        let Params { params, checks, enumerated, creates_batch } =
            self.params(&command.signature.params, level);
        let c_name = &self.api[id].name;
        let status = |several_successes| self.status(command, several_successes, creates_batch);
        let succeeds_beyond =
            |usual: &[&str]| command.successes.iter().any(|code| !usual.contains(&code.as_str()));
        let passes_float = command.signature.params.iter().any(|param| {
            param.ty.is_plain()
                && matches!(self.api.kind(param.ty.base), Kind::Scalar(Scalar::Float))
        });
        let safety = self.safety(command);
        let wrapper = |suffix: &str, note: Option<&str>, params, status, enumerates| {
            let mut docs = self.docs(id);
            docs.extend(note.map(str::to_owned));
            let mut wrapper = Wrapper {
                name: format!("{name}{suffix}"),
                docs,
                safety: safety.clone(),
                passes_float,
                params,
                checks: checks.clone(),
                status,
                enumerates,
            };
            wrapper.docs.extend(result_notes(&wrapper).map(str::to_owned));
            wrapper
        };
        if enumerated.is_empty() {
            return vec![wrapper(
                "",
                None,
                params,
                status(succeeds_beyond(&[exceptions::SUCCESS])),
                false,
            )];
        }

        let has_other_successes = succeeds_beyond(&[exceptions::SUCCESS, exceptions::INCOMPLETE]);
        let asks_once = has_other_successes
            || exceptions::fixes(c_name, self.api.release.header)
                .any(|fix| matches!(fix, Fix::Consumes));
        let once = "It asks once: after `INCOMPLETE`, call again for the rest.";
        let into = "This form allocates nothing: it fills the slice, and returns how many elements it wrote.";
        let (counting, filling) = (counting(&params), filling(&params, &enumerated));
        let mut wrappers = vec![
            wrapper("", asks_once.then_some(once), params, status(asks_once), true),
            wrapper(
                "_len",
                Some("This form only counts the elements."),
                counting,
                status(has_other_successes),
                false,
            ),
            wrapper("_into", Some(into), filling, status(true), false),
        ];
        // The loop that allocates knows only commands that return a code or nothing.
        wrappers.retain(|wrapper| {
            !wrapper.enumerates || matches!(wrapper.status, Status::Void | Status::Code { .. })
        });
        wrappers
    }

    fn status(&self, command: &Command, several_successes: bool, partial: bool) -> Status {
        let returns = &command.signature.returns;
        match self.return_type(returns) {
            None => Status::Void,
            Some(_) if returns.is_plain() && self.api.is(returns.base, exceptions::RESULT) => {
                Status::Code { several_successes, partial }
            }
            Some(_) if returns.is_plain() && self.is_bool(returns) => Status::Bool,
            Some(ty) => Status::Value(ty),
        }
    }

    fn safety(&self, command: &Command) -> String {
        let params = &command.signature.params;
        let exclusive: Vec<_> = params
            .iter()
            .filter(|param| param.externally_synchronized)
            .map(|param| format!("`{}`", names::unprefixed(&param.name)))
            .collect();
        let mut text = "The call must meet the valid usage on its reference page.".to_owned();
        if !exclusive.is_empty() {
            text.push_str(&format!(" No other thread may be using {}.", exclusive.join(" or ")));
        }
        let can_defer = command.successes.len() > 1
            && params.iter().any(|param| !param.ty.pointers.is_empty())
            && params.iter().any(|param| {
                param.ty.is_plain() && self.api.is(param.ty.base, exceptions::DEFERRED_OPERATION)
            });
        if can_defer {
            text.push_str(
                " If the work is deferred, all that the arguments point to, and any vector that is \
                 returned, must be kept and left alone until the operation completes.",
            );
        }
        text
    }
}

/// What the signature does not say about the result.
fn result_notes(wrapper: &Wrapper) -> impl Iterator<Item = &'static str> + use<> {
    let is_output = |param: &Param| matches!(param.pass, Pass::Output | Pass::OutputBool);
    let may_be_unwritten = matches!(wrapper.status, Status::Code { several_successes: true, .. })
        && wrapper.params.iter().any(is_output);
    let unwritten = "Look at the code first: with some, such as `TIMEOUT`, nothing is written, \
                     and the value beside it is zero.";
    let refused = "If a slice does not have the length that the other arguments give it, the \
                   driver is not called: see [`vk::LengthError`].";
    [may_be_unwritten.then_some(unwritten), wrapper.checks_lengths().then_some(refused)]
        .into_iter()
        .flatten()
}

fn counting(params: &[Param]) -> Vec<Param> {
    let rewrite = |param: &Param| match param.pass {
        Pass::EnumeratedCount => Param {
            output: Some(Type::Scalar(Scalar::Size)),
            pass: Pass::OutputCount,
            ..param.clone()
        },
        Pass::EnumeratedItems => Param { output: None, pass: Pass::Null, ..param.clone() },
        _ => param.clone(),
    };
    params.iter().map(rewrite).collect()
}

fn filling(params: &[Param], arrays: &[(usize, Type)]) -> Vec<Param> {
    let mut params = params.to_vec();
    let mut slices = Vec::new();
    for (index, element) in arrays {
        let name = params[*index].name.clone();
        slices.push(SliceName { name: name.clone(), optional: false });
        params[*index] = Param {
            name,
            input: Some(element.clone().slice(Access::Write)),
            output: None,
            pass: Pass::Slice(Access::Write, Presence::Always),
        };
    }
    if let Some(count) = params.iter_mut().find(|param| matches!(param.pass, Pass::EnumeratedCount))
    {
        (count.output, count.pass) = (Some(Type::Scalar(Scalar::Size)), Pass::WrittenCount(slices));
    }
    params
}
