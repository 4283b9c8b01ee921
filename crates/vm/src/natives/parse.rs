//! Reads numbers from the start of a string, as C does.

use super::abi::{NativeInfo, table};
use crate::error::Stop;
use crate::machine::Machine;

pub(super) const NATIVES: &[NativeInfo] = table! {
    Machine;
    "parse.i32" (&[u8], i32) -> i32, "The low 32 bits of C's `strtoll` with that base.",
        |_, text, base| Ok(integer(text, base as u32) as i32);
    "bits.of_f32" (f32) -> u32, "A number's IEEE bits.",
        |_, number| Ok(number.to_bits());
    "bits.to_f32" (u32) -> f32, "The number that has these bits.",
        |_, bits| Ok(f32::from_bits(bits));
    "bits.of_f64" (f64) -> i64, "A number's IEEE bits.",
        |_, number| Ok(number.to_bits() as i64);
    "bits.to_f64" (i64) -> f64, "The number that has these bits.",
        |_, bits| Ok(f64::from_bits(bits as u64));
    "parse.f64" (&[u8]) -> f64, "As C's `strtod`.",
        |_, text| Ok(real(text));
};

/// Skips blanks and a sign; gives whether the sign was a minus.
fn after_sign(text: &[u8]) -> (bool, &[u8]) {
    let blanks = text.iter().take_while(|byte| matches!(byte, b' ' | b'\t'..=b'\r')).count();
    match &text[blanks..] {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] | rest => (false, rest),
    }
}

fn digits(text: &[u8], base: u32) -> impl Iterator<Item = u32> {
    text.iter().map_while(move |&byte| char::from(byte).to_digit(base))
}

fn after_hex_mark(text: &[u8]) -> Option<&[u8]> {
    text.strip_prefix(b"0x").or_else(|| text.strip_prefix(b"0X"))
}

fn integer(text: &[u8], base: u32) -> i64 {
    let (is_negative, text) = after_sign(text);
    let (base, text) = match (base, after_hex_mark(text)) {
        (0 | 16, Some(rest)) => (16, rest),
        (0, None) => (if text.starts_with(b"0") { 8 } else { 10 }, text),
        (2..=36, _) => (base, text),
        _ => return 0,
    };
    let sign = if is_negative { -1 } else { 1 };
    digits(text, base).fold(0_i64, |sum, digit| {
        sum.saturating_mul(base.into()).saturating_add(sign * i64::from(digit))
    })
}

pub(super) fn real(text: &[u8]) -> f64 {
    let (is_negative, text) = after_sign(text);
    let starts_with =
        |word: &[u8]| text.get(..3).is_some_and(|start| start.eq_ignore_ascii_case(word));
    let magnitude = match after_hex_mark(text) {
        _ if starts_with(b"inf") => Some(f64::INFINITY),
        _ if starts_with(b"nan") => Some(f64::NAN),
        Some(rest) => hexadecimal(rest).or(Some(0.0)),
        None => Numeral::scan(text, 10, b'e')
            .and_then(|numeral| str::from_utf8(numeral.text).ok()?.parse().ok()),
    };
    magnitude.map_or(0.0, |magnitude| if is_negative { -magnitude } else { magnitude })
}

fn hexadecimal(text: &[u8]) -> Option<f64> {
    let Numeral { whole, fraction, exponent, .. } = Numeral::scan(text, 16, b'p')?;
    let mantissa = digits(whole, 16)
        .chain(digits(fraction, 16))
        .fold(0.0, |sum, digit| sum * 16.0 + f64::from(digit));
    let exponent =
        integer(exponent, 10).saturating_sub(4 * fraction.len() as i64).clamp(-4000, 4000) as i32;
    // In two steps, since the factor alone may be out of range when the result is not.
    Some(if mantissa == 0.0 {
        0.0
    } else {
        mantissa * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2)
    })
}

/// The longest prefix that is digits with an optional point and exponent.
struct Numeral<'a> {
    text: &'a [u8],
    whole: &'a [u8],
    fraction: &'a [u8],
    exponent: &'a [u8],
}

impl<'a> Numeral<'a> {
    fn scan(text: &'a [u8], base: u32, exponent_mark: u8) -> Option<Self> {
        let split = |text: &'a [u8], base| text.split_at(digits(text, base).count());
        let (whole, rest) = split(text, base);
        let (fraction, rest) =
            rest.strip_prefix(b".").map_or((&[][..], rest), |rest| split(rest, base));
        let mut length = text.len() - rest.len();
        let mut exponent = &[][..];
        if let [mark, after @ ..] = rest
            && mark.eq_ignore_ascii_case(&exponent_mark)
            && let sign = usize::from(matches!(after, [b'+' | b'-', ..]))
            && let count @ 1.. = digits(&after[sign..], 10).count()
        {
            exponent = &after[..sign + count];
            length += 1 + exponent.len();
        }
        (whole.len() + fraction.len() > 0).then(|| Self {
            text: &text[..length],
            whole,
            fraction,
            exponent,
        })
    }
}
