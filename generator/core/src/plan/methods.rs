//! The setters and getters of a struct's members.

use super::model::{Access, Action, CountedSlice, Method, Scalar, Type};
use super::types::Pointee;
use super::{Planner, names};
use crate::exceptions;
use crate::parse::model::{Field, Length};
use crate::resolve::model::{ItemId, Record};

type Member = Field<ItemId>;

/// A pointer member whose length is another member.
struct Counted<'a> {
    array: &'a Member,
    element: Type,
    count: &'a Member,
    factor: u32,
}

impl Planner<'_> {
    pub(super) fn methods(&self, record: &Record) -> Vec<Method> {
        let members = &record.members;
        // The tag and the link belong to the chain code.
        let skip =
            if members.get(1).is_some_and(|link| link.name == exceptions::NEXT) { 2 } else { 0 };
        let counted: Vec<_> =
            members.iter().filter_map(|array| self.counted(array, members)).collect();
        let mut methods = Vec::new();
        // Counts have setters too. Whether a slice always gives one changes from release to release.
        for member in members[skip..].iter().filter(|member| member.bits.is_none()) {
            self.member_methods(member, members, &counted, &mut methods);
        }
        methods.extend(self.handle_setter(members).filter(|setter| {
            members.iter().all(|member| setter_name(member, members) != setter.name)
        }));
        methods
    }

    /// Sets an object type and a raw handle from one typed handle.
    pub(super) fn handle_setter(&self, members: &[Member]) -> Option<Method> {
        let index = self.raw_handle(members)?;
        let (object_type, handle) = (&members[index - 1].name, &members[index].name);
        Some(Method {
            name: "object".into(),
            docs: vec![format!("Sets `{handle}` and `{object_type}`.")],
            field: names::field(handle),
            ty: Type::Generic,
            action: Action::StoreHandle { object_type: names::field(object_type) },
        })
    }

    /// The setter of a member that gives the length of arrays which the driver reads. Where it only
    /// writes them, it also lowers the count, which the caller may then restore.
    fn count_setter(
        &self,
        count: &Member,
        members: &[Member],
        counted: &[Counted<'_>],
    ) -> Option<(String, Action)> {
        let (mut arrays, mut divisor) = (Vec::new(), None);
        for array in members.iter().filter(|array| !array.ty.pointers.is_empty()) {
            let is_counted =
                |it: &Counted<'_>| it.array.name == array.name && it.count.name == count.name;
            match &array.lengths[..] {
                [Length::RoundedUp { sibling, divisor: by }]
                    if *sibling == count.name && self.is_sample_count(count) =>
                {
                    divisor = Some(*by);
                }
                _ if counted.iter().any(is_counted) => {}
                _ => continue,
            }
            arrays.push((names::field(&array.name), array.ty.pointers[0]));
        }
        let doc = format!("Sets `{}`. An array that it would overrun becomes null.", count.name);
        let is_read = arrays.iter().any(|(_, access)| *access == Access::Read);
        is_read.then_some((doc, Action::StoreCount { arrays, divisor }))
    }

    fn counted<'a>(&self, array: &'a Member, members: &'a [Member]) -> Option<Counted<'a>> {
        if array.lengths.is_empty() || array.stride.is_some() {
            return None;
        }
        let (element, sibling, factor) = match self.pointee(array, &self.member_type(&array.ty)) {
            Pointee::Many(element, Length::Sibling(sibling)) => (element, sibling, 1),
            Pointee::Many(element, Length::Quotient { sibling, divisor }) => {
                (element, sibling, divisor)
            }
            _ => return None,
        };
        let count =
            members.iter().find(|member| member.name == sibling && self.is_count(member))?;
        Some(Counted { array, element, count, factor })
    }

    fn member_methods(
        &self,
        member: &Member,
        members: &[Member],
        counted: &[Counted<'_>],
        methods: &mut Vec<Method>,
    ) {
        let (name, c_name, ty) =
            (setter_name(member, members), &member.name, self.member_type(&member.ty));
        let sibling = |name: &str| members.iter().find(|member| member.name == name);
        let mut add = |name, doc: String, ty, action| {
            let docs = doc.split('\n').map(str::to_owned).collect();
            methods.push(Method { name, docs, field: names::field(c_name), ty, action })
        };
        let sets = format!("Sets `{c_name}`.");
        let text = Type::CStr.by_reference(Access::Read);

        if let Some(array) = counted.iter().find(|array| array.array.name == *c_name) {
            let (doc, slice) = counted_slice(array, counted);
            return add(
                name,
                doc,
                array.element.clone().slice(slice.access),
                Action::StoreSlice(slice),
            );
        }
        if let Some((doc, action)) = self.count_setter(member, members, counted) {
            return add(name, doc, ty, action);
        }
        match (self.pointee(member, &ty), &ty, &member.lengths[..]) {
            (Pointee::Text, ..) => {
                add(
                    format!("{name}_as_c_str"),
                    format!(
                        "The string at `{c_name}`, unless that is null.\n# Safety\n\
                         `{c_name}` must be null or point to a live, null-terminated string."
                    ),
                    text.clone().optional_if(true),
                    Action::ReadPointedText,
                );
                add(name, sets, text, Action::StoreAsPointer);
            }
            (Pointee::One(target), Type::Pointer(access, _), _)
                if member.ty.pointers.len() == 1 =>
            {
                let action = match (access, &target) {
                    (Access::Read, Type::Array(..)) => Action::StoreAsPointer,
                    (Access::Read, _) => Action::Store,
                    (Access::Write, _) => Action::StoreMutableReference,
                };
                add(name, sets, target.by_reference(*access), action);
            }
            (
                Pointee::Many(element, Length::RoundedUp { sibling: count, divisor }),
                Type::Pointer(Access::Read, _),
                _,
            ) if sibling(&count).is_some_and(|count| self.is_sample_count(count)) => {
                let doc = format!(
                    "{sets} Fails unless the slice is empty or has an element for each {divisor} of `{count}`, so set that first."
                );
                add(
                    name,
                    doc,
                    element.slice(Access::Read),
                    Action::StoreRoundedUpSlice { count: names::field(&count), divisor },
                );
            }
            (_, Type::Array(element, _), _) if **element == Type::Scalar(Scalar::Char) => {
                add(
                    format!("{name}_as_c_str"),
                    format!("`{c_name}` up to its terminator."),
                    text.clone(),
                    Action::ReadText,
                );
                add(name, format!("{sets} Fails if the text is too long."), text, Action::CopyText);
            }
            (_, Type::Array(element, _), [Length::Sibling(count)])
                if sibling(count).is_some_and(|count| self.is_count(count)) =>
            {
                let (slice, field) = ((**element).clone().slice(Access::Read), names::field(count));
                add(
                    format!("{name}_as_slice"),
                    format!("The first `{count}` elements of `{c_name}`."),
                    slice.clone(),
                    Action::ReadSlice { count: field.clone() },
                );
                add(
                    name,
                    format!("Sets `{c_name}` and `{count}`. Fails if the slice is too long."),
                    slice,
                    Action::CopySlice { count: field },
                );
            }
            _ if member.ty.is_plain() && self.is_bool(&member.ty) => {
                add(name, sets, Type::Bool, Action::StoreBool)
            }
            _ => add(name, sets, ty.clone(), Action::Store),
        }
    }
}

fn sharers<'a>(array: &Counted<'_>, counted: &'a [Counted<'a>]) -> Vec<&'a Member> {
    counted
        .iter()
        .filter(|other| {
            other.count.name == array.count.name && other.array.name != array.array.name
        })
        .map(|other| other.array)
        .collect()
}

/// An optional array, or one of several alternatives.
fn may_be_absent(array: &Counted<'_>, counted: &[Counted<'_>]) -> bool {
    array.array.optional || (array.array.unchecked && !sharers(array, counted).is_empty())
}

fn counted_slice(array: &Counted<'_>, counted: &[Counted<'_>]) -> (String, CountedSlice) {
    let slice = CountedSlice {
        access: array.array.ty.pointers[0],
        count: names::field(&array.count.name),
        factor: array.factor,
        may_be_absent: may_be_absent(array, counted),
        sharers: sharers(array, counted)
            .iter()
            .map(|other| (names::field(&other.name), other.ty.pointers[0]))
            .collect(),
    };
    let mut doc = format!("Sets `{}` and `{}`.", array.array.name, array.count.name);
    if slice.may_be_absent {
        doc.push_str(
            " An empty slice removes the array, and the count if it came from this array alone.",
        );
    }
    if !slice.sharers.is_empty() {
        doc.push_str(" Other arrays of that count become null if it rises.");
    }
    (doc, slice)
}

/// `pGeometries` and `ppGeometries` become `geometries` and `geometries_ptrs`.
fn setter_name(member: &Member, members: &[Member]) -> String {
    let name = names::unprefixed(&member.name);
    let levels = member.ty.pointers.len();
    let has_twin = || {
        members
            .iter()
            .any(|other| other.ty.pointers.len() < levels && names::unprefixed(&other.name) == name)
    };
    match levels {
        0 => names::field(&member.name),
        1 if has_twin() => names::field(&member.name),
        2.. if has_twin() => format!("{name}_ptrs"),
        _ => name,
    }
}
