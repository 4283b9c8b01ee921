//! Where the function being translated has its frame and its call records.
//!
//! Both addresses lie on the native stack, and are read where they are needed. Most code needs them only
//! on rare paths, and would otherwise give up two registers to them.

use std::mem::offset_of;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, StackSlot, StackSlotData, StackSlotKind, Value};
use smallvec::SmallVec;

use super::Builder;
use crate::exec::{Instr, Position};
use crate::jit::abi::{MAX_INLINE_DEPTH, NATIVE_FRAME_BYTES};

const FRAME: i32 = 0;
const NEXT_CALL: i32 = 8;

#[derive(Clone)]
pub(super) struct Activation {
    addresses: StackSlot,
    /// How many slots this frame lies above that of the region.
    offset: u32,
    /// The inlined calls that lead here, each with its caller's offset.
    inlined: SmallVec<[(*const Instr, u32); MAX_INLINE_DEPTH]>,
}

impl Activation {
    pub(super) fn new(b: &mut Builder, frame: Value, next_call: Value) -> Self {
        // With this much, an inlined call takes as much of the native stack as any other is counted for.
        let bytes = (NATIVE_FRAME_BYTES * MAX_INLINE_DEPTH) as u32;
        let addresses =
            b.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, bytes, 3));
        b.ins().stack_store(I64, frame, addresses, FRAME);
        b.ins().stack_store(I64, next_call, addresses, NEXT_CALL);
        Self { addresses, offset: 0, inlined: SmallVec::new() }
    }

    /// That of a callee whose frame starts at `slot`.
    pub(super) fn of_inlined(&self, call: *const Instr, slot: u32) -> Self {
        let mut inlined = self.inlined.clone();
        inlined.push((call, self.offset));
        Self { offset: self.offset + slot, inlined, ..*self }
    }

    pub(super) fn inline_depth(&self) -> usize {
        self.inlined.len()
    }

    pub(super) fn frame(&self, b: &mut Builder) -> Value {
        let outermost = b.ins().stack_load(I64, I64, self.addresses, FRAME);
        b.ins().iadd_imm_u(outermost, 8 * i64::from(self.offset))
    }

    /// Writes the records of the inlined calls; gives the frame, and the place of the next record.
    pub(super) fn record(&self, b: &mut Builder) -> [Value; 2] {
        let [outermost, records] =
            [FRAME, NEXT_CALL].map(|at| b.ins().stack_load(I64, I64, self.addresses, at));
        for (position, &(call, offset)) in self.inlined.iter().enumerate() {
            let record = position * size_of::<Position>();
            let (ip, frame) =
                (b.address(call), b.ins().iadd_imm_u(outermost, 8 * i64::from(offset)));
            b.store(ip, records, record + offset_of!(Position, ip));
            b.store(frame, records, record + offset_of!(Position, fp));
        }
        [
            b.ins().iadd_imm_u(outermost, 8 * i64::from(self.offset)),
            b.ins().iadd_imm_u(records, (self.inlined.len() * size_of::<Position>()) as i64),
        ]
    }
}
