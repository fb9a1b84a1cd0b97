//! Types and numbers.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::attributes::{self, ident};
use crate::plan::model::{Access, Scalar, Size, Type};
use crate::plan::names;

/// The lifetime that references and borrowing structs are written with.
#[derive(Clone, Copy)]
pub enum Lifetime {
    Own,
    Elided,
    Static,
}

pub fn ty(of: &Type, lifetime: Lifetime) -> TokenStream {
    let inner = |inner: &Type| ty(inner, lifetime);
    match of {
        Type::Scalar(of) => {
            let name = ident(&names::scalar(*of));
            quote! { #name }
        }
        Type::Generic => quote! { T },
        Type::Tuple(parts) => tuple(&parts.iter().map(inner).collect::<Vec<_>>()),
        Type::Support(path, arguments) => {
            let (path, arguments) = (attributes::path(path), arguments.iter().map(inner));
            if arguments.len() == 0 {
                path
            } else {
                quote! { #path <#(#arguments),*> }
            }
        }
        Type::Bool => quote! { bool },
        Type::CStr => quote! { CStr },
        Type::Tag => quote! { vk::Tag<Self> },
        Type::Named { name, has_lifetime } => {
            let name = ident(name);
            match lifetime {
                _ if !has_lifetime => quote! { vk::#name },
                Lifetime::Own => quote! { vk::#name<'a> },
                Lifetime::Elided => quote! { vk::#name<'_> },
                Lifetime::Static => quote! { vk::#name<'static> },
            }
        }
        Type::Pointer(access, target) => {
            let target = inner(target);
            if *access == Access::Read {
                quote! { *const #target }
            } else {
                quote! { *mut #target }
            }
        }
        Type::Reference(access, target) => {
            let own = matches!(lifetime, Lifetime::Own).then(|| quote! { 'a });
            // Tying what is behind `&mut` to `'a` would keep it borrowed for as long as it lives.
            let (mutable, target) = if *access == Access::Read {
                (None, inner(target))
            } else {
                (Some(quote! { mut }), ty(target, Lifetime::Elided))
            };
            quote! { &#own #mutable #target }
        }
        Type::Array(element, length) => {
            let (element, length) = (inner(element), size(length));
            quote! { [#element; #length] }
        }
        Type::Slice(element) => {
            let element = inner(element);
            quote! { [#element] }
        }
        Type::Option(value) => {
            let value = inner(value);
            quote! { Option<#value> }
        }
        Type::Vec(element) => {
            let element = inner(element);
            quote! { Vec<#element> }
        }
    }
}

/// One part stands for itself.
pub fn tuple(parts: &[TokenStream]) -> TokenStream {
    match parts {
        [one] => one.clone(),
        _ => quote! { (#(#parts),*) },
    }
}

pub fn size(size: &Size) -> TokenStream {
    match size {
        Size::Literal(size) => decimal(*size),
        Size::Constant { factor, name } => {
            let (name, times) = (ident(name), decimal(*factor));
            if *factor == 1 {
                quote! { vk::#name }
            } else {
                quote! { #times * vk::#name }
            }
        }
    }
}

pub fn decimal(value: impl Into<i128>) -> TokenStream {
    let value = value.into();
    let digits = Literal::u128_unsuffixed(value.unsigned_abs());
    if value < 0 {
        quote! { -#digits }
    } else {
        quote! { #digits }
    }
}

pub fn hexadecimal(value: i128) -> TokenStream {
    format!("{value:#x}").parse().unwrap_or_else(|_| decimal(value))
}

pub fn c_string(text: &str) -> Literal {
    Literal::c_string(&std::ffi::CString::new(text).unwrap_or_default())
}

pub fn null(access: Access) -> TokenStream {
    if access == Access::Read {
        quote! { ptr::null() }
    } else {
        quote! { ptr::null_mut() }
    }
}

pub fn start(slice: &proc_macro2::Ident, access: Access) -> TokenStream {
    if access == Access::Read {
        quote! { #slice.as_ptr() }
    } else {
        quote! { #slice.as_mut_ptr() }
    }
}

/// The cast that C needs of a pointer to these elements: it takes bytes as `void*`, and
/// references as pointers.
pub fn cast(elements: &Type) -> Option<TokenStream> {
    match elements {
        Type::Option(inner) | Type::Reference(_, inner) => cast(inner),
        Type::Slice(element) | Type::Vec(element) => {
            let is_untyped = matches!(**element, Type::Scalar(Scalar::Unsigned(8)) | Type::Generic);
            (is_untyped || matches!(**element, Type::Reference(..))).then(|| quote! { .cast() })
        }
        // The one such type that is passed as an array holds bytes.
        Type::Support(..) => Some(quote! { .cast() }),
        _ => None,
    }
}
