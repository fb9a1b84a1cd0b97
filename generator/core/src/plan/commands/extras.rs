//! Further wrappers, for commands whose parameters the usual rules do not serve well.

use super::{Form, Listed};
use crate::exceptions::Fix;
use crate::parse::model::Length;
use crate::plan::model::{
    Access, Call, Codes, Enumerator, Pass, Prepare, Presence, Scalar, SliceName, Status, Type,
};
use crate::plan::{Planner, names};
use crate::resolve::model::Kind;

impl Planner<'_> {
    /// Adds them after `forms`, whose first is the main wrapper.
    pub(super) fn add_extras(&self, listed: &Listed<'_>, forms: &mut Vec<Form>) {
        let main = forms[0].call.clone();
        let mut extras = Vec::new();
        extras.extend(self.with_typed_handle(listed, &main));
        extras.extend(self.with_inner_data(listed, &main));
        for fix in self.command_fixes(listed) {
            extras.extend(match *fix {
                Fix::InOut(param) => with_input(listed, &main, param),
                Fix::Elements { count } => with_elements(listed, &main, count),
                Fix::InnerCount { array, outer, count } => {
                    self.with_slices(listed, &main, array, outer, count)
                }
                Fix::Aligned(param, alignment) => align(listed, forms, param, alignment),
                _ => None,
            });
        }
        for extra in extras {
            forms[0].notes.push(format!("See also [`Self::{}{}`].", listed.name, extra.suffix));
            forms.push(extra);
        }
    }

    /// An object type and a raw handle become one typed handle.
    pub(in crate::plan) fn with_typed_handle(
        &self,
        listed: &Listed<'_>,
        main: &Call,
    ) -> Option<Form> {
        let index = self.raw_handle(&listed.command.signature.params)?;
        let mut call = main.clone();
        call.params[index - 1].supply(Pass::ObjectType);
        call.params[index].supply(Pass::RawHandle);
        call.params[index].input = Some(Type::Generic);
        let form = Form::new("_typed", "Takes the object type from the type of the handle.", call);
        Some(Form { bound: Some(Type::support("vk::Handle", [])), ..form })
    }

    /// Each enumerated struct holds a size and a pointer to bytes: a second two-call idiom.
    fn with_inner_data(&self, listed: &Listed<'_>, main: &Call) -> Option<Form> {
        main.enumerator.as_ref().filter(|enumerator| enumerator.function == "enumerate")?;
        let index = main.params.iter().position(|it| matches!(it.pass, Pass::EnumeratedItems))?;
        let base = listed.command.signature.params[index].ty.base;
        let Kind::Record(element) = self.api.kind(base) else { return None };
        let (size, data) = element.members.iter().find_map(|data| {
            let [Length::Sibling(size)] = &data.lengths[..] else { return None };
            let is_size = element.members.iter().any(|member| {
                member.name == *size
                    && self.is_count(member)
                    && self.integer(member.ty.base) == Some(Scalar::Size)
            });
            let is_bytes = data.ty.pointers == [Access::Write]
                && data.ty.dimensions.is_empty()
                && matches!(self.api.kind(data.ty.base), Kind::Scalar(Scalar::Void));
            (is_size && is_bytes && data.optional).then_some((size, &data.name))
        })?;
        let mut call = main.clone();
        let bytes = Type::Scalar(Scalar::Unsigned(8)).vec();
        call.params[index].output = Some(Type::Tuple(vec![self.named(base), bytes]).vec());
        let inner = Some((names::field(size), names::field(data)));
        call.enumerator = Some(Enumerator { function: "enumerate_with_data", inner });
        let note =
            format!("Returns each element with its `{data}`, which the other forms leave out.");
        Some(Form::new("_with_data", &note, call))
    }

    /// An array of pointers to arrays becomes a slice of slices.
    fn with_slices(
        &self,
        listed: &Listed<'_>,
        main: &Call,
        array: &str,
        outer: &str,
        count: &str,
    ) -> Option<Form> {
        let mut call = nested_slices(listed, main, array, outer, count)?;
        let mut note = format!("Takes a slice of `{count}` elements for each of `{outer}`.");
        // Deferred work would read the list of pointers after it is gone.
        if let Some(operation) = self.deferred_operation(listed.command) {
            call.params[operation].supply(Pass::Default);
            note.push_str(" The work is never deferred.");
        }
        Some(Form::new("_slices", &note, call))
    }
}

pub fn nested_slices(
    listed: &Listed<'_>,
    main: &Call,
    array: &str,
    outer: &str,
    count: &str,
) -> Option<Call> {
    let mut call = main.clone();
    let outer = call.params[listed.position(outer)?].name.clone();
    let param = &mut call.params[listed.position(array)?];
    let Some(Type::Pointer(_, element)) = param.input.as_ref()?.element() else { return None };
    param.input = Some(element.clone().slice(Access::Read).slice(Access::Read));
    param.prepare = Some(Prepare::Flatten { outer, field: names::field(count) });
    Some(call)
}

/// An output that the command also reads gets its first value from the caller.
pub fn with_input(listed: &Listed<'_>, main: &Call, c_name: &str) -> Option<Form> {
    let mut call = main.clone();
    let param = &mut call.params[listed.position(c_name)?];
    matches!(param.pass, Pass::Output).then_some(())?;
    (param.input, param.pass) = (param.output.clone(), Pass::InOut);
    let suffix = format!("_with_{}", param.name);
    let note = format!("Passes a value in through `{c_name}`, where `{}` passes 0.", listed.name);
    Some(Form::new(&suffix, &note, call))
}

/// Bytes, their size and a stride become a slice of any type.
pub fn with_elements(listed: &Listed<'_>, main: &Call, count: Option<&str>) -> Option<Form> {
    let mut call = main.clone();
    let (data, size) = (listed.position("pData")?, listed.position("dataSize")?);
    let name = call.params[data].name.clone();
    call.params[data].input = Some(Type::Generic.slice(Access::Write));
    call.params[size].supply(Pass::SizeOfSlice(name.clone()));
    call.params[listed.position("stride")?].supply(Pass::SizeOf(Type::Generic));
    if let Some(count) = count {
        let slice = SliceName { name, optional: false };
        call.params[listed.position(count)?].supply(Pass::Count(vec![slice]));
    }
    let note = "Writes one `T` for each result, with the size of `T` as the stride. `T` must have \
                the layout and alignment of a result, such as `u64` or `[u32; 2]`.";
    Some(Form { bound: Some(Type::support("Copy", [])), ..Form::new("_typed", note, call) })
}

/// Makes each form give the driver aligned bytes. One that allocates them gets a twin whose result
/// stays aligned.
fn align(listed: &Listed<'_>, forms: &mut [Form], c_name: &str, alignment: u32) -> Option<Form> {
    let index = listed.position(c_name)?;
    let mut twin = None;
    for Form { call, notes, .. } in forms {
        match (&call.params[index].pass, &call.status) {
            (Pass::Slice(Access::Write, Presence::Always), _) => {
                call.params[index].prepare = Some(Prepare::Realign(alignment));
                notes.push(format!(
                    "A slice that is not aligned to {alignment} bytes is copied through one that is."
                ));
            }
            (Pass::EnumeratedItems, Status::Code(Codes::OneSuccess)) => {
                let mut aligned = call.clone();
                aligned.params[index].output = Some(Type::support("vk::AlignedBytes", []));
                aligned.enumerator =
                    Some(Enumerator { function: "enumerate_aligned", inner: None });
                call.enumerator = Some(Enumerator { function: "enumerate_bytes", inner: None });
                let note = format!("Returns bytes that stay aligned to {alignment}.");
                twin = Some(Form::new("_aligned", &note, aligned));
            }
            _ => {}
        }
    }
    twin
}
