//! Tells an archive's format from its content, and hands the work to that format's reader.

use std::io::{self, Read, Seek, SeekFrom};

use super::error;
use super::limits::{Budget, Limit};
use super::tree::{Entry, FileIndex};
use super::zip::Zip;
#[cfg(feature = "all-archives")]
use super::{sevenz::SevenZip, wad::Wad};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    Zip,
    SevenZip,
    Wad,
}

impl Format {
    /// Leaves the content rewound.
    pub(super) fn of(content: &mut (impl Read + Seek)) -> io::Result<Option<Self>> {
        let mut start = Vec::new();
        content.rewind()?;
        content.take(12).read_to_end(&mut start)?;
        content.rewind()?;
        Ok(match &start[..] {
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Self::Zip),
            [b'7', b'z', 0xBC, 0xAF, 0x27, 0x1C, ..] => Some(Self::SevenZip),
            // Source can start with these letters too, but a count of lumps has a zero byte.
            [b'I' | b'P', b'W', b'A', b'D', rest @ ..] if rest.contains(&0) => Some(Self::Wad),
            _ => None,
        })
    }
}

pub(super) enum Container<R> {
    Zip(Zip<R>),
    #[cfg(feature = "all-archives")]
    SevenZip(SevenZip<R>),
    #[cfg(feature = "all-archives")]
    Wad(Wad<R>),
}

impl<R: Read + Seek> Container<R> {
    pub(super) fn open(mut content: R) -> io::Result<(Self, Vec<Entry>)> {
        let length = content.seek(SeekFrom::End(0))?;
        Limit::Size.check(length)?;
        match Format::of(&mut content)? {
            Some(Format::Zip) => Zip::open(content, length).map(|(it, all)| (Self::Zip(it), all)),
            // A zip is read from its end, so anything may come before it.
            None => match Zip::open(content, length) {
                Ok((zip, entries)) => Ok((Self::Zip(zip), entries)),
                Err(cause) => Err(error::explained("this is not a zip, 7z or WAD archive", &cause)),
            },
            #[cfg(feature = "all-archives")]
            Some(Format::SevenZip) => {
                SevenZip::open(content, length).map(|(it, all)| (Self::SevenZip(it), all))
            }
            #[cfg(feature = "all-archives")]
            Some(Format::Wad) => Wad::open(content, length).map(|(it, all)| (Self::Wad(it), all)),
            #[cfg(not(feature = "all-archives"))]
            Some(Format::SevenZip) => Err(error::needs_feature("a 7z archive")),
            #[cfg(not(feature = "all-archives"))]
            Some(Format::Wad) => Err(error::needs_feature("a WAD")),
        }
    }

    pub(super) fn read(&mut self, file: FileIndex, budget: &Budget) -> io::Result<Vec<u8>> {
        match self {
            Self::Zip(zip) => zip.read(file, budget),
            #[cfg(feature = "all-archives")]
            Self::SevenZip(seven_zip) => seven_zip.read(file, budget),
            #[cfg(feature = "all-archives")]
            Self::Wad(wad) => wad.read(file, budget),
        }
    }
}
