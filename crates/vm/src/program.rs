//! A linked module: immutable, and shared by any number of runs and threads.

use std::sync::{Arc, OnceLock};

use index_vec::IndexVec;
use pentad_bytecode::{
    ConstantId, FunctionId, GlobalId, ListId, NativeId, Op, OpId, StackId, Verified,
};
use smallvec::SmallVec;

use crate::Exports;
use crate::exec::Instr;
use crate::layout::{Layouts, Slots};
use crate::link::Catches;
use crate::methods::MethodTables;
use crate::natives::Import;

/// A module that is ready to run.
pub struct Program {
    pub(crate) verified: Arc<Verified>,
    pub(crate) layouts: Layouts,
    pub(crate) methods: MethodTables,
    pub(crate) globals: Globals,
    pub(crate) natives: IndexVec<NativeId, Import>,
    pub(crate) code: Code,
    /// Made when the embedder first asks for one.
    pub(crate) exports: OnceLock<Exports>,
    #[cfg(jit)]
    pub(crate) hazards: Hazards,
    /// Made when something first gets warm.
    #[cfg(jit)]
    pub(crate) tier: OnceLock<crate::jit::Tier>,
}

/// What may have been done to an object. Code need not look for what cannot be there.
#[derive(Clone, Copy)]
pub(crate) struct Hazards {
    pub(crate) deletion: bool,
    pub(crate) retirement: bool,
    pub(crate) posing: bool,
}

/// The slots of the globals, followed by one for each constant.
pub(crate) struct Globals {
    pub(crate) slots: Slots,
    pub(crate) starts: IndexVec<GlobalId, u32>,
    pub(crate) first_constant: u32,
}

#[derive(Default)]
pub(crate) struct Code {
    pub(crate) instrs: Vec<Instr>,
    /// The bytecode instruction that each linked one came from.
    pub(crate) sources: Vec<(FunctionId, OpId)>,
    pub(crate) functions: IndexVec<FunctionId, LinkedFunction>,
    /// In code order.
    pub(crate) safepoints: Vec<Safepoint>,
    pub(crate) slow_instrs: Vec<SlowInstr>,
    /// The key of each instruction that has a cache.
    pub(crate) field_keys: Vec<ConstantId>,
}

pub(crate) struct LinkedFunction {
    /// The index of its first instruction.
    pub(crate) start: usize,
    /// Those that follow the clearing of its locals, and come before the calls of fallbacks.
    #[cfg(jit)]
    pub(crate) body: std::ops::Range<usize>,
    /// The cache of its first `table.field` or `table.set_field`. The others' follow in order.
    #[cfg(jit)]
    pub(crate) first_field_site: usize,
    pub(crate) params: ListId,
    /// Counts parameters and locals; operands follow them in the frame. It traces only the locals,
    /// since many functions may share one long list of parameters.
    pub(crate) variables: Slots,
    pub(crate) catches: Catches,
}

/// The operands that are live while an instruction calls or allocates.
pub(crate) struct Safepoint {
    pub(crate) instr: usize,
    pub(crate) stack: StackId,
    /// Slots of `stack` that were never written, because their value is a copy of another root.
    pub(crate) unwritten: SmallVec<[u32; 4]>,
}

/// An instruction that takes the slow path: the machine performs it as stack code.
#[derive(Clone, Copy)]
pub(crate) struct SlowInstr {
    pub(crate) op: Op,
    /// The operand stack before it.
    pub(crate) stack: StackId,
    /// The slot where that stack starts.
    pub(crate) base: u32,
}

impl Program {
    pub fn module(&self) -> &Verified {
        &self.verified
    }

    #[inline(always)]
    pub(crate) fn start_of(&self, function: FunctionId) -> *const Instr {
        self.instr(self.code.functions[function].start)
    }

    #[inline(always)]
    pub(crate) fn instr(&self, index: usize) -> *const Instr {
        self.code.instrs.as_ptr().wrapping_add(index)
    }

    pub(crate) fn index_of(&self, ip: *const Instr) -> usize {
        (ip as usize - self.code.instrs.as_ptr() as usize) / size_of::<Instr>()
    }

    pub(crate) fn source_of(&self, ip: *const Instr) -> (FunctionId, OpId) {
        self.code.sources[self.index_of(ip)]
    }

    pub(crate) fn safepoint(&self, ip: *const Instr) -> &Safepoint {
        let found = self.code.safepoints.binary_search_by_key(&self.index_of(ip), |it| it.instr);
        &self.code.safepoints[found.expect("every instruction that calls or allocates has one")]
    }
}
