//! Structs and unions, with their traits.

use proc_macro2::TokenStream;
use quote::quote;

use super::attributes::{self, cfg, doc, ident};
use super::types::{Lifetime, decimal, size, ty};
use super::{Switches, methods};
use crate::plan::model::{Bitfields, Equality, Header, Linking, Record, Shown, Type};

pub fn emit(header: &Header, record: &Record, switches: Switches) -> Vec<TokenStream> {
    let (name, attributes, gate) = (ident(&header.name), attributes::of(header), cfg(&header.cfg));
    let own = record.has_lifetime.then(|| quote! { <'a> });
    let any = record.has_lifetime.then(|| quote! { <'_> });

    let (debug_derive, debug_gate) = match switches {
        Switches::Features => (
            quote! { #[cfg_attr(feature = "debug", derive(Debug))] },
            Some(quote! { #[cfg(feature = "debug")] }),
        ),
        Switches::Fixed { .. } => (quote! { #[derive(Debug)] }, None),
    };
    let debug_derive = record.derives_debug.then_some(debug_derive);
    let equality = match record.equality {
        Equality::None => quote! {},
        Equality::Partial => quote! { #[derive(PartialEq)] },
        Equality::Total => quote! { #[derive(PartialEq, Eq, Hash)] },
    };
    let keyword = if record.is_union {
        quote! { union }
    } else {
        quote! { struct }
    };
    let mut fields = record.fields.iter().map(|field| {
        let (doc, name, of) = (
            doc(&field.doc),
            ident(&field.name),
            ty(&field.ty, if record.has_lifetime { Lifetime::Own } else { Lifetime::Static }),
        );
        quote! { #doc pub #name: #of, }
    });
    let first = fields.next();
    let link = record.linking.map(|_| quote! { #[doc(hidden)] pub _link: support::LinkMark, });
    let must_use = (!record.methods.is_empty()).then(|| quote! { #[must_use] });
    let alignment = record.bitfields.as_ref().map(|_| quote! { , align(4) });
    let marker =
        record.has_lifetime.then(|| quote! { #[doc(hidden)] pub _marker: PhantomData<&'a ()>, });
    let mut definition = quote! {
        #attributes
        #equality
        #debug_derive
        #must_use
        #[repr(C #alignment)]
        pub #keyword #name #own { #first #link #(#fields)* #marker }
    };

    let nested = record.tagged_fields.iter().map(|(field, of)| {
        let (field, value) = (ident(field), default_value(of));
        quote! { #field = #value }
    });
    let linking = record.linking.map(|linking| match linking {
        Linking::Marked => quote! { as Marked },
        Linking::BringsChain => quote! { as BringsChain },
    });
    definition.extend(match record.tag.as_deref().map(ident) {
        Some(tag) => quote! { #gate tagged!(#name, #tag #linking #(, #nested)*); },
        None => {
            let thread_safe =
                record.has_pointer.then(|| quote! { #gate thread_safe!(#name #any); });
            quote! { #gate zeroed!(#name #any #(, #nested)*); #thread_safe }
        }
    });
    if record.is_chain_root {
        let own_trait = record.extends_trait.iter().map(|name| ident(name));
        definition.extend(quote! { #gate chain_root!(#name #(, #own_trait)*); });
    }
    if let Some(Bitfields { bytes, members }) = &record.bitfields {
        let members = members.iter().map(|(member, bits)| {
            let (get, set) = (ident(member), ident(&format!("set_{member}")));
            let (shift, width) = (decimal(bits.shift), decimal(bits.width));
            quote! { #get #set #shift #width }
        });
        let bytes = decimal(*bytes);
        definition.extend(quote! { #gate bitfields!(#name, #bytes #(, #members)*); });
    }
    for (needs, roots) in &record.extends {
        let (needs, roots) = (cfg(needs), roots.iter().map(|root| ident(root)));
        definition.extend(quote! { #gate #needs extends!(#name => #(#roots),*); });
    }

    let mut paragraphs = vec![definition];
    if !record.derives_debug {
        let body = debug_body(&header.name, record);
        paragraphs.push(quote! {
            #gate #debug_gate
            impl fmt::Debug for #name #any {
                #[inline]
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result { #body }
            }
        });
    }
    if !record.methods.is_empty() {
        let methods =
            record.methods.iter().map(|method| methods::emit(method, record.has_lifetime));
        let (generics, arguments) = if record.methods.iter().any(methods::names_lifetime) {
            (&own, &own)
        } else {
            (&None, &any)
        };
        paragraphs.push(quote! { #gate impl #generics #name #arguments { #(#methods)* } });
    }
    paragraphs
}

fn default_value(of: &Type) -> TokenStream {
    if let Type::Array(element, length) = of {
        let (element, length) = (default_value(element), size(length));
        return quote! { [#element; #length] };
    }
    let path = match of {
        Type::Named { name, .. } => Type::Named { name: name.clone(), has_lifetime: false },
        other => other.clone(),
    };
    let path = ty(&path, Lifetime::Elided);
    quote! { #path::DEFAULT }
}

fn debug_body(name: &str, record: &Record) -> TokenStream {
    // Nothing says which field of a union is in use.
    if record.is_union {
        return quote! { f.debug_struct(#name).finish_non_exhaustive() };
    }
    let fields = record.fields.iter().map(|field| {
        let (label, name) = (&field.name, ident(&field.name));
        let value = match &field.shown {
            Shown::AsIs => quote! { self.#name },
            Shown::Text => quote! { support::Text(&self.#name) },
            Shown::Through(getter) => {
                let getter = ident(getter);
                quote! { self.#getter() }
            }
            Shown::Word(word) => quote! { #word },
        };
        quote! { .field(#label, &#value) }
    });
    quote! { f.debug_struct(#name) #(#fields)* .finish() }
}
