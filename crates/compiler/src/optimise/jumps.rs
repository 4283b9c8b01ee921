//! Removes the slack that writing a tree leaves in stack code: jumps to jumps, jumps to the next
//! instruction, and code that cannot be reached.

use pentad_bytecode::Op;

use super::StackCode;

/// Bounds the work on a cycle or a long chain of jumps.
const MAX_HOPS: usize = 8;

impl StackCode {
    pub(crate) fn simplify_jumps(&mut self) {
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
