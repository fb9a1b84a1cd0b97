//! `<command>` definitions.

use super::element::Element;
use super::field;
use super::model::{Body, Definition};
use crate::diagnostic::Fallible;

pub fn parse(element: Element<'_>) -> Fallible<Definition> {
    let (name, body) = if let Some(target) = element.optional_identifier("alias")? {
        (element.required("name")?, Body::Alias(target))
    } else {
        let proto =
            element.child("proto").ok_or_else(|| element.error("this <command> has no <proto>"))?;
        let name = proto.child("name").ok_or_else(|| proto.error("this <proto> has no <name>"))?;
        let successes = element.identifiers("successcodes")?;
        let errors = element.identifiers("errorcodes")?;
        let body =
            field::parse_signature(element, proto).map_or_else(Body::Unknowable, |signature| {
                Body::Command { signature, successes, errors }
            });
        (name.text(), body)
    };
    Ok(Definition {
        name: element.identifier(name)?,
        span: element.span(),
        comment: element.comment(),
        is_command: true,
        is_deprecated: element.is_deprecated(),
        body,
    })
}
