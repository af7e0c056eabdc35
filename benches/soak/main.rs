//! `cargo bench --bench soak [-- [EDITS] [mixed]]`: 200 clients make a million edits on one server on loopback, while
//! connections break and readers stall. It fails if a reply is lost, a final report differs from that of a fresh open, or
//! memory keeps growing.

mod author;
mod client;
mod server;
mod sketcher;

use std::{
    env,
    sync::{
        LazyLock,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
    thread,
    time::{Duration, Instant},
};

use serde_json::json;

use author::{Author, Tally};
use client::Client;
use server::Server;

const AUTHORS: usize = 200;
/// Half of the authors have a document to themselves, and the rest share one with a team of this size.
const TEAM: usize = 5;
const STALLED_READERS: usize = 10;
const SKETCHERS: u64 = 10;
const SAMPLE: Duration = Duration::from_millis(100);

/// By how much the peak memory of the last third of the edits may pass that of the middle third.
const MOST_GROWTH: f64 = 1.1;

/// Whether couplings, drives and sketches are edited too, and sweeps, drags and plans asked for.
fn is_mixed() -> bool {
    static IS_MIXED: LazyLock<bool> = LazyLock::new(|| env::args().any(|argument| argument == "mixed"));
    *IS_MIXED
}

fn main() {
    let edits: u64 = env::args().skip(1).find_map(|argument| argument.parse().ok()).unwrap_or(1_000_000);
    let (each, server) = (edits / AUTHORS as u64, Server::start());
    let teams: Vec<_> = (0..AUTHORS / 2 / TEAM).map(|team| format!("team:{team}")).collect();
    let mut authors: Vec<_> =
        (0..AUTHORS).map(|number| Author::new(number, teams.get(number / TEAM).cloned(), &server.address)).collect();

    let (made, started) = (AtomicU64::new(0), Instant::now());
    let mut memory = [0; 3];
    thread::scope(|scope| {
        let running: Vec<_> = authors.iter_mut().map(|author| scope.spawn(|| author.edit(each, &made))).collect();
        for seed in (0..SKETCHERS).filter(|_| is_mixed()) {
            let address = &server.address;
            scope.spawn(move || sketcher::sketch(address, seed, each));
        }
        let mut stalled: Vec<_> = (0..STALLED_READERS).map(|_| stall(&server, &teams)).collect();
        while !running.iter().all(|author| author.is_finished()) {
            thread::sleep(SAMPLE);
            let third = &mut memory[(3 * made.load(Relaxed) / (edits + 1)) as usize];
            *third = server.memory().max(*third);
            for reader in &mut stalled {
                if reader.was_cut_off() {
                    *reader = stall(&server, &teams);
                }
            }
        }
    });
    let (seconds, processor) = (started.elapsed().as_secs_f64(), server.processor_seconds());

    let expected =
        |author: &Author| authors.iter().filter(|other| other.shares_with(author)).flat_map(Author::held).collect();
    let expected: Vec<_> = authors.iter().map(expected).collect();
    for (author, expected) in authors.iter_mut().zip(expected) {
        author.verify(expected);
    }
    let Tally { mut latencies, disconnects, questions } = authors.into_iter().map(Author::finish).sum();
    latencies.sort_unstable();
    let percentile = |share: usize| latencies[latencies.len() * share / 100].as_secs_f64() * 1e3;
    let (made, cut_off) = (made.into_inner() as f64, server.metric("isostat_dropped_clients_total"));
    let [first, middle, last] = memory.map(|bytes| bytes as f64 / f64::from(1 << 20));

    println!("edits               {made} by {AUTHORS} clients in {seconds:.1} s: {:.0} a second", made / seconds);
    println!("server's processor  {processor:.1} s: {:.0} µs an edit", 1e6 * processor / made);
    println!("reply               median {:.1} ms, 99th percentile {:.1} ms", percentile(50), percentile(99));
    if is_mixed() {
        println!("beside them         {questions} sweeps, drags and plans, and {} edits of sketches", SKETCHERS * each);
    }
    println!("faults              {disconnects} abrupt disconnects, {cut_off} stalled readers cut off");
    println!("peak memory         {first:.0}, {middle:.0} and {last:.0} MiB in the three thirds");
    assert_eq!(server.metric("isostat_panics_total"), 0);
    assert!(last <= middle * MOST_GROWTH, "memory does not level off");
    server.await_no_documents();
    println!("No reply was lost, every report equals that of a fresh open, and every document has ended.");
}

/// A client that follows every shared document, and never reads.
fn stall(server: &Server, teams: &[String]) -> Client {
    let mut reader = Client::connect(&server.address);
    teams.iter().for_each(|uri| _ = reader.send("design/join", json!({"uri": uri})));
    reader
}
