//! Keeps the end of a program's output, however much it writes.

use std::collections::VecDeque;
use std::{fmt, io};

const KEPT_BYTES: usize = 64 << 10;

#[derive(Default)]
pub(crate) struct Tail {
    kept: VecDeque<u8>,
    dropped: usize,
}

impl io::Write for Tail {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let last = &bytes[bytes.len().saturating_sub(KEPT_BYTES)..];
        let excess = (self.kept.len() + last.len()).saturating_sub(KEPT_BYTES);
        self.kept.drain(..excess);
        self.kept.extend(last);
        self.dropped = self.dropped.saturating_add(excess + bytes.len() - last.len());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl fmt::Display for Tail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.dropped > 0 {
            writeln!(f, "[{} earlier bytes of output are left out]", self.dropped)?;
        }
        f.write_str(&String::from_utf8_lossy(&Vec::from(self.kept.clone())))
    }
}
