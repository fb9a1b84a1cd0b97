//! The methods that call commands.

use proc_macro2::TokenStream;
use quote::quote;

use super::attributes::{aliases, cfg, doc, docs, ident};
use super::types::{Lifetime, cast, decimal, start, ty};
use crate::plan::model::{
    Access, Entry, Length, Param, Pass, Presence, SliceName, Status, Wrapper,
};

pub fn emit(entry: &Entry, wrapper: &Wrapper) -> TokenStream {
    let (docs, safety) = (docs(&wrapper.docs), doc(&wrapper.safety));
    let (aliases, cfg) = (aliases(&wrapper.name, &entry.header.c_names), cfg(&entry.header.cfg));
    // There Vulkan passes floats in registers, by a convention that Rust cannot name.
    let soft_float = wrapper
        .passes_float
        .then(|| quote! { #[cfg(not(all(target_os = "android", target_arch = "arm")))] });
    let (signature, body) = (signature(entry, wrapper), body(entry, wrapper));
    quote! {
        #docs
        #[doc = ""]
        #[doc = " # Safety"]
        #safety
        #aliases #cfg #soft_float
        #[inline]
        pub #signature { #body }
    }
}

pub fn signature(entry: &Entry, wrapper: &Wrapper) -> TokenStream {
    let name = ident(&wrapper.name);
    let inputs = wrapper.params.iter().filter_map(|param| {
        let (name, of) = (ident(&param.name), ty(param.input.as_ref()?, Lifetime::Elided));
        Some(quote! { #name: #of })
    });
    let mut parts: Vec<_> = wrapper
        .params
        .iter()
        .filter_map(|param| Some(ty(param.output.as_ref()?, Lifetime::Static)))
        .collect();
    let outputs = tuple(&parts);
    parts.extend(match &wrapper.status {
        Status::Value(of) => Some(ty(of, Lifetime::Static)),
        Status::Bool => Some(quote! { bool }),
        Status::Code { several_successes: true, .. } => Some(quote! { vk::Result }),
        Status::Code { .. } | Status::Void => None,
    });
    let value = tuple(&parts);
    let mut returns = match wrapper.status {
        Status::Code { partial: true, .. } => {
            Some(quote! { Result<#value, vk::BatchError<#outputs>> })
        }
        Status::Code { .. } => Some(quote! { VkResult<#value> }),
        _ if wrapper.checks_lengths() => Some(quote! { Checked<#value> }),
        _ => (!parts.is_empty()).then_some(value),
    };
    if entry.needs.is_some() {
        let inner = returns.unwrap_or_else(|| quote! { () });
        returns = Some(quote! { Result<#inner, LoadError> });
    }
    let returns = returns.iter();
    quote! { unsafe fn #name(&self, #(#inputs),*) #(-> #returns)* }
}

fn tuple(parts: &[TokenStream]) -> TokenStream {
    match parts {
        [one] => one.clone(),
        _ => quote! { (#(#parts),*) },
    }
}

fn body(entry: &Entry, wrapper: &Wrapper) -> TokenStream {
    let (field, c_name) = (ident(&entry.header.name), &entry.header.c_names[0]);
    let available = |value: TokenStream| {
        if entry.needs.is_some() {
            quote! { Ok(#value) }
        } else {
            value
        }
    };
    let function = match &entry.needs {
        Some(needs) => quote! { support::available(self.fp.#field, #c_name, #needs)? },
        None => quote! { self.fp.#field },
    };
    let refuse = available(quote! { support::refuse() });
    let checks = wrapper.checks.iter().map(|check| {
        let (actual, wanted) = (slice_length(&check.slice), length(&check.length));
        quote! { if !has_len(#actual, #wanted) { return #refuse; } }
    });
    let counts = wrapper.params.iter().filter_map(|param| count(param, &refuse));
    let locals = wrapper.params.iter().filter_map(|param| local(param, wrapper.enumerates));
    let arguments = wrapper.params.iter().map(|param| argument(param, wrapper.enumerates));
    let call = quote! { unsafe { function(#(#arguments),*) } };

    let is_fallible = matches!(wrapper.status, Status::Code { .. });
    let needs_ok = wrapper.checks_lengths() && !is_fallible;
    let is_bare = !needs_ok && entry.needs.is_none();
    let (statement, tail) = if wrapper.enumerates {
        enumeration(wrapper, &call)
    } else {
        single_call(wrapper, call, is_bare)
    };
    let tail = match tail {
        None if is_bare => None,
        tail => {
            let tail = tail.unwrap_or_else(|| quote! { () });
            Some(available(if needs_ok {
                quote! { Ok(#tail) }
            } else {
                tail
            }))
        }
    };
    quote! {
        let function = #function;
        #(#checks)* #(#counts)* #(#locals)*
        #[doc = " SAFETY: the caller keeps the command's contract, and the pointers outlive the call."]
        #statement
        #tail
    }
}

/// The statement that calls, and the expression that the wrapper returns. A bare wrapper puts no
/// `Ok` around that.
fn single_call(
    wrapper: &Wrapper,
    call: TokenStream,
    is_bare: bool,
) -> (TokenStream, Option<TokenStream>) {
    let mut outputs: Vec<_> = wrapper.params.iter().filter_map(output).collect();
    let tail = match &wrapper.status {
        Status::Void => return (quote! { #call; }, (!outputs.is_empty()).then(|| tuple(&outputs))),
        // The call is the tail, and the safety comment stands above it.
        Status::Value(_) if outputs.is_empty() && is_bare => return (call, None),
        Status::Value(_) | Status::Bool => {
            outputs.push(if wrapper.status == Status::Bool {
                quote! { status != 0 }
            } else {
                quote! { status }
            });
            tuple(&outputs)
        }
        &Status::Code { several_successes, partial } => {
            let value = tuple(&outputs);
            match (partial, several_successes) {
                (true, true) => quote! { support::batch_with_status(status, #value) },
                (true, false) => quote! { support::batch(status, #value) },
                (false, false) if outputs.is_empty() => quote! { status.result() },
                (false, false) => quote! { status.result_with_success(#value) },
                (false, true) => {
                    outputs.push(quote! { status });
                    let value = tuple(&outputs);
                    quote! { support::any_success(status, #value) }
                }
            }
        }
    };
    (quote! { let status = #call; }, Some(tail))
}

fn enumeration(wrapper: &Wrapper, call: &TokenStream) -> (TokenStream, Option<TokenStream>) {
    let count = wrapper
        .params
        .iter()
        .filter(|param| matches!(param.pass, Pass::EnumeratedCount))
        .map(|param| ident(&param.name));
    let items =
        wrapper.params.iter().filter(|param| matches!(param.pass, Pass::EnumeratedItems)).map(
            |param| {
                // A pointer that is cast needs its type spelled out.
                let (name, bytes) = (
                    ident(&param.name),
                    param.output.as_ref().and_then(cast).map(|_| quote! { : *mut u8 }),
                );
                quote! { #name #bytes }
            },
        );
    let items: Vec<_> = items.collect();
    let (function, asks_once) = (
        if items.len() == 1 { "enumerate" } else { "enumerate_pair" },
        matches!(wrapper.status, Status::Code { several_successes: true, .. }),
    );
    let function = ident(&format!("{function}{}", if asks_once { "_once" } else { "" }));
    let infallible = (wrapper.status == Status::Void).then(|| quote! { .unwrap_or_default() });
    (
        quote! { let function = |#(#count)* #(, #items)*| #call; },
        Some(quote! { support::#function(function) #infallible }),
    )
}

fn slice_length(slice: &SliceName) -> TokenStream {
    let name = ident(&slice.name);
    if slice.optional {
        quote! { #name.as_ref().map(|slice| slice.len()) }
    } else {
        quote! { Some(#name.len()) }
    }
}

fn length(length: &Length) -> TokenStream {
    match length {
        Length::Count(count) => {
            let count = ident(count);
            quote! { #count }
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
fn count(param: &Param, refuse: &TokenStream) -> Option<TokenStream> {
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
                quote! { let Some(#name) = #common else { return #refuse; }; }
            } else {
                quote! { let #name = #common.unwrap_or(0); }
            }
        }
    })
}

fn local(param: &Param, in_closure: bool) -> Option<TokenStream> {
    let name = ident(&param.name);
    Some(match &param.pass {
        Pass::Output => quote! { let mut #name = Default::default(); },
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

fn argument(param: &Param, in_closure: bool) -> TokenStream {
    let name = ident(&param.name);
    let cast = param.input.as_ref().or(param.output.as_ref()).and_then(cast);
    let start =
        |access| start(&name, access).into_iter().chain(cast.clone().unwrap_or_default()).collect();
    match &param.pass {
        Pass::TableHandle => quote! { self.handle },
        Pass::AsIs | Pass::EnumeratedCount => quote! { #name },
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
        Pass::Null => quote! { ptr::null_mut() },
        Pass::Output | Pass::OutputBool | Pass::OutputCount | Pass::WrittenCount(_) => {
            quote! { &mut #name }
        }
        Pass::OutputVec(_) => start(Access::Write),
        Pass::EnumeratedItems => quote! { #name #cast },
    }
}

fn output(param: &Param) -> Option<TokenStream> {
    let name = ident(&param.name);
    Some(match &param.pass {
        Pass::Output | Pass::OutputVec(_) => quote! { #name },
        Pass::OutputBool => quote! { #name != 0 },
        Pass::OutputCount => quote! { #name as _ },
        Pass::WrittenCount(slices) => {
            let slice = ident(&slices.first()?.name);
            quote! { #slice.len().min(#name as _) }
        }
        _ => return None,
    })
}
