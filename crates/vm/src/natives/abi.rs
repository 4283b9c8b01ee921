//! Passes values between slots and the Rust functions behind natives.

use pentad_bytecode::arith::Bits;
use pentad_bytecode::{Module, Scalar, Type, Unit, Value};

use super::System;
use crate::Trap;
use crate::error::Stop;
use crate::heap::{self, Any, Cell, Sequence};
use crate::layout::tag;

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
    pub(crate) params: &'static [Kind],
    pub(super) result: Option<Kind>,
    pub(super) run: unsafe fn(&mut System, &[u64]) -> Result<Output, Stop>,
}

impl NativeInfo {
    /// The signature, as the disassembler writes it.
    pub fn signature(&self) -> String {
        let params: Vec<String> = self.params.iter().map(|kind| kind.name()).collect();
        let result = self.result.map(|kind| format!(" -> ({})", kind.name()));
        format!("({}){}", params.join(", "), result.unwrap_or_default())
    }

    /// # Safety
    /// `arguments` holds one value of each parameter's kind.
    pub(crate) unsafe fn call(
        &self,
        system: &mut System,
        arguments: &[u64],
    ) -> Result<Output, Stop> {
        // SAFETY: promised by the caller.
        unsafe { (self.run)(system, arguments) }
    }
}

pub(super) trait Param: Sized {
    const KIND: Kind;

    /// # Safety
    /// `slot` holds a value of kind [`Self::KIND`], which stays alive while the result is in use.
    unsafe fn from_argument(slot: u64) -> Result<Self, Trap>;
}

pub(crate) enum Output {
    Nothing,
    Scalar(Value),
    /// The content of a `str8` or a `[u8]`.
    Bytes(Vec<u8>),
    Wide(Vec<u16>),
}

pub(super) trait Return {
    const KIND: Option<Kind>;
    fn into_output(self) -> Output;
}

macro_rules! scalars {
    ($($ty:ty),*) => {$(
        impl Param for $ty {
            const KIND: Kind = Kind::Scalar(<$ty>::TYPE);

            unsafe fn from_argument(slot: u64) -> Result<Self, Trap> {
                Ok(Self::from_slot(slot))
            }
        }

        impl Return for $ty {
            const KIND: Option<Kind> = Some(Kind::Scalar(<$ty>::TYPE));

            fn into_output(self) -> Output {
                Output::Scalar(self.into())
            }
        }
    )*};
}
scalars!(bool, u8, i32, u32, i64, u64, f32, f64);

macro_rules! strings {
    ($($ty:ty: $unit:ident, $output:ident;)*) => {$(
        impl Param for &[$ty] {
            const KIND: Kind = Kind::Str(Unit::$unit);

            unsafe fn from_argument(slot: u64) -> Result<Self, Trap> {
                // SAFETY: promised by the caller.
                Ok(unsafe { heap::units(slot) })
            }
        }

        impl Return for Vec<$ty> {
            const KIND: Option<Kind> = Some(Kind::Str(Unit::$unit));

            fn into_output(self) -> Output {
                Output::$output(self)
            }
        }
    )*};
}
strings! {
    u8: Byte, Bytes;
    u16: Wide, Wide;
}

/// A `str8` that outlasts the call without being copied. It may be kept only where
/// [`System::held_strings`] finds it.
#[derive(Clone, Copy)]
pub(super) struct HeldString(u64);

impl HeldString {
    pub(super) fn root(self) -> Any {
        // SAFETY: it is a `str8`, which is an operand or else a root by way of `held_strings`.
        unsafe { Any::from_slots([tag::BYTES, self.0]) }
    }

    pub(super) fn bytes(&self) -> &[u8] {
        self.root().bytes().unwrap_or_default()
    }
}

impl Param for HeldString {
    const KIND: Kind = Kind::Str(Unit::Byte);

    unsafe fn from_argument(slot: u64) -> Result<Self, Trap> {
        Ok(Self(slot))
    }
}

impl Param for &mut [u8] {
    const KIND: Kind = Kind::ByteArray;

    unsafe fn from_argument(slot: u64) -> Result<Self, Trap> {
        // SAFETY: promised by the caller. `table!` lets a native take one array at most, so the
        // slice has no alias.
        unsafe { Ok(Sequence::new(heap::usable(Cell::from_slot(slot))?).as_mut_slice()) }
    }
}

/// A result that becomes a `[u8]` rather than a string.
pub(super) struct ByteArray(pub(super) Vec<u8>);

impl Return for ByteArray {
    const KIND: Option<Kind> = Some(Kind::ByteArray);

    fn into_output(self) -> Output {
        Output::Bytes(self.0)
    }
}

impl Return for () {
    const KIND: Option<Kind> = None;

    fn into_output(self) -> Output {
        Output::Nothing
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

/// Lists natives. Each row gives a name, the Rust types of the parameters and result, a description
/// and a function that takes the [`System`] and those parameters.
macro_rules! table {
    ($($name:literal ($($param:ty),*) -> $result:ty, $doc:literal, $function:expr;)*) => {{
        use $crate::natives::abi::{NativeInfo, Param, Return, without_aliases};
        &[$(NativeInfo {
            name: $name,
            doc: $doc,
            params: without_aliases(&[$(<$param as Param>::KIND),*]),
            result: <$result as Return>::KIND,
            #[allow(unsafe_code, unused)]
            run: |system, arguments| {
                let function: fn(&mut System, $($param),*) -> Result<$result, Stop> = $function;
                let mut slots = arguments.iter().copied();
                function(system, $({
                    let slot = slots.next().expect("one slot for each parameter");
                    // SAFETY: `NativeInfo::call` is promised a value of each parameter's kind.
                    unsafe { <$param as Param>::from_argument(slot) }?
                }),*)
                .map(Return::into_output)
            },
        }),*]
    }};
}
pub(super) use table;
