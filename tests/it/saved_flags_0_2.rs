//! The commands and flags that version 0.2 added, which every later release must accept. Never edit these lists: add
//! others.

use std::process::{Command, Stdio};

const LIMITS: &str =
    "--max-bodies 9; --max-rows 9; --max-frame 9; --max-file-size 9MiB; --max-json-depth 9; --max-xml-depth 9";

const CHECK: &str = "second third; --sarif out; --ignore-unknown; \
    --deny turned-over,binding,locked-train,redundant-coupling,surplus-drive,undriven,shaky,dead-point";

const COMMANDS: [(&str, &[&str]); 4] = [
    ("check file", &[CHECK]),
    ("plan file", &["--json; --apply", LIMITS]),
    ("sweep file id", &["--coordinate turn; --coordinate slide; --from -9.5; --to 9.5; --json; --csv", LIMITS]),
    ("sketches file", &["--json; --all; --only name; --no-advice; --html out", LIMITS]),
];

#[test]
fn the_second_release_s_commands_and_flags_are_accepted() {
    for (command, lists) in COMMANDS {
        for flags in lists.iter().flat_map(|list| list.split(';')) {
            // Arguments are read in order, so a last `--help` stops the command only once the rest have been taken.
            let line = format!("{command} {flags} --help");
            let mut isostat = Command::new(env!("CARGO_BIN_EXE_isostat"));
            let output = isostat.args(line.split_whitespace()).stdin(Stdio::null()).output().unwrap();
            assert!(output.status.success(), "isostat {line}");
        }
    }
}
