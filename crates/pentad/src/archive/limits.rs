//! Bounds the time and memory that an archive can ask for.

use std::cell::Cell;
use std::fmt;
use std::io::{self, Read, Seek, SeekFrom};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, thiserror::Error)]
#[cfg_attr(not(feature = "all-archives"), expect(dead_code))]
pub(super) enum Limit {
    Size,
    /// In a zip, up to the end of the archive. In a 7z, both packed and unpacked.
    Directory,
    /// Files and folders together.
    Names,
    /// The files that are asked for, unpacked.
    Sources,
    /// The WADs that are looked into, which are held in memory.
    EmbeddedWads,
    /// What is unpacked from solid blocks without being asked for.
    Skipped,
    /// The dictionaries of the decoders that work together on one file or block.
    Dictionary,
}

impl Limit {
    pub(super) const fn max(self) -> u64 {
        match self {
            Self::Size => 16 << 30,
            Self::Directory => 32 << 20,
            Self::Names => 500_000,
            Self::Sources | Self::EmbeddedWads => 256 << 20,
            Self::Skipped => 4 << 30,
            Self::Dictionary => 512 << 20,
        }
    }

    pub(super) fn check(self, amount: u64) -> io::Result<()> {
        if amount > self.max() { Err(self.error()) } else { Ok(()) }
    }

    pub(super) fn error(self) -> io::Error {
        io::Error::other(self)
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (max, mib, gib) = (self.max(), self.max() >> 20, self.max() >> 30);
        match self {
            Self::Size => write!(f, "the archive is larger than {gib} GiB"),
            Self::Directory => {
                write!(f, "the archive's directory is missing, or larger than {mib} MiB")
            }
            Self::Names => write!(f, "the archive has more than {max} files and folders"),
            Self::Sources => write!(f, "the archive's sources take more than {mib} MiB"),
            Self::EmbeddedWads => write!(f, "the WADs in the archive take more than {mib} MiB"),
            Self::Skipped => {
                write!(
                    f,
                    "reaching the archive's sources unpacks more than {gib} GiB of other files"
                )
            }
            Self::Dictionary => write!(f, "unpacking needs a dictionary of more than {mib} MiB"),
        }
    }
}

/// What is left under a limit. Clones draw on the same amount.
#[derive(Clone)]
pub(super) struct Budget {
    limit: Limit,
    left: Rc<Cell<u64>>,
}

impl Budget {
    pub(super) fn new(limit: Limit) -> Self {
        Self { limit, left: Rc::new(Cell::new(limit.max())) }
    }

    pub(super) fn check(&self, amount: u64) -> io::Result<()> {
        if amount > self.left.get() { Err(self.limit.error()) } else { Ok(()) }
    }

    pub(super) fn spend(&self, amount: u64) -> io::Result<()> {
        self.check(amount).map(|()| self.left.update(|left| left - amount))
    }

    /// Reads to the end, and pays for what was read even if that fails.
    pub(super) fn read(&self, content: impl Read) -> io::Result<Vec<u8>> {
        let (left, mut bytes) = (self.left.get(), Vec::new());
        let read = content.take(left + 1).read_to_end(&mut bytes);
        self.spend(bytes.len() as u64).inspect_err(|_| self.left.set(0))?;
        read.map(|_| bytes)
    }
}

/// How much more of an archive may be read. Clones draw on the same amount.
///
/// A search, or a decoder that yields nothing, could otherwise read a damaged archive without end.
#[derive(Clone)]
pub(super) struct Ration(Rc<Cell<(u64, Limit)>>);

impl Ration {
    /// What finding a directory or a file may read, besides the thing itself.
    const SEARCH_BYTES: u64 = 1 << 20;

    pub(super) fn for_directory() -> Self {
        Self(Rc::new(Cell::new((Limit::Directory.max() + Self::SEARCH_BYTES, Limit::Directory))))
    }

    /// Allows for every file that may be unpacked, and for `others` bytes besides.
    pub(super) fn renew_for_files(&self, others: u64) {
        let bytes = Limit::Sources.max() + Limit::EmbeddedWads.max() + others + Self::SEARCH_BYTES;
        self.0.set((bytes, Limit::Sources));
    }

    pub(super) fn check(&self) -> io::Result<()> {
        match self.0.get() {
            (0, limit) => Err(limit.error()),
            _ => Ok(()),
        }
    }

    pub(super) fn apply<R>(&self, content: R) -> Rationed<R> {
        Rationed { content, ration: self.clone() }
    }
}

pub(super) struct Rationed<R> {
    content: R,
    ration: Ration,
}

impl<R: Read> Read for Rationed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.ration.check()?;
        let count = self.content.read(buffer)?;
        self.ration.0.update(|(left, limit)| (left.saturating_sub(count as u64), limit));
        Ok(count)
    }
}

impl<R: Seek> Seek for Rationed<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.content.seek(to)
    }

    fn stream_position(&mut self) -> io::Result<u64> {
        self.content.stream_position()
    }
}
