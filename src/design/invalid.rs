//! Why input was refused, and where in it.

use std::fmt;

use smol_str::SmolStr;

/// Input that cannot be used. It displays as the place, then the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}{}{cause}", if place.0.is_empty() { "" } else { ": " })]
pub struct Invalid {
    pub(crate) place: Place,
    pub(crate) cause: String,
    /// The line and column, from 1, where reading the text stopped.
    pub(crate) position: Option<(usize, usize)>,
    /// The rows that the design would have had, if it was refused for having so many.
    pub(crate) rows_wanted: Option<usize>,
}

impl Invalid {
    /// Where in the input the fault lies, such as `constraints[3].kind`. Empty if it lies in no one part.
    ///
    /// ```
    /// let text = r#"{"version": 1, "dimension": 3, "bodies": [{}], "constraints": []}"#;
    /// let invalid = isostat::Design::from_json(text).unwrap_err();
    /// assert_eq!(invalid.place(), "bodies[0]");
    /// assert_eq!(invalid.cause(), "the key 'id' is missing");
    /// ```
    pub fn place(&self) -> String {
        self.place.to_string()
    }

    /// What is wrong there, for people. A later release may reword it.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self { place: Place::default(), cause: cause.into(), position: None, rows_wanted: None }
    }

    /// An id that names no `what`, with the nearest of the `known` ones.
    pub(crate) fn unknown<'a>(what: &str, id: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        Self::new(match nearest(id, known) {
            Some(near) => format!("there is no {what} '{id}'; did you mean '{near}'?"),
            None => format!("there is no {what} '{id}'"),
        })
    }

    pub(crate) fn repeated(what: &str, id: &str) -> Self {
        Self::new(format!("there is already a {what} '{id}'")).within("id")
    }

    /// The same fault as seen from one level further out.
    pub(crate) fn within(mut self, step: impl Into<Step>) -> Self {
        self.place.0.insert(0, step.into());
        self
    }

    /// The same fault as seen from what holds the list `key`, in whose item `index` it lies.
    pub(crate) fn in_item(self, key: &str, index: usize) -> Self {
        self.within(index).within(key)
    }
}

/// A path into JSON, such as `constraints[3].geometry[0].direction`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place(pub(crate) Vec<Step>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Key(SmolStr),
    Index(usize),
}

impl From<&str> for Step {
    fn from(key: &str) -> Self {
        Self::Key(key.into())
    }
}

impl From<usize> for Step {
    fn from(index: usize) -> Self {
        Self::Index(index)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(depth, step)| match step {
            Step::Key(key) if depth == 0 => f.write_str(key),
            Step::Key(key) => write!(f, ".{key}"),
            Step::Index(index) => write!(f, "[{index}]"),
        })
    }
}

/// The candidate that `word` is most likely a slip for, if any is close.
pub(crate) fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Edit distance is quadratic, and nobody types anything longer.
    const LONGEST: usize = 64;
    if word.len() > LONGEST {
        return None;
    }
    let (word, allowed) = (word.to_lowercase(), word.len().div_ceil(3).min(3));
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(word.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed && distance < word.len())
        .min()
        .map(|(_, candidate)| candidate)
}
