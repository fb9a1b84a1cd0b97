//! Types and commands.

use heck::ToShoutySnakeCase;

use super::enumerants;
use super::model::{Command, ItemId, Kind, Record};
use super::names::{Entry, Names};
use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::exceptions::{self, Fix};
use crate::parse::declarator::{self, CType, Dimension};
use crate::parse::model::{Body, Definition, Field, Length, Literal, Scalar, Signature};

pub fn resolve(
    names: &Names<'_>,
    definition: &Definition,
    header: u32,
    notes: &mut Vec<Diagnostic>,
) -> Fallible<Kind> {
    let Definition { name, span, body, .. } = definition;
    let (id, span) = (names.find(name, *span)?, *span);
    Ok(match body {
        Body::Alias(_) => {
            let target = names.target(id)?;
            let is_alike = match names.entries[target.0] {
                Entry::Definition(target) => target.is_command == definition.is_command,
                Entry::Scalar(..) => !definition.is_command,
                Entry::Enumerant(_) => false,
            };
            if !is_alike {
                let what = if definition.is_command { "command" } else { "type" };
                let message = format!("`{name}` is an alias of something that is not a {what}");
                return Err(Diagnostic::at(span, message));
            }
            Kind::Alias(target)
        }
        Body::Define(Literal::Alias(_)) => names.target(id).map_or(Kind::Preprocessor, Kind::Alias),
        Body::Define(literal) => Kind::Constant(enumerants::constant(names, literal, span)?),
        Body::Foreign => foreign(names, name, span)?,
        Body::Opaque => Kind::Opaque,
        Body::Preprocessor => Kind::Preprocessor,
        Body::Unknowable(why) => Kind::Unknowable(why.clone()),
        Body::Typedef(ty) => Kind::Typedef(c_type(names, ty, span)?),
        Body::Handle { dispatchable, object_type } => {
            let by_name = || {
                format!(
                    "{}{}",
                    exceptions::OBJECT_TYPE_PREFIX,
                    name.trim_start_matches("Vk").to_shouty_snake_case()
                )
            };
            let object_type = match object_type {
                Some(value) => Some(enum_value(names, value, span)?),
                None => enum_value(names, &by_name(), span).ok(),
            };
            Kind::Handle { dispatchable: *dispatchable, object_type }
        }
        Body::Enum => match names.flags_of(id) {
            Some(flags) => Kind::FlagBits(flags),
            None if names.is_wide(name) => Kind::Unknowable(Diagnostic::at(
                span,
                format!("the layout of `{name}` is unknown: it has 64 bits, and no flag type"),
            )),
            None if names.holds_bits(name) => Kind::Flags { wide: false },
            None => Kind::Enum,
        },
        Body::Flags { base, bits } if exceptions::FLAGS.contains(&base.as_str()) => {
            if let Some(bits) = bits.as_ref().filter(|bits| names.get(bits).is_none()) {
                let message =
                    format!("`{name}` takes its bits from `{bits}`, which is not defined");
                notes.push(Diagnostic::at(span, message));
            }
            Kind::Flags { wide: base == exceptions::FLAGS[0] }
        }
        Body::Flags { base, .. } => Kind::Unknowable(Diagnostic::at(
            span,
            format!("the width of flags made of `{base:.80}` is unknown"),
        )),
        Body::Record { is_union, members, extends } => {
            let mut roots: Vec<&str> = extends.iter().map(String::as_str).collect();
            for fix in exceptions::fixes(name, header) {
                if let Fix::Extends(missing) = fix {
                    roots.extend(*missing);
                }
            }
            let mut extends = Vec::new();
            for root in roots {
                match names.follow(root, span) {
                    Ok((root, _)) if extends.contains(&root) => {}
                    Ok((root, _)) => extends.push(root),
                    Err(_) => notes.push(Diagnostic::at(
                        span,
                        format!("`{name}` extends `{root:.200}`, which is not defined"),
                    )),
                }
            }
            let members = fields(names, members, name, header)?;
            check_tag(names, &members, *is_union)?;
            Kind::Record(Record { is_union: *is_union, members, extends })
        }
        Body::Callback(callback) => Kind::Callback(signature(names, callback, definition, header)?),
        Body::Command { signature: command, successes, errors } => Kind::Command(Command {
            signature: signature(names, command, definition, header)?,
            successes: successes.clone(),
            errors: errors.clone(),
        }),
    })
}

/// The items that the definition refers to.
pub fn uses(kind: &Kind) -> Vec<ItemId> {
    fn of_type(ty: &CType<ItemId>) -> impl Iterator<Item = ItemId> {
        let sizes = ty
            .dimensions
            .iter()
            .filter_map(|size| if let Dimension::Constant(id) = size { Some(*id) } else { None });
        sizes.chain([ty.base])
    }
    fn of_field(field: &Field<ItemId>) -> impl Iterator<Item = ItemId> {
        let lengths = field.lengths.iter().filter_map(|length| {
            if let Length::Multiple { constant, .. } = length { Some(*constant) } else { None }
        });
        of_type(&field.ty).chain(field.tag).chain(lengths)
    }
    match kind {
        Kind::Alias(target) | Kind::FlagBits(target) => vec![*target],
        Kind::Typedef(ty) => of_type(ty).collect(),
        Kind::Handle { object_type, .. } => object_type.iter().copied().collect(),
        Kind::Record(record) => record.members.iter().flat_map(of_field).collect(),
        Kind::Callback(signature) | Kind::Command(Command { signature, .. }) => {
            of_type(&signature.returns).chain(signature.params.iter().flat_map(of_field)).collect()
        }
        _ => Vec::new(),
    }
}

fn foreign(names: &Names<'_>, name: &str, span: Span) -> Fallible<Kind> {
    if let Some(scalar) = Scalar::from_c(name) {
        return Ok(Kind::Scalar(scalar));
    }
    let Some(c) = exceptions::foreign_type(name) else {
        return Ok(if exceptions::is_video_enum(name) { Kind::Enum } else { Kind::Opaque });
    };
    let declaration =
        declarator::parse(&format!("{c} {name}")).map_err(|why| Diagnostic::at(span, why))?;
    Ok(Kind::Typedef(c_type(names, &declaration.ty, span)?))
}

fn c_type(names: &Names<'_>, ty: &CType<String>, span: Span) -> Fallible<CType<ItemId>> {
    let (_, base) = names.follow(&ty.base, span)?;
    if base.literal().is_some()
        || matches!(base.body(), Some(Body::Command { .. } | Body::Preprocessor))
    {
        return Err(Diagnostic::at(span, format!("`{}` is not a type", ty.base)));
    }
    let dimension = |dimension: &Dimension<String>| match dimension {
        Dimension::Literal(size) => Ok(Dimension::Literal(*size)),
        Dimension::Constant(name) => size_constant(names, name, span).map(Dimension::Constant),
    };
    Ok(CType {
        base: names.find(&ty.base, span)?,
        pointers: ty.pointers.clone(),
        dimensions: ty.dimensions.iter().map(dimension).collect::<Fallible<_>>()?,
    })
}

fn size_constant(names: &Names<'_>, name: &str, span: Span) -> Fallible<ItemId> {
    match names.follow(name, span)? {
        (id, Entry::Enumerant(size))
            if size.group.is_none()
                && matches!(size.value, Literal::Integer(1..=0x7fff_ffff, _)) =>
        {
            Ok(id)
        }
        _ => {
            Err(Diagnostic::at(span, format!("`{name}` is not a constant that can size an array")))
        }
    }
}

fn enum_value(names: &Names<'_>, name: &str, span: Span) -> Fallible<ItemId> {
    match names.follow(name, span)? {
        (id, Entry::Enumerant(value)) if value.group.is_some() => Ok(id),
        _ => Err(Diagnostic::at(span, format!("`{name}` is not a value of an enum"))),
    }
}

fn signature(
    names: &Names<'_>,
    signature: &Signature<String>,
    owner: &Definition,
    header: u32,
) -> Fallible<Signature<ItemId>> {
    Ok(Signature {
        returns: c_type(names, &signature.returns, owner.span)?,
        params: fields(names, &signature.params, &owner.name, header)?,
    })
}

fn fields(
    names: &Names<'_>,
    fields: &[Field<String>],
    owner: &str,
    header: u32,
) -> Fallible<Vec<Field<ItemId>>> {
    let fixes: Vec<_> = exceptions::fixes(owner, header).collect();
    let resolve = |field: &Field<String>| {
        let (name, span) = (field.name.clone(), field.span);
        let is_raw = fixes.iter().any(|fix| matches!(fix, Fix::Raw(raw) if *raw == name));
        let lengths = if is_raw {
            vec![Length::Unknown]
        } else {
            field.lengths.iter().map(|len| length(names, len, span)).collect()
        };
        let tag = field.tag.as_ref().map(|tag| enum_value(names, tag, span)).transpose()?;
        let ty = c_type(names, &field.ty, span)?;
        Ok(Field {
            name,
            span,
            comment: field.comment.clone(),
            ty,
            bits: field.bits,
            lengths,
            optional: field.optional,
            unchecked: field.unchecked,
            externally_synchronized: field.externally_synchronized,
            stride: field.stride.clone(),
            tag,
        })
    };
    fields.iter().map(resolve).collect()
}

fn length(names: &Names<'_>, length: &Length<String>, span: Span) -> Length<ItemId> {
    match length.clone() {
        Length::One => Length::One,
        Length::NullTerminated => Length::NullTerminated,
        Length::Sibling(sibling) => Length::Sibling(sibling),
        Length::Member { sibling, member } => Length::Member { sibling, member },
        Length::Quotient { sibling, divisor } => Length::Quotient { sibling, divisor },
        Length::RoundedUp { sibling, divisor } => Length::RoundedUp { sibling, divisor },
        Length::Multiple { factor, constant } => size_constant(names, &constant, span)
            .map_or(Length::Unknown, |constant| Length::Multiple { factor, constant }),
        Length::Unknown => Length::Unknown,
    }
}

/// `push_next` writes through the first two members, so they must be `sType` and `pNext`.
fn check_tag(names: &Names<'_>, members: &[Field<ItemId>], is_union: bool) -> Fallible<()> {
    let Some(tagged) = members.first().filter(|member| member.tag.is_some()) else { return Ok(()) };
    let is_enum = matches!(names.entries[names.target(tagged.ty.base)?.0].body(), Some(Body::Enum))
        && tagged.ty.is_plain();
    let has_link = members.get(1).is_some_and(|link| {
        link.name == exceptions::NEXT
            && link.ty.pointers.len() == 1
            && link.ty.dimensions.is_empty()
    });
    if is_enum && has_link && !is_union && tagged.bits.is_none() {
        return Ok(());
    }
    Err(Diagnostic::at(
        tagged.span,
        format!("a tagged struct must start with its tag and the pointer `{}`", exceptions::NEXT),
    ))
}
