//! The quick way across the border, for numbers and truth values.
//!
//! A [`Value`] is moved through memory, and that costs more than all the rest of a call.

use pentad_bytecode::arith::Bits;
use pentad_bytecode::{Form, Scalar};

use crate::Value;
use crate::layout::tag;

/// Nothing, a truth value, an `i64` or an `f64`, as an `any` holds it; or [`Self::OTHER`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plain {
    tag: u64,
    bits: u64,
}

impl Plain {
    pub const NOTHING: Self = Self { tag: tag::EMPTY, bits: 0 };
    /// Stands for a value that must take the slow way.
    pub const OTHER: Self = Self { tag: u64::MAX, bits: 0 };

    #[inline(always)]
    pub fn int(value: i64) -> Self {
        Self { tag: tag::INTEGER, bits: value.to_slot() }
    }

    #[inline(always)]
    pub fn float(value: f64) -> Self {
        Self { tag: tag::DOUBLE, bits: value.to_slot() }
    }

    #[inline(always)]
    pub fn bool(value: bool) -> Self {
        Self { tag: tag::BOOL, bits: value.to_slot() }
    }

    #[inline(always)]
    pub fn is_other(self) -> bool {
        self.tag == Self::OTHER.tag
    }

    #[inline(always)]
    pub fn as_int(self) -> Option<i64> {
        (self.tag == tag::INTEGER).then_some(self.bits as i64)
    }

    #[inline(always)]
    pub fn as_float(self) -> Option<f64> {
        (self.tag == tag::DOUBLE).then(|| f64::from_slot(self.bits))
    }

    #[inline(always)]
    pub fn as_bool(self) -> Option<bool> {
        (self.tag == tag::BOOL).then_some(self.bits != 0)
    }

    #[inline(always)]
    pub fn of(value: &Value) -> Self {
        match *value {
            Value::Int(it) => Self::int(it),
            Value::Float(it) => Self::float(it),
            Value::Bool(it) => Self::bool(it),
            Value::Nothing => Self::NOTHING,
            _ => Self::OTHER,
        }
    }

    /// [`Self::OTHER`] gives nothing.
    #[inline(always)]
    pub fn to_value(self) -> Value {
        match self.tag {
            tag::INTEGER => Value::Int(self.bits as i64),
            tag::DOUBLE => Value::Float(f64::from_slot(self.bits)),
            tag::BOOL => Value::Bool(self.bits != 0),
            _ => Value::Nothing,
        }
    }

    #[inline(always)]
    pub(crate) fn of_scalar(scalar: Scalar, slot: u64) -> Self {
        match scalar {
            Scalar::I32 => Self::int(i32::from_slot(slot).into()),
            Scalar::F64 => Self::float(f64::from_slot(slot)),
            _ => Self::of_rarer_scalar(scalar, slot),
        }
    }

    fn of_rarer_scalar(scalar: Scalar, slot: u64) -> Self {
        let value = pentad_bytecode::Value::from_bits(scalar, slot);
        match scalar {
            Scalar::Bool => Self::bool(value.get()),
            Scalar::F32 | Scalar::F64 => Self::float(value.convert(Scalar::F64).get()),
            Scalar::U64 => i64::try_from(slot).map_or(Self::OTHER, Self::int),
            _ => Self::int(value.convert(Scalar::I64).get()),
        }
    }

    /// The slot of a number or a truth value, if it fits the type.
    #[inline(always)]
    pub(crate) fn to_scalar(self, to: Scalar) -> Option<u64> {
        match (self.tag, to) {
            (tag::INTEGER, Scalar::I32) => i32::try_from(self.bits as i64).ok().map(Bits::to_slot),
            (tag::DOUBLE, Scalar::F64) => Some(self.bits),
            _ => self.to_rarer_scalar(to),
        }
    }

    fn to_rarer_scalar(self, to: Scalar) -> Option<u64> {
        if let Some(real) = self.as_float() {
            return to.is_float().then(|| pentad_bytecode::Value::from(real).convert(to).bits());
        }
        let integer = self.as_int().or(self.as_bool().map(i64::from))?;
        let converted = pentad_bytecode::Value::from(integer).convert(to);
        let fits =
            converted.convert(Scalar::I64) == integer.into() && (to != Scalar::U64 || integer >= 0);
        (fits || to.is_float()).then(|| converted.bits())
    }

    /// The value that starts at `slots`.
    ///
    /// # Safety
    /// It has the type that carries the form, unless that is unsupported.
    #[inline(always)]
    pub(crate) unsafe fn read(slots: *const u64, form: &Form) -> Self {
        // SAFETY: promised by the caller.
        unsafe {
            if let Form::Scalar(scalar) = *form {
                return Self::of_scalar(scalar, slots.read());
            }
            match form {
                Form::Nothing => Self::NOTHING,
                Form::Dynamic
                    if matches!(
                        slots.read(),
                        tag::INTEGER | tag::DOUBLE | tag::BOOL | tag::EMPTY
                    ) =>
                {
                    Self { tag: slots.read(), bits: slots.add(1).read() }
                }
                _ => Self::OTHER,
            }
        }
    }

    /// Writes it as the type that carries the form, if it fits; gives how many slots that has taken.
    ///
    /// # Safety
    /// There is room for that type.
    #[inline(always)]
    pub(crate) unsafe fn write(self, slots: *mut u64, form: &Form) -> Option<usize> {
        // SAFETY: promised by the caller.
        unsafe {
            if let Form::Scalar(scalar) = *form {
                return self.to_scalar(scalar).map(|bits| slots.write(bits)).map(|()| 1);
            }
            match form {
                _ if self.is_other() => None,
                Form::Nothing => Some(0),
                Form::Dynamic => {
                    // The stores are apart, as the loads that follow will be.
                    slots.write_volatile(self.tag);
                    slots.add(1).write(self.bits);
                    Some(2)
                }
                _ => None,
            }
        }
    }
}
