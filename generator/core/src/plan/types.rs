//! C types to Rust types, and what a pointer points to.

use super::model::{Access, Scalar, Size, Type};
use super::{Planner, names};
use crate::exceptions;
use crate::parse::declarator::{CType, Dimension};
use crate::parse::model::{Field, Length};
use crate::resolve::model::{ItemId, Kind, Record};

/// What the registry says that a member or parameter points to.
pub enum Pointee {
    NotAPointer,
    /// The registry does not say enough.
    Raw,
    Text,
    One(Type),
    /// Elements, or bytes if it points to `void`.
    Many(Type, Length<ItemId>),
}

impl Planner<'_> {
    pub(super) fn named(&self, id: ItemId) -> Type {
        match self.api[id].kind {
            Kind::Scalar(scalar) => Type::Scalar(scalar),
            Kind::FlagBits(flags) => self.named(flags),
            Kind::Alias(target) if matches!(self.api[target].kind, Kind::FlagBits(_)) => {
                self.named(target)
            }
            _ => Type::Named {
                name: self.rust_name(id),
                has_lifetime: self.shapes.get(id).has_lifetime,
            },
        }
    }

    /// A member's type, in which an array is outside any pointer.
    pub(super) fn member_type(&self, ty: &CType<ItemId>) -> Type {
        self.arrays(pointers(self.named(ty.base), &ty.pointers), ty)
    }

    /// A parameter's type, in which an array is behind a pointer.
    pub(super) fn param_type(&self, ty: &CType<ItemId>) -> Type {
        pointers(self.arrays(self.named(ty.base), ty), &ty.pointers)
    }

    pub(super) fn return_type(&self, ty: &CType<ItemId>) -> Option<Type> {
        Some(self.param_type(ty)).filter(|ty| *ty != Type::Scalar(Scalar::Void))
    }

    fn arrays(&self, element: Type, ty: &CType<ItemId>) -> Type {
        ty.dimensions.iter().rev().fold(element, |element, dimension| {
            let size = match *dimension {
                Dimension::Literal(size) => Size::Literal(size),
                Dimension::Constant(id) => {
                    Size::Constant { factor: 1, name: names::constant(&self.api[id].name) }
                }
            };
            Type::Array(Box::new(element), size)
        })
    }

    pub(super) fn is_bool(&self, ty: &CType<ItemId>) -> bool {
        self.api.is(ty.base, exceptions::BOOL)
    }

    /// The integer type that a value is, through any typedefs.
    pub(super) fn integer(&self, mut id: ItemId) -> Option<Scalar> {
        loop {
            match self.api.kind(id) {
                Kind::Typedef(ty) if ty.is_plain() => id = ty.base,
                Kind::Scalar(scalar @ (Scalar::Unsigned(_) | Scalar::Size)) => {
                    return Some(*scalar);
                }
                _ => return None,
            }
        }
    }

    /// Whether a field can hold the length of a slice.
    pub(super) fn is_count(&self, field: &Field<ItemId>) -> bool {
        field.ty.is_plain() && field.bits.is_none() && self.integer(field.ty.base).is_some()
    }

    /// Whether a field holds a number of samples, as flags whose value is that number.
    pub(super) fn is_sample_count(&self, field: &Field<ItemId>) -> bool {
        field.ty.is_plain()
            && field.bits.is_none()
            && matches!(self.api.kind(field.ty.base), Kind::FlagBits(_))
    }

    /// The position of a 64-bit number that is a handle of the object type just before it.
    pub(super) fn raw_handle(&self, fields: &[Field<ItemId>]) -> Option<usize> {
        (1..fields.len()).find(|&index| {
            let (ty, handle) = (&fields[index - 1], &fields[index]);
            ty.ty.is_plain()
                && ty.bits.is_none()
                && self.api.is(ty.ty.base, exceptions::OBJECT_TYPE)
                && self.is_count(handle)
                && matches!(self.api.kind(handle.ty.base), Kind::Scalar(Scalar::Unsigned(64)))
        })
    }

    pub(super) fn pointee(&self, field: &Field<ItemId>, ty: &Type) -> Pointee {
        let Type::Pointer(access, target) = ty else { return Pointee::NotAPointer };
        let target = (**target).clone();
        let base = (field.ty.pointers.len() == 1).then(|| self.api.kind(field.ty.base));
        match (&field.lengths[..], base) {
            ([Length::NullTerminated], Some(Kind::Scalar(Scalar::Char)))
                if *access == Access::Read =>
            {
                Pointee::Text
            }
            ([Length::Unknown | Length::NullTerminated, ..], _) | (_, Some(Kind::Opaque)) => {
                Pointee::Raw
            }
            ([] | [Length::One], Some(Kind::Scalar(Scalar::Void | Scalar::Char))) => Pointee::Raw,
            // A reference would cover only the start of the struct that Vulkan reads or writes.
            (_, Some(Kind::Record(record))) if stands_for_any_struct(record) => Pointee::Raw,
            ([] | [Length::One, ..], _) => Pointee::One(target),
            ([Length::Multiple { factor, constant }, ..], _)
                if target != Type::Scalar(Scalar::Void) =>
            {
                let size = Size::Constant {
                    factor: *factor,
                    name: names::constant(&self.api[*constant].name),
                };
                Pointee::One(Type::Array(Box::new(target), size))
            }
            ([length, inner @ ..], _) => {
                let element = match target {
                    Type::Scalar(Scalar::Void) => Type::Scalar(Scalar::Unsigned(8)),
                    Type::Pointer(Access::Read, one)
                        if inner == [Length::One]
                            && matches!(self.api.kind(field.ty.base), Kind::Record(_)) =>
                    {
                        one.by_reference(Access::Read)
                    }
                    element => element,
                };
                Pointee::Many(element, length.clone())
            }
        }
    }
}

/// Whether a struct is only the tag and link with which every chained struct starts.
fn stands_for_any_struct(record: &Record) -> bool {
    matches!(&record.members[..], [_, link] if link.name == exceptions::NEXT)
        && record.tag().is_none()
}

fn pointers(base: Type, levels: &[Access]) -> Type {
    levels.iter().rev().fold(base, |target, &access| Type::Pointer(access, Box::new(target)))
}
