//! Rust types and signatures as text that can be compared and shown.

use std::collections::BTreeMap;

use crate::plan::model::{Access, Size, Type, Wrapper};
use crate::plan::names;

pub fn spelled(of: &Type) -> String {
    with_lifetime(of, "'_")
}

/// Parameter names are left out, since no caller depends on them.
pub fn function(params: &[(String, Type)], returns: Option<&Type>) -> String {
    let params: Vec<_> = params.iter().map(|(_, of)| spelled(of)).collect();
    let returns = returns.map(|of| format!(" -> {}", spelled(of))).unwrap_or_default();
    format!("fn({}){returns}", params.join(", "))
}

pub fn wrapper(Wrapper { name, signature, .. }: &Wrapper) -> String {
    let bound = signature.bound.iter().map(|bound| format!("<T: {}>", spelled(bound)));
    let inputs = signature.inputs.iter().map(|(_, of)| format!(", {}", spelled(of)));
    let returns =
        signature.returns.iter().map(|of| format!(" -> {}", with_lifetime(of, "'static")));
    let (bound, inputs) = (String::from_iter(bound), String::from_iter(inputs));
    format!("unsafe fn {name}{bound}(&self{inputs}){}", String::from_iter(returns))
}

fn with_lifetime(of: &Type, lifetime: &str) -> String {
    let inner = |of: &Type| with_lifetime(of, lifetime);
    let list = |parts: &[Type]| parts.iter().map(inner).collect::<Vec<_>>().join(", ");
    match of {
        Type::Scalar(scalar) => names::scalar(*scalar),
        Type::Bool => "bool".into(),
        Type::CStr => "CStr".into(),
        Type::Tag => "vk::Tag<Self>".into(),
        Type::Generic => "T".into(),
        Type::Named { name, has_lifetime: false } => format!("vk::{name}"),
        Type::Named { name, .. } => format!("vk::{name}<{lifetime}>"),
        Type::Pointer(Access::Read, target) => format!("*const {}", inner(target)),
        Type::Pointer(Access::Write, target) => format!("*mut {}", inner(target)),
        Type::Reference(Access::Read, target) => format!("&{}", inner(target)),
        Type::Reference(Access::Write, target) => format!("&mut {}", inner(target)),
        Type::Array(element, size) => match size {
            Size::Literal(size) => format!("[{}; {size}]", inner(element)),
            Size::Constant { factor: 1, name } => format!("[{}; vk::{name}]", inner(element)),
            Size::Constant { factor, name } => format!("[{}; {factor}*vk::{name}]", inner(element)),
        },
        Type::Slice(element) => format!("[{}]", inner(element)),
        Type::Option(value) => format!("Option<{}>", inner(value)),
        Type::Vec(element) => format!("Vec<{}>", inner(element)),
        Type::Tuple(parts) => format!("({})", list(parts)),
        Type::Support(path, arguments) if arguments.is_empty() => (*path).into(),
        Type::Support(path, arguments) => format!("{path}<{}>", list(arguments)),
    }
}

/// What each alias in the `vk` module stands for.
#[derive(Default)]
pub struct Aliases(pub BTreeMap<String, String>);

impl Aliases {
    /// `text` with each `vk::Alias` in it replaced by its target.
    pub fn expand(&self, text: &str) -> String {
        let mut text = text.to_owned();
        // An alias may name a typedef of a typedef. The bound ends a cycle of them.
        for _ in 0..4 {
            let mut pieces = text.split("vk::");
            let mut expanded = pieces.next().unwrap_or_default().to_owned();
            for piece in pieces {
                let end = piece.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
                let (name, rest) = piece.split_at(end.unwrap_or(piece.len()));
                match self.0.get(name) {
                    Some(target) => expanded.extend([target, rest]),
                    None => expanded.extend(["vk::", piece]),
                }
            }
            if expanded == text {
                break;
            }
            text = expanded;
        }
        text
    }
}
