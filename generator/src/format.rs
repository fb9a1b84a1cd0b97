//! Formats generated code for people to read and commit.

use proc_macro2::TokenStream;

use crate::diagnostic::{Diagnostic, Fallible};
use crate::emit::text::SAFETY;

/// Appends items, with a blank line between the functions of an `impl`.
pub fn pretty(items: TokenStream, text: &mut String) -> Fallible<()> {
    let file = syn::parse2(items).map_err(|why| {
        Diagnostic::new(format!("vblank-gen has a bug: it made code that does not parse ({why})"))
    })?;
    let mut follows_function = false;
    // Inside a macro's arguments the formatter spaces every token.
    for line in prettyplease::unparse(&file).replace(" < '_ >", "<'_>").lines() {
        if follows_function && line != "}" {
            text.push('\n');
        }
        let code = line.trim_start();
        match code.strip_prefix("///").filter(|doc| doc.starts_with(SAFETY)) {
            Some(reason) => text.extend([&line[..line.len() - code.len()], "//", reason]),
            None => text.push_str(line),
        }
        text.push('\n');
        follows_function = line == "    }";
    }
    Ok(())
}
