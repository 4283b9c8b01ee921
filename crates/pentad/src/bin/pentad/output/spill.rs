//! Output whose very end may still be changed.

use std::io::{self, Write};

const HELD_BYTES: usize = 64 << 10;

/// Passes what is written to it on to standard output, but for the last of it.
#[derive(Default)]
pub(crate) struct Spill {
    /// Never empty once something has been written.
    pub(crate) held: Vec<u8>,
}

impl Write for Spill {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.held.len() >= HELD_BYTES && !bytes.is_empty() {
            io::stdout().write_all(&self.held)?;
            self.held.clear();
        }
        let count = bytes.len().min(HELD_BYTES);
        self.held.extend(&bytes[..count]);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
