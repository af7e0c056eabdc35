//! The sessions that the manual shows, run as they stand there.
//!
//! In a `console` block, a line that starts with `$ ` is a command, and the lines after it are what it prints. Lines may
//! be broken anywhere, and a line of `...` stands for output that is left out.

use std::{env, fs, os::unix::fs::symlink, path::Path, process::Command};

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn shows(shown: &str, printed: &str) -> bool {
    let (lines, printed) = (Vec::from_iter(shown.lines()), words(printed));
    let passages = Vec::from_iter(lines.split(|line| line.trim() == "...").map(|lines| words(&lines.join(" "))));
    let [first, middle @ .., last] = &passages[..] else { return passages == [printed] };
    let between = printed.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    let after_all = |rest| middle.iter().try_fold(rest, |rest: &str, passage| Some(rest.split_once(passage)?.1));
    between.and_then(after_all).is_some()
}

/// Runs a page's commands in order, in an empty folder that has only the examples.
fn holds(page: &str) {
    let (root, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")), tempfile::tempdir().unwrap());
    symlink(root.join("examples"), folder.path().join("examples")).unwrap();
    let programs = Path::new(env!("CARGO_BIN_EXE_isostat")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), env::var("PATH").unwrap());

    let text = fs::read_to_string(root.join(page)).unwrap();
    let blocks = text.split("```console").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let steps = Vec::from_iter(blocks.flat_map(|block| block.split("\n$ ").skip(1)));
    assert!(!steps.is_empty(), "{page} shows no command");
    for step in steps {
        let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {command}")]).current_dir(&folder).env("PATH", &path);
        let printed = String::from_utf8(shell.env_remove("CLICOLOR_FORCE").output().unwrap().stdout).unwrap();
        assert!(shows(shown, &printed), "{page}: {command}\nshows:\n{shown}\nprints:\n{printed}");
    }
}

#[test]
fn the_readme_shows_what_is_printed() {
    holds("README.md");
}

#[test]
fn the_tutorial_shows_what_is_printed() {
    holds("docs/tutorial.md");
}

#[test]
fn the_reference_shows_what_is_printed() {
    for page in ["command-line", "machines", "redundancy", "sketches", "stroke"] {
        holds(&format!("docs/{page}.md"));
    }
}

#[test]
fn only_an_ellipsis_leaves_output_out() {
    assert!(shows("a b\nc", "a\nb c\n") && shows("a\n...\nc\n  ...", "a b c d"));
    assert!(!shows("a", "a b") && !shows("...\nb", "b c") && !shows("...\nc\n...\nb\n...", "a b c d"));
}
