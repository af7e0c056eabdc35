//! The vertices that move as one.

use super::{Game, Row, closure::Closure};

/// The largest sets of two or more vertices that the rows hold together. Vertices ascend within a group, and groups
/// are listed by their first vertex.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Groups {
    /// Those with no relative motion: one more blind row between any two would be rejected.
    pub rigid: Vec<RigidGroup>,
    /// Those with no relative rotation: one more angular row between any two would be rejected.
    pub angular: Vec<Vec<u32>>,
}

/// Vertices with no relative motion.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RigidGroup {
    /// Its vertices.
    pub vertices: Vec<u32>,
    /// Whether the rows inside it, rejected ones included, would not hold it alone.
    pub contextual: bool,
}

impl Game {
    /// The rigid and the angularly rigid groups, in O(m log m) time unless a rigid one needs rows outside it.
    pub fn groups(&self) -> Groups {
        if self.vertices() > 1 && self.dof() == 0 {
            let all: Vec<_> = (0..self.vertices() as u32).collect();
            return Groups { angular: vec![all.clone()], rigid: vec![RigidGroup { vertices: all, contextual: false }] };
        }
        let closure = Closure::new(self);
        let rigid = closure.groups(self.forests.frame.trees() - 1);
        let loose_alone = self.replay_inside(&rigid).map(|inside| inside.is_some_and(|game| game.dof() > 0));
        let rigid = loose_alone.zip(rigid.iter().cloned());
        let rigid = rigid.map(|(contextual, vertices)| RigidGroup { vertices, contextual }).collect();
        Groups { rigid, angular: closure.groups(0) }
    }

    /// The largest sets of two or more vertices that the rows inside them hold rigid, listed as in [`Groups`].
    pub fn induced_components(&self) -> Vec<Vec<u32>> {
        let mut components = Vec::new();
        let mut pending = vec![(self.clone(), (0..self.vertices() as u32).collect::<Vec<_>>())];
        // A component lies within a rigid group, and stays rigid when the rows outside that group are dropped.
        while let Some((game, names)) = pending.pop() {
            let rigid = Closure::new(&game).groups(game.forests.frame.trees() - 1);
            for (inside, group) in game.replay_inside(&rigid).zip(&rigid) {
                let names = group.iter().map(|&vertex| names[vertex as usize]).collect();
                match inside.filter(|game| game.dof() > 0) {
                    Some(game) => pending.push((game, names)),
                    None => components.push(names),
                }
            }
        }
        components.sort_unstable();
        components
    }

    /// For each of some disjoint groups, the game of the rows inside it; `None` if its accepted rows already hold it.
    fn replay_inside(&self, groups: &[Vec<u32>]) -> impl Iterator<Item = Option<Game>> {
        let mut places = vec![None; if groups.is_empty() { 0 } else { self.vertices() }];
        for (group, vertices) in groups.iter().enumerate() {
            for (&vertex, place) in vertices.iter().zip(0..) {
                places[vertex as usize] = Some((group, place));
            }
        }
        let mut insides = vec![(Vec::new(), 0); groups.len()];
        for (_, entry) in &self.entries {
            let ends = entry.row.ends.map(|end| places.get(end as usize).copied().flatten());
            if let [Some((group, u)), Some((other, v))] = ends
                && group == other
            {
                let (rows, accepted) = &mut insides[group];
                rows.push(Row { ends: [u, v], ..entry.row });
                *accepted += usize::from(entry.tree.is_some());
            }
        }
        let (a, b) = self.frame();
        insides.into_iter().zip(groups).map(move |((rows, accepted), group)| {
            (accepted < (a + b) * (group.len() - 1)).then(|| Game::play(a, b, group.len(), rows))
        })
    }
}
