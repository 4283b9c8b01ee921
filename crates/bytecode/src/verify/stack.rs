//! Operand stacks of types, shared and interned, so that saving or comparing one costs one word.

use foldhash::HashMap;

use super::{Check, ensure, limits};
use crate::{ListId, Type};

/// From this length up, it pays to remember what popping or pushing a list leads to.
pub(super) const LONG_LIST: usize = 16;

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

/// A tree of stacks, in which a value is a child of the one below it.
///
/// One instruction may push 255 values, so a push seldom hashes: each stack remembers the child that
/// was reached last. Whatever the code does, a run of pushes leaves those paths only a logarithmic
/// number of times, amortised, as in a link-cut tree.
#[derive(Debug)]
pub(super) struct Stacks {
    values: Vec<StackValue>,
    /// For each stack, the empty one first. [`StackId::EMPTY`] if it has no child.
    last_child: Vec<StackId>,
    /// Holds every child that has a sibling.
    siblings: HashMap<(StackId, Type), StackId>,
    /// What is left when values that fit a long list are popped.
    pub(super) popped: HashMap<(StackId, ListId), StackId>,
    /// What pushing a long list gives.
    pub(super) pushed: HashMap<(StackId, ListId), StackId>,
}

impl Default for Stacks {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            last_child: vec![StackId::EMPTY],
            siblings: HashMap::default(),
            popped: HashMap::default(),
            pushed: HashMap::default(),
        }
    }
}

impl Stacks {
    #[inline]
    pub(super) fn top(&self, stack: StackId) -> Option<StackValue> {
        Some(self.values[stack.0.checked_sub(1)? as usize])
    }

    #[inline]
    pub(super) fn height(&self, stack: StackId) -> u32 {
        self.top(stack).map_or(0, |top| top.offset + top.ty.slots())
    }

    #[inline]
    pub(super) fn push(&mut self, below: StackId, ty: Type) -> Check<StackId> {
        let last = self.last_child[below.0 as usize];
        if self.top(last).is_some_and(|it| it.ty == ty) { Ok(last) } else { self.branch(below, ty) }
    }

    #[inline(never)]
    fn branch(&mut self, below: StackId, ty: Type) -> Check<StackId> {
        let fresh = StackId(self.values.len() as u32 + 1);
        let last = self.last_child[below.0 as usize];
        let child = self.top(last).map_or(fresh, |sibling| {
            self.siblings.insert((below, sibling.ty), last);
            *self.siblings.entry((below, ty)).or_insert(fresh)
        });
        if child == fresh {
            ensure!(self.values.len() < limits::STACK_STATES, "too many distinct operand stacks");
            self.values.push(StackValue { ty, offset: self.height(below), below });
            self.last_child.push(StackId::EMPTY);
        }
        self.last_child[below.0 as usize] = child;
        Ok(child)
    }
}
