//! All the diagnostics of one block.

use std::collections::HashMap;
use std::sync::Arc;

use smallvec::SmallVec;

use super::site::{Draft, Site};
use super::{
    binding, conflict, contextually_rigid, dead_point, locked_train, near_singular, over_defined, partly_redundant,
    redundant_coupling, shaky, special_position, surplus_drive, turned_over, undriven, unsolved,
};
use crate::graph::EdgeIndex;
use crate::kinematics::{Placement, Shaky};
use crate::report::counted::Counted;
use crate::report::diagnostic::{Diagnostic, Needs};
use crate::system::Redundancy;

/// A block's diagnostics, each with the joint that sorts it in the report.
pub(crate) type Remarks = SmallVec<[(EdgeIndex, Arc<Diagnostic>); 2]>;

impl Site<'_> {
    /// Follows the placement where there is one, and the count otherwise.
    pub(crate) fn diagnose(&self, counted: &Counted, placement: Option<&Placement>, is_driven: bool) -> Remarks {
        let mut remarks = Remarks::new();
        let (redundant, rigid) = placement.map_or((&counted.redundant, &counted.rigid), |p| (&p.redundant, &p.rigid));
        let is_unmeant = |redundancy: &&Redundancy| !self.linkage.is_intended(redundancy.edge);
        for redundancy in redundant.iter().filter(is_unmeant) {
            let (edge, diagnostic) = self.redundancy(redundancy, counted, placement);
            remarks.push((edge, diagnostic.keyed(&self.constraint(edge).id, 1).into()));
        }
        let dead_points = placement.map_or(&[][..], |placement| &placement.dead_points);
        let is_lasting = |(index, _): &(usize, _)| dead_points.iter().all(|(group, _)| group != index);
        self.file(
            &mut remarks,
            contextually_rigid::diagnose(self, rigid.iter().enumerate().filter(is_lasting).map(|(_, group)| group)),
        );
        if let Some(placement) = placement {
            self.file(&mut remarks, placement.faults.iter().map(|conflict| conflict::diagnose(self, conflict)));
            self.file(&mut remarks, placement.is_unsolved.then(|| unsolved::diagnose(self, &placement.unmet)));
            self.file(&mut remarks, placement.turned_over.iter().map(|turned| turned_over::diagnose(self, turned)));
            self.file(&mut remarks, placement.binding.iter().map(|binding| binding::diagnose(self, binding)));
            self.file(
                &mut remarks,
                dead_points.iter().map(|(group, parts)| dead_point::diagnose(self, &rigid[*group], parts)),
            );
            if let Shaky::Freedoms(count @ 1..) = placement.shaky {
                self.file(&mut remarks, [shaky::diagnose(self, placement, count)]);
            }
            let special = |cause| special_position::diagnose(self, cause, placement, counted.rank);
            self.file(&mut remarks, placement.special.iter().map(special));
            self.file(&mut remarks, placement.near.iter().map(|near| near_singular::diagnose(self, near, placement)));
            self.file(&mut remarks, placement.locked.iter().map(|train| locked_train::diagnose(self, train)));
            let repeated = placement.redundant_couplings.iter().filter(is_unmeant);
            self.file(&mut remarks, repeated.map(|repeat| redundant_coupling::diagnose(self, repeat)));
            let surplus = placement.actuation.surplus.iter();
            self.file(
                &mut remarks,
                surplus.filter_map(|drive| surplus_drive::diagnose(self, drive, &placement.locked)),
            );
            self.file(&mut remarks, is_driven.then(|| undriven::diagnose(self, placement)).flatten());
        }
        remarks
    }

    /// Gives ids to drafts of one code, of which several may be named after one joint.
    fn file(&self, remarks: &mut Remarks, drafts: impl IntoIterator<Item = Draft>) {
        let (start, mut later_uses) = (remarks.len(), None);
        for (edge, diagnostic) in drafts {
            let ordinal = match remarks.get(start) {
                None => 1,
                Some((first_edge, first)) => {
                    let uses = later_uses.get_or_insert_with(|| HashMap::from([((*first_edge, first.reason), 1)]));
                    *uses.entry((edge, diagnostic.reason)).and_modify(|uses| *uses += 1).or_insert(1)
                }
            };
            remarks.push((edge, diagnostic.keyed(self.linkage.id(edge), ordinal).into()));
        }
    }

    fn redundancy(&self, redundancy: &Redundancy, counted: &Counted, placement: Option<&Placement>) -> Draft {
        let &Redundancy { edge, rows, ref circuit } = redundancy;
        let conditions = self.constraint(edge).row_count(self.linkage.space);
        let mut diagnostic = match rows == conditions {
            true => over_defined::diagnose(
                self.linkage,
                edge,
                circuit.as_deref(),
                over_defined::advice(self.linkage, edge, counted, placement),
            ),
            false => partly_redundant::diagnose(self.linkage, redundancy, conditions),
        };
        diagnostic.repeated = Some(rows);
        diagnostic.needs = placement.map(|placement| match placement.alignments.binary_search(&edge) {
            Ok(_) => Needs::Alignment,
            Err(_) => Needs::Length,
        });
        self.repeating(diagnostic, redundancy)
    }
}
