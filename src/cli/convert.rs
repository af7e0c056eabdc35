//! `isostat convert`.

use clap::Args;

use super::{exit::Verdict, failure::Failure, input::Input, output};
use crate::render;

const EXAMPLES: &str = "\
Examples:
  isostat convert robot.FCStd > robot.isostat.json
  xacro arm.urdf.xacro | isostat convert -";

/// Print a file of any format that isostat reads as a design
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Convert {
    #[command(flatten)]
    input: Input,
}

impl Convert {
    pub(super) fn run(self) -> Result<Verdict, Failure> {
        let bytes = self.input.read()?;
        let loaded = self.input.assembly(&bytes)?;
        loaded.analyse(|design, limits, _| Ok(design.resolve(limits)?))?;
        loaded.warn_of_omissions();
        output::bytes(render::json::document(loaded.design()).as_bytes())?;
        Ok(Verdict::Passed)
    }
}
