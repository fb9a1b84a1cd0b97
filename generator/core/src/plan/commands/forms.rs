//! The wrappers that every command has: one, or three for the two-call idiom.

use super::params::Params;
use super::{Form, Listed};
use crate::exceptions::{self, Fix};
use crate::plan::Planner;
use crate::plan::model::{
    Access, Call, Codes, Enumerator, Mismatch, Pass, Prepare, Presence, Scalar, SliceName, Status,
    Type,
};
use crate::resolve::model::Command;

const ASKS_ONCE: &str = "It does not retry: after `INCOMPLETE`, call again for the rest.";
const COUNTS: &str = "Returns only the number of elements.";
const FILLS: &str =
    "Fills the slice instead of allocating, and returns how many elements it wrote.";

impl Planner<'_> {
    pub(super) fn forms(&self, listed: &Listed<'_>) -> Vec<Form> {
        let Params { mut params, checks, enumerated, creates_batch } =
            self.params(&listed.command.signature.params, listed.level);
        for (param, field) in params.iter_mut().zip(&listed.command.signature.params) {
            if let Some(Type::Reference(access, target)) = &param.input
                && matches!(**target, Type::Named { .. })
                && self.chains.has_link_mark(self.api, field.ty.base)
            {
                param.prepare = Some(Prepare::Detach(*access));
            }
        }
        let status = |several_successes| {
            self.status(
                listed.command,
                match several_successes {
                    _ if creates_batch => Codes::Batch { several_successes },
                    true => Codes::SeveralSuccesses,
                    false => Codes::OneSuccess,
                },
            )
        };
        let call = Call {
            params,
            checks,
            status: status(listed.succeeds_beyond(&[exceptions::SUCCESS])),
            enumerator: None,
            on_mismatch: Mismatch::Impossible,
        };
        if enumerated.is_empty() {
            return vec![Form::new("", "", call)];
        }

        let has_other_successes =
            listed.succeeds_beyond(&[exceptions::SUCCESS, exceptions::INCOMPLETE]);
        let asks_once = has_other_successes
            || self.command_fixes(listed).any(|fix| matches!(fix, Fix::Consumes));
        let mut forms = vec![
            Form::new(
                "_len",
                COUNTS,
                Call { status: status(has_other_successes), ..counting(&call) },
            ),
            Form::new("_into", FILLS, Call { status: status(true), ..filling(&call, &enumerated) }),
        ];
        // The loop that allocates knows only commands that return a code or nothing.
        if matches!(call.status, Status::Void | Status::Code(_)) {
            let status = status(asks_once);
            let function = match (enumerated.len(), status == Status::Code(Codes::SeveralSuccesses))
            {
                (1, false) => "enumerate",
                (1, true) => "enumerate_once",
                (_, false) => "enumerate_pair",
                (_, true) => "enumerate_pair_once",
            };
            let enumerator = Some(Enumerator { function, inner: None });
            let note = if asks_once { ASKS_ONCE } else { "" };
            forms.insert(0, Form::new("", note, Call { status, enumerator, ..call }));
        }
        forms
    }

    /// `codes` applies if the command returns a `VkResult`.
    pub(in crate::plan) fn status(&self, command: &Command, codes: Codes) -> Status {
        let returns = &command.signature.returns;
        match self.return_type(returns) {
            None => Status::Void,
            Some(_) if returns.is_plain() && self.api.is(returns.base, exceptions::RESULT) => {
                Status::Code(codes)
            }
            Some(_) if returns.is_plain() && self.is_bool(returns) => Status::Bool,
            Some(ty) => Status::Value(ty),
        }
    }
}

/// The first call of the two-call idiom.
pub fn counting(call: &Call) -> Call {
    let mut call = call.clone();
    for param in &mut call.params {
        match param.pass {
            Pass::EnumeratedCount => {
                (param.output, param.pass) = (Some(Type::Scalar(Scalar::Size)), Pass::OutputCount);
            }
            Pass::EnumeratedItems => param.supply(Pass::Null),
            _ => {}
        }
    }
    call
}

/// The second call, into the caller's slices.
pub fn filling(call: &Call, arrays: &[(usize, Type)]) -> Call {
    let mut call = call.clone();
    let mut slices = Vec::new();
    for (index, element) in arrays {
        let param = &mut call.params[*index];
        slices.push(SliceName { name: param.name.clone(), optional: false });
        param.supply(Pass::Slice(Access::Write, Presence::Always));
        param.input = Some(element.clone().slice(Access::Write));
    }
    if let Some(count) = call.params.iter_mut().find(|it| matches!(it.pass, Pass::EnumeratedCount))
    {
        (count.output, count.pass) = (Some(Type::Scalar(Scalar::Size)), Pass::WrittenCount(slices));
    }
    call
}
