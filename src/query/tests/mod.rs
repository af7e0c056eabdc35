//! Tests of whole verdicts and whole strokes.

mod constructions;
mod lines;
mod machines;
mod matching;
mod mates;
mod plans;
mod slips;
mod strokes;
