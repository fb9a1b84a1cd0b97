//! The `vblank-gen` program.

mod args;
mod generate;
mod reports;
mod workspace;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use vblank_gen::{Error, Registry};

use self::args::{Cli, Command};

fn main() -> ExitCode {
    run(Cli::parse().command).unwrap_or_else(|error| {
        eprintln!("{error}");
        ExitCode::FAILURE
    })
}

fn run(command: Command) -> Result<ExitCode, Error> {
    let text = match command {
        Command::Generate(args) => return generate::run(&args),
        Command::Diff(args) => {
            let (old, new) = (noted(Registry::open(args.old)?), noted(Registry::open(args.new)?));
            let diff = old.diff(&new, &args.selection.selection(&old)?)?;
            if args.json { reports::json(&diff) } else { diff.to_string() }
        }
        Command::Why { name, registry, selection } => {
            let registry = noted(registry.open()?);
            registry.why(&name, &selection.selection(&registry)?)?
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
