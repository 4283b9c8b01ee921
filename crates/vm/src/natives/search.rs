//! Finds one string in another.
//!
//! This is Knuth, Morris and Pratt's search, which no input can make slower than linear; the crates
//! that do as much take only bytes.

use smallvec::SmallVec;

use super::Scratch;
use crate::Trap;

/// How many units are searched between two steps of the watch.
const STRIDE: usize = 64 << 10;

pub(super) fn find<T: PartialEq>(
    scratch: &Scratch,
    text: &[T],
    part: &[T],
    from: usize,
) -> Result<Option<usize>, Trap> {
    let Some(rest) = text.get(from..).filter(|rest| rest.len() >= part.len()) else {
        return Ok(None);
    };
    let found = Search::new(scratch, part.len(), |at| &part[at])?.first_in(rest.iter())?;
    Ok(found.map(|found| from + found))
}

pub(super) fn find_last<T: PartialEq>(
    scratch: &Scratch,
    text: &[T],
    part: &[T],
    last: i32,
) -> Result<Option<usize>, Trap> {
    if last < 0 || part.len() > text.len() {
        return Ok(None);
    }
    let end = (last as usize + part.len()).min(text.len());
    let search = Search::new(scratch, part.len(), |at| &part[part.len() - 1 - at])?;
    Ok(search.first_in(text[..end].iter().rev())?.map(|found| end - found - part.len()))
}

pub(super) struct Search<'a, P> {
    scratch: &'a Scratch<'a>,
    /// Gives each unit of what is sought.
    part: P,
    /// For each prefix of the part, the length of the longest shorter one that also ends it.
    borders: SmallVec<[u32; 16]>,
}

impl<'a, U: PartialEq, P: Fn(usize) -> U> Search<'a, P> {
    pub(super) fn new(scratch: &'a Scratch<'a>, length: usize, part: P) -> Result<Self, Trap> {
        let mut search = Self { scratch, part, borders: SmallVec::new() };
        scratch.claim(length.saturating_mul(size_of::<u32>()))?;
        search.borders.try_reserve_exact(length).map_err(|_| Trap::OutOfMemory)?;
        let mut border = 0;
        for at in 0..length {
            search.note_progress(at)?;
            if at > 0 {
                border = search.extend(border, (search.part)(at));
            }
            search.borders.push(border as u32);
        }
        Ok(search)
    }

    /// Where the first match starts.
    pub(super) fn first_in(&self, text: impl Iterator<Item = U>) -> Result<Option<usize>, Trap> {
        let (length, mut matched) = (self.borders.len(), 0);
        if length == 0 {
            return Ok(Some(0));
        }
        for (at, unit) in text.enumerate() {
            self.note_progress(at)?;
            matched = self.extend(matched, unit);
            if matched == length {
                return Ok(Some(at + 1 - length));
            }
        }
        Ok(None)
    }

    #[inline]
    fn extend(&self, mut matched: usize, unit: U) -> usize {
        while matched > 0 && (self.part)(matched) != unit {
            matched = self.borders[matched - 1] as usize;
        }
        matched + usize::from((self.part)(matched) == unit)
    }

    #[inline]
    fn note_progress(&self, at: usize) -> Result<(), Trap> {
        if at % STRIDE == STRIDE - 1 { self.scratch.watch.step(STRIDE) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::{Scratch, find, find_last};

    #[test]
    fn searches_agree_with_trying_every_position() {
        let scratch = Scratch::new(usize::MAX);
        // Every string of two letters, up to a length of 6, is the digits of one of these.
        let strings: Vec<Vec<u8>> =
            (1..128).map(|number| format!("{number:b}")[1..].into()).collect();
        for (text, part) in
            strings.iter().flat_map(|text| strings[..31].iter().map(move |part| (text, part)))
        {
            let matches = || (0..=text.len()).filter(|&at| text[at..].starts_with(part));
            for limit in 0..8 {
                assert_eq!(
                    find(&scratch, text, part, limit).unwrap(),
                    matches().find(|&at| at >= limit)
                );
                assert_eq!(
                    find_last(&scratch, text, part, limit as i32).unwrap(),
                    matches().rfind(|&at| at <= limit)
                );
            }
        }
    }
}
