//! Removes needless traffic through locals, which inlining and values of several members leave
//! plenty of. Each pass looks at one straight run of code at a time, so the cost is linear.

mod sink;

use index_vec::IndexVec;
use pentad_bytecode::{Line, ListId, LocalId, Op, Type};

use super::StackCode;
use crate::ir::Body;

/// Each round exposes a little more to the next.
const ROUNDS: usize = 3;

pub(crate) fn remove_copies(
    code: &mut StackCode,
    types: &mut Vec<Type>,
    params: usize,
    lists: &IndexVec<ListId, Vec<Type>>,
    body: &Body,
) {
    // A catch can see a local at any moment.
    if !code.catches.is_empty() {
        return;
    }
    let mut is_lent = vec![false; types.len()];
    for (op, _) in &code.ops {
        if let Op::LocalAddress(first, members) = *op {
            is_lent[first.index()..][..lists[members].len()].fill(true);
        }
    }
    // Code as people write it has few values that are stored only to be read once.
    if !body.inlined.is_empty() {
        Pass::new(code, types, &is_lent).sink();
    }
    for _ in 0..ROUNDS {
        let mut pass = Pass::new(code, types, &is_lent);
        pass.propagate();
        pass.drop_stores();
        let keep = pass.keep;
        if !keep.contains(&false) {
            break;
        }
        code.retain(&keep);
    }
    code.simplify_jumps();
    renumber(code, types, params, is_lent);
}

struct Pass<'a> {
    code: &'a mut StackCode,
    types: &'a [Type],
    /// Locals that a borrow can reach. Nothing is known about those.
    is_lent: &'a [bool],
    is_target: Vec<bool>,
    keep: Vec<bool>,
}

/// The nearest later mention of a local in the same block.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    Read { at: usize, is_last: bool },
    Write { at: usize },
}

impl<'a> Pass<'a> {
    fn new(code: &'a mut StackCode, types: &'a [Type], is_lent: &'a [bool]) -> Self {
        let mut is_target = vec![false; code.ops.len()];
        code.positions_mut().for_each(|target| is_target[target.index()] = true);
        Self { keep: vec![true; code.ops.len()], code, types, is_lent, is_target }
    }

    fn op(&self, at: usize) -> Op {
        self.code.ops[at].0
    }

    fn starts_block(&self, at: usize) -> bool {
        at == 0
            || self.is_target[at]
            || matches!(self.op(at - 1), Op::JumpIf(_) | Op::JumpUnless(_))
    }

    fn can_stand_for(&self, a: LocalId, b: LocalId) -> bool {
        self.types[a.index()] == self.types[b.index()]
            && !self.is_lent[a.index()]
            && !self.is_lent[b.index()]
    }

    /// After `a = b`, reads `b` for `a` until either changes or paths meet. Likewise for a constant.
    fn propagate(&mut self) {
        let mut written_at = vec![None; self.types.len()];
        let mut run_start = 0;
        for at in 0..self.keep.len() {
            if self.is_target[at] {
                run_start = at;
            }
            match self.op(at) {
                Op::LocalSet(local) => written_at[local.index()] = Some(at),
                Op::LocalGet(local) => {
                    let Some(store) = written_at[local.index()].filter(|&store| store > run_start)
                    else {
                        continue;
                    };
                    let is_same = match self.op(store - 1) {
                        Op::Const(_) => !self.is_lent[local.index()],
                        Op::LocalGet(source) => {
                            self.can_stand_for(source, local)
                                && written_at[source.index()] < Some(store)
                        }
                        _ => false,
                    };
                    if is_same {
                        self.code.ops[at].0 = self.op(store - 1);
                    }
                }
                _ => {}
            }
        }
    }

    /// The block of each instruction, and the locals that some block reads before it writes them.
    fn blocks(&self) -> (Vec<usize>, Vec<bool>) {
        let (mut blocks, mut crosses_blocks) = (Vec::new(), self.is_lent.to_vec());
        let (mut block, mut written_in) = (0, vec![0; self.types.len()]);
        for at in 0..self.keep.len() {
            block += usize::from(self.starts_block(at));
            blocks.push(block);
            match self.op(at) {
                Op::LocalSet(local) => written_in[local.index()] = block,
                Op::LocalGet(local) if written_in[local.index()] != block => {
                    crosses_blocks[local.index()] = true
                }
                _ => {}
            }
        }
        (blocks, crosses_blocks)
    }

    /// Drops a store that nothing reads, and one that only the next instruction does. A value that
    /// is stored just to be copied goes straight to where it would be copied.
    fn drop_stores(&mut self) {
        let (blocks, crosses_blocks) = self.blocks();
        let mut mentions: Vec<Option<Next>> = vec![None; self.types.len()];
        for at in (0..self.keep.len()).rev() {
            let next = |local: LocalId| {
                mentions[local.index()].filter(
                    |&(Next::Read { at: later, .. } | Next::Write { at: later })| {
                        blocks[later] == blocks[at]
                    },
                )
            };
            let is_dead = |local: LocalId| match next(local) {
                Some(next) => matches!(next, Next::Write { .. }) && !self.is_lent[local.index()],
                None => !crosses_blocks[local.index()],
            };
            let is_dropped = blocks.get(at + 1) == Some(&blocks[at])
                && self.op(at + 1) == Op::Drop
                && self.keep[at + 1];
            match self.op(at) {
                Op::Const(_) | Op::Zero(_) | Op::LocalGet(_) if is_dropped => {
                    self.keep[at..=at + 1].fill(false)
                }
                Op::LocalGet(local) => {
                    mentions[local.index()] = Some(Next::Read { at, is_last: is_dead(local) })
                }
                Op::LocalSet(local) if is_dead(local) => self.code.ops[at].0 = Op::Drop,
                Op::LocalSet(local) => {
                    match next(local) {
                        Some(Next::Read { at: read, is_last: true }) if read == at + 1 => {
                            self.keep[at..=read].fill(false)
                        }
                        Some(Next::Read { at: read, is_last: true }) => {
                            if let Op::LocalSet(copy) = self.op(read + 1)
                                && self.keep[read + 1]
                                && self.can_stand_for(copy, local)
                                && next(copy) == Some(Next::Write { at: read + 1 })
                            {
                                self.code.ops[at].0 = Op::LocalSet(copy);
                                self.keep[read..=read + 1].fill(false);
                                mentions[copy.index()] = Some(Next::Write { at });
                            }
                        }
                        _ => {}
                    }
                    mentions[local.index()] = Some(Next::Write { at });
                }
                _ => {}
            }
        }
    }
}

/// Leaves out the locals that nothing mentions any more.
fn renumber(code: &mut StackCode, types: &mut Vec<Type>, params: usize, mut is_used: Vec<bool>) {
    fn local_mut((op, _): &mut (Op, Line)) -> Option<&mut LocalId> {
        if let Op::LocalGet(local) | Op::LocalSet(local) | Op::LocalAddress(local, _) = op {
            Some(local)
        } else {
            None
        }
    }
    is_used[..params].fill(true);
    code.ops.iter_mut().filter_map(local_mut).for_each(|local| is_used[local.index()] = true);
    let count = |used: &mut usize, &is_used: &bool| {
        Some(LocalId::new(std::mem::replace(used, *used + usize::from(is_used))))
    };
    let numbers: Vec<LocalId> = is_used.iter().scan(0, count).collect();
    code.ops.iter_mut().filter_map(local_mut).for_each(|local| *local = numbers[local.index()]);
    let mut is_used = is_used.into_iter();
    types.retain(|_| is_used.next() == Some(true));
}
