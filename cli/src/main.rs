//! The `vblank` program.

mod check;
mod demo;
mod info;
mod output;
mod sim;
mod window;

use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  vblank info                     What can this machine present?
  vblank demo --mode mailbox      See a mode for yourself
  vblank check -- vkcube          Is its swapchain code right?
  vblank sim -- vkcube --c 120    Run a program on a simulated display";

/// Vulkan presentation: inspect it, see it, simulate it, check it
#[derive(Parser)]
#[command(name = "vblank", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Show each device's present modes, formats and features
    Info(info::Args),
    /// Present a moving scene in which tearing and stutter are easy to see
    Demo(demo::Args),
    /// Run a Vulkan program on a simulated display, and report how it presents
    Sim(sim::Args),
    /// Put a Vulkan program's swapchain code through displays and faults, and give a verdict
    Check(check::Args),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    let command = Cli::parse().command;
    // To `check`'s caller, 1 means that the program is at fault.
    let failure = if matches!(command, Command::Check(_)) { 2 } else { 1 };
    run(command).unwrap_or_else(|error| {
        eprintln!("error: {}", output::printable(&format!("{error:#}")));
        ExitCode::from(failure)
    })
}

fn run(command: Command) -> Result<ExitCode> {
    match command {
        Command::Info(args) => info::run(&args)?,
        Command::Demo(args) => demo::run(&args)?,
        Command::Sim(args) => return sim::run(&args),
        Command::Check(args) => return check::run(&args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "vblank", &mut script);
            output::print(&String::from_utf8_lossy(&script))?;
        }
    }
    Ok(ExitCode::SUCCESS)
}
