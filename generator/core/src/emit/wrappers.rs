//! The methods that call commands.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::arguments::{
    argument, count, length, local, output, postcondition, prepare, slice_length,
};
use super::attributes::{aliases, cfg, docs, ident};
use super::types::{Lifetime, cast, tuple, ty};
use crate::plan::model::{
    Call, Codes, Entry, Enumerator, Mismatch, Pass, Signature, Status, Wrapper,
};

/// `table` is the field of `self` that holds the function pointers.
pub fn emit(table: &Ident, entry: &Entry, wrapper: &Wrapper) -> TokenStream {
    let (name, docs) = (ident(&wrapper.name), docs(&wrapper.docs));
    let (aliases, cfg) = (aliases(&wrapper.name, &entry.header.c_names), cfg(&entry.header.cfg));
    // There Vulkan passes floats in registers, by a convention that Rust cannot name.
    let soft_float = wrapper
        .passes_float
        .then(|| quote! { #[cfg(not(all(target_os = "android", target_arch = "arm")))] });
    let (signature, body) = (signature(&wrapper.signature), body(table, entry, &wrapper.call));
    quote! {
        #docs #aliases #cfg #soft_float
        #[inline]
        pub unsafe fn #name #signature { #body }
    }
}

fn signature(Signature { bound, inputs, returns }: &Signature) -> TokenStream {
    let bound = bound.iter().map(|bound| ty(bound, Lifetime::Elided));
    let inputs = inputs.iter().map(|(name, of)| {
        let (name, of) = (ident(name), ty(of, Lifetime::Elided));
        quote! { #name: #of }
    });
    let returns = returns.iter().map(|of| ty(of, Lifetime::Static));
    quote! { #(<T: #bound>)* (&self, #(#inputs),*) #(-> #returns)* }
}

fn body(table: &Ident, entry: &Entry, call: &Call) -> TokenStream {
    let (field, c_name) = (ident(&entry.header.name), &entry.header.c_names[0]);
    let function = match entry.needs.as_ref().map(|needs| &needs.description) {
        Some(needs) => quote! { support::available(self.#table.#field, #c_name, #needs)? },
        None => quote! { self.#table.#field },
    };
    let (is_optional, is_checked) = (entry.needs.is_some(), call.on_mismatch == Mismatch::Checked);
    let refusal = ok_if(is_optional, quote! { support::refuse() });
    let refuse = match call.on_mismatch {
        Mismatch::Panic => quote! { support::mismatch() },
        Mismatch::DebugPanic => quote! { debug_assert!(false, "slices differ in length"); },
        _ => quote! { return #refusal; },
    };

    let mut setup = TokenStream::new();
    for check in &call.checks {
        let (actual, wanted) = (slice_length(&check.slice), length(&check.length));
        setup.extend(quote! { if !has_len(#actual, #wanted) { #refuse } });
    }
    let in_closure = call.enumerator.is_some();
    call.params.iter().for_each(|param| setup.extend(count(param, &refuse)));
    for param in &call.params {
        setup.extend(prepare(param, &refuse));
        setup.extend(local(param, in_closure));
    }

    let arguments = call.params.iter().map(|param| argument(param, in_closure));
    let invocation = quote! { unsafe { function(#(#arguments),*) } };
    let is_bare = !is_optional && !is_checked;
    let (statement, tail) = match &call.enumerator {
        Some(enumerator) => enumeration(call, enumerator, &invocation),
        None => single_call(call, invocation, is_bare),
    };
    let tail = tail.or_else(|| (!is_bare).then(|| quote! { () }));
    let tail = tail.map(|tail| ok_if(is_optional, ok_if(is_checked, tail)));
    quote! {
        let function = #function;
        #setup
        #[doc = " SAFETY: the caller keeps the command's contract, and the pointers outlive the call."]
        #statement
        #tail
    }
}

fn ok_if(condition: bool, value: TokenStream) -> TokenStream {
    if condition {
        quote! { Ok(#value) }
    } else {
        value
    }
}

/// The statement that calls, and the expression that the wrapper returns. A bare wrapper puts no
/// `Ok` around that.
fn single_call(
    call: &Call,
    invocation: TokenStream,
    is_bare: bool,
) -> (TokenStream, Option<TokenStream>) {
    let outputs: Vec<_> = call.params.iter().filter_map(output).collect();
    let value = tuple(&outputs);
    let and = |last: TokenStream| tuple(&[&outputs[..], &[last]].concat());
    let mut after: TokenStream = call.params.iter().filter_map(postcondition).collect();
    if !after.is_empty() && matches!(call.status, Status::Code(_)) {
        after = quote! { if status == vk::Result::SUCCESS { #after } };
    }
    let tail = match &call.status {
        Status::Void => {
            return (quote! { #invocation; #after }, (!outputs.is_empty()).then_some(value));
        }
        // The call is the tail, and the safety comment stands above it.
        Status::Value(_) if outputs.is_empty() && is_bare => return (invocation, None),
        Status::Value(_) => and(quote! { status }),
        Status::Bool => and(quote! { status != 0 }),
        Status::Code(Codes::OneSuccess) if outputs.is_empty() => quote! { status.result() },
        Status::Code(Codes::OneSuccess) => quote! { status.result_with_success(#value) },
        Status::Code(Codes::SeveralSuccesses) => {
            let value = and(quote! { status });
            quote! { support::any_success(status, #value) }
        }
        Status::Code(Codes::Flag { off, on }) => {
            let (off, on) = (ident(off), ident(on));
            let (when_off, when_on) = (and(quote! { false }), and(quote! { true }));
            quote! {
                match status {
                    vk::Result::#off => Ok(#when_off),
                    vk::Result::#on => Ok(#when_on),
                    _ => Err(status),
                }
            }
        }
        Status::Code(Codes::BatchPair | Codes::Batch { several_successes: false }) => {
            quote! { support::batch(status, #value) }
        }
        Status::Code(Codes::Batch { .. }) => quote! { support::batch_with_status(status, #value) },
    };
    (quote! { let status = #invocation; #after }, Some(tail))
}

fn enumeration(
    call: &Call,
    enumerator: &Enumerator,
    invocation: &TokenStream,
) -> (TokenStream, Option<TokenStream>) {
    let (mut count, mut items) = (TokenStream::new(), TokenStream::new());
    for param in &call.params {
        let name = ident(&param.name);
        match param.pass {
            Pass::EnumeratedCount => count = quote! { #name },
            Pass::EnumeratedItems => {
                // A pointer that is cast needs its type spelled out.
                let bytes = param.output.as_ref().and_then(cast).map(|_| quote! { : *mut u8 });
                items.extend(quote! { , #name #bytes });
            }
            _ => {}
        }
    }
    let function = ident(enumerator.function);
    let inner = enumerator.inner.as_ref().map(|(size, data)| {
        let (size, data) = (ident(size), ident(data));
        quote! { , |item| (&mut item.#size, &mut item.#data) }
    });
    let infallible = (call.status == Status::Void).then(|| quote! { .unwrap_or_default() });
    (
        quote! { let function = |#count #items| #invocation; },
        Some(quote! { support::#function(function #inner) #infallible }),
    )
}
