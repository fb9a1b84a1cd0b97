//! The command line is part of the public API. `INSTA_UPDATE=always` writes the snapshot, and
//! `cargo xtask api` checks that it keeps every released option.

#[path = "../../../generator/tests/help/program.rs"]
mod program;

const PROGRAM: &str = env!("CARGO_BIN_EXE_vblank");

#[test]
fn help() {
    insta::assert_snapshot!(program::help(PROGRAM));
}

#[test]
fn each_shell_gets_completions() {
    program::assert_completes(PROGRAM, "strict");
}
