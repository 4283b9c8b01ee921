//! The encodings of numbers, flags and checksums in a 7z directory.

use std::fmt::Display;
use std::io;

use crate::archive::error;
use crate::archive::limits::Limit;

pub(super) fn damaged(problem: impl Display) -> io::Error {
    error::invalid(format_args!("the 7z directory is damaged: {problem}"))
}

/// What is left of a directory, or of a part of one.
#[derive(Clone, Copy)]
pub(super) struct Fields<'a>(pub(super) &'a [u8]);

impl<'a> Fields<'a> {
    pub(super) fn bytes(&mut self, count: u64) -> io::Result<&'a [u8]> {
        let taken = usize::try_from(count).ok().and_then(|count| self.0.split_off(..count));
        taken.ok_or_else(|| damaged("it ends too soon"))
    }

    pub(super) fn byte(&mut self) -> io::Result<u8> {
        Ok(self.bytes(1)?[0])
    }

    /// A little-endian number of up to 8 bytes.
    pub(super) fn fixed(&mut self, bytes: u32) -> io::Result<u64> {
        Ok(self.bytes(bytes.into())?.iter().rfold(0, |high, &low| high << 8 | u64::from(low)))
    }

    pub(super) fn checksum(&mut self) -> io::Result<u32> {
        Ok(self.fixed(4)? as u32)
    }

    /// The first byte has a leading one for each byte that follows, and then the highest bits.
    pub(super) fn number(&mut self) -> io::Result<u64> {
        let first = self.byte()?;
        let extra = first.leading_ones();
        let high = u64::from(first) & (0x7F >> extra);
        Ok(high.unbounded_shl(8 * extra) | self.fixed(extra)?)
    }

    /// A number of files, or of things that there are no more of than files.
    pub(super) fn count(&mut self) -> io::Result<usize> {
        let count = self.number()?;
        Limit::Names.check(count).map(|()| count as usize)
    }

    /// Bytes that follow their length.
    pub(super) fn sized(&mut self) -> io::Result<&'a [u8]> {
        let length = self.number()?;
        self.bytes(length)
    }

    /// Takes the next byte if it is this one.
    pub(super) fn accept(&mut self, tag: u8) -> bool {
        self.0.strip_prefix(&[tag]).map(|rest| self.0 = rest).is_some()
    }

    pub(super) fn expect(&mut self, tag: u8) -> io::Result<()> {
        match self.byte()? {
            found if found == tag => Ok(()),
            found => Err(damaged(format_args!("it has tag {found} in place of tag {tag}"))),
        }
    }

    pub(super) fn flags(&mut self, count: usize) -> io::Result<Vec<bool>> {
        let bytes = self.bytes(count.div_ceil(8) as u64)?;
        Ok((0..count).map(|index| bytes[index / 8] & (0x80 >> (index % 8)) != 0).collect())
    }

    pub(super) fn checksums(&mut self, count: usize) -> io::Result<Vec<Option<u32>>> {
        let present = if self.byte()? == 0 { self.flags(count)? } else { vec![true; count] };
        present
            .into_iter()
            .map(|is_present| is_present.then(|| self.checksum()).transpose())
            .collect()
    }
}
