//! Finds one string in another, in time that no input can make more than linear.
//!
//! A short part is tried wherever its first unit is. A long one gets Knuth, Morris and Pratt's
//! search, since the crates that do as much take only bytes, and cannot be stopped.

use smallvec::SmallVec;

use super::Scratch;
use crate::Trap;
use crate::heap::CodeUnit;
use crate::machine::Watch;

/// How many units are searched between two steps of the watch.
const STRIDE: usize = 64 << 10;
const SHORT_PART: usize = 16;

pub(super) trait Scan: CodeUnit {
    #[inline]
    fn first_in(self, text: &[Self]) -> Option<usize> {
        text.iter().position(|&unit| unit == self)
    }
}

impl Scan for u16 {}

impl Scan for u8 {
    #[inline]
    fn first_in(self, text: &[u8]) -> Option<usize> {
        // A match is often near, and then not worth the vector search's start.
        let (near, far) = text.split_at(text.len().min(16));
        let found = near.iter().position(|&unit| unit == self);
        found.or_else(|| {
            (!far.is_empty()).then(|| memchr::memchr(self, far))?.map(|it| near.len() + it)
        })
    }
}

pub(super) struct Search<'a, U> {
    part: &'a [U],
    /// Absent for a short part.
    borders: Option<Box<Borders>>,
}

impl<'a, U: Scan> Search<'a, U> {
    #[inline]
    pub(super) fn short(part: &'a [U]) -> Option<Self> {
        (part.len() <= SHORT_PART).then_some(Self { part, borders: None })
    }

    pub(super) fn long(scratch: &Scratch, part: &'a [U]) -> Result<Self, Trap> {
        Ok(Self { part, borders: Some(Borders::new(scratch, part.len(), |at| part[at])?.into()) })
    }

    pub(super) fn is_short(&self) -> bool {
        self.borders.is_none()
    }

    /// Where the first match starts.
    #[inline]
    pub(super) fn first_in(&self, text: &[U], watch: &Watch) -> Result<Option<usize>, Trap> {
        let Some((&first, others)) = self.part.split_first() else { return Ok(Some(0)) };
        if let Some(borders) = &self.borders {
            return borders.first_in(text.iter().copied(), |at| self.part[at], watch);
        }
        let (mut at, starts) = (0, text.len().saturating_sub(others.len()));
        loop {
            let end = starts.min(at + STRIDE);
            while let Some(skipped) = first.first_in(&text[at..end]) {
                at += skipped + 1;
                if text[at..].iter().zip(others).all(|(a, b)| a == b) {
                    return Ok(Some(at - 1));
                }
            }
            if end == starts {
                return Ok(None);
            }
            watch.step(STRIDE)?;
            at = end;
        }
    }
}

/// Where the last match starts.
pub(super) fn last_in<U: Scan>(
    scratch: &Scratch,
    text: &[U],
    part: &[U],
) -> Result<Option<usize>, Trap> {
    let reversed = |at: usize| part[part.len() - 1 - at];
    let borders = Borders::new(scratch, part.len(), reversed)?;
    let found = borders.first_in(text.iter().rev().copied(), reversed, &scratch.watch)?;
    Ok(found.map(|found| text.len() - found - part.len()))
}

/// For each prefix of a part, the length of the longest shorter one that also ends it.
struct Borders(SmallVec<[u32; SHORT_PART]>);

impl Borders {
    /// `part` gives each unit of what is sought.
    fn new<U: Scan>(
        scratch: &Scratch,
        length: usize,
        part: impl Fn(usize) -> U,
    ) -> Result<Self, Trap> {
        let mut borders = Self(SmallVec::new());
        scratch.claim(length.saturating_mul(size_of::<u32>()))?;
        borders.0.try_reserve_exact(length).map_err(|_| Trap::OutOfMemory)?;
        let mut border = 0;
        for at in 0..length {
            note_progress(at, &scratch.watch)?;
            if at > 0 {
                border = borders.extend(border, part(at), &part);
            }
            borders.0.push(border as u32);
        }
        Ok(borders)
    }

    fn first_in<U: Scan>(
        &self,
        text: impl Iterator<Item = U>,
        part: impl Fn(usize) -> U,
        watch: &Watch,
    ) -> Result<Option<usize>, Trap> {
        let (length, mut matched) = (self.0.len(), 0);
        if length == 0 {
            return Ok(Some(0));
        }
        for (at, unit) in text.enumerate() {
            note_progress(at, watch)?;
            matched = self.extend(matched, unit, &part);
            if matched == length {
                return Ok(Some(at + 1 - length));
            }
        }
        Ok(None)
    }

    #[inline]
    fn extend<U: Scan>(&self, mut matched: usize, unit: U, part: impl Fn(usize) -> U) -> usize {
        while matched > 0 && part(matched) != unit {
            matched = self.0[matched - 1] as usize;
        }
        matched + usize::from(part(matched) == unit)
    }
}

#[inline]
fn note_progress(at: usize, watch: &Watch) -> Result<(), Trap> {
    if at % STRIDE == STRIDE - 1 { watch.step(STRIDE) } else { Ok(()) }
}

#[cfg(test)]
mod tests {
    use super::{STRIDE, Scratch, Search, last_in};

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
            for search in [Search::short(part).unwrap(), Search::long(&scratch, part).unwrap()] {
                assert_eq!(search.first_in(text, &scratch.watch).unwrap(), matches().next());
            }
            assert_eq!(last_in(&scratch, text, part).unwrap(), matches().next_back());
        }
    }

    #[test]
    fn a_match_may_lie_across_two_strides() {
        for start in STRIDE - 3..STRIDE + 2 {
            let text = [&vec![b'a'; start][..], b"abc"].concat();
            let found = Search::short(b"abc").unwrap().first_in(&text, &Default::default());
            assert_eq!(found.unwrap(), Some(start));
        }
    }
}
