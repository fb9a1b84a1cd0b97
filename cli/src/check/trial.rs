//! The settings of one run, for the simulator and as a command that replays it.

use std::borrow::Cow;
use std::ffi::OsStr;

use anyhow::Result;
use vblank_sim::harness::{Expectation, Limits};
use vblank_sim::{Builder, PlannedFault, Profile, Simulator};

use super::Args;

#[derive(Default)]
pub struct Trial {
    /// The name of a built-in display.
    pub profile: Option<&'static str>,
    pub hertz: Option<u32>,
    pub faults: Vec<PlannedFault>,
    pub frames: u64,
    pub limits: Limits,
    pub expected: Expectation,
}

impl Trial {
    pub fn display(&self) -> Result<Profile> {
        let profile = self.profile.and_then(Profile::built_in).unwrap_or_default();
        Ok(self.hertz.into_iter().map(f64::from).try_fold(profile, Profile::with_refresh)?)
    }

    pub fn settings(&self, args: &Args) -> Result<Builder> {
        let settings = Simulator::builder()
            .profile(self.display()?)
            .faults(self.faults.iter().copied())
            .frame_limit(self.frames);
        Ok(args.allow.iter().copied().fold(settings, Builder::allow))
    }

    /// The same run as a `vblank sim` command, for a POSIX shell.
    pub fn replay(&self, args: &Args) -> String {
        let timeout = self.limits.startup.max(self.limits.stall);
        let mut words = vec!["vblank sim --strict".to_owned()];
        words.extend(self.profile.map(|name| format!("--profile {name}")));
        words.extend(self.hertz.map(|hertz| format!("--refresh {hertz}")));
        words.extend(self.faults.iter().map(|fault| format!("--fault {fault}")));
        words.push(format!("--frames {}", self.frames));
        words.extend(timeout.map(|it| format!("--timeout {}", it.as_secs_f64().ceil())));
        words.extend(self.limits.close_after.map(|frames| format!("--close-after {frames}")));
        words.extend(args.allow.iter().map(|rule| format!("--allow {rule}")));
        words.extend(args.driver.iter().map(|it| format!("--driver {}", quoted(it.as_ref()))));
        words.push(format!("-- {}", command_line(args)));
        words.join(" ")
    }
}

/// The program and its arguments, for a POSIX shell.
pub fn command_line(args: &Args) -> String {
    Vec::from_iter(args.command.iter().map(|word| quoted(word))).join(" ")
}

fn quoted(word: &OsStr) -> Cow<'_, str> {
    let word = word.to_string_lossy();
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "%+,-./:=@_".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        return word;
    }
    format!("'{}'", word.replace('\'', r"'\''")).into()
}

#[test]
fn a_shell_reads_each_word_back() {
    for word in ["plain", "", "two words", "it's", "$HOME `id` \\ \"*\"; #", "line\nbreak", "~"] {
        let script = format!("printf '[%s]' {}", quoted(word.as_ref()));
        let output = std::process::Command::new("sh").args(["-c", &script]).output().unwrap();
        assert_eq!(String::from_utf8(output.stdout).unwrap(), format!("[{word}]"));
    }
}
