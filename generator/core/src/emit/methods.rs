//! Setters and getters.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::attributes::{docs, ident};
use super::types::{Lifetime, cast, decimal, null, start, ty};
use crate::plan::model::{Access, Action, Bits, CountedSlice, Method, Type};

/// Whether the method's signature mentions the struct's lifetime.
pub fn names_lifetime(method: &Method) -> bool {
    fn borrows(of: &Type) -> bool {
        match of {
            Type::Named { has_lifetime, .. } => *has_lifetime,
            Type::Reference(..) => true,
            Type::Pointer(_, inner) | Type::Array(inner, _) | Type::Slice(inner) => borrows(inner),
            _ => false,
        }
    }
    match (&method.action, &method.ty) {
        (Action::CopyText | Action::ReadText | Action::ReadPointedText, _) => false,
        (
            Action::CopySlice { .. }
            | Action::ReadSlice { .. }
            | Action::CopyPrefix { .. }
            | Action::ReadPrefix { .. },
            Type::Reference(_, slice),
        ) => borrows(slice),
        (_, of) => borrows(of),
    }
}

pub fn emit(method: &Method, has_lifetime: bool) -> TokenStream {
    let (doc, name, field) = (docs(&method.docs), ident(&method.name), ident(&method.field));
    let lifetime = if has_lifetime { Lifetime::Own } else { Lifetime::Static };
    let of = match (&method.action, &method.ty) {
        // These copy, or lend from `self`, so the reference itself is not tied to the struct.
        (
            Action::CopyText
            | Action::ReadText
            | Action::CopySlice { .. }
            | Action::ReadSlice { .. }
            | Action::CopyPrefix { .. }
            | Action::ReadPrefix { .. },
            Type::Reference(_, target),
        ) => {
            let target = ty(target, lifetime);
            quote! { &#target }
        }
        (_, of) => ty(of, lifetime),
    };
    let constant = matches!(method.action, Action::ReadBits(_)).then(|| quote! { const });
    let setter = |body| quote! { #doc #[inline] pub const fn #name(mut self, #name: #of) -> Self { #body self } };
    let checked = |body| quote! { #doc #[inline] pub fn #name(mut self, #name: #of) -> Checked<Self> { #body Ok(self) } };
    let getter = |returns, body| quote! { #doc #[inline] pub #constant fn #name(&self) -> #returns { #body } };
    match &method.action {
        Action::Store => setter(quote! { self.#field = #name; }),
        Action::StoreBool => setter(quote! { self.#field = #name as vk::Bool32; }),
        Action::StoreMutableReference => {
            setter(quote! { self.#field = ptr::from_mut(#name).cast(); })
        }
        Action::StoreAsPointer => setter(quote! { self.#field = #name.as_ptr(); }),
        Action::StoreSlice(slice) => setter(store_slice(&name, &field, &method.ty, slice)),
        Action::StoreSliceAndCount { access, count, factor } => {
            let (count, start, length) =
                (ident(count), start(&name, *access), length(&name, *factor));
            setter(quote! { self.#count = #length as _; self.#field = #start.cast(); })
        }
        Action::StoreSliceOrNull => setter(
            quote! { self.#field = if #name.is_empty() { ptr::null() } else { #name.as_ptr() }; },
        ),
        Action::CopyPrefix { count } => {
            let count = ident(count);
            setter(quote! {
                self.#count = #name.len() as _;
                self.#field.split_at_mut(#name.len()).0.copy_from_slice(#name);
            })
        }
        Action::ReadPrefix { count } => {
            let count = ident(count);
            getter(of.clone(), quote! { &self.#field[..self.#count as _] })
        }
        Action::StoreCount { arrays, divisor } => {
            let elements = divisor.map(decimal).map(|by| quote! { .as_raw().div_ceil(#by) });
            let unset =
                unset(&quote! { self.#field #elements }, &quote! { #name #elements }, arrays);
            setter(quote! { #unset self.#field = #name; })
        }
        Action::StoreHandle { object_type } => {
            let object_type = ident(object_type);
            quote! {
                #doc #[inline]
                pub fn #name<T: vk::Handle>(mut self, #name: T) -> Self {
                    self.#object_type = T::TYPE;
                    self.#field = #name.as_raw();
                    self
                }
            }
        }
        Action::ReadPointedText => quote! {
            #doc #[inline]
            pub unsafe fn #name(&self) -> Option<&CStr> {
                #[doc = " SAFETY: the caller vouches for the pointer."]
                unsafe { support::pointed_text(self.#field) }
            }
        },
        Action::StoreRoundedUpSlice { count, divisor } => {
            let (count, divisor) = (ident(count), decimal(*divisor));
            checked(
                quote! { self.#field = support::exact_or_null(#name, self.#count.as_raw().div_ceil(#divisor) as usize)?; },
            )
        }
        Action::CopyText => checked(quote! { support::copy_text(&mut self.#field, #name)?; }),
        Action::CopySlice { count } => {
            let count = ident(count);
            checked(quote! { self.#count = support::copy_slice(&mut self.#field, #name)? as _; })
        }
        Action::StoreBits(Bits { shift, width, is_flags }) => {
            let (shift, width, raw) =
                (decimal(*shift), decimal(*width), is_flags.then(|| quote! { .as_raw() }));
            setter(quote! { support::set_bits(&mut self.#field, #shift, #width, #name #raw); })
        }
        Action::ReadBits(Bits { shift, width, is_flags }) => {
            let (shift, width) = (decimal(*shift), decimal(*width));
            let raw = quote! { support::get_bits(self.#field, #shift, #width) };
            getter(
                of.clone(),
                if *is_flags {
                    quote! { #of::from_raw(#raw) }
                } else {
                    raw
                },
            )
        }
        Action::ReadText => {
            getter(quote! { Terminated<#of> }, quote! { support::read_text(&self.#field) })
        }
        Action::ReadSlice { count } => {
            let count = ident(count);
            getter(of.clone(), quote! { support::filled(&self.#field, self.#count as _) })
        }
    }
}

fn store_slice(name: &Ident, field: &Ident, of: &Type, slice: &CountedSlice) -> TokenStream {
    let (count, length) = (ident(&slice.count), length(name, slice.factor));
    let start = match (slice.access, cast(of)) {
        (Access::Read, cast) => quote! { support::first(#name) #cast },
        // What is behind `&mut` has a lifetime of its own, which the cast sheds.
        (Access::Write, _) => quote! { support::first_mut(#name).cast() },
    };
    let unset = unset(&quote! { self.#count }, &length, &slice.sharers);
    let mut set_count = quote! { #unset self.#count = #length as _; };
    if slice.may_be_absent {
        let sharers = slice.sharers.iter().map(|(sharer, _)| ident(sharer));
        let gave_count = quote! { !self.#field.is_null() #(&& self.#sharers.is_null())* };
        let gave_count = if slice.sharers.is_empty() {
            gave_count
        } else {
            quote! { (#gave_count) }
        };
        set_count = quote! { if !#name.is_empty() || #gave_count { #set_count } };
    }
    quote! { #set_count self.#field = #start; }
}

fn length(slice: &Ident, factor: u32) -> TokenStream {
    let times = decimal(factor);
    if factor == 1 {
        quote! { #slice.len() }
    } else {
        quote! { (#slice.len() * #times) }
    }
}

/// Sets the arrays to null unless they suit a count that goes from `old` to `new`.
fn unset(old: &TokenStream, new: &TokenStream, arrays: &[(String, Access)]) -> Option<TokenStream> {
    let nulls = arrays.iter().map(|(array, access)| {
        let (array, null) = (ident(array), null(*access));
        quote! { self.#array = #null; }
    });
    (!arrays.is_empty())
        .then(|| quote! { if support::overruns(#old as _, #new as _) { #(#nulls)* } })
}
