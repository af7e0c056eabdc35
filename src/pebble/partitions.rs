//! Several partitions of the same vertices, side by side.

/// Unlike a union-find, it names a vertex's class in one read, and all of a vertex's classes in one cache line. Merging
/// renames the smaller class, so any run of merges takes O(n log n) time for each partition.
#[derive(Debug)]
pub(super) struct Partitions {
    count: usize,
    /// Each class is named after one of its vertices.
    classes: Vec<u32>,
    members: Vec<Member>,
}

#[derive(Clone, Copy, Debug)]
struct Member {
    /// Leads round the class in a ring.
    next: u32,
    /// The size of the class named after this vertex.
    size: u32,
}

impl Partitions {
    /// `count` partitions in which every vertex is alone.
    pub(super) fn new(count: usize, vertices: usize) -> Self {
        let mut classes = Vec::with_capacity(count * vertices);
        classes.extend((0..vertices as u32).flat_map(|vertex| std::iter::repeat_n(vertex, count)));
        let members = classes.iter().map(|&next| Member { next, size: 1 }).collect();
        Self { count, classes, members }
    }

    /// The class of `vertex` in each partition.
    pub(super) fn classes(&self, vertex: u32) -> &[u32] {
        &self.classes[self.at(0, vertex)..][..self.count]
    }

    pub(super) fn class(&self, partition: usize, vertex: u32) -> u32 {
        self.classes[self.at(partition, vertex)]
    }

    /// The size of the class of `vertex`.
    pub(super) fn size(&self, partition: usize, vertex: u32) -> u32 {
        self.members[self.at(partition, self.class(partition, vertex))].size
    }

    /// Every vertex's classes, one vertex after another.
    pub(super) fn into_classes(self) -> Vec<u32> {
        self.classes
    }

    pub(super) fn merge(&mut self, partition: usize, u: u32, v: u32) {
        let [mut small, mut large] = [u, v].map(|vertex| self.at(partition, self.class(partition, vertex)));
        if small == large {
            return;
        }
        if self.members[small].size > self.members[large].size {
            (small, large) = (large, small);
        }
        let mut member = small;
        for _ in 0..self.members[small].size {
            self.classes[member] = self.classes[large];
            member = self.at(partition, self.members[member].next);
        }
        let absorbed = self.members[small];
        self.members[small].next = self.members[large].next;
        self.members[large] = Member { next: absorbed.next, size: self.members[large].size + absorbed.size };
    }

    fn at(&self, partition: usize, vertex: u32) -> usize {
        vertex as usize * self.count + partition
    }
}
