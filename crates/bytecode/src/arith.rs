//! The meaning of every scalar instruction.
//!
//! The compiler's folder and the VM both compute here, so folding cannot change a result. The VM
//! instantiates the generic functions with constant operators; the folder uses those on [`Value`].

use crate::{BinaryOp, CompareOp, Scalar, UnaryOp, Value, approximate};

/// A scalar's form in a 64-bit slot: types of up to 32 bits are extended to 32 by their own
/// signedness, and the upper half is zero.
pub trait Bits: Copy + PartialOrd + 'static {
    const TYPE: Scalar;
    fn from_slot(slot: u64) -> Self;
    fn to_slot(self) -> u64;
}

macro_rules! bits {
    ($($ty:ty: $scalar:ident, |$slot:ident| $from:expr, |$value:ident| $to:expr;)*) => {$(
        impl Bits for $ty {
            const TYPE: Scalar = Scalar::$scalar;
            #[inline(always)]
            fn from_slot($slot: u64) -> Self { $from }
            #[inline(always)]
            fn to_slot(self) -> u64 { let $value = self; $to }
        }
    )*};
}

bits! {
    bool: Bool, |slot| slot != 0, |value| value.into();
    i8: I8, |slot| slot as i8, |value| (value as u32).into();
    u8: U8, |slot| slot as u8, |value| value.into();
    i16: I16, |slot| slot as i16, |value| (value as u32).into();
    u16: U16, |slot| slot as u16, |value| value.into();
    i32: I32, |slot| slot as i32, |value| (value as u32).into();
    u32: U32, |slot| slot as u32, |value| value.into();
    i64: I64, |slot| slot as i64, |value| value as u64;
    u64: U64, |slot| slot, |value| value;
    f32: F32, |slot| f32::from_bits(slot as u32), |value| value.to_bits().into();
    f64: F64, |slot| f64::from_bits(slot), |value| value.to_bits();
}

/// Evaluates an expression with the given name bound to the Rust type of a [`Scalar`].
#[macro_export]
macro_rules! with_scalar {
    ($scalar:expr, $T:ident => $body:expr) => {
        $crate::with_scalar!($scalar, $T => $body;
            I32: i32, U32: u32, I64: i64, U64: u64, F32: f32, F64: f64,
            Bool: bool, I8: i8, U8: u8, I16: i16, U16: u16)
    };
    ($scalar:expr, $T:ident => $body:expr; $($($variant:ident)|+: $ty:ty),*) => {
        match $scalar {
            $($($crate::Scalar::$variant)|+ => { type $T = $ty; $body })*
        }
    };
}

/// Like [`with_scalar`], but names the [`Number`] that computes with the scalar's slot form.
#[macro_export]
macro_rules! with_number {
    ($scalar:expr, $T:ident => $body:expr) => {
        $crate::with_scalar!($scalar, $T => $body;
            I32 | Bool | I8 | U8 | I16 | U16: i32, U32: u32, I64: i64, U64: u64, F32: f32, F64: f64)
    };
}

/// A type that arithmetic is done in. The instruction table says which operators each accepts.
pub trait Number: Bits {
    /// `None` for an integer division or remainder by zero.
    fn binary(op: BinaryOp, a: Self, b: Self) -> Option<Self>;
    fn unary(op: UnaryOp, a: Self) -> Self;
}

macro_rules! integers {
    ($($ty:ty),*) => {$(
        impl Number for $ty {
            #[inline(always)]
            fn binary(op: BinaryOp, a: Self, b: Self) -> Option<Self> {
                Some(match op {
                    BinaryOp::Add => a.wrapping_add(b),
                    BinaryOp::Sub => a.wrapping_sub(b),
                    BinaryOp::Mul => a.wrapping_mul(b),
                    BinaryOp::Div | BinaryOp::Rem if b == 0 => return None,
                    BinaryOp::Div => a.wrapping_div(b),
                    BinaryOp::Rem => a.wrapping_rem(b),
                    BinaryOp::And => a & b,
                    BinaryOp::Or => a | b,
                    BinaryOp::Xor => a ^ b,
                    BinaryOp::Shl => a.wrapping_shl(b as u32),
                    BinaryOp::Shr => a.wrapping_shr(b as u32),
                    _ => unreachable!("not in the instruction table"),
                })
            }

            #[inline(always)]
            fn unary(op: UnaryOp, a: Self) -> Self {
                match op {
                    UnaryOp::Neg => a.wrapping_neg(),
                    UnaryOp::Complement => !a,
                    UnaryOp::Not => a ^ 1,
                    _ => unreachable!("not in the instruction table"),
                }
            }
        }
    )*};
}
integers!(i32, u32, i64, u64);

macro_rules! floats {
    ($($ty:ty),*) => {$(
        impl Number for $ty {
            #[inline(always)]
            fn binary(op: BinaryOp, a: Self, b: Self) -> Option<Self> {
                Some(match op {
                    BinaryOp::Add => a + b,
                    BinaryOp::Sub => a - b,
                    BinaryOp::Mul => a * b,
                    BinaryOp::DivChecked | BinaryOp::ModChecked if b == 0.0 => return None,
                    BinaryOp::Div | BinaryOp::DivChecked => a / b,
                    BinaryOp::ModChecked => a - (a / b).floor() * b,
                    BinaryOp::Atan2 => a.atan2(b),
                    BinaryOp::Rem => a % b,
                    BinaryOp::Pow => a.powf(b),
                    _ => unreachable!("not in the instruction table"),
                })
            }

            #[inline(always)]
            fn unary(op: UnaryOp, a: Self) -> Self {
                match op {
                    UnaryOp::Neg => -a,
                    UnaryOp::Abs => a.abs(),
                    UnaryOp::Floor => a.floor(),
                    UnaryOp::Ceil => a.ceil(),
                    UnaryOp::Round => a.round(),
                    UnaryOp::Trunc => a.trunc(),
                    UnaryOp::Sqrt => a.sqrt(),
                    UnaryOp::Exp => a.exp(),
                    UnaryOp::Log => a.ln(),
                    UnaryOp::Log2 => a.log2(),
                    UnaryOp::Log10 => a.log10(),
                    UnaryOp::Sin => a.sin(),
                    UnaryOp::Cos => a.cos(),
                    UnaryOp::Tan => a.tan(),
                    UnaryOp::Asin => a.asin(),
                    UnaryOp::Acos => a.acos(),
                    UnaryOp::Atan => a.atan(),
                    UnaryOp::Sinh => a.sinh(),
                    UnaryOp::Cosh => a.cosh(),
                    UnaryOp::Tanh => a.tanh(),
                    UnaryOp::SqrtNewton => approximate::sqrt(a.into()) as Self,
                    UnaryOp::SinTable => approximate::sin(a.into()) as Self,
                    UnaryOp::CosTable => approximate::cos(a.into()) as Self,
                    _ => unreachable!("not in the instruction table"),
                }
            }
        }
    )*};
}
floats!(f32, f64);

#[inline(always)]
pub fn compare<T: PartialOrd>(op: CompareOp, a: T, b: T) -> bool {
    match op {
        CompareOp::Eq => a == b,
        CompareOp::Ne => a != b,
        CompareOp::Lt => a < b,
        CompareOp::Le => a <= b,
        CompareOp::Gt => a > b,
        CompareOp::Ge => a >= b,
    }
}

/// Converts between slot forms. Rust's `as` is exactly the rule that `convert` documents.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn convert(from: Scalar, to: Scalar, slot: u64) -> u64 {
    with_number!(from, Source => {
        let value = Source::from_slot(slot);
        match to {
            Scalar::Bool => (value != Source::from_slot(0)).to_slot(),
            Scalar::I8 => (value as i8).to_slot(),
            Scalar::U8 => (value as u8).to_slot(),
            Scalar::I16 => (value as i16).to_slot(),
            Scalar::U16 => (value as u16).to_slot(),
            _ => with_number!(to, Target => (value as Target).to_slot()),
        }
    })
}

/// Whether [`convert`] returns every slot of type `from` unchanged.
pub fn conversion_keeps_slot(from: Scalar, to: Scalar) -> bool {
    use Scalar::*;
    match to {
        _ if from == to => true,
        I32 | U32 => !from.is_float() && from.size() <= 4,
        I64 | U64 => matches!(from, Bool | U8 | U16 | U32 | I64 | U64),
        _ => false,
    }
}

impl Value {
    /// `None` when the instruction would trap.
    pub fn binary(self, op: BinaryOp, right: Value) -> Option<Value> {
        let slot = with_number!(self.ty(), T => T::binary(op, self.get(), right.get())?.to_slot());
        Some(Value::from_bits(self.ty(), slot))
    }

    pub fn compare(self, op: CompareOp, right: Value) -> bool {
        with_number!(self.ty(), T => compare::<T>(op, self.get(), right.get()))
    }

    pub fn unary(self, op: UnaryOp) -> Value {
        Value::from_bits(
            self.ty(),
            with_number!(self.ty(), T => T::unary(op, self.get()).to_slot()),
        )
    }

    pub fn convert(self, to: Scalar) -> Value {
        Value::from_bits(to, convert(self.ty(), to, self.bits()))
    }
}
