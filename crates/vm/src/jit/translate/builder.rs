//! Cranelift's function builder, with the idioms that the tier uses everywhere.

use std::ops::{Deref, DerefMut};

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::{F32, F64, I32, I64};
use cranelift_codegen::ir::{
    self, Block, BlockArg, InstBuilder, InstructionData, MemFlagsData, Opcode, Value,
};
use cranelift_codegen::isa::{CallConv, TargetFrontendConfig};
use cranelift_frontend::FunctionBuilder;
use foldhash::HashMap;
use smallvec::SmallVec;

use crate::jit::abi;

/// The values of a few slots.
pub(in crate::jit) type Values = SmallVec<[Value; 2]>;

/// Every access is checked beforehand, so none can fault.
pub(super) const MEMORY: MemFlagsData = MemFlagsData::trusted();

pub(in crate::jit) struct Builder<'a> {
    function: FunctionBuilder<'a>,
    target: TargetFrontendConfig,
    /// What the module will know the function by.
    name: ir::UserExternalName,
    signatures: HashMap<ir::Signature, ir::SigRef>,
}

impl<'a> Deref for Builder<'a> {
    type Target = FunctionBuilder<'a>;

    fn deref(&self) -> &Self::Target {
        &self.function
    }
}

impl DerefMut for Builder<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.function
    }
}

fn block_arguments(values: &[Value]) -> SmallVec<[BlockArg; 4]> {
    values.iter().map(|&value| value.into()).collect()
}

impl<'a> Builder<'a> {
    pub(in crate::jit) fn new(
        function: FunctionBuilder<'a>,
        target: TargetFrontendConfig,
        name: ir::UserExternalName,
    ) -> Self {
        Self { function, target, name, signatures: HashMap::default() }
    }

    /// Gives the function's parameters.
    pub(in crate::jit) fn start(&mut self, signature: ir::Signature) -> Vec<Value> {
        self.func.signature = signature;
        let first = self.create_block();
        self.append_block_params_for_function_params(first);
        self.enter(first).into_vec()
    }

    pub(in crate::jit) fn finish(mut self) {
        self.seal_all_blocks();
        self.function.finalize(self.target);
    }

    pub(super) fn is_cold(&self) -> bool {
        self.current_block().is_some_and(|block| self.func.layout.is_cold(block))
    }

    /// As cold as the current one.
    pub(super) fn block(&mut self, params: &[ir::Type]) -> Block {
        let block = self.create_block();
        params.iter().for_each(|&ty| _ = self.append_block_param(block, ty));
        if self.is_cold() {
            self.set_cold_block(block);
        }
        block
    }

    pub(super) fn cold_block(&mut self) -> Block {
        let block = self.create_block();
        self.set_cold_block(block);
        block
    }

    /// Goes on in a block that nothing more will jump to; gives its parameters.
    pub(super) fn enter(&mut self, block: Block) -> Values {
        self.switch_to_block(block);
        self.seal_block(block);
        self.block_params(block).into()
    }

    pub(super) fn go(&mut self, to: Block, values: &[Value]) {
        self.ins().jump(to, &block_arguments(values));
    }

    /// Goes on only if the test is not 0.
    pub(super) fn need(&mut self, test: Value, otherwise: Block) {
        self.need_or(test, otherwise, &[]);
    }

    pub(super) fn need_or(&mut self, test: Value, otherwise: Block, values: &[Value]) {
        let next = self.block(&[]);
        self.branch(test, true, next, (otherwise, values));
        self.enter(next);
    }

    /// Goes to `near` if whether the test holds is `when`, and lays that out to follow.
    pub(super) fn branch(
        &mut self,
        test: Value,
        when: bool,
        near: Block,
        (far, values): (Block, &[Value]),
    ) {
        let values = block_arguments(values);
        // Cranelift takes the second target first. That matters even if the other is cold: once it has
        // seen a block outside a loop, it lets what was computed before the loop sink into it.
        match when.then(|| self.opposite(test)) {
            None => self.ins().brif(test, far, &values, near, &[]),
            Some(Some(opposite)) => self.ins().brif(opposite, far, &values, near, &[]),
            Some(None) => self.ins().brif(test, near, &[], far, &values),
        };
    }

    /// `None` if it would cost something.
    fn opposite(&mut self, test: Value) -> Option<Value> {
        match self.definition(test) {
            Some(InstructionData::Unary { opcode: Opcode::Uextend, arg }) => self.opposite(arg),
            Some(InstructionData::IntCompare { cond, args: [a, b], .. }) => {
                Some(self.ins().icmp(cond.complement(), a, b))
            }
            Some(InstructionData::FloatCompare { cond, args: [a, b], .. }) => {
                cfg!(target_arch = "x86_64").then(|| self.ins().fcmp(cond.complement(), a, b))
            }
            _ => Some(self.ins().icmp_imm_u(IntCC::Equal, test, 0)),
        }
    }

    /// Goes on only if `value` compares so with `number`.
    pub(super) fn need_that(
        &mut self,
        value: Value,
        relation: IntCC,
        number: i64,
        otherwise: Block,
    ) {
        let test = self.ins().icmp_imm_s(relation, value, number);
        self.need(test, otherwise);
    }

    pub(super) fn type_of(&self, value: Value) -> ir::Type {
        self.func.dfg.value_type(value)
    }

    pub(super) fn word(&mut self, number: i64) -> Value {
        self.ins().iconst(I64, number)
    }

    pub(super) fn address<T>(&mut self, pointer: *const T) -> Value {
        self.word(pointer.expose_provenance() as i64)
    }

    /// The value of this type that a slot with these bits holds.
    pub(super) fn constant(&mut self, ty: ir::Type, bits: u64) -> Value {
        match ty {
            F32 => self.ins().f32const(f32::from_bits(bits as u32)),
            F64 => self.ins().f64const(f64::from_bits(bits)),
            _ => self.ins().iconst(ty, bits as i64),
        }
    }

    fn definition(&self, value: Value) -> Option<InstructionData> {
        self.func.dfg.value_def(value).inst().map(|inst| self.func.dfg.insts[inst])
    }

    /// Whether a float is plainly 2.
    pub(super) fn is_two(&self, value: Value) -> bool {
        match self.definition(value) {
            Some(InstructionData::UnaryIeee32 { imm, .. }) => imm.bits() == 2_f32.to_bits(),
            Some(InstructionData::UnaryIeee64 { imm, .. }) => imm.bits() == 2_f64.to_bits(),
            _ => false,
        }
    }

    /// The bits of an integer that is plainly a constant.
    pub(super) fn known(&self, value: Value) -> Option<u64> {
        match self.definition(value)? {
            InstructionData::UnaryImm { opcode: Opcode::Iconst, imm } => Some(imm.bits() as u64),
            _ => None,
        }
    }

    /// A value as a slot holds it.
    pub(super) fn bits(&mut self, value: Value) -> Value {
        match self.type_of(value) {
            I64 => value,
            ty if ty.is_float() => {
                let integer = self.ins().bitcast(ty.as_int(), MemFlagsData::new(), value);
                self.bits(integer)
            }
            _ => self.ins().uextend(I64, value),
        }
    }

    pub(super) fn of_bits(&mut self, ty: ir::Type, bits: Value) -> Value {
        // Cranelift would move a float to an integer register and back.
        if let Some(InstructionData::LoadNoOffset { opcode: Opcode::Bitcast, arg, .. }) =
            self.definition(bits)
            && self.type_of(arg) == ty
        {
            return arg;
        }
        let integer = if ty.bits() == 32 { self.ins().ireduce(I32, bits) } else { bits };
        if ty.is_float() { self.ins().bitcast(ty, MemFlagsData::new(), integer) } else { integer }
    }

    /// The result of a comparison, as a `bool` of the bytecode.
    pub(super) fn flag(&mut self, test: Value) -> Value {
        self.ins().uextend(I32, test)
    }

    pub(in crate::jit) fn load(&mut self, ty: ir::Type, base: Value, offset: usize) -> Value {
        self.ins().load(ty, MEMORY, base, offset as i32)
    }

    pub(super) fn load_byte(&mut self, ty: ir::Type, base: Value, offset: usize) -> Value {
        self.ins().uload8(ty, MEMORY, base, offset as i32)
    }

    /// Writes no more bytes than the value has.
    pub(in crate::jit) fn store(&mut self, value: Value, base: Value, offset: usize) {
        self.ins().store(MEMORY, value, base, offset as i32);
    }

    /// Writes whole slots.
    pub(super) fn store_slots(&mut self, values: &[Value], base: Value, first: u32) {
        for (slot, &value) in (first as usize..).zip(values) {
            let value = if self.type_of(value).bits() == 64 { value } else { self.bits(value) };
            self.store(value, base, 8 * slot);
        }
    }

    /// The address of element number `index`, which is unsigned.
    pub(super) fn element(&mut self, first: Value, index: Value, stride: usize) -> Value {
        let index = self.bits(index);
        let offset = self.ins().imul_imm_u(index, stride as i64);
        self.ins().iadd(first, offset)
    }

    pub(in crate::jit) fn machine(&mut self) -> Value {
        self.ins().get_pinned_reg(I64)
    }

    pub(super) fn machine_word(&mut self, offset: usize) -> Value {
        let machine = self.machine();
        self.load(I64, machine, offset)
    }

    pub(super) fn set_machine_word(&mut self, offset: usize, value: Value) {
        let machine = self.machine();
        self.store(value, machine, offset);
    }

    pub(in crate::jit) fn host_convention(&self) -> CallConv {
        self.target.default_call_conv
    }

    pub(in crate::jit) fn call(
        &mut self,
        signature: ir::Signature,
        code: Value,
        arguments: &[Value],
    ) -> Vec<Value> {
        let known = self.signatures.entry(signature);
        let signature = *known.or_insert_with_key(|it| self.function.import_signature(it.clone()));
        let call = self.ins().call_indirect(signature, code, arguments);
        self.inst_results(call).into()
    }

    /// Calls the function that is being built.
    pub(super) fn call_self(&mut self, arguments: &[Value]) -> Vec<Value> {
        let signature = self.func.signature.clone();
        let signature = self.import_signature(signature);
        let name = self.function.func.declare_imported_user_function(self.name.clone());
        let own = ir::ExtFuncData {
            name: ir::ExternalName::user(name),
            signature,
            colocated: true,
            patchable: false,
        };
        let own = self.import_function(own);
        let call = self.ins().call(own, arguments);
        self.inst_results(call).into()
    }

    /// Calls one of the [`helpers`](crate::jit::helpers).
    pub(in crate::jit) fn call_host(
        &mut self,
        function: *const (),
        arguments: &[Value],
        result: Option<ir::Type>,
    ) -> Vec<Value> {
        let params = arguments.iter().map(|&argument| self.type_of(argument));
        let signature = abi::signature(self.host_convention(), params, result);
        let code = self.address(function);
        self.call(signature, code, arguments)
    }
}
