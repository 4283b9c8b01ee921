//! What is compiled in one piece: a whole function, or one loop of it.
//!
//! A loop runs from its first instruction to the last jump back there. It is entered only at the first,
//! and wherever it is left, the interpreter goes on.

use std::ops::Range;

use foldhash::HashMap;
use pentad_bytecode::{Flow, Function, FunctionId, Op, OpId, UnaryOp};

use crate::Program;
use crate::exec::select::FREE_SLOTS;
use crate::program::{LinkedFunction, Safepoint};

/// The most instructions of a region, and of a function that has one. They bound the time that it takes
/// to compile, together with the limit in the translator.
const MAX_REGION_OPS: usize = 4000;
const MAX_FUNCTION_OPS: usize = 50_000;
const MAX_GUARD_OPS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RegionKind {
    Function,
    Loop,
}

pub(super) struct Region<'a> {
    pub(super) program: &'a Program,
    pub(super) id: FunctionId,
    pub(super) function: &'a Function,
    pub(super) flow: &'a Flow,
    pub(super) linked: &'a LinkedFunction,
    pub(super) kind: RegionKind,
    pub(super) ops: Range<OpId>,
}

pub(super) fn target(mut op: Op) -> Option<OpId> {
    op.target_mut().copied()
}

pub(super) fn is_call(op: Op) -> bool {
    matches!(op, Op::Call(_) | Op::CallMethod(_) | Op::CallValue(_))
}

impl<'a> Region<'a> {
    /// The one that starts at this linked instruction, unless it is too large.
    pub(super) fn at(program: &'a Program, index: usize) -> Option<Self> {
        let id = program.code.sources[index].0;
        let (function, linked) =
            (&program.verified.module().functions[id], &program.code.functions[id]);
        if function.code.len() > MAX_FUNCTION_OPS {
            return None;
        }
        let (flow, ops) = (program.verified.flow(id), OpId::new(0)..function.code.len().into());
        let whole = Self { program, id, function, flow, linked, kind: RegionKind::Function, ops };
        // The clearing of a larger frame is charged for.
        let local_slots = linked.variables.count - program.layouts.list_slots(linked.params);
        if index == linked.start && whole.len() <= MAX_REGION_OPS && local_slots <= FREE_SLOTS {
            return Some(whole);
        }
        // If several start here, the instructions between their starts do nothing.
        let ops = whole.loops().into_iter().rfind(|ops| whole.label(ops.start) == index)?;
        Some(Self { kind: RegionKind::Loop, ops, ..whole }).filter(|it| it.len() <= MAX_REGION_OPS)
    }

    /// The start of a function, if that returns early on a test which has no effect and cannot fail.
    pub(super) fn guard(self) -> Option<Self> {
        let start = || self.code(&self.ops).take(MAX_GUARD_OPS);
        let is_harmless = |(at, op): (OpId, Op)| match op {
            Op::Const(_) | Op::Zero(_) | Op::LocalGet(_) | Op::Compare(..) | Op::IsNull => true,
            Op::Convert(..) | Op::AnyIsEmpty | Op::AnyTruth | Op::Unary(UnaryOp::Not, _) => true,
            Op::JumpIf(to) | Op::JumpUnless(to) => to > at,
            _ => false,
        };
        let (last, op) = start().find(|&it| !is_harmless(it))?;
        let has_test = start().take(last.index()).any(|(_, op)| target(op).is_some());
        let lends_locals = self.function.code.iter().any(|op| matches!(op, Op::LocalAddress(..)));
        (op == Op::Return && has_test && !lends_locals)
            .then(|| Self { ops: self.ops.start..last + 1, ..self })
    }

    pub(super) fn len(&self) -> usize {
        self.ops.end.index() - self.ops.start.index()
    }

    pub(super) fn op(&self, at: OpId) -> Op {
        self.function.code[at.index()]
    }

    pub(super) fn code(&self, ops: &Range<OpId>) -> impl Iterator<Item = (OpId, Op)> + use<'a> {
        let code = &self.function.code;
        (ops.start.index()..ops.end.index()).map(move |at| (at.into(), code[at]))
    }

    /// In the order of their starts.
    pub(super) fn loops(&self) -> Vec<Range<OpId>> {
        let back = |(at, op)| {
            target(op).filter(|to| (self.ops.start..=at).contains(to)).map(|to| (to, at + 1))
        };
        let ends: std::collections::BTreeMap<OpId, OpId> =
            self.code(&self.ops).filter_map(back).collect();
        ends.into_iter().map(|(start, end)| start..end).collect()
    }

    /// The index of the first linked instruction for this one, or for a later one if it needs none.
    pub(super) fn label(&self, at: OpId) -> usize {
        let body = self.linked.body.clone();
        body.start + self.program.code.sources[body].partition_point(|&(_, source)| source < at)
    }

    /// Those of the instructions themselves, and those of the calls of their fallbacks.
    pub(super) fn safepoints(&self) -> [HashMap<OpId, &'a Safepoint>; 2] {
        let code = &self.program.code;
        let first = code.safepoints.partition_point(|it| it.instr < self.linked.start);
        let mut found = [HashMap::default(), HashMap::default()];
        for safepoint in
            code.safepoints[first..].iter().take_while(|it| code.sources[it.instr].0 == self.id)
        {
            let is_fallback = safepoint.instr >= self.linked.body.end;
            found[usize::from(is_fallback)].insert(code.sources[safepoint.instr].1, safepoint);
        }
        found
    }
}
