//! ash's wrappers: any code but `SUCCESS` is an error, and slices of the wrong length panic.

use super::exceptions::{self, Quirk};
use super::passing;
use crate::exceptions::{self as registry, Fix};
use crate::plan::commands::{Form, Listed, Params, extras, forms, signature};
use crate::plan::model::{
    Call, Check, Codes, Enumerator, Length, Mismatch, Pass, Prepare, Presence, Status, Type,
    Wrapper,
};
use crate::plan::{Planner, names};

pub fn of(planner: &Planner<'_>, listed: &Listed<'_>) -> Vec<Wrapper> {
    if exceptions::has(planner, listed.id, |quirk| matches!(quirk, Quirk::HandWritten)) {
        return Vec::new();
    }
    let name = name(planner, listed);
    let wrapper = |mut form: Form| {
        if form.call.on_mismatch == Mismatch::Impossible && signature::checks_lengths(&form.call) {
            form.call.on_mismatch = Mismatch::Panic;
        }
        let mut docs = planner.docs(listed.id);
        if form.call.on_mismatch != Mismatch::Impossible {
            docs.extend(["# Panics".into(), "If a slice has the wrong length.".into()]);
        }
        docs.extend(["# Safety".into(), planner.safety(listed, &form)]);
        Wrapper {
            name: format!("{name}{}", form.suffix),
            docs,
            signature: signature::of(&form, false),
            passes_float: false,
            call: form.call,
        }
    };
    forms_of(planner, listed).into_iter().map(wrapper).collect()
}

/// A command of one vendor in the extension of another keeps its suffix.
fn name(planner: &Planner<'_>, listed: &Listed<'_>) -> String {
    let c_name = &planner.api[listed.id].name;
    let vendor = names::split_vendor(c_name, &planner.api.vendors).1;
    let is_own = planner.api[listed.provider].name.starts_with(&format!("VK_{vendor}_"));
    if is_own || ["", "KHR", "EXT"].contains(&vendor) {
        listed.name.clone()
    } else {
        names::command(c_name)
    }
}

fn forms_of(planner: &Planner<'_>, listed: &Listed<'_>) -> Vec<Form> {
    let Params { params, checks, enumerated, creates_batch } =
        planner.params(&listed.command.signature.params, listed.level);
    let codes = if creates_batch && listed.succeeds_beyond(&[registry::SUCCESS]) {
        Codes::BatchPair
    } else {
        Codes::OneSuccess
    };
    let status = planner.status(listed.command, codes);
    let call = Call { params, checks, status, enumerator: None, on_mismatch: Mismatch::Impossible };
    let mut form = with_registry_fixes(planner, listed, Form::new("", "", call));
    for quirk in exceptions::of(&planner.api[listed.id].name) {
        match quirk {
            Quirk::Flag(off, on) => {
                let code = |name| planner.selected_item(name).and_then(|id| planner.enum_value(id));
                if let (Some(off), Some(on)) = (code(off), code(on)) {
                    form.call.status = Status::Code(Codes::Flag { off, on });
                }
            }
            Quirk::DebugChecked => check_only_in_debug(&mut form.call),
            Quirk::Param(c_name, how) => drop(passing::apply(listed, &mut form, c_name, how)),
            Quirk::PerValue(c_name, values) => {
                let form =
                    |&(value, result): &_| per_value(planner, listed, &form, c_name, value, result);
                return values.iter().filter_map(form).collect();
            }
            _ => {}
        }
    }
    for param in &mut form.call.params {
        if let Pass::Slice(_, presence @ Presence::NullIfEmpty) = &mut param.pass {
            *presence = Presence::Always;
        }
    }
    for check in &form.call.checks {
        if let Length::RoundedUp { param: samples, .. } = &check.length {
            let samples = form.call.params.iter_mut().filter(|param| param.name == *samples);
            samples.for_each(|param| param.prepare = Some(Prepare::RequireOneBit));
        }
    }
    if enumerated.is_empty() { vec![form] } else { two_call(planner, listed, form, &enumerated) }
}

/// Where the native bindings add a better form beside the plain one, ash has only that.
fn with_registry_fixes(planner: &Planner<'_>, listed: &Listed<'_>, plain: Form) -> Form {
    let mut better = planner.with_typed_handle(listed, &plain.call);
    for fix in planner.command_fixes(listed) {
        better = better.or_else(|| match *fix {
            Fix::InOut(param) => extras::with_input(listed, &plain.call, param),
            Fix::Elements { count: count @ Some(_) } => {
                let form = extras::with_elements(listed, &plain.call, count)?;
                Some(Form { bound: Some(Type::support("Sized", [])), ..form })
            }
            Fix::InnerCount { array, outer, count } => {
                let call = extras::nested_slices(listed, &plain.call, array, outer, count)?;
                Some(Form::new("", "", call))
            }
            _ => None,
        });
    }
    better.map_or(plain, |form| Form { suffix: String::new(), ..form })
}

/// Elements that can have chains are the caller's to set up, after asking `_len` for their number.
fn two_call(
    planner: &Planner<'_>,
    listed: &Listed<'_>,
    form: Form,
    arrays: &[(usize, Type)],
) -> Vec<Form> {
    let params = &listed.command.signature.params;
    let has_chains =
        arrays.iter().any(|(index, _)| planner.shapes.get(params[*index].ty.base).has_tag)
            && !exceptions::has(planner, listed.id, |quirk| matches!(quirk, Quirk::ReturnsVec));
    if !has_chains && matches!(form.call.status, Status::Void | Status::Code(_)) {
        return vec![allocating(form, arrays.len())];
    }
    let mut filling = forms::filling(&form.call, arrays);
    for param in &mut filling.params {
        if let Pass::WrittenCount(slices) = &param.pass {
            let length = Length::Of(slices[0].name.clone());
            let check = |slice: &_| Check { slice: Clone::clone(slice), length: length.clone() };
            filling.checks.extend(slices[1..].iter().map(check));
            param.supply(Pass::ExactCount(length));
        }
    }
    filling.on_mismatch = Mismatch::Panic;
    vec![Form::new("_len", "", forms::counting(&form.call)), Form { call: filling, ..form }]
}

fn allocating(mut form: Form, arrays: usize) -> Form {
    let function = if arrays == 1 { "enumerate" } else { "enumerate_pair" };
    form.call.enumerator = Some(Enumerator { function, inner: None });
    form
}

/// The first slice gives the count.
fn check_only_in_debug(call: &mut Call) {
    for param in &mut call.params {
        if let Pass::Count(slices) = &mut param.pass {
            let length = Length::Of(slices[0].name.clone());
            call.checks
                .extend(slices.drain(1..).map(|slice| Check { slice, length: length.clone() }));
        }
    }
    call.on_mismatch = Mismatch::DebugPanic;
}

/// The form of a two-call command for one value of a parameter. With `result`, the bytes are that
/// struct.
fn per_value(
    planner: &Planner<'_>,
    listed: &Listed<'_>,
    main: &Form,
    c_name: &str,
    value: &'static str,
    result: Option<&str>,
) -> Option<Form> {
    let mut form = Form { suffix: format!("_{}", value.to_ascii_lowercase()), ..main.clone() };
    let selector = &mut form.call.params[listed.position(c_name)?];
    selector.supply(Pass::Constant(selector.input.clone()?, value));
    let Some(result) = result else { return Some(allocating(form, 1)) };
    let result = planner.named(planner.selected_item(result)?);
    for param in &mut form.call.params {
        match param.pass {
            Pass::EnumeratedCount => param.supply(Pass::ExactCount(Length::SizeOf(result.clone()))),
            Pass::EnumeratedItems => {
                (param.output, param.pass) = (Some(result.clone()), Pass::UntypedOutput)
            }
            _ => {}
        }
    }
    Some(form)
}
