//! Constants and enum values, in `<enums>` blocks and inside `<require>`.

use super::element::Element;
use super::literal;
use super::model::{Enumerant, Literal, Registry, Scalar};
use super::token::is_identifier;
use crate::diagnostic::Fallible;

/// Each extension owns a range of enum values.
const EXTENSION_BASE: i128 = 1_000_000_000;
const EXTENSION_RANGE: i128 = 1000;

pub fn parse_block(block: Element<'_>, registry: &mut Registry) -> Fallible<()> {
    let kind = block.attribute("type");
    // The block of constants is recognised by its `type`, or in older releases by the space in its name.
    let name = block.attribute("name").unwrap_or("");
    let group = (kind != Some("constants") && is_identifier(name)).then(|| name.to_owned());
    match number(block, "bitwidth")? {
        None | Some(32) => {}
        Some(64) => registry.wide_groups.extend(group.clone()),
        Some(bits) => {
            return Err(block.error(format!("the layout of a {bits}-bit enum is unknown")));
        }
    }
    registry.bit_groups.extend(group.clone().filter(|_| kind == Some("bitmask")));
    for element in block.children() {
        let enumerant =
            parse(element, None)?.ok_or_else(|| element.error("this <enum> has no value"))?;
        registry.enumerants.push(Enumerant {
            group: group.clone(),
            is_original: true,
            ..enumerant
        });
    }
    Ok(())
}

/// Gives nothing for an `<enum>` that only refers to one defined elsewhere.
pub fn parse(element: Element<'_>, extension_number: Option<u32>) -> Fallible<Option<Enumerant>> {
    let value = if let Some(target) = element.optional_identifier("alias")? {
        Literal::Alias(target)
    } else if let Some(text) = element.attribute("value") {
        let declared = element.attribute("type").and_then(Scalar::from_c);
        literal::parse(text, declared)
            .ok_or_else(|| element.error(format!("cannot read the value `{text:.80}`")))?
    } else if let Some(position) = number(element, "bitpos")? {
        let bit = 1u64
            .checked_shl(position)
            .ok_or_else(|| element.error(format!("bit {position} does not fit in 64 bits")))?;
        Literal::Integer(bit.into(), Scalar::Unsigned(64))
    } else if let Some(offset) = number(element, "offset")? {
        let extension = number(element, "extnumber")?.or(extension_number);
        let extension = extension.ok_or_else(|| {
            element.error("an `offset` outside an extension needs an `extnumber`")
        })?;
        let value =
            EXTENSION_BASE + (i128::from(extension) - 1) * EXTENSION_RANGE + i128::from(offset);
        Literal::Integer(
            if element.attribute("dir") == Some("-") { -value } else { value },
            Scalar::Signed(32),
        )
    } else {
        return Ok(None);
    };
    Ok(Some(Enumerant {
        name: element.identifier(element.required("name")?)?,
        span: element.span(),
        comment: element.comment(),
        group: element.optional_identifier("extends")?,
        is_original: false,
        is_deprecated: element.is_deprecated(),
        value,
    }))
}

pub fn number(element: Element<'_>, attribute: &str) -> Fallible<Option<u32>> {
    let parse = |text: &str| {
        text.parse().map_err(|_| {
            element.error(format!("`{attribute}` must be a whole number, not `{text:.40}`"))
        })
    };
    element.attribute(attribute).map(parse).transpose()
}
