//! Constants and enum values.

use super::model::{Constant, Kind};
use super::names::{Entry, Names};
use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::exceptions;
use crate::parse::model::{Body, Enumerant, Literal, Registry, Scalar};

pub fn resolve(names: &Names<'_>, enumerant: &Enumerant) -> Fallible<Kind> {
    let Enumerant { name, span, group, value, .. } = enumerant;
    let fault = |what: &str| Diagnostic::at(*span, format!("`{name}` {what}"));
    if let Literal::Alias(target) = value {
        let (id, target) = names.follow(target, *span)?;
        return target
            .literal()
            .map(|_| Kind::Alias(id))
            .ok_or_else(|| fault("is an alias of something that has no value"));
    }
    let Some(group) = group else { return constant(names, value, *span).map(Kind::Constant) };

    let (group, entry) = names.follow(group, *span)?;
    let owner = names.flags_of(group).unwrap_or(group);
    let range = match names.entries[owner.0].body() {
        Some(Body::Flags { base, .. }) if base == exceptions::FLAGS[0] => Scalar::Unsigned(64),
        Some(Body::Flags { .. }) => Scalar::Unsigned(32),
        Some(Body::Enum) if names.holds_bits(entry.name()) => Scalar::Unsigned(32),
        Some(Body::Enum) => Scalar::Signed(32),
        _ => return Err(fault(&format!("extends `{}`, which is not an enum", entry.name()))),
    };
    match *value {
        Literal::Integer(value, _) if fits(value, range) => Ok(Kind::Value { owner, value }),
        _ => Err(fault(&format!("has a value that does not fit in `{}`", entry.name()))),
    }
}

pub fn constant(names: &Names<'_>, literal: &Literal, span: Span) -> Fallible<Constant> {
    let unfit = || Diagnostic::at(span, "this value does not fit its type");
    Ok(match literal {
        Literal::Integer(value, ty) if fits(*value, *ty) => Constant::Integer(*value, *ty),
        Literal::Integer(..) | Literal::Alias(_) => return Err(unfit()),
        Literal::Float(value) => Constant::Float(*value),
        Literal::Text(text) => Constant::Text(text.clone()),
        Literal::Version(parts) => {
            let mut numbers = [0; 4];
            for ((number, part), bits) in numbers.iter_mut().zip(parts).zip([3, 7, 10, 12]) {
                *number = match evaluate(names, part, span)? {
                    Literal::Integer(value, _) if fits(*value, Scalar::Unsigned(bits)) => {
                        *value as u32
                    }
                    _ => return Err(unfit()),
                };
            }
            Constant::Version(numbers)
        }
    })
}

/// Several blocks may define one name, as long as they agree.
pub fn check_repeats(names: &Names<'_>, registry: &Registry) -> Fallible<()> {
    for repeat in &registry.enumerants {
        let Entry::Enumerant(first) = names.entries[names.find(&repeat.name, repeat.span)?.0]
        else {
            continue;
        };
        if first.value == repeat.value {
            continue;
        }
        let (a, b) = (
            evaluate(names, &first.value, first.span)?,
            evaluate(names, &repeat.value, repeat.span)?,
        );
        let values = match (a, b) {
            (Literal::Integer(a, _), Literal::Integer(b, _)) if a == b => continue,
            (Literal::Integer(a, _), Literal::Integer(b, _)) => format!(": {a} and {b}"),
            _ if a == b => continue,
            _ => String::new(),
        };
        return Err(Diagnostic::at(
            repeat.span,
            format!("`{}` has conflicting values{values}", repeat.name),
        ));
    }
    Ok(())
}

fn evaluate<'a>(names: &Names<'a>, literal: &'a Literal, span: Span) -> Fallible<&'a Literal> {
    let Literal::Alias(target) = literal else { return Ok(literal) };
    names
        .follow(target, span)?
        .1
        .literal()
        .ok_or_else(|| Diagnostic::at(span, format!("`{target}` has no value")))
}

fn fits(value: i128, ty: Scalar) -> bool {
    match ty {
        Scalar::Unsigned(bits) => (0..1 << bits).contains(&value),
        Scalar::Signed(bits) => (-(1 << (bits - 1))..1 << (bits - 1)).contains(&value),
        Scalar::Int => fits(value, Scalar::Signed(32)),
        Scalar::Size => fits(value, Scalar::Unsigned(32)),
        _ => false,
    }
}
