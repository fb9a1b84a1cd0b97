//! What a program says about itself. The tests of `vblank-cli` use this too.

use std::process::Command;

use vblank_testbed::output_of;

fn printed(program: &str, arguments: &[&str]) -> String {
    output_of(Command::new(program).args(arguments).env("NO_COLOR", "1")).unwrap()
}

fn subcommands(program: &str) -> Vec<String> {
    let help = printed(program, &["--help"]);
    let lines = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let names = lines.map_while(|line| line.split_whitespace().next());
    let names = Vec::from_iter(names.filter(|&name| name != "help").map(str::to_owned));
    assert!(!names.is_empty(), "{help}");
    names
}

/// The program's `--help`, and then that of each subcommand.
pub fn help(program: &str) -> String {
    let page = |name: &String| format!("\n==== {name}\n\n{}", printed(program, &[name, "--help"]));
    let pages = String::from_iter(subcommands(program).iter().map(page));
    (printed(program, &["--help"]) + &pages).replace(".exe", "")
}

pub fn assert_completes(program: &str, option: &str) {
    let subcommands = subcommands(program);
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = printed(program, &["completions", shell]);
        for word in subcommands.iter().map(String::as_str).chain([option]) {
            assert!(script.contains(word), "the script for {shell} lacks {word}");
        }
    }
}
