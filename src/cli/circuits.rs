//! `isostat circuits`.

use clap::Args;

use super::{exit::Verdict, failure::Failure, input::Input, output};
use crate::{query, render};

const EXAMPLES: &str = "\
Examples:
  isostat circuits door.isostat.json
  isostat circuits door.isostat.json --constraint upper --json";

/// List each condition that repeats in general position, with those that it follows from
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Circuits {
    /// Print the circuits as JSON
    #[arg(long)]
    json: bool,
    /// List only the repeated conditions of this constraint
    #[arg(long, value_name = "ID")]
    constraint: Option<String>,
    #[command(flatten)]
    input: Input,
}

impl Circuits {
    pub(super) fn run(self) -> Result<Verdict, Failure> {
        let bytes = self.input.read()?;
        let loaded = self.input.assembly(&bytes)?;
        let only = self.constraint.as_deref();
        let circuits = loaded.analyse(|design, limits, monitor| query::circuits(design, only, limits, monitor))?;
        loaded.warn_of_omissions();
        match self.json {
            true => output::json(&circuits)?,
            false => output::styled(&render::circuits(&circuits, only, loaded.design()))?,
        }
        Ok(Verdict::Passed)
    }
}
