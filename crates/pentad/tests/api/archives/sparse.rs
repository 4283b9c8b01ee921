//! A file with a run of zeros that takes no memory.

use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};

pub(super) struct Sparse {
    start: Vec<u8>,
    /// Where the zeros end.
    hole: u64,
    rest: Cursor<Vec<u8>>,
    position: u64,
}

impl Sparse {
    pub(super) fn after(zeros: u64) -> Self {
        Self::between(Vec::new(), zeros, Vec::new())
    }

    pub(super) fn between(start: Vec<u8>, zeros: u64, rest: Vec<u8>) -> Self {
        let hole = start.len() as u64 + zeros;
        Self { start, hole, rest: Cursor::new(rest), position: hole }
    }

    pub(super) fn length(&self) -> u64 {
        self.hole + self.rest.get_ref().len() as u64
    }
}

impl Read for Sparse {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.rest.set_position(self.position.saturating_sub(self.hole));
        let start = self.start.get(self.position as usize..).unwrap_or_default();
        let zeros = io::repeat(0).take(self.hole.saturating_sub(self.position));
        start
            .chain(zeros)
            .chain(&mut self.rest)
            .read(buffer)
            .inspect(|&count| self.position += count as u64)
    }
}

impl Write for Sparse {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.rest.set_position(self.position - self.hole);
        self.rest.write(bytes).inspect(|&count| self.position += count as u64)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Sparse {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = match to {
            SeekFrom::Start(position) => position,
            SeekFrom::End(offset) => self.length().saturating_add_signed(offset),
            SeekFrom::Current(offset) => self.position.saturating_add_signed(offset),
        };
        Ok(self.position)
    }
}
