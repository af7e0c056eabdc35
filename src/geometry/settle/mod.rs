//! Finding poses that meet the constraints, or the smallest sets of constraints that no poses meet.
//!
//! A descent that stalls proves nothing. Its residual only points at suspects, which are cut down to a minimal set
//! and then tried from many independent starts. Every claim that a set *can* assemble has poses to show for it.

mod budget;
mod descent;
mod search;

use budget::{Budget, Stop};
use search::{Approach, Outcome, Search};

use super::{Conflict, Isometry, Linkage, State, mate::Side, mechanism::Mechanism};
use crate::progress::{Cancelled, Monitor};

/// The starts that each search gets, raised whenever suspects turn out to be innocent.
const EFFORTS: [usize; 6] = [2, 8, 24, 48, 96, 192];

/// A linkage this many times larger than with its parts together is no place to throw them from.
const FAR: f64 = 3.0;

/// A linkage that shrinks to less than this share of its size has become a point, and has no size to be held to.
const POINT: f64 = 1e-9;

pub(super) struct Settled<'a> {
    /// At the new poses, and without the last mate of each conflict.
    pub(super) mechanism: Mechanism<'a>,
    /// The joints that `mechanism` has, unless that is all of them.
    pub(super) kept: Option<Vec<u32>>,
    pub(super) state: State,
    pub(super) shifts: Vec<Isometry>,
    pub(super) conflicts: Vec<Conflict>,
    pub(super) unmet: Vec<u32>,
}

pub(super) fn settle<'a>(linkage: &Linkage<'a>, monitor: &Monitor) -> Result<Settled<'a>, Cancelled> {
    let mechanism = Mechanism::new(linkage);
    if mechanism.space.dimension().is_none() || mechanism.is_assembled() {
        let (shifts, conflicts, unmet) = Default::default();
        return Ok(Settled { mechanism, kept: None, state: State::Assembled, shifts, conflicts, unmet });
    }
    let mut ends = linkage.joints.iter().flat_map(|joint| joint.bodies.iter().zip(joint.ends));
    let mut settler = Settler {
        still: ends.find(|(body, _)| body.grounded).map_or(0, |(_, vertex)| vertex as usize),
        standing: vec![Isometry::IDENTITY; mechanism.vertices()],
        home: vec![Isometry::IDENTITY; mechanism.vertices()],
        stood: mechanism.mates.iter().map(|mate| mechanism.stands(mate)).collect(),
        active: (0..mechanism.mates.len()).collect(),
        budget: Budget::new(mechanism.mates.len(), monitor),
        conflicts: Vec::new(),
        searches: 0,
        mechanism,
    };
    match settler.solve() {
        Ok(poses) => Ok(settler.finish(Some(poses))),
        Err(Stop::GaveUp) => Ok(settler.finish(None)),
        Err(Stop::Cancelled) => Err(Cancelled),
    }
}

struct Settler<'a, 'm> {
    mechanism: Mechanism<'a>,
    still: usize,
    standing: Vec<Isometry>,
    /// The poses that bodies are thrown from.
    home: Vec<Isometry>,
    /// Whether the poses given meet each mate.
    stood: Vec<bool>,
    /// The mates not yet left out as the last of a conflict.
    active: Vec<usize>,
    budget: Budget<'m>,
    conflicts: Vec<Conflict>,
    searches: u64,
}

impl<'a> Settler<'a, '_> {
    /// Parts that stand far apart make a linkage large and its slack wide. So poses that need that slack are looked
    /// for again, with the parts together and at the size that it then has.
    fn solve(&mut self) -> Result<Vec<Isometry>, Stop> {
        let together = self.mechanism.gathered(&self.standing, self.still);
        if self.mechanism.size() > FAR * self.mechanism.size_at(&together) {
            self.home = together;
        }
        let first = self.run(&self.standing.clone());
        let poses = match &first {
            Ok(poses) if *poses != self.standing => poses,
            Err(Stop::GaveUp) => &self.standing,
            _ => return first,
        };
        let together = self.mechanism.gathered(poses, self.still);
        let (given, settled) = (self.mechanism.size(), self.mechanism.size_at(poses));
        let size = self.mechanism.size_at(&together).max(self.mechanism.arm()).min(settled);
        if !(POINT * given..given).contains(&size) || self.hold_at(poses, given / size) {
            return first;
        }
        let (is_sound, conflicts) = (first.is_ok() && self.hold_at(poses, given / settled), self.conflicts.len());
        self.home = together;
        self.mechanism.resize(size);
        let second = self.run(&self.home.clone());
        self.mechanism.resize(given);
        match second {
            // The first poses are the nearer.
            Ok(_) | Err(Stop::GaveUp) if is_sound && self.conflicts.len() == conflicts => first,
            second => second,
        }
    }

    fn run(&mut self, from: &[Isometry]) -> Result<Vec<Isometry>, Stop> {
        let mut start = from.to_vec();
        let mut efforts = EFFORTS.iter();
        let mut effort = efforts.next();
        while let Some(&starts) = effort {
            let closest = match self.attempt(&self.active.clone(), &start, starts)? {
                Outcome::Met(poses) => return Ok(poses),
                Outcome::Missed(poses) => poses,
            };
            let (suspects, closest) = self.isolate(closest, starts.min(12))?;
            // A mate that the poses do not meet may stand on the wrong side by accident, which is no conflict.
            self.unmet().into_iter().for_each(|mate| self.mechanism.mates[mate].side = Side::Nearer);
            let mut search = self.search(&suspects)?;
            let approach = search.everywhere(&closest, &mut self.budget).and_then(|outcome| match outcome {
                Outcome::Met(poses) => Ok(Approach::Met(poses)),
                Outcome::Missed(compromise) => search.closest(&compromise, &self.home, &mut self.budget),
            });
            match approach {
                Ok(Approach::Short(miss)) => {
                    let miss = miss.rounded();
                    self.active.retain(|mate| Some(mate) != suspects.last());
                    self.conflicts.push(Conflict { joints: suspects.iter().map(|&mate| mate as u32).collect(), miss });
                    start = from.to_vec();
                }
                Ok(Approach::Met(poses)) if self.hold_at(&poses, 1.0) => return Ok(poses),
                Ok(Approach::Met(poses)) => (start, effort) = (poses, efforts.next()),
                Err(Stop::GaveUp) => effort = efforts.next(),
                Err(cancelled) => return Err(cancelled),
            }
        }
        Err(Stop::GaveUp)
    }

    fn search(&mut self, mates: &[usize]) -> Result<Search<'a>, Stop> {
        self.searches += 1;
        Search::new(&self.mechanism, mates, &self.home, self.still, self.searches)
    }

    fn attempt(&mut self, mates: &[usize], start: &[Isometry], starts: usize) -> Result<Outcome, Stop> {
        if self.unmet_among(mates).next().is_none() {
            return Ok(Outcome::Met(self.standing.clone()));
        }
        self.search(mates)?.near(start, starts, &mut self.budget)
    }

    /// Cuts the active mates down to a set that still resists, though it assembles without any one member.
    fn isolate(&mut self, mut closest: Vec<Isometry>, starts: usize) -> Result<(Vec<usize>, Vec<Isometry>), Stop> {
        // At a least-squares minimum the residual is a self-stress, so the mates that bear most hold a conflict.
        let strain = |&mate: &usize| (self.mechanism.strain(&self.mechanism.mates[mate], &closest), mate);
        let mut ranked: Vec<_> = self.active.iter().map(strain).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut count = 2;
        let mut suspects = loop {
            let mut worst: Vec<_> = ranked.iter().take(count).map(|&(_, mate)| mate).collect();
            worst.sort_unstable();
            if count >= ranked.len() {
                break worst;
            }
            match self.attempt(&worst, &closest, starts)? {
                Outcome::Met(_) => count *= 2,
                Outcome::Missed(poses) => {
                    closest = poses;
                    break worst;
                }
            }
        };
        // Later mates go first, so that of several conflicts the earliest is the one that is left.
        for place in (0..suspects.len()).rev() {
            let mut rest = suspects.clone();
            rest.remove(place);
            if let Outcome::Missed(poses) = self.attempt(&rest, &closest, starts)? {
                (suspects, closest) = (rest, poses);
            }
        }
        Ok((suspects, closest))
    }

    fn hold_at(&self, poses: &[Isometry], leverage: f64) -> bool {
        let mut active = self.active.iter().map(|&mate| &self.mechanism.mates[mate]);
        active.all(|mate| self.mechanism.holds(mate, &mate.frames_at(poses), leverage))
    }

    fn unmet_among(&self, mates: &[usize]) -> impl Iterator<Item = usize> {
        mates.iter().copied().filter(|&mate| !self.stood[mate])
    }

    /// The active mates that the poses given do not meet.
    fn unmet(&self) -> Vec<usize> {
        self.unmet_among(&self.active).collect()
    }

    fn finish(mut self, poses: Option<Vec<Isometry>>) -> Settled<'a> {
        let unmet = if poses.is_some() { Vec::new() } else { self.unmet().iter().map(|&mate| mate as u32).collect() };
        let state = match (&poses, self.conflicts.is_empty()) {
            (_, false) => State::Conflicting,
            (None, true) => State::Unsolved,
            (Some(_), true) => State::Settled,
        };
        let poses = poses.filter(|poses| *poses != self.standing).unwrap_or_default();
        let shifts = poses.iter().map(|&pose| self.mechanism.shift_in_world(poses[0].inverse() * pose)).collect();
        let kept = (state == State::Conflicting).then(|| self.active.iter().map(|&mate| mate as u32).collect());
        self.mechanism.mates = self.active.iter().map(|&mate| self.mechanism.mates[mate]).collect();
        let mechanism = if poses.is_empty() { self.mechanism } else { self.mechanism.moved(&poses) };
        self.conflicts.sort_by_key(|conflict| conflict.joints.last().copied());
        Settled { mechanism, kept, state, shifts, conflicts: self.conflicts, unmet }
    }
}

impl super::Miss {
    /// To the six figures that the search can vouch for.
    fn rounded(self) -> Self {
        let round = |value: f64| format!("{value:.5e}").parse().unwrap_or(value);
        Self { length: round(self.length), degrees: round(self.degrees) }
    }
}
