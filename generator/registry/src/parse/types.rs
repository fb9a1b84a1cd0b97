//! `<type>` definitions.

use super::element::Element;
use super::model::{Body, Definition, Signature};
use super::{declarator, define, field};
use crate::diagnostic::Fallible;
use crate::limits;

pub fn parse(element: Element<'_>) -> Fallible<Definition> {
    let tagged_name = || element.child("proto").unwrap_or(element).child("name").map(Element::text);
    let name = element
        .attribute("name")
        .or_else(tagged_name)
        .ok_or_else(|| element.error("this <type> has no name"))?;
    let (name, body) = if element.attribute("category") == Some("include") {
        (name.to_owned(), Body::Preprocessor)
    } else {
        (element.identifier(name)?, body(element, name).unwrap_or_else(Body::Unknowable))
    };
    Ok(Definition {
        name,
        span: element.span(),
        comment: element.comment(),
        is_command: false,
        is_deprecated: element.is_deprecated(),
        body,
    })
}

fn body(element: Element<'_>, name: &str) -> Fallible<Body> {
    if let Some(target) = element.optional_identifier("alias")? {
        return Ok(Body::Alias(target));
    }
    let inner_type = || {
        element
            .child("type")
            .map(Element::text)
            .ok_or_else(|| element.error(format!("`{name}` lacks its inner <type>")))
    };
    let Some(category) = element.attribute("category") else { return Ok(Body::Foreign) };
    Ok(match category {
        "define" => define::parse_define(name, &element.code()),
        "basetype" => define::parse_base_type(name, &element.code())
            .map_err(|why| field::unreadable(element, &why))?,
        "enum" => Body::Enum,
        "bitmask" => Body::Flags {
            base: inner_type()?.to_owned(),
            bits: element
                .optional_identifier("bitvalues")?
                .or(element.optional_identifier("requires")?),
        },
        "handle" => Body::Handle {
            dispatchable: match inner_type()? {
                "VK_DEFINE_HANDLE" => true,
                "VK_DEFINE_NON_DISPATCHABLE_HANDLE" => false,
                other => {
                    return Err(
                        element.error(format!("the size of a handle made by `{other}` is unknown"))
                    );
                }
            },
            object_type: element.optional_identifier("objtypeenum")?,
        },
        "struct" | "union" => {
            let members = field::parse_all(element, "member")?;
            if members.is_empty() {
                return Err(
                    element.error(format!("`{name}` has no members, so C gives it no layout"))
                );
            }
            Body::Record {
                is_union: category == "union",
                members,
                extends: element.identifiers("structextends")?,
            }
        }
        "funcpointer" => Body::Callback(match element.child("proto") {
            Some(proto) => field::parse_signature(element, proto)?,
            None => typedef_signature(element)?,
        }),
        _ => {
            return Err(element.error(format!(
                "the layout of `{name}` is unknown: its category is `{category:.80}`"
            )));
        }
    })
}

fn typedef_signature(element: Element<'_>) -> Fallible<Signature<String>> {
    let code = element.code();
    let (proto, params) = define::split_function_pointer(&code)
        .ok_or_else(|| field::unreadable(element, "expected a function pointer"))?;
    element.limit(params.len(), limits::MEMBERS, "members or parameters")?;
    let declare =
        |code| declarator::parse_parameter(code).map_err(|why| field::unreadable(element, &why));
    Ok(Signature {
        returns: declare(&proto)?.ty,
        params: params
            .into_iter()
            .map(|param| field::describe(element, declare(param)?))
            .collect::<Fallible<_>>()?,
    })
}
