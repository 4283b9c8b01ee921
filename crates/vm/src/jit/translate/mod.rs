//! Writes a region of verified bytecode as Cranelift's instructions, in one pass.
//!
//! Operands and locals are SSA values, one for each slot. A local that may hold a reference is also
//! written through to the frame, and operands that may are stored before a call, so the collector finds
//! the same roots as in the interpreter. Cells never move, so nothing is read back.

mod activation;
mod builder;
mod calls;
mod control;
mod data;
mod dynamic;
mod facts;
mod field;
mod frame;
mod hash;
mod inline;
mod machine;
mod memory;
mod methods;
mod scalar;
mod table;
mod text;

use std::sync::atomic::AtomicUsize;

use cranelift_codegen::ir::types::{F32, F64, I32, I64};
use cranelift_codegen::ir::{self, Value};
use cranelift_frontend::Variable;
use foldhash::HashMap;
use index_vec::IndexVec;
use pentad_bytecode::{FunctionId, Module, Op, OpId, Scalar, Type};

use super::abi;
use super::backend::Refusal;
use super::limits::Allowance;
use super::misses::Misses;
use super::region::{Region, RegionKind};
use super::stubs::Stubs;
use crate::layout::tag;
use crate::link::checkpoints;
use crate::program::Safepoint;
use crate::{Jit, Program};
use activation::Activation;
pub(super) use builder::Builder;
use builder::Values;
use control::Labels;
pub(super) use data::Data;
use facts::Facts;
use frame::Locals;
use inline::Exits;
use machine::Failures;

/// What a region's code may refer to, besides its program, and how much of it there may be.
pub(super) struct Surroundings<'s> {
    pub(super) data: &'s mut Data,
    pub(super) stubs: Stubs,
    pub(super) callees: &'s IndexVec<FunctionId, AtomicUsize>,
    /// The function that the code will be, unless it is a loop.
    pub(super) own: Option<FunctionId>,
    pub(super) mode: Jit,
    pub(super) misses: &'s Misses,
    pub(super) allowance: Allowance,
}

struct Translator<'a, 'b, 's> {
    b: &'a mut Builder<'b>,
    program: &'a Program,
    module: &'a Module,
    region: &'a Region<'a>,
    surroundings: &'a mut Surroundings<'s>,
    /// The interpreter's, for the instructions and for the calls of their fallbacks.
    safepoints: HashMap<OpId, &'a Safepoint>,
    fallback_safepoints: HashMap<OpId, &'a Safepoint>,
    field_sites: HashMap<OpId, usize>,
    checkpoints: IndexVec<OpId, bool>,

    activation: Activation,
    inlined: Option<Exits>,
    fuel: Variable,

    /// The instruction being translated.
    at: OpId,
    operands: Vec<Value>,
    locals: Locals,
    labels: Labels,
    failures: Failures,
    facts: Facts,
}

/// How each slot of a value is held.
fn slot_types(ty: Type) -> &'static [ir::Type] {
    match ty {
        Type::Scalar(Scalar::F32) => &[F32],
        Type::Scalar(Scalar::F64) => &[F64],
        Type::Scalar(scalar) if scalar.size() <= 4 => &[I32],
        _ if ty.slots() == 2 => &[I64, I64],
        _ => &[I64],
    }
}

fn scalar_type(scalar: Scalar) -> ir::Type {
    slot_types(scalar.into())[0]
}

pub(super) fn translate(
    b: &mut Builder,
    region: &Region,
    surroundings: &mut Surroundings,
) -> Result<(), Refusal> {
    let (program, signature) = (region.program, region.function.signature);
    let [params, results] =
        [signature.params, signature.results].map(|it| program.layouts.list_slots(it) as usize);
    let arguments = if region.kind == RegionKind::Function { params } else { 0 };
    let given = b.start(abi::compiled_signature(arguments, results));
    let (activation, fuel) = (Activation::new(b, given[0], given[1]), b.declare_var(I64));
    b.def_var(fuel, given[2]);

    let unwind = b.cold_block();
    let failures = Failures::leading_to(b, unwind);
    let mut translator = Translator::new(b, region, surroundings, activation, fuel, failures);
    if region.kind == RegionKind::Function {
        translator.admit_call(&given);
    }
    translator.body(&given[3..])?;

    translator.b.enter(unwind);
    let failed = translator.b.word(abi::FAILED);
    translator.leave(failed);
    Ok(())
}

impl<'a, 'b, 's> Translator<'a, 'b, 's> {
    fn new(
        b: &'a mut Builder<'b>,
        region: &'a Region<'a>,
        surroundings: &'a mut Surroundings<'s>,
        activation: Activation,
        fuel: Variable,
        failures: Failures,
    ) -> Self {
        let [safepoints, fallback_safepoints] = region.safepoints();
        let has_cache = |op: &Op| matches!(op, Op::TableField(..) | Op::TableSetField(..));
        let caching = region.function.code.iter().enumerate().filter(|(_, op)| has_cache(op));
        Self {
            b,
            program: region.program,
            module: region.program.verified.module(),
            region,
            surroundings,
            safepoints,
            fallback_safepoints,
            field_sites: caching
                .map(|(at, _)| at.into())
                .zip(region.linked.first_field_site..)
                .collect(),
            checkpoints: checkpoints(region.function),
            activation,
            inlined: None,
            fuel,
            at: region.ops.start,
            operands: Vec::new(),
            locals: Locals::default(),
            labels: Labels::new(region),
            failures,
            facts: Facts::default(),
        }
    }

    /// `arguments` are the first slots of the frame, which do not lie there yet.
    fn body(&mut self, arguments: &[Value]) -> Result<(), Refusal> {
        self.take_frame(arguments)?;
        let mut is_reached = true;
        for (at, op) in self.region.code(&self.region.ops) {
            is_reached = self.arrive(at, is_reached) && {
                self.step(at);
                op.falls_through()
            };
            self.check_size()?;
        }
        self.finish_paths(is_reached)?;
        self.finish_trap();
        Ok(())
    }

    fn check_size(&self) -> Result<(), Refusal> {
        let Surroundings { allowance, data, .. } = &self.surroundings;
        let fits = self.inlined.is_some()
            || allowance.covers(&self.b.func.dfg, self.locals.held_values, data.bytes());
        if fits { Ok(()) } else { Err(Refusal::TooLarge) }
    }

    fn frame(&mut self) -> Value {
        self.activation.frame(self.b)
    }

    fn step(&mut self, at: OpId) {
        self.at = at;
        if self.checkpoints[at] {
            self.checkpoint();
        }
        self.instruction(self.region.op(at));
    }

    fn instruction(&mut self, op: Op) {
        let Program { layouts, globals, .. } = self.program;
        match op {
            Op::Const(value) => {
                let value = self.b.constant(scalar_type(value.ty()), value.bits());
                self.push(value);
            }
            Op::Zero(ty) => {
                let zero = self.zero(ty);
                self.push_all(&zero);
            }
            Op::Data(constant) => {
                let cell = self.constant(constant);
                self.push(cell);
            }
            Op::Drop => {
                let value = self.pop_value(self.type_at(0));
                if self.surroundings.mode == Jit::Literal {
                    self.store_in_frame(&value, self.home(self.operands.len()));
                }
            }
            Op::Dup => {
                let first = self.operands.len() - self.type_at(0).slots() as usize;
                self.operands.extend_from_within(first..);
            }
            Op::Upcast(_) | Op::ToBorrow => {}

            Op::LocalGet(local) => self.local_get(local),
            Op::LocalSet(local) => self.local_set(local),
            Op::LocalAddress(local, _) => {
                let frame = self.frame();
                self.push_address(frame, self.locals.slot(local));
            }
            Op::GlobalGet(global) => {
                let base = self.globals();
                self.push_from(self.module.globals[global].ty, base, globals.starts[global]);
            }
            Op::GlobalSet(global) => {
                let (value, base) =
                    (self.pop_value(self.module.globals[global].ty), self.globals());
                self.b.store_slots(&value, base, globals.starts[global]);
            }
            Op::GlobalAddress(global, _) => {
                let base = self.globals();
                self.push_address(base, globals.starts[global]);
            }

            Op::Jump(to) => self.jump(to),
            Op::JumpIf(to) => self.branch(true, to),
            Op::JumpUnless(to) => self.branch(false, to),
            Op::Return => self.return_(),
            Op::Call(function) => self.call_function(function),
            Op::CallMethod(method) => self.call_method(method),
            Op::CallValue(signature) => self.call_value(signature),

            Op::New(class) => self.new_object(class),
            Op::FieldGet(field) => {
                self.field_get(self.module.fields[field].ty, layouts.field_slots[field])
            }
            Op::FieldSet(field) => {
                self.field_set(self.module.fields[field].ty, layouts.field_slots[field])
            }
            Op::FieldAddress(field, _) => self.field_address(layouts.field_slots[field]),
            Op::Check => drop(self.pop_usable()),
            Op::IsNull => self.is_null(),
            Op::SameRef => self.same_reference(),
            Op::Weaken => self.weaken(),
            Op::Downcast(class) => self.downcast(class),

            Op::ArrayLen => self.array_len(),
            Op::ArrayCount | Op::StrLen => self.count(),
            Op::ArrayGet(member) => self.element_get(member),
            Op::ArraySet(member) => self.element_set(member),
            Op::ArrayResize => self.resize(),
            Op::ElementAddress(member, _) => self.element_address(member),
            Op::PointerGet(member) => self.pointer_get(member),
            Op::PointerSet(member) => self.pointer_set(member),
            Op::HashFind => self.hash_find(),

            Op::StrAt => self.string_at(),
            Op::StrConcat => self.concatenate(),
            Op::StrCompare => self.compare_strings(),

            Op::ToAny => self.wrap(),
            Op::AnyIs(ty @ (Type::Scalar(_) | Type::Str(_))) => self.has_tag(tag::of(ty)),
            Op::AnyIsEmpty => self.has_tag(tag::EMPTY),
            Op::AnyTo(ty @ (Type::Scalar(_) | Type::Str(_))) => self.unwrap(ty),
            Op::AnyTruth => self.truth(),
            Op::AnyNumber(to, fallback) => self.any_number(to, fallback),
            Op::AnyBinary(op, fallback) => self.any_binary(op, fallback),
            Op::AnyCompare(op, fallback) => self.any_compare(op, fallback),

            Op::TableKind => self.table_kind(),
            Op::TableLen => self.table_len(),
            Op::TableCopy => self.table_copy(),
            Op::TableGet(fallback) => self.table_get(fallback),
            Op::TableSet(fallback) => self.table_set(fallback),
            Op::TableField(key, fallback) => self.table_field(key, fallback),
            Op::TableSetField(key, fallback) => self.table_set_field(key, fallback),

            Op::Convert(from, to) => self.convert(from, to),
            Op::Binary(op, ty) => self.binary(op, ty),
            Op::Compare(op, ty) => self.compare(op, ty),
            Op::Unary(op, ty) => self.unary(op, ty),
            _ => self.on_machine(),
        }
    }

    fn zero(&mut self, ty: Type) -> Values {
        slot_types(ty).iter().map(|&ty| self.b.constant(ty, 0)).collect()
    }
}
