//! Natives that search and build strings.

use std::hash::{BuildHasher, Hash};

use super::abi::{NativeInfo, table};
use super::search::{Search, find, find_last};
use super::{System, decimal};
use crate::error::Stop;

pub(super) const NATIVES: &[NativeInfo] = table! {
    "str8.slice" (&[u8], i32, i32) -> Vec<u8>, "The units from one position up to another; both are clamped to the string.",
        slice;
    "str8.find" (&[u8], &[u8], i32) -> i32, "The first match that starts at or after a position, or -1.",
        |system, text, part, from| Ok(position(find(&system.scratch, text, part, from.max(0) as usize)?));
    "str8.find_last" (&[u8], &[u8], i32) -> i32, "The last match that starts at or before a position, or -1.",
        |system, text, part, last| Ok(position(find_last(&system.scratch, text, part, last)?));
    "str8.replace" (&[u8], &[u8], &[u8]) -> Vec<u8>, "Replaces every match, left to right, without rescanning. An empty string has no matches.",
        replace;
    "str8.hash" (&[u8]) -> i32, "A hash that is the same throughout a run.",
        hash;
    "str8.of_unit" (i32) -> Vec<u8>, "The string of one unit: the number's low bits.",
        |_, unit| Ok(vec![unit as u8]);
    "str8.of_code_point" (i32) -> Vec<u8>, "A code point as UTF-8; empty for a number that is none.",
        |_, code_point| Ok(encode_code_point(code_point));
    "str8.of_i64" (i64) -> Vec<u8>, "In decimal.",
        |_, number| Ok(number.to_string().into());
    "str8.of_f64" (f64) -> Vec<u8>, "As `print.f64` writes it.",
        |_, number| Ok(super::print::fixed(number).into_bytes());
    "str8.of_bytes" (&mut [u8]) -> Vec<u8>, "The string of an array's bytes.",
        |system, bytes| Ok(system.scratch.copy(bytes)?);
    "str8.repeat" (&[u8], i64) -> Vec<u8>, "That many copies; none for a negative count.",
        repeat;
    "str8.reverse" (&[u8]) -> Vec<u8>, "With its bytes in the opposite order.",
        |system, text| Ok(system.scratch.collect(text.iter().rev().copied())?);
    "str8.ascii_upper" (&[u8]) -> Vec<u8>, "With ASCII letters in upper case.",
        |system, text| Ok(system.scratch.collect(text.iter().map(u8::to_ascii_uppercase))?);
    "str8.ascii_lower" (&[u8]) -> Vec<u8>, "With ASCII letters in lower case.",
        |system, text| Ok(system.scratch.collect(text.iter().map(u8::to_ascii_lowercase))?);
    "str16.slice" (&[u16], i32, i32) -> Vec<u16>, "As `str8.slice`.",
        slice;
    "str16.find" (&[u16], &[u16], i32) -> i32, "As `str8.find`.",
        |system, text, part, from| Ok(position(find(&system.scratch, text, part, from.max(0) as usize)?));
    "str16.find_last" (&[u16], &[u16], i32) -> i32, "As `str8.find_last`.",
        |system, text, part, last| Ok(position(find_last(&system.scratch, text, part, last)?));
    "str16.replace" (&[u16], &[u16], &[u16]) -> Vec<u16>, "As `str8.replace`.",
        replace;
    "str16.repeat" (&[u16], i32) -> Vec<u16>, "That many copies; none for a negative count.",
        |system, text, count| repeat(system, text, count.into());
    "str16.of_unit" (i32) -> Vec<u16>, "As `str8.of_unit`.",
        |_, unit| Ok(vec![unit as u16]);
    "str16.of_i64" (i64) -> Vec<u16>, "In decimal.",
        |_, number| Ok(widen(&number.to_string()));
    "str16.of_u64" (u64) -> Vec<u16>, "In decimal.",
        |_, number| Ok(widen(&number.to_string()));
    "str16.of_f64" (f64, i32) -> Vec<u16>, "As C's `%.*g` with that many digits, with `inf`, `-inf` and an unsigned `nan`.",
        |_, number, digits| Ok(widen(&decimal::shortened(number, digits as usize)));
    "str16.ascii_upper" (&[u16]) -> Vec<u16>, "As `str8.ascii_upper`.",
        |system, text| map_ascii(system, text, u8::to_ascii_uppercase);
    "str16.ascii_lower" (&[u16]) -> Vec<u16>, "As `str8.ascii_lower`.",
        |system, text| map_ascii(system, text, u8::to_ascii_lowercase);
    "str16.to_utf8" (&[u16]) -> Vec<u8>, "Reads the units as UTF-16; half a pair becomes U+FFFD.",
        to_utf8;
    "char.upper" (i32) -> i32, "A code point's upper case, if Unicode maps it to one code point.",
        |_, code_point| Ok(map_case(code_point, char::to_uppercase));
    "char.lower" (i32) -> i32, "A code point's lower case, likewise.",
        |_, code_point| Ok(map_case(code_point, char::to_lowercase));
};

fn position(found: Option<usize>) -> i32 {
    found.map_or(-1, |position| position as i32)
}

fn slice<T: Copy>(system: &mut System, text: &[T], start: i32, end: i32) -> Result<Vec<T>, Stop> {
    let end = (end.max(0) as usize).min(text.len());
    Ok(system.scratch.copy(&text[(start.max(0) as usize).min(end)..end])?)
}

fn replace<T: Copy + PartialEq>(
    system: &mut System,
    mut text: &[T],
    old: &[T],
    new: &[T],
) -> Result<Vec<T>, Stop> {
    let scratch = &system.scratch;
    let mut out = scratch.buffer(text.len())?;
    if (1..=text.len()).contains(&old.len()) {
        let search = Search::new(scratch, old.len(), |at| &old[at])?;
        while let Some(start) = search.first_in(text.iter())? {
            scratch.append(&mut out, &text[..start])?;
            scratch.append(&mut out, new)?;
            text = &text[start + old.len()..];
        }
    }
    scratch.append(&mut out, text)?;
    Ok(out)
}

fn repeat<T: Copy>(system: &mut System, text: &[T], count: i64) -> Result<Vec<T>, Stop> {
    let length = text.len().saturating_mul(count.max(0).try_into().unwrap_or(usize::MAX));
    let mut out = system.scratch.buffer(length)?;
    out.extend_from_slice(&text[..text.len().min(length)]);
    while out.len() < length {
        system.scratch.watch.step(out.len())?;
        out.extend_from_within(..out.len().min(length - out.len()));
    }
    Ok(out)
}

fn to_utf8(system: &mut System, text: &[u16]) -> Result<Vec<u8>, Stop> {
    /// So many units are converted at a time.
    const PIECE: usize = 1 << 14;
    let (mut rest, mut out) = (text, system.scratch.buffer(text.len())?);
    while !rest.is_empty() {
        let ends_in_half_a_pair = rest.len() > PIECE && (0xD800..0xDC00).contains(&rest[PIECE - 1]);
        let (piece, left) = rest.split_at(rest.len().min(PIECE - usize::from(ends_in_half_a_pair)));
        system.scratch.append(&mut out, String::from_utf16_lossy(piece).as_bytes())?;
        rest = left;
    }
    Ok(out)
}

fn widen(text: &str) -> Vec<u16> {
    text.encode_utf16().collect()
}

fn map_ascii(system: &mut System, text: &[u16], map: impl Fn(&u8) -> u8) -> Result<Vec<u16>, Stop> {
    let map = |&unit: &u16| u8::try_from(unit).map_or(unit, |byte| map(&byte).into());
    Ok(system.scratch.collect(text.iter().map(map))?)
}

fn hash<T: Hash>(_: &mut System, text: &[T]) -> Result<i32, Stop> {
    Ok(foldhash::fast::FixedState::default().hash_one(text) as i32)
}

pub(super) fn encode_code_point(code_point: i32) -> Vec<u8> {
    char::from_u32(code_point as u32).map(|c| c.to_string().into()).unwrap_or_default()
}

fn map_case<I: ExactSizeIterator<Item = char>>(code_point: i32, map: fn(char) -> I) -> i32 {
    let mapped = char::from_u32(code_point as u32).map(map).filter(|mapped| mapped.len() == 1);
    mapped.and_then(|mut mapped| mapped.next()).map_or(code_point, |c| c as i32)
}
