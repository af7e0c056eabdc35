//! What `design/factors` answers.

use schemars::JsonSchema;
use serde::Serialize;

use crate::factor::{GraphKind, Term};
use crate::kinematics::{Unmeasured, Vanishing};
use crate::pebble::Sparsity;
use crate::query::rows::RowId;
use crate::report::Reading;

/// The pure condition of a design: the polynomial in its rows' coordinates that is zero at its special positions.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Factors {
    /// The outcome of counting. Rejected rows, and rows that hold nothing still, are in no factor.
    pub(crate) sparsity: Sparsity,
    /// The product of the factors, up to sign. One of several terms is written `F1`, `F2`, … by its place in `factors`.
    pub(crate) pure_condition: String,
    /// The irreducible factors, in an order in which they can be solved: by stage, and then in document order.
    pub(crate) factors: Vec<Factor>,
    /// The coarser factor graphs of the published algorithms, in document order. Only a tight design has them.
    pub(crate) factor_graphs: Vec<FactorGraph>,
    /// The pure condition multiplied out. Only a tight design has it, and only when `trees` was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) whole: Option<Expansion>,
}

/// An irreducible factor: rows that can only be solved together.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub(crate) struct Factor {
    #[serde(flatten)]
    pub(crate) expansion: Expansion,
    /// Which coordinates of its rows it has.
    pub(crate) holds: Holds,
    /// 0 if it waits for no factor, and otherwise one more than the highest stage in `after`.
    pub(crate) stage: usize,
    /// The factors that must be solved first, as indices into `factors`, less those that one of them waits for. When
    /// this factor vanishes, the dependency lies within it and all that it waits for.
    pub(crate) after: Vec<usize>,
    /// Whether a rejected row depends on it, and so may keep the rank up where it vanishes.
    pub(crate) braced: bool,
    /// The geometry at which it vanishes, where that has a plain reading.
    pub(crate) vanishes: Option<Vanishing>,
    /// How far it is from vanishing at the design's geometry, in any unit: roughly the angle in radians that is left.
    pub(crate) distance: Option<f64>,
    /// Why there is no `distance`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) unmeasured: Option<Unmeasured>,
    /// If the design gives way there, or nearly: why, at its actual geometry and for people.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) cause: Option<String>,
    /// The points and lines of that cause.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) reading: Option<Box<Reading>>,
}

/// The freedoms that a factor takes away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Holds {
    /// Rotations alone.
    Rotation,
    /// Translations alone, between bodies that earlier factors keep from turning.
    Translation,
    /// Both at once.
    Both,
}

/// A determinant, written out up to sign.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Expansion {
    /// Its rows, in document order.
    pub(crate) rows: Vec<RowId>,
    /// The sum over its fans, such as `[a b c][d e f] - [a b d][c e f]`. A row is its constraint's id, and `.index` if
    /// that has several. A bracket followed by `_(2,3)` has those coordinates only.
    pub(crate) polynomial: Option<String>,
    /// The terms of `polynomial`.
    pub(crate) fans: Option<Vec<Term>>,
    /// The sum over its tree decompositions, when that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) trees: Option<Vec<Trees>>,
    /// Says so when `fans` or `trees` was too large to give.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) too_large: Option<String>,
}

/// One tree decomposition.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub(crate) struct Trees {
    /// 1 or -1.
    pub(crate) sign: i32,
    /// For each coordinate, the rows of its tree, as indices into `rows`.
    pub(crate) trees: Vec<Vec<usize>>,
    /// The product of that coordinate of each row, such as `a_1 b_2 c_3 d_4`.
    pub(crate) monomial: String,
}

/// Rows that support a factor, though not always an irreducible one.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub(crate) struct FactorGraph {
    /// In document order.
    pub(crate) rows: Vec<RowId>,
    /// Whether its factor is the pure condition of a graph.
    pub(crate) proper: bool,
    /// How it comes about.
    pub(crate) kind: GraphKind,
}
