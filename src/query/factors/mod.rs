//! The factors of a design's pure condition. The determinant multiplies over blocks, so each is factored alone.

mod options;
mod result;
mod source;
#[cfg(test)]
mod tests;
mod writer;

use std::cmp::Reverse;
use std::rc::Rc;

use itertools::{Itertools, izip};
use rustc_hash::FxHashMap;

pub(crate) use options::FactorOptions;
pub(crate) use result::{Expansion, Factor, FactorGraph, Factors, Holds};
use source::{Position, Source};
use writer::Writer;

use crate::design::{Design, Invalid, Limits};
use crate::factor::{self, GraphKind, Minor};
use crate::graph::{ConstraintIndex, VertexIndex};
use crate::kinematics::{Bundle, Placement, distances, predict};
use crate::model::Linkage;
use crate::pebble::{self, Game, Row, Sparsity};
use crate::progress::{Cancelled, Monitor};
use crate::report::diagnostics::Told;
use crate::report::{BlockRef, Counted, Decomposition, Failure, Reading};
use crate::system::Circuits;
use crate::tuning::motion::NEAR;

/// Factors a design's pure condition, and says of each factor what would make it vanish and how far it is from that.
pub(crate) fn factors(
    design: &Design,
    options: FactorOptions,
    limits: &Limits,
    monitor: &Monitor,
) -> Result<Factors, Failure> {
    if !FactorOptions::TERMS.contains(&options.max_terms) {
        let (asked, most) = (options.max_terms, *FactorOptions::TERMS.end());
        return Err(Invalid::new(format!("must be from 1 to {most}, not {asked}")).within("maxTerms").into());
    }
    let decomposition = Decomposition::uncoupled(design, limits)?;
    let full_rank = decomposition.space.freedoms() * decomposition.vertices().count().saturating_sub(1);
    let rows = decomposition.active().map(|(_, constraint)| constraint.row_count(decomposition.space)).sum::<usize>();
    let mut work = Work {
        decomposition: &decomposition,
        monitor,
        may_be_tight: rows == full_rank,
        writer: Writer::new(options, limits.rows),
        shapes: FxHashMap::default(),
        rank: 0,
        factors: Vec::new(),
        graphs: Vec::new(),
    };
    monitor.expect(decomposition.blocks().len());
    for block in decomposition.blocks() {
        work.add(block)?;
        monitor.advance(1);
    }

    let sparsity = Sparsity::of(work.rank < rows, full_rank - work.rank);
    let tight = sparsity == Sparsity::Tight;
    let whole = (tight && options.trees && rows > 0).then(|| work.whole()).transpose()?;
    let graphs = work.graphs.into_iter().filter(|_| tight).sorted_by_key(|&(first, _)| first);
    let factors = in_solving_order(work.factors);
    let factor_graphs = graphs.map(|(_, graph)| graph).collect();
    Ok(Factors { sparsity, pure_condition: product(&factors), factors, factor_graphs, whole })
}

/// What follows from a block's graph alone. An assembly has many blocks and few shapes.
struct Shape {
    rank: usize,
    factors: Vec<factor::Factor>,
    graphs: Vec<factor::FactorGraph>,
    /// The accepted rows that rejected ones depend on, ascending.
    braced: Vec<pebble::RowId>,
}

struct Work<'a> {
    decomposition: &'a Decomposition<'a>,
    monitor: &'a Monitor,
    may_be_tight: bool,
    writer: Writer,
    shapes: FxHashMap<Vec<Row>, Rc<Shape>>,
    rank: usize,
    /// Each with the position of its first row.
    factors: Vec<(Position, Factor)>,
    graphs: Vec<(Position, FactorGraph)>,
}

impl Work<'_> {
    fn add(&mut self, block: BlockRef) -> Result<(), Cancelled> {
        let edges = block.constraints.iter().copied().zip(block.ends.iter().map(|ends| ends.map(VertexIndex::index)));
        let (rows, sources) = source::rows(self.decomposition, edges);
        let shape = self.shape(rows, block.vertices.len())?;
        self.rank += shape.rank;
        for factor::FactorGraph { rows, kind } in &shape.graphs {
            let ids = rows.iter().map(|row| sources[row.index()].id()).collect();
            let graph = FactorGraph { rows: ids, proper: *kind != GraphKind::Improper, kind: *kind };
            self.graphs.push((sources[rows[0].index()].position, graph));
        }
        if shape.factors.is_empty() { Ok(()) } else { self.describe(block, &shape, &sources) }
    }

    fn describe(&mut self, block: BlockRef, shape: &Shape, sources: &[Source]) -> Result<(), Cancelled> {
        let linkage = self.decomposition.linkage(block);
        let minors = || shape.factors.iter().map(|factor| &factor.minor);
        let bundles = minors().map(|minor| bundles(minor, sources)).collect_vec();
        let distances = distances(&linkage, minors().zip(bundles.iter().map(Vec::as_slice)), self.monitor)?;
        let is_near =
            |distance: &Result<f64, _>| distance.is_ok_and(|distance| distance <= NEAR.max(linkage.accuracy.tolerance));
        let place =
            || Counted::of(&linkage, Circuits::Last(0), self.monitor)?.place(&linkage, Circuits::Last(0), self.monitor);
        let placement = distances.iter().any(is_near).then(place).transpose()?;
        let in_earlier_blocks = self.factors.len();
        for (factor::Factor { minor, after, stage }, bundles, distance) in izip!(&shape.factors, &bundles, distances) {
            self.monitor.proceed()?;
            let own = minor.rows.iter().map(|row| sources[row.index()]).collect_vec();
            let told = placement.as_ref().filter(|_| is_near(&distance)).and_then(|it| cause(&linkage, it, bundles));
            let factor = Factor {
                expansion: self.writer.expand(minor, &own),
                holds: match (minor.aqua.free, minor.tan.free) {
                    (_, 0) => Holds::Rotation,
                    (0, _) => Holds::Translation,
                    _ => Holds::Both,
                },
                stage: *stage,
                after: after.iter().map(|earlier| in_earlier_blocks + earlier).collect(),
                braced: shape.braced.binary_search(&minor.rows[0]).is_ok(),
                vanishes: predict(&linkage, minor, bundles),
                distance: distance.ok(),
                unmeasured: distance.err(),
                cause: told.map(Told::sentences),
                reading: told.and_then(|told| Reading::of(&linkage, told.cause, told.placement)),
            };
            self.factors.push((own[0].position, factor));
        }
        Ok(())
    }

    fn play(&self, rows: &[Row], vertices: usize) -> Result<Game, Cancelled> {
        let (a, b) = self.decomposition.space.frame();
        Game::play_watched(a, b, vertices, rows.iter().copied().zip(0..), self.monitor)
    }

    fn shape(&mut self, rows: Vec<Row>, vertices: usize) -> Result<Rc<Shape>, Cancelled> {
        if let Some(known) = self.shapes.get(&rows) {
            return Ok(Rc::clone(known));
        }
        let game = self.play(&rows, vertices)?;
        self.may_be_tight &= game.sparsity() == Sparsity::Tight;
        let shape = Rc::new(Shape {
            rank: game.rank(),
            factors: factor::factors(&game, self.monitor)?,
            graphs: if self.may_be_tight { factor::factor_graphs(&game, self.monitor)? } else { Vec::new() },
            braced: game.circuits(&[game.rejected()], usize::MAX, self.monitor)?.concat(),
        });
        self.shapes.insert(rows, Rc::clone(&shape));
        Ok(shape)
    }

    /// The pure condition of a tight design, unfactored.
    fn whole(&mut self) -> Result<Expansion, Cancelled> {
        let decomposition = self.decomposition;
        let ends = |index: ConstraintIndex| decomposition.ends[index].map(|body| decomposition.vertex(body).index());
        let (rows, sources) =
            source::rows(decomposition, decomposition.active().map(|(index, _)| (index, ends(index))));
        let game = self.play(&rows, decomposition.design.bodies.len())?;
        Ok(self.writer.expand(&Minor::whole(&game), &sources))
    }
}

fn bundles(minor: &Minor, sources: &[Source]) -> Vec<Bundle> {
    let bundle = |row: usize| Bundle { edge: sources[minor.rows[row].index()].edge, angular: minor.angular[row], row };
    (0..minor.rows.len()).map(bundle).dedup_by(|x, y| (x.edge, x.angular) == (y.edge, y.angular)).collect()
}

/// The cause that has most of a factor's constraints, if the one has all of the other's.
fn cause<'a>(linkage: &'a Linkage, placement: &'a Placement, bundles: &[Bundle]) -> Option<Told<'a>> {
    let own = bundles.iter().map(|bundle| bundle.edge).dedup().collect_vec();
    let shared = |told: &Told| own.iter().filter(|edge| told.cause.edges.binary_search(edge).is_ok()).count();
    let nested = Told::all(linkage, placement).filter(|told| shared(told) == own.len().min(told.cause.edges.len()));
    nested.min_by_key(|told| Reverse(shared(told)))
}

fn in_solving_order(found: Vec<(Position, Factor)>) -> Vec<Factor> {
    let mut sorted = found.into_iter().enumerate().collect_vec();
    sorted.sort_by_cached_key(|(_, (first, factor))| (factor.stage, *first));
    let mut numbers = vec![0; sorted.len()];
    sorted.iter().enumerate().for_each(|(number, &(index, _))| numbers[index] = number);
    let renumbered = |factor: Factor| Factor {
        after: factor.after.iter().map(|&index| numbers[index]).sorted_unstable().collect(),
        ..factor
    };
    sorted.into_iter().map(|(_, (_, factor))| renumbered(factor)).collect()
}

fn product(factors: &[Factor]) -> String {
    let written = |(Factor { expansion, .. }, number): (&Factor, usize)| match (&expansion.polynomial, &expansion.fans)
    {
        (Some(polynomial), Some(fans)) if fans.len() == 1 => polynomial.clone(),
        _ => format!("F{number}"),
    };
    if factors.is_empty() { "1".to_owned() } else { factors.iter().zip(1..).map(written).join(" ") }
}
