//! Locals and operands: the values that stand for them, and their slots in the frame.

use std::ops::Range;

use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_frontend::Variable;
use foldhash::{HashMap, HashSet};
use index_vec::IndexVec;
use pentad_bytecode::{ConstantId, LocalId, Op, OpId, StackId, StackValue, Type};
use smallvec::SmallVec;

use super::{Translator, Values, slot_types};
use crate::Jit;
use crate::jit::abi::machine;
use crate::jit::backend::Refusal;
use crate::jit::liveness::Liveness;
use crate::jit::region::RegionKind;
use crate::jit::views::views;
use crate::layout::{Traced, tag};
use crate::program::Safepoint;

/// The most slots of operands, and of locals that are not only in the frame.
const MAX_HELD_VALUES: usize = 1000;

#[derive(Default)]
pub(super) struct Locals {
    places: IndexVec<LocalId, (u32, Type)>,
    /// Absent for one that a borrow can reach, which is only in the frame.
    homes: HashMap<LocalId, Home>,
    /// Those that the region assigns, in order.
    assigned: Vec<LocalId>,
    /// Whether the collector can run while the region does.
    writes_through: bool,
    pub(super) held_values: usize,
    liveness: Liveness,
    views: Vec<View>,
}

#[derive(Clone)]
enum Home {
    /// The region never assigns it.
    Fixed(Values),
    Variables(SmallVec<[Variable; 2]>),
}

/// The length and address of the elements of a local, throughout a loop.
#[derive(Clone)]
struct View {
    local: LocalId,
    ops: Range<OpId>,
    length: Variable,
    data: Variable,
}

impl Locals {
    pub(super) fn slot(&self, local: LocalId) -> u32 {
        self.places[local].0
    }
}

fn is_traced(ty: Type) -> bool {
    Traced::of(ty, 0).is_some()
}

impl Translator<'_, '_, '_> {
    /// Gives the locals and operands their first values. `arguments` came in registers.
    pub(super) fn take_frame(&mut self, arguments: &[Value]) -> Result<(), Refusal> {
        let region = self.region;
        let (places, slots) = self.program.layouts.variables(self.module, region.function);
        let (mut is_lent, mut is_used) =
            (vec![self.surroundings.mode == Jit::Literal; places.len()], vec![false; places.len()]);
        let mut assigned = HashSet::default();
        for (at, &op) in region.function.code.iter().enumerate() {
            match op {
                Op::LocalAddress(first, members) => {
                    is_lent[first.index()..][..self.module.lists[members].len()].fill(true);
                }
                Op::LocalGet(local) | Op::LocalSet(local)
                    if region.ops.contains(&OpId::new(at)) =>
                {
                    is_used[local.index()] = true;
                    assigned.extend((op == Op::LocalSet(local)).then_some(local));
                }
                _ => {}
            }
        }
        let is_held =
            |&(local, _): &(LocalId, _)| is_used[local.index()] && !is_lent[local.index()];
        let held: u32 =
            places.iter_enumerated().filter(is_held).map(|(_, (_, ty))| ty.slots()).sum();
        self.locals.held_values = (held + region.flow.frame_slots - slots.count) as usize;
        if self.locals.held_values > MAX_HELD_VALUES {
            return Err(Refusal::TooLarge);
        }
        let mut safepoints = self.safepoints.keys().chain(self.fallback_safepoints.keys());
        self.locals.writes_through = safepoints.any(|at| region.ops.contains(at));
        self.locals.places = places;

        // Cranelift would neither drop a needless read of the frame's address, nor merge two.
        let (mut frame, params) = (None, self.program.layouts.list_slots(region.linked.params));
        for local in self.locals.places.indices() {
            let (is_lent, (slot, ty)) = (is_lent[local.index()], self.locals.places[local]);
            let is_in_frame = is_lent || (self.locals.writes_through && is_traced(ty));
            if !(is_used[local.index()] || (is_in_frame && region.kind == RegionKind::Function)) {
                continue;
            }
            let first = self.first_value(local, arguments, &mut frame);
            if is_in_frame && region.kind == RegionKind::Function {
                let stored = if is_lent { &first } else { self.for_collector(ty, &first) };
                // The other parameters lie there already.
                let is_due =
                    |&(slot, _): &(u32, _)| !(arguments.len() as u32..params).contains(&slot);
                for (slot, &value) in (slot..).zip(stored).filter(is_due) {
                    let frame = *frame.get_or_insert_with(|| self.frame());
                    self.b.store_slots(&[value], frame, slot);
                }
            }
            if !is_lent {
                let home = if assigned.contains(&local) {
                    self.new_variables(local, &first)
                } else {
                    Home::Fixed(first)
                };
                self.locals.homes.insert(local, home);
            }
        }
        for (local, ops) in views(region).into_iter().filter(|(local, _)| !is_lent[local.index()]) {
            let [length, data] = [I32, I64].map(|ty| self.b.declare_var(ty));
            self.locals.views.push(View { local, ops, length, data });
        }
        if region.kind == RegionKind::Loop {
            let scalars = self.locals.assigned.iter().copied();
            self.locals.liveness = Liveness::of(region, &self.labels.catches, scalars);
            for value in self.stack_values(region.flow.stacks[self.at]) {
                let value = self.load_from_frame(value.ty, self.home(value.offset as usize));
                self.push_all(&value);
            }
        }
        self.open_views(None, self.at);
        Ok(())
    }

    fn first_value(
        &mut self,
        local: LocalId,
        arguments: &[Value],
        frame: &mut Option<Value>,
    ) -> Values {
        let (first, ty) = self.locals.places[local];
        let params = self.program.layouts.list_slots(self.region.linked.params);
        let of_slot = |(slot, &ty): (u32, _)| match arguments.get(slot as usize) {
            Some(&bits) => self.b.of_bits(ty, bits),
            None if slot >= params && self.region.kind == RegionKind::Function => {
                self.b.constant(ty, 0)
            }
            None => {
                let frame = *frame.get_or_insert_with(|| self.frame());
                self.b.load(ty, frame, 8 * slot as usize)
            }
        };
        (first..).zip(slot_types(ty)).map(of_slot).collect()
    }

    /// The slots of a local that its frame must have. Only the collector reads those of a whole function,
    /// and it stops at a tag that stands for no reference.
    fn for_collector<'v>(&self, ty: Type, value: &'v [Value]) -> &'v [Value] {
        let is_plain = ty == Type::Any
            && self.region.kind == RegionKind::Function
            && self.b.known(value[0]).is_some_and(|known| known < tag::FIRST_TRACED);
        if is_plain { &value[..1] } else { value }
    }

    fn new_variables(&mut self, local: LocalId, values: &[Value]) -> Home {
        self.locals.assigned.push(local);
        let declare = |&value: &Value| {
            let ty = self.b.type_of(value);
            let variable = self.b.declare_var(ty);
            self.b.def_var(variable, value);
            variable
        };
        Home::Variables(values.iter().map(declare).collect())
    }

    /// Brings the frame up to date, for the interpreter to go on at `at`.
    pub(super) fn leave_frame(&mut self, at: OpId) {
        self.store_in_frame(&self.operands.clone(), self.region.linked.variables.count);
        for local in self.locals.assigned.clone() {
            let (slot, ty) = self.locals.places[local];
            // A reference keeps its cell alive, even if it is never read again.
            if if is_traced(ty) {
                !self.locals.writes_through
            } else {
                self.locals.liveness.is_live(local, at)
            } {
                let value = self.local_value(local);
                self.store_in_frame(&value, slot);
            }
        }
    }

    fn local_value(&mut self, local: LocalId) -> Values {
        let (slot, ty) = self.locals.places[local];
        match self.locals.homes.get(&local) {
            None => self.load_from_frame(ty, slot),
            Some(Home::Fixed(value)) => value.clone(),
            Some(Home::Variables(variables)) => {
                let read = || variables.iter().map(|&it| self.b.use_var(it)).collect();
                self.facts.locals.entry(local).or_insert_with(read).clone()
            }
        }
    }

    pub(super) fn local_get(&mut self, local: LocalId) {
        let value = self.local_value(local);
        self.push_all(&value);
    }

    pub(super) fn local_set(&mut self, local: LocalId) {
        let (slot, ty) = self.locals.places[local];
        let value = self.pop_value(ty);
        if let Some(Home::Variables(variables)) = self.locals.homes.get(&local) {
            variables
                .iter()
                .zip(&value)
                .for_each(|(&variable, &value)| self.b.def_var(variable, value));
            self.facts.locals.insert(local, value.clone());
            if self.locals.writes_through && is_traced(ty) {
                self.store_in_frame(self.for_collector(ty, &value), slot);
            }
        } else {
            self.store_in_frame(&value, slot);
        }
    }

    /// Whether going from one instruction to another enters a loop that has views.
    pub(super) fn opens_views(&self, from: OpId, to: OpId) -> bool {
        self.locals.views.iter().any(|view| view.ops.contains(&to) && !view.ops.contains(&from))
    }

    /// Reads the views of the loops that are entered. `from` is `None` to read all that are open.
    pub(super) fn open_views(&mut self, from: Option<OpId>, to: OpId) {
        let is_entered = |view: &&View| {
            view.ops.contains(&to) && from.is_none_or(|from| !view.ops.contains(&from))
        };
        for view in self.locals.views.iter().filter(is_entered).cloned().collect::<Vec<_>>() {
            // This may be a side path, whose values are no use to the code that follows it.
            let current = self.facts.locals.clone();
            let cell = match self.local_value(view.local)[..] {
                [tag, payload] => self.table_or_empty(super::dynamic::Dynamic { tag, payload }),
                ref array => self.or_empty(array[0]),
            };
            self.facts.locals = current;
            let (length, data) = (self.length(cell), self.data(cell));
            self.b.def_var(view.length, length);
            self.b.def_var(view.data, data);
        }
    }

    /// The length and address of a container's elements, if a view has them. The length is 0 for what is
    /// no container. That of a table may have grown since.
    pub(super) fn view_of(&mut self, container: &[Value]) -> Option<(Value, Value)> {
        let (Locals { views, homes, .. }, current) = (&self.locals, &self.facts.locals);
        let shows = |view: &&View| {
            let value = match &homes[&view.local] {
                Home::Fixed(value) => Some(value),
                Home::Variables(_) => current.get(&view.local),
            };
            view.ops.contains(&self.at) && value.is_some_and(|value| value[..] == *container)
        };
        let view = views.iter().find(shows)?;
        Some((self.b.use_var(view.length), self.b.use_var(view.data)))
    }

    /// Bottom first.
    pub(super) fn stack_values(&self, stack: StackId) -> Vec<StackValue> {
        let mut values: Vec<_> = self.program.verified.values(stack).collect();
        values.reverse();
        values
    }

    /// Of the operand that was `depth` below the top one when this instruction started.
    pub(super) fn operand_at(&self, depth: usize) -> StackValue {
        let mut values = self.program.verified.values(self.region.flow.stacks[self.at]);
        values.nth(depth).expect("verified code has its operands")
    }

    pub(super) fn type_at(&self, depth: usize) -> Type {
        self.operand_at(depth).ty
    }

    /// The slot of the operand that has this many slots below it.
    pub(super) fn home(&self, offset: usize) -> u32 {
        self.region.linked.variables.count + offset as u32
    }

    pub(super) fn push(&mut self, value: Value) {
        self.operands.push(value);
    }

    pub(super) fn push_all(&mut self, values: &[Value]) {
        self.operands.extend_from_slice(values);
    }

    pub(super) fn pop(&mut self) -> Value {
        self.operands.pop().expect("verified code has its operands")
    }

    pub(super) fn pop_slots(&mut self, count: u32) -> Values {
        self.operands.drain(self.operands.len() - count as usize..).collect()
    }

    pub(super) fn pop_value(&mut self, ty: Type) -> Values {
        self.pop_slots(ty.slots())
    }

    pub(super) fn load_value(&mut self, ty: Type, base: Value, first: u32) -> Values {
        (first as usize..)
            .zip(slot_types(ty))
            .map(|(slot, &ty)| self.b.load(ty, base, 8 * slot))
            .collect()
    }

    pub(super) fn load_from_frame(&mut self, ty: Type, first: u32) -> Values {
        let frame = self.frame();
        self.load_value(ty, frame, first)
    }

    pub(super) fn store_in_frame(&mut self, values: &[Value], first: u32) {
        if !values.is_empty() {
            let frame = self.frame();
            self.b.store_slots(values, frame, first);
        }
    }

    pub(super) fn push_from(&mut self, ty: Type, base: Value, first: u32) {
        let value = self.load_value(ty, base, first);
        self.push_all(&value);
    }

    /// Pushes a pointer that has no owner.
    pub(super) fn push_address(&mut self, base: Value, slot: u32) {
        let pointer = [self.b.word(0), self.b.ins().iadd_imm_u(base, 8 * i64::from(slot))];
        self.push_all(&pointer);
    }

    pub(super) fn globals(&mut self) -> Value {
        self.b.machine_word(machine::GLOBALS)
    }

    pub(super) fn constant(&mut self, constant: ConstantId) -> Value {
        let (globals, slot) =
            (self.globals(), self.program.globals.first_constant + constant.raw());
        let cell = self.b.load(I64, globals, 8 * slot as usize);
        self.facts.not_null.insert(cell);
        cell
    }

    /// Stores the operands that the collector will look at, of those that have not been popped.
    pub(super) fn store_roots(&mut self, safepoint: &Safepoint) {
        for value in self.stack_values(safepoint.stack) {
            let (offset, home) = (value.offset as usize, self.home(value.offset as usize));
            if is_traced(value.ty)
                && !safepoint.unwritten.contains(&home)
                && let Some(slots) = self.operands.get(offset..offset + value.ty.slots() as usize)
            {
                self.store_in_frame(&Values::from(slots), home);
            }
        }
    }
}
