//! Parameters that ash passes otherwise than the rules would.

use super::exceptions::Passing;
use crate::plan::commands::{Form, Listed};
use crate::plan::model::{Access, Call, Length, Pass, Presence, Scalar, Type};

/// None if this release of the registry has no such parameter, which then follows the rules.
pub fn apply(listed: &Listed<'_>, form: &mut Form, c_name: &str, how: &Passing) -> Option<()> {
    let (index, call) = (listed.position(c_name)?, &mut form.call);
    let param = &mut call.params[index];
    let (name, input) = (param.name.clone(), param.input.clone());
    let target = match &input {
        Some(Type::Option(inner) | Type::Pointer(_, inner) | Type::Reference(_, inner)) => {
            Some((**inner).clone())
        }
        _ => None,
    };
    let byte = Type::Scalar(Scalar::Unsigned(8));
    (param.input, param.output, param.pass) = match how {
        Passing::Required => match param.pass {
            Pass::Slice(access, Presence::Optional) => {
                (target, None, Pass::Slice(access, Presence::Always))
            }
            _ => return None,
        },
        Passing::Optional => (Some(input?.optional_if(true)), None, Pass::Nullable(Access::Read)),
        Passing::ByValue => (target, None, Pass::Reference),
        Passing::Omitted => (None, None, Pass::Null),
        Passing::Raw => {
            (Some(Type::Pointer(Access::Write, Box::new(param.output.clone()?))), None, Pass::AsIs)
        }
        Passing::Bytes => {
            (Some(byte.slice(Access::Write)), None, Pass::Slice(Access::Write, Presence::Always))
        }
        Passing::Reference => (Some(target?.by_reference(Access::Write)), None, Pass::AsIs),
        Passing::Implementor { name, .. } => {
            form.bound = Some(Type::support(name, []));
            (Some(Type::Generic.by_reference(Access::Write)), None, Pass::UntypedReference)
        }
        Passing::Returned => (None, target, Pass::Output),
        Passing::ReturnedBytes => {
            let size = count_of(call, &name)?;
            (call.params[size].input, call.params[size].pass) =
                (Some(Type::Scalar(Scalar::Size)), Pass::AsIs);
            let length = Length::Count(call.params[size].name.clone());
            call.params[index].supply(Pass::OutputVec(length));
            call.params[index].output = Some(byte.vec());
            return Some(());
        }
        Passing::ReturnedNumber => {
            let (size, number) = (count_of(call, &name)?, Type::Scalar(Scalar::Unsigned(64)));
            call.params[size].supply(Pass::SizeOf(number.clone()));
            call.params[index].supply(Pass::UntypedOutput);
            call.params[index].output = Some(number);
            return Some(());
        }
        Passing::Triple(tuple) => {
            for (part, param) in call.params.get_mut(index..index + 3)?.iter_mut().enumerate() {
                param.supply(Pass::TuplePart(part));
                param.name = (*tuple).into();
            }
            call.params[index].input = Some(Type::Tuple(vec![input?; 3]));
            return Some(());
        }
    };
    if let Passing::Required = how {
        make_required(call, &name);
    }
    Some(())
}

/// The position of the parameter that is the length of this slice.
fn count_of(call: &Call, slice: &str) -> Option<usize> {
    call.params.iter().position(|param| {
        matches!(&param.pass, Pass::Count(slices) if slices.iter().any(|it| it.name == slice))
    })
}

fn make_required(call: &mut Call, name: &str) {
    let counted = call.params.iter_mut().filter_map(|param| match &mut param.pass {
        Pass::Count(slices) => Some(slices),
        _ => None,
    });
    let checked = call.checks.iter_mut().map(|check| &mut check.slice);
    for slice in counted.flatten().chain(checked).filter(|slice| slice.name == name) {
        slice.optional = false;
    }
}
