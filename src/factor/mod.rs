//! The pure condition: the determinant of the rigidity matrix as a polynomial in the rows' coordinates, and its factors.
//!
//! Like the pebble game, this works on plain indices. `docs/method.md` has the mathematics.

mod cayley;
mod exchange;
mod expansion;
mod field;
mod graphs;
mod irreducible;
mod minor;
#[cfg(test)]
mod tests;

pub(crate) use cayley::{Cayley, Incidence, Step};
pub(crate) use expansion::{Bracket, Term, TooLarge, TreeDecomposition};
pub(crate) use graphs::{FactorGraph, GraphKind, factor_graphs};
pub(crate) use irreducible::{Factor, factors};
pub(crate) use minor::{Minor, Quotient};
