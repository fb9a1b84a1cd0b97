//! Stage 1: XML to a plain model with source positions.
//!
//! No other stage sees XML, or the ways in which the schema has changed over the years.

mod commands;
pub(crate) mod declarator;
mod define;
pub(crate) mod depends;
mod element;
mod enums;
mod field;
mod literal;
pub(crate) mod model;
mod providers;
mod schema;
mod types;

use std::collections::HashMap;

use roxmltree::{Document, ParsingOptions};

use self::element::{Element, Reader};
use self::model::Registry;
use crate::diagnostic::{Diagnostic, Fallible, File, Span};
use crate::limits;
use crate::source::WHERE_TO_GET;

pub(crate) fn parse(text: &str, file: File, notes: &mut Vec<Diagnostic>) -> Fallible<Registry> {
    let options = ParsingOptions { nodes_limit: limits::XML_NODES, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options)
        .map_err(|error| malformed(text, file, &error))?;
    let reader = Reader::new(file);
    let root = reader.root(&document)?;
    check_identity(root, file)?;

    let mut registry = Registry::default();
    let mut defined = HashMap::new();
    for section in root.children() {
        match section.tag() {
            "tags" => registry.vendors.extend(
                section.children().filter_map(|tag| tag.attribute("name")).map(str::to_owned),
            ),
            "types" | "commands" => {
                for element in section.children() {
                    let definition = match element.tag() {
                        "type" => types::parse(element)?,
                        "command" => commands::parse(element)?,
                        _ => continue,
                    };
                    match defined.insert(definition.name.clone(), element) {
                        None => registry.definitions.push(definition),
                        Some(first) if first.reads_like(element) => {}
                        Some(_) => {
                            return Err(element.error(format!(
                                "`{}` is defined twice, in different ways",
                                definition.name
                            )));
                        }
                    }
                }
            }
            "enums" => enums::parse_block(section, &mut registry)?,
            "feature" => providers::parse_version(section, &mut registry)?,
            "extensions" => {
                for extension in section.children_named("extension") {
                    providers::parse_extension(extension, &mut registry)?;
                }
            }
            _ => {}
        }
    }
    notes.extend(reader.take_notes());
    Ok(registry)
}

fn malformed(text: &str, file: File, error: &roxmltree::Error) -> Diagnostic {
    use roxmltree::Error::{NodesLimitReached, UnclosedRootNode, UnexpectedEndOfStream};
    let start = match error {
        UnclosedRootNode | UnexpectedEndOfStream => {
            text.trim_end().char_indices().next_back().map_or(0, |(at, _)| at)
        }
        _ => {
            let position = error.pos();
            let line: usize =
                text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
            line + text[line..]
                .chars()
                .take(position.col as usize - 1)
                .map(char::len_utf8)
                .sum::<usize>()
        }
    };
    let span = Span { file, start, end: start };
    match error {
        NodesLimitReached => Diagnostic::at(
            span,
            format!("the file is over the limit of {} XML nodes", limits::XML_NODES),
        ),
        UnclosedRootNode | UnexpectedEndOfStream => Diagnostic::at(span, "the XML ends too early")
            .help("the file may be cut short; copy or download it again"),
        _ => Diagnostic::at(span, format!("malformed XML: {error}")).help(WHERE_TO_GET),
    }
}

/// Khronos' other registries share this schema, so they would parse and then make no sense.
fn check_identity(root: Element<'_>, file: File) -> Fallible<()> {
    let what = if root.tag() != "registry" {
        format!("not a Vulkan registry: its root element is <{}>, not <registry>", root.tag())
    } else if file == File::Video || root.has_descendant("feature", "VK_VERSION_") {
        return Ok(());
    } else if root.has_descendant("extension", "vulkan_video_") {
        "video.xml, which holds only the video codec types and is read from beside vk.xml".into()
    } else if root.has_descendant("feature", "XR_") {
        "OpenXR's registry, not Vulkan's".into()
    } else {
        "not a Vulkan registry: no <feature> defines a VK_VERSION".into()
    };
    Err(root.error(format!("this is {what}")).help(WHERE_TO_GET))
}
