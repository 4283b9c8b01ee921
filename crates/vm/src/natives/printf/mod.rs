//! Formatting with a pattern that is known only at run time.
//!
//! There are two dialects of pattern, [`c`] and [`stb`]. They share their arguments, and the digits
//! that a [`field`] is made of. Any number suits any numeric directive. Ties round away from zero.

mod c;
mod field;
mod stb;

use super::abi::{HeldString, NativeInfo, table};
use super::{Scratch, System};
use crate::Trap;
use crate::error::Stop;
use crate::heap::Any;

pub(super) const NATIVES: &[NativeInfo] = table! {
    System;
    "format.push_i32" (i32) -> (), "Adds an argument for `format.printf` or `format.stb`.",
        |system, number| push(system, Argument::Integer(number));
    "format.push_f64" (f64) -> (), "Likewise.",
        |system, number| push(system, Argument::Real(number));
    "format.push_str" (HeldString) -> (), "Likewise.",
        |system, text| push(system, Argument::Text(text));
    "format.printf" (&[u8], i32) -> Vec<u8>,
        "Formats, and removes, that many of the latest arguments, by a pattern like C's. Ties round away from zero; `Inf` and `NaN` are so spelt. Traps if an argument is missing or is of the wrong kind.",
        |system, pattern, count| format(system, pattern, count, c::format);
    "format.stb" (&[u8], i32) -> Vec<u8>,
        "As `format.printf`, but each directive is written [as stb_sprintf writes it](#the-patterns-of-formatstb).",
        |system, pattern, count| format(system, pattern, count, stb::format);
};

/// Far more than any call needs; it bounds what a program can leave here, at 16 MiB.
const MAX_PENDING: usize = 1 << 20;

pub(super) enum Argument {
    Integer(i32),
    Real(f64),
    Text(HeldString),
}

fn push(system: &mut System, argument: Argument) -> Result<(), Stop> {
    let pending = &mut system.format_arguments;
    if pending.len() == MAX_PENDING || pending.try_reserve(1).is_err() {
        return Err(Trap::OutOfMemory.into());
    }
    pending.push(argument);
    Ok(())
}

type Dialect = fn(&Scratch, &[u8], &[Argument]) -> Result<Vec<u8>, Trap>;

fn format(
    system: &mut System,
    pattern: &[u8],
    count: i32,
    dialect: Dialect,
) -> Result<Vec<u8>, Stop> {
    let first = system.format_arguments.len().saturating_sub(count as usize);
    let text = dialect(&system.scratch, pattern, &system.format_arguments[first..]);
    system.format_arguments.truncate(first);
    Ok(text?)
}

fn complaint(message: impl std::fmt::Display) -> Trap {
    Trap::Aborted(format!("bad format: {message}"))
}

fn mixed_directives() -> Trap {
    complaint("numbered and plain directives are mixed")
}

/// Counts from 1.
fn numbered(arguments: &[Argument], number: usize) -> Result<&Argument, Trap> {
    let argument = number.checked_sub(1).and_then(|position| arguments.get(position));
    argument.ok_or_else(|| complaint("an argument is missing"))
}

impl Argument {
    pub(super) fn root(&self) -> Any {
        if let Self::Text(text) = self { text.0.into() } else { Any::EMPTY }
    }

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

    /// At most `precision` bytes of a string.
    fn text(&self, precision: Option<usize>) -> Result<&[u8], Trap> {
        let Self::Text(text) = self else { return Err(complaint("`%s` needs a string")) };
        let text = text.0.units();
        Ok(&text[..text.len().min(precision.unwrap_or(usize::MAX))])
    }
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
