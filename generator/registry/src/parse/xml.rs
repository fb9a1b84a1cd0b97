//! Text to an XML document, or to the place where that fails.

use roxmltree::{Document, Error, ParsingOptions};

use crate::diagnostic::{Diagnostic, Fallible, File, Span};
use crate::limits;
use crate::source::WHERE_TO_GET;

/// Markup whose content is not tags.
const VERBATIM: [(&str, &str); 3] = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];

pub fn parse(text: &str, file: File) -> Fallible<Document<'_>> {
    check_tags(text, file)?;
    let options = ParsingOptions { nodes_limit: limits::XML_NODES, ..ParsingOptions::default() };
    Document::parse_with_options(text, options).map_err(|error| malformed(text, file, &error))
}

/// The XML parser's work is quadratic in attributes and namespaces, so they are counted first.
/// The count stops at a malformed tag, where the parser will stop too.
fn check_tags(text: &str, file: File) -> Fallible<()> {
    let has_namespaces = text.contains("xmlns");
    let (mut at, mut depth, mut namespaces) = (0, 0usize, 0);
    while let Some(start) = text[at..].find('<').map(|found| at + found) {
        let rest = &text[start..];
        if let [_, b'!' | b'?', ..] = rest.as_bytes()
            && let Some((open, close)) = VERBATIM.iter().find(|(open, _)| rest.starts_with(open))
        {
            let Some(length) = rest[open.len()..].find(close) else { break };
            at = start + open.len() + length;
            continue;
        }
        let (length, attributes) = measure_tag(rest.as_bytes());
        at = start + length;
        let (tag, span) = (&rest[..length], Span { file, start, end: at });
        if tag.starts_with("<!DOCTYPE") {
            return Err(Diagnostic::at(span, "a Vulkan registry has no DOCTYPE").help(WHERE_TO_GET));
        }
        limits::check(attributes, limits::ATTRIBUTES, "attributes on one element", span)?;
        if !tag.ends_with('>') {
            break;
        }
        if has_namespaces && attributes > 0 {
            namespaces += tag.matches("xmlns").count();
            limits::check(namespaces, limits::ATTRIBUTES, "namespace declarations", span)?;
        }
        if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !tag.ends_with("/>") {
            depth += 1;
            limits::check(depth, limits::NESTING, "nested elements", span)?;
        }
    }
    Ok(())
}

/// The length of the tag that `text` starts with, and how many attributes it has.
fn measure_tag(text: &[u8]) -> (usize, usize) {
    let (mut index, mut quote, mut attributes) = (1, 0, 0);
    // No iterator, as build scripts run this unoptimised on most bytes of the registry.
    while index < text.len() {
        match text[index] {
            b'<' => break,
            b'>' if quote == 0 => return (index + 1, attributes),
            byte @ (b'"' | b'\'') if quote == 0 => (quote, attributes) = (byte, attributes + 1),
            byte if byte == quote => quote = 0,
            _ => {}
        }
        index += 1;
    }
    (index, attributes)
}

fn malformed(text: &str, file: File, error: &Error) -> Diagnostic {
    let at = |start, message: String| Diagnostic::at(Span { file, start, end: start }, message);
    match error {
        Error::NodesLimitReached => {
            at(0, format!("the file is over the limit of {} XML nodes", limits::XML_NODES))
        }
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream => {
            let last = text.trim_end().char_indices().next_back().map_or(0, |(at, _)| at);
            at(last, "the XML ends too early".into())
                .help("the file may be cut short; copy or download it again")
        }
        _ => {
            let position = error.pos();
            let (rows, columns) = (position.row as usize - 1, position.col as usize - 1);
            let line: usize = text.split_inclusive('\n').take(rows).map(str::len).sum();
            let column: usize = text[line..].chars().take(columns).map(char::len_utf8).sum();
            let why = error.to_string().replace(&format!(" at {position}"), "");
            let help = if text[line..].starts_with("<<<<<<<") {
                "resolve the merge conflict"
            } else {
                "correct the XML here, or get the file again"
            };
            at(line + column, format!("malformed XML: {why}")).help(help)
        }
    }
}
