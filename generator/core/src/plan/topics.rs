//! Sorts the items of the `vk` module into files.

use super::model::{Body, Topic};
use super::{Planner, Scope, names};
use crate::diagnostic::{Fallible, File};
use crate::order;
use crate::resolve::model::{Condition, ItemId, Kind, ProviderId};

/// What the `vk` module exports from the support code, and what its files use unqualified.
pub(super) const RESERVED: &str = "AlignedBytes RequireSuccess BatchError Extends FlagSet FlagSet64 Handle LengthError ParseError Tag \
    TaggedStructure CStr Checked Clone Copy Default Ok Option PhantomData Send Sync Terminated \
    core fmt ptr support vk bool str f32 f64 i8 i16 i32 i64 u8 u16 u32 u64 usize c_char c_int \
    c_ulong c_void";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    /// A part of the oldest core version, which is too large for one file.
    Core(&'static str),
    Provider(ProviderId),
    Video,
}

impl Planner<'_> {
    pub(super) fn topics(&self) -> Fallible<Vec<Topic>> {
        let mut all = Vec::new();
        for (id, selected) in self.subset.iter() {
            let Some((rank, part)) = section(self.api.kind(id)) else { continue };
            let place = match selected.home {
                _ if self.api[id].span.file == File::Video => Place::Video,
                ProviderId::BASE => Place::Core(part),
                home => Place::Provider(home),
            };
            all.push((place, rank, id, &selected.gate));
        }
        order::sort_by_key(&mut all, |&(place, rank, id, _)| (place, rank, id));
        let (mut scope, mut files) =
            (Scope::reserving(&Vec::from_iter(RESERVED.split(' '))), Scope::default());
        let mut topics = Vec::new();
        for members in all.chunk_by(|a, b| a.0 == b.0) {
            let topic = self.topic(members[0].0, members, &mut scope)?;
            let first = &self.api[members[0].2];
            files.claim(&topic.name, &first.name, first.span)?;
            topics.push(topic);
        }
        Ok(topics)
    }

    fn topic(
        &self,
        place: Place,
        members: &[(Place, u8, ItemId, &Condition)],
        scope: &mut Scope,
    ) -> Fallible<Topic> {
        let mut gate = Condition::default();
        for term in members.iter().flat_map(|(.., gate)| &gate.0) {
            self.subset.features.widen(&mut gate, term);
        }
        let mut items = Vec::new();
        for &(_, _, id, own_gate) in members {
            let Some(item) = self.item(id, own_gate, self.cfg(&gate, own_gate))? else { continue };
            let (c_name, span) = (&self.api[id].name, self.api[id].span);
            scope.claim(&item.header.name, c_name, span)?;
            if let Body::Flags { marker, .. } = &item.body {
                scope.claim(marker, c_name, span)?;
            }
            items.extend(self.policy.items(self, id, item));
        }
        let (name, doc) = match place {
            Place::Core(part) => (
                format!("core_{part}"),
                format!("The {part} of `{}`.", self.api[ProviderId::BASE].name),
            ),
            Place::Video => {
                ("video_codecs".to_owned(), "The codec types of `video.xml`.".to_owned())
            }
            Place::Provider(id) => {
                let (vendor, name) = names::module(&self.api[id]);
                let name = vendor.map_or_else(
                    || name.clone(),
                    |vendor| format!("{vendor}_{}", name.trim_start_matches('_')),
                );
                (name, format!("What `{}` adds.", self.api[id].name))
            }
        };
        Ok(Topic {
            name,
            doc,
            cfg: self.cfg(&Condition::always(), &gate),
            keeps_c_names: false,
            items,
        })
    }
}

/// Where an item of this kind stands in its file; none if it has no item of its own in Rust.
pub(super) fn section(kind: &Kind) -> Option<(u8, &'static str)> {
    Some(match kind {
        Kind::Constant(_) => (0, "constants"),
        Kind::Opaque | Kind::Typedef(_) => (1, "typedefs"),
        Kind::Handle { .. } => (2, "handles"),
        Kind::Enum => (3, "enums"),
        Kind::Flags { .. } => (4, "flags"),
        Kind::Record(_) => (5, "structs"),
        Kind::Callback(_) | Kind::Command(_) => (6, "functions"),
        Kind::Alias(_)
        | Kind::Scalar(_)
        | Kind::Preprocessor
        | Kind::FlagBits(_)
        | Kind::Value { .. }
        | Kind::Unknowable(_) => return None,
    })
}
