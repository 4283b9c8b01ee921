//! The standard streams and the process.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufReader, Read, Write};
use std::time::Instant;

use super::Scratch;
use super::abi::{ByteArray, NativeInfo, table};
use super::files::Files;
use super::printf::Argument;
use crate::error::Stop;
use crate::heap::Any;
use crate::{FileAccess, Host, Trap};

/// The [`Host`], with what natives keep between calls.
pub(crate) struct System<'a> {
    input: BufReader<&'a mut dyn Read>,
    output: &'a mut dyn Write,
    errors: &'a mut dyn Write,
    arguments: &'a [Vec<u8>],
    pub(crate) process: Process,
    /// The arguments of the formats in progress.
    pub(super) format_arguments: Vec<Argument>,
    pub(crate) scratch: Scratch<'a>,
}

/// What outlasts a change of [`Host`].
pub(crate) struct Process {
    pub(super) files: Files,
    started: Instant,
}

impl Process {
    pub(crate) fn new(access: FileAccess) -> Self {
        Self { files: Files::new(access), started: Instant::now() }
    }
}

pub(super) const NATIVES: &[NativeInfo] = table! {
    System;
    "process.exit" (i32) -> (), "Ends the run with that status.",
        |_, status| Err(Stop::Exit(status));
    "process.argument_count" () -> i32, "Counts the arguments, the program's name included.",
        |system| Ok(system.arguments.len() as i32);
    "process.argument" (i32) -> ByteArray, "Gives a copy of an argument; 0 is the program's name.",
        argument;
    "process.milliseconds" () -> f64, "Gives the time since the run started.",
        |system| Ok(system.process.started.elapsed().as_secs_f64() * 1000.0);
    "process.entropy" () -> i64, "Gives a number that differs from run to run.",
        |_| Ok(RandomState::new().hash_one(()) as i64);
    "input.byte" () -> i32, "Reads a byte of standard input; -1 at its end.",
        input_byte;
};

impl<'a> System<'a> {
    pub(crate) fn new(host: Host<'a>, process: Process, heap_bytes: usize) -> Self {
        Self {
            input: BufReader::new(host.input),
            output: host.output,
            errors: host.errors,
            arguments: host.arguments,
            process,
            format_arguments: Vec::new(),
            scratch: Scratch::new(heap_bytes),
        }
    }

    /// The strings that formats in progress hold. They are roots.
    pub(crate) fn held_strings(&self) -> impl ExactSizeIterator<Item = Any> {
        self.format_arguments.iter().map(Argument::root)
    }

    /// Lets go of the arguments of formats that will never be finished.
    pub(crate) fn abandon_formats(&mut self) {
        self.format_arguments = Vec::new();
    }

    pub(crate) fn flush(&mut self) -> Result<(), Trap> {
        self.output.flush().map_err(Trap::Output)
    }

    pub(super) fn print(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        Ok(self.output.write_all(bytes).map_err(Trap::Output)?)
    }

    /// Standard error, after the output so far: the two often share a terminal.
    pub(super) fn errors(&mut self) -> Result<&mut dyn Write, Trap> {
        self.flush()?;
        Ok(self.errors)
    }

    pub(super) fn read_input(&mut self, buffer: &mut [u8]) -> Result<io::Result<usize>, Trap> {
        // A prompt must be visible before we wait for its answer.
        if self.input.buffer().is_empty() {
            self.flush()?;
            // The wait may be a long one. A run that is interrupted first must not begin it.
            self.scratch.watch.heed_interrupt()?;
        }
        Ok(self.input.read(buffer))
    }
}

fn argument(system: &mut System, index: i32) -> Result<ByteArray, Stop> {
    let out_of_range = Trap::Index { index: index.into(), length: system.arguments.len() as u32 };
    Ok(ByteArray(system.scratch.copy(system.arguments.get(index as usize).ok_or(out_of_range)?)?))
}

fn input_byte(system: &mut System) -> Result<i32, Stop> {
    let mut byte = [0];
    Ok(if let Ok(1) = system.read_input(&mut byte)? { byte[0].into() } else { -1 })
}
