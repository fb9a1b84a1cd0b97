//! The project's own commands. See `cargo xtask --help`.

mod bench;
mod regen;
mod table;

use std::process::ExitCode;

use clap::Parser;

/// Builds, tests and measures vblank.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Bring generated/ and the root manifest's features up to date with vk.xml
    Regen(regen::Args),
    /// Measure vblank beside its peers
    Bench(bench::Args),
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Regen(args) => regen::run(&args),
        Task::Bench(args) => bench::run(&args),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            let message = format!("{error:#}");
            // The generator's messages come with the word.
            eprintln!("error: {}", message.strip_prefix("error: ").unwrap_or(&message));
            ExitCode::FAILURE
        }
    }
}
