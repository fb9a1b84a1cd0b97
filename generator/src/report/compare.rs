//! What differs between two Rust surfaces, and whether code would notice.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::spelling::Aliases;
use super::surface::{Part, Role, Surface};
use crate::plan::model::Cfg;

#[derive(Default)]
pub struct Findings {
    pub is_breaking: bool,
    pub details: Vec<String>,
}

/// The findings for each C name. Those for a name that only one side has say only that.
pub fn compare<'a>(old: &Surface<'a>, new: &Surface<'a>) -> BTreeMap<&'a str, Findings> {
    let mut all = BTreeMap::<_, Findings>::new();
    let mut report = |c_names: &'a [String], is_breaking, detail: String| {
        for name in c_names {
            let findings = all.entry(name.as_str()).or_default();
            findings.is_breaking |= is_breaking;
            findings.details.push(detail.clone());
        }
    };
    let mut unmatched: HashMap<_, _> = new.parts.iter().map(|part| (&*part.label, part)).collect();
    let successors = unmatched.clone();
    // A promoted type has a new name, and the old one as an alias: its users notice nothing.
    let heirs = heirs(&old.aliases, |path| successors.contains_key(&*format!("`{path}`")));
    let as_now = |text: &str| new.aliases.expand(&heirs.expand(&old.aliases.expand(text)));
    let mut former_names = HashMap::new();
    for before in &old.parts {
        let Part { c_names, label, role, form, .. } = before;
        let now = if *role == Role::Name { label.clone() } else { as_now(label) };
        let Some(&after) = successors.get(&*now).or(successors.get(&**label)) else {
            report(c_names, true, format!("loses {label}"));
            continue;
        };
        unmatched.remove(&*after.label);
        former_names.entry(after.c_names).or_insert(*c_names);
        let differs = match role {
            _ if *form == after.form => false,
            Role::Order => {
                BTreeSet::from_iter(form.split(", ")) == after.form.split(", ").collect()
            }
            _ => as_now(form) != new.aliases.expand(&after.form),
        };
        if differs {
            let detail = format!("{label} was `{form}`, and is `{}`", after.form);
            report(c_names, *role != Role::Revision, detail);
        }
        if let Some(features) = lost_gate(before, after, new) {
            report(c_names, true, format!("{label} is no longer there with only {features}"));
        }
    }
    for part in new.parts.iter().filter(|part| unmatched.contains_key(&*part.label)) {
        let former = former_names.get(part.c_names).copied();
        let former = former.filter(|&names| part.role != Role::Name && names != part.c_names);
        for c_names in former.into_iter().chain([part.c_names]) {
            report(c_names, part.role == Role::Field, format!("gains {}", part.label));
        }
    }
    all
}

/// For each type that is gone while one of its aliases stays, that alias.
fn heirs(old: &Aliases, exists: impl Fn(&str) -> bool) -> Aliases {
    let heir = |(alias, target): (&String, &String)| {
        let (alias, name) = (format!("vk::{alias}"), target.strip_prefix("vk::")?);
        (exists(&alias) && !exists(target)).then(|| (name.to_owned(), alias))
    };
    Aliases(old.0.iter().filter_map(heir).collect())
}

/// In words, a set of features that compiled the old part and does not compile the new one.
fn lost_gate(before: &Part<'_>, after: &Part<'_>, new: &Surface<'_>) -> Option<String> {
    if after.gates.iter().all(|gate| gate.is_always()) {
        return None;
    }
    let mut ways: Vec<Vec<&str>> = vec![Vec::new()];
    for Cfg(terms) in &before.gates {
        let mut longer = Vec::new();
        for (way, term) in ways.iter().flat_map(|way| terms.iter().map(move |term| (way, term))) {
            longer.push(way.iter().copied().chain(term.iter().map(String::as_str)).collect());
        }
        ways = longer;
    }
    let is_lost = |way: &&Vec<&str>| {
        // A feature that is gone is reported as such.
        let implied: Option<Vec<_>> = way.iter().map(|name| new.features.get(name)).collect();
        implied.is_some_and(|implied| {
            let on: HashSet<_> = implied.into_iter().flatten().copied().collect();
            let holds = |term: &Vec<String>| term.iter().all(|name| on.contains(name.as_str()));
            !after.gates.iter().all(|gate| gate.0.iter().any(holds))
        })
    };
    let way = ways.iter().find(is_lost)?;
    Some(if way.is_empty() { "Vulkan 1.0".into() } else { format!("`{}`", way.join("` and `")) })
}
