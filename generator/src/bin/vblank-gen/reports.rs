//! The forms of the reports that only the program prints.

use serde_json::json;
use vblank_gen::{Change, Diff, Extension};

/// Rises when a key goes or changes its meaning.
const FORMAT_VERSION: u32 = 1;

pub fn json(diff: &Diff) -> String {
    let change = |change: &Change| {
        json!({
            "name": change.name,
            "kind": change.item.to_string(),
            "change": change.kind.to_string(),
            "to": change.to,
            "breaking": change.is_breaking,
            "details": change.details,
        })
    };
    let report = json!({
        "format_version": FORMAT_VERSION,
        "old": diff.old.to_string(),
        "new": diff.new.to_string(),
        "breaking": diff.breaking().count(),
        "changes": diff.changes.iter().map(change).collect::<Vec<_>>(),
    });
    format!("{report:#}\n")
}

pub fn table(extensions: &[Extension]) -> String {
    let row = |extension: &Extension| {
        let kind = if extension.is_instance { "instance" } else { "device" };
        let depends = extension.depends.as_deref().unwrap_or("-");
        [extension.name.clone(), kind.into(), status(extension), depends.into()]
    };
    let head = ["NAME", "TYPE", "STATUS", "DEPENDS ON"].map(String::from);
    let rows: Vec<_> = std::iter::once(head).chain(extensions.iter().map(row)).collect();
    let [a, b, c] =
        [0, 1, 2].map(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    rows.iter()
        .map(|[name, kind, status, depends]| {
            format!("{name:a$}  {kind:b$}  {status:c$}  {depends}\n")
        })
        .collect()
}

fn status(extension: &Extension) -> String {
    let deprecated = match &extension.deprecated_by {
        Some(successor) => Some(format!("deprecated by {successor}")),
        None => extension.is_deprecated.then(|| "deprecated".into()),
    };
    let promoted = extension.promoted_to.as_ref().map(|to| format!("promoted to {to}"));
    let provisional = extension.is_provisional.then(|| "provisional".into());
    let words: Vec<_> = [provisional, promoted, deprecated].into_iter().flatten().collect();
    if words.is_empty() { "current".into() } else { words.join(", ") }
}
