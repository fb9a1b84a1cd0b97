//! What a wrapper does with each parameter: before the call, in it and after it.

use proc_macro2::TokenStream;
use quote::quote;

use super::attributes::ident;
use super::types::{Lifetime, cast, decimal, start, ty};
use crate::plan::model::{Access, Length, Param, Pass, Prepare, Presence, SliceName};

pub fn slice_length(slice: &SliceName) -> TokenStream {
    let name = ident(&slice.name);
    if slice.optional {
        quote! { #name.as_ref().map(|slice| slice.len()) }
    } else {
        quote! { Some(#name.len()) }
    }
}

pub fn length(length: &Length) -> TokenStream {
    match length {
        Length::Count(count) => {
            let count = ident(count);
            quote! { #count }
        }
        Length::Of(slice) => {
            let slice = ident(slice);
            quote! { #slice.len() }
        }
        Length::SizeOf(of) => {
            let of = ty(of, Lifetime::Elided);
            quote! { size_of::<#of>() }
        }
        Length::Member { param, field } => {
            let (param, field) = (ident(param), ident(field));
            quote! { #param.#field as usize }
        }
        Length::RoundedUp { param, divisor } => {
            let (param, divisor) = (ident(param), decimal(*divisor));
            quote! { #param.as_raw().div_ceil(#divisor) as usize }
        }
    }
}

/// Binds a count to the length of its slices.
pub fn count(param: &Param, refuse: &TokenStream) -> Option<TokenStream> {
    let (Pass::Count(slices) | Pass::WrittenCount(slices)) = &param.pass else { return None };
    let name = ident(&param.name);
    if matches!((&param.pass, &slices[..]), (Pass::WrittenCount(_), [_])) {
        return None;
    }
    Some(match &slices[..] {
        [slice] if !slice.optional => {
            let slice = ident(&slice.name);
            quote! { let #name = #slice.len(); }
        }
        _ => {
            let lengths = slices.iter().map(slice_length);
            let common = quote! { shared_len(&[#(#lengths),*]) };
            if slices.len() > 1 {
                quote! { let Some(#name) = #common else { #refuse }; }
            } else {
                quote! { let #name = #common.unwrap_or(0); }
            }
        }
    })
}

pub fn prepare(param: &Param, refuse: &TokenStream) -> Option<TokenStream> {
    let name = ident(&param.name);
    Some(match param.prepare.as_ref()? {
        Prepare::Detach(Access::Read) => quote! { let #name = &support::detached(*#name); },
        Prepare::Detach(Access::Write) => quote! { support::detach(#name); },
        Prepare::RequireOneBit => {
            quote! { assert!(#name.as_raw().is_power_of_two(), "exactly one bit must be set"); }
        }
        Prepare::Realign(alignment) => {
            let alignment = decimal(*alignment);
            quote! { let mut #name = support::Realigned::new(#name, #alignment); }
        }
        Prepare::Flatten { outer, field } => {
            let (outer, field) = (ident(outer), ident(field));
            let starts = quote! { support::starts(#name, #outer, |outer| outer.#field as usize) };
            quote! { let Some(#name) = #starts else { #refuse }; }
        }
    })
}

pub fn local(param: &Param, in_closure: bool) -> Option<TokenStream> {
    let name = ident(&param.name);
    Some(match &param.pass {
        Pass::Output => quote! { let mut #name = Default::default(); },
        Pass::UntypedOutput => {
            let of = ty(param.output.as_ref()?, Lifetime::Static);
            quote! { let mut #name: #of = Default::default(); }
        }
        Pass::ExactCount(of) => {
            let length = length(of);
            quote! { let mut #name = #length as _; }
        }
        Pass::InOut => quote! { let mut #name = #name; },
        Pass::OutputBool | Pass::OutputCount => quote! { let mut #name = 0; },
        Pass::WrittenCount(slices) => {
            match slices.iter().map(|slice| ident(&slice.name)).collect::<Vec<_>>().as_slice() {
                [slice] => quote! { let mut #name = #slice.len() as _; },
                _ => quote! { let mut #name = #name as _; },
            }
        }
        Pass::OutputVec(of) => {
            let (length, of) = (length(of), ty(param.output.as_ref()?, Lifetime::Static));
            quote! { let mut #name: #of = support::defaults(#length); }
        }
        Pass::Nullable(Access::Write) if in_closure => quote! { let #name = nullable_mut(#name); },
        _ => return None,
    })
}

pub fn argument(param: &Param, in_closure: bool) -> TokenStream {
    let name = ident(&param.name);
    let cast = param.input.as_ref().or(param.output.as_ref()).and_then(cast);
    let start =
        |access| start(&name, access).into_iter().chain(cast.clone().unwrap_or_default()).collect();
    match &param.pass {
        Pass::TableHandle => quote! { self.handle },
        Pass::AsIs | Pass::EnumeratedCount => quote! { #name },
        Pass::Reference => quote! { &#name },
        Pass::UntypedReference => quote! { ptr::from_mut(#name).cast() },
        Pass::UntypedOutput => quote! { ptr::from_mut(&mut #name).cast() },
        Pass::TuplePart(index) => {
            let index = proc_macro2::Literal::usize_unsuffixed(*index);
            quote! { #name.#index }
        }
        Pass::Constant(of, constant) => {
            let (of, constant) = (ty(of, Lifetime::Elided), ident(constant));
            quote! { #of::#constant }
        }
        Pass::Bool => quote! { #name as vk::Bool32 },
        Pass::Nullable(Access::Read) => quote! { nullable(#name) },
        Pass::Nullable(Access::Write) if in_closure => quote! { #name },
        Pass::Nullable(Access::Write) => quote! { nullable_mut(#name) },
        Pass::CStr => quote! { #name.as_ptr() },
        Pass::NullableCStr => quote! { #name.map_or(ptr::null(), CStr::as_ptr) },
        Pass::Slice(access, Presence::Always) => start(*access),
        Pass::Slice(access, presence) => {
            let slice = if *presence == Presence::Optional {
                quote! { #name }
            } else {
                quote! { Some(#name) }
            };
            if *access == Access::Read {
                quote! { support::start(#slice) #cast }
            } else {
                quote! { support::start_mut(#slice) #cast }
            }
        }
        Pass::Count(_) => quote! { #name as _ },
        Pass::SizeOf(element) => {
            let element = ty(element, Lifetime::Elided);
            quote! { size_of::<#element>() as _ }
        }
        Pass::SizeOfSlice(slice) => {
            let slice = ident(slice);
            quote! { size_of_val(#slice) }
        }
        Pass::Null => quote! { ptr::null_mut() },
        Pass::Default => quote! { Default::default() },
        Pass::ObjectType => quote! { T::TYPE },
        Pass::RawHandle => quote! { #name.as_raw() },
        Pass::Output
        | Pass::InOut
        | Pass::OutputBool
        | Pass::OutputCount
        | Pass::WrittenCount(_)
        | Pass::ExactCount(_) => {
            quote! { &mut #name }
        }
        Pass::OutputVec(_) => start(Access::Write),
        Pass::EnumeratedItems => quote! { #name #cast },
    }
}

/// What must hold after a call that succeeded.
pub fn postcondition(param: &Param) -> Option<TokenStream> {
    let Pass::ExactCount(of) = &param.pass else { return None };
    let (name, length) = (ident(&param.name), length(of));
    Some(quote! { if !has_len(usize::try_from(#name).ok(), #length) { support::mismatch() } })
}

pub fn output(param: &Param) -> Option<TokenStream> {
    let name = ident(&param.name);
    Some(match &param.pass {
        Pass::Output | Pass::UntypedOutput | Pass::InOut | Pass::OutputVec(_) => quote! { #name },
        Pass::OutputBool => quote! { #name != 0 },
        Pass::OutputCount => quote! { #name as _ },
        Pass::WrittenCount(slices) => {
            let slice = ident(&slices.first()?.name);
            quote! { #slice.len().min(#name as _) }
        }
        _ => return None,
    })
}
