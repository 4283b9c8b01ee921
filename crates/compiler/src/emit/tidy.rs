//! Stack code that is still being worked on, and the removal of the slack that writing a tree leaves
//! in it: jumps to jumps, jumps to the next instruction, and code that cannot be reached.

use pentad_bytecode::{Catch, Line, Op, OpId};

/// Bounds the work on a cycle or a long chain of jumps.
const MAX_HOPS: usize = 8;

#[derive(Default)]
pub(super) struct Code {
    pub(super) ops: Vec<(Op, Line)>,
    pub(super) catches: Vec<Catch>,
}

impl Code {
    /// Every mention of an instruction's position.
    pub(super) fn positions_mut(&mut self) -> impl Iterator<Item = &mut OpId> {
        let in_catches =
            self.catches.iter_mut().flat_map(|it| [&mut it.start, &mut it.end, &mut it.target]);
        self.ops.iter_mut().filter_map(|(op, _)| op.target_mut()).chain(in_catches)
    }

    /// Removes instructions. What led to one leads to the next that is kept.
    pub(super) fn retain(&mut self, keep: &[bool]) {
        let count = |kept: &mut usize, &keep: &bool| {
            Some(OpId::new(std::mem::replace(kept, *kept + usize::from(keep))))
        };
        let new_positions: Vec<OpId> = keep.iter().scan(0, count).collect();
        let mut keep = keep.iter();
        self.ops.retain(|_| keep.next() == Some(&true));
        self.positions_mut().for_each(|position| *position = new_positions[position.index()]);
    }

    pub(super) fn tidy(&mut self) {
        self.shorten_jumps();
        let mut keep = self.reachable();

        // From the end, so that a jump over nothing but other needless jumps is seen to be needless.
        let mut next_kept = self.ops.len();
        for (at, (op, _)) in self.ops.iter().enumerate().rev() {
            if matches!(op, Op::Jump(to) if (at + 1..=next_kept).contains(&to.index())) {
                keep[at] = false;
            } else if keep[at] {
                next_kept = at;
            }
        }
        self.retain(&keep);
    }

    fn shorten_jumps(&mut self) {
        for at in 0..self.ops.len() {
            let mut op = self.ops[at].0;
            if let Some(target) = op.target_mut() {
                for _ in 0..MAX_HOPS {
                    let Op::Jump(further) = self.ops[target.index()].0 else { break };
                    *target = further;
                }
            }
            self.ops[at].0 = op;
        }
    }

    fn reachable(&self) -> Vec<bool> {
        let mut reached = vec![false; self.ops.len()];
        let mut pending: Vec<usize> =
            self.catches.iter().map(|catch| catch.target.index()).chain([0]).collect();
        while let Some(at) = pending.pop() {
            if !std::mem::replace(&mut reached[at], true) {
                let mut op = self.ops[at].0;
                pending.extend(op.target_mut().map(|target| target.index()));
                pending.extend(op.falls_through().then_some(at + 1));
            }
        }
        reached
    }
}
