//! Packs bitfields into 32-bit words, first member in the lowest bits.

use super::model::{Action, Bits, Field, Method, Scalar, Shown, Type};
use super::{Planner, names};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::parse::model::Field as Member;
use crate::resolve::model::{ItemId, Kind};

const WORD: u32 = 32;

impl Planner<'_> {
    /// Takes the members of one word off the front of `members`.
    pub(super) fn bitfield_word(
        &self,
        previous: Option<&Member<ItemId>>,
        members: &mut &[Member<ItemId>],
        position: usize,
        methods: &mut Vec<Method>,
    ) -> Fallible<Field> {
        // GCC starts the bitfields in the spare bytes after a small member, and MSVC does not.
        if previous.is_some_and(|previous| previous.bits.is_none() && !self.fills_words(previous)) {
            return Err(Diagnostic::at(
                members[0].span,
                "compilers disagree on where a bitfield goes after a member that may end inside a word",
            ));
        }
        let mut packed = Vec::new();
        let mut shift = 0;
        while let Some((member, width)) = members
            .first()
            .and_then(|member| Some((member, member.bits?)))
            .filter(|(_, width)| shift + width <= WORD)
        {
            let is_flags = self.is_narrow_flags(member.ty.base);
            if !is_flags && self.integer(member.ty.base) != Some(Scalar::Unsigned(WORD)) {
                return Err(Diagnostic::at(
                    member.span,
                    "compilers disagree on the layout of a bitfield that is not 32 bits, unsigned",
                ));
            }
            packed.push((member, Bits { shift, width, is_flags }));
            shift += width;
            *members = &members[1..];
        }
        // GCC puts a small member into the word's spare bytes, and MSVC does not.
        if let Some(next) = members
            .first()
            .filter(|next| WORD - shift >= 8 && next.bits.is_none() && !self.fills_words(next))
        {
            return Err(Diagnostic::at(
                next.span,
                "compilers disagree on where this member goes, after bitfields that do not fill their word",
            ));
        }

        let parts: Vec<_> = packed.iter().map(|(member, _)| names::field(&member.name)).collect();
        let field =
            if parts.len() <= 2 { parts.join("_and_") } else { format!("bitfields_{position}") };
        for ((member, bits), name) in packed.iter().zip(parts) {
            let (c_name, width, ty) = (&member.name, bits.width, self.named(member.ty.base));
            let method = |name, doc, action| Method {
                name,
                docs: vec![doc],
                field: field.clone(),
                ty: ty.clone(),
                action,
            };
            methods.push(method(
                format!("get_{name}"),
                format!("The bitfield `{c_name}`."),
                Action::ReadBits(*bits),
            ));
            methods.push(method(
                name,
                format!("Sets `{c_name}` to the lowest {width} bits of the value."),
                Action::StoreBits(*bits),
            ));
        }
        let layout: Vec<_> = packed
            .iter()
            .map(|(member, bits)| format!("`{}:{}`", member.name, bits.width))
            .collect();
        let doc = format!("Bitfields, lowest first: {}", layout.join(", "));
        Ok(Field { name: field, doc, ty: Type::Scalar(Scalar::Unsigned(WORD)), shown: Shown::AsIs })
    }

    fn is_narrow_flags(&self, id: ItemId) -> bool {
        match *self.api.kind(id) {
            Kind::FlagBits(flags) => self.is_narrow_flags(flags),
            Kind::Flags { wide } => !wide,
            _ => false,
        }
    }

    /// Whether a member starts and ends on the boundary of a word.
    fn fills_words(&self, member: &Member<ItemId>) -> bool {
        !member.ty.pointers.is_empty() || self.shapes.get(member.ty.base).is_word_aligned
    }
}
