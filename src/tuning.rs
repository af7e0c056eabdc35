//! Every number that tunes the analysis, with its unit and its reason.
//!
//! A *unit* is the length that a block is scaled to, which is about its radius. Angles are in radians. A *share* and a
//! *ratio* have no dimension.

/// Scaling a block.
pub(crate) mod scale {
    /// Radii of its bodies. In a large sheet of small parts, the parts' own lever arms must stand clear of the tolerance.
    pub(crate) const UNIT_IN_BODY_RADII: f64 = 4.0;
    /// Lever arms. Of each so many, one of the longest is left out of the bodies' mean radius.
    pub(crate) const ARMS_AN_OUTLIER: usize = 100;
    /// Share of the block's radius. A smaller unit would make its longest levers swamp the rest.
    pub(crate) const LEAST_UNIT: f64 = 1e-3;
    /// Share of a point's distance from the world's origin. Points that differ by less differ by rounding alone.
    pub(crate) const ROUNDING: f64 = 1e-11;
    /// Design lengths. At the origin there is nothing to be relative to, but no part is this small in any unit.
    pub(crate) const DUST: f64 = 1e-14;
    /// Ratio. Points are one when they are this many times closer than the tolerance asks, so that their mate holds.
    pub(crate) const SAME_POINT: f64 = 3.0;
    /// Radians and units. A descent disturbs a part that need not move by less.
    pub(crate) const UNMOVED: f64 = 1e-10;
    /// Units. A shorter vector has no direction to speak of.
    pub(crate) const VANISHING: f64 = 1e-12;
    /// Share of a bare row's largest number. With less force than this it is a pure couple, and acts nowhere.
    pub(crate) const LEAST_FORCE: f64 = 1e-9;
    /// Share of a clearance. This much more still counts as zero, so that a search need not end exactly on the edge.
    pub(crate) const SLACK_IN_CLEARANCE: f64 = 1e-3;
    /// Units. With a clearance of zero, this is what arithmetic can still tell from zero.
    pub(crate) const LEAST_SLACK: f64 = 1e-9;
}

/// Elimination.
pub(crate) mod rank {
    /// Vertices. With no more, any order of elimination will do.
    pub(crate) const FEW_VERTICES: usize = 16;
    /// Vertices. With no more, threshold pivoting is always affordable, and so is a solve for each constraint.
    pub(crate) const MANY_VERTICES: usize = 200;
    /// Ratio of a piece of chain's length to the width of the cuts at its ends. Shorter pieces gain less than cuts cost.
    pub(crate) const SLENDERNESS: usize = 4;
    /// Rows. A combination of more is not traced until the constraint's neighbours have been tried.
    pub(crate) const NEARBY_PIVOTS: usize = 64;
    /// Vertices in a neighbourhood. It reaches three or four parts each way in a sheet.
    pub(crate) const NEARBY_VERTICES: usize = 40;
    /// Circles round a constraint that are searched for a motion: its own parts, and then two steps further out.
    pub(crate) const HELD_CIRCLES: usize = 3;
    /// Edges of one vertex that a neighbourhood looks at. Few parts but a base have more.
    pub(crate) const NEARBY_EDGES_A_VERTEX: usize = 16;
    /// Ratio. The length of a combination's coefficients is estimated, and may be this many times more.
    pub(crate) const LEVERAGE_MARGIN: f64 = 3.0;
    /// Ratio of a row's other entries to its pivot. More lets rounding grow, and less causes fill-in.
    pub(crate) const GROWTH: f64 = 30.0;
    /// The same among few vertices, where fill-in costs nothing.
    pub(crate) const GROWTH_IN_FEW: f64 = 3.0;
    /// Entry of a reduced row. One this large is no rounding error, whichever rows combined to leave it.
    pub(crate) const UNMISTAKABLE: f64 = 0.05;
    /// Ratio. A later row takes over a pivot when it is this much stronger; less would swap rows for little gain.
    pub(crate) const DOMINANCE: f64 = 4.0;
    /// Entry of a reduced row. An exact cancellation leaves less, which would be carried along as fill-in.
    pub(crate) const DUST: f64 = 1e-13;
    /// Share of the tolerance. The same where weak pivots are taken.
    pub(crate) const DUST_IN_TOLERANCES: f64 = 1e-3;
    /// Nodes in the factors for each pivot. Past this, threshold pivoting is causing too much fill-in.
    pub(crate) const FILL_A_PIVOT: usize = 8;
    /// Nodes. Each dependent row shows that there are coincidences for rounding to blur, and so buys this many more.
    pub(crate) const FILL_A_DEPENDENCY: usize = 200;
    /// Passes over the matrix. If weak rows that are sound have cost more, the weakness is leverage and no coincidence.
    pub(crate) const EXAMINATIONS: usize = 40;
    /// Passes. Each dependent row buys this many more.
    pub(crate) const EXAMINATIONS_A_DEPENDENCY: usize = 4;
    /// Rows. A weakness spread over more is slenderness, and no near coincidence.
    pub(crate) const CONCENTRATED: f64 = 64.0;
}

/// The least singular value of a factor.
pub(crate) mod singular {
    /// Numbers in a Cholesky factor. At this size it takes a few seconds.
    pub(crate) const MOST_FILL: usize = 5_000_000;
    /// Squared singular value. It keeps AᵀA positive definite, and is well below the square of any tolerance.
    pub(crate) const SHIFT: f64 = 1e-13;
    /// Inverse iterations. More are needed only where two singular values are so close that either will do.
    pub(crate) const MOST_ITERATIONS: usize = 100;
    /// Singular value. Rounding alone leaves less than this of a factor that vanishes.
    pub(crate) const ROUNDING: f64 = 1e-12;
}

/// Self-stresses.
pub(crate) mod stress {
    /// Random vectors beyond the dimension that they must span, so that they do so firmly.
    pub(crate) const SPARE_SAMPLES: usize = 3;
    /// Random vectors. A constraint has at most six rows, and a body six freedoms.
    pub(crate) const SAMPLES: usize = 6 + SPARE_SAMPLES;
    /// Share of a constraint's load that rounding in the others can turn into directions that it cannot carry.
    pub(crate) const MOST_LEAKAGE: f64 = 1e-2;
    /// Ratio to the usual size of a sum of rounding errors, which grows with the root of their number.
    pub(crate) const LEAKAGE_MARGIN: f64 = 2.0;
    /// Ratio. Levers can multiply a load a millionfold, and the rows at their short end still matter.
    pub(crate) const MOST_LEVERAGE: f64 = 10.0;
    /// Share of the largest load. Less is rounding in the arithmetic.
    pub(crate) const LEAST_LOAD: f64 = 1e-11;
    /// Multiplications for the circuits of one block, which together can be quadratic in it: a tenth of a second.
    pub(crate) const CIRCUIT_WORK: usize = 200_000_000;
    /// Multiplications that each circuit found nearby earns for the search of more. A hinged sheet needs half of this.
    pub(crate) const WORK_A_FIND: usize = 500_000;
    /// Multiplications that eliminating one row of a small matrix is worth.
    pub(crate) const WORK_A_ROW: usize = 500;
    /// Redundant constraints whose circuits are looked for at once, on all cores, before the work is added up.
    pub(crate) const CIRCUITS_AT_ONCE: usize = 64;
    /// Multiplications that finding and listing one member of a circuit is worth.
    pub(crate) const WORK_A_MEMBER: usize = 1000;
}

/// The bound on a search, in multiplications.
pub(crate) mod budget {
    /// A second or so.
    pub(crate) const BASE: usize = 2_000_000_000;
    /// Hundreds of steps for a large linkage of loops, and a dozen for a dense sheet.
    pub(crate) const PER_CONSTRAINT: usize = 1_000_000;
    /// What a step costs however small it is.
    pub(crate) const PER_STEP: usize = 1000;
    /// What it costs to state one constraint's equations.
    pub(crate) const PER_LINEARISATION: usize = 1000;
}

/// Damped least squares. Damping is added to squared slopes, which are of about size 1.
pub(crate) mod descent {
    use std::ops::{Range, RangeInclusive};

    /// Steps. A descent that needs more is creeping, and another start is the better use of the time.
    pub(crate) const MOST_STEPS: usize = 150;
    /// Units. A descent strides by about the root of its residual, so with less than this it may only creep.
    pub(crate) const SHALLOW: f64 = 3e-3;
    /// Newton's steps that are tried once a descent is creeping. About four go to each leap along a valley.
    pub(crate) const MOST_LEAPS: usize = 30;
    /// Radians or units. After a longer leap, the next steps may not find the same valley again.
    pub(crate) const LONGEST_LEAP: f64 = 0.3;
    /// Numbers in a Cholesky factor. A larger one would use up the budget in one step.
    pub(crate) const MOST_FILL: usize = 30_000_000;
    /// Units. It is far below any tolerance, since at a singular pose the pose is off by the root of the residual.
    pub(crate) const EXACT: f64 = 1e-13;
    /// Radii of the block. A longer lever magnifies errors.
    pub(crate) const LONG_LEVER: f64 = 3.0;
    /// Share of the cost. A step that gains less is no progress towards assembling.
    pub(crate) const LEAST_GAIN: f64 = 5e-4;
    /// The same where a miss is being measured to six figures.
    pub(crate) const LEAST_PATIENT_GAIN: f64 = 1e-6;
    /// Share of the cost. A step that loses less has lost by rounding.
    pub(crate) const ROUNDING: f64 = 1e-9;
    /// Steps in a row with no progress, or along a growing lever. One or two happen by chance.
    pub(crate) const PATIENCE: usize = 3;
    /// Powers of the leverage. On the road to a solution at infinity, the cost falls with about its square.
    pub(crate) const ESCAPE_POWERS: Range<f64> = 1.0..3.0;
    /// Damping for each unit of cost at the start: next to a solution, plain Newton steps are best.
    pub(crate) const FIRST_DAMPING_A_COST: f64 = 1e-2;
    /// The first damping stays within these.
    pub(crate) const FIRST_DAMPING: RangeInclusive<f64> = 1e-9..=1e-2;
    /// Less leaves free directions to rounding, and at more the steps are too short to matter.
    pub(crate) const DAMPING: RangeInclusive<f64> = 1e-13..=1e6;
    /// Ratio, after a step that helps. It is less than the rise, so that the two do not cycle.
    pub(crate) const DAMPING_FALL: f64 = 5.0;
    /// Ratio, after a step that does not.
    pub(crate) const DAMPING_RISE: f64 = 8.0;
    /// Share of the cost. After a failure the damping jumps at least to where it has an effect.
    pub(crate) const LEAST_DAMPING_AFTER_FAILURE: f64 = 1e-3;
    /// Share of a clearance. A descent closes in from outside, so it aims just inside.
    pub(crate) const CLEARANCE_USED: f64 = 0.9995;
}

/// Finding faults.
pub(crate) mod faults {
    /// Constraints, or one in so many of them. Where more are unmet, one descent on the whole is quicker than a region
    /// round each.
    pub(crate) const FEW_UNMET: usize = 8;
    /// Groups. Most loops that people build fit in a region of this size.
    pub(crate) const FIRST_REGION: usize = 16;
    /// Ratio of a region to the one before, so that all the smaller ones together cost less than the last.
    pub(crate) const REGION_GROWTH: usize = 4;
    /// Shares of the greatest strain, tried in turn. A constraint with less is first taken to bear none of the misfit.
    pub(crate) const LEAST_STRAIN: [f64; 3] = [0.2, 1e-2, 1e-4];
    /// Minimal sets of one fault. With more, what is left out is no longer chosen afresh, so that the search ends.
    pub(crate) const MOST_SETS: usize = 40;
    /// Partial choices in one search for a smallest hitting set: a few milliseconds.
    pub(crate) const MOST_CHOICES: usize = 20_000;
    /// Culprits of one fault whose own miss is measured. Nobody reads more.
    pub(crate) const MEASURED_CULPRITS: usize = 8;
    /// Constraints. In a conflict of this many, a descent for each is too dear, and their slopes decide.
    pub(crate) const LONG_SET: usize = 24;
    /// Culprits of such a conflict whose own miss is measured, each at the cost of solving the whole again.
    pub(crate) const MEASURED_IN_LONG_SET: usize = 4;
}

/// Settling bodies.
pub(crate) mod settle {
    /// Radians, and share of the block's size. A constraint with less error nearly holds: its parts are in place.
    pub(crate) const NEARLY: f64 = 0.1;
    /// Share of a block's constraints. If more are far from holding, its parts are scattered.
    pub(crate) const MOST_FAR: f64 = 0.25;
    /// Share of its size. A block that shrinks to less has become a point, and has no size to be held to.
    pub(crate) const POINT: f64 = 1e-9;
    /// Starts for one part against those already placed. It has at most four ways round.
    pub(crate) const STARTS_A_PART: usize = 6;
    /// Parts that are first moved to close a loop: a dyad and its neighbours.
    pub(crate) const FIRST_LOOP: usize = 4;
    /// Starts for closing one loop. About half end on each of its branches.
    pub(crate) const STARTS_A_LOOP: usize = 16;
    /// Closed loops among which the most open is chosen, unless even that has features on each other.
    pub(crate) const ENOUGH_CLOSURES: usize = 2;
    /// Parts. Throwing more at once hardly ever closes a loop.
    pub(crate) const MOST_THROWN: usize = 32;
    /// Loops that would not close. After so many the trouble is no accident of one start.
    pub(crate) const MOST_FAILURES: usize = 3;
    /// Whole assemblies among which that of the highest rank is chosen.
    pub(crate) const BUILDS: usize = 3;
    /// Vertices. A larger block is built once, and is not thrown as a whole.
    pub(crate) const MOST_REBUILT: usize = 200;
    /// Starts for the whole block, raised whenever a suspect set turns out to be innocent.
    pub(crate) const EFFORTS: [usize; 7] = [2, 8, 8, 24, 48, 96, 192];
    /// The rotations of a cube, which leave no attitude of a body more than 63 degrees from a start.
    pub(crate) const ATTITUDES: usize = 24;
    /// Radians about each axis, added to an attitude so that no start is exactly on a saddle.
    pub(crate) const JITTER: f64 = 0.4;
    /// Units along each axis. A thrown part can land anywhere in the block.
    pub(crate) const THROW: f64 = 2.0;
    /// Radians and units. This is enough to leave a saddle, such as a straight chain that must buckle.
    pub(crate) const NUDGE: f64 = 0.05;
    /// Random starts for a set that stands in place, after each of its parts has been turned over.
    pub(crate) const STARTS_IN_PLACE: usize = 4;
    /// Multiplications for those starts: some milliseconds, since a slip is the usual case and must be quick.
    pub(crate) const WORK_IN_PLACE: usize = 20_000_000;
    /// Multiplications for a set that is in place but for one constraint, or slightly out everywhere.
    pub(crate) const WORK_NEARLY_IN_PLACE: usize = 300_000_000;
    /// Starts for each different resting place found and each moving body, before a search is called complete.
    pub(crate) const STARTS_A_VALLEY: usize = 10;
    /// Bodies that count in that product. More would make every long loop `unsolved`.
    pub(crate) const MOST_COUNTED: usize = 5;
    /// Share of the cost. Resting places whose costs differ by less are taken for one.
    pub(crate) const SAME_VALLEY: f64 = 0.05;
    /// Share of the cost. A landing that gains less is the same one again.
    pub(crate) const BETTER: f64 = 1e-3;
    /// Starts. A search that needs more to be complete proves nothing.
    pub(crate) const MOST_STARTS: usize = 2000;
    /// Starts from which a lesser miss is looked for, with bodies turned over or on their other sides.
    pub(crate) const MISS_STARTS: usize = 2 * ATTITUDES;
    /// Bodies. More have too many ways to stand for those starts to be worth their time.
    pub(crate) const MOST_TO_TURN: usize = 8;
    /// Constraints. In a block with no more, a miss is measured against all of the others.
    pub(crate) const MOST_MEASURED: usize = 400;
    /// Weights by which a constraint is let go in turn, so that the others follow a curved valley.
    pub(crate) const EASING: [f64; 3] = [0.2, 0.03, 0.003];
    /// Weight of a light pull, which goes straight along a shallow wedge.
    pub(crate) const LIGHT_PULL: f64 = 1e-3;
    /// Ratio. A miss is given as a length alone if that makes it no more than this much larger.
    pub(crate) const COST_OF_ALIGNING: f64 = 2.0;
    /// Choices in a stack. Each half of them is listed whole, in some milliseconds.
    pub(crate) const MOST_IN_STACK: usize = 32;
    /// Ratio to the widest gap that a clearance leaves open. Rows are off by that gap, which must not pass for rank.
    pub(crate) const GAP_IN_RANK: f64 = 3.0;
    /// Singular value. A coarser tolerance would take sound geometry for special.
    pub(crate) const COARSEST: f64 = 0.03;
}

/// Following a finite motion.
pub(crate) mod finite {
    /// Singular value. A weaker resistance is tried for binding; sound assemblies stay beyond it.
    pub(crate) const WEAK: f64 = 4e-3;
    /// Ratio to the misfit as the parts stood. A resistance that it causes is no larger.
    pub(crate) const WEAK_IN_MISFITS: f64 = 10.0;
    /// Radians or units. A near freedom is followed this far, where a mere toggle is off by the square of it.
    pub(crate) const BINDING_STEP: f64 = 0.4;
    /// Ratio to the resistance. A near freedom strains the constraints by no more along that step.
    pub(crate) const MOST_BINDING: f64 = 3.0;
    /// Radians or units. From a singular pose the branches are looked for this far away, where they have parted.
    pub(crate) const BRANCH_STEP: f64 = 0.15;
    /// Random directions in which branches are looked for.
    pub(crate) const BRANCH_STARTS: usize = 6;
    /// Radians or units. A real freedom is straight to within a hundredth of so short a step.
    pub(crate) const SHAKY_STEP: f64 = 5e-3;
    /// Share of that step. A freedom that is pushed back by more is no real one.
    pub(crate) const PUSHED_BACK: f64 = 0.05;
    /// Random steps that tell the shaky freedoms at one pose. With as many shaky freedoms the count is unknown.
    pub(crate) const SHAKY_SAMPLES: usize = 12;
    /// Multiplications for all of that in one block: a tenth of a second.
    pub(crate) const BRANCH_WORK: usize = 200_000_000;
    /// Share of the greatest strain. A constraint with less is not named.
    pub(crate) const LEAST_NAMED: f64 = 0.02;
}

/// Sweeping and dragging. Steps are in radians or units.
pub(crate) mod stroke {
    /// The first step of a drive, for which there is no predictor.
    pub(crate) const FIRST_STEP: f64 = 1e-3;
    /// The most that any part moves in one step. A singular pose shows in the pivots from half as far away.
    pub(crate) const LONGEST_STEP: f64 = 0.06;
    /// Radians or units. Where the motion is as even as that of gears, a step may be this long. No joint then makes half a turn.
    pub(crate) const LONGEST_STRIDE: f64 = 1.0;
    /// Where a shorter step fails too, there is a stop. It is a tenth of the default tolerance.
    pub(crate) const SHORTEST_STEP: f64 = 1e-6;
    /// Share of the predicted motion. A corrector that moves the parts further may have changed branch.
    pub(crate) const MOST_CORRECTION: f64 = 0.5;
    /// A correction this small is taken in any case, since the path has a corner where a joint meets its limit.
    pub(crate) const SMALL_CORRECTION: f64 = 1e-3;
    /// Ratio to the residual at the start. What rounding leaves changes as the linkage moves.
    pub(crate) const DRIFT_IN_START_ERRORS: f64 = 3.0;
    /// How far a linkage is moved off a dead centre. It is about the root of the first step.
    pub(crate) const OFF_CENTRE: f64 = 0.03;
    /// How far a drive is forced past a stop, to see what is strained. It is well above the tolerance.
    pub(crate) const FORCED_STEP: f64 = 3e-3;
    /// Tolerances. A drive that gets no further has only taken up the slack.
    pub(crate) const STILL: f64 = 30.0;
    /// Parts that are this close to their first poses after a turn have gone round.
    pub(crate) const BACK: f64 = 1e-3;
    /// Turns that a drive is followed for when nothing stops it: a worm gear or a lead screw needs many.
    pub(crate) const MOST_TURNS: usize = 100;
    /// Degrees or lengths of a joint that a sweep may be asked for. One shaft takes a fraction of a second to turn so far.
    pub(crate) const FARTHEST_ASKED: f64 = 1e6;
    /// Sizes of the linkage. A slide that goes so far meets nothing.
    pub(crate) const MOST_TRAVEL: f64 = 20.0;
    /// Steps between the frames of a stroke, at least. They are enough to play it smoothly.
    pub(crate) const FRAME_STEPS: usize = 36;
    /// Radians of input between frames, at most: ten degrees.
    pub(crate) const TURN_A_FRAME: f64 = std::f64::consts::TAU / 36.0;
    /// Steps between frames, at most.
    pub(crate) const MOST_FRAME_STEPS: usize = 720;
    /// Ternary narrowings round a singular pose. Each takes a third off, and these leave a thousandth of a degree.
    pub(crate) const NARROWINGS: usize = 22;
    /// Singular poses that are closer are one.
    pub(crate) const SAME_SINGULARITY: f64 = 1e-2;
    /// Multiplications for one sweep or drag: several seconds.
    pub(crate) const STROKE_WORK: usize = 12_000_000_000;
    /// How far the hand moves at a time.
    pub(crate) const LONGEST_PULL: f64 = 0.15;
    /// Weight of the hand against the constraints, which must win.
    pub(crate) const HAND: f64 = 0.05;
    /// Pulls in one drag. They go round a linkage several times.
    pub(crate) const MOST_PULLS: usize = 400;
}

/// Motions, rigid groups and special positions.
pub(crate) mod motion {
    /// Random motions. Bodies that can move apart do so in almost every one, so a few are enough to tell.
    pub(crate) const GROUP_SAMPLES: usize = 3;
    /// Tolerances. Rounding in the rows shows in a motion somewhat enlarged.
    pub(crate) const GROUP_MARGIN: f64 = 5.0;
    /// Speed, where the free unknowns have about 1. Levers can multiply that a millionfold, and slow parts still move.
    pub(crate) const MOST_SPEED: f64 = 1e3;
    /// The same for a rate of turn, which does not grow with the distance from the origin.
    pub(crate) const MOST_SPIN: f64 = 10.0;
    /// Tolerances. A speed, or a gain in rank, of less is rounding.
    pub(crate) const NEGLIGIBLE: f64 = 10.0;
    /// Numbers in a basis of motions. Past this only some of the motions are listed.
    pub(crate) const LARGEST_BASIS: usize = 1 << 18;
    /// Motions. This many are listed however large the block.
    pub(crate) const FEWEST_LISTED: usize = 8;
    /// Share of the fastest body's speed. A joint that moves less makes a poor driver.
    pub(crate) const LEAST_DRIVING_SPEED: f64 = 0.05;
    /// Radians or units. The step of a second difference balances its own error against rounding.
    pub(crate) const CURVATURE_STEP: f64 = 1e-3;
    /// Tolerances. A stress does less second-order work than this through rounding alone.
    pub(crate) const CURVATURE_IN_TOLERANCES: f64 = 100.0;
    /// Share of the largest load. The second difference itself is no more exact.
    pub(crate) const LEAST_CURVATURE: f64 = 1e-4;
    /// Singular value. Closer than this to a special position is worth a warning; sound assemblies stay beyond 4e-3.
    pub(crate) const NEAR: f64 = 1e-3;
    /// Ratio. A coincidence can be a few times looser than the dependency that it causes.
    pub(crate) const LOOSENESS: f64 = 20.0;
    /// Constraints. A weakness with no coincidence that spans more is a slender structure.
    pub(crate) const MOST_IN_WEAKNESS: usize = 32;
    /// Redundant constraints of one block. Finding the cause of each costs a solve with the whole matrix.
    pub(crate) const MOST_EXAMINED: usize = 200;
    /// Directions tried for the largest parallel class, each against all the others.
    pub(crate) const MOST_DIRECTIONS: usize = 64;
    /// Share of a turn's axis that lies along free slides. With less, a slide cannot stand in for its advance.
    pub(crate) const LEAST_ADVANCE: f64 = 0.1;
}

/// Reading a special position.
pub(crate) mod reading {
    /// Rows of a factor. Factorising takes their fifth power at worst, and a longer construction explains nothing.
    pub(crate) const MOST_FACTORED: usize = 36;
    /// Constraints that a stress loads. The factors of no more are found in a millisecond or so.
    pub(crate) const MOST_LOADED: usize = 400;
    /// Constraints. The lines of more are neither sorted into a family nor drawn.
    pub(crate) const MOST_DRAWN: usize = 24;
    /// Lines across a ruled surface. So many show its shape.
    pub(crate) const RULINGS: usize = 7;
    /// Freedoms of one part against another. With more, none of them stands out as the one to name.
    pub(crate) const MOST_FREEDOMS: usize = 2;
}

/// Sharing blocks among threads.
pub(crate) mod threads {
    /// Blocks. One thread analyses no more at a stretch, so that notices of progress keep coming.
    pub(crate) const LONGEST_RUN: usize = 1024;
    /// Runs. This many keep every core busy when a few blocks are much larger than the rest.
    pub(crate) const FEWEST_RUNS: usize = 64;
    /// Constraints. With fewer, waking other threads costs more than it saves.
    pub(crate) const WORTH_THREADS: usize = 1000;
}

/// How much a report says.
pub(crate) mod report {
    /// Characters. The summary must fit a status bar.
    pub(crate) const LONGEST_SUMMARY: usize = 120;
    /// Redundant constraints. Where a block is only counted, each circuit costs a search of it, so only this many get theirs.
    pub(crate) const CIRCUITS_A_BLOCK: usize = 50;
    /// Ids in either list of a diagnostic. Longer lists would make a report quadratic in its design.
    pub(crate) const LONGEST_LIST: usize = 200;
    /// Names in one sentence. A reader takes in no more.
    pub(crate) const MOST_NAMES: usize = 6;
    /// Ratios in one sentence. It is more than the names, so that the output of a gearbox is among them.
    pub(crate) const MOST_RATIOS: usize = 12;
    /// Cosine. Directions that are nearer than this to opposite differ from it by rounding alone.
    pub(crate) const OPPOSITE: f64 = -0.9999;
    /// Bytes. A name may be in any number of messages, so its length is bounded.
    pub(crate) const LONGEST_NAME: usize = 120;
    /// Design lengths. A body that no block carries has no scale of its own, so its position is given to this.
    pub(crate) const NEGLIGIBLE_AT_ROOT: f64 = 1e-4;
}

/// Repairing a live document.
pub(crate) mod live {
    /// Constraints. Each repair may search the whole block, so past this many it is quicker to play the game afresh.
    pub(crate) const MOST_REPAIRS: usize = 32;
    /// Passes over the design. Once the repairs for one batch have cost this many, the rest is quicker built afresh.
    pub(crate) const MOST_PASSES: usize = 32;
    /// Edges that are first looked at round one that is taken out. They cover the mates of a few parts.
    pub(crate) const FIRST_SURVEY: usize = 32;
    /// Ratio of such a survey to the one before, so that all the smaller ones together cost less than the last.
    pub(crate) const SURVEY_GROWTH: usize = 4;
}

/// The search for fixes.
pub(crate) mod fixes {
    /// Constraints analysed in all the trials for one question. Work is bounded, not time, so answers repeat.
    pub(crate) const WORK: usize = 20_000;
    /// Multiplications that searches for poses may take in all those trials: a few seconds' worth.
    pub(crate) const ARITHMETIC: usize = 4_000_000_000;
    /// Trials. Even the largest block gets these, so that something is offered.
    pub(crate) const FEWEST_TRIALS: usize = 2;
    /// Trials. A small block gets no more, so that its answer is prompt.
    pub(crate) const MOST_TRIALS: usize = 500;
    /// Fixes of one action. Nobody reads a longer menu.
    pub(crate) const MOST_CHOICES: usize = 12;
    /// Culprits whose features are offered a correction. The first is nearly always the one.
    pub(crate) const MOST_CORRECTED: usize = 3;
    /// Ways to weaken several constraints together. Each costs a trial for every constraint of the circuit.
    pub(crate) const MOST_COMBINATIONS: usize = 2;
}

/// Sketches. Their *unit* is the mean size of an element.
#[cfg(feature = "cli")]
pub(crate) mod sketch {
    use std::ops::RangeInclusive;

    /// Units. Sketchers solve to about 1e-10, and a dimension that is a thousandth of a millimetre out must show.
    pub(crate) const TOLERANCE: f64 = 1e-6;
    /// Less is lost in rounding, and more hides real freedoms.
    pub(crate) const TOLERANCES: RangeInclusive<f64> = 1e-10..=1e-3;
    /// Sketch lengths. Squares of larger numbers would lose all their digits.
    pub(crate) const FARTHEST: f64 = 1e12;
    /// Units. Nothing is divided by less.
    pub(crate) const VANISHING: f64 = 1e-12;
    /// Units. A line that is drawn shorter has only rounding for a direction.
    pub(crate) const COLLAPSED: f64 = 1e-8;
    /// Share of a line's length as it was drawn. Below this, the lever of its angle shrinks with it no further.
    pub(crate) const LEAST_LEVER: f64 = 0.5;
    /// Units, or shares of a spline. The step of a central difference balances its own error against rounding.
    pub(crate) const SECANT: f64 = 1e-6;
    /// Points tried in each span of a spline, to find the one nearest to a point.
    pub(crate) const PROJECTION_SAMPLES: usize = 8;
    /// Newton steps from there. Each doubles the digits.
    pub(crate) const PROJECTION_STEPS: usize = 6;
    /// Poles. A point that slides on a spline ties them all together, at a cost of their square.
    pub(crate) const MOST_POLES_TO_SLIDE_ON: usize = 256;
    /// Share of the tolerance. A sketch that holds this exactly is ranked as it stands.
    pub(crate) const EXACT_IN_TOLERANCES: f64 = 1e-3;
    /// Units. How far a set that seems to conflict is shaken, in turn.
    pub(crate) const SHAKES: [f64; 2] = [0.01, 0.1];
    /// Constraints. A larger set is not stuck by symmetry alone.
    pub(crate) const LARGEST_SHAKEN: usize = 64;
    /// Sets that shaking may free. Past this they are undoing each other.
    pub(crate) const MOST_ESCAPES: usize = 16;
    /// Random motions. A point has two freedoms, and these are sure to show both.
    pub(crate) const MOTION_SAMPLES: usize = 5;
    /// Redundant constraints. Finding what each repeats costs a solve with the whole matrix.
    pub(crate) const MOST_EXAMINED: usize = 200;
    /// Share of a sum's terms. Less is what is left when they cancel.
    pub(crate) const CANCELLATION: f64 = 1e-3;
    /// Share of the largest load. Second-order work of less comes of the tolerance in the positions.
    pub(crate) const LEAST_WORK: f64 = 1e-5;
    /// Findings that get fixes, and constraints tried for each. Every trial is a whole analysis.
    pub(crate) const MOST_FIXED: usize = 10;
    /// See [`MOST_FIXED`].
    pub(crate) const MOST_SUSPECTS: usize = 3;
    /// Freedoms. Nobody reads a longer list of dimensions, and it costs their cube.
    pub(crate) const MOST_FINISHED: usize = 200;
    /// Share of a dimension's slopes. With less that is new, it would define the sketch only weakly.
    pub(crate) const LEAST_NOVELTY: f64 = 1e-2;
    /// Share of the way, or of a unit if that is longer, that one stride of a drag covers.
    pub(crate) const STRIDE: f64 = 0.1;
    /// Strides. Along a curve each gains only a share of what is left.
    pub(crate) const MOST_STRIDES: usize = 400;
    /// The weight of the pull against that of a constraint. Much less would creep, and more would strain the sketch.
    pub(crate) const PULL: f64 = 0.1;
}

/// Planning the changes that leave nothing repeated.
pub(crate) mod plan {
    /// Multiplications that the plan of one block may take: some seconds' worth.
    pub(crate) const WORK: usize = 3_000_000_000;
    /// Multiplications that keeping one load of a stress is counted as. It also bounds their memory, to about 1 GiB.
    pub(crate) const PER_LOAD: usize = 400;
    /// Share of a stress's largest load. Conditions that bear less could go too, but their work would then fall to
    /// the other constraints with a long lever.
    pub(crate) const FIRM: f64 = 0.05;
    /// Poses of each joint's stroke at which choices are judged. Those between are watched afterwards.
    pub(crate) const POSES_A_STROKE: usize = 6;
    /// Times that the choices of one block are made afresh, after a dead end or a singular pose.
    pub(crate) const MOST_ATTEMPTS: usize = 8;
    /// Constraints. A block with more is not followed through its stroke, since every place on the way is kept.
    pub(crate) const MOST_TOURED: usize = 400;
    /// Joints of one block that are moved, each through its own stroke.
    pub(crate) const MOST_TOURED_JOINTS: usize = 24;
}
