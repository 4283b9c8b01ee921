//! Formatting with a pattern that is known only at run time.
//!
//! A directive is `%[n$][flags][width][.precision]type`, as in C, with `B` for binary and no length
//! modifiers. Any number suits any numeric directive. Ties round away from zero.

use super::System;
use super::abi::{NativeInfo, table};
use super::decimal::{self, Ties};
use super::text::encode_code_point;
use crate::Trap;
use crate::error::Stop;

pub(super) const NATIVES: &[NativeInfo] = table! {
    "format.push_i32" (i32) -> (), "Adds an argument for `format.printf`.",
        |system, number| push(system, Argument::Integer(number));
    "format.push_f64" (f64) -> (), "Likewise.",
        |system, number| push(system, Argument::Real(number));
    "format.push_str" (&[u8]) -> (), "Likewise.",
        |system, text| push(system, Argument::Text(text.into()));
    "format.printf" (&[u8], i32) -> Vec<u8>,
        "Formats, and removes, that many of the latest arguments, by a pattern like C's. Ties round away from zero; `Inf` and `NaN` are so spelt. Traps if an argument is missing or is of the wrong kind.",
        printf;
};

/// Far more than any call needs; it bounds what a program can leave here.
const MAX_PENDING: usize = 1 << 20;

pub(super) enum Argument {
    Integer(i32),
    Real(f64),
    Text(Vec<u8>),
}

fn push(system: &mut System, argument: Argument) -> Result<(), Stop> {
    if system.format_arguments.len() == MAX_PENDING {
        return Err(Trap::OutOfMemory.into());
    }
    system.format_arguments.push(argument);
    Ok(())
}

fn complaint(message: impl std::fmt::Display) -> Trap {
    Trap::Aborted(format!("bad format: {message}"))
}

fn printf(system: &mut System, mut pattern: &[u8], count: i32) -> Result<Vec<u8>, Stop> {
    let first = system.format_arguments.len().saturating_sub(count as usize);
    let mut arguments =
        Arguments { all: system.format_arguments.split_off(first), next: 0, are_numbered: None };
    let mut out = Vec::new();
    while let Some(percent) = pattern.iter().position(|&byte| byte == b'%') {
        out.extend(&pattern[..percent]);
        let mut rest = &pattern[percent + 1..];
        match Directive::parse(&mut rest) {
            Some(Directive { kind: b'%', .. }) => out.push(b'%'),
            Some(directive) => directive.write(&mut arguments, system, &mut out)?,
            None => out.extend(&pattern[percent..pattern.len() - rest.len()]),
        }
        pattern = rest;
    }
    out.extend(pattern);
    Ok(out)
}

struct Arguments {
    all: Vec<Argument>,
    next: usize,
    are_numbered: Option<bool>,
}

impl Arguments {
    fn take(&mut self, number: Option<usize>) -> Result<&Argument, Trap> {
        if *self.are_numbered.get_or_insert(number.is_some()) != number.is_some() {
            return Err(complaint("numbered and plain directives are mixed"));
        }
        self.next += 1;
        let position = number.unwrap_or(self.next).checked_sub(1);
        position
            .and_then(|position| self.all.get(position))
            .ok_or_else(|| complaint("an argument is missing"))
    }
}

impl Argument {
    fn real(&self, kind: u8) -> Result<f64, Trap> {
        match *self {
            Self::Integer(number) => Ok(number.into()),
            Self::Real(number) => Ok(number),
            Self::Text(_) => Err(complaint(format_args!("`%{}` needs a number", char::from(kind)))),
        }
    }

    fn integer(&self, kind: u8) -> Result<i32, Trap> {
        self.real(kind)
            .map(|number| if number < 2_147_483_648.0 { number as i32 } else { i32::MIN })
    }
}

struct Directive<'a> {
    argument: Option<usize>,
    flags: &'a [u8],
    /// `None` for `*`.
    width: Option<usize>,
    precision: Option<usize>,
    kind: u8,
}

fn take_while<'a>(rest: &mut &'a [u8], accept: impl Fn(&u8) -> bool) -> &'a [u8] {
    let (taken, left) = rest.split_at(rest.iter().take_while(|byte| accept(byte)).count());
    *rest = left;
    taken
}

fn eat(rest: &mut &[u8], byte: u8) -> bool {
    rest.strip_prefix(&[byte]).map(|left| *rest = left).is_some()
}

fn number(rest: &mut &[u8]) -> usize {
    let append =
        |sum: usize, digit: &u8| sum.saturating_mul(10).saturating_add((digit - b'0').into());
    take_while(rest, u8::is_ascii_digit).iter().fold(0, append)
}

impl<'a> Directive<'a> {
    /// Parses what follows a `%`; `None` if it is no directive.
    fn parse(rest: &mut &'a [u8]) -> Option<Self> {
        let mut ahead = *rest;
        let position = number(&mut ahead);
        let argument = eat(&mut ahead, b'$').then(|| {
            *rest = ahead;
            position
        });
        let flags = take_while(rest, |byte| b"-+ #0".contains(byte));
        let width = (!eat(rest, b'*')).then(|| number(rest));
        let precision = eat(rest, b'.').then(|| number(rest));
        let kind = *rest.split_off_first()?;
        b"%diuxXoBcfFeEgGs".contains(&kind).then_some(Self {
            argument,
            flags,
            width,
            precision,
            kind,
        })
    }

    fn has(&self, flag: u8) -> bool {
        self.flags.contains(&flag)
    }

    fn write(
        &self,
        arguments: &mut Arguments,
        system: &System,
        out: &mut Vec<u8>,
    ) -> Result<(), Trap> {
        let (width, is_left) = match self.width {
            Some(width) => (width, self.has(b'-')),
            None => {
                let width = arguments.take(None)?.integer(b'*')?;
                (width.unsigned_abs() as usize, width < 0 || self.has(b'-'))
            }
        };
        let argument = arguments.take(self.argument)?;
        let piece = match (self.kind, argument) {
            (b's', Argument::Text(text)) => {
                Piece::plain(&text[..text.len().min(self.precision.unwrap_or(usize::MAX))])
            }
            (b's', _) => return Err(complaint("`%s` needs a string")),
            (b'c', _) => Piece::plain(&encode_code_point(argument.integer(b'c')?)),
            (b'd' | b'i' | b'u' | b'x' | b'X' | b'o' | b'B', _) => {
                self.integer(argument.integer(self.kind)?)
            }
            _ => self.real(argument.real(self.kind)?),
        };

        let length = (piece.prefix.len() + piece.body.len()).saturating_add(piece.zeros);
        let padding = width.saturating_sub(length);
        system.reserve(out, length.max(width))?;
        let (before, zeros, after) = match () {
            _ if is_left => (0, 0, padding),
            _ if self.has(b'0') && piece.takes_zeros => (0, padding, 0),
            _ => (padding, 0, 0),
        };
        out.extend(std::iter::repeat_n(b' ', before).chain(piece.prefix.bytes()));
        out.extend(std::iter::repeat_n(b'0', zeros + piece.zeros).chain(piece.body));
        out.extend(std::iter::repeat_n(b' ', after));
        Ok(())
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        match () {
            _ if is_negative => "-",
            _ if self.has(b'+') => "+",
            _ if self.has(b' ') => " ",
            _ => "",
        }
    }

    fn integer(&self, number: i32) -> Piece {
        let marked = |prefix| if self.has(b'#') && number != 0 { prefix } else { "" };
        let (prefix, digits) = match self.kind {
            b'u' => ("", (number as u32).to_string()),
            b'x' => (marked("0x"), format!("{number:x}")),
            b'X' => (marked("0X"), format!("{number:X}")),
            b'o' => ("", format!("{}{number:o}", marked("0"))),
            b'B' => ("", format!("{number:b}")),
            _ => (self.sign(number < 0), number.unsigned_abs().to_string()),
        };
        let body =
            if (number, self.precision) == (0, Some(0)) { Vec::new() } else { digits.into_bytes() };
        let zeros = self.precision.unwrap_or(0).saturating_sub(body.len());
        Piece { prefix, zeros, body, takes_zeros: self.precision.is_none() }
    }

    fn real(&self, number: f64) -> Piece {
        let prefix = self.sign(number.is_sign_negative() && !number.is_nan());
        if !number.is_finite() {
            return Piece { prefix, ..Piece::plain(if number.is_nan() { b"NaN" } else { b"Inf" }) };
        }
        let precision = self.precision.unwrap_or(6).min(decimal::EXACT_DIGITS);
        let (magnitude, ties) = (number.abs(), Ties::AwayFromZero);
        let mut text = match self.kind.to_ascii_lowercase() {
            b'f' => decimal::fixed(magnitude, precision, ties),
            b'e' => decimal::scientific(magnitude, precision, ties),
            _ if self.has(b'#') => decimal::general(magnitude, precision, ties),
            _ => decimal::without_trailing_zeros(&decimal::general(magnitude, precision, ties)),
        };
        if self.has(b'#') && !text.contains('.') {
            text.insert(text.find('e').unwrap_or(text.len()), '.');
        }
        if self.kind.is_ascii_uppercase() {
            text.make_ascii_uppercase();
        }
        Piece { prefix, zeros: 0, body: text.into_bytes(), takes_zeros: true }
    }
}

/// A formatted argument, before it is padded to its width.
struct Piece {
    prefix: &'static str,
    zeros: usize,
    body: Vec<u8>,
    /// Whether the `0` flag applies.
    takes_zeros: bool,
}

impl Piece {
    fn plain(body: &[u8]) -> Self {
        Self { prefix: "", zeros: 0, body: body.into(), takes_zeros: false }
    }
}
