//! The commands, run as a user runs them.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    iter,
    process::{Command, Stdio},
    sync::mpsc,
    thread,
    time::Duration,
};

use serde_json::{Value, json};

pub const DOOR: &str = r#"{
  "version": 1,
  "dimension": 3,
  "bodies": [{"id": "frame", "grounded": true}, {"id": "door"}],
  "constraints": [
    {"id": "lower", "kind": "revolute", "bodies": ["frame", "door"],
     "geometry": [{"point": [0, 0, 2], "direction": [0, 0, 1]}, {"point": [0, 0, 2], "direction": [0, 0, 1]}]},
    {"id": "upper", "kind": "revolute", "bodies": ["frame", "door"],
     "geometry": [{"point": [0, 0, 18], "direction": [0, 0, 1]}, {"point": [0, 0, 18], "direction": [0, 0, 1]}]}
  ]
}"#;

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).expect(&self.err)
    }
}

fn isostat(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_isostat"));
    command.args(arguments.split(' ')).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn feed(command: &mut Command, input: &str) -> Run {
    let mut child = command.spawn().unwrap();
    // A command that refuses its arguments never reads this.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

fn run(arguments: &str, input: &str) -> Run {
    feed(&mut isostat(arguments), input)
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

/// Many doors in one frame, each with a second joint of this kind, on one line of text.
fn doors(count: usize, second: &str) -> String {
    let joint = |door: usize, kind: &str, height: usize| {
        let element = json!({"point": [door, 0, height], "direction": [0, 0, 1]});
        let bodies = ["frame".into(), format!("d{door}")];
        json!({"id": format!("j{door}.{height}"), "kind": kind, "bodies": bodies, "geometry": [element, element]})
    };
    let doors = (0..count).map(|door| json!({"id": format!("d{door}")}));
    let bodies: Vec<_> = doors.chain([json!({"id": "frame", "grounded": true})]).collect();
    let joints: Vec<_> = (0..count).flat_map(|door| [joint(door, "ball", 1), joint(door, second, 2)]).collect();
    json!({"version": 1, "dimension": 3, "bodies": bodies, "constraints": joints}).to_string()
}

#[test]
fn the_verdict_comes_first_and_the_warning_points_at_both_hinges() {
    let Run { status, out, err } = run("check -", DOOR);
    assert_eq!((status, err.as_str()), (0, ""));
    assert!(out.starts_with("<stdin>: 1 degree of freedom"), "{out}");
    assert_has(
        &out,
        &["warning[over-defined]", "--> <stdin>:8:12", "^^^^^^^ removes no freedom", "------- is repeated"],
    );
}

#[test]
fn generic_leaves_the_geometry_out() {
    assert_eq!(run("check - --json", DOOR).json()["dof"], 1);
    let counted = run("check - --json --generic", DOOR).json();
    assert_eq!((&counted["dof"], &counted["placed"]), (&json!(0), &Value::Null));
}

#[test]
fn conflicts_and_denied_codes_exit_with_one() {
    let misaligned = DOOR.replacen("[0, 0, 18]", "[0, 0, 19]", 1);
    for (arguments, design, status) in [
        ("check -", misaligned.as_str(), 1),
        ("check - --json", &misaligned, 1),
        ("check - --deny floating", DOOR, 0),
        ("check - --deny floating,over-defined", DOOR, 1),
        ("check - --deny warnings --json", DOOR, 1),
        ("check - --deny over-defnied", DOOR, 2),
    ] {
        assert_eq!(run(arguments, design).status, status, "{arguments}");
    }
    assert_has(&run("check - --deny warnings", DOOR).out, &["error[over-defined]", "because of --deny"]);
}

#[test]
fn every_command_points_at_bad_input() {
    for command in ["check", "circuits", "convert"] {
        let Run { status, out, err } = run(&format!("{command} -"), &DOOR.replacen(r#""door"]"#, r#""dor"]"#, 1));
        assert_eq!((status, out.as_str()), (2, ""));
        assert_has(&err, &["there is no body 'dor'; did you mean 'door'?", "--> <stdin>:6:61"]);
    }
    assert_has(&run("check -", &DOOR.replacen("3,", "3", 1)).err, &["error: ", "--> <stdin>:"]);
    assert_has(&run("check absent.urdf", "").err, &["error: cannot read absent.urdf"]);
}

#[test]
fn a_limit_is_named_when_it_is_passed() {
    for flag in ["--max-bodies", "--max-rows", "--max-file-size"] {
        let variable = format!("ISOSTAT{}", flag[1..].replace('-', "_").to_uppercase());
        for refused in [run(&format!("check - {flag} 1"), DOOR), feed(isostat("check -").env(variable, "1"), DOOR)] {
            assert_eq!(refused.status, 2);
            assert_has(&refused.err, &[flag]);
        }
    }
}

#[test]
fn harmless_redundancy_is_folded_and_many_warnings_are_cut() {
    let harmless = run("check -", &doors(300, "revolute")).out;
    assert_has(&harmless, &["900 repeated conditions in 'j0.2' (3), ", " and 294 more"]);
    assert!(harmless.lines().count() < 12, "{harmless}");

    let design = doors(300, "ball");
    let cut = run("check - --deny partly-redundant", &design).out;
    assert_has(&cut, &["--> <stdin>:1:", "298 more [partly-redundant]"]);
    assert!(cut.len() < 10_000, "{cut}");
    assert_eq!(run("check - --all", &design).out.matches("info[partly-redundant]").count(), 300);
}

#[test]
fn only_our_own_colours_reach_a_terminal() {
    let hostile = DOOR
        .replace("door", "d\\u001bc")
        .replace("upper", "u\\u001b[2J\\n\u{9b}\u{202e}")
        .replace("\"version\"", "/* \u{1b}c\u{7} */ \"version\"");
    let refused = hostile.replace("revolute", "\\u001b]0;title\\u0007");
    let is_harmless = |text: &str| !text.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}');
    for (command, design) in [
        ("check -", &hostile),
        ("circuits -", &hostile),
        ("explain - lower", &hostile),
        ("explain -", &hostile),
        ("convert -", &hostile),
        ("check -", &refused),
    ] {
        let (plain, coloured) = (run(command, design), feed(isostat(command).env("CLICOLOR_FORCE", "1"), design));
        let [plain, coloured] = [plain, coloured].map(|run| run.out + &run.err);
        let mut pieces = coloured.split('\u{1b}');
        let first = pieces.next().unwrap().to_owned();
        let uncoloured = pieces.map(|piece| piece.trim_start_matches(|c| "[;0123456789".contains(c)).strip_prefix('m'));
        assert_eq!(uncoloured.collect::<Option<String>>().map(|rest| first + &rest), Some(plain.clone()));
        assert!(is_harmless(&plain), "{plain:?}");
    }
    assert_has(&feed(isostat("check -").env("CLICOLOR_FORCE", "1"), DOOR).out, &["\u{1b}[33m"]);
}

#[test]
fn a_closed_pipe_keeps_the_exit_status() {
    for (command, status) in [("check - --deny warnings", 1), ("check - --json", 0), ("convert -", 0)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let closed = feed(isostat(command).stdout(writer), DOOR);
        assert_eq!((closed.status, closed.err.as_str()), (status, ""), "{command}");
    }
}

#[test]
fn a_converted_design_has_a_line_for_each_item_and_the_same_report() {
    let converted = run("convert -", &DOOR.replace("revolute", "Revolute")).out;
    assert_has(&converted, &["\n    {\"id\": \"door\"}\n", "\n    {\"id\": \"upper\", \"kind\": \"revolute\", "]);
    assert_eq!(run("check - --json", &converted).json(), run("check - --json", DOOR).json());
}

#[test]
fn circuits_are_listed_for_each_repeated_condition() {
    assert_eq!(run("circuits - --json", DOOR).json()["circuits"].as_array().unwrap().len(), 4);
    assert_has(&run("circuits -", DOOR).out, &["4 repeated conditions", "'upper' [1] follows from 'lower' [0, 1]"]);
    assert_has(&run("circuits - --constraint uper", DOOR).err, &["did you mean 'upper'?"]);
}

#[test]
fn a_constraint_is_explained_with_its_fixes_by_id_or_by_label() {
    let labelled = DOOR.replace(r#""id": "upper","#, r#""id": "upper", "label": "Top hinge","#);
    let by_id = run("explain - upper", &labelled).out;
    assert_has(&by_id, &["redundant: Hinge 'Top hinge'", "--> <stdin>:8:12", "1. Remove hinge 'Top hinge'"]);
    assert_eq!(feed(isostat("explain -").arg("Top hinge"), &labelled).out, by_id);
    let edits = json!([{"op": "removeConstraint", "id": "upper"}]);
    assert_eq!(run("explain - upper --json", DOOR).json()["fixes"][0]["edits"], edits);

    let alike = DOOR.replace(r#""kind""#, r#""label": "hinge", "kind""#);
    assert_has(&run("explain - hinge", &alike).err, &["'hinge' is the label of 'lower' and 'upper'"]);
    assert_has(&run("explain - uper", DOOR).err, &["did you mean 'upper'?"]);
}

#[test]
fn a_plan_is_listed_or_applied() {
    assert_has(
        &run("plan -", DOOR).out,
        &["1 change takes away all 5 repeated conditions", "1. Remove hinge 'upper'."],
    );
    assert_eq!(run("check - --json", &run("plan - --apply", DOOR).out).json()["summary"], "1 degree of freedom");
    let misaligned = DOOR.replacen("[0, 0, 18]", "[0, 0, 19]", 1);
    assert_has(&run("plan -", &misaligned).err, &["the design must assemble before it can be planned: conflict"]);
}

#[test]
fn a_part_is_explained_by_how_it_moves() {
    assert_has(&run("explain - door", DOOR).out, &["'frame': turns about the axis along Z"]);
    assert_has(&run("explain -", DOOR).out, &["1 degree of freedom", "'door' turns about", "grounded: 'frame'"]);
    let misaligned = DOOR.replacen("[0, 0, 18]", "[0, 0, 19]", 1);
    assert_has(&run("explain - door", &misaligned).out, &["The design has a conflict"]);

    let namesakes = DOOR.replace("upper", "door");
    assert_eq!(run("explain - door --json", &namesakes).json()["subject"], "constraint");
    assert_eq!(run("explain - door --json --body", &namesakes).json()["bodies"][0]["dof"], 1);
}

#[test]
fn watching_reports_each_save_and_outlives_a_broken_one() {
    let folder = tempfile::tempdir().unwrap();
    let save = |text: &str| {
        fs::write(folder.path().join("new"), text).unwrap();
        fs::rename(folder.path().join("new"), folder.path().join("door.json")).unwrap();
    };
    save(DOOR);
    let mut child = isostat("check door.json --watch --json").current_dir(&folder).spawn().unwrap();
    let mut reports = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut errors = BufReader::new(child.stderr.take().unwrap()).lines();
    let mut next_dof = move || serde_json::from_str::<Value>(&reports.next().unwrap().unwrap()).unwrap()["dof"].clone();
    assert_eq!(next_dof(), 1);
    save(&DOOR[..100]);
    assert!(errors.any(|line| line.unwrap().starts_with("error: ")));
    save(&DOOR.replace("revolute", "cylindrical"));
    assert_eq!(next_dof(), 2);

    drop(next_dof);
    save(DOOR);
    assert!(child.wait().unwrap().success(), "it ends when its reader does");
}

#[test]
fn watching_sees_a_linked_file_appear_and_a_broken_one_mended() {
    const ARM: &str = r#"<mujoco><body name="arm"><joint/></body></mujoco>"#;
    const MAIN: &str = r#"<mujoco><worldbody><body name="base"/><include file="parts/arm.xml"/></worldbody></mujoco>"#;
    for before in [None, Some("<mujoco><body")] {
        let folder = tempfile::tempdir().unwrap();
        let save = |text: &str| {
            fs::create_dir_all(folder.path().join("parts")).unwrap();
            fs::write(folder.path().join("parts/arm.xml"), text).unwrap();
        };
        fs::write(folder.path().join("main.xml"), MAIN).unwrap();
        before.into_iter().for_each(save);
        let (reader, writer) = std::io::pipe().unwrap();
        let mut command = isostat("check main.xml --watch");
        let mut child =
            command.current_dir(&folder).stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap();
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || BufReader::new(reader).lines().map_while(Result::ok).try_for_each(|l| sender.send(l)));
        let says = |text| iter::from_fn(|| lines.recv_timeout(Duration::from_secs(30)).ok()).any(|l| l.contains(text));

        let has_started = says("Watching for changes");
        save(ARM);
        let has_noticed = says("1 degree of freedom");
        child.kill().and_then(|()| child.wait()).unwrap();
        assert!(has_started && has_noticed, "{before:?}");
    }
}

#[test]
fn the_suggested_command_runs() {
    let folder = tempfile::tempdir().unwrap();
    let (dashed, two_balls) = (DOOR.replace("upper", "--upper"), DOOR.replacen("revolute", "ball", 2));
    for (file, design, expected) in [
        ("-", DOOR, "explain - upper"),
        ("-", &dashed, "explain -- - --upper"),
        ("-", &two_balls, "explain -"),
        ("-door.json", DOOR, "explain -- -door.json upper"),
        ("-door.json", &two_balls, "explain -- -door.json"),
    ] {
        fs::write(folder.path().join("-door.json"), design).unwrap();
        let run = |arguments: &str| feed(isostat(arguments).current_dir(&folder), design);
        assert_has(&run(&format!("check -- {file}")).out, &[&format!("run isostat {expected}\n")]);
        assert_eq!(run(expected).status, 0, "{expected}");
    }
}

#[test]
fn an_abstract_design_with_rows_gets_a_page() {
    let folder = tempfile::tempdir().unwrap();
    let design = json!({"version": 1, "frame": [1, 1], "bodies": [{"id": "a"}, {"id": "b"}],
        "constraints": [{"id": "r", "kind": "blind", "bodies": ["a", "b"], "row": [1, 2]}]});
    let Run { status, err, .. } = feed(isostat("check - --html page.html").current_dir(&folder), &design.to_string());
    assert_eq!((status, err.as_str()), (0, ""));
    assert_has(&fs::read_to_string(folder.path().join("page.html")).unwrap(), &[r#""motions":"An abstract design"#]);
}

#[test]
fn a_sketch_or_a_part_in_the_wrong_place_is_told_where_it_belongs() {
    let sketch = run("explain examples/plate.sketch.json flat", "");
    assert_eq!(sketch.status, 2);
    assert_has(&sketch.err, &["has no assembly; isostat sketches reads it"]);
    assert_has(&run("sweep - door", DOOR).err, &["'door' is a part; name one of its joints, or a drive"]);
}

#[test]
fn help_has_examples_and_completions_have_the_codes() {
    for command in ["", "check ", "explain ", "circuits ", "convert ", "completions "] {
        assert_has(&run(&format!("{command}--help"), "").out, &["Examples:\n  isostat "]);
    }
    assert_has(&run("completions bash", "").out, &["--max-bodies", "over-defined"]);
}

#[test]
fn a_page_is_written_beside_the_report_and_never_over_the_design() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("private")).unwrap();
    fs::write(folder.path().join("private/door.json"), DOOR).unwrap();
    let check = |out| feed(isostat(&format!("check private/door.json --html {out}")).current_dir(&folder), "");

    assert_has(&check("door.html").out, &["1 degree of freedom"]);
    let page = fs::read_to_string(folder.path().join("door.html")).unwrap();
    assert_has(&page, &[r#""title":"door.json""#, "over-defined:upper"]);

    for out in ["./private/door.json", "missing/door.html"] {
        let refused = check(out);
        assert_eq!(refused.status, 2);
        assert_has(&refused.err, &["cannot write", out]);
    }
    assert_eq!(fs::read_to_string(folder.path().join("private/door.json")).unwrap(), DOOR);
}

/// A folder with a door that passes, one that fails, a broken one, and files of other programs.
fn project() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("good/door.isostat.json", DOOR.replace(r#"{"id": "upper""#, r#"/* 🔩 */ {"id": "upper""#)),
        ("good/package.json", r#"{"name": "doors"}"#.into()),
        ("good/notes.txt", DOOR.into()),
        ("good/.old/door.json", "{\"bodies\": [".into()),
        ("more/deep/bent door.JSON", DOOR.replacen("[0, 0, 18]", "[0, 0, 19]", 1)),
        ("broken.isostat.json", DOOR.replacen(r#""door"]"#, r#""dor"]"#, 1)),
        ("empty/package.xml", "<package/>".into()),
    ] {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, text)).unwrap();
    }
    folder
}

#[cfg(unix)]
#[test]
fn many_files_get_a_line_each_and_the_worst_exit_status() {
    let folder = project();
    let run = |arguments| feed(isostat(arguments).current_dir(&folder), "");
    let all = run("check broken.isostat.json good absent.urdf more");
    let files: Vec<_> = all.out.lines().map(|line| line.split_once(": ").unwrap().0).collect();
    assert_eq!(files, ["broken.isostat.json", "good/door.isostat.json", "absent.urdf", "more/deep/bent door.JSON"]);
    assert_has(&all.out, &["could not be checked", "'upper' repeats 'lower'", "[failed: conflict]"]);
    assert_has(&all.err, &["broken.isostat.json:6:", "5 files: 1 passed, 1 failed, 2 could not be checked, 1 skipped"]);
    assert_eq!(all.status, 2);

    for (arguments, status) in [
        ("check good", 0),
        ("check more good", 1),
        ("check good --deny warnings", 1),
        ("check good empty", 2),
        ("check good good/package.json", 2),
        ("check good/package.json empty --ignore-unknown", 0),
        ("check broken.isostat.json --ignore-unknown", 2),
        ("check good --watch", 2),
        ("check good more --html page.html", 2),
    ] {
        assert_eq!(run(arguments).status, status, "{arguments}");
    }

    let out = run("check good broken.isostat.json --json").out;
    let mut lines: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines[0].as_object_mut().unwrap().remove("file").unwrap(), "good/door.isostat.json");
    assert_eq!(lines[0], run("check good/door.isostat.json --json").json());
    assert_has(lines[1]["error"].as_str().unwrap(), &["'dor'"]);
}

#[test]
fn sarif_points_at_each_finding_and_each_broken_file_and_replaces_only_sarif() {
    let folder = project();
    let run = |arguments| feed(isostat(arguments).current_dir(&folder), "");
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    let log = || serde_json::from_str::<Value>(&read("out.sarif")).unwrap()["runs"][0].take();

    assert_eq!(run("check good/door.isostat.json --sarif out.sarif").out, run("check good/door.isostat.json").out);
    let (result, invocation) = (log()["results"][0].take(), log()["invocations"][0].take());
    assert_eq!([&result["ruleId"], &result["level"]], ["over-defined", "warning"]);
    let region = json!({"startLine": 8, "startColumn": 21, "endLine": 8, "endColumn": 28});
    let place = json!({"artifactLocation": {"uri": "good/door.isostat.json"}, "region": region});
    assert_eq!(result["locations"], json!([{"physicalLocation": place}]));
    assert_eq!(result["relatedLocations"][0]["physicalLocation"]["region"]["startLine"], 6);
    assert_eq!(invocation["executionSuccessful"], true);

    assert_eq!(run("check . --sarif out.sarif --deny over-defined").status, 2);
    let log = log();
    let errors = log["results"].as_array().unwrap().iter().filter(|result| result["level"] == "error");
    let errors: Vec<_> =
        errors.map(|e| [&e["ruleId"], &e["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]]).collect();
    let expected = [
        ["invalid", "broken.isostat.json"],
        ["over-defined", "good/door.isostat.json"],
        ["conflict", "more/deep/bent%20door.JSON"],
    ];
    assert_eq!(errors, expected);
    assert_eq!(log["invocations"][0]["executionSuccessful"], false);

    let before = read("broken.isostat.json");
    assert_has(&run("check --sarif broken.isostat.json good").err, &["is not a SARIF log"]);
    assert_eq!(read("broken.isostat.json"), before);
}
