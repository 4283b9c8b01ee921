//! One formatted argument, and its padding.

use std::borrow::Cow;

use crate::Trap;
use crate::natives::Scratch;
use crate::natives::decimal::{self, Ties};

/// Its parts are written in this order.
#[derive(Default)]
pub(super) struct Field<'a> {
    pub(super) sign: &'static str,
    pub(super) base_mark: &'static str,
    pub(super) zeros: usize,
    pub(super) body: Cow<'a, [u8]>,
    pub(super) trailing_zeros: usize,
    pub(super) exponent: String,
}

#[derive(Clone, Copy)]
pub(super) enum Padding {
    SpacesBefore,
    Zeros,
    SpacesAfter,
}

impl<'a> Field<'a> {
    pub(super) fn plain(body: impl Into<Cow<'a, [u8]>>) -> Self {
        Self { body: body.into(), ..Self::default() }
    }

    /// The digits of an integer, without a sign, and with zeros up to `precision`.
    pub(super) fn integer(kind: u8, number: i32, precision: Option<usize>) -> Self {
        let digits = match kind {
            b'u' => (number as u32).to_string(),
            b'x' => format!("{number:x}"),
            b'X' => format!("{number:X}"),
            b'o' => format!("{number:o}"),
            b'B' => format!("{number:b}"),
            _ => number.unsigned_abs().to_string(),
        };
        let zeros = precision.unwrap_or(0).saturating_sub(digits.len());
        Self { zeros, ..Self::plain(digits.into_bytes()) }
    }

    /// The digits of a float, without a sign. If `is_alternate`, as C's `#` flag has them.
    pub(super) fn real(
        kind: u8,
        number: f64,
        precision: Option<usize>,
        is_alternate: bool,
    ) -> Self {
        if !number.is_finite() {
            return Self::plain(if number.is_nan() { b"NaN" } else { b"Inf" });
        }
        let precision = precision.unwrap_or(6).min(decimal::EXACT_DIGITS);
        let (magnitude, ties) = (number.abs(), Ties::AwayFromZero);
        let mut text = match kind.to_ascii_lowercase() {
            b'f' => decimal::fixed(magnitude, precision, ties),
            b'e' => decimal::scientific(magnitude, precision, ties),
            _ if is_alternate => decimal::general(magnitude, precision, ties),
            _ => decimal::without_trailing_zeros(&decimal::general(magnitude, precision, ties)),
        };
        let mut exponent = text.split_off(text.find('e').unwrap_or(text.len()));
        if is_alternate && !text.contains('.') {
            text.push('.');
        }
        if kind.is_ascii_uppercase() {
            exponent.make_ascii_uppercase();
        }
        Self { exponent, ..Self::plain(text.into_bytes()) }
    }

    pub(super) fn len(&self) -> usize {
        (self.sign.len() + self.base_mark.len() + self.body.len() + self.exponent.len())
            .saturating_add(self.zeros)
            .saturating_add(self.trailing_zeros)
    }

    pub(super) fn write(
        &self,
        width: usize,
        padding: Padding,
        scratch: &Scratch,
        out: &mut Vec<u8>,
    ) -> Result<(), Trap> {
        scratch.reserve(out, self.len().max(width))?;
        let (before, zeros, after) = match (padding, width.saturating_sub(self.len())) {
            (Padding::SpacesBefore, count) => (count, 0, 0),
            (Padding::Zeros, count) => (0, count, 0),
            (Padding::SpacesAfter, count) => (0, 0, count),
        };
        out.extend(std::iter::repeat_n(b' ', before));
        out.extend(self.sign.bytes().chain(self.base_mark.bytes()));
        out.extend(std::iter::repeat_n(b'0', zeros + self.zeros));
        out.extend_from_slice(&self.body);
        out.extend(std::iter::repeat_n(b'0', self.trailing_zeros).chain(self.exponent.bytes()));
        out.extend(std::iter::repeat_n(b' ', after));
        Ok(())
    }
}
