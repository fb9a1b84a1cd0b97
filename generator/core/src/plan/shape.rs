//! What each type holds, at any depth. This is also where an unknowable layout is refused.

use std::collections::HashMap;

use super::model::Equality;
use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::limits;
use crate::parse::declarator::CType;
use crate::parse::model::Scalar;
use crate::resolve::model::{Api, Command, ItemId, Kind};
use crate::select::Subset;

#[derive(Clone, Copy, Default)]
pub struct Shape {
    pub has_lifetime: bool,
    pub has_pointer: bool,
    pub has_tag: bool,
    /// Its alignment, and so its size, is a multiple of four bytes.
    pub is_word_aligned: bool,
    has_float: bool,
    /// It holds a union or a function pointer.
    is_incomparable: bool,
}

impl Shape {
    pub fn equality(self) -> Equality {
        match self {
            Self { has_pointer: true, .. } | Self { is_incomparable: true, .. } => Equality::None,
            Self { has_float: true, .. } => Equality::Partial,
            _ => Equality::Total,
        }
    }

    fn absorb(&mut self, part: Self) {
        self.has_lifetime |= part.has_lifetime;
        self.has_pointer |= part.has_pointer;
        self.has_tag |= part.has_tag;
        self.is_word_aligned |= part.is_word_aligned;
        self.has_float |= part.has_float;
        self.is_incomparable |= part.is_incomparable;
    }
}

pub struct Shapes(HashMap<ItemId, Shape>);

impl Shapes {
    pub fn new(api: &Api, subset: &Subset, has_lifetimes: &dyn Fn(&str) -> bool) -> Fallible<Self> {
        let mut shapes = Self(HashMap::new());
        for &id in &subset.order {
            shapes.of_item(api, id, 0)?;
            if let Kind::Callback(signature) | Kind::Command(Command { signature, .. }) =
                &api[id].kind
            {
                for param in &signature.params {
                    shapes.of_type(api, &param.ty, param.span, 0)?;
                }
                if !matches!(api.kind(signature.returns.base), Kind::Scalar(Scalar::Void)) {
                    shapes.of_type(api, &signature.returns, api[id].span, 0)?;
                }
            }
        }
        for (&id, shape) in &mut shapes.0 {
            shape.has_lifetime &= has_lifetimes(&api[id].name);
        }
        Ok(shapes)
    }

    pub fn get(&self, id: ItemId) -> Shape {
        self.0.get(&id).copied().unwrap_or_default()
    }

    fn of_item(&mut self, api: &Api, id: ItemId, depth: usize) -> Fallible<Shape> {
        if let Some(&shape) = self.0.get(&id) {
            return Ok(shape);
        }
        let item = &api[id];
        if depth > limits::NESTING {
            let message = format!(
                "`{}` contains itself, or types nest deeper than the limit of {}",
                item.name,
                limits::NESTING
            );
            return Err(Diagnostic::at(item.span, message));
        }
        let mut shape = Shape::default();
        match &item.kind {
            Kind::Alias(target) => shape = self.of_item(api, *target, depth + 1)?,
            Kind::Scalar(scalar) => {
                shape.has_float = matches!(scalar, Scalar::Float | Scalar::Double);
                shape.is_word_aligned = !matches!(
                    scalar,
                    Scalar::Void | Scalar::Char | Scalar::Signed(8 | 16) | Scalar::Unsigned(8 | 16)
                );
            }
            Kind::Enum | Kind::Flags { .. } | Kind::FlagBits(_) | Kind::Handle { .. } => {
                shape.is_word_aligned = true;
            }
            Kind::Callback(_) => (shape.is_incomparable, shape.is_word_aligned) = (true, true),
            Kind::Typedef(ty) => shape = self.of_type(api, ty, item.span, depth + 1)?,
            Kind::Record(record) => {
                for member in &record.members {
                    shape.absorb(self.of_type(api, &member.ty, member.span, depth + 1)?);
                    // A union of an address and a `void*` borrows nothing that a setter could name.
                    let borrows =
                        !record.is_union || matches!(api.kind(member.ty.base), Kind::Record(_));
                    shape.has_lifetime |= borrows && !member.ty.pointers.is_empty();
                }
                shape.has_tag = !record.is_union && (shape.has_tag || record.tag().is_some());
                shape.is_incomparable |= record.is_union;
            }
            _ => {}
        }
        self.0.insert(id, shape);
        Ok(shape)
    }

    fn of_type(
        &mut self,
        api: &Api,
        ty: &CType<ItemId>,
        span: Span,
        depth: usize,
    ) -> Fallible<Shape> {
        if !ty.pointers.is_empty() {
            return Ok(Shape { has_pointer: true, is_word_aligned: true, ..Shape::default() });
        }
        if matches!(api.kind(ty.base), Kind::Opaque | Kind::Scalar(Scalar::Void)) {
            let message =
                format!("`{}` is used by value, but its size is unknown", api[ty.base].name);
            let help = "a codec type needs video.xml beside the registry; a new platform type needs a newer vblank-gen";
            return Err(Diagnostic::at(span, message).help(help));
        }
        self.of_item(api, ty.base, depth)
    }
}
