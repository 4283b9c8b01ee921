//! Follows one function's control flow, and visits each instruction once.
//!
//! The first path to reach an instruction settles its stack, and every other path must agree. Code
//! that no path reaches is checked all the same, as if it started with an empty stack.

use foldhash::HashMap;
use index_vec::{IndexVec, index_vec};

use super::{
    Check, Flow, Hierarchy, LONG_LIST, StackId, Stacks, VerifyError, ensure, limits, lookup,
};
use crate::disasm::Show;
use crate::{Function, ListId, LocalId, Module, OpId, Printable, Type};

pub(super) struct Walker<'a> {
    pub(super) module: &'a Module,
    pub(super) hierarchy: &'a Hierarchy,
    pub(super) function: &'a Function,
    pub(super) variables: IndexVec<LocalId, Type>,
    stacks: &'a mut Stacks,
    stack: StackId,
    deepest: u32,
    /// The stack before each instruction, once something has settled it.
    settled: IndexVec<OpId, Option<StackId>>,
    /// Settled, but not yet visited.
    pending: Vec<OpId>,
    is_target: IndexVec<OpId, bool>,
    at: OpId,
}

pub(super) fn check(
    module: &Module,
    hierarchy: &Hierarchy,
    stacks: &mut Stacks,
    function: &Function,
) -> Result<Flow, VerifyError> {
    let mut walker = Walker {
        module,
        hierarchy,
        function,
        variables: module.variables(function).collect(),
        stacks,
        stack: StackId::EMPTY,
        deepest: 0,
        settled: index_vec![None; function.code.len()],
        pending: Vec::new(),
        is_target: index_vec![false; function.code.len()],
        at: OpId::new(0),
    };
    match walker.walk() {
        Ok(frame_slots) => Ok(Flow {
            stacks: walker.settled.into_iter().flatten().collect(),
            is_target: walker.is_target,
            frame_slots,
        }),
        Err(reason) => {
            let place = format!("function `{}` at {}", Printable(&function.name), walker.at);
            Err(VerifyError { place, reason })
        }
    }
}

impl Walker<'_> {
    /// Gives the size of the frame.
    fn walk(&mut self) -> Check<u32> {
        let code = &self.function.code;
        self.go_on(OpId::new(0))?;
        for catch in &self.function.catches {
            ensure!(catch.start <= catch.end && catch.end <= code.len(), "a catch has a bad range");
            self.push(Type::Any)?;
            self.jump_to(catch.target)?;
            self.pop()?;
        }
        for start in (0..code.len()).map(OpId::new) {
            if self.settled[start].is_none() {
                self.stack = StackId::EMPTY;
                self.arrive(start)?;
            }
            while let Some(at) = self.pending.pop() {
                (self.at, self.stack) = (at, self.settled[at].expect("it has been reached"));
                self.apply(code[at.index()])?;
                if code[at.index()].falls_through() {
                    self.go_on(at + 1)?;
                }
            }
        }

        let variables: u64 = self.variables.iter().map(|ty| u64::from(ty.slots())).sum();
        let slots = variables + u64::from(self.deepest);
        ensure!(slots <= limits::FRAME_SLOTS.into(), "the frame is too large");
        Ok(slots as u32)
    }

    fn go_on(&mut self, next: OpId) -> Check {
        ensure!(next < self.settled.len(), "control runs off the end");
        self.arrive(next)
    }

    fn arrive(&mut self, at: OpId) -> Check {
        match self.settled[at].replace(self.stack) {
            Some(settled) => {
                ensure!(settled == self.stack, "paths reach @{at} with different operand stacks")
            }
            None => self.pending.push(at),
        }
        Ok(())
    }

    pub(super) fn jump_to(&mut self, target: OpId) -> Check {
        lookup(&self.settled, target)?;
        self.is_target[target] = true;
        self.arrive(target)
    }

    pub(super) fn push(&mut self, ty: Type) -> Check {
        self.push_all(&[ty])
    }

    #[inline]
    pub(super) fn push_all(&mut self, types: &[Type]) -> Check {
        self.stack = types.iter().try_fold(self.stack, |below, &ty| self.stacks.push(below, ty))?;
        self.deepest = self.deepest.max(self.stacks.height(self.stack));
        Ok(())
    }

    pub(super) fn push_list(&mut self, list: ListId) -> Check {
        self.remembering(list, |stacks| &mut stacks.pushed, Self::push_all)?;
        self.deepest = self.deepest.max(self.stacks.height(self.stack));
        Ok(())
    }

    pub(super) fn pop_list(&mut self, list: ListId) -> Check {
        self.remembering(list, |stacks| &mut stacks.popped, Self::pop_all)
    }

    /// Applies a list to the stack, unless that has been done before.
    fn remembering(
        &mut self,
        list: ListId,
        known: impl Fn(&mut Stacks) -> &mut HashMap<(StackId, ListId), StackId>,
        apply: impl Fn(&mut Self, &[Type]) -> Check,
    ) -> Check {
        let (types, key) = (&self.module.lists[list], (self.stack, list));
        if types.len() < LONG_LIST {
            return apply(self, types);
        } else if let Some(&stack) = known(self.stacks).get(&key) {
            self.stack = stack;
        } else {
            apply(self, types)?;
            known(self.stacks).insert(key, self.stack);
        }
        Ok(())
    }

    /// Pops values that fit these types, the last first.
    pub(super) fn pop_all(&mut self, types: &[Type]) -> Check {
        for &wanted in types.iter().rev() {
            match self.stacks.top(self.stack) {
                Some(top) if self.hierarchy.fits(top.ty, wanted) => self.stack = top.below,
                _ => return self.pop_as(wanted),
            }
        }
        Ok(())
    }

    pub(super) fn pop(&mut self) -> Check<Type> {
        let top = self.stacks.top(self.stack).ok_or("the operand stack is empty")?;
        self.stack = top.below;
        Ok(top.ty)
    }

    /// Pops a value that `select` recognises as being `wanted`.
    pub(super) fn pop_kind<T>(
        &mut self,
        wanted: &str,
        select: impl FnOnce(Type) -> Option<T>,
    ) -> Check<T> {
        let found = self.pop()?;
        select(found).ok_or_else(|| format!("expected {wanted}, found {}", found.show(self.module)))
    }

    pub(super) fn pop_as(&mut self, wanted: Type) -> Check {
        let found = self.pop()?;
        self.require(found, wanted)
    }

    pub(super) fn require(&self, found: Type, wanted: Type) -> Check {
        ensure!(
            self.hierarchy.fits(found, wanted),
            "expected {}, found {}",
            wanted.show(self.module),
            found.show(self.module)
        );
        Ok(())
    }
}
