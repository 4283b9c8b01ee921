//! The patterns of `format.stb`, whose differences from C's are listed in `docs/bytecode.md`.
//!
//! A directive is read twice. [`format`] finds its end loosely, and picks its arguments. [`Style`]
//! then reads it strictly, and whatever that cannot place is written in the value's stead.

use super::field::{Field, Padding};
use super::{Argument, complaint, eat, mixed_directives, number, numbered, take_while};
use crate::Trap;
use crate::natives::Scratch;
use crate::natives::decimal::EXACT_DIGITS;
use crate::natives::print::terminated;

pub(super) fn format(scratch: &Scratch, pattern: &[u8], all: &[Argument]) -> Result<Vec<u8>, Trap> {
    let (mut rest, mut out) = (terminated(pattern), Vec::new());
    let mut arguments = Arguments { all, next: Some(1), are_numbered: false };
    loop {
        scratch.append(&mut out, take_while(&mut rest, |&byte| byte != b'%'))?;
        if !eat(&mut rest, b'%') {
            return Ok(out);
        } else if eat(&mut rest, b'%') {
            scratch.append(&mut out, b"%")?;
            continue;
        }
        let mut options = take_options(&mut rest);
        while eat(&mut rest, b'$') {
            arguments.choose(options)?;
            options = take_options(&mut rest);
        }
        let Some(&kind) = rest.split_off_first() else { return Ok(out) };
        if b"sdiuxXocBfFeEgGaA".contains(&kind) {
            write(options, kind, &mut arguments, scratch, &mut out)?;
            continue;
        } else if kind == b'p' {
            // No address is ever shown, but the later arguments must keep their places.
            arguments.take(false)?;
        }
        [b"%", options, &[kind]].iter().try_for_each(|part| scratch.append(&mut out, part))?;
    }
}

/// Takes all that may stand between a `%` or `$` and the type.
fn take_options<'a>(rest: &mut &'a [u8]) -> &'a [u8] {
    let whole = *rest;
    let belongs = |&at: &usize| match whole[at] {
        b'*' => matches!(whole[..at], [] | [b'0']),
        b' ' => !whole[..at].ends_with(b" "),
        byte => matches!(byte, b'0'..=b'9' | b'-' | b'+' | b'#' | b'.'),
    };
    let (options, left) = whole.split_at((0..whole.len()).take_while(belongs).count());
    *rest = left;
    options
}

struct Arguments<'a> {
    all: &'a [Argument],
    /// Counts from 1. `None` once a numbered argument has been used.
    next: Option<usize>,
    are_numbered: bool,
}

impl<'a> Arguments<'a> {
    /// Obeys what stands before a `$`: a number as C writes them, so octal after a `0`.
    fn choose(&mut self, text: &[u8]) -> Result<(), Trap> {
        if !self.are_numbered && self.next != Some(1) {
            return Err(mixed_directives());
        }
        let digits = str::from_utf8(text).unwrap_or_default().trim();
        let base = if digits.trim_start_matches('+').starts_with('0') { 8 } else { 10 };
        let number = usize::from_str_radix(digits, base)
            .map_err(|_| complaint("`$` needs the number of an argument before it"))?;
        (self.next, self.are_numbered) = (Some(number), true);
        numbered(self.all, number).map(drop)
    }

    /// Gives a width, if one is wanted, and the value that follows it.
    fn take(&mut self, has_width: bool) -> Result<(Option<i32>, &'a Argument), Trap> {
        let first = self.next.ok_or_else(mixed_directives)?;
        let last = first + usize::from(has_width);
        self.next = (!self.are_numbered).then_some(last + 1);
        let width = has_width.then(|| numbered(self.all, first)?.integer(b'*')).transpose()?;
        Ok((width, numbered(self.all, last)?))
    }
}

fn write(
    mut options: &[u8],
    kind: u8,
    arguments: &mut Arguments,
    scratch: &Scratch,
    out: &mut Vec<u8>,
) -> Result<(), Trap> {
    let flags = take_while(&mut options, |byte| b"-+ #".contains(byte));
    let pads_with_zeros = eat(&mut options, b'0');
    let (given_width, argument) = arguments.take(eat(&mut options, b'*'))?;
    let width = given_width.map_or_else(|| number(&mut options), |it| it.max(0) as usize);
    let precision = eat(&mut options, b'.').then(|| number(&mut options));
    let mut field = Style { flags, precision, kind }.field(argument)?;
    if !options.is_empty() {
        return scratch.append(out, options).and_then(|()| scratch.append(out, &[kind]));
    }
    if flags.contains(&b'-') {
        field.write(width, Padding::SpacesAfter, scratch, out)
    } else if !pads_with_zeros {
        field.write(width, Padding::SpacesBefore, scratch, out)
    } else if b"diu".contains(&kind) {
        // The zeros of the width and of the precision overlap, rather than add up.
        field.zeros = field.zeros.max(width.saturating_sub(field.len()));
        field.write(0, Padding::Zeros, scratch, out)
    } else {
        field.write(width, Padding::Zeros, scratch, out)
    }
}

struct Style<'a> {
    flags: &'a [u8],
    precision: Option<usize>,
    kind: u8,
}

impl Style<'_> {
    fn field<'a>(&self, argument: &'a Argument) -> Result<Field<'a>, Trap> {
        let Self { precision, kind, .. } = *self;
        Ok(match kind {
            b's' => Field::plain(terminated(argument.text(precision)?)),
            b'c' => Field::plain(character(argument.integer(kind)?)),
            b'd' | b'i' | b'u' => {
                let number = argument.integer(kind)?;
                let sign = self.sign(number < 0 && kind != b'u');
                Field { sign, ..Field::integer(kind, number, precision) }
            }
            b'x' | b'X' | b'o' | b'B' => self.bits(argument.integer(kind)?),
            _ => {
                let number = argument.real(kind)?;
                let sign = self.sign(number.is_sign_negative() && !number.is_nan());
                Field { sign, ..self.real(number) }
            }
        })
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        let asked = [" ", "+"].into_iter().find(|sign| self.flags.contains(&sign.as_bytes()[0]));
        if is_negative { "-" } else { asked.unwrap_or_default() }
    }

    fn bits(&self, number: i32) -> Field<'static> {
        let base_mark = match self.kind {
            _ if number == 0 && self.precision == Some(0) => return Field::default(),
            _ if number == 0 || !self.flags.contains(&b'#') => "",
            b'x' => "0x",
            b'X' => "0X",
            b'B' => "0B",
            _ => "0",
        };
        Field { base_mark, ..Field::integer(self.kind, number, self.precision) }
    }

    fn real(&self, number: f64) -> Field<'static> {
        if self.kind.eq_ignore_ascii_case(&b'a') {
            return hexadecimal(number, self.precision.unwrap_or(6), self.kind == b'A');
        }
        let mut field = Field::real(self.kind, number, self.precision, false);
        if number.is_finite() && !self.kind.eq_ignore_ascii_case(&b'g') {
            field.trailing_zeros = self.precision.unwrap_or(0).saturating_sub(EXACT_DIGITS);
        }
        field
    }
}

/// Shows the bits as they are stored, so an infinity has the exponent 1024.
fn hexadecimal(number: f64, decimals: usize, is_upper: bool) -> Field<'static> {
    const FRACTION_DIGITS: usize = 13;
    let (stored, fraction) = (number.abs().to_bits() >> 52, number.to_bits() & ((1 << 52) - 1));
    let (mantissa, exponent) = match (stored, fraction) {
        (0, 0) => (0, 0),
        (0, _) => (fraction, -1022),
        _ => (fraction | 1 << 52, stored as i32 - 1023),
    };
    let shown = decimals.min(FRACTION_DIGITS);
    let unit = 1 << (4 * (FRACTION_DIGITS - shown));
    let mut digits = format!("{:01$x}", (mantissa + unit / 2) / unit, shown + 1);
    if decimals > 0 {
        digits.insert(1, '.');
    }
    if is_upper {
        digits.make_ascii_uppercase();
    }
    Field {
        base_mark: "0x",
        trailing_zeros: decimals - shown,
        exponent: format!("{}{exponent:+}", if is_upper { 'P' } else { 'p' }),
        ..Field::plain(digits.into_bytes())
    }
}

/// UTF-8, extended to surrogates. A negative byte stands for itself.
fn character(code: i32) -> Vec<u8> {
    match code {
        -0x80..0 => vec![code as u8],
        0xD800..0xE000 => vec![0xED, 0x80 | (code >> 6 & 0x3F) as u8, 0x80 | (code & 0x3F) as u8],
        _ => char::from_u32(code as u32).unwrap_or(char::REPLACEMENT_CHARACTER).to_string().into(),
    }
}
