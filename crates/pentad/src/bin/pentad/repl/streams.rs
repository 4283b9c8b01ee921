//! The standard streams, as an input's run must use them beside the prompt.

use std::io::{self, Read, Write};

/// Keeps the VM from reading ahead into the inputs that follow.
pub(super) struct Bytewise<R>(pub(super) R);

impl<R: Read> Read for Bytewise<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(1).read(buffer)
    }
}

/// Ends the last line, which the next prompt would otherwise erase.
pub(super) struct WholeLines<W> {
    output: W,
    last: u8,
}

impl<W: Write> WholeLines<W> {
    pub(super) fn new(output: W) -> Self {
        Self { output, last: b'\n' }
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        if self.last != b'\n' {
            self.write_all(b"\n")?;
        }
        self.flush()
    }
}

impl<W: Write> Write for WholeLines<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.output.write(bytes)?;
        self.last = bytes[..count].last().copied().unwrap_or(self.last);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
