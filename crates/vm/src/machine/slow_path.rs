//! The slow path: performs, as plain stack code, the instructions that are too seldom used to have
//! a handler or a routine.

use pentad_bytecode::{ClassId, FunctionId, ListId, Op, Signature, Type};

use super::Machine;
use super::frame::{Frame, Operand, signature_slot};
use super::location::{Location, Pointer, copy_elements};
use crate::error::Stop;
use crate::exec::Position;
use crate::heap::Cell;
use crate::heap::WEAK_ENTRY_BYTES;
use crate::layout::{ShapeId, closure};
use crate::{Program, Trap};

impl Program {
    /// An object's class, then its bases.
    fn lineage(&self, object: Cell) -> impl Iterator<Item = ClassId> {
        self.class_and_bases(ClassId::new(object.shape().index()))
    }

    /// The ancestor whose methods an object runs while it poses.
    #[cold]
    #[inline(never)]
    fn posed_class(&self, object: Cell) -> ShapeId {
        let ancestor = self.lineage(object).nth(object.posed_generations().into());
        ancestor.map_or(object.shape(), |class| ShapeId::new(class.index()))
    }

    /// The function that an object runs, given the one that each class does. A position means the same
    /// method in an ancestor's table, or lies past its end.
    #[inline(always)]
    pub(crate) fn method_of(
        &self,
        object: Cell,
        in_class: impl Fn(ShapeId) -> Option<FunctionId>,
    ) -> Option<FunctionId> {
        let posed =
            if object.posed_generations() == 0 { None } else { in_class(self.posed_class(object)) };
        posed.or_else(|| in_class(object.shape()))
    }

    pub(super) fn is_instance(&self, object: Cell, class: ClassId) -> bool {
        self.verified.is_a(ClassId::new(object.shape().index()), class)
    }
}

impl Machine<'_> {
    /// Gives the position to go on from, if that is not the next instruction.
    pub(super) fn perform_op(
        &mut self,
        op: Op,
        frame: &mut Frame,
    ) -> Result<Option<Position>, Stop> {
        match op {
            Op::Throw | Op::Rethrow => {
                if op == Op::Throw {
                    self.thrown_from.clear();
                }
                return Ok(Some(self.throw(frame.pop().slots())?));
            }
            Op::AbortThrown => {
                let status = frame.pop().int();
                return Err(Trap::Thrown(self.message(frame.pop())?, status).into());
            }
            Op::Pose(class) => {
                let object = frame.pop().object()?;
                let generations =
                    self.program.lineage(object).position(|ancestor| ancestor == class);
                object.pose(generations.and_then(|it| it.try_into().ok()).unwrap_or(0));
            }

            Op::Abort => return Err(Trap::Aborted(self.message(frame.pop())?).into()),
            Op::FieldGet(_) | Op::ArrayGet(_) | Op::PointerGet(_) => {
                let (location, ty) = self.pop_place(op, frame)?;
                frame.load(location, ty);
            }
            Op::GlobalSet(_) | Op::FieldSet(_) | Op::ArraySet(_) | Op::PointerSet(_) => {
                let value = frame.pop();
                value.store(self.pop_place(op, frame)?.0);
            }
            Op::Delete => delete(frame.pop())?,
            Op::Retire => frame.pop().object()?.retire(),
            Op::WeakSet => {
                self.make_room(WEAK_ENTRY_BYTES)?;
                let target = frame.pop().cell();
                self.heap.set_weak(frame.pop().object()?, target)?;
            }
            Op::ArrayCopy => {
                let count = frame.pop().int();
                let (from, (source, _)) = (frame.pop().int(), frame.pop().array()?);
                let (to, (target, _)) = (frame.pop().int(), frame.pop().array()?);
                copy_elements((target, to), (source, from), count, &self.program.layouts)?;
                self.meter
                    .charge(self.heap.element_bytes(source.cell().shape(), count as usize))?;
            }
            _ => {
                let result = self.evaluate(op, frame)?;
                frame.push(result);
            }
        }
        Ok(None)
    }

    /// Pops the operands of an instruction that computes one value, and gives that value.
    fn evaluate(&mut self, op: Op, frame: &mut Frame) -> Result<Operand, Trap> {
        let program = self.program;
        let (module, layouts) = (program.verified.module(), &program.layouts);
        Ok(match op {
            Op::New(class) => {
                let ty = Type::Object(class);
                Operand::reference(ty, Some(self.new_record(layouts.shape_of(ty))?))
            }
            Op::FunctionNew(function) => {
                self.new_closure(function, module.functions[function].signature, None)?
            }
            Op::ClosureNew(function, signature) => {
                self.new_closure(function, signature, Some(frame.pop()))?
            }
            Op::Environment(function) => {
                let ty = module.lists[module.functions[function].signature.params][0];
                match frame.pop().callee() {
                    Some((callee, Some(environment))) if callee == function => {
                        Operand::reference(ty, environment)
                    }
                    _ => Operand::reference(ty, None),
                }
            }
            Op::WeakGet => {
                let (otherwise, holder) = (frame.pop(), frame.pop().object()?);
                let ty @ Type::Object(class) = otherwise.ty() else {
                    unreachable!("it is an object")
                };
                let target =
                    self.heap.weak_target(holder).filter(|&it| program.is_instance(it, class));
                target.map_or(otherwise, |target| Operand::reference(ty, Some(target)))
            }
            Op::SameFunction => (frame.pop().callee() == frame.pop().callee()).into(),
            Op::RefOrder => {
                let (right, left) = (frame.pop().slots(), frame.pop().slots());
                (left.cmp(&right) as i32).into()
            }
            Op::PointerDiff => {
                let ((right, _), (left, _)) = (frame.pop().as_pointer(), frame.pop().as_pointer());
                left.distance_from(right, layouts).into()
            }
            Op::AnyIs(ty) => frame.pop().unwrap_any(ty, program).is_some().into(),

            Op::AnyTo(ty) => {
                let any = frame.pop();
                let null = any.is_empty_any().then(|| Operand::reference(ty, None));
                null.or_else(|| any.unwrap_any(ty, program)).ok_or(Trap::WrongType)?
            }

            Op::GlobalAddress(global, members) => {
                let global = self.global(program.globals.starts[global]);
                Operand::pointer(members, Pointer::to_global(global))
            }
            Op::ElementAddress(member, members) => {
                let (element, whole) = self.pop_element(frame)?;
                Operand::pointer(members, element.member(layouts.member_slot(whole, member))?)
            }
            Op::PointerNarrow(member, members) => {
                let (pointer, whole) = frame.pop().as_pointer();
                Operand::pointer(members, pointer.member(layouts.member_slot(whole, member))?)
            }
            Op::PointerStep => {
                let (elements, (pointer, members)) = (frame.pop().int(), frame.pop().as_pointer());
                Operand::pointer(members, pointer.step(elements, layouts)?)
            }
            _ => unreachable!("{op:?} has a handler"),
        })
    }

    /// Pops what names the place of a read or write; gives the place and its type.
    fn pop_place(&self, op: Op, frame: &mut Frame) -> Result<(Location, Type), Trap> {
        let (module, layouts) = (self.program.verified.module(), &self.program.layouts);
        let ((pointer, members), member) = match op {
            Op::GlobalSet(global) => {
                let slots = self.global(self.program.globals.starts[global]);
                return Ok((Location::slots(slots), module.globals[global].ty));
            }
            Op::FieldGet(field) | Op::FieldSet(field) => {
                let slots = frame.pop().object()?.slot(layouts.field_slots[field]);
                return Ok((Location::slots(slots), module.fields[field].ty));
            }
            Op::ArrayGet(member) | Op::ArraySet(member) => (self.pop_element(frame)?, member),
            Op::PointerGet(member) | Op::PointerSet(member) => (frame.pop().as_pointer(), member),
            _ => unreachable!("{op:?} names no place"),
        };
        let location = pointer.locate(layouts.member_slot(members, member), layouts)?;
        Ok((location, module.lists[members][usize::from(member)]))
    }

    fn pop_element(&self, frame: &mut Frame) -> Result<(Pointer, ListId), Trap> {
        let (index, (array, members)) = (frame.pop().int(), frame.pop().array()?);
        Ok((Pointer::to_array(array).step(index, &self.program.layouts)?, members))
    }

    fn new_closure(
        &mut self,
        function: FunctionId,
        signature: Signature,
        environment: Option<Operand>,
    ) -> Result<Operand, Trap> {
        let ty = Type::Function(signature);
        let cell = self.new_record(self.program.layouts.shape_of(ty))?;
        let store = |slot, value: Operand| value.store(Location::slots(cell.slot(slot)));
        store(closure::FUNCTION, function.raw().into());
        store(closure::SIGNATURE, signature_slot(signature).into());
        if let Some(environment) = environment {
            store(closure::IS_BOUND, true.into());
            store(closure::ENVIRONMENT, environment);
        }
        Ok(Operand::reference(ty, Some(cell)))
    }

    /// The program's own words for a trap. They are cut short, as a report copies them several times.
    fn message(&mut self, text: Operand) -> Result<String, Trap> {
        const MAX_BYTES: usize = 256 << 10;
        let bytes = self.units(text.text())?;
        let kept = String::from_utf8_lossy(&bytes[..bytes.len().min(MAX_BYTES)]);
        Ok(kept.into_owned() + if bytes.len() > MAX_BYTES { "..." } else { "" })
    }
}

fn delete(reference: Operand) -> Result<(), Trap> {
    match reference.ty() {
        _ if reference.cell().is_none() => {}
        Type::Array(_) => reference.array()?.0.delete(),
        _ => reference.object()?.delete(),
    }
    Ok(())
}
