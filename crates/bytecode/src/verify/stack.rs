//! Operand stacks of types, shared and interned, so that saving or comparing one costs one word.

use foldhash::HashMap;

use super::{Check, ensure, limits};
use crate::Type;

/// A whole operand stack. Two stacks hold the same types exactly when their ids are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StackId(u32);

impl StackId {
    pub const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy, Debug)]
pub struct StackValue {
    pub ty: Type,
    /// The slots taken by the values below this one.
    pub offset: u32,
    pub below: StackId,
}

#[derive(Debug, Default)]
pub(super) struct Stacks {
    values: Vec<StackValue>,
    interned: HashMap<(StackId, Type), StackId>,
}

impl Stacks {
    pub(super) fn top(&self, stack: StackId) -> Option<StackValue> {
        Some(self.values[stack.0.checked_sub(1)? as usize])
    }

    pub(super) fn height(&self, stack: StackId) -> u32 {
        self.top(stack).map_or(0, |top| top.offset + top.ty.slots())
    }

    pub(super) fn push(&mut self, below: StackId, ty: Type) -> Check<StackId> {
        ensure!(self.values.len() < limits::STACK_STATES, "too many distinct operand stacks");
        let offset = self.height(below);
        Ok(*self.interned.entry((below, ty)).or_insert_with(|| {
            self.values.push(StackValue { ty, offset, below });
            StackId(self.values.len() as u32)
        }))
    }
}
