//! `isostat explain`.

use clap::Args;

use super::{exit::Verdict, failure::Failure, input::Input, label::id_among, output};
use crate::design::{Design, Invalid};
use crate::query::{self, Explanation};
use crate::render;
use crate::report::Options;

const EXAMPLES: &str = "\
Examples:
  isostat explain door.isostat.json upper    Why this hinge is redundant, and what could go instead
  isostat explain door.isostat.json door     How this part can move, and what would hold it
  isostat explain robot.urdf                 Every motion, and the status of each part";

/// Say what a constraint does and what could go instead, or how a part can move
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Explain {
    #[command(flatten)]
    input: Input,
    /// The id or the label of a constraint or a part; without it, every motion is listed
    #[arg(help_heading = None)]
    id: Option<String>,
    /// Take ID as a part's, where a constraint has the same
    #[arg(long, requires = "id", help_heading = None)]
    body: bool,
    /// Print the explanation as JSON, with each fix as ready edits
    #[arg(long, help_heading = None)]
    json: bool,
}

impl Explain {
    pub(super) fn run(self) -> Result<Verdict, Failure> {
        let bytes = self.input.read()?;
        let loaded = self.input.assembly(&bytes)?;
        let explanation = loaded.analyse(|design, &limits, monitor| {
            match self.id.as_deref().map(|name| id_of(name, design, self.body)).transpose()? {
                Some(id) if self.body => query::explain_body(design, id, &limits, monitor).map(Explanation::Body),
                Some(id) => query::explain(design, id, Options { generic_only: false, limits }, monitor),
                None => query::motions(design, None, &limits, monitor).map(|all| Explanation::Body(all.into())),
            }
        })?;
        loaded.warn_of_omissions();
        match self.json {
            true => output::json(&explanation)?,
            false => output::styled(&match &explanation {
                Explanation::Constraint(it) => {
                    render::explanation(it, loaded.design().unit, &loaded.source.map, &loaded.listing())
                }
                Explanation::Body(it) if self.id.is_some() => render::motions::of_body(it, loaded.design()),
                Explanation::Body(it) => render::motions::of_design(&it.motions, loaded.design()),
            })?,
        }
        Ok(Verdict::Passed)
    }
}

fn id_of<'a>(name: &'a str, design: &'a Design, bodies_only: bool) -> Result<&'a str, Invalid> {
    let sums = design.couplings.iter().chain(&design.drives).map(|sum| (sum.id.as_str(), sum.name()));
    let constraints = design.constraints.iter().map(|c| (c.id.as_str(), c.name())).chain(sums).filter(|_| !bodies_only);
    let items = constraints.chain(design.bodies.iter().map(|body| (body.id.as_str(), body.name())));
    id_among(name, items)
}
