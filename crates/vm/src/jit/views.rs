//! Finds the arrays and tables whose length and address a loop can keep in registers.
//!
//! Cranelift cannot see that a store to an element, or a rare call, leaves those alone. The choice is
//! only a matter of speed: the translator reads them again after anything that could change them.

use std::ops::Range;

use pentad_bytecode::{LocalId, Op, OpId};

use super::region::{Region, is_call};

/// More would not fit the registers.
const MAX_VIEWS_AT_ONCE: usize = 4;
/// Bounds the work on loops that overlap.
const MAX_LOOPS: usize = 64;

/// Each local, with a loop in which it is indexed and not assigned.
pub(super) fn views(region: &Region) -> Vec<(LocalId, Range<OpId>)> {
    let mut views: Vec<(LocalId, Range<OpId>)> = Vec::new();
    if !region.function.catches.is_empty() {
        return views;
    }
    for ops in region.loops().into_iter().take(MAX_LOOPS) {
        if region.code(&ops).any(|(_, op)| is_call(op) || resizes(op)) {
            continue;
        }
        for local in indexed_locals(region, &ops) {
            let mut around = views.iter().filter(|(_, outer)| outer.end > ops.start);
            if around.clone().count() < MAX_VIEWS_AT_ONCE
                && around.all(|&(known, _)| known != local)
                && region.code(&ops).all(|(_, op)| op != Op::LocalSet(local))
            {
                views.push((local, ops.clone()));
            }
        }
    }
    views
}

/// Whether an instruction can change a length, other than by calling a function.
fn resizes(op: Op) -> bool {
    matches!(op, Op::ArrayResize | Op::Delete | Op::TablePut | Op::TableInsert | Op::TableRemove)
}

fn indexed_locals(region: &Region, ops: &Range<OpId>) -> Vec<LocalId> {
    let verified = &region.program.verified;
    // The operands that were read from locals, each with the height below it.
    let (mut read, mut found): (Vec<(u32, LocalId)>, Vec<LocalId>) = Default::default();
    for (at, op) in region.code(ops) {
        let stack = region.flow.stacks[at];
        let operand = |depth| verified.values(stack).nth(depth);
        let container = match op {
            Op::ArrayGet(_) | Op::TableGet(_) => operand(1),
            Op::ArraySet(_) | Op::TableSet(_) => operand(2),
            _ => None,
        };
        let local = container.and_then(|it| read.iter().rfind(|&&(offset, _)| offset == it.offset));
        found.extend(local.map(|&(_, local)| local).filter(|local| !found.contains(local)));

        // Whatever else is on top afterwards is taken to be a result.
        let top = region.flow.stacks.get(at + 1).and_then(|&after| verified.top(after));
        read.retain(|&(offset, _)| top.is_some_and(|top| offset < top.offset));
        if let Op::LocalGet(local) = op {
            read.push((verified.height(stack), local));
        }
    }
    found
}
