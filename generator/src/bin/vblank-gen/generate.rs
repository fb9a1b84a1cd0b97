//! `vblank-gen generate`.

use std::fs;
use std::path::{self, Path, PathBuf};
use std::process::ExitCode;

use vblank_gen::{Bindings, Error, Generator, Registry, Selection};

use crate::args::Generate;
use crate::{print, show_notes};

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
    args.crate_name.iter().fold(generator, Generator::crate_name).generate()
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
    if first_try.is_ok() || args.crate_name.is_none() || args.check || !is_new {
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
    let (out, release) = (args.out.display(), registry.release());
    let is_new_member = args.crate_name.is_some() && !args.own_workspace && !args.out.exists();
    let (files, changed) = (bindings.files().count(), bindings.write(&args.out)?.len());
    if is_new_member && let Some(workspace) = enclosing_workspace(&args.out) {
        eprintln!(
            "note: {out} lies in the workspace of {}; make it a member or a path dependency there, \
             or add --own-workspace",
            workspace.display()
        );
    }
    Ok(print(&format!("{out}: {files} files from registry {release}, {changed} changed\n")))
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

/// The manifest of the Cargo workspace in whose folder `out` lies.
fn enclosing_workspace(out: &Path) -> Option<PathBuf> {
    let is_workspace = |manifest: &PathBuf| {
        fs::read_to_string(manifest)
            .is_ok_and(|text| text.lines().any(|line| line.starts_with("[workspace")))
    };
    let out = path::absolute(out).ok()?;
    out.ancestors().skip(1).map(|folder| folder.join("Cargo.toml")).find(is_workspace)
}
