//! Passes values between slots and the Rust functions behind natives.

use pentad_bytecode::arith::Bits;
use pentad_bytecode::{Module, Scalar, Type, Unit};

use super::System;
use crate::Trap;
use crate::heap::{self, Cell, CodeUnit, Sequence, Text};
use crate::layout::ShapeId;
use crate::machine::{Machine, Run};

/// The types that a native can take or give, named without reference to any module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Scalar(Scalar),
    Str(Unit),
    ByteArray,
}

impl Kind {
    pub(super) fn of(ty: Type, module: &Module) -> Option<Self> {
        match ty {
            Type::Scalar(scalar) => Some(Self::Scalar(scalar)),
            Type::Str(unit) => Some(Self::Str(unit)),
            _ => (module.packed_element(ty) == Some(Scalar::U8)).then_some(Self::ByteArray),
        }
    }

    fn name(self) -> String {
        match self {
            Self::Scalar(scalar) => scalar.to_string(),
            Self::Str(Unit::Byte) => "str8".into(),
            Self::Str(Unit::Wide) => "str16".into(),
            Self::ByteArray => "[u8]".into(),
        }
    }
}

/// A function that modules can import.
pub struct NativeInfo {
    pub name: &'static str,
    pub doc: &'static str,
    pub(super) params: &'static [Kind],
    pub(super) result: Option<Kind>,
    /// Its immediate is the shape of its result, if that is an array.
    pub(crate) run: Run,
}

impl NativeInfo {
    /// The signature, as the disassembler writes it.
    pub fn signature(&self) -> String {
        let params: Vec<String> = self.params.iter().map(|kind| kind.name()).collect();
        let result = self.result.map(|kind| format!(" -> ({})", kind.name()));
        format!("({}){}", params.join(", "), result.unwrap_or_default())
    }
}

/// What a native's function is given besides its arguments.
pub(super) trait Context<'a> {
    fn of<'m>(machine: &'m mut Machine<'a>) -> Result<&'m mut Self, Trap>;
}

/// For those that leave the heap alone, and work in scratch memory.
impl<'a> Context<'a> for System<'a> {
    #[inline(always)]
    fn of<'m>(machine: &'m mut Machine<'a>) -> Result<&'m mut Self, Trap> {
        machine.make_scratch_room().map(|()| &mut machine.system)
    }
}

impl<'a> Context<'a> for Machine<'a> {
    #[inline(always)]
    fn of<'m>(machine: &'m mut Machine<'a>) -> Result<&'m mut Self, Trap> {
        Ok(machine)
    }
}

/// A string or array is charged for as a whole, unless it is taken as a [`Text`].
pub(super) trait Param: Sized {
    const KIND: Kind;

    /// # Safety
    /// `slot` holds a value of kind [`Self::KIND`], which stays alive while the result is in use.
    unsafe fn from_argument(machine: &mut Machine, slot: u64) -> Result<Self, Trap>;
}

pub(super) trait Return {
    const KIND: Option<Kind>;

    /// `shape` is that of the result, if it is an array.
    fn into_slot(self, machine: &mut Machine, shape: ShapeId) -> Result<u64, Trap>;
}

macro_rules! scalars {
    ($($ty:ty),*) => {$(
        impl Param for $ty {
            const KIND: Kind = Kind::Scalar(<$ty>::TYPE);

            #[inline(always)]
            unsafe fn from_argument(_: &mut Machine, slot: u64) -> Result<Self, Trap> {
                Ok(Self::from_slot(slot))
            }
        }

        impl Return for $ty {
            const KIND: Option<Kind> = Some(Kind::Scalar(<$ty>::TYPE));

            #[inline(always)]
            fn into_slot(self, _: &mut Machine, _: ShapeId) -> Result<u64, Trap> {
                Ok(self.to_slot())
            }
        }
    )*};
}
scalars!(bool, u8, i32, u32, i64, u64, f32, f64);

impl<U: CodeUnit> Param for Text<U> {
    const KIND: Kind = Kind::Str(U::UNIT);

    #[inline(always)]
    unsafe fn from_argument(_: &mut Machine, slot: u64) -> Result<Self, Trap> {
        // SAFETY: promised by the caller.
        Ok(unsafe { Self::from_slot(slot) })
    }
}

impl<U: CodeUnit> Return for Text<U> {
    const KIND: Option<Kind> = Some(Kind::Str(U::UNIT));

    #[inline(always)]
    fn into_slot(self, _: &mut Machine, _: ShapeId) -> Result<u64, Trap> {
        Ok(self.to_slot())
    }
}

impl<U: CodeUnit> Param for &[U] {
    const KIND: Kind = Kind::Str(U::UNIT);

    #[inline(always)]
    unsafe fn from_argument(machine: &mut Machine, slot: u64) -> Result<Self, Trap> {
        // SAFETY: promised by the caller.
        machine.read(unsafe { Text::from_slot(slot) })
    }
}

impl<U: CodeUnit> Return for Vec<U> {
    const KIND: Option<Kind> = Some(Kind::Str(U::UNIT));

    fn into_slot(self, machine: &mut Machine, _: ShapeId) -> Result<u64, Trap> {
        from_scratch(machine, &self, |machine| machine.new_text(&self)).map(Text::to_slot)
    }
}

/// Copies a result to the heap, which meanwhile has that much less room.
pub(super) fn from_scratch<U, T>(
    machine: &mut Machine,
    result: &[U],
    copy: impl FnOnce(&mut Machine) -> T,
) -> T {
    debug_assert!(machine.system.scratch.has_counted(size_of_val(result)));
    machine.heap.set_aside(size_of_val(result));
    let copied = copy(machine);
    machine.heap.set_aside(0);
    copied
}

/// A `str8` that outlasts the call without being copied. It may be kept only where
/// [`System::held_strings`] finds it.
#[derive(Clone, Copy)]
pub(super) struct HeldString(pub(super) Text<u8>);

impl Param for HeldString {
    const KIND: Kind = Kind::Str(Unit::Byte);

    #[inline(always)]
    unsafe fn from_argument(machine: &mut Machine, slot: u64) -> Result<Self, Trap> {
        // SAFETY: promised by the caller, and afterwards by `held_strings`.
        let text = unsafe { Text::from_slot(slot) };
        machine.read(text)?;
        text.pin();
        Ok(Self(text))
    }
}

impl Param for &mut [u8] {
    const KIND: Kind = Kind::ByteArray;

    unsafe fn from_argument(machine: &mut Machine, slot: u64) -> Result<Self, Trap> {
        // SAFETY: promised by the caller. `table!` lets a native take one array at most, so the
        // slice has no alias.
        let bytes = unsafe { Sequence::new(heap::usable(Cell::from_slot(slot))?).as_mut_slice() };
        machine.meter.charge(bytes.len()).map(|()| bytes)
    }
}

/// A result that becomes a `[u8]` rather than a string.
pub(super) struct ByteArray(pub(super) Vec<u8>);

impl Return for ByteArray {
    const KIND: Option<Kind> = Some(Kind::ByteArray);

    fn into_slot(self, machine: &mut Machine, shape: ShapeId) -> Result<u64, Trap> {
        from_scratch(machine, &self.0, |machine| {
            machine.make_room(self.0.len())?;
            machine.heap.packed(shape, &self.0).map(Cell::to_slot)
        })
    }
}

impl Return for () {
    const KIND: Option<Kind> = None;

    #[inline(always)]
    fn into_slot(self, _: &mut Machine, _: ShapeId) -> Result<u64, Trap> {
        Ok(0)
    }
}

/// Passes `params` through, and fails the build if two of them could be the same array.
pub(super) const fn without_aliases(params: &'static [Kind]) -> &'static [Kind] {
    let (mut position, mut arrays) = (0, 0);
    while position < params.len() {
        arrays += matches!(params[position], Kind::ByteArray) as u32;
        position += 1;
    }
    assert!(arrays <= 1, "a native takes one array at most");
    params
}

/// Lists natives, after the name of their [`Context`]. Each row gives a name, the Rust types of the
/// parameters and result, a description, and a function that takes the context and those parameters.
macro_rules! table {
    ($context:ident; $($name:literal ($($param:ty),*) -> $result:ty, $doc:literal, $function:expr;)*) => {{
        use $crate::layout::ShapeId;
        #[allow(unused_imports, reason = "a table may have no parameters at all")]
        use $crate::natives::abi::{Context, NativeInfo, Param, Return, without_aliases};
        &[$(NativeInfo {
            name: $name,
            doc: $doc,
            params: without_aliases(&[$(<$param as Param>::KIND),*]),
            result: <$result as Return>::KIND,
            #[allow(unsafe_code, unused)]
            run: |machine, operands, shape| machine.attempt(|machine| {
                machine.meter.spend(1)?;
                let mut slots = (0..).map(|position| operands.wrapping_add(position));
                let arguments = table!(@nest $({
                    let slot = slots.next().expect("the range has no end");
                    // SAFETY: the linker matched the operands to these parameters, one slot each.
                    unsafe { <$param as Param>::from_argument(machine, slot.read()) }?
                })*);
                let function: fn(&mut $context, $($param),*) -> Result<$result, Stop> = $function;
                let context = <$context as Context>::of(machine)?;
                let result = table!(@call function(context) arguments $($param),*)?;
                let result = result.into_slot(machine, ShapeId::from_raw(shape))?;
                if <$result as Return>::KIND.is_some() {
                    // SAFETY: the result takes the place of the operands.
                    unsafe { operands.write(result) };
                }
                Ok(())
            }),
        }),*]
    }};
    (@nest) => { () };
    (@nest $first:tt $($rest:tt)*) => { ($first, table!(@nest $($rest)*)) };
    (@call $function:ident($($given:expr),*) $nested:ident) => { $function($($given),*) };
    (@call $function:ident($($given:expr),*) $nested:ident $param:ty $(, $params:ty)*) => {{
        let (first, rest) = $nested;
        table!(@call $function($($given,)* first) rest $($params),*)
    }};
}
pub(super) use table;
