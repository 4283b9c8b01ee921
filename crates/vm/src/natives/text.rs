//! Searching and building strings.

use std::hash::{BuildHasher, Hash};

use super::System;
use super::abi::{NativeInfo, table};
use crate::error::Stop;

pub(super) const NATIVES: &[NativeInfo] = table! {
    "str8.slice" (&[u8], i32, i32) -> Vec<u8>, "The units from one position up to another; both are clamped to the string.",
        slice;
    "str8.find" (&[u8], &[u8], i32) -> i32, "The first match that starts at or after a position, or -1.",
        |_, text, part, from| Ok(position(find(text, part, from.max(0) as usize)));
    "str8.find_last" (&[u8], &[u8], i32) -> i32, "The last match that starts at or before a position, or -1.",
        |_, text, part, last| Ok(position(find_last(text, part, last)));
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
    "str8.ascii_upper" (&[u8]) -> Vec<u8>, "With ASCII letters in upper case.",
        |_, text| Ok(text.to_ascii_uppercase());
    "str8.ascii_lower" (&[u8]) -> Vec<u8>, "With ASCII letters in lower case.",
        |_, text| Ok(text.to_ascii_lowercase());
    "char.upper" (i32) -> i32, "A code point's upper case, if Unicode maps it to one code point.",
        |_, code_point| Ok(map_case(code_point, char::to_uppercase));
    "char.lower" (i32) -> i32, "A code point's lower case, likewise.",
        |_, code_point| Ok(map_case(code_point, char::to_lowercase));
};

fn position(found: Option<usize>) -> i32 {
    found.map_or(-1, |position| position as i32)
}

fn slice<T: Copy>(_: &mut System, text: &[T], start: i32, end: i32) -> Result<Vec<T>, Stop> {
    let end = (end.max(0) as usize).min(text.len());
    Ok(text[(start.max(0) as usize).min(end)..end].to_vec())
}

fn find<T: PartialEq>(text: &[T], part: &[T], from: usize) -> Option<usize> {
    (from..=text.len().checked_sub(part.len())?).find(|&start| text[start..].starts_with(part))
}

fn find_last<T: PartialEq>(text: &[T], part: &[T], last: i32) -> Option<usize> {
    let last = usize::try_from(last).ok()?.min(text.len().checked_sub(part.len())?);
    (0..=last).rfind(|&start| text[start..].starts_with(part))
}

fn replace<T: Copy + PartialEq>(
    system: &mut System,
    mut text: &[T],
    old: &[T],
    new: &[T],
) -> Result<Vec<T>, Stop> {
    let mut out = system.buffer(text.len())?;
    while let Some(start) = find(text, old, 0).filter(|_| !old.is_empty()) {
        system.reserve(&mut out, start + new.len())?;
        out.extend(text[..start].iter().chain(new));
        text = &text[start + old.len()..];
    }
    out.extend(text);
    Ok(out)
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
