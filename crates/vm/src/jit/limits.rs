//! How much may be compiled.
//!
//! Neither the code nor the work on it can count toward a run's limit on memory, or a run would meet that
//! limit sooner in one tier than in the other. Instead they are kept small beside it.

use cranelift_codegen::ir::DataFlowGraph;

/// The most that Cranelift is given at once. Its work grows with the instructions, and with each value in
/// each block that it may be live in.
const MAX_INSTRUCTIONS: usize = 24_000;
const MAX_VALUES_TIMES_BLOCKS: usize = 150_000;
/// More than it allocates for that much.
const MAX_WORK_BYTES: usize = 48 << 20;

/// The most instructions of bytecode that a region takes in from its callees.
pub(super) const MAX_INLINED_OPS: usize = 192;

/// The most that one region's tables may take.
const MAX_NEW_DATA_BYTES: usize = 4 << 20;

/// What a program's code and data may take: a share of the run's limit, within these bounds.
const CODE_SHARE: usize = 8;
const LEAST_CODE_BYTES: usize = 4 << 20;
const MAX_CODE_BYTES: usize = 16 << 20;

/// What one region may take.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    /// While it is being compiled.
    pub(super) work_bytes: usize,
    /// With all of the program's code and data so far.
    pub(super) code_bytes: usize,
    data_bytes: usize,
    /// How many instructions may still be inlined.
    pub(super) inlinable_ops: usize,
}

impl Allowance {
    /// For a run that has this limit on its heap, and this much of its budget unused.
    pub(super) fn new(heap_limit: usize, room: usize) -> Self {
        let work_bytes = room.min(MAX_WORK_BYTES);
        Self {
            work_bytes,
            code_bytes: (heap_limit / CODE_SHARE).clamp(LEAST_CODE_BYTES, MAX_CODE_BYTES),
            data_bytes: 0,
            inlinable_ops: if work_bytes == MAX_WORK_BYTES { MAX_INLINED_OPS } else { 0 },
        }
    }

    /// For a program whose code points at this much already.
    pub(super) fn after(self, data_bytes: usize) -> Self {
        Self { data_bytes: self.code_bytes.min(data_bytes + MAX_NEW_DATA_BYTES), ..self }
    }

    pub(super) fn covers(
        &self,
        code: &DataFlowGraph,
        held_values: usize,
        data_bytes: usize,
    ) -> bool {
        let share = |most: usize| most * self.work_bytes / MAX_WORK_BYTES;
        code.num_insts().max(code.num_values()) <= share(MAX_INSTRUCTIONS)
            && held_values * code.num_blocks() <= share(MAX_VALUES_TIMES_BLOCKS)
            && data_bytes <= self.data_bytes
    }
}
