//! A program's commands, options and their values, from its `--help`.

use super::listing::Listing;

/// `help` has a page for each command, under a line `==== COMMAND`.
pub fn list_options(help: &str, listing: &mut Listing) {
    for page in help.split("\n==== ").skip(1) {
        let command = format!("command {}", page.lines().next().unwrap_or_default());
        for line in page.lines().map(str::trim).filter(|line| line.starts_with('-')) {
            let (usage, description) = line.split_once("  ").unwrap_or((line, ""));
            let takes_value = if usage.contains('<') { " VALUE" } else { "" };
            for option in usage.split([' ', ',']).filter(|word| word.starts_with('-')) {
                listing.add(&command, format!("{option}{takes_value}"));
                for value in possible_values(description) {
                    listing.add(&command, format!("{option} {value}"));
                }
            }
        }
    }
}

fn possible_values(description: &str) -> impl Iterator<Item = &str> {
    let list =
        description.split_once("[possible values: ").and_then(|(_, rest)| rest.split_once(']'));
    list.into_iter().flat_map(|(values, _)| values.split(", "))
}
