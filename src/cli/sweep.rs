//! `isostat sweep`.

use clap::{Args, ValueEnum};

use super::{exit::Verdict, failure::Failure, input::Input, label::id_among, output};
use crate::design::Coordinate;
use crate::query::{self, SweepOptions};
use crate::render;

const EXAMPLES: &str = "\
Examples:
  isostat sweep arm.urdf elbow                      How far this hinge turns, and what stops it
  isostat sweep press.urdf ram --from -20 --to 0    Whether it gets through this part of its stroke
  isostat sweep arm.urdf elbow --csv > stroke.csv   Every joint's coordinate along the way";

/// Move a joint or a drive, and say how far it goes and what stops it
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Sweep {
    #[command(flatten)]
    input: Input,
    /// The id or the label of a joint or a drive
    #[arg(help_heading = None)]
    id: String,
    /// What to move, where the joint can do both [default: turn]
    #[arg(long, help_heading = None)]
    coordinate: Option<Which>,
    /// Go no lower than this, in degrees or as a length, from where the parts stand
    #[arg(long, value_name = "A", allow_negative_numbers = true, help_heading = None)]
    from: Option<f64>,
    /// Go no higher than this
    #[arg(long, value_name = "B", allow_negative_numbers = true, help_heading = None)]
    to: Option<f64>,
    /// Print the stroke as JSON, with the poses of each frame
    #[arg(long, help_heading = None)]
    json: bool,
    /// Print each joint's coordinate along the way, as CSV
    #[arg(long, conflicts_with = "json", help_heading = None)]
    csv: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Which {
    Turn,
    Slide,
}

impl Sweep {
    pub(super) fn run(self) -> Result<Verdict, Failure> {
        let bytes = self.input.read()?;
        let loaded = self.input.assembly(&bytes)?;
        let coordinate = self.coordinate.map(|which| match which {
            Which::Turn => Coordinate::Turn,
            Which::Slide => Coordinate::Slide,
        });
        let options = SweepOptions { coordinate, from: self.from, to: self.to };
        let sweep = loaded.analyse(|design, limits, monitor| {
            let joints = design.constraints.iter().map(|joint| (joint.id(), joint.name()));
            let drives = design.drives.iter().map(|drive| (drive.id(), drive.name()));
            query::sweep(design, id_among(&self.id, joints.chain(drives))?, options, limits, monitor)
        })?;
        loaded.warn_of_omissions();
        match (self.json, self.csv) {
            (true, _) => output::json(&sweep)?,
            (_, true) => output::bytes(render::sweep::csv(&sweep).as_bytes())?,
            _ => output::styled(&render::sweep::text(&sweep, loaded.design()))?,
        }
        // A stop within the range that was asked for means that the stroke cannot be made.
        let is_short = |stop: &query::SweepStop| {
            self.from.is_some_and(|from| stop.at <= 0.0 && from < stop.at)
                || self.to.is_some_and(|to| stop.at >= 0.0 && to > stop.at)
        };
        Ok(if sweep.frames.is_empty() || sweep.stops.iter().any(is_short) { Verdict::Failed } else { Verdict::Passed })
    }
}
