//! One finding in words, and the codes that sort findings.

use std::fmt;

use schemars::JsonSchema;
use serde::Serialize;
use smol_str::SmolStr;

use super::reading::Reading;
use crate::design::Id;
use crate::kinematics::{Miss, Reason};
use crate::tuning::report::LONGEST_LIST;

/// One finding in words, with the constraints and bodies that it concerns.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub struct Diagnostic {
    /// Unique in its report, and the same after edits that leave the finding standing.
    pub(crate) id: Id,
    /// The sort of finding.
    pub(crate) code: Code,
    /// How much it matters.
    pub(crate) severity: Severity,
    /// The finding, for people.
    pub(crate) message: String,
    /// The ids of the constraints, couplings and drives concerned. For a redundancy the first is the one that repeats the rest.
    pub(crate) constraints: Vec<Id>,
    /// The ids of the bodies concerned.
    pub(crate) bodies: Vec<Id>,
    /// Whether a list was cut short. Explaining a constraint gives the whole.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) truncated: bool,
    /// For a redundancy: how many conditions of the first constraint repeat.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) repeated: Option<usize>,
    /// For a special position, or one that is near: the coincidence behind it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) reason: Option<Reason>,
    /// For the same: the points and lines that show it, unless it is just that axes are parallel or in line.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) reading: Option<Box<Reading>>,
    /// For a redundancy at the actual geometry: what must be made to match for the parts to assemble.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) needs: Option<Needs>,
    /// For a conflict: each constraint whose removal alone ends it, the likeliest first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) culprits: Option<Vec<Id>>,
    /// For a conflict: how far the constraint that is left out is from holding, at best, while the others hold.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) miss: Option<Miss>,
    /// For a special position that is near: how near, relative to the size of the loop.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) distance: Option<f64>,
    /// What the summary says of it.
    #[serde(skip)]
    pub(crate) gist: SmolStr,
    /// How many freedoms it says last only for an instant.
    #[serde(skip)]
    pub(super) lost: usize,
}

/// What a redundancy asks of the real parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Needs {
    /// Only that directions agree: faces are parallel or square.
    Alignment,
    /// That positions agree too.
    Length,
}

impl Diagnostic {
    /// A diagnostic that names nothing yet.
    pub(crate) fn new(code: Code, message: String) -> Self {
        Self {
            id: Id::new_static(code.name()),
            code,
            severity: code.severity(),
            message,
            constraints: Vec::new(),
            bodies: Vec::new(),
            truncated: false,
            repeated: None,
            reason: None,
            reading: None,
            needs: None,
            culprits: None,
            miss: None,
            distance: None,
            gist: SmolStr::default(),
            lost: 0,
        }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn analysis_failed(message: String) -> Self {
        Self::new(Code::AnalysisFailed, message)
    }

    /// Names it as the `ordinal`th, from 1, of its code and its reason that is about `key`.
    pub(crate) fn keyed(mut self, key: &str, ordinal: usize) -> Self {
        let reason = match self.reason {
            None | Some(Reason::Other) => "",
            Some(Reason::Parallel) => "/parallel",
            Some(Reason::Collinear) => "/collinear",
            Some(Reason::Concurrent) => "/concurrent",
            Some(Reason::Coplanar) => "/coplanar",
            Some(Reason::Perpendicular) => "/perpendicular",
        };
        let ordinal = if ordinal == 1 { String::new() } else { format!("/{ordinal}") };
        self.id = [self.code.name(), reason, &ordinal, ":", key].concat().into();
        self
    }

    pub(crate) fn with_constraints<'a>(mut self, ids: impl IntoIterator<Item = &'a Id>) -> Self {
        self.constraints = self.cut(ids);
        self
    }

    pub(crate) fn with_bodies<'a>(mut self, ids: impl IntoIterator<Item = &'a Id>) -> Self {
        self.bodies = self.cut(ids);
        self
    }

    fn cut<'a>(&mut self, ids: impl IntoIterator<Item = &'a Id>) -> Vec<Id> {
        let mut ids = ids.into_iter();
        let kept = ids.by_ref().take(LONGEST_LIST).cloned().collect();
        self.truncated |= ids.next().is_some();
        kept
    }

    /// Unique in its report, and the same after edits that leave the finding standing.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The sort of finding.
    pub fn code(&self) -> Code {
        self.code
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The finding, for people.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The ids of the constraints, couplings and drives concerned, up to 200.
    pub fn constraints(&self) -> impl ExactSizeIterator<Item = &str> {
        self.constraints.iter().map(Id::as_str)
    }

    /// The ids of the bodies concerned, up to 200.
    pub fn bodies(&self) -> impl ExactSizeIterator<Item = &str> {
        self.bodies.iter().map(Id::as_str)
    }

    /// For a conflict, the ids of the constraints whose removal alone ends it, the likeliest first.
    pub fn culprits(&self) -> impl ExactSizeIterator<Item = &str> {
        self.culprits.as_deref().unwrap_or_default().iter().map(Id::as_str)
    }

    /// Whether either list of ids was cut short.
    pub fn truncated(&self) -> bool {
        self.truncated
    }
}

/// How much a finding matters. The worst sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Severity {
    /// The design cannot be built.
    Error,
    /// It can, but this is probably not what was meant.
    Warning,
    /// Nothing is wrong.
    Info,
}

/// The sort of a finding. A report lists its diagnostics in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Code {
    /// The analysis itself failed, so nothing is known of the design. Only a server says this.
    AnalysisFailed,
    /// These constraints cannot all hold.
    Conflict,
    /// No assembled position was found, which is no conflict.
    Unsolved,
    /// The design assembles only with these parts turned over.
    TurnedOver,
    /// A small misfit takes away a freedom that the design nearly has.
    Binding,
    /// Something is grounded, and these bodies are not connected to it.
    Floating,
    /// A train of gears or couplings cannot move, because its ratios disagree round a loop.
    LockedTrain,
    /// A constraint removes no freedom.
    OverDefined,
    /// A coupling removes no freedom.
    RedundantCoupling,
    /// A drive fights other drives, or cannot move at all.
    SurplusDrive,
    /// The geometry is close to a special position.
    NearSingular,
    /// Something in an imported file was left out, so the degrees of freedom may be too many.
    NotModelled,
    /// The design has drives, and this motion has none.
    Undriven,
    /// Something in an imported file had to be guessed.
    Assumed,
    /// The design was only counted, so the degrees of freedom are a lower bound.
    GenericOnly,
    /// Some freedoms last only for an instant.
    Shaky,
    /// These bodies are still for an instant only.
    DeadPoint,
    /// The geometry makes conditions repeat that would not in general position.
    SpecialPosition,
    /// These bodies are held together by constraints outside them.
    ContextuallyRigid,
    /// Some of a constraint's conditions repeat, as is usual when parts are mated.
    PartlyRedundant,
}

impl Code {
    pub(crate) const ALL: [Self; 20] = [
        Self::AnalysisFailed,
        Self::Conflict,
        Self::Unsolved,
        Self::TurnedOver,
        Self::Binding,
        Self::Floating,
        Self::LockedTrain,
        Self::OverDefined,
        Self::RedundantCoupling,
        Self::SurplusDrive,
        Self::NearSingular,
        Self::NotModelled,
        Self::Undriven,
        Self::Assumed,
        Self::GenericOnly,
        Self::Shaky,
        Self::DeadPoint,
        Self::SpecialPosition,
        Self::ContextuallyRigid,
        Self::PartlyRedundant,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::AnalysisFailed => "analysis-failed",
            Self::Conflict => "conflict",
            Self::Unsolved => "unsolved",
            Self::TurnedOver => "turned-over",
            Self::Binding => "binding",
            Self::Shaky => "shaky",
            Self::DeadPoint => "dead-point",
            Self::LockedTrain => "locked-train",
            Self::OverDefined => "over-defined",
            Self::RedundantCoupling => "redundant-coupling",
            Self::SurplusDrive => "surplus-drive",
            Self::NearSingular => "near-singular",
            Self::Floating => "floating",
            Self::NotModelled => "not-modelled",
            Self::Undriven => "undriven",
            Self::Assumed => "assumed",
            Self::GenericOnly => "generic-only",
            Self::SpecialPosition => "special-position",
            Self::ContextuallyRigid => "contextually-rigid",
            Self::PartlyRedundant => "partly-redundant",
        }
    }

    pub(crate) fn severity(self) -> Severity {
        match self {
            Self::AnalysisFailed | Self::Conflict => Severity::Error,
            Self::Unsolved | Self::OverDefined | Self::NearSingular | Self::Floating | Self::NotModelled => {
                Severity::Warning
            }
            Self::TurnedOver | Self::Binding => Severity::Warning,
            Self::LockedTrain | Self::RedundantCoupling | Self::SurplusDrive => Severity::Warning,
            _ => Severity::Info,
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_are_spelt_alike_everywhere_and_sort_worst_first() {
        for code in Code::ALL {
            assert_eq!(serde_json::to_value(code).unwrap(), code.name());
        }
        assert!(Code::ALL.is_sorted() && Code::ALL.is_sorted_by_key(|code| code.severity()));
    }
}
