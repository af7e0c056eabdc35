//! `isostat factors`.

use clap::Args;

use super::{exit::Verdict, failure::Failure, input::Input, output};
use crate::query::{self, FactorOptions};
use crate::render;

const EXAMPLES: &str = "\
Examples:
  isostat factors three-bodies.isostat.json
  isostat factors stewart.isostat.json --trees --max-terms 720 --json";

/// List the conditions that must be solved together, and the geometry at which each such group gives way
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Factors {
    /// Print the factors as JSON
    #[arg(long)]
    json: bool,
    /// Also list each factor's tree decompositions, with their monomials
    #[arg(long)]
    trees: bool,
    /// Leave out an expansion that has more terms than this
    #[arg(long, value_name = "N", default_value_t = FactorOptions::DEFAULT_TERMS, value_parser = term_count)]
    max_terms: usize,
    #[command(flatten)]
    input: Input,
}

fn term_count(text: &str) -> Result<usize, String> {
    let count = text.parse().ok().filter(|count| FactorOptions::TERMS.contains(count));
    count.ok_or_else(|| format!("expected a number from 1 to {}", FactorOptions::TERMS.end()))
}

impl Factors {
    pub(super) fn run(self) -> Result<Verdict, Failure> {
        let bytes = self.input.read()?;
        let loaded = self.input.assembly(&bytes)?;
        let options = FactorOptions { trees: self.trees, max_terms: self.max_terms };
        let factors = loaded.analyse(|design, limits, monitor| query::factors(design, options, limits, monitor))?;
        loaded.warn_of_omissions();
        match self.json {
            true => output::json(&factors)?,
            false => output::styled(&render::factors(&factors, loaded.design()))?,
        }
        Ok(Verdict::Passed)
    }
}
