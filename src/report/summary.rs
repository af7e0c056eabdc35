//! The verdict in one line.

use std::iter::Sum;

use itertools::Itertools;

use super::diagnostic::{Code, Diagnostic};
use super::words::{agree, amount, freedoms, names};
use crate::kinematics::State;
use crate::tuning::report::LONGEST_SUMMARY;

/// How many diagnostics there are of each code.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    counts: [usize; Code::ALL.len()],
    /// The conditions that repeat in constraints that are only partly redundant.
    partly_repeated: usize,
    /// The freedoms that last only for an instant.
    lost: usize,
}

impl Tally {
    pub(crate) fn add(&mut self, diagnostic: &Diagnostic) {
        self.counts[diagnostic.code as usize] += 1;
        self.partly_repeated += Self::partly_repeated(diagnostic);
        self.lost += diagnostic.lost;
    }

    pub(crate) fn remove(&mut self, diagnostic: &Diagnostic) {
        self.counts[diagnostic.code as usize] -= 1;
        self.partly_repeated -= Self::partly_repeated(diagnostic);
        self.lost -= diagnostic.lost;
    }

    fn partly_repeated(diagnostic: &Diagnostic) -> usize {
        diagnostic.repeated.filter(|_| diagnostic.code == Code::PartlyRedundant).unwrap_or(0)
    }

    pub(super) fn lost(&self) -> usize {
        self.lost
    }

    fn of(&self, code: Code) -> usize {
        self.counts[code as usize]
    }
}

impl<'a> Sum<&'a Self> for Tally {
    fn sum<I: Iterator<Item = &'a Self>>(tallies: I) -> Self {
        tallies.fold(Self::default(), |sum, tally| Self {
            counts: std::array::from_fn(|code| sum.counts[code] + tally.counts[code]),
            partly_repeated: sum.partly_repeated + tally.partly_repeated,
            lost: sum.lost + tally.lost,
        })
    }
}

/// `from` gives the diagnostics in report order, from the first of a code. Only a few are read.
pub(crate) fn summary<'a, I: Iterator<Item = &'a Diagnostic>>(
    dof: usize,
    state: Option<State>,
    tally: &Tally,
    from: impl Fn(Code) -> I,
) -> String {
    let gists = |code| from(code).take(tally.of(code)).map(|diagnostic| diagnostic.gist.as_str());
    // In full, by the first of its kind; and briefly, by their number.
    let problem = |code, noun: &str| {
        let (first, count) = (gists(code).next()?, tally.of(code));
        let full = match (code, count) {
            (_, 1) => first.to_owned(),
            (Code::OverDefined, 2) => format!("{first}, and 1 more constraint is redundant"),
            (Code::OverDefined, _) => format!("{first}, and {} more constraints are redundant", count - 1),
            _ => format!("{first}, and {} more like it", count - 1),
        };
        Some(Clause::new(full, amount(count, noun)))
    };
    let is_unsolved = tally.of(Code::Unsolved) > 0;
    let mut clauses = Vec::from_iter(problem(Code::Conflict, "conflict"));
    clauses.extend(is_unsolved.then(|| Clause::new("no assembled position was found", "not assembled")));
    clauses.extend(WORST.into_iter().filter_map(|(code, noun)| problem(code, noun)));
    clauses.iter_mut().take(1).for_each(|worst| worst.is_needed = true);

    let mut count = freedom(dof, state, tally);
    match tally.lost {
        0 => {}
        lost if lost == dof => count += ", but only for an instant",
        lost => count += &format!(", {lost} of them only for an instant"),
    }
    let brief = match state {
        None => format!("{} or more", freedoms(dof)),
        Some(state) => freedom(dof, Some(if state == State::Settled { State::Assembled } else { state }), tally),
    };
    let brief = if tally.lost > 0 { format!("{brief} ({} real)", dof - tally.lost) } else { brief };
    clauses.push(Clause { is_needed: true, ..Clause::new(count, brief) });
    let caveat = match tally.of(Code::NotModelled) {
        _ if is_unsolved => Some(Clause::new("the figures are uncertain", "uncertain")),
        0 => None,
        count => {
            let (things, are) = (amount(count, "thing"), agree(count, "is", "are"));
            let full = format!("{things} in the file {are} not modelled, so the count may be too high");
            Some(Clause::new(full, "it may be too high"))
        }
    };
    clauses.extend(caveat.map(|caveat| Clause { is_needed: true, ..caveat }));

    clauses.extend(LESSER.into_iter().filter_map(|(code, noun)| problem(code, noun)));
    if tally.of(Code::NearSingular) > 0 && tally.of(Code::Binding) == 0 {
        clauses.push(Clause::new("close to a special position", "nearly singular"));
    }
    // Leaving a culprit out frees parts that no drive was meant to move.
    clauses.extend(problem(Code::Undriven, "undriven motion").filter(|_| state != Some(State::Conflicting)));
    if tally.partly_repeated > 0 && state != Some(State::Conflicting) {
        let noun = if tally.of(Code::OverDefined) > 0 { "other repeated condition" } else { "repeated condition" };
        let (repeated, places) = (amount(tally.partly_repeated, noun), gists(Code::PartlyRedundant));
        clauses
            .push(Clause::new(format!("{repeated} in {}", names(tally.of(Code::PartlyRedundant), places)), repeated));
    }
    fitted(clauses)
}

/// The news that comes before the count, and what one of each is called.
const WORST: [(Code, &str); 4] = [
    (Code::TurnedOver, "turned-over part"),
    (Code::Binding, "jammed mechanism"),
    (Code::Floating, "loose group"),
    (Code::LockedTrain, "locked train"),
];

/// The news that comes after it.
const LESSER: [(Code, &str); 3] = [
    (Code::SurplusDrive, "surplus drive"),
    (Code::OverDefined, "redundant constraint"),
    (Code::RedundantCoupling, "redundant coupling"),
];

struct Clause {
    text: String,
    /// The same with no names in it.
    brief: String,
    is_needed: bool,
}

impl Clause {
    fn new(text: impl ToString, brief: impl ToString) -> Self {
        Self { text: text.to_string(), brief: brief.to_string(), is_needed: false }
    }
}

/// From the end back, clauses are made brief and then dropped until the line is short enough. The first is the last
/// to lose its names.
fn fitted(mut clauses: Vec<Clause>) -> String {
    let line = |clauses: &[Clause]| clauses.iter().map(|clause| &clause.text).join("; ");
    let fits = |clauses: &[Clause]| line(clauses).chars().count() <= LONGEST_SUMMARY;
    for index in (1..clauses.len()).rev() {
        if !fits(&clauses) {
            clauses[index].text = clauses[index].brief.clone();
        }
    }
    let needed = clauses.iter().filter(|clause| clause.is_needed).map(|clause| clause.text.chars().count() + 2);
    if needed.sum::<usize>() > LONGEST_SUMMARY + 2 {
        clauses[0].text = clauses[0].brief.clone();
    }
    while let Some(index) = clauses.iter().rposition(|clause| !clause.is_needed).filter(|_| !fits(&clauses)) {
        clauses.remove(index);
    }
    line(&clauses)
}

fn freedom(dof: usize, state: Option<State>, tally: &Tally) -> String {
    let count = freedoms(dof);
    match (state, dof) {
        (None, 0) => format!("{count} by counting alone, which is a lower bound"),
        (None, _) => format!("at least {count}, by counting alone"),
        (Some(State::Assembled), 0) => "fully defined".to_owned(),
        (Some(State::Settled), 0) => "fully defined, once the parts are moved into place".to_owned(),
        (Some(State::Settled), _) => format!("{count}, once the parts are moved into place"),
        (Some(State::Conflicting), _) if tally.of(Code::Conflict) == 1 => format!("{count} apart from that"),
        (Some(State::Conflicting), _) => format!("{count} apart from those"),
        (Some(State::Assembled | State::Unsolved), _) => count.to_string(),
    }
}
