//! Finite motion.

use serde::Serialize;

use super::geometry::Pose;
use crate::query;
use crate::report::SettledPose;

/// What happens as a joint or a drive is moved. Places are measured from where the parts stand: a turn in degrees, a
/// slide as a length, and a drive as its sum. Serialising it gives every figure, and the stops.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Sweep(pub(super) query::Sweep);

impl Sweep {
    /// How far it goes and what stops it, for people.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// How far it goes, low and high. Nothing if it goes round, or nothing stops it either way.
    pub fn range(&self) -> Option<[f64; 2]> {
        self.0.range
    }

    /// Evenly spaced places, each with the bodies that have moved and their poses.
    pub fn frames(&self) -> impl ExactSizeIterator<Item = (f64, impl ExactSizeIterator<Item = (&str, Pose)>)> {
        self.0.frames.iter().map(|frame| (frame.at, poses(&frame.poses)))
    }
}

/// Where a drag ends. Serialising it gives every figure.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Drag(pub(super) query::Drag);

impl Drag {
    /// The bodies that have moved, each with its new pose.
    pub fn poses(&self) -> impl ExactSizeIterator<Item = (&str, Pose)> {
        poses(&self.0.poses)
    }

    /// How far the point then is from the target.
    pub fn distance(&self) -> f64 {
        self.0.distance
    }
}

fn poses(moved: &[SettledPose]) -> impl ExactSizeIterator<Item = (&str, Pose)> {
    moved.iter().map(|settled| (settled.body.as_str(), Pose(settled.pose)))
}
