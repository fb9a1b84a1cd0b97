//! The `vblank-gen` program.

mod args;
mod reports;

use std::fs;
use std::io::Write;
use std::path::{self, Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use vblank_gen::{Error, Generator, Registry};

use self::args::{Cli, Command, Generate};

fn main() -> ExitCode {
    run(Cli::parse().command).unwrap_or_else(|error| {
        eprintln!("{error}");
        ExitCode::FAILURE
    })
}

fn run(command: Command) -> Result<ExitCode, Error> {
    let text = match command {
        Command::Generate(args) => return generate(&args),
        Command::Diff(args) => {
            let (old, new) = (noted(Registry::open(args.old)?), noted(Registry::open(args.new)?));
            let diff = old.diff(&new, &args.selection.selection())?;
            if args.json { reports::json(&diff) } else { diff.to_string() }
        }
        Command::Why { name, registry, selection } => {
            noted(registry.open()?).why(&name, &selection.selection())?
        }
        Command::List(registry) => reports::table(&noted(registry.open()?).extensions()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "vblank-gen", &mut script);
            String::from_utf8_lossy(&script).into_owned()
        }
    };
    Ok(print(&text))
}

fn noted(registry: Registry) -> Registry {
    show_notes(registry.notes());
    registry
}

fn show_notes(notes: &[String]) {
    notes.iter().for_each(|note| eprintln!("note: {note}"));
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

fn print(text: &str) -> ExitCode {
    match std::io::stdout().write_all(text.as_bytes()) {
        // A reader such as `head` may stop early.
        Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
            eprintln!("error: cannot write to standard output: {cause}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn generate(args: &Generate) -> Result<ExitCode, Error> {
    let registry = args.registry.open()?;
    let generator = Generator::new(&registry, args.selection.selection())
        .cargo_features(!args.no_features)
        .own_workspace(args.own_workspace)
        .loader(!args.no_loader);
    let bindings = args.crate_name.iter().fold(generator, Generator::crate_name).generate()?;
    show_notes(bindings.notes());
    let (out, release) = (args.out.display(), registry.release());
    if !args.check {
        let is_new_member = args.crate_name.is_some() && !args.own_workspace && !args.out.exists();
        let changed = bindings.write(&args.out)?.len();
        if is_new_member && let Some(workspace) = enclosing_workspace(&args.out) {
            eprintln!(
                "note: {out} lies in the workspace of {}; make it a member or a path dependency \
                 there, or add --own-workspace",
                workspace.display()
            );
        }
        return Ok(print(&format!(
            "{out}: {} files from registry {release}, {changed} changed\n",
            bindings.files().count()
        )));
    }
    let outdated = bindings.outdated(&args.out)?;
    if outdated.is_empty() {
        return Ok(print(&format!("{out} is up to date with registry {release}\n")));
    }
    eprintln!("error: {out} is out of date; run this again without --check to update:");
    for path in outdated {
        eprintln!("  {}", path.display());
    }
    Ok(ExitCode::FAILURE)
}
