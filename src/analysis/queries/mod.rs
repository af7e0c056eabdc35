//! The questions that can be asked of a design, beyond its report.

mod circuits;
mod effect;
mod explain;
mod extract;
mod fixes;
mod pebbles;
mod probe;
mod weaker;
mod workshop;

use schemars::JsonSchema;
use serde::Serialize;

pub(crate) use circuits::{Circuits, circuits};
pub(crate) use effect::Effect;
pub(crate) use explain::{ConstraintExplanation, Explanation, describe, explain};
pub(crate) use extract::{Extraction, extract};
pub(crate) use pebbles::{Pebbles, pebbles};
pub(crate) use probe::Probe;

use super::Decomposition;
use super::counted::rows_of;
use crate::design::Id;
use crate::pebble::Row;

/// One condition of a constraint: the constraint's id, and an index that counts its angular rows first.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, JsonSchema)]
pub(crate) struct RowId(pub(crate) Id, pub(crate) usize);

/// A whole design as one graph, whose vertices are numbered in the order of their first body.
struct Graph {
    /// The vertex of each body.
    vertex_of: Vec<u32>,
    vertices: usize,
    /// In document order.
    rows: Vec<Row>,
    ids: Vec<RowId>,
}

impl Graph {
    fn of(decomposition: &Decomposition) -> Self {
        let mut graph = Self { vertex_of: Vec::new(), vertices: 0, rows: Vec::new(), ids: Vec::new() };
        for body in 0..decomposition.design.bodies.len() as u32 {
            let shared = graph.vertex_of.get(decomposition.vertex(body) as usize).copied();
            graph.vertex_of.push(shared.unwrap_or(graph.vertices as u32));
            graph.vertices += usize::from(shared.is_none());
        }
        for (index, constraint) in decomposition.active() {
            let ends = decomposition.ends[index as usize].map(|body| graph.vertex_of[body as usize]);
            for (index, row) in rows_of(constraint, ends, decomposition.space).enumerate() {
                graph.rows.push(row);
                graph.ids.push(RowId(constraint.id.clone(), index));
            }
        }
        graph
    }
}
