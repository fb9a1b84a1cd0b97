//! Installing, on a machine whose `PATH` holds only stand-ins.
#![cfg(unix)]

use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::{env, fs};

use vblank_testbed::{Bed, Driver, Purpose, install};

const ROOT: (&str, &str) = ("id", "echo 0");
const USER: (&str, &str) = ("id", "echo 1000");
const SUDO: (&str, &str) = ("sudo", r#"echo sudo >> "$PATH/log"; exec "$@""#);
const APT: (&str, &str) =
    ("apt-get", r#"echo "$@" >> "$PATH/log"; case "$*" in *xdotool) : > "$PATH/xdotool";; esac"#);
const IMAGEMAGICK: (&str, &str) = ("import", "");

/// Runs `test` where these scripts are the only programs. It gets the path of their log.
fn with_programs(scripts: &[(&str, &str)], test: impl FnOnce(&Path)) {
    let folder = tempfile::tempdir().unwrap();
    symlink("/usr/bin/env", folder.path().join("env")).unwrap();
    for (name, script) in scripts {
        let path = folder.path().join(name);
        fs::write(&path, format!("#!/bin/sh\n{script}\n")).unwrap();
        fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    }
    Bed::new(Driver::Mock).validation(false).env("PATH", folder.path()).run(|_| {
        test(&PathBuf::from(env::var_os("PATH").unwrap()).join("log"));
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn only_what_is_missing_is_installed_and_only_once() {
    with_programs(&[ROOT, SUDO, APT, IMAGEMAGICK], |log| {
        install(&[Purpose::Screen]).unwrap();
        install(&[Purpose::Screen]).unwrap();
        let log = fs::read_to_string(log).unwrap();
        let last_words = Vec::from_iter(log.lines().filter_map(|line| line.rsplit(' ').next()));
        assert_eq!(last_words, ["update", "xdotool"]);
        assert!(!log.contains("imagemagick"), "{log}");
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn a_user_installs_through_sudo() {
    with_programs(&[USER, SUDO, APT, IMAGEMAGICK], |log| {
        install(&[Purpose::Screen]).unwrap();
        assert_eq!(fs::read_to_string(log).unwrap().matches("sudo\n").count(), 2);
    });
}

#[test]
#[ignore = "needs the test bed: cargo xtask test"]
fn what_cannot_be_installed_is_named() {
    let (failing, useless) = (("apt-get", "exit 100"), ("apt-get", ""));
    for programs in [&[ROOT][..], &[USER, APT], &[ROOT, failing], &[ROOT, useless]] {
        with_programs(programs, |_| {
            let error = install(&[Purpose::Screen]).unwrap_err().to_string();
            assert!(
                error.contains("imagemagick (for import)") && error.contains("xdotool"),
                "{error}"
            );
        });
    }
}
