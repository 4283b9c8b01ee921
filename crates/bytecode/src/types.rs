//! The types that the verifier tracks, and scalar constants.

use std::fmt;

use crate::arith::{self, Bits};
use crate::{ClassId, ListId};

/// A type whose values are plain bits. The discriminants are part of the file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    I32 = 0,
    U32 = 1,
    I64 = 2,
    U64 = 3,
    F32 = 4,
    F64 = 5,
    Bool = 6,
    I8 = 7,
    U8 = 8,
    I16 = 9,
    U16 = 10,
}

impl Scalar {
    /// Every scalar, at the index of its discriminant.
    pub const ALL: [Scalar; 11] = {
        use Scalar::*;
        [I32, U32, I64, U64, F32, F64, Bool, I8, U8, I16, U16]
    };

    /// Bytes taken by an element of a packed array.
    pub const fn size(self) -> u32 {
        match self {
            Self::Bool | Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    pub const fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// What a string is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    Byte,
    Wide,
}

impl Unit {
    pub const fn scalar(self) -> Scalar {
        match self {
            Self::Byte => Scalar::U8,
            Self::Wide => Scalar::U16,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub params: ListId,
    pub results: ListId,
}

/// The type of one value. Every type has a zero value, whose bits are all zero.
///
/// There is no struct type: a struct is a run of values, described by a list of types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Scalar(Scalar),
    /// An immutable string. Its zero value is the empty string.
    Str(Unit),
    /// An instance of a class or interface, or null.
    Object(ClassId),
    /// A resizable array, or null. Each element holds one value per member of the list.
    Array(ListId),
    /// A function, possibly bound to an environment, or null.
    Function(Signature),
    /// A scalar or a reference together with its type, or nothing.
    Any,
    /// The address of a run of globals, fields or element members, or null.
    Pointer(ListId),
    /// A pointer that may also address locals. It cannot be stored or returned, so it never
    /// outlives their frame.
    Borrow(ListId),
}

impl Type {
    pub const BOOL: Type = Type::Scalar(Scalar::Bool);
    pub const I32: Type = Type::Scalar(Scalar::I32);

    /// How many 64-bit slots a value takes in a frame or an object.
    pub const fn slots(self) -> u32 {
        match self {
            Self::Any | Self::Pointer(_) | Self::Borrow(_) => 2,
            _ => 1,
        }
    }

    /// Whether a value is one reference to the heap.
    pub const fn is_reference(self) -> bool {
        matches!(self, Self::Str(_) | Self::Object(_) | Self::Array(_) | Self::Function(_))
    }
}

impl From<Scalar> for Type {
    fn from(scalar: Scalar) -> Self {
        Self::Scalar(scalar)
    }
}

/// A scalar constant, always in the form that [`Bits`] describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value {
    ty: Scalar,
    bits: u64,
}

impl Value {
    /// The value of type `ty` that the low bits of `bits` stand for.
    pub fn from_bits(ty: Scalar, bits: u64) -> Self {
        let bits = match ty {
            Scalar::F32 => bits & u64::from(u32::MAX),
            Scalar::F64 => bits,
            _ => arith::convert(Scalar::U64, ty, bits),
        };
        Self { ty, bits }
    }

    pub const fn zero(ty: Scalar) -> Self {
        Self { ty, bits: 0 }
    }

    pub const fn ty(self) -> Scalar {
        self.ty
    }

    pub const fn bits(self) -> u64 {
        self.bits
    }

    /// The value read as a `T`, which should be its own type.
    pub fn get<T: Bits>(self) -> T {
        T::from_slot(self.bits)
    }
}

impl<T: Bits> From<T> for Value {
    fn from(value: T) -> Self {
        Self { ty: T::TYPE, bits: value.to_slot() }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::with_scalar!(self.ty, T => write!(f, "{:?}", self.get::<T>()))
    }
}

/// A kind of value that passes between a script and the Rust program around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueKind {
    Nothing,
    Bool,
    Int,
    Float,
    Text,
}

/// What the name of an imported native starts with, if the embedder is to supply it.
pub const HOST_PREFIX: &str = "host.";
