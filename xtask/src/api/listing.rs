//! An API as facts that users may rely on. An addition only ever adds facts.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

/// The facts about each item, by the item's path.
#[derive(Debug, Default, PartialEq)]
pub struct Listing(BTreeMap<String, BTreeSet<String>>);

impl Listing {
    pub fn add(&mut self, item: &str, fact: impl Into<String>) {
        self.0.entry(item.to_owned()).or_default().insert(fact.into());
    }

    /// Reads what `Display` writes.
    pub fn parse(text: &str) -> Self {
        let (mut listing, mut item) = (Self::default(), "");
        for line in text.lines() {
            match line.strip_prefix("  ") {
                Some(fact) => listing.add(item, fact),
                None => item = line,
            }
        }
        listing
    }

    pub fn len(&self) -> usize {
        self.0.values().map(BTreeSet::len).sum()
    }

    /// Each fact that no longer holds, beside what is new about the same item. Empty if all hold.
    pub fn breaks_in(&self, today: &Self, package: &str) -> String {
        let mut report = String::new();
        for (item, released) in &self.0 {
            let Some(facts) = today.0.get(item) else {
                report += &format!("\n{package}: {item} is gone\n");
                continue;
            };
            // A function may become `const`.
            let holds =
                |fact: &String| facts.contains(fact) || facts.contains(&format!("const {fact}"));
            let lost = Vec::from_iter(released.iter().filter(|fact| !holds(fact)));
            if !lost.is_empty() {
                report += &format!("\n{package}: {item}\n");
                report.extend(lost.iter().map(|fact| format!("  - {fact}\n")));
                report.extend(facts.difference(released).map(|fact| format!("  + {fact}\n")));
            }
        }
        report
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (item, facts) in &self.0 {
            writeln!(f, "{item}")?;
            facts.iter().try_for_each(|fact| writeln!(f, "  {fact}"))?;
        }
        Ok(())
    }
}
