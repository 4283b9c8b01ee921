//! The machine's state, its allocations, and its roots.

use std::cell::Cell as Shared;

use pentad_bytecode::{Constant, ConstantId};

use super::FieldSite;
use super::border::Border;
use super::frame::{Frame, Operand};
use super::location::{Location, Pointer};
use super::memory::Memory;
use super::meter::Meter;
use super::stack::Stack;
use crate::error::Stop;
use crate::exec::{Position, Registers};
use crate::heap::{Any, Cell, Heap, Marker};
use crate::layout::{SLOT_BYTES, ShapeId, Traced};
use crate::natives::System;
use crate::program::{LinkedFunction, SlowInstr};
use crate::{Host, Limits, Program, Trap};

pub(crate) struct Machine<'a> {
    pub(crate) stack: Stack,
    pub(crate) program: &'a Program,
    /// Pointers hold their addresses, hence the shared mutability.
    globals: Box<[Shared<u64>]>,
    /// The position is current whenever code outside a handler runs.
    pub(crate) saved: Registers,
    pub(crate) heap: Heap<'a>,
    pub(crate) meter: Meter<'a>,
    pub(crate) field_sites: Box<[FieldSite]>,
    pub(crate) system: System<'a>,
    /// The frames from the latest `throw` to the one that caught it last, innermost first.
    pub(super) thrown_from: Vec<Position>,
    /// How many calls were in progress at the last of those.
    pub(super) catcher_depth: usize,
    pub(crate) stop: Option<Stop>,
    pub(super) border: Border,
    #[cfg(jit)]
    pub(crate) jit: crate::jit::State,
}

impl<'a> Machine<'a> {
    pub(crate) fn new(program: &'a Program, host: Host<'a>, limits: Limits) -> Result<Self, Trap> {
        let memory = Memory::new(program.globals.slots.count, host.files, limits.collection);
        // SAFETY: the memory is fresh, and as large as the program needs.
        let mut machine =
            unsafe { Self::around(memory, Stack::of(program, limits)?, program, host, limits) };
        machine.make_constants().map(|()| machine)
    }

    /// Nothing may be called before [`Self::make_constants`] has succeeded.
    ///
    /// # Safety
    /// The stack was made for `program`. The memory has room for its globals, and all that it holds
    /// is valid for its types.
    pub(super) unsafe fn around(
        memory: Memory,
        stack: Stack,
        program: &'a Program,
        host: Host<'a>,
        limits: Limits,
    ) -> Self {
        let start = Position { ip: program.instr(0), fp: stack.first_frame() };
        Self {
            stack,
            program,
            globals: memory.globals,
            saved: Registers::new(start, 0),
            meter: Meter::new(limits, host.interrupt),
            field_sites: Box::default(),
            heap: Heap::new(memory.space, &program.layouts, limits),
            system: System::new(host, memory.process, limits.heap_bytes),
            thrown_from: Vec::new(),
            catcher_depth: 0,
            stop: None,
            border: Border::default(),
            #[cfg(jit)]
            jit: crate::jit::State::new(limits.jit),
        }
    }

    pub(super) fn into_memory(self) -> Memory {
        Memory {
            space: self.heap.into_space(),
            globals: self.globals,
            process: self.system.process,
        }
    }

    /// Makes those that the memory lacks.
    pub(super) fn make_constants(&mut self) -> Result<(), Trap> {
        let (program, mut constants) = (self.program, Vec::new());
        let slots = program.globals.first_constant..;
        for (slot, constant) in slots.zip(&program.verified.module().constants) {
            if self.globals[slot as usize].get() == 0 {
                let made = self.make_constant(constant)?;
                self.globals[slot as usize].set(made.to_slot());
            }
            // SAFETY: the slot holds the constant, and is a root.
            constants.push(unsafe { Operand::read(self.global(slot), constant.ty) });
        }
        let site = |key: &ConstantId| FieldSite {
            key: constants[key.index()].to_any().any(),
            position: 0,
        };
        self.field_sites = program.code.field_keys.iter().map(site).collect();
        Ok(())
    }

    fn make_constant(&mut self, constant: &Constant) -> Result<Cell, Trap> {
        const { assert!(cfg!(target_endian = "little"), "constants are copied as they are stored") };
        self.heap.packed(self.program.layouts.shape_of(constant.ty), &constant.bytes)
    }

    /// The address of a slot of the globals.
    #[inline(always)]
    pub(crate) fn global(&self, slot: u32) -> *mut u64 {
        self.globals.as_ptr().wrapping_add(slot as usize).cast::<u64>().cast_mut()
    }

    #[cold]
    pub(crate) fn stop(&mut self, stop: Stop) {
        self.stop = Some(stop);
    }

    /// Gives `None` after recording why the machine stops, which is all that a handler can use.
    #[inline(always)]
    pub(crate) fn or_stop<T>(&mut self, result: Result<T, impl Into<Stop>>) -> Option<T> {
        result.map_err(|stop| self.stop(stop.into())).ok()
    }

    /// Spends the unit that a ration lacked, and gives a new one; `None` if the machine stops.
    #[inline(never)]
    pub(crate) fn refuel(&mut self) -> Option<u64> {
        let ration = self.new_ration()?;
        #[cfg(jit)]
        self.take_sample();
        Some(ration)
    }

    pub(crate) fn new_ration(&mut self) -> Option<u64> {
        self.meter.ration = 0;
        let ration = self.meter.spend(1).map(|()| self.meter.ration);
        self.or_stop(ration)
    }

    /// Charges for a handler's work on this much memory; false if the machine stops.
    #[inline(never)]
    pub(crate) fn charge(&mut self, bytes: usize) -> bool {
        let charged = self.meter.charge(bytes);
        self.or_stop(charged).is_some()
    }

    /// Notes work that no fuel is spent on, and that takes as long as handling this much memory;
    /// false if the machine stops.
    #[inline(never)]
    pub(crate) fn note_free_work(&mut self, bytes: usize) -> bool {
        let noted = self.meter.watch.step(bytes);
        self.or_stop(noted).is_some()
    }

    /// The slow path of `new`.
    #[inline(never)]
    pub(crate) fn new_object(&mut self, shape: ShapeId) -> Option<Cell> {
        let object = self.new_record(shape);
        self.or_stop(object)
    }

    /// Performs a slow instruction and moves to the next that is due; false if the machine stops.
    ///
    /// # Safety
    /// The saved position is at the instruction that the linker made `site` for.
    #[inline(never)]
    pub(crate) unsafe fn perform(&mut self, site: u32) -> bool {
        // SAFETY: promised by the caller.
        let goes_on = unsafe { self.perform_slow(self.program.code.slow_instrs[site as usize]) };
        // A throw may have passed compiled frames, which must be left first.
        #[cfg(jit)]
        let goes_on = goes_on && self.runs_innermost_frame();
        goes_on
    }

    /// # Safety
    /// The saved position is at that instruction, and its operands are at home.
    #[inline]
    pub(crate) unsafe fn perform_slow(&mut self, slow: SlowInstr) -> bool {
        let at = self.saved.at;
        // SAFETY: promised by the caller.
        let mut frame =
            unsafe { Frame::new(self.program, at.fp.add(slow.base as usize), slow.stack) };
        let next = self.perform_op(slow.op, &mut frame);
        let Some(next) = self.or_stop(next) else { return false };
        self.saved.at = next.unwrap_or(Position { ip: at.ip.wrapping_add(1), ..at });
        true
    }

    /// Unwinds to the innermost catch and gives it the value; gives the position of its code.
    pub(super) fn throw(&mut self, value: [u64; 2]) -> Result<Position, Trap> {
        let program = self.program;
        let frames =
            self.stack.frames(self.saved.at).take(self.stack.depth() - self.border.outer_depth);
        let catcher = frames.enumerate().find_map(|(depth, frame)| {
            let (function, op) = program.source_of(frame.ip);
            let function = &program.code.functions[function];
            let target = function.catches.target(op)?;
            Some((depth, Position { ip: program.instr(target), ..frame }, function.variables.count))
        });
        let (depth, catch, base) = catcher.ok_or(Trap::Uncaught)?;
        self.meter.spend(1)?;
        self.meter.charge(depth * size_of::<Position>())?;
        // A rethrow's own frame is on record already, at the place where it was interrupted.
        let known = self.thrown_from.len().min(1);
        // Only a loop of rethrows can pass through more frames than the stack has room for.
        let room = self.stack.capacity().saturating_sub(self.thrown_from.len());
        let passed = self.stack.frames(self.saved.at).take(depth + 1).skip(known);
        self.thrown_from.extend(passed.take(room));
        self.stack.unwind(depth);
        self.catcher_depth = self.stack.depth();
        // SAFETY: the verifier gave the catch a stack of one `any`, and counted it in the frame.
        unsafe { catch.fp.add(base as usize).cast::<[u64; 2]>().write(value) };
        Ok(catch)
    }

    /// Where the member at `slot` of a pointer's target is now; `None` if the machine stops.
    ///
    /// # Safety
    /// The two values are the slots of a pointer.
    #[inline(never)]
    pub(crate) unsafe fn locate(&mut self, owner: u64, offset: u64, slot: u32) -> Option<Location> {
        // SAFETY: promised by the caller.
        let location =
            unsafe { Pointer::from_slots([owner, offset]) }.locate(slot, &self.program.layouts);
        self.or_stop(location)
    }

    pub(super) fn new_record(&mut self, shape: ShapeId) -> Result<Cell, Trap> {
        self.make_room(Heap::record_bytes(self.program.layouts.record_slots(shape)))?;
        self.heap.record(shape)
    }

    /// Collects garbage if that is due before `bytes` are allocated. The current instruction's
    /// operands stay alive, provided that it has not pushed a result yet.
    #[inline(always)]
    pub(crate) fn make_room(&mut self, bytes: usize) -> Result<(), Trap> {
        self.make_room_keeping(bytes, &[]).map(drop)
    }

    /// Likewise, for an instruction whose operands are not on its stack. Gives whether it collected.
    #[inline(always)]
    pub(super) fn make_room_keeping(
        &mut self,
        bytes: usize,
        operands: &[Any],
    ) -> Result<bool, Trap> {
        if self.heap.is_calm(bytes) && self.meter.try_charge(bytes) {
            return Ok(false);
        }
        self.make_room_slowly(bytes, operands)
    }

    #[cold]
    fn make_room_slowly(&mut self, bytes: usize, operands: &[Any]) -> Result<bool, Trap> {
        let is_due = self.heap.is_due(bytes);
        if is_due {
            self.collect(operands, drop)?;
        }
        // What cannot fit is about to be refused for want of memory, which says more.
        self.meter.charge(bytes).map_err(|trap| self.heap.refusal(bytes).unwrap_or(trap))?;
        Ok(is_due)
    }

    /// Only a weak reference could tell, so without one it does nothing.
    pub(crate) fn collect_on_request(&mut self) -> Result<(), Trap> {
        if self.heap.has_weak_references() { self.collect(&[], drop) } else { Ok(()) }
    }

    /// Tells a native's scratch what it may take. Garbage and empty chunks make way for it.
    #[inline]
    pub(crate) fn make_scratch_room(&mut self) -> Result<(), Trap> {
        if self.heap.is_cramped() {
            if self.heap.may_have_much_garbage() {
                self.collect(&[], drop)?;
            }
            self.heap.shrink();
        }
        self.system.scratch.allow(self.heap.room());
        Ok(())
    }

    #[cold]
    pub(crate) fn collect(&mut self, operands: &[Any], meet: impl FnMut(Cell)) -> Result<(), Trap> {
        let (program, globals) = (self.program, self.global(0));
        let (frames, held) = (self.stack.frames(self.saved.at), self.system.held_strings());
        let handles = self.border.roots.live();
        // SAFETY: globals and handles hold values of their types, and every frame is at a safepoint:
        // the running one allocates, and the others call.
        let visit_roots = |marker: &mut Marker| unsafe {
            let mut slots = program.globals.slots.count as usize + held.len();
            operands.iter().copied().chain(held).for_each(|root| marker.visit_any(root));
            for handle in handles {
                marker.visit_any(Any::from_slots(handle));
                slots += handle.len();
            }
            marker.visit_all(globals, &program.globals.slots.traced);
            for frame in frames {
                let frame_slots = visit_frame(marker, program, frame);
                slots += frame_slots + 1;
                if !marker.goes_on(frame_slots * SLOT_BYTES as usize) {
                    break;
                }
            }
            slots * SLOT_BYTES as usize
        };
        let work = self.heap.collect(&self.meter.watch, visit_roots, meet)?;
        self.meter.charge(work)
    }
}

/// Gives the number of its slots.
///
/// # Safety
/// The frame is at a safepoint.
unsafe fn visit_frame(marker: &mut Marker, program: &Program, frame: Position) -> usize {
    let LinkedFunction { params, variables, .. } =
        &program.code.functions[program.source_of(frame.ip).0];
    // SAFETY: variables keep their declared types, and locals are cleared by the prologue.
    unsafe {
        marker.visit_all(frame.fp, &variables.traced);
        marker.visit_all(frame.fp, program.layouts.traced_members(*params));
    }

    let safepoint = program.safepoint(frame.ip);
    let mut stack = safepoint.stack;
    while let Some(operand) = program.verified.top(stack) {
        let slot = variables.count + operand.offset;
        if let Some(traced) = Traced::of(operand.ty, slot)
            && !safepoint.unwritten.contains(&slot)
        {
            // SAFETY: the verifier proved the operand's type, and the linker that it is at home.
            unsafe { marker.visit(frame.fp, traced) };
        }
        stack = operand.below;
    }
    (variables.count + program.verified.height(safepoint.stack)) as usize
}
