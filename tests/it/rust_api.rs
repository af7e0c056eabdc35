//! A program written against version 0.1, which uses all that the crate exports. Never edit it: add another.

use std::{collections::HashSet, error::Error, fmt::Debug, hash::Hash};

use isostat::pebble::{Colour, Edge, Game, Groups, RigidGroup, Row, RowId, Sparsity, Tree};
use isostat::{Body, Code, Constraint, Count, Design, Diagnostic, Document, Edit, Invalid, Report, Severity, check};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{from_value, json, to_value};

type Outcome = Result<(), Box<dyn Error + Send + Sync>>;

fn joint(id: &str, kind: &str, height: f64) -> Constraint {
    let element = json!({"point": [0, 0, height], "direction": [0, 0, 1]});
    from_value(json!({"id": id, "kind": kind, "bodies": ["frame", "door"], "geometry": [element, element]})).unwrap()
}

fn door() -> Result<Design, serde_json::Error> {
    let bodies: Vec<Body> = from_value(json!([{"id": "frame", "grounded": true}, {"id": "door"}]))?;
    let constraints = [joint("lower", "revolute", 2.0), joint("upper", "revolute", 18.0)];
    from_value(json!({"version": 1, "dimension": 3, "bodies": bodies, "constraints": constraints}))
}

#[test]
fn a_design_is_built_and_checked() -> Outcome {
    let design = door()?;
    assert_eq!(Design::from_json(&serde_json::to_string(&design)?)?, design);
    assert_eq!((design.bodies().len(), design.constraints().len()), (2, 2));
    assert!(design.bodies().map(Body::id).eq(["frame", "door"]));
    assert!(design.constraints().map(Constraint::id).eq(["lower", "upper"]));

    let report: Report = check(&design)?;
    assert_eq!((report.dof(), report.diagnostics().len()), (1, 2));
    assert!(!report.summary().is_empty());
    assert_eq!(to_value(&report)?["placed"]["removable"], json!(["lower", "upper"]));

    let worst: &Diagnostic = report.diagnostics().next().unwrap();
    assert_eq!(
        (worst.id(), worst.code(), worst.severity()),
        ("over-defined:upper", Code::OverDefined, Severity::Warning)
    );
    assert_eq!((worst.constraints().len(), worst.bodies().len(), worst.truncated()), (2, 2, false));
    assert!(worst.constraints().eq(["upper", "lower"]) && worst.bodies().eq(["frame", "door"]));
    assert!(worst.message().contains("upper"));
    Ok(())
}

#[test]
fn a_long_list_says_that_it_was_cut() -> Outcome {
    let bodies: Vec<_> = (0..300).map(|n| json!({"id": format!("b{n}"), "grounded": n == 0})).collect();
    let weld = |n| json!({"id": format!("w{n}"), "kind": "fixed", "bodies": ["b1", format!("b{n}")]});
    let welds: Vec<_> = (2..300).map(weld).collect();
    let report = check(&from_value(json!({"version": 1, "dimension": 3, "bodies": bodies, "constraints": welds}))?)?;
    let floating = report.diagnostics().find(|diagnostic| diagnostic.code() == Code::Floating).unwrap();
    assert_eq!((floating.bodies().len(), floating.truncated()), (200, true));
    Ok(())
}

#[test]
fn a_document_follows_its_edits() -> Outcome {
    let mut document = Document::open(door()?)?;
    let count: Count = document.count();
    assert_eq!((document.revision(), count.rank(), count.dof()), (0, 6, 0));
    assert_eq!(count.sparsity(), Sparsity::DependentSpanning);

    let edits = vec![
        Edit::AddBody { body: from_value(json!({"id": "key"}))? },
        Edit::UpdateBody { body: from_value(json!({"id": "door", "label": "Door"}))? },
        Edit::RemoveBody { id: String::from("key") },
        Edit::RemoveConstraint { id: String::from("upper") },
        Edit::AddConstraint { constraint: joint("top", "ball", 18.0) },
        Edit::UpdateConstraint { constraint: joint("lower", "ball", 2.0) },
    ];
    assert_eq!(from_value::<Vec<Edit>>(to_value(&edits)?)?, edits);
    document.apply(edits)?;
    let design: Design = document.design();
    assert!(design.constraints().map(Constraint::id).eq(["lower", "top"]));
    assert_eq!((document.revision(), document.report().dof()), (1, 1));
    assert_eq!(document.report(), check(&design)?);

    let removals = ["top", "absent"].map(|id| Edit::RemoveConstraint { id: id.into() });
    let refusal: Invalid = document.apply(removals.into()).unwrap_err();
    assert!(refusal.to_string().starts_with("edits[1]"), "{refusal}");
    assert_eq!((document.revision(), document.design()), (1, design));
    Ok(())
}

#[test]
fn codes_and_severities_keep_their_names() -> Outcome {
    for (code, name) in [
        (Code::AnalysisFailed, "analysis-failed"),
        (Code::Conflict, "conflict"),
        (Code::Unsolved, "unsolved"),
        (Code::OverDefined, "over-defined"),
        (Code::NearSingular, "near-singular"),
        (Code::Floating, "floating"),
        (Code::NotModelled, "not-modelled"),
        (Code::Assumed, "assumed"),
        (Code::GenericOnly, "generic-only"),
        (Code::SpecialPosition, "special-position"),
        (Code::ContextuallyRigid, "contextually-rigid"),
        (Code::PartlyRedundant, "partly-redundant"),
    ] {
        assert_eq!((code.to_string(), to_value(code)?), (name.into(), name.into()));
    }
    let severities = [Severity::Error, Severity::Warning, Severity::Info];
    assert!(severities.is_sorted());
    assert_eq!(to_value(severities)?, json!(["error", "warning", "info"]));
    Ok(())
}

#[test]
fn a_game_is_played_row_by_row() {
    let mut game = Game::new(1usize, 2usize, 1usize);
    let second: u32 = game.add_vertex();
    assert_eq!((game.frame(), game.vertices(), second), ((1, 2), 2, 1));
    let turn = Row { ends: [0u32, second], angular: true };
    let [first, repeat]: [RowId; 2] = [10u64, 20].map(|order| game.insert(Row::angular(0, 1), order));
    assert_eq!((game.row(first), game.order(repeat), repeat.index()), (turn, 20, 1usize));
    assert_eq!((game.rank(), game.dof()), (1usize, 2usize));
    assert!(game.is_accepted(first) && game.accepted().eq([first]));
    assert_eq!(game.rejected(), &[repeat][..]);
    assert_eq!((game.circuit(first), game.circuit(repeat)), (None, Some(vec![first])));
    assert_eq!((game.circuit_of(Row::blind(0, 1)), game.circuit_of(turn)), (None, Some(vec![first])));
    assert_eq!(game.remove(first), Some(repeat));

    let trees: Vec<Tree> = game.certificate();
    assert!(trees.iter().map(|tree| tree.colour).eq([Colour::Aqua, Colour::Tan, Colour::Tan]));
    let Edge { row, tail, head, .. } = trees[0].edges[0];
    assert_eq!((row, tail + head, &trees[0].roots), (repeat, 1u32, &vec![head]));
}

#[test]
fn a_game_is_played_at_once() {
    let game = Game::play(1, 2, 3, [Row::angular(0, 1), Row::angular(0, 2), Row::blind(1, 2), Row::blind(1, 2)]);
    let Groups { rigid, angular, .. } = game.groups();
    let RigidGroup { vertices, contextual, .. } = rigid[0].clone();
    assert_eq!((vertices, contextual, angular), (vec![1u32, 2], true, vec![vec![0u32, 1, 2]]));
    assert_eq!(game.induced_components(), Vec::<Vec<u32>>::new());
    assert_eq!(Game::new(1, 2, 2).groups(), Groups::default());

    let weighted = Game::play_weighted(1, 0, 2, [(Row::blind(0, 1), 1.0f64), (Row::blind(0, 1), 2.0)]);
    assert!(weighted.accepted().map(RowId::index).eq([1]));

    // These matches have no wildcard, so neither enum may grow.
    let name = |(vertices, rows)| match Game::play(1, 0, vertices, vec![Row::blind(0, 1); rows]).sparsity() {
        Sparsity::Tight => "tight",
        Sparsity::Sparse => "sparse",
        Sparsity::DependentSpanning => "dependent-spanning",
        Sparsity::Dependent => "dependent",
    };
    assert_eq!([(2, 1), (3, 1), (2, 2), (3, 2)].map(name), ["tight", "sparse", "dependent-spanning", "dependent"]);
    let covers_angular_rows = |tree: &&Tree| match tree.colour {
        Colour::Aqua => true,
        Colour::Tan => false,
    };
    assert_eq!(game.certificate().iter().filter(covers_angular_rows).count(), 1);
    assert_eq!(game.accepted().collect::<HashSet<_>>().len(), 4);
}

/// The traits that a program may rely on. It is enough that this compiles.
const _: fn() = || {
    fn shared<T: Debug + Send + Sync + Unpin + 'static>() {}
    fn value<T: Debug + Send + Sync + Unpin + Clone + PartialEq + 'static>() {}
    fn exact<T: Eq>() {}
    fn key<T: Copy + Eq + Hash>() {}
    fn sorted<T: Ord>() {}
    fn copied<T: Copy>() {}
    fn cloned<T: Clone>() {}
    fn written<T: Serialize>() {}
    fn read<T: DeserializeOwned>() {}
    fn error<T: Error>() {}
    macro_rules! hold {
        ($($bound:ident: $($type:ty),+;)+) => { $($($bound::<$type>();)+)+ };
    }
    hold! {
        shared: Document, Game;
        value: Design, Body, Constraint, Edit, Invalid, Report, Diagnostic, Count, Code, Severity;
        value: Row, RowId, Sparsity, Colour, Tree, Edge, Groups, RigidGroup;
        exact: Invalid, Count, Tree, Edge, Groups, RigidGroup;
        key: Code, Severity, Row, RowId, Sparsity, Colour;
        sorted: Code, Severity, RowId;
        copied: Count, Edge;
        cloned: Game;
        written: Design, Body, Constraint, Edit, Report, Diagnostic, Count, Code, Severity, Sparsity, Colour;
        read: Design, Body, Constraint, Edit;
        error: Invalid;
    }
};
