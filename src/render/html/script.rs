//! Joins the viewer's JavaScript modules into the one script that a single file can hold.
//!
//! The modules are put end to end without their `import` statements and `export` keywords, so they share one scope.
//! That asks three things of them, which the tests check: each follows those that it imports, no import renames, and no
//! two declare the same name at the top level.

macro_rules! modules {
    ($($path:literal,)+) => {
        [$(($path, include_str!(concat!("assets/", $path)))),+].as_slice()
    };
}

/// Each module's path and source.
const MODULES: &[(&str, &str)] = modules![
    "base/collections.js",
    "base/dom.js",
    "base/patch.js",
    "base/vector.js",
    "base/words.js",
    "model/blocks.js",
    "model/poses.js",
    "model/model.js",
    "model/inputs.js",
    "model/scope.js",
    "model/subjects.js",
    "model/twists.js",
    "pictures/camera.js",
    "pictures/paths.js",
    "pictures/viewport.js",
    "pictures/labels.js",
    "pictures/crowd.js",
    "pictures/emphasis.js",
    "pictures/symbols.js",
    "pictures/wheels.js",
    "pictures/shapes.js",
    "pictures/reading.js",
    "pictures/skeleton.js",
    "pictures/layout.js",
    "pictures/network.js",
    "pictures/graph.js",
    "pictures/plot.js",
    "panels/legend.js",
    "panels/fixes.js",
    "panels/details.js",
    "panels/shortcuts.js",
    "panels/sidebar.js",
    "panels/stroke.js",
    "panels/verdict.js",
    "live/connection.js",
    "live/hand.js",
    "live/fetch.js",
    "live/feed.js",
    "live/sources.js",
    "viewer.js",
    "main.js",
];

/// The same for the page of a sketch.
pub(super) const SKETCH_MODULES: &[(&str, &str)] =
    modules!["base/dom.js", "live/connection.js", "sketch/drawing.js", "sketch/findings.js", "sketch/main.js",];

pub(super) fn linked() -> String {
    joined(MODULES)
}

pub(super) fn joined(modules: &[(&str, &str)]) -> String {
    modules.iter().map(|(_, source)| split_off_imports(source).1.replace("\nexport ", "\n")).collect()
}

/// A module's `import` statements, each from after that word to before its semicolon, and the rest of its text.
fn split_off_imports(source: &str) -> (Vec<&str>, String) {
    let mut pieces = source.split("\nimport ");
    let head = pieces.next().unwrap_or_default();
    let (imports, code): (Vec<_>, Vec<_>) = pieces.filter_map(|piece| piece.split_once(';')).unzip();
    (imports, head.to_owned() + &code.concat())
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn an_import_may_span_lines() {
        let (imports, code) = split_off_imports("// A.\nimport {\n  b,\n} from 'b';\nimport { c } from 'c';\nb(c);\n");
        assert_eq!((imports, &*code), (vec!["{\n  b,\n} from 'b'", "{ c } from 'c'"], "// A.\nb(c);\n"));
    }

    #[test]
    fn each_import_takes_plain_names_from_an_earlier_module() {
        let file_name = |path: &'static str| path.trim_end_matches('"').rsplit('/').next().unwrap();
        for (place, (path, source)) in MODULES.iter().enumerate() {
            assert!(source.starts_with("//"), "{path} does not begin by saying what it is for");
            for import in split_off_imports(source).0 {
                assert!(import.starts_with('{') && !import.contains(" as "), "{path}: {import}");
                let earlier = MODULES[..place].iter().any(|(path, _)| file_name(path) == file_name(import));
                assert!(earlier, "{path} comes before what it imports: {import}");
            }
        }
    }

    #[test]
    fn no_name_is_declared_twice() {
        let script = linked();
        let declarations = script.lines().filter_map(|line| {
            ["const ", "let ", "class ", "function ", "async function "].iter().find_map(|word| line.strip_prefix(word))
        });
        let repeated = declarations.filter_map(|rest| rest.split([' ', '(']).next()).duplicates().collect_vec();
        assert!(repeated.is_empty(), "{repeated:?}");
    }

    #[test]
    fn nothing_in_it_can_end_its_element() {
        let script = linked().to_lowercase();
        assert!(!script.contains("</script") && !script.contains("<!--"));
    }
}
