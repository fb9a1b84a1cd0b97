//! Members and parameters, with the attributes that describe their pointers.

use super::declarator::{self, Declaration};
use super::element::Element;
use super::model::{Field, Length, Signature};
use super::token::{is_identifier, tokenize};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::limits;

/// The children of `parent` with this tag, which is `member` or `param`.
pub fn parse_all(parent: Element<'_>, tag: &'static str) -> Fallible<Vec<Field<String>>> {
    let parse = if tag == "param" { declarator::parse_parameter } else { declarator::parse };
    let mut fields = Vec::<Field<String>>::new();
    for element in parent.children_named(tag) {
        element.limit(fields.len() + 1, limits::MEMBERS, "members or parameters")?;
        // Iterating over the children adds a note for each unknown one.
        element.children().for_each(drop);
        let declaration = parse(&element.code()).map_err(|why| unreadable(element, &why))?;
        if fields.iter().any(|field| field.name == declaration.name) {
            return Err(element.error(format!("`{}` is declared twice", declaration.name)));
        }
        fields.push(describe(element, declaration)?);
    }
    Ok(fields)
}

/// A `<proto>` and its sibling `<param>`s.
pub fn parse_signature(parent: Element<'_>, proto: Element<'_>) -> Fallible<Signature<String>> {
    let returns =
        declarator::parse_parameter(&proto.code()).map_err(|why| unreadable(proto, &why))?.ty;
    Ok(Signature { returns, params: parse_all(parent, "param")? })
}

pub fn unreadable(element: Element<'_>, why: &str) -> Diagnostic {
    element.error(format!("cannot read this C declaration: {why}"))
}

pub fn describe(
    element: Element<'_>,
    Declaration { name, ty, bits }: Declaration,
) -> Fallible<Field<String>> {
    let lengths = match element.attribute("altlen") {
        Some(expression) => vec![length(expression)],
        None => element.list("len").map(length).collect(),
    };
    Ok(Field {
        name,
        span: element.span(),
        comment: element.comment(),
        ty,
        bits,
        lengths,
        optional: element.list("optional").next() == Some("true"),
        unchecked: element.attribute("noautovalidity") == Some("true"),
        externally_synchronized: element.attribute("externsync") == Some("true"),
        stride: element.optional_identifier("stride")?,
        tag: element.optional_identifier("values")?,
    })
}

fn length(text: &str) -> Length<String> {
    let number = |token: &str| token.parse::<u32>().ok().filter(|&number| number > 0);
    let name = |token: &str| is_identifier(token).then(|| token.to_owned());
    let tokens: Vec<_> = tokenize(text).take(16).collect();
    let known = || {
        Some(match tokens[..] {
            ["1"] => Length::One,
            ["null", "-", "terminated"] => Length::NullTerminated,
            [sibling] => Length::Sibling(name(sibling)?),
            [sibling, "-", ">", member] | [sibling, ":", ":", member] => {
                Length::Member { sibling: name(sibling)?, member: name(member)? }
            }
            [sibling, "/", divisor] => {
                Length::Quotient { sibling: name(sibling)?, divisor: number(divisor)? }
            }
            ["(", sibling, "+", bias, ")", "/", divisor]
                if number(bias)? == number(divisor)? - 1 =>
            {
                Length::RoundedUp { sibling: name(sibling)?, divisor: number(divisor)? }
            }
            [factor, "*", constant] => {
                Length::Multiple { factor: number(factor)?, constant: name(constant)? }
            }
            _ => return None,
        })
    };
    known().unwrap_or(Length::Unknown)
}
