//! One client that edits, loses its connection now and then, and picks up where it was.

use std::{
    collections::BTreeMap,
    iter::Sum,
    mem,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
    time::{Duration, Instant},
};

use fastrand::Rng;
use serde_json::{Value, json};

use crate::{
    TEAM,
    client::{Client, by_id},
    is_mixed,
};

/// Each author adds and removes the hinges of so many four-bars of its own, and of a brace across each.
const LINKAGES: usize = 8;
const HINGES: [(usize, usize); 5] = [(0, 1), (1, 2), (2, 3), (3, 0), (1, 3)];
const PINS: [[f64; 3]; 5] = [[0., 0., 0.], [1., 9., 0.], [12., 11., 0.], [10., -1., 0.], [5., 4., 0.]];

const LISTS: [&str; 3] = ["constraints", "couplings", "drives"];

/// The most edits sent before their replies are read.
const BURST: u64 = 8;
const BURSTS_A_DISCONNECT: u32 = 100;
const BURSTS_A_QUESTION: u32 = 50;

pub struct Author {
    number: usize,
    address: String,
    uri: String,
    in_team: bool,
    client: Client,
    /// The first of a team keeps a second connection, so that the document lasts should all five be away at once.
    keeper: Option<Client>,
    /// Its constraints, couplings and drives, after the edits that have been acknowledged.
    held: BTreeMap<String, Value>,
    acknowledged: u64,
    rng: Rng,
    tally: Tally,
}

#[derive(Default)]
pub struct Tally {
    pub latencies: Vec<Duration>,
    pub disconnects: usize,
    pub questions: usize,
}

impl Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(tallies: I) -> Self {
        tallies.fold(Self::default(), |mut sum, tally| {
            sum.latencies.extend(tally.latencies);
            sum.disconnects += tally.disconnects;
            sum.questions += tally.questions;
            sum
        })
    }
}

impl Author {
    pub fn new(number: usize, team: Option<String>, address: &str) -> Self {
        let keeper = team.as_ref().filter(|_| number.is_multiple_of(TEAM)).map(|uri| {
            let mut keeper = Client::connect(address);
            let design = design(number..number + TEAM, &(number..number + TEAM).flat_map(bearings).collect());
            keeper.call("design/open", json!({"uri": uri, "shared": true, "design": design}));
            keeper
        });
        let mut author = Self {
            number,
            address: address.into(),
            in_team: team.is_some(),
            uri: team.unwrap_or("mine".into()),
            client: Client::connect(address),
            keeper,
            held: bearings(number),
            acknowledged: 0,
            rng: Rng::with_seed(number as u64),
            tally: Tally::default(),
        };
        author.enter();
        author
    }

    pub fn edit(&mut self, edits: u64, made: &AtomicU64) {
        while self.acknowledged < edits {
            let (mut after, count) = (self.held.clone(), self.rng.u64(1..=BURST).min(edits - self.acknowledged));
            let calls: Vec<_> = (1..=count).map(|step| self.toggle(&mut after, self.acknowledged + step)).collect();
            if self.rng.u32(..BURSTS_A_DISCONNECT) == 0 {
                self.disconnect(&calls);
            }
            let started = Instant::now();
            let ids: Vec<_> = calls.into_iter().map(|(method, params)| self.client.send(method, params)).collect();
            for id in ids {
                self.client.reply(id).unwrap_or_else(|error| panic!("an edit was refused: {error}"));
                self.tally.latencies.push(started.elapsed());
            }
            (self.held, self.acknowledged) = (after, self.acknowledged + count);
            made.fetch_add(count, Relaxed);
            if is_mixed() && self.rng.u32(..BURSTS_A_QUESTION) == 0 {
                self.ask();
            }
            if let Some(keeper) = &mut self.keeper {
                keeper.call("server/ping", json!({}));
            }
        }
        // Were it to stop reading while its team goes on, it would be cut off.
        self.client.await_push(if self.in_team { edits * TEAM as u64 } else { edits });
    }

    /// The call that adds a random hinge, belt or motor of this author's, or removes it if it is `held`.
    fn toggle(&mut self, held: &mut BTreeMap<String, Value>, sequence: u64) -> (&'static str, Value) {
        let (linkage, hinge) = (self.rng.usize(..LINKAGES), self.rng.usize(..HINGES.len()));
        let id = format!("{}-{linkage}-hinge{hinge}", self.number);
        let mut params = json!({"uri": self.uri, "stamp": {"author": self.number.to_string(), "sequence": sequence}});
        if is_mixed() && self.rng.u8(..4) == 0 {
            params["edits"] = json!([self.toggle_sum(held, linkage)]);
            return ("design/edit", params);
        }
        if held.remove(&id).is_some() {
            params["id"] = id.into();
            return ("design/removeConstraint", params);
        }
        params["constraint"] = revolute(&id, self.number, linkage, hinge);
        held.insert(id, params["constraint"].clone());
        ("design/addConstraint", params)
    }

    /// The same for the motor on a crank, or for the belt from it to its neighbour.
    fn toggle_sum(&mut self, held: &mut BTreeMap<String, Value>, linkage: usize) -> Value {
        let turn = |linkage| json!({"joint": bearing(self.number, linkage), "coordinate": "turn", "factor": 2.0});
        let (key, [add, remove], terms) = match self.rng.bool() {
            true => ("drive", ["addDrive", "removeDrive"], vec![turn(linkage)]),
            false => ("coupling", ["addCoupling", "removeCoupling"], vec![turn(linkage), turn(linkage ^ 1)]),
        };
        let id = format!("{}-{linkage}-{key}", self.number);
        match held.remove(&id) {
            Some(_) => json!({"op": remove, "id": id}),
            None => json!({"op": add, key: held.entry(id.clone()).or_insert(json!({"id": id, "terms": terms}))}),
        }
    }

    /// Every design here stands assembled, so each question has an answer.
    fn ask(&mut self) {
        let (uri, linkage) = (&self.uri, self.rng.usize(..LINKAGES));
        let (crank, joint) = (body(self.number, linkage, 1), bearing(self.number, linkage));
        let (method, params, list) = match self.rng.u8(..3) {
            0 => ("design/sweep", json!({"uri": uri, "id": joint, "from": -20, "to": 20}), "frames"),
            1 => ("design/drag", json!({"uri": uri, "body": crank, "point": PINS[1], "target": PINS[4]}), "poses"),
            _ => ("design/plan", json!({"uri": uri}), "edits"),
        };
        assert!(self.client.call(method, params)[list].is_array());
        self.tally.questions += 1;
    }

    /// Breaks off in the middle of the `calls`. Those that got through are known by their stamps when sent again.
    fn disconnect(&mut self, calls: &[(&str, Value)]) {
        let mut lost = mem::replace(&mut self.client, Client::connect(&self.address));
        let ((method, params), whole) = calls.split_last().expect("a burst has a call");
        whole.iter().for_each(|(method, params)| _ = lost.send(method, params.clone()));
        lost.break_off(method, params.clone());
        self.tally.disconnects += 1;
        self.enter();
    }

    fn enter(&mut self) {
        if self.in_team {
            self.client.call("design/join", json!({"uri": self.uri}));
        } else {
            let design = design(self.number..self.number + 1, &self.held);
            self.client.call("design/open", json!({"uri": self.uri, "design": design, "revision": self.acknowledged}));
        }
    }

    pub fn shares_with(&self, other: &Self) -> bool {
        self.number == other.number || (self.in_team && self.uri == other.uri)
    }

    pub fn held(&self) -> BTreeMap<String, Value> {
        self.held.clone()
    }

    /// Each edit was made once, and the pushes and the report are those of a fresh open.
    pub fn verify(&mut self, held: BTreeMap<String, Value>) {
        let listed =
            |list: &Value| -> BTreeMap<_, _> { list.as_array().into_iter().flatten().cloned().map(by_id).collect() };
        let client = &mut self.client;
        let exported = client.call("design/export", json!({"uri": self.uri}));
        let revision = &exported["revision"];
        assert_eq!(revision.as_u64(), client.pushed_revision);
        assert_eq!(BTreeMap::from_iter(LISTS.iter().flat_map(|&list| listed(&exported["design"][list]))), held);
        let report = client.call("design/report", json!({"uri": self.uri}));
        assert_eq!(client.diagnostics, listed(&report["diagnostics"]));
        client.call("design/open", json!({"uri": "fresh", "design": exported["design"], "revision": revision}));
        assert_eq!(client.call("design/report", json!({"uri": "fresh"})), report);
    }

    pub fn finish(self) -> Tally {
        self.tally
    }
}

fn body(author: usize, linkage: usize, link: usize) -> String {
    if link == 0 { "ground".into() } else { format!("{author}-{linkage}-link{link}") }
}

fn revolute(id: &str, author: usize, linkage: usize, hinge: usize) -> Value {
    let (axis, ends) = (json!({"point": PINS[hinge], "direction": [0.0, 0.0, 1.0]}), HINGES[hinge]);
    let bodies = [ends.0, ends.1].map(|link| body(author, linkage, link));
    json!({"id": id, "kind": "revolute", "bodies": bodies, "geometry": [axis, axis]})
}

fn bearing(author: usize, linkage: usize) -> String {
    format!("{author}-{linkage}-bearing")
}

/// In a mixed run each crank has a bearing that stays, for belts, motors and sweeps to use.
fn bearings(author: usize) -> BTreeMap<String, Value> {
    let linkages = (0..LINKAGES).filter(|_| is_mixed());
    linkages.map(|linkage| by_id(revolute(&bearing(author, linkage), author, linkage, 0))).collect()
}

fn list_of(id: &str) -> &'static str {
    match id.rsplit('-').next() {
        Some("coupling") => "couplings",
        Some("drive") => "drives",
        _ => "constraints",
    }
}

fn design(authors: impl Iterator<Item = usize>, held: &BTreeMap<String, Value>) -> Value {
    let mut bodies = vec![json!({"id": "ground", "grounded": true})];
    for author in authors {
        bodies.extend((0..3 * LINKAGES).map(|link| json!({"id": body(author, link / 3, link % 3 + 1)})));
    }
    let mut design = json!({"version": 1, "dimension": 3, "bodies": bodies});
    for list in LISTS {
        design[list] = held.iter().filter(|(id, _)| list_of(id) == list).map(|(_, item)| item.clone()).collect();
    }
    design
}
