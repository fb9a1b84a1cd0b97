//! A wrapper's parameters and result, from how it calls its command.

use super::Form;
use crate::plan::model::{Call, Codes, Mismatch, Pass, Prepare, Signature, Status, Type};

/// Whether slices can disagree about a length.
pub fn checks_lengths(call: &Call) -> bool {
    !call.checks.is_empty()
        || call.params.iter().any(|param| match (&param.prepare, &param.pass) {
            (Some(Prepare::Flatten { .. }), _) => true,
            (_, Pass::Count(slices) | Pass::WrittenCount(slices)) => slices.len() > 1,
            _ => false,
        })
}

pub fn mismatch(call: &Call) -> Mismatch {
    match call.status {
        _ if !checks_lengths(call) => Mismatch::Impossible,
        Status::Code(_) => Mismatch::Code,
        _ => Mismatch::Checked,
    }
}

pub fn of(Form { call, bound, .. }: &Form, is_optional: bool) -> Signature {
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    for param in &call.params {
        inputs.extend(param.input.clone().map(|input| (param.name.clone(), input)));
        outputs.extend(param.output.clone());
    }
    let code = Type::support("vk::Result", []);
    let and = |last: Option<Type>| {
        let mut parts = outputs.clone();
        parts.extend(last);
        Type::tuple(parts)
    };
    let mut returns = match &call.status {
        Status::Void => and(None),
        Status::Value(value) => and(Some(value.clone())),
        Status::Bool => and(Some(Type::Bool)),
        Status::Code(Codes::OneSuccess) => Type::support("VkResult", [and(None)]),
        Status::Code(Codes::SeveralSuccesses) => Type::support("VkResult", [and(Some(code))]),
        Status::Code(Codes::Flag { .. }) => Type::support("VkResult", [and(Some(Type::Bool))]),
        Status::Code(Codes::BatchPair) => Type::support("Result", [and(None), and(Some(code))]),
        Status::Code(Codes::Batch { several_successes }) => {
            let error = Type::support("vk::BatchError", [and(None)]);
            Type::support("Result", [and(several_successes.then_some(code)), error])
        }
    };
    if call.on_mismatch == Mismatch::Checked {
        returns = Type::support("Checked", [returns]);
    }
    if is_optional {
        returns = Type::support("Result", [returns, Type::support("LoadError", [])]);
    }
    let returns = Some(returns).filter(|returns| *returns != Type::Tuple(Vec::new()));
    Signature { bound: bound.clone(), inputs, returns }
}
