//! What the embedder gives a run: its surroundings and its limits.

use std::io::{self, Read, Write};
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// Everything outside the VM that a run can touch. By default, that is nothing.
#[non_exhaustive]
pub struct Host<'a> {
    pub input: &'a mut dyn Read,
    /// Written in small pieces, so it should buffer. It is flushed before the program waits for
    /// input and when the run ends.
    pub output: &'a mut dyn Write,
    pub errors: &'a mut dyn Write,
    /// The program's name, then its arguments.
    pub arguments: &'a [Vec<u8>],
    /// This covers folders and environment variables too.
    pub files: FileAccess,
    pub commands: CommandAccess,
    /// The run traps soon after this is set.
    pub interrupt: Option<&'a AtomicBool>,
}

impl Default for Host<'_> {
    fn default() -> Self {
        // These have no size, so nothing is leaked.
        let sink = || Box::leak(Box::new(io::sink()));
        Self {
            input: Box::leak(Box::new(io::empty())),
            output: sink(),
            errors: sink(),
            arguments: &[],
            files: FileAccess::Denied,
            commands: CommandAccess::Denied,
            interrupt: None,
        }
    }
}

impl<'a> Host<'a> {
    /// The same host, for a run that ends sooner.
    pub(crate) fn shortened<'run>(self) -> Host<'run>
    where
        'a: 'run,
    {
        let Self { input, output, errors, arguments, files, commands, interrupt } = self;
        Host { input, output, errors, arguments, files, commands, interrupt }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileAccess {
    /// Every attempt to open a file fails.
    Denied,
    Allowed,
}

/// Whether a program may start others, through the system's shell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CommandAccess {
    /// An attempt is a run-time error.
    Denied,
    /// A command can do all that the process can, and has the process's own streams.
    Allowed,
}

/// Going past a limit traps.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Units of work: a call, a backward jump, a throw, or 64 bytes that are allocated, copied or searched.
    pub fuel: u64,
    /// By the clock on the wall. A wait for input is not cut short.
    pub time: Option<Duration>,
    /// Calls that may be in progress at once.
    pub call_depth: u32,
    /// Bytes of reachable objects, arrays and strings. With the gaps between them, and the room that
    /// the VM works in, a run may take twice as much.
    pub heap_bytes: usize,
    /// Whether hot code is compiled to machine code. Nothing but the speed depends on it.
    pub jit: Jit,
    /// For Pentad's own tests.
    #[doc(hidden)]
    pub collection: Collection,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            fuel: u64::MAX,
            time: None,
            call_depth: 200_000,
            heap_bytes: u32::MAX as usize,
            jit: Jit::On,
            collection: Collection::Paced,
        }
    }
}

/// When code is compiled to machine code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Jit {
    /// Once it is hot, if the build and the system allow it.
    On,
    /// Never: the run stays in the interpreter.
    Off,
    /// For tests: every function, before the first one runs.
    #[doc(hidden)]
    AtOnce,
    /// For tests: a loop at its first backward jump, and a function at its second call.
    #[doc(hidden)]
    Hasty,
    /// For timing operators: at once, and with the variables in memory, so that nothing is hoisted.
    #[doc(hidden)]
    Literal,
}

impl Jit {
    /// Whether this build has the compiled tier: the feature `jit`, on x86-64 or AArch64.
    pub const IS_BUILT: bool = cfg!(jit);
}

/// When garbage is collected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Collection {
    /// When the heap has doubled.
    Paced,
    /// Before every allocation. Very slow: it exists to expose a missed root at once.
    Constant,
}
