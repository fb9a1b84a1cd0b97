//! The items of the `vk` module, other than structs and unions.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::attributes::{self, cfg, ident};
use super::types::{Lifetime, c_string, decimal, hexadecimal, ty};
use super::{Switches, records};
use crate::plan::model::{Body, Constant, Header, Item, Type, Value, Variant};

/// The item's paragraphs.
pub fn emit(Item { header, body }: &Item, switches: Switches) -> Vec<TokenStream> {
    let (name, attributes, cfg) = (ident(&header.name), attributes::of(header), cfg(&header.cfg));
    let newtype = |raw, must_use: Option<TokenStream>| {
        quote! {
            #attributes
            #[derive(Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
            #must_use
            #[repr(transparent)]
            pub struct #name(#raw);
        }
    };
    match body {
        Body::Record(record) => records::emit(header, record, switches),
        Body::Alias(target) => {
            let borrows = matches!(target, Type::Named { has_lifetime: true, .. });
            let (generics, target) = if borrows {
                (Some(quote! { <'a> }), ty(target, Lifetime::Own))
            } else {
                (None, ty(target, Lifetime::Static))
            };
            vec![quote! { #attributes pub type #name #generics = #target; }]
        }
        Body::Reexport(target) => {
            let target = attributes::path(target);
            vec![quote! { #cfg pub use #target as #name; }]
        }
        Body::Constant { ty: of, value } => {
            let (of, value) = (ty(of, Lifetime::Elided), constant(value));
            vec![quote! { #attributes pub const #name: #of = #value; }]
        }
        Body::Handle { dispatchable, object_type } => {
            let definition = newtype(
                if *dispatchable {
                    quote! { usize }
                } else {
                    quote! { u64 }
                },
                None,
            );
            let object_type = object_type.iter().map(|value| ident(value));
            vec![quote! { #definition #cfg handle!(#name #(, #object_type)*); }]
        }
        Body::Enum { variants, is_status, descriptions } => {
            let must_use = is_status.then(|| quote! { #[must_use = "this may be a code other than SUCCESS, such as TIMEOUT; `.result()` makes that an error"] });
            let definition = newtype(quote! { i32 }, must_use);
            let constants = constants(header, variants, |value| {
                let value = decimal(value);
                quote! { Self(#value) }
            });
            vec![
                quote! { #definition #cfg enumeration!(#name); },
                constants,
                names(header, &header.name, variants, &quote! { i32 }, decimal),
                descriptions.iter().map(|rows| described(&name, rows)).collect(),
            ]
        }
        Body::Flags { wide, marker, variants } => {
            let (set, bits) = (
                if *wide {
                    quote! { FlagSet64 }
                } else {
                    quote! { FlagSet }
                },
                ident(marker),
            );
            let constants = constants(header, variants, |value| {
                let value = hexadecimal(value);
                quote! { Self::from_raw(#value) }
            });
            let definition =
                quote! { #attributes pub type #name = vk::#set<#bits>; #cfg flag_bits!(#bits); };
            vec![
                definition,
                constants,
                names(header, marker, variants, &quote! { u64 }, hexadecimal),
            ]
        }
        Body::Function { nullable, params, returns } => {
            let (names, types): (Vec<_>, Vec<_>) =
                params.iter().map(|(name, of)| (ident(name), ty(of, Lifetime::Elided))).unzip();
            let returns = returns.iter().map(|of| ty(of, Lifetime::Static));
            let function =
                quote! { unsafe extern "system" fn(#(#names: #types),*) #(-> #returns)* };
            let function = if *nullable {
                quote! { Option<#function> }
            } else {
                function
            };
            vec![quote! { #attributes pub type #name = #function; }]
        }
    }
}

fn constant(value: &Value) -> TokenStream {
    match value {
        Value::Alias(target) => {
            let target = ident(target);
            quote! { vk::#target }
        }
        Value::Literal(Constant::Integer(value @ 0x1_0000.., _)) => hexadecimal(*value),
        Value::Literal(Constant::Integer(value, _)) => decimal(*value),
        Value::Literal(Constant::Float(value)) => {
            proc_macro2::TokenTree::from(Literal::f32_unsuffixed(*value)).into()
        }
        Value::Literal(Constant::Text(text)) => proc_macro2::TokenTree::from(c_string(text)).into(),
        Value::Literal(Constant::Version(parts)) => {
            let parts = parts.map(decimal);
            quote! { vk::make_api_version(#(#parts),*) }
        }
    }
}

fn constants(
    header: &Header,
    variants: &[Variant],
    construct: impl Fn(i128) -> TokenStream,
) -> TokenStream {
    if variants.is_empty() {
        return TokenStream::new();
    }
    let constants = variants.iter().map(|variant| {
        let (name, attributes) = (ident(&variant.header.name), attributes::of(&variant.header));
        let value = variant
            .alias_of
            .as_deref()
            .map(ident)
            .map_or_else(|| construct(variant.value), |target| quote! { Self::#target });
        quote! { #attributes pub const #name: Self = #value; }
    });
    let (name, cfg) = (ident(&header.name), cfg(&header.cfg));
    quote! { #cfg impl #name { #(#constants)* } }
}

fn described(name: &Ident, rows: &[(i128, String)]) -> TokenStream {
    let rows = rows.iter().map(|(value, text)| {
        let value = decimal(*value);
        quote! { (#value, #text) }
    });
    quote! { impl #name { pub(crate) const DESCRIPTIONS: &[(i32, &str)] = &[#(#rows),*]; } }
}

/// The table that `Debug` and `FromStr` read.
fn names(
    header: &Header,
    holder: &str,
    variants: &[Variant],
    raw: &TokenStream,
    number: fn(i128) -> TokenStream,
) -> TokenStream {
    let rows = variants.iter().filter(|variant| variant.is_listed).map(|variant| {
        let (name, value, cfg) =
            (&variant.header.name, number(variant.value), cfg(&variant.header.cfg));
        quote! { #cfg (#name, #value) }
    });
    let (holder, cfg) = (ident(holder), cfg(&header.cfg));
    quote! { #cfg impl support::Named<#raw> for #holder { const NAMES: &[(&str, #raw)] = &[#(#rows),*]; } }
}
