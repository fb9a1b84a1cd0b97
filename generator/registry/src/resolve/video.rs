//! The codec types, which `vk.xml` only names and `video.xml` defines.

use std::collections::HashSet;

use super::model::{Item, Kind};
use super::names::Names;
use crate::parse::model::{Body, Provider, Registry};

/// Puts the definitions in place of the bare names, and returns the codec headers.
pub fn merge(registry: &mut Registry, video: Registry) -> Vec<Provider> {
    let codec_types: Vec<_> = video
        .definitions
        .into_iter()
        .filter(|definition| !matches!(definition.body, Body::Preprocessor))
        .collect();
    let defined: HashSet<_> =
        codec_types.iter().map(|definition| definition.name.clone()).collect();
    registry.definitions.retain(|definition| {
        !(matches!(definition.body, Body::Foreign) && defined.contains(&definition.name))
    });
    registry.definitions.extend(codec_types);
    registry.enumerants.extend(video.enumerants);
    registry.bit_groups.extend(video.bit_groups);
    registry.wide_groups.extend(video.wide_groups);
    video.providers
}

/// As in C, using one type of a header brings the whole header, with its constants.
pub fn link(headers: &[Provider], names: &Names<'_>, items: &mut [Item]) {
    for header in headers {
        let listed = header
            .blocks
            .iter()
            .flat_map(|block| &block.names)
            .filter_map(|(name, _)| names.get(name));
        let (types, constants): (Vec<_>, Vec<_>) = listed
            .filter(|id| !matches!(items[id.0].kind, Kind::Preprocessor))
            .partition(|id| matches!(items[id.0].kind, Kind::Record(_) | Kind::Enum));
        let Some(&hub) = types.first() else { continue };
        for &id in &types {
            items[id.0].uses.push(hub);
        }
        items[hub.0].uses.extend(types.into_iter().chain(constants));
    }
}
