//! Searching and building strings.

use std::hash::{BuildHasher, Hash};

use smallvec::{SmallVec, smallvec};

use super::abi::{NativeInfo, table};
use super::{System, decimal};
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
    "str8.of_f64" (f64) -> Vec<u8>, "As `print.f64` writes it.",
        |_, number| Ok(super::print::fixed(number).into_bytes());
    "str8.of_bytes" (&mut [u8]) -> Vec<u8>, "The string of an array's bytes.",
        |_, bytes| Ok(bytes.into());
    "str8.repeat" (&[u8], i64) -> Vec<u8>, "That many copies; none for a negative count.",
        repeat;
    "str8.reverse" (&[u8]) -> Vec<u8>, "With its bytes in the opposite order.",
        |_, text| Ok(text.iter().rev().copied().collect());
    "str8.ascii_upper" (&[u8]) -> Vec<u8>, "With ASCII letters in upper case.",
        |_, text| Ok(text.to_ascii_uppercase());
    "str8.ascii_lower" (&[u8]) -> Vec<u8>, "With ASCII letters in lower case.",
        |_, text| Ok(text.to_ascii_lowercase());
    "str16.slice" (&[u16], i32, i32) -> Vec<u16>, "As `str8.slice`.",
        slice;
    "str16.find" (&[u16], &[u16], i32) -> i32, "As `str8.find`.",
        |_, text, part, from| Ok(position(find(text, part, from.max(0) as usize)));
    "str16.find_last" (&[u16], &[u16], i32) -> i32, "As `str8.find_last`.",
        |_, text, part, last| Ok(position(find_last(text, part, last)));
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
        |_, text| Ok(map_ascii(text, u8::to_ascii_uppercase));
    "str16.ascii_lower" (&[u16]) -> Vec<u16>, "As `str8.ascii_lower`.",
        |_, text| Ok(map_ascii(text, u8::to_ascii_lowercase));
    "str16.to_utf8" (&[u16]) -> Vec<u8>, "Reads the units as UTF-16; half a pair becomes U+FFFD.",
        |_, text| Ok(String::from_utf16_lossy(text).into());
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
    let rest = text.get(from..)?;
    search(rest.iter(), part.len(), |at| &part[at]).map(|found| from + found)
}

fn find_last<T: PartialEq>(text: &[T], part: &[T], last: i32) -> Option<usize> {
    let end = (usize::try_from(last).ok()? + part.len()).min(text.len());
    search(text[..end].iter().rev(), part.len(), |at| &part[part.len() - 1 - at])
        .map(|found| end - found - part.len())
}

/// Where the first match starts. This is Knuth, Morris and Pratt's search, which no input can make
/// slower than linear; the crates that do as much take only bytes.
fn search<U: PartialEq>(
    text: impl ExactSizeIterator<Item = U>,
    length: usize,
    part: impl Fn(usize) -> U,
) -> Option<usize> {
    if length == 0 || length > text.len() {
        return (length == 0).then_some(0);
    }
    // For each prefix of the part, the length of the longest shorter one that also ends it.
    let mut borders: SmallVec<[u32; 16]> = smallvec![0];
    let extend = |borders: &[u32], mut matched: usize, unit: U| {
        while matched > 0 && part(matched) != unit {
            matched = borders[matched - 1] as usize;
        }
        matched + usize::from(part(matched) == unit)
    };
    for at in 1..length {
        borders.push(extend(&borders, borders[at - 1] as usize, part(at)) as u32);
    }
    let mut matched = 0;
    let end = text.enumerate().find_map(|(at, unit)| {
        matched = extend(&borders, matched, unit);
        (matched == length).then_some(at + 1)
    });
    end.map(|end| end - length)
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

fn repeat<T: Copy>(system: &mut System, text: &[T], count: i64) -> Result<Vec<T>, Stop> {
    let length = text.len().saturating_mul(count.max(0).try_into().unwrap_or(usize::MAX));
    let mut out = system.buffer(length)?;
    out.extend(text.iter().cycle().take(length));
    Ok(out)
}

fn widen(text: &str) -> Vec<u16> {
    text.encode_utf16().collect()
}

fn map_ascii(text: &[u16], map: fn(&u8) -> u8) -> Vec<u16> {
    text.iter().map(|&unit| u8::try_from(unit).map_or(unit, |byte| map(&byte).into())).collect()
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

#[cfg(test)]
mod tests {
    use super::{find, find_last};

    #[test]
    fn searches_agree_with_trying_every_position() {
        // Every string of two letters, up to a length of 6, is the digits of one of these.
        let strings: Vec<Vec<u8>> =
            (1..128).map(|number| format!("{number:b}")[1..].into()).collect();
        for (text, part) in
            strings.iter().flat_map(|text| strings[..31].iter().map(move |part| (text, part)))
        {
            let matches = || (0..=text.len()).filter(|&at| text[at..].starts_with(part));
            for limit in 0..8 {
                assert_eq!(find(text, part, limit), matches().find(|&at| at >= limit));
                assert_eq!(find_last(text, part, limit as i32), matches().rfind(|&at| at <= limit));
            }
        }
    }
}
