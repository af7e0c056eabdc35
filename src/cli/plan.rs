//! `isostat plan`.

use clap::Args;

use super::{exit::Verdict, failure::Failure, input::Input, output};
use crate::{query, render};

const EXAMPLES: &str = "\
Examples:
  isostat plan press.sdf                               The changes that leave nothing repeated
  isostat plan press.sdf --apply > press.isostat.json  The design with those changes made";

/// List changes that leave nothing repeated, and keep the same motion
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Plan {
    #[command(flatten)]
    input: Input,
    /// Print the plan as JSON, with its changes as ready edits
    #[arg(long, help_heading = None)]
    json: bool,
    /// Print the design with the changes made; the file itself is left as it is
    #[arg(long, conflicts_with = "json", help_heading = None)]
    apply: bool,
}

impl Plan {
    pub(super) fn run(self) -> Result<Verdict, Failure> {
        let bytes = self.input.read()?;
        let loaded = self.input.assembly(&bytes)?;
        let plan = loaded.analyse(query::plan)?;
        loaded.warn_of_omissions();
        match (self.json, self.apply) {
            (true, _) => output::json(&plan)?,
            (_, true) => {
                anstream::eprint!("{}", render::plan::verdict(&plan));
                output::bytes(render::json::document(&query::applied(loaded.design(), &plan.edits)).as_bytes())?;
            }
            _ => output::styled(&render::plan::text(&plan))?,
        }
        Ok(if plan.repeated == 0 { Verdict::Passed } else { Verdict::Failed })
    }
}
