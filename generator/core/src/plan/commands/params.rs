//! Decides how each C parameter is passed, from its pointers, lengths and the other parameters.

use crate::exceptions;
use crate::parse::model::{self as parsed, Field};
use crate::plan::model::{Access, Check, Length, Param, Pass, Presence, Scalar, SliceName, Type};
use crate::plan::types::Pointee;
use crate::plan::{Planner, names};
use crate::resolve::model::{ItemId, Kind, Level};

/// Names that the wrappers' bodies use.
const LOCALS: [&str; 6] =
    ["status", "function", "shared_len", "has_len", "nullable", "nullable_mut"];

pub struct Params {
    pub params: Vec<Param>,
    pub checks: Vec<Check>,
    /// The output arrays of the two-call idiom, by position, each with its element.
    pub enumerated: Vec<(usize, Type)>,
    /// It fills a list of handles, one for each element of an input.
    pub creates_batch: bool,
}

struct Classifier<'a> {
    planner: &'a Planner<'a>,
    fields: &'a [Field<ItemId>],
    pointees: Vec<Pointee>,
    out: Params,
}

impl Planner<'_> {
    pub(in crate::plan) fn params(&self, fields: &[Field<ItemId>], level: Level) -> Params {
        let mut params: Vec<Param> = Vec::new();
        let mut pointees = Vec::new();
        for field in fields {
            let ty = self.param_type(&field.ty);
            pointees.push(self.pointee(field, &ty));
            let mut name = names::unprefixed(&field.name);
            while LOCALS.contains(&name.as_str()) || params.iter().any(|param| param.name == name) {
                name.push('_');
            }
            // Whatever no rule claims stays as it is in C.
            params.push(Param {
                name,
                input: Some(ty),
                output: None,
                prepare: None,
                pass: Pass::AsIs,
            });
        }
        let out =
            Params { params, checks: Vec::new(), enumerated: Vec::new(), creates_batch: false };
        let mut classifier = Classifier { planner: self, fields, pointees, out };
        for index in 0..fields.len() {
            classifier.counted_by(index);
        }
        for index in 0..fields.len() {
            classifier.single(index);
        }
        let handle = if level == Level::Device { exceptions::DEVICE } else { exceptions::INSTANCE };
        if level != Level::Global
            && fields.first().is_some_and(|first| self.api.is(first.ty.base, handle))
        {
            classifier.set(0, None, None, Pass::TableHandle);
        }
        classifier.out
    }
}

impl Classifier<'_> {
    fn set(&mut self, index: usize, input: Option<Type>, output: Option<Type>, pass: Pass) {
        let param = &mut self.out.params[index];
        (param.input, param.output, param.pass) = (input, output, pass);
    }

    fn name(&self, index: usize) -> String {
        self.out.params[index].name.clone()
    }

    fn position(&self, c_name: &str) -> Option<usize> {
        self.fields.iter().position(|field| field.name == c_name)
    }

    fn access(&self, index: usize) -> Access {
        self.fields[index].ty.pointers[0]
    }

    /// An output that has pointers or a chain, which the caller must set up first.
    fn caller_fills(&self, index: usize) -> bool {
        let ty = &self.fields[index].ty;
        ty.pointers.len() == 1 && self.planner.shapes.get(ty.base).has_lifetime
    }

    /// Handles the arrays that the parameter `count` gives the length of, and the count with them.
    fn counted_by(&mut self, count: usize) {
        let field = &self.fields[count];
        let counts = |(index, pointee): (usize, &Pointee)| match pointee {
            Pointee::Many(element, parsed::Length::Sibling(sibling)) if *sibling == field.name => {
                Some((index, element.clone()))
            }
            _ => None,
        };
        let arrays: Vec<_> = self.pointees.iter().enumerate().filter_map(counts).collect();
        if arrays.is_empty() || self.planner.integer(field.ty.base).is_none() {
            return;
        }
        if field.ty.is_plain() {
            return self.slices(count, arrays);
        }
        let is_output =
            |index: usize| self.access(index) == Access::Write && self.fields[index].optional;
        let is_two_call = field.ty.pointers == [Access::Write]
            && arrays.iter().all(|(index, _)| is_output(*index));
        if is_two_call && arrays.len() <= 2 && self.out.enumerated.is_empty() {
            self.set(count, None, None, Pass::EnumeratedCount);
            for (index, element) in &arrays {
                self.set(*index, None, Some(element.clone().vec()), Pass::EnumeratedItems);
            }
            self.out.enumerated = arrays;
        } else {
            self.pointees[count] = Pointee::Raw;
        }
    }

    fn slices(&mut self, count: usize, arrays: Vec<(usize, Type)>) {
        let has_input = arrays.iter().any(|(index, _)| self.access(*index) == Access::Read);
        let is_shared = arrays.len() > 1;
        let mut slices = Vec::new();
        for (index, element) in arrays {
            let (field, access) = (&self.fields[index], self.access(index));
            if access == Access::Write && has_input && !field.optional && !self.caller_fills(index)
            {
                self.out.creates_batch |=
                    matches!(self.planner.api.kind(field.ty.base), Kind::Handle { .. });
                self.set(
                    index,
                    None,
                    Some(element.vec()),
                    Pass::OutputVec(Length::Count(self.name(count))),
                );
                continue;
            }
            // For bytes, the stride says what the caller packed into them.
            if let Some(stride) = field
                .stride
                .as_ref()
                .and_then(|stride| self.position(stride))
                .filter(|_| matches!(element, Type::Named { .. }))
            {
                self.set(stride, None, None, Pass::SizeOf(element.clone()));
            }
            let presence = match (field.optional, is_shared) {
                (true, true) => Presence::Optional,
                (false, _) if !field.unchecked => Presence::Always,
                _ => Presence::NullIfEmpty,
            };
            slices.push(self.slice(index, element, presence));
        }
        self.set(count, None, None, Pass::Count(slices));
    }

    fn slice(&mut self, index: usize, element: Type, presence: Presence) -> SliceName {
        let (access, optional) = (self.access(index), presence == Presence::Optional);
        self.set(
            index,
            Some(element.slice(access).optional_if(optional)),
            None,
            Pass::Slice(access, presence),
        );
        SliceName { name: self.name(index), optional }
    }

    /// Handles a parameter that no count has claimed.
    fn single(&mut self, index: usize) {
        if !matches!(self.out.params[index].pass, Pass::AsIs) {
            return;
        }
        let field = &self.fields[index];
        let optional = field.optional;
        match &self.pointees[index] {
            Pointee::NotAPointer if self.planner.is_bool(&field.ty) => {
                self.set(index, Some(Type::Bool), None, Pass::Bool)
            }
            Pointee::NotAPointer | Pointee::Raw => {}
            Pointee::Text => {
                let pass = if optional { Pass::NullableCStr } else { Pass::CStr };
                self.set(
                    index,
                    Some(Type::CStr.by_reference(Access::Read).optional_if(optional)),
                    None,
                    pass,
                );
            }
            Pointee::One(Type::Array(..)) if field.ty.dimensions.is_empty() => {}
            Pointee::One(target) => self.reference(index, target.clone(), optional),
            Pointee::Many(element, length) => {
                let element = element.clone();
                let Some(length) = self.dictated_length(length) else { return };
                if self.access(index) == Access::Write
                    && !field.optional
                    && !self.caller_fills(index)
                {
                    return self.set(index, None, Some(element.vec()), Pass::OutputVec(length));
                }
                let slice = self.slice(
                    index,
                    element,
                    if field.optional { Presence::Optional } else { Presence::Always },
                );
                self.out.checks.push(Check { slice, length });
            }
        }
    }

    fn reference(&mut self, index: usize, target: Type, optional: bool) {
        let (field, access) = (&self.fields[index], self.access(index));
        // Beside memory that the registry cannot describe, an output may be an input too.
        let is_untyped = |(other, pointee): (&Field<ItemId>, &Pointee)| {
            matches!(pointee, Pointee::Raw)
                && other.ty.pointers == [Access::Write]
                && matches!(self.planner.api.kind(other.ty.base), Kind::Scalar(Scalar::Void))
        };
        let may_be_read =
            self.caller_fills(index) || self.fields.iter().zip(&self.pointees).any(is_untyped);
        if access == Access::Read
            || optional
            || may_be_read
            || !self.out.enumerated.is_empty()
            || !field.ty.dimensions.is_empty()
        {
            let pass = if optional { Pass::Nullable(access) } else { Pass::AsIs };
            self.set(index, Some(target.by_reference(access).optional_if(optional)), None, pass);
        } else if field.ty.pointers.len() == 1 && self.planner.is_bool(&field.ty) {
            self.set(index, None, Some(Type::Bool), Pass::OutputBool);
        } else {
            self.set(index, None, Some(target), Pass::Output);
        }
    }

    /// A length that the wrapper can work out from its other arguments.
    fn dictated_length(&self, length: &parsed::Length<ItemId>) -> Option<Length> {
        match length {
            parsed::Length::Member { sibling, member } => {
                let index = self.position(sibling)?;
                let holder = &self.fields[index];
                let Kind::Record(record) = self.planner.api.kind(holder.ty.base) else {
                    return None;
                };
                let is_readable = holder.ty.pointers == [Access::Read]
                    && holder.lengths.is_empty()
                    && !holder.optional
                    && !holder.unchecked
                    && !record.is_union;
                let has_count = record
                    .members
                    .iter()
                    .any(|count| count.name == *member && self.planner.is_count(count));
                (is_readable && has_count).then(|| Length::Member {
                    param: self.name(index),
                    field: names::field(member),
                })
            }
            parsed::Length::RoundedUp { sibling, divisor } => {
                let index = self
                    .position(sibling)
                    .filter(|&index| self.planner.is_sample_count(&self.fields[index]))?;
                Some(Length::RoundedUp { param: self.name(index), divisor: *divisor })
            }
            _ => None,
        }
    }
}
