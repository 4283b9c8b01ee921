//! Finds the catch for an instruction in logarithmic time, however the catches overlap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pentad_bytecode::{Catch, OpId};

/// Where each stretch of code starts, in order, and the linked instruction that catches for it.
pub(crate) struct Catches(Vec<(OpId, Option<usize>)>);

impl Catches {
    /// Where several cover an instruction, the first one wins.
    pub(crate) fn new(catches: &[Catch], label: impl Fn(OpId) -> usize) -> Self {
        let mut edges: Vec<_> = (catches.iter().enumerate())
            .flat_map(|(rank, catch)| [(catch.start, Some(rank)), (catch.end, None)])
            .collect();
        edges.sort_unstable();
        let mut open = BinaryHeap::new();
        let stretch = |edges: &[(OpId, Option<usize>)]| {
            let start = edges[0].0;
            open.extend(edges.iter().filter_map(|&(_, opened)| opened.map(Reverse)));
            while open.peek().is_some_and(|&Reverse(rank)| catches[rank].end <= start) {
                open.pop();
            }
            (start, open.peek().map(|&Reverse(rank)| label(catches[rank].target)))
        };
        Self(edges.chunk_by(|a, b| a.0 == b.0).map(stretch).collect())
    }

    pub(crate) fn target(&self, op: OpId) -> Option<usize> {
        self.0[..self.0.partition_point(|&(start, _)| start <= op)].last()?.1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_catch_that_covers_an_instruction_wins() {
        let ranges: Vec<_> = (0..5).flat_map(|end| (0..=end).map(move |it| (it, end))).collect();
        let count = ranges.len();
        for choice in 0..count.pow(3) {
            let catches = [0, 1, 2].map(|rank| {
                let (start, end) = ranges[choice / count.pow(rank) % count];
                Catch { start: OpId::new(start), end: OpId::new(end), target: OpId::from_raw(rank) }
            });
            let found = Catches::new(&catches, OpId::index);
            for op in (0..5).map(OpId::new) {
                let first = catches.iter().position(|it| (it.start..it.end).contains(&op));
                assert_eq!(found.target(op), first, "{catches:?} at {op}");
            }
        }
    }
}
