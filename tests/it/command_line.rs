//! The commands, run as a user runs them.

use std::process::Command;

#[test]
fn completions_name_the_commands() {
    let output = Command::new(env!("CARGO_BIN_EXE_isostat")).args(["completions", "bash"]).output().unwrap();
    assert!(String::from_utf8(output.stdout).unwrap().contains("completions"));
}
