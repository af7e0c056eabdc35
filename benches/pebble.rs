//! Times the bare (6,6) pebble game on a graph, for `benches/run` to set beside a peer's.
//!
//! The file named holds `{"vertices": n, "edges": [[u, v], …]}`. The output is the best time, and the edges rejected.

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};
use std::{env, fs};

use isostat::pebble::{Game, Row};
use serde::Deserialize;
use serde_json::json;

const RUNS: usize = 5;

#[derive(Deserialize)]
struct Graph {
    vertices: usize,
    edges: Vec<[u32; 2]>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let Some(path) = env::args().skip(1).find(|argument| !argument.starts_with("--")) else {
        eprintln!("nothing measured: this needs a graph, which `benches/run peers` gives it");
        return Ok(());
    };
    let graph: Graph = serde_json::from_slice(&fs::read(path)?)?;
    let play = || Game::play(6, 0, graph.vertices, graph.edges.iter().map(|&[u, v]| Row::blind(u, v)));

    let mut best = Duration::MAX;
    for _ in 0..RUNS {
        let start = Instant::now();
        black_box(play());
        best = best.min(start.elapsed());
    }
    let rejected: Vec<_> = play().rejected().iter().map(|row| row.index()).collect();
    println!("{}", json!({"seconds": best.as_secs_f64(), "answer": rejected}));
    Ok(())
}
