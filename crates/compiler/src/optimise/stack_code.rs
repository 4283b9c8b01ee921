//! One function's stack code, while it is still being worked on.

use pentad_bytecode::{Catch, Line, Op, OpId};

#[derive(Default)]
pub(crate) struct StackCode {
    pub(crate) ops: Vec<(Op, Line)>,
    pub(crate) catches: Vec<Catch>,
}

impl StackCode {
    /// Every mention of an instruction's position.
    pub(crate) fn positions_mut(&mut self) -> impl Iterator<Item = &mut OpId> {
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
}
