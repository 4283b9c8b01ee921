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

/// A [`Form`], as far as a plain value can have it. The commonest scalars are told apart in one step.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(crate) enum PlainForm {
    I32,
    I64,
    F64,
    Dynamic,
    Nothing,
    RarerScalar(Scalar),
    Other,
}

impl PlainForm {
    #[inline]
    pub(crate) fn of(form: &Form) -> Self {
        match *form {
            Form::Scalar(Scalar::I32) => Self::I32,
            Form::Scalar(Scalar::I64) => Self::I64,
            Form::Scalar(Scalar::F64) => Self::F64,
            Form::Scalar(scalar) => Self::RarerScalar(scalar),
            Form::Dynamic => Self::Dynamic,
            Form::Nothing => Self::Nothing,
            _ => Self::Other,
        }
    }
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

    pub(crate) fn of_scalar(scalar: Scalar, slot: u64) -> Self {
        let value = pentad_bytecode::Value::from_bits(scalar, slot);
        match scalar {
            Scalar::Bool => Self::bool(value.get()),
            Scalar::F32 | Scalar::F64 => Self::float(value.convert(Scalar::F64).get()),
            Scalar::U64 => i64::try_from(slot).map_or(Self::OTHER, Self::int),
            _ => Self::int(value.convert(Scalar::I64).get()),
        }
    }

    /// The slot of a number or a truth value, if it fits the type.
    pub(crate) fn to_scalar(self, to: Scalar) -> Option<u64> {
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
    pub(crate) unsafe fn read(slots: *const u64, form: PlainForm) -> Self {
        // SAFETY: promised by the caller.
        let slot = |position| unsafe { slots.add(position).read() };
        match form {
            PlainForm::I32 => Self::int(i32::from_slot(slot(0)).into()),
            PlainForm::I64 => Self::int(i64::from_slot(slot(0))),
            PlainForm::F64 => Self::float(f64::from_slot(slot(0))),
            PlainForm::Dynamic => match slot(0) {
                tag @ (tag::INTEGER | tag::DOUBLE | tag::BOOL | tag::EMPTY) => {
                    Self { tag, bits: slot(1) }
                }
                _ => Self::OTHER,
            },
            PlainForm::Nothing => Self::NOTHING,
            PlainForm::RarerScalar(scalar) => Self::of_scalar(scalar, slot(0)),
            PlainForm::Other => Self::OTHER,
        }
    }

    /// Writes it as the type that carries the form, if it fits; gives how many slots that has taken.
    ///
    /// # Safety
    /// There is room for that type.
    #[inline(always)]
    pub(crate) unsafe fn write(self, slots: *mut u64, form: PlainForm) -> Option<usize> {
        let bits = match form {
            PlainForm::I32 if self.tag == tag::INTEGER => {
                i32::try_from(self.bits as i64).ok()?.to_slot()
            }
            PlainForm::I64 if self.tag == tag::INTEGER => self.bits,
            PlainForm::F64 if self.tag == tag::DOUBLE => self.bits,
            PlainForm::I32 => self.to_scalar(Scalar::I32)?,
            PlainForm::I64 => self.to_scalar(Scalar::I64)?,
            PlainForm::F64 => self.to_scalar(Scalar::F64)?,
            PlainForm::RarerScalar(scalar) => self.to_scalar(scalar)?,
            PlainForm::Dynamic if !self.is_other() => {
                // SAFETY: promised by the caller. The stores are apart, as the loads that follow will be.
                unsafe {
                    slots.write_volatile(self.tag);
                    slots.add(1).write(self.bits);
                }
                return Some(2);
            }
            PlainForm::Nothing if !self.is_other() => return Some(0),
            _ => return None,
        };
        // SAFETY: promised by the caller.
        unsafe { slots.write(bits) };
        Some(1)
    }
}
