//! Keeps files that were unpacked on the way to another, in bounded memory.

use std::collections::BTreeMap;
use std::io::{self, Read};

use pentad_compiler::MAX_FILE_BYTES;

use crate::archive::limits::Limit;
use crate::archive::tree::FileIndex;

/// How much of a file tells its kind.
const SAMPLE_BYTES: u64 = 1024;

/// In the order of being worth keeping.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Text,
    Binary,
}

impl Kind {
    fn of(sample: &[u8]) -> Self {
        let is_utf16 = matches!(sample, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
        if is_utf16 || !sample.contains(&0) { Self::Text } else { Self::Binary }
    }
}

#[derive(Default)]
pub(super) struct Cache {
    /// By kind and size, so that the last is the least likely to be source.
    files: BTreeMap<(Kind, u64, FileIndex), Box<[u8]>>,
    bytes: u64,
}

impl Cache {
    pub(super) fn get(&self, file: FileIndex, size: u64) -> Option<&[u8]> {
        [Kind::Text, Kind::Binary]
            .iter()
            .find_map(|&kind| Some(&**self.files.get(&(kind, size, file))?))
    }

    /// Reads a file to its end, and keeps it if its kind is `keep` or a better one.
    pub(super) fn offer(
        &mut self,
        file: FileIndex,
        size: u64,
        mut content: impl Read,
        keep: Kind,
    ) -> io::Result<()> {
        let mut bytes = Vec::new();
        (&mut content).take(SAMPLE_BYTES).read_to_end(&mut bytes)?;
        let kind = Kind::of(&bytes);
        if kind > keep || size > MAX_FILE_BYTES as u64 || self.get(file, size).is_some() {
            return io::copy(&mut content, &mut io::sink()).map(drop);
        }
        content.read_to_end(&mut bytes)?;
        self.files.insert((kind, size, file), bytes.into());
        self.bytes += size;
        while self.bytes > Limit::Sources.max()
            && let Some(((_, size, _), _)) = self.files.pop_last()
        {
            self.bytes -= size;
        }
        Ok(())
    }
}
