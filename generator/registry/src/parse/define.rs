//! The types that the registry gives as raw C: defines, base types and old function pointers.

use super::declarator;
use super::literal;
use super::model::{Body, Literal, Scalar};
use super::token::tokenize;

/// Recognises an object-like macro with a numeric value, or a type whose category is `define`.
pub fn parse_define(name: &str, code: &str) -> Body {
    if let Ok(body) = parse_base_type(name, code) {
        return body;
    }
    value(name, code).map_or(Body::Preprocessor, Body::Define)
}

fn value(name: &str, code: &str) -> Option<Literal> {
    let (before, after) = code.split_once("#define")?;
    if before.trim_end().ends_with("//") || before.contains("#if") {
        return None;
    }
    let value = after.trim_start().strip_prefix(name)?.split("//").next()?.trim();
    let Some((packer, arguments)) = value.split_once('(') else {
        return literal::parse(value, None);
    };
    let mut parts: Vec<_> = arguments
        .strip_suffix(')')?
        .split(',')
        .map(|part| literal::parse(part.trim(), None))
        .collect::<Option<_>>()?;
    if parts.len() == 3 {
        parts.insert(0, Literal::Integer(0, Scalar::Unsigned(32)));
    }
    let packer = packer.trim();
    (packer.starts_with("VK_MAKE_") && packer.ends_with("_VERSION") && parts.len() == 4)
        .then_some(Literal::Version(parts))
}

pub fn parse_base_type(name: &str, code: &str) -> Result<Body, String> {
    // The other branch is Objective-C.
    let code =
        code.split_once("#else").map_or(code, |(_, c)| c.split("#endif").next().unwrap_or(c));
    let code = code.trim().trim_end_matches(';');
    if tokenize(code).eq(["struct", name]) {
        return Ok(Body::Opaque);
    }
    let definition =
        code.strip_prefix("typedef").ok_or("expected a typedef or a struct declaration")?;
    let mut ty = declarator::parse(definition)?.ty;
    if tokenize(definition).any(|token| token == "struct") {
        ty.base = "void".into();
    }
    Ok(if ty.base == "void" && ty.pointers.is_empty() { Body::Opaque } else { Body::Typedef(ty) })
}

/// Splits `typedef R (VKAPI_PTR *name)(A a, B b);` into `R name` and the parameters.
pub fn split_function_pointer(code: &str) -> Option<(String, Vec<&str>)> {
    let (returns, rest) = code.trim().strip_prefix("typedef")?.split_once('(')?;
    let (name, rest) = rest.split_once('*')?.1.split_once(')')?;
    let list = rest.trim().strip_prefix('(')?.trim_end_matches(';').trim_end().strip_suffix(')')?;
    let params = if list.trim() == "void" { Vec::new() } else { list.split(',').collect() };
    Some((format!("{returns} {name}"), params))
}
