//! What happens as a joint or a drive is moved.

use std::fmt::Write;

use itertools::Itertools;
use schemars::JsonSchema;
use serde::Serialize;

use super::standing::Standing;
use crate::design::{Coordinate, Design, Id, Invalid, Limits};
use crate::graph::EdgeIndex;
use crate::kinematics::{self, Excess, Halt, HaltCause, Input, Stroke};
use crate::model::Linkage;
use crate::progress::Monitor;
use crate::report::words::{agree, amount, edge_names, length, measure, quoted, rounded, sentence};
use crate::report::{BlockRef, Decomposition, Failure, SettledPose};
use crate::solve::Budget;
use crate::space::Isometry;
use crate::tuning::report::{LONGEST_LIST, MOST_NAMES};
use crate::tuning::stroke::{FARTHEST_ASKED, FRAME_STEPS, MOST_FRAME_STEPS, STROKE_WORK};

/// What to move, and how far.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SweepOptions {
    pub(crate) coordinate: Option<Coordinate>,
    pub(crate) from: Option<f64>,
    pub(crate) to: Option<f64>,
}

/// A stroke. Places are measured from where the parts stand: a turn in degrees, a slide as a length, a drive as its sum.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub(crate) struct Sweep {
    /// The joint or drive that was moved.
    pub(crate) id: Id,
    /// The joint's coordinate; null for a drive.
    pub(crate) coordinate: Option<Coordinate>,
    /// The same, or for a drive of one joint that joint's coordinate. It gives places their unit.
    #[serde(skip)]
    pub(crate) measured: Option<Coordinate>,
    /// In a sentence or two.
    pub(crate) message: String,
    /// How far it goes, low and high, within what was asked. Null if it goes round, or nothing stops it either way.
    pub(crate) range: Option<[f64; 2]>,
    /// What ends the range, the low end first. An end with no stop is where the sweep was asked to end, or gave up.
    pub(crate) stops: Vec<SweepStop>,
    /// The places on the way where the constraints lose rank, so that the linkage may change branch or give way.
    pub(crate) singular: Vec<f64>,
    /// Evenly spaced, from end to end. There are none if no part of the range asked for can be reached.
    pub(crate) frames: Vec<SweepFrame>,
    /// The coordinates of the joints that move, up to 200.
    pub(crate) joints: Vec<Trace>,
}

/// An end of a stroke.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub(crate) struct SweepStop {
    /// Where it is.
    pub(crate) at: f64,
    /// What it is.
    pub(crate) cause: HaltCause,
    /// The joints that are at their limits, or the constraints and couplings that lock.
    pub(crate) constraints: Vec<Id>,
}

/// The design at one place of a stroke.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub(crate) struct SweepFrame {
    /// The place.
    pub(crate) at: f64,
    /// The bodies that are not where the design has them.
    pub(crate) poses: Vec<SettledPose>,
}

/// One coordinate of one joint through a stroke.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub(crate) struct Trace {
    /// The joint's id.
    pub(crate) joint: Id,
    /// Which of its coordinates.
    pub(crate) coordinate: Coordinate,
    /// One for each frame, measured as its `limits` are.
    pub(crate) values: Vec<f64>,
}

pub(crate) fn sweep(
    design: &Design,
    id: &str,
    options: SweepOptions,
    limits: &Limits,
    monitor: &Monitor,
) -> Result<Sweep, Failure> {
    sweep_within(design, id, options, limits, Budget::of(STROKE_WORK, monitor))
}

/// Where the `budget` runs out, the stroke is open, or is refused.
pub(crate) fn sweep_within(
    design: &Design,
    id: &str,
    options: SweepOptions,
    limits: &Limits,
    budget: Budget,
) -> Result<Sweep, Failure> {
    let coordinate = coordinate_of(design, id, options, limits)?;
    let standing = Standing::of(design, limits, budget.monitor)?;
    let decomposition = Decomposition::of(&standing.design, limits)?;
    let is_idle = || Invalid::new(format!("{} does nothing while it, or one of its joints, is suppressed", quoted(id)));
    let (block, linkage, edge) = find(&decomposition, id).ok_or_else(is_idle)?;

    let input = Input { edge, coordinate: coordinate.unwrap_or(Coordinate::Turn) };
    let most_frames = (limits.rows / design.bodies.len()).clamp(FRAME_STEPS, MOST_FRAME_STEPS);
    let stroke = kinematics::sweep(&linkage, block.head, input, [options.from, options.to], most_frames, budget)?;

    let frame = |frame: &kinematics::StrokeFrame| {
        let moved = block.vertices.iter().copied().zip(frame.shifts.iter().copied());
        let shifts = moved.filter(|&(_, shift)| shift != Isometry::IDENTITY).collect();
        SweepFrame { at: frame.at, poses: standing.poses(shifts, &decomposition) }
    };
    let stop = |(at, halt): &(f64, Option<Halt>)| {
        let Halt { cause, edges } = halt.as_ref()?;
        Some(SweepStop {
            at: *at,
            cause: *cause,
            constraints: edges.iter().map(|&edge| linkage.id(edge).clone()).collect(),
        })
    };
    let (stops, [(low, _), (high, _)]) = (stroke.ends.iter().filter_map(stop).collect_vec(), &stroke.ends);
    let is_open = stops.is_empty() && options.from.is_none() && options.to.is_none();
    let range = match (stroke.frames.first(), stroke.frames.last()) {
        _ if is_open => None,
        (Some(first), Some(last)) => {
            Some([options.from.map_or(*low, |_| first.at), options.to.map_or(*high, |_| last.at)])
        }
        _ => Some([*low, *high]),
    };
    let measured = coordinate.or_else(|| design.drives.iter().find(|drive| drive.id == id)?.sole_coordinate());
    Ok(Sweep {
        id: id.into(),
        coordinate,
        measured,
        message: Teller { linkage: &linkage, edge, coordinate: measured }.message(&stroke, range),
        range,
        stops,
        frames: stroke.frames.iter().map(frame).collect(),
        joints: traces(&linkage, &stroke),
        singular: stroke.singular,
    })
}

/// The coordinate to move, or nothing for a drive. A joint that has both turns, unless told otherwise.
fn coordinate_of(
    design: &Design,
    id: &str,
    options: SweepOptions,
    limits: &Limits,
) -> Result<Option<Coordinate>, Invalid> {
    let (space, _) = design.resolve(limits)?;
    let drive = design.drives.iter().find(|drive| drive.id == id);
    let factors = drive.into_iter().flat_map(|drive| &drive.terms).map(|term| term.factor.abs());
    let farthest = FARTHEST_ASKED * factors.reduce(f64::max).unwrap_or(1.0);
    for (key, bound) in [("from", options.from), ("to", options.to)] {
        if bound.is_some_and(|bound| !bound.is_finite()) {
            return Err(Invalid::new(format!("'{key}' must be a finite number")));
        }
        if bound.is_some_and(|bound| bound.abs() > farthest) {
            return Err(Invalid::new(format!(
                "'{key}' is past the limit of ±{farthest:e}; leave it out to go to the stop"
            )));
        }
    }
    if let Some((from, to)) = options.from.zip(options.to).filter(|(from, to)| from > to) {
        return Err(Invalid::new(format!("'from' is the low end, and {from} is above {to}")));
    }
    if drive.is_some() {
        let refusal = || Invalid::new(format!("{} is a drive, whose terms already name its coordinates", quoted(id)));
        return options.coordinate.map_or(Ok(None), |_| Err(refusal()));
    }
    let known =
        || design.constraints.iter().map(|joint| joint.id()).chain(design.drives.iter().map(|drive| drive.id()));
    let joint = design.constraints.iter().find(|joint| joint.id == id);
    let joint = joint.ok_or_else(|| match design.bodies.iter().any(|body| body.id == id) {
        true => Invalid::new(format!("{} is a part; name one of its joints, or a drive", quoted(id))),
        false => Invalid::unknown("joint or drive", id, known()),
    })?;
    let coordinate = options.coordinate.or_else(|| joint.coordinates(space).next()).unwrap_or(Coordinate::Turn);
    joint.require_coordinate(coordinate, space).map(|()| Some(coordinate))
}

fn find<'a, 'd>(decomposition: &'a Decomposition<'d>, id: &str) -> Option<(BlockRef<'a>, Linkage<'d>, EdgeIndex)> {
    decomposition.blocks().find_map(|block| {
        let linkage = decomposition.linkage(block);
        let count = linkage.edges.len() + linkage.couplings.len() + linkage.drives.len();
        let edge = EdgeIndex::all(count).find(|&edge| linkage.id(edge) == id)?;
        Some((block, linkage, edge))
    })
}

fn traces(linkage: &Linkage, stroke: &Stroke) -> Vec<Trace> {
    let joints = EdgeIndex::all(linkage.edges.len()).zip(linkage.edges.iter().map(|edge| edge.constraint));
    let all = joints.flat_map(|(edge, joint)| {
        joint.coordinates(linkage.space).map(move |coordinate| {
            let value = |frame: &kinematics::StrokeFrame| {
                (frame.coordinates[edge][coordinate as usize] * 1e9).round() / 1e9 + 0.0
            };
            Trace { joint: joint.id.clone(), coordinate, values: stroke.frames.iter().map(value).collect() }
        })
    });
    let moves = |trace: &Trace| {
        trace.values.iter().any(|value| (value - trace.values[0]).abs() > stroke.negligible[trace.coordinate as usize])
    };
    all.filter(moves).take(LONGEST_LIST).collect()
}

/// Puts a stroke into words.
struct Teller<'a> {
    linkage: &'a Linkage<'a>,
    edge: EdgeIndex,
    coordinate: Option<Coordinate>,
}

impl Teller<'_> {
    fn message(&self, stroke: &Stroke, range: Option<[f64; 2]>) -> String {
        let outside = |&Excess { joint, coordinate, limits: [low, high], by }: &Excess| {
            let [by, low, high] = [by, low, high].map(|value| self.figure(value, Some(coordinate)));
            format!("{} stands {by} outside its limits of {low} to {high}.", quoted(self.linkage.name(joint)))
        };
        let more = stroke.outside.len().saturating_sub(MOST_NAMES);
        let more = (more > 0).then(|| format!("So {} {}.", agree(more, "does", "do"), amount(more, "other")));
        stroke.outside.iter().take(MOST_NAMES).map(outside).chain(more).chain([self.motion(stroke, range)]).join(" ")
    }

    fn motion(&self, stroke: &Stroke, range: Option<[f64; 2]>) -> String {
        let name = quoted(self.linkage.name(self.edge));
        let verb = self.coordinate.map_or("move", Coordinate::name);
        let mut message = match (range, stroke.period, &stroke.ends) {
            (_, _, [(0.0, Some(low)), (0.0, Some(high))]) => {
                let edges = low.edges.iter().chain(&high.edges).copied().sorted().dedup().collect_vec();
                if [low.cause, high.cause] == [HaltCause::Limit; 2] && edges.len() > 1 {
                    let joints = edge_names(self.linkage, &edges);
                    return sentence!("{name} cannot {verb} either way: the limits of {joints} leave it no room.");
                }
                let others = edges.into_iter().filter(|&edge| edge != self.edge).collect_vec();
                return match others.is_empty() {
                    true => sentence!("{name} cannot {verb}: its own limits or conditions hold it."),
                    false => sentence!(
                        "{name} cannot {verb} either way: it is held by {}.",
                        edge_names(self.linkage, &others)
                    ),
                };
            }
            (Some([low, high]), ..) if stroke.frames.is_empty() => {
                sentence!(
                    "{name} cannot reach the range asked for. It gets from {} to {}.",
                    self.place(low),
                    self.place(high)
                )
            }
            (Some([low, high]), ..) => sentence!("{name} can {verb} from {} to {}.", self.place(low), self.place(high)),
            (None, Some(1), _) => sentence!("{name} goes all the way round."),
            (None, Some(turns), _) => {
                sentence!("{name} goes round, and every part is back after {}.", amount(turns, "turn"))
            }
            (None, None, [(low, _), (high, _)]) => {
                sentence!(
                    "nothing stops {name} as far as it was followed, from {} to {}.",
                    self.place(*low),
                    self.place(*high)
                )
            }
        };
        let halts = match &stroke.ends {
            [(_, Some(low)), (_, Some(high))] if low == high && stroke.outside.is_empty() => {
                vec![self.halt("each end", low, &[])]
            }
            ends => {
                let ends = ends.iter().zip(&stroke.outside_at_ends);
                ends.filter_map(|((at, halt), out)| Some(self.halt(&self.place(*at), halt.as_ref()?, out))).collect()
            }
        };
        message.extend(halts);
        if !stroke.singular.is_empty() {
            let (poses, places) = (amount(stroke.singular.len(), "singular pose"), stroke.singular.iter().take(6));
            let places = places.map(|&at| self.place(at)).join(", ");
            _ = write!(message, " It passes {poses} ({places}), where the linkage could change branch.");
        }
        message
    }

    /// What happens `at` an end, where some joints may be `outside` their limits.
    fn halt(&self, at: &str, Halt { cause, edges }: &Halt, outside: &[Excess]) -> String {
        let names = |edges| edge_names(self.linkage, edges);
        let (out, within): (Vec<_>, Vec<_>) = match cause {
            HaltCause::Limit => edges.iter().partition(|&&edge| outside.iter().any(|excess| excess.joint == edge)),
            HaltCause::Lock => Default::default(),
        };
        let mut clauses =
            Vec::from_iter((*cause == HaltCause::Lock).then(|| format!("it is locked by {}", names(edges))));
        if !within.is_empty() {
            clauses.push(format!(
                "{} {}",
                names(&within),
                agree(within.len(), "is at its limit", "are at their limits")
            ));
        }
        if !out.is_empty() {
            clauses.push(format!(
                "{} would go further outside {} limits",
                names(&out),
                agree(out.len(), "its", "their")
            ));
        }
        clauses.extend(outside.iter().filter(|excess| !out.contains(&excess.joint)).take(MOST_NAMES).map(|excess| {
            let (joint, by) =
                (quoted(self.linkage.name(excess.joint)), self.figure(excess.by, Some(excess.coordinate)));
            format!("{joint} is still {by} outside its limits")
        }));
        format!(" At {at}, {}.", clauses.join(", and "))
    }

    fn place(&self, at: f64) -> String {
        self.figure(at, self.coordinate)
    }

    fn figure(&self, value: f64, coordinate: Option<Coordinate>) -> String {
        let value = if value.abs() < 5e-3 && coordinate == Some(Coordinate::Turn) { 0.0 } else { rounded(value, 5) };
        match coordinate {
            Some(Coordinate::Turn) => format!("{}°", measure(value)),
            Some(Coordinate::Slide) => length(value, self.linkage.accuracy.unit).to_string(),
            None => measure(value).to_string(),
        }
    }
}
