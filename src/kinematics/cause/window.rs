//! An origin and a unit for a few constraints, so that reading them does not depend on the rest of their block.

use glam::DVec3;

use super::feature::Locus;
use crate::{graph::EdgeIndex, model::Mechanism, space::Wrench};

#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    centre: DVec3,
    radius: f64,
}

impl Window {
    /// Round the points of these constraints. Points within `slack` of each other are one, and are not magnified.
    pub(super) fn round(mechanism: &Mechanism, edges: &[EdgeIndex], slack: f64) -> Self {
        let points = || edges.iter().flat_map(|&edge| mechanism.constraints[edge].frames.map(|frame| frame.point));
        let centre = points().sum::<DVec3>() / (2 * edges.len()) as f64;
        let radius = points().map(|point| point.distance(centre)).fold(0.0, f64::max);
        Self { centre, radius: if radius > slack { radius } else { 1.0 } }
    }

    pub(super) fn inward(self, locus: Locus) -> Locus {
        Locus { point: (locus.point - self.centre) / self.radius, ..locus }
    }

    pub(super) fn outward(self, locus: Locus) -> Locus {
        Locus { point: self.centre + locus.point * self.radius, ..locus }
    }

    pub(super) fn wrench(self, wrench: Wrench) -> Wrench {
        Wrench { moment: wrench.moment_about(self.centre) / self.radius, ..wrench }
    }
}
