//! Moves a computation from where it is stored to the one place where it is read, so that its result
//! stays in a register. Only what has no effect and cannot fail is moved.

use foldhash::HashMap;
use pentad_bytecode::{BinaryOp, Op, OpId, Type};

use super::Pass;

/// The most instructions that are moved together. This keeps the pass linear.
const MAX_LENGTH: usize = 16;

/// Instructions that push one value and do nothing else.
struct Run {
    start: usize,
    ops: Vec<Op>,
    /// Where a local that they read is next written.
    valid_until: usize,
}

/// How many operands an instruction takes, if it may be moved.
fn arity(op: Op) -> Option<usize> {
    match op {
        Op::Const(_) => Some(0),
        Op::Unary(..) | Op::Convert(..) => Some(1),
        Op::Binary(BinaryOp::DivChecked | BinaryOp::ModChecked, _) => None,
        Op::Binary(BinaryOp::Div | BinaryOp::Rem, ty) if !ty.is_float() => None,
        Op::Binary(..) | Op::Compare(..) => Some(2),
        _ => None,
    }
}

impl Pass<'_> {
    /// For a read of a local, the position of its next write. For a write, that of its only read, if
    /// it has just one and that is in the same block.
    fn sequels(&self) -> Vec<Option<usize>> {
        let (blocks, crosses_blocks) = self.blocks();
        let mut sequels = vec![None; blocks.len()];
        let mut next_write = vec![None::<usize>; self.types.len()];
        // The nearest read before that write, and whether there are more.
        let mut reads = vec![None::<(usize, bool)>; self.types.len()];
        for at in (0..blocks.len()).rev() {
            let is_near = |&later: &usize| blocks[later] == blocks[at];
            match self.op(at) {
                Op::LocalGet(local) => {
                    let read = &mut reads[local.index()];
                    *read = Some((at, read.is_some_and(|(later, _)| is_near(&later))));
                    sequels[at] = next_write[local.index()];
                }
                Op::LocalSet(local) => {
                    let dies_here = next_write[local.index()].replace(at).filter(is_near).is_some()
                        || !crosses_blocks[local.index()];
                    let only =
                        reads[local.index()].take().filter(|&(_, has_more)| !has_more && dies_here);
                    sequels[at] = only.map(|(read, _)| read).filter(is_near);
                }
                _ => {}
            }
        }
        sequels
    }

    pub(super) fn sink(mut self) {
        let is_movable =
            |local: usize| matches!(self.types[local], Type::Scalar(_)) && !self.is_lent[local];
        let sequels = self.sequels();
        // The runs on top of the stack, and those that wait at a read.
        let (mut top, mut moved) = (Vec::<Run>::new(), HashMap::<usize, Run>::default());
        let mut replacements = HashMap::<usize, Vec<Op>>::default();
        for (at, &sequel) in sequels.iter().enumerate() {
            if self.starts_block(at) {
                top.clear();
            }
            match self.op(at) {
                op @ Op::LocalGet(local) if is_movable(local.index()) => {
                    top.push(match moved.remove(&at) {
                        Some(run) => Run { start: at, ..run },
                        None => Run {
                            start: at,
                            ops: vec![op],
                            valid_until: sequel.unwrap_or(usize::MAX),
                        },
                    })
                }
                Op::LocalSet(local) if is_movable(local.index()) => match top.pop().zip(sequel) {
                    Some((run, read)) if read < run.valid_until && run.ops.len() <= MAX_LENGTH => {
                        self.keep[run.start..=at].fill(false);
                        replacements.insert(read, run.ops.clone());
                        moved.insert(read, run);
                    }
                    _ => top.clear(),
                },
                op => match arity(op).and_then(|count| top.len().checked_sub(count)) {
                    Some(first) => {
                        let join = |mut all: Run, next: Run| {
                            all.ops.extend(next.ops);
                            Run { valid_until: all.valid_until.min(next.valid_until), ..all }
                        };
                        let mut run = top.drain(first..).reduce(join).unwrap_or(Run {
                            start: at,
                            ops: Vec::new(),
                            valid_until: usize::MAX,
                        });
                        run.ops.push(op);
                        top.push(run);
                    }
                    None => top.clear(),
                },
            }
        }
        if !replacements.is_empty() {
            self.rewrite(&replacements);
        }
    }

    fn rewrite(self, replacements: &HashMap<usize, Vec<Op>>) {
        let (mut ops, mut positions) = (Vec::new(), Vec::new());
        for (at, (op, line)) in self.code.ops.iter().enumerate() {
            positions.push(OpId::new(ops.len()));
            if self.keep[at] {
                ops.extend(
                    replacements
                        .get(&at)
                        .map_or(std::slice::from_ref(op), |run| run)
                        .iter()
                        .map(|&op| (op, *line)),
                );
            }
        }
        self.code.ops = ops;
        self.code.positions_mut().for_each(|position| *position = positions[position.index()]);
    }
}
