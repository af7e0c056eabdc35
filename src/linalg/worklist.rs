//! A set of small numbers that gives up its largest.

use smallvec::SmallVec;

const BITS: usize = u64::BITS as usize;

/// A bit for each number, and above those a bit for each word that is not zero.
#[derive(Debug, Default)]
pub(super) struct Worklist {
    words: SmallVec<[u64; 2]>,
    summary: SmallVec<[u64; 2]>,
    /// The words of the summary from this one on are zero.
    end: usize,
}

impl Worklist {
    /// Makes room for the numbers below `count`.
    pub(super) fn reserve(&mut self, count: usize) {
        if count > BITS * self.words.len() {
            self.words.resize(count.div_ceil(BITS), 0);
            self.summary.resize(count.div_ceil(BITS * BITS), 0);
        }
    }

    #[inline]
    pub(super) fn insert(&mut self, number: usize) {
        let word = number / BITS;
        let bits = &mut self.words[word];
        if *bits == 0 {
            self.summary[word / BITS] |= 1 << (word % BITS);
            self.end = self.end.max(word / BITS + 1);
        }
        *bits |= 1 << (number % BITS);
    }

    #[inline]
    pub(super) fn pop_last(&mut self) -> Option<usize> {
        while self.summary[..self.end].last()? == &0 {
            self.end -= 1;
        }
        let top = self.end - 1;
        let word = top * BITS + self.summary[top].ilog2() as usize;
        let bits = &mut self.words[word];
        let bit = bits.ilog2() as usize;
        *bits ^= 1 << bit;
        self.summary[top] ^= u64::from(*bits == 0) << (word % BITS);
        Some(word * BITS + bit)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn it_behaves_as_a_sorted_set() {
        let (mut list, mut set, mut random) = (Worklist::default(), BTreeSet::new(), fastrand::Rng::with_seed(0));
        for count in [1, 70, 20_000] {
            list.reserve(count);
            for _ in 0..2000 {
                if random.bool() {
                    let number = random.usize(..count);
                    list.insert(number);
                    set.insert(number);
                } else {
                    assert_eq!(list.pop_last(), set.pop_last());
                }
            }
        }
    }
}
