//! The `vblank-gen` program.

mod args;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use vblank_gen::{Error, Generator};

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
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "vblank-gen", &mut script);
            String::from_utf8_lossy(&script).into_owned()
        }
    };
    Ok(print(&text))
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
        .loader(!args.no_loader);
    let bindings = args.crate_name.iter().fold(generator, Generator::crate_name).generate()?;
    for note in bindings.notes() {
        eprintln!("note: {note}");
    }
    let (out, release) = (args.out.display(), registry.release());
    if !args.check {
        let changed = bindings.write(&args.out)?.len();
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
