//! After any run of edits, a document says what a cold check of its design says.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::Arc;

use fastrand::Rng;
use itertools::Itertools;
use serde_json::json;

use super::job::Job;
use super::{Document, Replaced};
use crate::design::{Body, Constraint, Coupling, Design, Edit, Id, Kind, Limits, Term};
use crate::kinematics::State;
use crate::progress::Monitor;
use crate::query::circuits;
use crate::report::fixtures::*;
use crate::report::{Code, Diagnostic};

/// What the contract says an edit does.
fn edit_plainly(design: &mut Design, edit: Edit) {
    let Design { bodies, constraints, couplings, drives, .. } = design;
    match edit {
        Edit::AddBody { body } => bodies.push(body),
        Edit::UpdateBody { body } => *bodies.iter_mut().find(|old| old.id == body.id).unwrap() = body.clone(),
        Edit::RemoveBody { id } => {
            bodies.retain(|body| body.id != id);
            constraints.retain(|constraint| constraint.bodies.iter().all(|body| *body != id));
        }
        Edit::AddConstraint { constraint } => constraints.push(constraint),
        Edit::UpdateConstraint { constraint: new } => {
            *constraints.iter_mut().find(|old| old.id == new.id).unwrap() = new.clone();
        }
        Edit::RemoveConstraint { id } => constraints.retain(|constraint| constraint.id != id),
        Edit::AddCoupling { coupling } => couplings.push(coupling),
        Edit::AddDrive { drive } => drives.push(drive),
        Edit::UpdateCoupling { coupling: new } | Edit::UpdateDrive { drive: new } => {
            *couplings.iter_mut().chain(drives).find(|old| old.id == new.id).unwrap() = new.clone();
        }
        Edit::RemoveCoupling { id } => couplings.retain(|coupling| coupling.id != id),
        Edit::RemoveDrive { id } => drives.retain(|drive| drive.id != id),
    }
}

/// A document, its design as plain edits leave it, and a client that knows only what was published.
struct Session {
    rng: Rng,
    document: Document,
    design: Design,
    revision: u64,
    /// Whether couplings and drives are among the edits.
    has_sums: bool,
    /// How many of the reports compared were at the geometry.
    placed_checks: usize,
    client: BTreeMap<Id, Arc<Diagnostic>>,
    held_jobs: VecDeque<Job>,
}

impl Session {
    fn new(design: Design, rng: Rng) -> Self {
        let document = Document::open(design.clone()).unwrap();
        Self {
            rng,
            document,
            design,
            revision: 0,
            has_sums: false,
            placed_checks: 0,
            client: BTreeMap::new(),
            held_jobs: VecDeque::new(),
        }
    }

    /// Ids come from a small stock, so that they are used again.
    fn new_constraint(&mut self) -> Constraint {
        let mut ids = (0..).map(|number| format!("c{number}"));
        let id = ids.find(|id| self.design.constraints.iter().all(|constraint| constraint.id != *id)).unwrap();
        random_constraint(&mut self.rng, &id, &self.design)
    }

    /// Over one to three coordinates, if any joint has one.
    fn random_sum(&mut self, id: Id) -> Option<Coupling> {
        let space = self.design.space().unwrap();
        let joints = self.design.constraints.iter();
        let all = joints.flat_map(|joint| joint.coordinates(space).map(move |it| (&joint.id, it))).collect_vec();
        let (count, suppressed, intended) = (self.rng.usize(1..4), self.rng.u8(..8) == 0, self.rng.u8(..8) == 0);
        let term = |_| {
            let &(joint, coordinate) = self.rng.choice(&all)?;
            Some(Term { joint: joint.clone(), coordinate, factor: self.rng.choice([1.0, -1.0, 2.0])? })
        };
        let terms = (0..count).map(term).collect::<Option<_>>()?;
        Some(Coupling { id, label: None, terms, suppressed, intended, meta: None })
    }

    /// Couplings and drives share a stock of ids.
    fn random_sum_edit(&mut self) -> Option<Edit> {
        let id = Id::from(format!("s{}", self.rng.u8(..6)));
        let is_in = |sums: &[Coupling]| sums.iter().any(|sum| sum.id == id);
        Some(match (is_in(&self.design.couplings), is_in(&self.design.drives), self.rng.u8(..3) == 0) {
            (true, _, true) => Edit::RemoveCoupling { id: id.into() },
            (true, _, false) => Edit::UpdateCoupling { coupling: self.random_sum(id)? },
            (_, true, true) => Edit::RemoveDrive { id: id.into() },
            (_, true, false) => Edit::UpdateDrive { drive: self.random_sum(id)? },
            (.., true) => Edit::AddDrive { drive: self.random_sum(id)? },
            (.., false) => Edit::AddCoupling { coupling: self.random_sum(id)? },
        })
    }

    /// Removes the couplings and drives that have lost a joint or a coordinate.
    fn mend(&mut self) -> Vec<Edit> {
        let (Design { constraints, couplings, drives, .. }, space) = (&self.design, self.design.space().unwrap());
        let is_broken = |sum: &&Coupling| {
            let holds = |term: &Term| {
                constraints.iter().any(|it| it.id == term.joint && it.has_coordinate(term.coordinate, space))
            };
            !sum.terms.iter().all(holds)
        };
        let couplings = couplings.iter().filter(is_broken).map(|sum| Edit::RemoveCoupling { id: sum.id.to_string() });
        let drives = drives.iter().filter(is_broken).map(|sum| Edit::RemoveDrive { id: sum.id.to_string() });
        let edits = couplings.chain(drives).collect_vec();
        edits.iter().for_each(|edit| edit_plainly(&mut self.design, edit.clone()));
        edits
    }

    fn random_edit(&mut self) -> Edit {
        if let Some(edit) = (self.has_sums && self.rng.u8(..3) == 0).then(|| self.random_sum_edit()).flatten() {
            edit_plainly(&mut self.design, edit.clone());
            return edit;
        }
        let body = self.rng.choice(&self.design.bodies).unwrap().clone();
        let crowded = self.design.constraints.len() > 2 * self.design.bodies.len();
        let edit = match (self.rng.u8(..20), self.rng.choice(&self.design.constraints).cloned()) {
            (0, _) if self.design.bodies.len() > 2 => Edit::RemoveBody { id: body.id.into() },
            (1, _) => {
                let mut ids = (0..).map(|number| format!("b{number}"));
                let id = ids.find(|id| self.design.bodies.iter().all(|body| body.id != *id)).unwrap();
                Edit::AddBody { body: Body::new(id) }
            }
            (2, _) => Edit::UpdateBody { body: Body { grounded: !body.grounded && self.rng.bool(), ..body } },
            (3, _) => Edit::UpdateBody {
                body: Body {
                    label: Some(format!("part {}", self.rng.u8(..)).into()),
                    intended: self.rng.u8(..3) == 0,
                    ..body
                },
            },
            (4, _) if self.design.dimension.is_some() => {
                let position = (0..self.design.dimension.unwrap()).map(|_| self.rng.f64() / 10.0).collect_vec();
                let pose = body.pose.is_none().then(|| from(json!({"position": position})));
                Edit::UpdateBody { body: Body { pose, ..body } }
            }
            (5, Some(old)) => Edit::UpdateConstraint { constraint: Constraint { suppressed: !old.suppressed, ..old } },
            (6 | 7, Some(old)) => {
                let mut constraint = random_constraint(&mut self.rng, &old.id, &self.design);
                constraint.geometry = constraint.geometry.filter(|_| self.rng.u8(..6) > 0);
                Edit::UpdateConstraint { constraint }
            }
            (roll, Some(old)) if roll >= 15 || crowded => Edit::RemoveConstraint { id: old.id.into() },
            _ => Edit::AddConstraint { constraint: self.new_constraint() },
        };
        edit_plainly(&mut self.design, edit.clone());
        edit
    }

    fn random_edits(&mut self, most: usize) -> Vec<Edit> {
        let edits = (0..self.rng.usize(1..=most)).map(|_| self.random_edit()).collect_vec();
        [edits, self.mend()].concat()
    }

    fn step(&mut self) {
        let before = self.design.clone();
        self.revision += 1;
        match self.rng.u8(..12) {
            0 => {
                let edits = [self.random_edits(6), vec![Edit::RemoveBody { id: "absent".into() }]].concat();
                assert!(self.document.apply(edits).is_err());
                (self.design, self.revision) = (before, self.revision - 1);
            }
            1 => self.replace(before),
            2 | 3 => self.add(),
            roll => {
                let edits = self.random_edits(if roll == 4 { 8 } else { 1 });
                self.document.apply(edits).unwrap();
            }
        }
        // Jobs are run late, out of order, or never.
        self.held_jobs.extend(self.document.pending().filter(|_| self.rng.bool()));
        if let Some(job) = self.held_jobs.remove(self.rng.usize(..4)) {
            self.document.absorb(job.run(&Monitor::default()));
        }
    }

    fn replace(&mut self, mut before: Design) {
        self.random_edits(3);
        match self.rng.u8(..6) {
            0 => self.rng.shuffle(&mut self.design.bodies),
            1 => self.rng.shuffle(&mut self.design.constraints),
            2 => self.design.not_modelled.push(from(json!({"id": self.revision.to_string(), "message": "A gear."}))),
            3 => self.rng.shuffle(&mut self.design.couplings),
            _ => {}
        }
        match self.document.replace(self.design.clone()).unwrap() {
            Replaced::Whole => assert_ne!(before.not_modelled, self.design.not_modelled),
            Replaced::Edits(edits) => {
                edits.into_iter().for_each(|edit| edit_plainly(&mut before, edit));
                assert_eq!(before, self.design);
            }
        }
    }

    fn add(&mut self) {
        let (constraint, monitor) = (self.new_constraint(), Monitor::default());
        let probe = self.document.probe(constraint.clone()).unwrap().run(&monitor).unwrap();
        assert_eq!(self.document.design(), self.design);
        let before = self.document.snapshot();
        let added = self.document.add_constraint(constraint.clone()).unwrap();
        self.design.constraints.push(constraint.clone());

        let circuits = circuits(&self.design, Some(&constraint.id), &Limits::default(), &monitor).unwrap().circuits;
        let involved = |id: &&Id| circuits.iter().flat_map(|circuit| &circuit.with).any(|row| row.0 == **id);
        let others = self.design.constraints.iter().map(|other| &other.id).dropping_back(1).filter(involved);
        assert_eq!((added.redundant, added.circuit), (circuits.len(), others.cloned().collect()));

        assert_eq!(probe.generic, self.document.count());
        let (before, report) = (before.report(&monitor).unwrap(), report(&self.design));
        let blamed = report.diagnostics().filter(|diagnostic| diagnostic.constraints.first() == Some(&constraint.id));
        if self.design.couplings.is_empty() {
            assert_eq!(probe.repeated, blamed.filter_map(|diagnostic| diagnostic.repeated).sum::<usize>());
        } else if before.placed.iter().chain(&report.placed).filter(|it| it.state == State::Assembled).count() == 2 {
            assert_eq!(probe.removes, before.dof - report.dof);
        }
    }

    fn run(&mut self, steps: usize) {
        for _ in 0..steps {
            self.step();
            if self.rng.u8(..3) == 0 {
                self.verify();
            }
        }
        self.verify();
    }

    fn verify(&mut self) {
        let cold = report(&self.design);
        assert_eq!((self.document.design(), self.document.revision()), (self.design.clone(), self.revision));
        assert!(cold.generic.dof <= cold.dof, "the count is a lower bound");
        self.placed_checks += usize::from(cold.placed.is_some());
        let count = self.document.count();
        assert_eq!(
            (count.sparsity, count.rank, count.dof),
            (cold.generic.sparsity, cold.generic.rank, cold.generic.dof)
        );
        if self.rng.u8(..4) == 0 {
            assert_eq!(self.document.snapshot().report(&Monitor::default()).unwrap(), cold);
        }
        assert_eq!(self.document.report(), cold);

        let verdict = self.document.publish().unwrap();
        assert_eq!((verdict.summary, verdict.dof), (cold.summary, cold.dof));
        for id in verdict.removed {
            assert!(self.client.remove(&id).is_some(), "{id} was never sent");
        }
        for diagnostic in verdict.added {
            assert_ne!(self.client.insert(diagnostic.id.clone(), diagnostic.clone()), Some(diagnostic), "sent again");
        }
        let by_id = cold.diagnostics.iter().sorted_by_key(|diagnostic| &diagnostic.id).collect_vec();
        assert_eq!(self.client.values().collect_vec(), by_id);
        assert_eq!(self.document.published().sorted_by_key(|diagnostic| &diagnostic.id).collect_vec(), by_id);
    }
}

fn sessions(header: &Design, seeds: u64, most_bodies: usize) -> impl Iterator<Item = Session> {
    (0..seeds).map(Rng::with_seed).map(move |mut rng| {
        let (bodies, constraints) = (rng.usize(2..=most_bodies), rng.usize(..2 * most_bodies));
        Session::new(random_design(&mut rng, header.clone(), bodies, constraints), rng)
    })
}

fn run(header: &Design, seeds: u64, most_bodies: usize, steps: usize) {
    sessions(header, seeds, most_bodies).for_each(|mut session| session.run(steps));
}

#[test]
fn abstract_documents_agree_with_a_cold_check() {
    for frame in [[1, 0], [1, 1], [1, 2], [2, 2]] {
        run(&abstract_header(frame), 6, 12, 60);
    }
}

#[test]
fn documents_with_large_blocks_agree_with_a_cold_check() {
    run(&abstract_header([1, 1]), 4, 70, 60);
}

#[test]
fn placed_documents_agree_with_a_cold_check() {
    run(&Design::empty(2), 8, 6, 25);
    run(&Design::empty(3), 4, 4, 25);
}

#[test]
fn documents_with_couplings_and_drives_agree_with_a_cold_check() {
    let mut codes = BTreeSet::new();
    for mut session in sessions(&Design::empty(2), 24, 8).chain(sessions(&Design::empty(3), 6, 5)) {
        session.has_sums = true;
        for _ in 0..4 {
            session.run(8);
            codes.extend(session.client.values().map(|diagnostic| diagnostic.code));
        }
    }
    let wanted = [Code::RedundantCoupling, Code::SurplusDrive, Code::Undriven, Code::Floating];
    assert!(wanted.iter().all(|code| codes.contains(code)), "{codes:?}");
}

#[test]
fn large_placed_documents_agree_with_a_cold_check() {
    for (dimension, constraints) in [(2, 150), (3, 110)] {
        let mut rng = Rng::with_seed(dimension.into());
        let design = random_design(&mut rng, Design::empty(dimension), 130, constraints);
        let mut session = Session { has_sums: true, ..Session::new(design, rng) };
        session.run(20);
        assert!(session.design.bodies.len() > 100 && session.placed_checks >= 3, "{}", session.placed_checks);
    }
}

/// Plates that are each mated to three parts, and pins that turn in one part and sit on another: nearly one block.
fn machine(rng: &mut Rng, parts: usize) -> Design {
    let (mut mates, mut plates) = (Vec::new(), vec![0]);
    for part in 1..parts {
        let (at, mut ways) = ([(); 3].map(|()| rng.i32(0..90)), [X, Y, Z]);
        rng.shuffle(&mut ways);
        let kinds = match rng.u8(..3) {
            0 => vec![("line-line-coincidence", ways[0]), ("plane-plane-coincidence", ways[0])],
            _ => ways.map(|way| ("plane-plane-coincidence", way)).into(),
        };
        let near = rng.usize(..plates.len());
        for (kind, way) in &kinds {
            let host = plates[rng.usize(near.saturating_sub(4)..=near)];
            mates.push(mate(&format!("c{} {kind} b{host} b{part}", mates.len()), at, *way));
        }
        plates.extend((kinds.len() == 3).then_some(part));
    }
    let mut design = design(3, mates);
    design.bodies[0].grounded = true;
    design
}

impl Session {
    /// Takes mates out and puts them back, plants and mends conflicts, moves parts astray and couples pins.
    fn edit_machine(&mut self, spare: &mut Vec<Constraint>) {
        let old = self.rng.choice(&self.design.constraints).unwrap().clone();
        let wrong = self.design.constraints.iter().find(|it| it.value.is_some()).cloned();
        let astray = self.design.bodies.iter().find(|body| body.pose.is_some()).cloned();
        let edit = match (self.rng.u8(..12), wrong, astray) {
            (0 | 1, Some(wrong), _) => Edit::RemoveConstraint { id: wrong.id.into() },
            (0 | 1, None, _) if old.kind == Kind::PlanePlaneCoincidence => Edit::AddConstraint {
                constraint: Constraint { id: "gap".into(), kind: Kind::PlanePlaneDistance, value: Some(0.5), ..old },
            },
            (2 | 3, _, Some(body)) => Edit::UpdateBody { body: Body { pose: None, ..body } },
            (2, _, None) => {
                let pose = from(json!({"position": [0.3, 0.2, 0.1]}));
                Edit::UpdateBody { body: Body { pose, ..self.rng.choice(&self.design.bodies[1..]).unwrap().clone() } }
            }
            (4, ..) if let Some(sum) = self.design.couplings.iter().chain(&self.design.drives).next() => {
                let id = sum.id.to_string();
                if self.design.couplings.is_empty() { Edit::RemoveDrive { id } } else { Edit::RemoveCoupling { id } }
            }
            (4 | 5, ..) if let Some(edit) = self.random_sum_edit() => edit,
            _ if self.rng.usize(..8) < spare.len() => {
                Edit::AddConstraint { constraint: spare.swap_remove(self.rng.usize(..spare.len())) }
            }
            _ => {
                spare.extend(old.value.is_none().then(|| old.clone()));
                Edit::RemoveConstraint { id: old.id.into() }
            }
        };
        edit_plainly(&mut self.design, edit.clone());
        let edits = [vec![edit], self.mend()].concat();
        self.document.apply(edits).unwrap();
        self.revision += 1;
    }
}

/// Compares after every edit. Returns how many of the reports had a conflict, and how many a coupling.
fn edit_one_block(seed: u64, parts: usize, edits: usize) -> (usize, usize) {
    let (mut rng, mut spare, mut seen) = (Rng::with_seed(seed), Vec::new(), (0, 0));
    let mut session = Session::new(machine(&mut rng, parts), rng);
    for _ in 0..edits {
        session.edit_machine(&mut spare);
        session.verify();
        assert!(session.document.largest_block() > 2 * parts, "it is no longer one block");
        seen.0 += usize::from(session.client.values().any(|diagnostic| diagnostic.code == Code::Conflict));
        seen.1 += usize::from(!session.design.couplings.is_empty());
    }
    seen
}

#[test]
fn edits_inside_one_large_block_agree_with_a_cold_check() {
    let (conflicts, couplings) = edit_one_block(1, 240, 24);
    assert!(conflicts > 0 && couplings > 0, "{conflicts} {couplings}");
}

#[test]
#[ignore = "it takes minutes even when optimised"]
fn thousands_of_edits_inside_one_large_block_agree_with_a_cold_check() {
    for seed in 0..6 {
        let (conflicts, couplings) = edit_one_block(seed, 400, 500);
        println!("seed {seed}: 500 edits, {conflicts} reports with a conflict, {couplings} with a coupling");
        assert!(conflicts > 50 && couplings > 50);
    }
}

#[test]
fn a_joint_that_a_coupling_names_goes_only_with_the_coupling() {
    let design = Design { couplings: vec![sum("belt A turn 1 B turn -2")], ..wheels(&[[0, 0, 0], [9, 0, 0]]) };
    let mut document = Document::open(design.clone()).unwrap();
    let (label, remove) = (json!({"op": "addBody", "body": {"id": "c"}}), json!({"op": "removeConstraint", "id": "A"}));
    let mut refusal = |edit| document.apply(from(json!([label, edit]))).unwrap_err().to_string();
    let refusals = [
        refusal(remove.clone()),
        refusal(json!({"op": "removeBody", "id": "a"})),
        refusal(json!({"op": "updateConstraint", "constraint": bare("A slider ground a")})),
        refusal(json!({"op": "addDrive", "drive": sum("belt A turn 1")})),
        refusal(json!({"op": "addDrive", "drive": sum("motor A slide 1")})),
        refusal(json!({"op": "addConstraint", "constraint": bare("belt ball a b")})),
        refusal(json!({"op": "removeDrive", "id": "belt"})),
    ];
    let why = "because coupling 'belt' uses its 'turn'; remove or change the coupling first, or in the same batch";
    let expected = [
        &format!("edits[1]: 'A' cannot be removed, {why}"),
        &format!("edits[1]: 'A' cannot be removed, {why}"),
        &format!("edits[1]: 'A' cannot become a slider, {why}"),
        "edits[1].drive.id: there is already a coupling 'belt'",
        "edits[1].drive.terms[0].coordinate: hinge 'A' has no 'slide': it has only a 'turn'",
        "edits[1].constraint.id: there is already a coupling 'belt'",
        "edits[1].id: there is no drive 'belt'",
    ];
    assert_eq!(refusals, expected);
    assert_eq!((document.revision(), document.design()), (0, design));
    document.apply(from(json!([remove, {"op": "updateCoupling", "coupling": sum("belt B turn 1")}]))).unwrap();
    assert_eq!(document.report().dof, 6);
}

#[test]
fn a_batch_too_large_to_repair_is_built_afresh() {
    let mut rng = Rng::with_seed(0);
    let mut session = Session::new(random_design(&mut rng, abstract_header([1, 2]), 40, 400), rng);
    session.verify();
    let edits =
        session.design.constraints.drain(..300).map(|constraint| Edit::RemoveConstraint { id: constraint.id.into() });
    session.document.apply(edits.collect()).unwrap();
    session.revision += 1;
    session.verify();
}

#[test]
fn an_edit_dirties_only_the_blocks_that_it_touches() {
    let mut design = four_bar();
    design.bodies.push(Body::new("knob"));
    design.constraints.push(bare("weld fixed crank knob"));
    let mut document = Document::open(design.clone()).unwrap();
    let mut dirtied = |edit: &dyn Fn(&mut Document)| {
        document.report();
        edit(&mut document);
        document.pending().map_or(0, |job| job.size())
    };
    let drag = |id| vec![Edit::UpdateBody { body: from(json!({"id": id, "pose": {"position": [0, 0, 0]}})) }];
    assert_eq!(dirtied(&|document| assert_eq!(document.replace(design.clone()), Ok(Replaced::Edits(Vec::new())))), 0);
    assert_eq!(dirtied(&|document| document.apply(drag("knob")).unwrap()), 1);
    assert_eq!(dirtied(&|document| document.apply(drag("rocker")).unwrap()), 4);
    assert_eq!(dirtied(&|document| document.remove_constraint("j2").unwrap()), 3);
}

#[test]
fn a_cancelled_job_leaves_its_work_pending() {
    let (mut document, monitor) = (Document::open(door()).unwrap(), Monitor::default());
    monitor.cancel();
    document.absorb(document.pending().unwrap().run(&monitor));
    assert!(document.publish().is_none());
    assert_eq!(document.report(), report(&door()));
}

#[test]
fn a_refusal_names_the_place_and_the_cause() {
    let mut document = Document::open_within(door(), Limits { bodies: 2, rows: 12, frame: 64 }).unwrap();
    let mut refusal = |edit| document.apply(vec![from(edit)]).unwrap_err().to_string();
    let adding = |constraint| json!({"op": "addConstraint", "constraint": constraint});
    let refusals = [
        refusal(json!({"op": "removeConstraint", "id": "uper"})),
        refusal(json!({"op": "addBody", "body": {"id": "door"}})),
        refusal(json!({"op": "updateBody", "body": {"id": "lid"}})),
        refusal(adding(bare("upper ball ground door"))),
        refusal(adding(bare("stop ball ground dor"))),
        refusal(adding(bare("stop ball ground door"))),
        refusal(json!({"op": "addBody", "body": {"id": "lid"}})),
    ];
    let expected = [
        "edits[0].id: there is no constraint 'uper'; did you mean 'upper'?",
        "edits[0].body.id: there is already a body 'door'",
        "edits[0].body.id: there is no body 'lid'",
        "edits[0].constraint.id: there is already a constraint 'upper'",
        "edits[0].constraint.bodies[1]: there is no body 'dor'; did you mean 'door'?",
        "13 rows are past the limit of 12 (--max-rows)",
        "3 bodies are past the limit of 2 (--max-bodies)",
    ];
    assert_eq!(refusals, expected);
    assert_eq!((document.revision(), document.design()), (0, door()));

    document.limit_rows(1);
    assert_eq!(document.remove_constraint("upper"), Ok(()), "a design over its limit can still shrink");
}
