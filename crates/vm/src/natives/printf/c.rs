//! The patterns of `format.printf`.
//!
//! A directive is `%[n$][flags][width][.precision]type`, as in C, with `B` for binary and no length
//! modifiers.

use super::field::{Field, Padding};
use super::{Argument, eat, mixed_directives, number, numbered, take_while};
use crate::Trap;
use crate::natives::Scratch;

pub(super) fn format(
    scratch: &Scratch,
    mut pattern: &[u8],
    all: &[Argument],
) -> Result<Vec<u8>, Trap> {
    let mut arguments = Arguments { all, next: 0, are_numbered: None };
    let mut out = Vec::new();
    while let Some(percent) = pattern.iter().position(|&byte| byte == b'%') {
        scratch.append(&mut out, &pattern[..percent])?;
        let mut rest = &pattern[percent + 1..];
        match Directive::parse(&mut rest) {
            Some(Directive { kind: b'%', .. }) => scratch.append(&mut out, b"%"),
            Some(directive) => directive.write(&mut arguments, scratch, &mut out),
            None => scratch.append(&mut out, &pattern[percent..pattern.len() - rest.len()]),
        }?;
        pattern = rest;
    }
    scratch.append(&mut out, pattern).map(|()| out)
}

struct Arguments<'a> {
    all: &'a [Argument],
    next: usize,
    are_numbered: Option<bool>,
}

impl Arguments<'_> {
    fn take(&mut self, number: Option<usize>) -> Result<&Argument, Trap> {
        if *self.are_numbered.get_or_insert(number.is_some()) != number.is_some() {
            return Err(mixed_directives());
        }
        self.next += 1;
        numbered(self.all, number.unwrap_or(self.next))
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
        scratch: &Scratch,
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
        let (field, takes_zeros) = match self.kind {
            b's' => (Field::plain(argument.text(self.precision)?), false),
            b'c' => (Field::plain(encode_code_point(argument.integer(b'c')?)), false),
            b'd' | b'i' | b'u' | b'x' | b'X' | b'o' | b'B' => {
                (self.integer(argument.integer(self.kind)?), self.precision.is_none())
            }
            kind => {
                let number = argument.real(kind)?;
                let sign = self.sign(number.is_sign_negative() && !number.is_nan());
                let digits = Field::real(kind, number, self.precision, self.has(b'#'));
                (Field { sign, ..digits }, number.is_finite())
            }
        };
        let padding = match () {
            _ if is_left => Padding::SpacesAfter,
            _ if self.has(b'0') && takes_zeros => Padding::Zeros,
            _ => Padding::SpacesBefore,
        };
        field.write(width, padding, scratch, out)
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        match () {
            _ if is_negative => "-",
            _ if self.has(b'+') => "+",
            _ if self.has(b' ') => " ",
            _ => "",
        }
    }

    fn integer(&self, number: i32) -> Field<'static> {
        let mut field = match (number, self.precision) {
            (0, Some(0)) => Field::default(),
            _ => Field::integer(self.kind, number, self.precision),
        };
        match (self.kind, self.has(b'#') && number != 0) {
            (b'd' | b'i', _) => field.sign = self.sign(number < 0),
            (b'x', true) => field.base_mark = "0x",
            (b'X', true) => field.base_mark = "0X",
            (b'o', true) => field.zeros = field.zeros.max(1),
            _ => {}
        }
        field
    }
}

/// Empty for a number that is no code point.
fn encode_code_point(code_point: i32) -> Vec<u8> {
    char::from_u32(code_point as u32).map(|c| c.to_string().into()).unwrap_or_default()
}
