//! How far a joint or a drive can go either way, what stops it, and the poses on the way.

use std::f64::consts::TAU;

use itertools::Itertools;

use super::{
    excess::{Excess, excesses, negligible},
    path::{Halt, HaltCause, Path, longest, steps_between},
    singular::Lookout,
};
use crate::{
    design::Coordinate,
    graph::{EdgeIndex, VertexIndex},
    model::{Linkage, Mechanism, Mover, Moving},
    solve::{Budget, Descent, Stop},
    space::Isometry,
    system::System,
    tuning::stroke::*,
};

/// What is moved: a drive, or one coordinate of a joint.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Input {
    pub(crate) edge: EdgeIndex,
    pub(crate) coordinate: Coordinate,
}

/// Places are in the input's own measure, from where the parts stand.
#[derive(Debug)]
pub(crate) struct Stroke {
    /// How far it was followed, the low end first, with what stopped it there.
    pub(crate) ends: [(f64, Option<Halt>); 2],
    /// The joints that are outside their limits as the parts stand.
    pub(crate) outside: Vec<Excess>,
    /// The same at each end.
    pub(crate) outside_at_ends: [Vec<Excess>; 2],
    /// After how many turns of the input every part is back where it was.
    pub(crate) period: Option<usize>,
    pub(crate) singular: Vec<f64>,
    /// A turn and a slide that change by less have only taken up the slack.
    pub(crate) negligible: [f64; 2],
    pub(crate) frames: Vec<StrokeFrame>,
}

#[derive(Debug)]
pub(crate) struct StrokeFrame {
    pub(crate) at: f64,
    /// Each vertex's displacement in the world.
    pub(crate) shifts: Vec<Isometry>,
    /// Each constraint's turn in degrees, and its slide.
    pub(crate) coordinates: Vec<[f64; 2]>,
}

/// `linkage` stands assembled, and its `head` stays. The stroke goes no further than the `bounds` that are given,
/// and has no frames if they cannot be reached.
pub(crate) fn sweep(
    linkage: &Linkage,
    head: VertexIndex,
    input: Input,
    bounds: [Option<f64>; 2],
    most_frames: usize,
    budget: Budget,
) -> Result<Stroke, Stop> {
    let mechanism = Mechanism::new(linkage);
    let mover =
        Mover::drive(&mechanism, input.edge).unwrap_or_else(|| Mover::joint(&mechanism, input.edge, input.coordinate));
    let Mover::Drive { sum, .. } = &mover else { unreachable!("both are drives") };
    let (scale, turns) = (sum.scale(), sum.terms.iter().all(|term| term.coordinate == Coordinate::Turn));
    let farthest =
        if turns { MOST_TURNS as f64 * TAU } else { MOST_TRAVEL * mechanism.size().max(mechanism.scale.arm()) };
    let (negligible, outside) = (negligible(&mechanism), excesses(linkage, &mechanism, &mechanism.standing()));
    let system = Moving::new(mechanism, mover, head);
    let descent = Descent::new(&system, system.edges(), |vertex| vertex != head)?;
    budget.monitor.expect(2 + FRAME_STEPS);
    let mut sweeper = Sweeper { start: Path::new(system), descent, work_a_way: budget.left() / 4, budget, scale };

    let bounds = bounds.map(|bound| bound.map(|bound| bound / scale));
    let may_close = turns && bounds == [None; 2];
    let low_default = bounds[1].filter(|&high| high < 0.0).unwrap_or(0.0) - farthest;
    let high_default = bounds[0].filter(|&low| low > 0.0).unwrap_or(0.0) + farthest;
    let (high, highest, period) = sweeper.reach(bounds[1].unwrap_or(high_default).max(0.0), may_close)?;
    let (low, lowest, _) =
        sweeper.reach(if period.is_some() { 0.0 } else { bounds[0].unwrap_or(low_default).min(0.0) }, false)?;

    // An end with no stop is shown for one period or turn, or one length of the linkage.
    let shown = if turns { TAU * period.unwrap_or(1) as f64 } else { farthest / MOST_TRAVEL };
    let from = match (bounds[0], &low.1) {
        (Some(bound), _) => bound.max(low.0),
        (None, None) if turns && high.1.is_none() => bounds[1].map_or(0.0, |bound| (bound - shown).min(0.0)),
        (None, None) => low.0.max(bounds[1].unwrap_or(0.0).min(0.0) - shown),
        (None, Some(_)) => low.0,
    };
    let to = match (bounds[1], &high.1) {
        (Some(bound), _) => bound.min(high.0),
        (None, None) => high.0.min(from.max(0.0) + shown),
        (None, Some(_)) => high.0,
    };
    let count = if turns { ((to - from) / TURN_A_FRAME).round() as usize } else { 0 };
    let (frames, singular) = match from <= to {
        true => sweeper.frames(from, to, count.max(FRAME_STEPS).min(most_frames))?,
        false => Default::default(),
    };
    let ends = [low, high].map(|(at, halt)| (at * scale, halt));
    let outside_at_ends = [lowest, highest].map(|path| excesses(linkage, &path.system.mechanism, &path.poses));
    Ok(Stroke { ends, outside, outside_at_ends, period, singular, negligible, frames })
}

struct Sweeper<'a> {
    start: Path,
    descent: Descent,
    budget: Budget<'a>,
    /// What finding one end may take. The rest is for the frames, which go over the same ground.
    work_a_way: usize,
    /// How much of the input's measure makes a radian or a unit.
    scale: f64,
}

type End = (f64, Option<Halt>);

impl Sweeper<'_> {
    /// How far it gets towards `to`. If it `may_close`, it ends after as many turns as bring every part back.
    fn reach(&mut self, to: f64, may_close: bool) -> Result<(End, Path, Option<usize>), Stop> {
        let Self { start, descent, budget, work_a_way, .. } = self;
        let (mut path, mut period) = (start.clone(), None);
        let arrived = budget.within(*work_a_way, |budget| {
            for turn in 1.. {
                let next = if may_close { to.min(turn as f64 * TAU) } else { to };
                if !path.go(next, descent, budget, |_, _, _| Ok(()))? {
                    return Ok(false);
                }
                let is_back = || longest(&steps_between(&path.system.mechanism, &start.poses, &path.poses)) < BACK;
                period = (may_close && is_back() && !path.system.mechanism.has_wound_a_limit(&start.system.mechanism))
                    .then_some(turn);
                if next == to || period.is_some() {
                    break;
                }
            }
            Ok(true)
        })?;
        budget.monitor.advance(1);
        let halt = (arrived == Some(false)).then(|| path.halt(to.signum(), descent, budget)).transpose()?;
        if halt.as_ref().is_some_and(|halt| halt.cause == HaltCause::Limit) {
            path.land_on_limit(budget)?;
        }
        let is_still = halt.is_some() && path.at.abs() < STILL * path.system.tolerance();
        Ok(((if is_still { 0.0 } else { path.at }, halt), path, period))
    }

    /// Evenly spaced frames, and the singular poses among them.
    fn frames(&mut self, from: f64, to: f64, steps: usize) -> Result<(Vec<StrokeFrame>, Vec<f64>), Stop> {
        let places =
            (0..=steps).map(|step| if step == steps { to } else { from + (to - from) * step as f64 / steps as f64 });
        let (below, above): (Vec<_>, Vec<_>) = places.partition(|&at| at < 0.0);
        let (mechanism, mut frames) = (&self.start.system.mechanism, Vec::new());
        let edges = mechanism.holding_edges().collect_vec();
        let mut lookout = Lookout::new(mechanism, &edges);
        for places in [below.into_iter().rev().collect_vec(), above] {
            let mut path = self.start.clone();
            frames.reverse();
            lookout.forget();
            lookout.pass(&path, &mut self.descent, &mut self.budget)?;
            for at in places {
                path.go(at, &mut self.descent, &mut self.budget, |path, descent, budget| {
                    lookout.pass(path, descent, budget)
                })?;
                frames.push(self.frame(&path, at));
                self.budget.monitor.advance(usize::from(frames.len() * FRAME_STEPS % steps < FRAME_STEPS));
            }
        }
        let singular =
            lookout.found.iter().map(|path| path.at).filter(|at| (from..=to).contains(at)).map(|at| at * self.scale);
        Ok((frames, singular.sorted_by(f64::total_cmp).collect()))
    }

    fn frame(&self, path: &Path, at: f64) -> StrokeFrame {
        let mechanism = &path.system.mechanism;
        let coordinates = |edge| {
            let [turn, slide] = Coordinate::BOTH.map(|coordinate| mechanism.coordinate(edge, coordinate, &path.poses));
            [turn.to_degrees(), slide * mechanism.scale.unit]
        };
        StrokeFrame {
            at: at * self.scale,
            shifts: path.poses.iter().map(|&pose| mechanism.scale.shift_in_world(pose.without_tremor())).collect(),
            coordinates: mechanism.constraint_edges().map(coordinates).collect(),
        }
    }
}
