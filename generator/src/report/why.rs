//! Why an item is in a selection.

use vblank_gen_core::selection::Base;

use crate::diagnostic::{Diagnostic, Fallible, loose};
use crate::resolve::model::{Api, ItemId, Kind, ProviderId};
use crate::select::providers::Reason;
use crate::select::{self, Cause, Subset};
use crate::{Error, Registry, Selection};

#[derive(Clone, Copy)]
enum Subject {
    Provider(ProviderId),
    Item(ItemId),
}

impl Registry {
    /// The chain that pulls a type, command, value, version or extension into `selection`, one
    /// link to a line. Any letter case will do for `name`, with or without `VK_`.
    ///
    /// # Errors
    /// If the registry has no such name, or the selection leaves it out.
    pub fn why(&self, name: &str, selection: &Selection) -> Result<String, Error> {
        explain(&self.api, name, selection).map_err(|fault| self.error(&fault))
    }
}

fn explain(api: &Api, name: &str, selection: &Selection) -> Fallible<String> {
    let subset = select::select(api, &selection.inner, &mut Vec::new())?;
    let (name, subject) = find(api, name)?;
    let (mut text, mut next) = (String::new(), Some(subject));
    while let Some(subject) = next {
        let Some((link, cause)) = link(api, &subset, selection, subject) else {
            return Err(left_out(api, name, subject));
        };
        text.extend([link.as_str(), "\n"]);
        next = cause;
    }
    Ok(text)
}

/// One line of the chain and what it leads to; none if the subject is not selected.
fn link(
    api: &Api,
    subset: &Subset,
    selection: &Selection,
    subject: Subject,
) -> Option<(String, Option<Subject>)> {
    let (name, relation, cause) = match subject {
        Subject::Item(id) => {
            let selected = subset.get(id)?;
            let (relation, cause) = match selected.cause {
                Cause::RequiredBy(provider) => {
                    let term = selected.owners.0.first()?.iter();
                    let names: Vec<_> = term.map(|&id| api[id].name.as_str()).collect();
                    let names = names.join(" together with ");
                    (format!("is required by {names}"), Subject::Provider(provider))
                }
                Cause::UsedBy(user) => {
                    let relation = match (&api[user].kind, api.kind(id)) {
                        (Kind::Alias(_), _) => "is the target of the alias",
                        (
                            Kind::Enum | Kind::Flags { .. } | Kind::FlagBits(_),
                            Kind::Value { .. },
                        ) => "is a value of",
                        _ => "is used by",
                    };
                    (format!("{relation} {}", api[user].name), Subject::Item(user))
                }
            };
            (&api[id].name, relation, Some(cause))
        }
        Subject::Provider(id) => {
            let origin = selection.origins.get(&api[id].name);
            let (relation, cause) = match (*subset.chosen.0.get(&id)?, selection.inner.base) {
                _ if origin.is_some() => (format!("is needed by {}", origin?), None),
                (Reason::NeededBy(user), _) => {
                    (format!("is needed by {}", api[user].name), Some(Subject::Provider(user)))
                }
                (Reason::Requested, _) => ("was asked for by name".into(), None),
                _ if api[id].version().is_some() => ("is a selected core version".into(), None),
                (_, Base::Presentation) => ("is in the presentation preset".into(), None),
                _ => ("is part of the whole API".into(), None),
            };
            (&api[id].name, relation, cause)
        }
    };
    Some((format!("{name} {relation}"), cause))
}

/// The exact name wins, then one in another case, then one whose words break differently.
fn find<'a>(api: &'a Api, name: &str) -> Fallible<(&'a str, Subject)> {
    let providers = api.provider_ids().map(|id| (api[id].name.as_str(), Subject::Provider(id)));
    let items = api.items.iter().enumerate();
    let all: Vec<_> = providers
        .chain(items.map(|(index, item)| (item.name.as_str(), Subject::Item(ItemId(index)))))
        .collect();
    let forms: [fn(&str) -> String; 3] =
        [str::to_owned, loose, |name| loose(name).replace(['_', ':'], "")];
    let found = forms.iter().find_map(|form| {
        let wanted = form(name);
        all.iter().copied().find(|(name, _)| form(name) == wanted)
    });
    found.ok_or_else(|| {
        Diagnostic::new(format!("registry {} has nothing named `{name:.200}`", api.release))
            .nearest(name, all.iter().map(|(name, _)| *name))
    })
}

fn left_out(api: &Api, name: &str, subject: Subject) -> Diagnostic {
    let provider = match subject {
        Subject::Provider(id) => Some(&api[id]),
        Subject::Item(id) => api
            .providers
            .iter()
            .find(|provider| provider.blocks.iter().any(|block| block.items.contains(&id))),
    };
    let help = match provider.map(|provider| (provider.version(), &provider.name)) {
        Some((Some(version), _)) => format!("it comes with `--api-version {version}`"),
        Some((None, extension)) => format!("it comes with `--extension {extension}`"),
        None => "nothing requires it directly; ask again with `--all`".into(),
    };
    Diagnostic::new(format!("`{name}` is not in the selection")).help(help)
}
