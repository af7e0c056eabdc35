//! Random graphs, and the truth about them by linear algebra over a prime field.

use fastrand::Rng;

use super::{Game, Row};

pub(crate) const PRIME: u64 = (1 << 31) - 1;

#[derive(Clone, Debug)]
pub(crate) struct Graph {
    pub(crate) a: usize,
    pub(crate) b: usize,
    pub(crate) vertices: usize,
    pub(crate) rows: Vec<Row>,
}

impl Graph {
    /// About as many rows as would make it rigid, often in bundles, with a loop now and then.
    pub(crate) fn random(seed: u64, most: usize) -> Self {
        let mut rng = Rng::with_seed(seed);
        let frames = [(1, 0), (1, 1), (1, 2), (1, 2), (2, 1), (2, 2), (3, 3), (2, 0), (3, 0), (1, 3)];
        let ((a, b), vertices) = (frames[rng.usize(..frames.len())], rng.usize(2..=most));
        let (red, bundled) = (rng.f64() * 0.7, rng.f64() * 0.6);
        let mut rows: Vec<Row> = Vec::new();
        for _ in 0..(((a + b) * (vertices - 1)) as f64 * (0.6 + 0.9 * rng.f64())).round() as usize {
            let u = rng.usize(..vertices);
            let v = if rng.u8(..50) == 0 { u } else { (u + rng.usize(1..vertices)) % vertices };
            let earlier = rng.choice(&rows).filter(|_| rng.f64() < bundled);
            rows.push(Row { ends: earlier.map_or([u as u32, v as u32], |row| row.ends), angular: rng.f64() < red });
        }
        Self { a, b, vertices, rows }
    }

    pub(crate) fn play(&self) -> Game {
        Game::play(self.a, self.b, self.vertices, self.rows.iter().copied())
    }

    pub(crate) fn with_rows(&self, rows: impl IntoIterator<Item = Row>) -> Self {
        Self { rows: rows.into_iter().collect(), ..*self }
    }

    /// Random coordinates for a row.
    pub(crate) fn vector(&self, row: Row, rng: &mut Rng) -> Vec<u64> {
        (0..self.a + self.b).map(|i| if row.angular && i >= self.a { 0 } else { rng.u64(1..PRIME) }).collect()
    }

    /// The line of the rigidity matrix for a row with these coordinates.
    pub(crate) fn line(&self, row: Row, vector: &[u64]) -> Vec<u64> {
        let mut line = vec![0; vector.len() * self.vertices];
        let [u, v] = row.ends.map(|end| end as usize * vector.len());
        for (i, x) in vector.iter().enumerate() {
            line[u + i] = *x;
            line[v + i] = (line[v + i] + PRIME - x) % PRIME;
        }
        line
    }
}

pub(crate) fn inverse(x: u64) -> u64 {
    (0..31).rev().fold(1, |y, bit| y * y % PRIME * if (PRIME - 2) >> bit & 1 == 1 { x } else { 1 } % PRIME)
}

/// `line -= times * other`
pub(crate) fn subtract(line: &mut [u64], times: u64, other: &[u64]) {
    for (x, y) in line.iter_mut().zip(other) {
        *x = (*x + (PRIME - times) * y) % PRIME;
    }
}

/// Gaussian elimination of a graph's rows in order.
pub(crate) struct Truth {
    graph: Graph,
    rng: Rng,
    /// Each with its pivot. The right part of a line says which rows it is made of.
    echelon: Vec<(usize, Vec<u64>)>,
    /// For each row, the earlier ones that it depends on, if it does.
    pub(crate) circuits: Vec<Option<Vec<usize>>>,
}

impl Truth {
    pub(crate) fn of(graph: &Graph) -> Self {
        let mut truth =
            Self { graph: graph.clone(), rng: Rng::with_seed(1), echelon: Vec::new(), circuits: Vec::new() };
        for (index, &row) in graph.rows.iter().enumerate() {
            let mut line = truth.reduce(row);
            let circuit = truth.support(&line);
            if circuit.is_none() {
                line[truth.width() + index] = 1;
                let pivot = line.iter().position(|&x| x != 0).unwrap();
                let scale = inverse(line[pivot]);
                truth.echelon.push((pivot, line.iter().map(|x| x * scale % PRIME).collect()));
            }
            truth.circuits.push(circuit);
        }
        truth
    }

    pub(crate) fn rank(&self) -> usize {
        self.echelon.len()
    }

    pub(crate) fn circuit_of(&mut self, row: Row) -> Option<Vec<usize>> {
        let line = self.reduce(row);
        self.support(&line)
    }

    fn width(&self) -> usize {
        (self.graph.a + self.graph.b) * self.graph.vertices
    }

    fn reduce(&mut self, row: Row) -> Vec<u64> {
        let mut line = self.graph.line(row, &self.graph.vector(row, &mut self.rng));
        line.resize(self.width() + self.graph.rows.len(), 0);
        for (pivot, other) in &self.echelon {
            if let times @ 1.. = line[*pivot] {
                subtract(&mut line, times, other);
            }
        }
        line
    }

    fn support(&self, line: &[u64]) -> Option<Vec<usize>> {
        let (left, right) = line.split_at(self.width());
        left.iter().all(|&x| x == 0).then(|| (0..right.len()).filter(|&row| right[row] != 0).collect())
    }
}
