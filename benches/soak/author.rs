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
};

/// Each author adds and removes the hinges of so many four-bars of its own, and of a brace across each.
const LINKAGES: usize = 8;
const HINGES: [(usize, usize); 5] = [(0, 1), (1, 2), (2, 3), (3, 0), (1, 3)];
const PINS: [[f64; 3]; 5] = [[0., 0., 0.], [1., 9., 0.], [12., 11., 0.], [10., -1., 0.], [5., 4., 0.]];

/// The most edits sent before their replies are read.
const BURST: u64 = 8;
const BURSTS_A_DISCONNECT: u32 = 100;

pub struct Author {
    number: usize,
    address: String,
    uri: String,
    in_team: bool,
    client: Client,
    /// The first of a team keeps a second connection, so that the document lasts should all five be away at once.
    keeper: Option<Client>,
    /// Its constraints, after the edits that have been acknowledged.
    held: BTreeMap<String, Value>,
    acknowledged: u64,
    rng: Rng,
    tally: Tally,
}

#[derive(Default)]
pub struct Tally {
    pub latencies: Vec<Duration>,
    pub disconnects: usize,
}

impl Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(tallies: I) -> Self {
        tallies.fold(Self::default(), |mut sum, tally| {
            sum.latencies.extend(tally.latencies);
            sum.disconnects += tally.disconnects;
            sum
        })
    }
}

impl Author {
    pub fn new(number: usize, team: Option<String>, address: &str) -> Self {
        let keeper = team.as_ref().filter(|_| number.is_multiple_of(TEAM)).map(|uri| {
            let mut keeper = Client::connect(address);
            keeper
                .call("design/open", json!({"uri": uri, "shared": true, "design": design(number..number + TEAM, [])}));
            keeper
        });
        let mut author = Self {
            number,
            address: address.into(),
            in_team: team.is_some(),
            uri: team.unwrap_or("mine".into()),
            client: Client::connect(address),
            keeper,
            held: BTreeMap::new(),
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
            if let Some(keeper) = &mut self.keeper {
                keeper.call("server/ping", json!({}));
            }
        }
        // Were it to stop reading while its team goes on, it would be cut off.
        let last = if self.in_team { edits * TEAM as u64 } else { edits };
        while self.client.pushed_revision != Some(last) {
            assert!(self.client.receive().is_none(), "a reply to nothing");
        }
    }

    /// The call that adds a random hinge of this author's, or removes it if it is `held`.
    fn toggle(&mut self, held: &mut BTreeMap<String, Value>, sequence: u64) -> (&'static str, Value) {
        let (linkage, hinge) = (self.rng.usize(..LINKAGES), self.rng.usize(..HINGES.len()));
        let id = format!("{}-{linkage}-hinge{hinge}", self.number);
        let mut params = json!({"uri": self.uri, "stamp": {"author": self.number.to_string(), "sequence": sequence}});
        if held.remove(&id).is_some() {
            params["id"] = id.into();
            return ("design/removeConstraint", params);
        }
        let (axis, ends) = (json!({"point": PINS[hinge], "direction": [0.0, 0.0, 1.0]}), HINGES[hinge]);
        let bodies = [ends.0, ends.1].map(|link| body(self.number, linkage, link));
        params["constraint"] = json!({"id": id, "kind": "revolute", "bodies": bodies, "geometry": [axis, axis]});
        held.insert(id, params["constraint"].clone());
        ("design/addConstraint", params)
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
            let design = design(self.number..self.number + 1, self.held.values().cloned());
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
    pub fn verify(&mut self, constraints: BTreeMap<String, Value>) {
        let listed =
            |list: &Value| -> BTreeMap<_, _> { list.as_array().into_iter().flatten().cloned().map(by_id).collect() };
        let client = &mut self.client;
        let exported = client.call("design/export", json!({"uri": self.uri}));
        let revision = &exported["revision"];
        assert_eq!(revision.as_u64(), client.pushed_revision);
        assert_eq!(listed(&exported["design"]["constraints"]), constraints);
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

fn design(authors: impl Iterator<Item = usize>, constraints: impl IntoIterator<Item = Value>) -> Value {
    let mut bodies = vec![json!({"id": "ground", "grounded": true})];
    for author in authors {
        bodies.extend((0..3 * LINKAGES).map(|link| json!({"id": body(author, link / 3, link % 3 + 1)})));
    }
    json!({"version": 1, "dimension": 3, "bodies": bodies, "constraints": Value::from_iter(constraints)})
}
