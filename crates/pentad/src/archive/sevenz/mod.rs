//! 7z archives, which pack files into blocks that can only be unpacked from their start.
//!
//! A pass over a block keeps the text that it meets, and goes on to twice as far as it had to. So
//! sources can be read in any order, at a cost of a few times the block's size.
//!
//! The format is read here because the 7z crates that build with our oldest Rust allocate whatever
//! a header asks for, and panic on some headers.

mod block;
mod cache;
mod directory;
mod fields;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, Read, Seek};

use super::limits::{Budget, Limit, Ration, Rationed};
use super::tree::{Entry, FileIndex};
use super::{codec, error};
use block::Exact;
use cache::{Cache, Kind};
use directory::{Directory, Stream};

/// How far a pass reads ahead at least, so that small files do not each start one.
const READ_AHEAD_BYTES: u64 = 1 << 20;

pub(super) struct SevenZip<R> {
    /// Shared, since a block's decoders may read from several places in turn.
    content: RefCell<Rationed<R>>,
    directory: Directory,
    /// By block.
    progress: BTreeMap<usize, Progress>,
    cache: Cache,
    skipped: Budget,
}

#[derive(Default)]
struct Progress {
    /// The end of the furthest file that was unpacked.
    reached: u64,
    /// Why nothing after that can be.
    failure: Option<io::Error>,
}

impl<R: Read + Seek> SevenZip<R> {
    pub(super) fn open(content: R, length: u64) -> io::Result<(Self, Vec<Entry>)> {
        let ration = Ration::for_directory();
        let content = RefCell::new(ration.apply(content));
        let (directory, entries) = Directory::read(&content, length)?;
        ration.renew_for_files(Limit::Skipped.max());
        let (progress, cache, skipped) =
            (BTreeMap::new(), Cache::default(), Budget::new(Limit::Skipped));
        Ok((Self { content, directory, progress, cache, skipped }, entries))
    }

    pub(super) fn read(&mut self, file: FileIndex, budget: &Budget) -> io::Result<Vec<u8>> {
        // Empty files are numbered after the streams, as they have none.
        let Some(&stream) = self.directory.streams.get(file.0) else { return Ok(Vec::new()) };
        budget.spend(stream.size)?;
        let bytes = match self.cache.get(file, stream.size) {
            Some(bytes) => bytes.to_vec(),
            None => self.unpack(file, stream)?,
        };
        codec::verify(&bytes, stream.size, stream.checksum).map_err(error::while_unpacking)?;
        Ok(bytes)
    }

    fn unpack(&mut self, wanted: FileIndex, stream: Stream) -> io::Result<Vec<u8>> {
        let progress = self.progress.entry(stream.block).or_default();
        if let Some(failure) = progress.failure.as_ref().filter(|_| stream.end() > progress.reached)
        {
            return Err(repeated(failure));
        }
        self.skipped.spend(stream.start)?;
        // To be back for a file that was passed shows that keeping text was not enough.
        let keep = if stream.end() <= progress.reached { Kind::Binary } else { Kind::Text };
        let horizon = 2 * stream.end() + READ_AHEAD_BYTES;

        let block = &self.directory.blocks[stream.block];
        let mut decoder = block.decoder(&self.content).map_err(error::while_unpacking)?;
        let mut bytes = Vec::new();
        for (file, stream) in self.directory.streams_of(stream.block) {
            if file > wanted && (stream.end() > horizon || self.skipped.spend(stream.size).is_err())
            {
                break;
            }
            let mut content = Exact::new(&mut decoder, stream.size);
            let passed = if file == wanted {
                let read = content.read_to_end(&mut bytes);
                read.and_then(|_| self.cache.offer(file, stream.size, &bytes[..], keep))
            } else {
                self.cache.offer(file, stream.size, content, keep)
            };
            if let Err(cause) = passed {
                let failure = progress.failure.insert(error::while_unpacking(cause));
                return if file > wanted { Ok(bytes) } else { Err(repeated(failure)) };
            }
            progress.reached = progress.reached.max(stream.end());
        }
        Ok(bytes)
    }
}

/// The same error again, for one that is remembered.
fn repeated(error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), error.to_string())
}
