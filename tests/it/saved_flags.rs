//! The commands and flags of version 0.1, which every later release must accept. Never edit these lists: add others.

use std::process::{Command, Stdio};

const LIMITS: &str =
    "--max-bodies 9; --max-rows 9; --max-frame 9; --max-file-size 9MiB; --max-json-depth 9; --max-xml-depth 9";

const CHECK: &str = "--json; --all; --generic; --html out; --watch; --deny warnings; \
    --deny conflict,unsolved,over-defined,near-singular,floating,not-modelled,assumed,generic-only; \
    --deny special-position --deny contextually-rigid --deny partly-redundant";

const SERVE: &str = "--stdio; --tcp; --tcp 0; --tcp 127.0.0.1:0; --http; --http 0; --http 127.0.0.1:0; \
    --drain-timeout 9; --log-format text; --log-format json; --log-level off; --log-level error; --log-level warn; \
    --log-level info; --log-level debug; --clientProcessId 9; --token-file token; --no-auth; \
    --allow-origin https://a.example,https://b.example; --allow-host a.example,b.example; --max-message-size 9MiB; \
    --max-batch 9; --max-backlog 9KiB; --max-connections 9; --max-documents 9; --max-total-rows 9";

const COMMANDS: [(&str, &[&str]); 8] = [
    ("", &["--version; -V; -h"]),
    ("check file", &[CHECK, LIMITS]),
    ("explain file", &["id; id --body; --json", LIMITS]),
    ("circuits file", &["--json; --constraint id", LIMITS]),
    ("factors file", &["--json; --trees; --max-terms 9", LIMITS]),
    ("convert file", &[LIMITS]),
    ("serve", &[SERVE, LIMITS]),
    ("completions", &["bash; elvish; fish; powershell; zsh"]),
];

/// Arguments are read in order, so a last `--help` stops the command only once the rest have been taken.
fn is_accepted(arguments: &str) -> bool {
    let mut command = Command::new(env!("CARGO_BIN_EXE_isostat"));
    command.args(arguments.split_whitespace()).arg("--help").stdin(Stdio::null());
    command.output().unwrap().status.success()
}

#[test]
fn the_first_release_s_commands_and_flags_are_accepted() {
    for (command, lists) in COMMANDS {
        for flags in lists.iter().flat_map(|list| list.split(';')) {
            assert!(is_accepted(&format!("{command} {flags}")), "isostat {command} {flags}");
        }
    }
}

#[test]
fn a_lost_command_flag_or_value_would_be_noticed() {
    for arguments in ["absent", "check file --absent", "check file --deny absent", "completions absent"] {
        assert!(!is_accepted(arguments), "{arguments}");
    }
}
