//! `vblank-gen generate`.

use std::fs;
use std::path::Path;
use std::process::ExitCode;

use vblank_gen::{Bindings, Compat, Error, Generator, Registry, Selection};

use crate::args::{self, Generate};
use crate::{print, show_notes, workspace};

pub fn run(args: &Generate) -> Result<ExitCode, Error> {
    let registry = args.registry.open()?;
    let bindings = generate(args, &registry, select(args, &registry)?)?;
    show_notes(bindings.notes());
    if args.check { check(args, &registry, &bindings) } else { write(args, &registry, &bindings) }
}

fn generate(args: &Generate, registry: &Registry, selection: Selection) -> Result<Bindings, Error> {
    let generator = Generator::new(registry, selection)
        .cargo_features(!args.no_features)
        .own_workspace(args.own_workspace)
        .loader(!args.no_loader);
    let compat = args.compat.map(|args::Compat::Ash| Compat::Ash);
    let generator = compat.into_iter().fold(generator, Generator::compat);
    args.crate_name().into_iter().fold(generator, Generator::crate_name).generate()
}

/// The package of `--used-by` may depend on the very crate that is to be generated. Cargo cannot
/// resolve it until that exists, so the whole API stands in for a moment.
fn select(args: &Generate, registry: &Registry) -> Result<Selection, Error> {
    let first_try = args.selection.selection(registry);
    let missing =
        |folder: &&Path| !folder.as_os_str().is_empty() && folder.symlink_metadata().is_err();
    let created = args.out.ancestors().take_while(missing).collect::<Vec<_>>();
    // Past a missing folder, `..` may lead to one that exists.
    let is_new = !created.is_empty() && created.iter().all(|folder| folder.file_name().is_some());
    if first_try.is_ok() || args.crate_name().is_none() || args.check || !is_new {
        return first_try;
    }
    generate(args, registry, Selection::all())?.write(&args.out)?;
    let second_try = args.selection.selection(registry);
    // What stays behind after a failure is generated output, which the next run replaces.
    drop(fs::remove_dir_all(&args.out));
    created.iter().for_each(|folder| drop(fs::remove_dir(folder)));
    second_try
}

fn write(args: &Generate, registry: &Registry, bindings: &Bindings) -> Result<ExitCode, Error> {
    let (out, release, is_new) = (args.out.display(), registry.release(), !args.out.exists());
    let (files, changed) = (bindings.files().count(), bindings.write(&args.out)?.len());
    let mut report = format!("{out}: {files} files from registry {release}, {changed} changed\n");
    match (args.compat, args.crate_name()) {
        (Some(args::Compat::Ash), Some(name)) => report += &replace_ash(args, name),
        (None, Some(_)) if is_new && !args.own_workspace => {
            if let Some(workspace) = workspace::enclosing(&args.out) {
                eprintln!(
                    "note: {out} lies in the workspace of {}; make it a member or a path dependency \
                     there, or add --own-workspace",
                    workspace.display()
                );
            }
        }
        _ => {}
    }
    Ok(print(&report))
}

/// The lines for the user's manifest.
fn replace_ash(args: &Generate, name: &str) -> String {
    let used_by = args.selection.used_by.as_deref();
    let root = workspace::root(used_by.unwrap_or(Path::new(".")));
    // With `--used-by`, the notes have already named the packages.
    for version in workspace::locked_ash_versions(&root) {
        if used_by.is_none() && !version.starts_with("0.38.") {
            eprintln!("note: Cargo.lock has ash {version:.40}, but only ash 0.38 can be replaced");
        }
    }
    workspace::ash_lines(&root, &args.out, name)
}

fn check(args: &Generate, registry: &Registry, bindings: &Bindings) -> Result<ExitCode, Error> {
    let (out, release) = (args.out.display(), registry.release());
    let outdated = bindings.outdated(&args.out)?;
    if outdated.is_empty() {
        return Ok(print(&format!("{out} is up to date with registry {release}\n")));
    }
    for (name, origin) in bindings.lacking(&args.out) {
        eprintln!("error: {out} lacks {name}, for {origin}");
    }
    eprintln!("error: {out} is out of date; run this again without --check to update:");
    for path in outdated {
        eprintln!("  {}", path.display());
    }
    Ok(ExitCode::FAILURE)
}
