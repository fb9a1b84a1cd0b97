//! Installs what is missing.

use std::process::Command;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, ensure};

use crate::needs::{NEEDS, Need, Purpose};
use crate::places::find_program;
use crate::process::{output_of, run};

/// Installs those packages for these purposes that are missing, printing each command first.
///
/// # Errors
/// If some are missing and cannot be installed. The error names them.
pub fn install(purposes: &[Purpose]) -> Result<()> {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);

    let wanted = missing(purposes);
    if wanted.is_empty() {
        return Ok(());
    }
    let attempt = || {
        update_package_lists()?;
        let packages = wanted.iter().map(|need| need.1);
        // Some conflict with a distribution's own Rust, which must not be taken away unasked.
        run(apt_as_root()?
            .args(["install", "--yes", "--no-remove", "--no-install-recommends"])
            .args(packages))
    };
    attempt().with_context(|| advice(&wanted))?;
    let left = missing(purposes);
    ensure!(left.is_empty(), advice(&left));
    Ok(())
}

fn missing(purposes: &[Purpose]) -> Vec<&'static Need> {
    NEEDS.iter().filter(|need| purposes.contains(&need.0) && !need.2.is_met()).collect()
}

fn advice(needs: &[&Need]) -> String {
    let lines = needs.iter().map(|need| format!("\n  {} (for {})", need.1, need.2.name()));
    format!("get these Debian packages, or their like, and try again:{}", String::from_iter(lines))
}

pub(crate) fn update_package_lists() -> Result<()> {
    run(apt_as_root()?.arg("update"))
}

fn apt_as_root() -> Result<Command> {
    ensure!(find_program("apt-get").is_some(), "there is no apt-get to install with");
    let mut command = Command::new("env");
    if output_of(Command::new("id").arg("-u"))?.trim() != "0" {
        ensure!(find_program("sudo").is_some(), "installing needs root, and there is no sudo");
        command = Command::new("sudo");
        command.arg("env");
    }
    command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]);
    command.args(["-o", "DPkg::Lock::Timeout=300"]).stdout(std::io::stderr());
    Ok(command)
}
