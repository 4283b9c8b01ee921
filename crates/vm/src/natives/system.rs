//! The standard streams and the process.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::time::{Duration, Instant, UNIX_EPOCH};

use super::Scratch;
use super::abi::{ByteArray, NativeInfo, table};
use super::files::Files;
use super::printf::Argument;
use crate::error::Stop;
use crate::heap::Any;
use crate::machine::Machine;
use crate::{CommandAccess, FileAccess, Host, Trap};

/// The [`Host`], with what natives keep between calls.
pub(crate) struct System<'a> {
    input: BufReader<&'a mut dyn Read>,
    output: &'a mut dyn Write,
    /// Whether nothing has been written to it since it was last flushed.
    is_flushed: bool,
    errors: &'a mut dyn Write,
    arguments: &'a [Vec<u8>],
    pub(super) commands: CommandAccess,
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
    "input.peek" () -> i32, "As `input.byte`, but the byte is left to be read.",
        peek_byte;
    "print.flush" () -> (), "Writes what is waiting in the buffer of standard output.",
        |system| Ok(system.flush()?);
    "process.time" () -> f64, "Gives the seconds since 1970, by the system's clock.",
        |_| Ok(UNIX_EPOCH.elapsed().map_or(0.0, |it| it.as_secs_f64()));
    "process.sleep" (f64) -> (), "Flushes the output and waits that many seconds, within the limit on time.",
        sleep;
};

pub(super) const MACHINE_NATIVES: &[NativeInfo] = table! {
    Machine;
    "heap.collect" () -> (), "Makes `weak.get` forget every object that is unreachable now.",
        |machine| Ok(machine.collect_on_request()?);
};

/// How long a sleep goes between two looks at the clock and the interrupt flag.
const LONGEST_NAP: Duration = Duration::from_millis(20);

impl<'a> System<'a> {
    pub(crate) fn new(host: Host<'a>, process: Process, heap_bytes: usize) -> Self {
        Self {
            input: BufReader::new(host.input),
            output: host.output,
            is_flushed: false,
            errors: host.errors,
            arguments: host.arguments,
            commands: host.commands,
            process,
            format_arguments: Vec::new(),
            scratch: Scratch::new(heap_bytes),
        }
    }

    /// The strings that formats in progress hold. They are roots.
    pub(crate) fn held_strings(&self) -> impl ExactSizeIterator<Item = Any> {
        self.format_arguments.iter().map(Argument::root)
    }

    /// Lets go of the arguments of formats that will never be finished, which follow the first `kept`.
    pub(crate) fn abandon_formats(&mut self, kept: usize) {
        self.format_arguments.truncate(kept);
        self.format_arguments.shrink_to_fit();
    }

    #[inline]
    pub(crate) fn flush(&mut self) -> Result<(), Trap> {
        if !self.is_flushed {
            self.output.flush().map_err(Trap::Output)?;
            self.is_flushed = true;
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn is_flushed(&self) -> bool {
        self.is_flushed
    }

    pub(super) fn print(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.is_flushed = false;
        Ok(self.output.write_all(bytes).map_err(Trap::Output)?)
    }

    /// Standard error, after the output so far: the two often share a terminal.
    pub(super) fn errors(&mut self) -> Result<&mut dyn Write, Trap> {
        self.flush()?;
        Ok(self.errors)
    }

    pub(super) fn sleep(&self, time: Duration) -> Result<(), Trap> {
        let start = Instant::now();
        while let Some(left) = time.checked_sub(start.elapsed()).filter(|it| !it.is_zero()) {
            std::thread::sleep(left.min(LONGEST_NAP));
            self.scratch.watch.look()?;
        }
        Ok(())
    }

    pub(super) fn read_input(&mut self, buffer: &mut [u8]) -> Result<io::Result<usize>, Trap> {
        self.prepare_to_read().map(|()| self.input.read(buffer))
    }

    fn prepare_to_read(&mut self) -> Result<(), Trap> {
        // A prompt must be visible before we wait for its answer.
        if self.input.buffer().is_empty() {
            self.flush()?;
            // The wait may be a long one. A run that is interrupted first must not begin it.
            self.scratch.watch.heed_interrupt()?;
        }
        Ok(())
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

fn peek_byte(system: &mut System) -> Result<i32, Stop> {
    system.prepare_to_read()?;
    Ok(if let Ok(&[byte, ..]) = system.input.fill_buf() { byte.into() } else { -1 })
}

fn sleep(system: &mut System, seconds: f64) -> Result<(), Stop> {
    system.flush()?;
    Ok(system.sleep(Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX))?)
}
