//! Stage 1: XML to a plain model with source positions.
//!
//! No other stage sees XML, or the ways in which the schema has changed over the years.

mod commands;
pub mod declarator;
mod define;
pub mod depends;
mod element;
mod enums;
mod field;
mod literal;
pub mod model;
mod providers;
mod schema;
mod token;
mod types;
mod xml;

use std::collections::HashMap;

use self::element::{Element, Reader};
use self::model::{Provider, ProviderKind, Registry};
use crate::diagnostic::{Diagnostic, Fallible, File};
use crate::limits;
use crate::source::WHERE_TO_GET;

pub fn parse(text: &str, file: File, notes: &mut Vec<Diagnostic>) -> Fallible<Registry> {
    let document = xml::parse(text, file)?;
    let reader = Reader::new(file);
    let root = reader.root(&document);
    check_identity(root, file)?;

    let mut registry = Registry::default();
    let mut defined = HashMap::new();
    for section in root.children() {
        match section.tag() {
            "tags" => {
                for tag in section.children() {
                    registry.vendors.extend(tag.attribute("name").map(str::to_owned));
                    tag.limit(registry.vendors.len(), limits::VENDORS, "vendor tags")?;
                }
            }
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
    let is_version = |first: &Provider| matches!(first.kind, ProviderKind::Version(_));
    if file == File::Registry && !registry.providers.first().is_some_and(is_version) {
        let fault = root.error("this registry defines no core version for the API `vulkan`");
        return Err(fault.help(WHERE_TO_GET));
    }
    notes.extend(reader.take_notes());
    Ok(registry)
}

/// Khronos' other registries share this schema, so they would parse and then make no sense.
fn check_identity(root: Element<'_>, file: File) -> Fallible<()> {
    let has_codecs = || root.has_descendant("extension", "vulkan_video_");
    let what = if root.tag() != "registry" {
        format!("not a Vulkan registry: its root element is <{}>, not <registry>", root.tag())
    } else if file == File::Video {
        if has_codecs() {
            return Ok(());
        }
        let fault = root.error("this is named video.xml, but defines no video codec header");
        return Err(fault.help("replace it with Khronos' video.xml, or move it away"));
    } else if root.has_descendant("feature", "VK_VERSION_") {
        return Ok(());
    } else if has_codecs() {
        "video.xml, which holds only the video codec types and is read from beside vk.xml".into()
    } else if root.has_descendant("feature", "XR_") {
        "OpenXR's registry, not Vulkan's".into()
    } else {
        "not a Vulkan registry: no <feature> defines a VK_VERSION".into()
    };
    Err(root.error(format!("this is {what}")).help(WHERE_TO_GET))
}
