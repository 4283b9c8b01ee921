//! A frame's operands as a typed stack, for the instructions that have no handler of their own.
//!
//! The types are the verifier's, so an [`Operand`] knows what it is and its views are checked.

use pentad_bytecode::arith::Bits;
use pentad_bytecode::{FunctionId, ListId, Signature, StackId, Type};

use super::location::{Location, Pointer};
use crate::heap::{self, Any, Cell, CodeUnit, Sequence, Text};
use crate::layout::{closure, tag};
use crate::{Program, Trap};

pub(super) struct Frame<'a> {
    program: &'a Program,
    base: *mut u64,
    stack: StackId,
}

/// A value and its type. A type of one slot uses the first.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    ty: Type,
    slots: [u64; 2],
}

impl<'a> Frame<'a> {
    /// # Safety
    /// The slots from `base` hold the values of `stack`. The user of the frame follows the
    /// instruction's typing rule: it pushes one result of the right type at most, and last.
    pub(super) unsafe fn new(program: &'a Program, base: *mut u64, stack: StackId) -> Self {
        Self { program, base, stack }
    }

    #[inline(always)]
    fn top(&self) -> Location {
        let height = self.program.verified.height(self.stack);
        Location::slots(self.base.wrapping_add(height as usize))
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Operand {
        let value = self.program.verified.top(self.stack).expect("verified code has its operands");
        self.stack = value.below;
        // SAFETY: `new` was promised a value of this type here.
        Operand { ty: value.ty, slots: unsafe { self.top().read(value.ty) } }
    }

    pub(super) fn push(&mut self, value: Operand) {
        // SAFETY: the frame has room for the instruction's result.
        unsafe { self.top().write(value.ty, value.slots) }
    }

    /// Pushes the `ty` at `location`, which the instruction's typing rule says is one.
    pub(super) fn load(&mut self, location: Location, ty: Type) {
        // SAFETY: a location is made only for a place that exists, and the verifier gave its type.
        self.push(Operand { ty, slots: unsafe { location.read(ty) } });
    }
}

impl<T: Bits> From<T> for Operand {
    fn from(value: T) -> Self {
        Self { ty: T::TYPE.into(), slots: [value.to_slot(), 0] }
    }
}

impl From<Any> for Operand {
    fn from(any: Any) -> Self {
        Self { ty: Type::Any, slots: any.slots() }
    }
}

impl Operand {
    /// # Safety
    /// A value of type `ty` starts at `slot`, and stays reachable while this is in use.
    #[inline]
    pub(super) unsafe fn read(slot: *mut u64, ty: Type) -> Self {
        // SAFETY: promised by the caller.
        Self { ty, slots: unsafe { Location::slots(slot).read(ty) } }
    }

    pub(super) fn value(value: pentad_bytecode::Value) -> Self {
        Self { ty: value.ty().into(), slots: [value.bits(), 0] }
    }

    pub(super) fn reference(ty: Type, cell: Option<Cell>) -> Self {
        Self { ty, slots: [cell.map_or(0, Cell::to_slot), 0] }
    }

    pub(super) fn pointer(members: ListId, pointer: Pointer) -> Self {
        Self { ty: Type::Pointer(members), slots: pointer.to_slots() }
    }

    pub(super) fn ty(self) -> Type {
        self.ty
    }

    pub(super) fn slots(self) -> [u64; 2] {
        self.slots
    }

    pub(super) fn int(self) -> i32 {
        i32::from_slot(self.slots[0])
    }

    /// Writes the value to `location`, which the instruction's typing rule says takes it.
    pub(super) fn store(self, location: Location) {
        // SAFETY: as for `Frame::load`.
        unsafe { location.write(self.ty, self.slots) }
    }

    pub(super) fn cell(self) -> Option<Cell> {
        assert!(self.ty.is_reference());
        // SAFETY: a reference on the stack is a root.
        unsafe { Cell::from_slot(self.slots[0]) }
    }

    pub(super) fn object(self) -> Result<Cell, Trap> {
        heap::usable(self.cell())
    }

    pub(super) fn any(self) -> Any {
        assert!(self.ty == Type::Any);
        // SAFETY: an `any` on the stack is a root.
        unsafe { Any::from_slots(self.slots) }
    }

    /// The elements of an array of `u8`.
    pub(super) fn bytes<'a>(self) -> Result<&'a [u8], Trap> {
        // SAFETY: any packed elements are at least this many initialised bytes.
        self.array().map(|(array, _)| unsafe { array.as_slice() })
    }

    /// The array and the members of its elements.
    pub(super) fn array(self) -> Result<(Sequence, ListId), Trap> {
        let Type::Array(members) = self.ty else { unreachable!("not an array") };
        // SAFETY: its type says that it is an array.
        Ok((unsafe { Sequence::new(self.object()?) }, members))
    }

    /// The pointer and the members of its target.
    pub(super) fn as_pointer(self) -> (Pointer, ListId) {
        let (Type::Pointer(members) | Type::Borrow(members)) = self.ty else {
            unreachable!("not a pointer")
        };
        // SAFETY: its type says that it is a pointer, and its owner is a root.
        (unsafe { Pointer::from_slots(self.slots) }, members)
    }

    pub(super) fn text<U: CodeUnit>(self) -> Text<U> {
        assert!(self.ty == Type::Str(U::UNIT));
        // SAFETY: its type says that it is such a string, and it is a root.
        unsafe { Text::from_slot(self.slots[0]) }
    }

    /// What a function value runs, and the environment that it passes if it is bound.
    pub(super) fn callee(self) -> Option<(FunctionId, Option<Option<Cell>>)> {
        assert!(matches!(self.ty, Type::Function(_)));
        let cell = self.cell()?;
        // SAFETY: its type says that it is a closure, whose environment is a reference or null.
        unsafe {
            let read = |slot| cell.slot(slot).read();
            let environment =
                (read(closure::IS_BOUND) != 0).then(|| Cell::from_slot(read(closure::ENVIRONMENT)));
            Some((FunctionId::new(read(closure::FUNCTION) as usize), environment))
        }
    }

    pub(super) fn to_any(self) -> Self {
        let is_null = self.slots[0] == 0 && !matches!(self.ty, Type::Scalar(_) | Type::Str(_));
        let tag = if is_null { tag::EMPTY } else { tag::of(self.ty) };
        Self { ty: Type::Any, slots: [tag, self.slots[0]] }
    }

    pub(super) fn is_empty_any(self) -> bool {
        self.slots[0] == tag::EMPTY
    }

    /// The content of an `any`, if it is a `ty`.
    pub(super) fn unwrap_any(self, ty: Type, program: &Program) -> Option<Self> {
        assert!(self.ty == Type::Any);
        let [tag, payload] = self.slots;
        let content = Self { ty, slots: [payload, 0] };
        let fits = tag == tag::of(ty)
            && match ty {
                Type::Object(class) => program.is_instance(content.cell()?, class),
                Type::Array(_) => content.cell()?.shape() == program.layouts.shape_of(ty),
                Type::Function(signature) => {
                    // SAFETY: the tag says that it is a closure.
                    let found = unsafe { content.cell()?.slot(closure::SIGNATURE).read() };
                    found == signature_slot(signature)
                }
                _ => true,
            };
        fits.then_some(content)
    }
}

pub(super) fn signature_slot(signature: Signature) -> u64 {
    u64::from(signature.params.raw()) << 32 | u64::from(signature.results.raw())
}
