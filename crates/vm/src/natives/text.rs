//! Natives that search and build strings. One that may read only part of a string takes it as a
//! [`Text`], and charges for that part.

use super::abi::{NativeInfo, from_scratch, table};
use super::search::{Scan, Search};
use super::{Scratch, decimal};
use crate::Trap;
use crate::error::Stop;
use crate::heap::{CodeUnit, Text};
use crate::machine::Machine;

pub(super) const NATIVES: &[NativeInfo] = table! {
    Machine;
    "str8.slice" (Text<u8>, i32, i32) -> Text<u8>, "The units from one position up to another; both are clamped to the string.",
        slice;
    "str8.find" (Text<u8>, &[u8], i32) -> i32, "The first match that starts at or after a position, or -1.",
        find;
    "str8.find_last" (Text<u8>, &[u8], i32) -> i32, "The last match that starts at or before a position, or -1.",
        find_last;
    "str8.replace" (Text<u8>, &[u8], &[u8]) -> Text<u8>, "Replaces every match, left to right, without rescanning. An empty string has no matches.",
        replace;
    "str8.hash" (Text<u8>) -> i32, "A hash that is the same throughout a run.",
        |machine, text| Ok(machine.fixed_hash(text)? as i32);
    "str8.of_unit" (i32) -> Text<u8>, "The string of one unit: the number's low bits.",
        |machine, unit| Ok(machine.new_text(&[unit as u8])?);
    "str8.of_code_point" (i32) -> Text<u8>, "A code point as UTF-8; empty for a number that is none.",
        of_code_point;
    "str8.of_i64" (i64) -> Text<u8>, "In decimal.",
        |machine, number| Ok(machine.new_text(itoa::Buffer::new().format(number).as_bytes())?);
    "str8.of_f64" (f64) -> Vec<u8>, "As `print.f64` writes it.",
        |_, number| Ok(super::print::fixed(number).into_bytes());
    "str8.of_bytes" (&mut [u8]) -> Text<u8>, "The string of an array's bytes.",
        |machine, bytes| Ok(machine.new_text(bytes)?);
    "str8.repeat" (&[u8], i64) -> Vec<u8>, "That many copies; none for a negative count.",
        repeat;
    "str8.reverse" (&[u8]) -> Text<u8>, "With its bytes in the opposite order.",
        |machine, text| collect(machine, text.iter().rev().copied());
    "str8.ascii_upper" (Text<u8>) -> Text<u8>, "With ASCII letters in upper case.",
        |machine, text| flip_case(machine, text, b'a');
    "str8.ascii_lower" (Text<u8>) -> Text<u8>, "With ASCII letters in lower case.",
        |machine, text| flip_case(machine, text, b'A');
    "str8.skip" (Text<u8>, i32, &[u8]) -> i32, "The first position, from one on, whose unit is not among those of the last operand; else the length.",
        skip;
    "str8.skip_back" (Text<u8>, &[u8]) -> i32, "The length of the string without those units at its end.",
        skip_back;
    "str8.skip_ascii" (Text<u8>, i32) -> i32, "The first position, from one on, whose unit is 128 or more; else the length.",
        |machine, text, from| scan(machine, text, from, |unit| unit.is_ascii());
    "str8.compare_caseless" (Text<u8>, Text<u8>) -> i32, "As `str.compare`, with ASCII letters in lower case.",
        compare_caseless;
    "str16.slice" (Text<u16>, i32, i32) -> Text<u16>, "As `str8.slice`.",
        slice;
    "str16.find" (Text<u16>, &[u16], i32) -> i32, "As `str8.find`.",
        find;
    "str16.find_last" (Text<u16>, &[u16], i32) -> i32, "As `str8.find_last`.",
        find_last;
    "str16.replace" (Text<u16>, &[u16], &[u16]) -> Text<u16>, "As `str8.replace`.",
        replace;
    "str16.repeat" (&[u16], i32) -> Vec<u16>, "That many copies; none for a negative count.",
        |machine, text, count| repeat(machine, text, count.into());
    "str16.of_unit" (i32) -> Text<u16>, "As `str8.of_unit`.",
        |machine, unit| Ok(machine.new_text(&[unit as u16])?);
    "str16.of_i64" (i64) -> Text<u16>, "In decimal.",
        |machine, number| widen(machine, itoa::Buffer::new().format(number));
    "str16.of_u64" (u64) -> Text<u16>, "In decimal.",
        |machine, number| widen(machine, itoa::Buffer::new().format(number));
    "str16.of_f64" (f64, i32) -> Text<u16>, "As C's `%.*g` with that many digits, with `inf`, `-inf` and an unsigned `nan`.",
        |machine, number, digits| widen(machine, &decimal::shortened(number, digits as usize));
    "str16.ascii_upper" (Text<u16>) -> Text<u16>, "As `str8.ascii_upper`.",
        |machine, text| flip_case(machine, text, b'a');
    "str16.ascii_lower" (Text<u16>) -> Text<u16>, "As `str8.ascii_lower`.",
        |machine, text| flip_case(machine, text, b'A');
    "str16.to_utf8" (&[u16]) -> Vec<u8>, "Reads the units as UTF-16; half a pair becomes U+FFFD.",
        to_utf8;
    "str16.of_utf8" (&[u8]) -> Vec<u16>, "Reads the bytes as UTF-8; each faulty sequence becomes U+FFFD.",
        of_utf8;
    "char.upper" (i32) -> i32, "A code point's upper case, if Unicode maps it to one code point.",
        |_, code_point| Ok(map_case(code_point, char::to_uppercase));
    "char.lower" (i32) -> i32, "A code point's lower case, likewise.",
        |_, code_point| Ok(map_case(code_point, char::to_lowercase));
};

fn scratch<'m, 'a>(machine: &'m mut Machine<'a>) -> Result<&'m Scratch<'a>, Trap> {
    machine.make_scratch_room().map(|()| &machine.system.scratch)
}

#[inline]
fn slice<U: CodeUnit>(
    machine: &mut Machine,
    text: Text<U>,
    start: i32,
    end: i32,
) -> Result<Text<U>, Stop> {
    let end = (end.max(0) as usize).min(text.len());
    Ok(machine.slice(text, (start.max(0) as usize).min(end)..end)?)
}

#[inline]
fn search<'p, U: Scan>(machine: &mut Machine, part: &'p [U]) -> Result<Search<'p, U>, Trap> {
    match Search::short(part) {
        Some(search) => Ok(search),
        None => Search::long(scratch(machine)?, part),
    }
}

#[inline]
fn find<U: Scan>(machine: &mut Machine, text: Text<U>, part: &[U], from: i32) -> Result<i32, Stop> {
    let from = from.max(0) as usize;
    let Some(rest) = machine.units(text)?.get(from..).filter(|rest| rest.len() >= part.len())
    else {
        return Ok(-1);
    };
    let found = search(machine, part)?.first_in(rest, &machine.meter.watch)?;
    machine.meter.charge(found.unwrap_or(rest.len()) * size_of::<U>())?;
    Ok(found.map_or(-1, |found| (from + found) as i32))
}

fn find_last<U: Scan>(
    machine: &mut Machine,
    text: Text<U>,
    part: &[U],
    last: i32,
) -> Result<i32, Stop> {
    if last < 0 || part.len() > text.len() {
        return Ok(-1);
    }
    let start = &machine.units(text)?[..(last as usize + part.len()).min(text.len())];
    let found = super::search::last_in(scratch(machine)?, start, part)?;
    machine.meter.charge(size_of_val(&start[found.unwrap_or(0)..]))?;
    Ok(found.map_or(-1, |found| found as i32))
}

/// The end of the run of accepted units that starts at `from`.
#[inline]
fn scan(
    machine: &mut Machine,
    text: Text<u8>,
    from: i32,
    accept: impl Fn(u8) -> bool,
) -> Result<i32, Stop> {
    let from = (from.max(0) as usize).min(text.len());
    let rest = &machine.units(text)?[from..];
    Ok((from + count_charged(machine, rest.iter().map(|&unit| accept(unit)))?) as i32)
}

/// Counts the leading trues, and charges for each as for a byte.
#[inline]
fn count_charged(
    machine: &mut Machine,
    mut answers: impl Iterator<Item = bool>,
) -> Result<usize, Trap> {
    const PIECE: usize = 1 << 10;
    let mut total = 0;
    loop {
        let count = answers.by_ref().take(PIECE).take_while(|&answer| answer).count();
        machine.meter.charge(count)?;
        total += count;
        if count < PIECE {
            return Ok(total);
        }
    }
}

fn member_of(set: &[u8]) -> impl Fn(u8) -> bool + use<> {
    let mut bits = [0_u64; 4];
    set.iter().for_each(|&unit| bits[usize::from(unit >> 6)] |= 1 << (unit & 63));
    move |unit| bits[usize::from(unit >> 6)] >> (unit & 63) & 1 != 0
}

fn skip(machine: &mut Machine, text: Text<u8>, from: i32, set: &[u8]) -> Result<i32, Stop> {
    scan(machine, text, from, member_of(set))
}

fn skip_back(machine: &mut Machine, text: Text<u8>, set: &[u8]) -> Result<i32, Stop> {
    let answers = machine.units(text)?.iter().rev().copied().map(member_of(set));
    Ok((text.len() - count_charged(machine, answers)?) as i32)
}

fn compare_caseless(machine: &mut Machine, left: Text<u8>, right: Text<u8>) -> Result<i32, Stop> {
    let (left, right) = (machine.units(left)?, machine.units(right)?);
    let answers = left.iter().zip(right).map(|(a, b)| a.eq_ignore_ascii_case(b));
    let common = count_charged(machine, answers)?;
    let [left, right] = [left, right].map(|text| text.get(common).map(u8::to_ascii_lowercase));
    Ok(left.cmp(&right) as i32)
}

fn replace<U: Scan>(
    machine: &mut Machine,
    text: Text<U>,
    old: &[U],
    new: &[U],
) -> Result<Text<U>, Stop> {
    let mut rest = machine.read(text)?;
    if !(1..=rest.len()).contains(&old.len()) {
        return Ok(text);
    }
    let search = search(machine, old)?;
    let mut found = search.first_in(rest, &machine.meter.watch)?;
    if found.is_none() {
        return Ok(text);
    }
    let scratch = if search.is_short() { scratch(machine)? } else { &machine.system.scratch };
    let mut out = scratch.buffer(rest.len())?;
    while let Some(start) = found {
        scratch.append(&mut out, &rest[..start])?;
        scratch.append(&mut out, new)?;
        rest = &rest[start + old.len()..];
        found = search.first_in(rest, &scratch.watch)?;
    }
    scratch.append(&mut out, rest)?;
    Ok(from_scratch(machine, &out, |machine| machine.new_text(&out))?)
}

fn repeat<T: Copy>(machine: &mut Machine, text: &[T], count: i64) -> Result<Vec<T>, Stop> {
    let scratch = scratch(machine)?;
    let length = text.len().saturating_mul(count.max(0).try_into().unwrap_or(usize::MAX));
    let mut out = scratch.buffer(length)?;
    out.extend_from_slice(&text[..text.len().min(length)]);
    while out.len() < length {
        scratch.watch.step(out.len())?;
        out.extend_from_within(..out.len().min(length - out.len()));
    }
    Ok(out)
}

fn to_utf8(machine: &mut Machine, text: &[u16]) -> Result<Vec<u8>, Stop> {
    /// So many units are converted at a time.
    const PIECE: usize = 1 << 14;
    let scratch = scratch(machine)?;
    let (mut rest, mut out) = (text, scratch.buffer(text.len())?);
    while !rest.is_empty() {
        let ends_in_half_a_pair = rest.len() > PIECE && (0xD800..0xDC00).contains(&rest[PIECE - 1]);
        let (piece, left) = rest.split_at(rest.len().min(PIECE - usize::from(ends_in_half_a_pair)));
        scratch.append(&mut out, String::from_utf16_lossy(piece).as_bytes())?;
        rest = left;
    }
    Ok(out)
}

fn of_utf8(machine: &mut Machine, bytes: &[u8]) -> Result<Vec<u16>, Stop> {
    let mut units = scratch(machine)?.buffer(bytes.len())?;
    for chunk in bytes.utf8_chunks() {
        units.extend(chunk.valid().encode_utf16());
        units.extend((!chunk.invalid().is_empty()).then_some(char::REPLACEMENT_CHARACTER as u16));
    }
    Ok(units)
}

fn collect<U: CodeUnit>(
    machine: &mut Machine,
    units: impl ExactSizeIterator<Item = U>,
) -> Result<Text<U>, Stop> {
    let length = units.len();
    Ok(machine.new_text_with(length, |room| {
        room.iter_mut().zip(units).for_each(|(to, unit)| *to = unit)
    })?)
}

fn widen(machine: &mut Machine, ascii: &str) -> Result<Text<u16>, Stop> {
    collect(machine, ascii.bytes().map(u16::from))
}

/// Gives the other case to the 26 letters from `first` on.
fn flip_case<U: CodeUnit>(
    machine: &mut Machine,
    text: Text<U>,
    first: u8,
) -> Result<Text<U>, Stop> {
    let units = machine.read(text)?;
    let is_flipped = |&unit: &U| Into::<u16>::into(unit).wrapping_sub(first.into()) < 26;
    if !units.iter().any(is_flipped) {
        return Ok(text);
    }
    let flip = |unit: &U| U::from_slot(unit.to_slot() ^ (u64::from(is_flipped(unit)) << 5));
    collect(machine, units.iter().map(flip))
}

fn of_code_point(machine: &mut Machine, code_point: i32) -> Result<Text<u8>, Stop> {
    let Some(character) = char::from_u32(code_point as u32) else { return Ok(Text::EMPTY) };
    Ok(machine.new_text(character.encode_utf8(&mut [0; 4]).as_bytes())?)
}

fn map_case<I: ExactSizeIterator<Item = char>>(code_point: i32, map: fn(char) -> I) -> i32 {
    let mapped = char::from_u32(code_point as u32).map(map).filter(|mapped| mapped.len() == 1);
    mapped.and_then(|mut mapped| mapped.next()).map_or(code_point, |c| c as i32)
}
