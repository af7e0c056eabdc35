//! Checking a design once, with no document kept.

use std::ops::Range;

use rayon::prelude::*;

use super::builder::ReportBuilder;
use super::counted::Shapes;
use super::decomposition::{BlockRef, Decomposition};
use super::findings::{Depth, Findings, Scope};
use super::result::Report;
use crate::design::{Design, Id, Invalid, Limits};
use crate::graph::EdgeIndex;
use crate::progress::{Cancelled, Monitor, unwatched};
use crate::tuning::threads::{FEWEST_RUNS, LONGEST_RUN, WORTH_THREADS};

/// How a design is checked.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Options {
    /// Whether to count, and leave the geometry unread.
    pub(crate) generic_only: bool,
    pub(crate) limits: Limits,
}

impl Options {
    pub(crate) fn depth(&self, decomposition: &Decomposition) -> Depth {
        if self.generic_only || !decomposition.has_geometry() { Depth::Counted } else { Depth::Placed }
    }
}

/// Why an analysis has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Failure {
    #[error(transparent)]
    Invalid(#[from] Invalid),
    #[error("{}", Cancelled)]
    Cancelled,
}

impl From<Cancelled> for Failure {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// Analyses a design: what can move, what repeats or conflicts, and why.
///
/// ```
/// let design = isostat::Design::from_json(
///     r#"{"version": 1, "dimension": 2, "bodies": [{"id": "wall", "grounded": true}, {"id": "arm"}],
///         "constraints": [{"id": "pin", "kind": "revolute", "bodies": ["wall", "arm"],
///                          "geometry": [{"point": [0, 0]}, {"point": [0, 0]}]}]}"#,
/// )?;
/// assert_eq!(isostat::check(&design)?.summary(), "1 degree of freedom");
/// # Ok::<(), isostat::Invalid>(())
/// ```
pub fn check(design: &Design) -> Result<Report, Invalid> {
    let (decomposition, options) = (Decomposition::of(design, &Limits::default())?, Options::default());
    Ok(unwatched(|monitor| report(&decomposition, options.depth(&decomposition), |_| None, monitor)))
}

pub(crate) fn check_with(design: &Design, options: Options, monitor: &Monitor) -> Result<Report, Failure> {
    let decomposition = Decomposition::of(design, &options.limits)?;
    Ok(report(&decomposition, options.depth(&decomposition), |_| None, monitor)?)
}

/// `known` gives the findings of a block that is already analysed, by the id of its first edge.
pub(crate) fn report<'a>(
    decomposition: &Decomposition,
    depth: Depth,
    known: impl Fn(&Id) -> Option<&'a Findings> + Sync,
    monitor: &Monitor,
) -> Result<Report, Cancelled> {
    let constraints = &decomposition.design.constraints;
    let blocks = decomposition.blocks().len();
    let scope = Scope { depth, is_driven: decomposition.drives() > 0 };
    monitor.expect(blocks);

    // Each block's findings are dropped as soon as they are gathered, so the next block reuses their memory.
    let gather = |shapes: &mut Shapes, run: Range<usize>| {
        let mut builder = ReportBuilder::default();
        for block in run.clone().map(|index| decomposition.block(index)) {
            match known(decomposition.id(block.index_of(EdgeIndex::default()))) {
                Some(findings) => builder.add(block, findings),
                None => builder.add(block, &examine(decomposition, block, shapes, scope, monitor)?),
            }
        }
        monitor.advance(run.len());
        Ok(builder)
    };
    let shapes = || Shapes::new(depth.generic_circuits());
    let runs: Result<Vec<ReportBuilder>, Cancelled> = if constraints.len() < WORTH_THREADS || blocks < 2 {
        gather(&mut shapes(), 0..blocks).map(|builder| vec![builder])
    } else {
        let length = (blocks / FEWEST_RUNS).clamp(1, LONGEST_RUN);
        let runs = (0..blocks).into_par_iter().step_by(length).map(|start| start..blocks.min(start + length));
        runs.map_init(shapes, gather).collect()
    };
    Ok(ReportBuilder::report(runs?, decomposition, depth))
}

fn examine(
    decomposition: &Decomposition,
    block: BlockRef,
    shapes: &mut Shapes,
    scope: Scope,
    monitor: &Monitor,
) -> Result<Findings, Cancelled> {
    let linkage = decomposition.linkage(block);
    let body_serials = |edge: EdgeIndex| decomposition.ends[block.constraints[edge]].map(|body| body.index() as u64);
    Findings::of(&linkage, &body_serials, shapes.count(&linkage, monitor)?, scope, monitor)
}
