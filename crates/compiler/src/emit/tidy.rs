//! Removes the slack that writing a tree leaves in stack code: jumps to jumps, jumps to the next
//! instruction, and code that cannot be reached.

use pentad_bytecode::{Op, OpId};

/// Bounds the work on a cycle or a long chain of jumps.
const MAX_HOPS: usize = 8;

/// Each instruction comes with something to keep beside it.
pub(super) fn tidy<T>(code: &mut Vec<(Op, T)>) {
    shorten_jumps(code);
    let mut keep = reachable(code);

    // From the end, so that a jump over nothing but other needless jumps is seen to be needless.
    let mut next_kept = code.len();
    for (at, (op, _)) in code.iter().enumerate().rev() {
        if matches!(op, Op::Jump(to) if (at + 1..=next_kept).contains(&to.index())) {
            keep[at] = false;
        } else if keep[at] {
            next_kept = at;
        }
    }

    let mut kept = 0;
    let new_positions: Vec<OpId> = (keep.iter())
        .map(|&keep| {
            kept += usize::from(keep);
            OpId::new(kept - usize::from(keep))
        })
        .collect();
    let mut keep = keep.into_iter();
    code.retain(|_| keep.next() == Some(true));
    for target in code.iter_mut().filter_map(|(op, _)| op.target_mut()) {
        *target = new_positions[target.index()];
    }
}

fn shorten_jumps<T>(code: &mut [(Op, T)]) {
    for at in 0..code.len() {
        let mut op = code[at].0;
        if let Some(target) = op.target_mut() {
            for _ in 0..MAX_HOPS {
                let Op::Jump(further) = code[target.index()].0 else { break };
                *target = further;
            }
        }
        code[at].0 = op;
    }
}

fn reachable<T>(code: &[(Op, T)]) -> Vec<bool> {
    let mut reached = vec![false; code.len()];
    let mut pending = vec![0];
    while let Some(at) = pending.pop() {
        if !std::mem::replace(&mut reached[at], true) {
            let mut op = code[at].0;
            pending.extend(op.target_mut().map(|target| target.index()));
            pending.extend(op.falls_through().then_some(at + 1));
        }
    }
    reached
}
