//! Core versions and extensions, in the old dependency attributes and the new.

use super::depends::{self, Depends};
use super::element::Element;
use super::enums;
use super::model::{Block, Extension, Provider, ProviderKind, Registry};
use crate::diagnostic::Fallible;
use crate::{ApiVersion, limits};

/// Folds the internal parts of a version into the public version of the same number.
pub fn parse_version(element: Element<'_>, registry: &mut Registry) -> Fallible<()> {
    let version = version(element, element.required("number")?)?;
    let kind = ProviderKind::Version(version);
    let part = provider(element, version.c_name(), kind, None, registry)?;
    let is_version = |provider: &Provider| matches!(provider.kind, ProviderKind::Version(_));
    let versions = registry.providers.partition_point(is_version);
    match registry.providers[..versions].iter_mut().find(|whole| whole.kind == part.kind) {
        Some(whole) => {
            whole.blocks.extend(part.blocks);
            whole.deprecates.extend(part.deprecates);
        }
        None => {
            element.limit(versions + 1, limits::VERSIONS, "core versions")?;
            registry.providers.insert(versions, part);
        }
    }
    Ok(())
}

pub fn parse_extension(element: Element<'_>, registry: &mut Registry) -> Fallible<()> {
    let name = element.required("name")?;
    if element.attribute("supported").is_some()
        && !element.list("supported").any(|api| api == "vulkan")
    {
        registry.unsupported.push(name.to_owned());
        return Ok(());
    }
    element.limit(registry.providers.len(), limits::LISTED, "extensions")?;
    let platform = element.optional_identifier("platform")?;
    let is_retired =
        element.attribute("deprecatedby").or(element.attribute("obsoletedby")).is_some();
    let successor = element
        .optional_identifier("deprecatedby")?
        .or(element.optional_identifier("obsoletedby")?);
    let extension = Extension {
        is_instance: element.attribute("type") == Some("instance"),
        is_provisional: element.attribute("provisional") == Some("true")
            || platform.as_deref() == Some("provisional"),
        platform: platform.filter(|platform| platform != "provisional"),
        promoted_to: element.optional_identifier("promotedto")?,
        deprecated_by: is_retired.then(|| successor.unwrap_or_default()),
    };
    let core = element
        .attribute("requiresCore")
        .map(|number| version(element, number))
        .transpose()?
        .map(ApiVersion::c_name);
    let required = element.attribute("requires").map(|list| list.replace(',', "+"));
    let depends = all_of(
        element,
        [element.attribute("depends"), required.as_deref(), core.as_deref()],
        registry,
    )?;
    let provider = provider(
        element,
        element.identifier(name)?,
        ProviderKind::Extension(extension),
        depends,
        registry,
    )?;
    registry.providers.push(provider);
    Ok(())
}

fn version(element: Element<'_>, number: &str) -> Fallible<ApiVersion> {
    ApiVersion::parse(number)
        .ok_or_else(|| element.error(format!("`{number:.40}` is not a version such as 1.3")))
}

fn provider(
    element: Element<'_>,
    name: String,
    kind: ProviderKind,
    depends: Option<Depends>,
    registry: &mut Registry,
) -> Fallible<Provider> {
    let number =
        if element.tag() == "extension" { enums::number(element, "number")? } else { None };
    let mut provider = Provider {
        name,
        span: element.span(),
        kind,
        depends,
        blocks: Vec::new(),
        deprecates: Vec::new(),
    };
    for block in element.children() {
        let mut names = Vec::new();
        // A <feature> here is a device feature, which declares nothing.
        for item in block.children().filter(|item| item.tag() != "feature") {
            let name = item.required("name")?.to_owned();
            if block.tag() == "deprecate" {
                provider.deprecates.push((name, item.optional_identifier("supersededby")?));
                continue;
            }
            if item.tag() == "enum" {
                registry.enumerants.extend(enums::parse(item, number)?);
            }
            names.push((name, item.span()));
        }
        if !names.is_empty() {
            let depends = all_of(
                block,
                ["depends", "feature", "extension"].map(|name| block.attribute(name)),
                registry,
            )?;
            provider.blocks.push(Block { span: block.span(), depends, names });
        }
    }
    Ok(provider)
}

fn all_of(
    element: Element<'_>,
    expressions: [Option<&str>; 3],
    registry: &mut Registry,
) -> Fallible<Option<Depends>> {
    let mut present = expressions.into_iter().flatten().filter(|text| !text.is_empty());
    let all = present
        .try_fold(None::<Depends>, |all, text| {
            let next = depends::parse(text)?;
            all.map_or_else(|| Ok(next.clone()), |all| all.and(&next)).map(Some)
        })
        .map_err(|why| element.error(format!("cannot read this dependency expression: {why}")))?;
    let alternatives = all.iter().flat_map(|all| &all.0);
    registry.dependency_names += alternatives.map(|names| names.len().max(1)).sum::<usize>();
    element.limit(registry.dependency_names, limits::DEPENDENCY_NAMES, "names in dependencies")?;
    Ok(all)
}
