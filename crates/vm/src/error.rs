//! Why a module did not link, or a run did not finish.

use std::{fmt, io};

use pentad_bytecode::{Origin, Printable};

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LinkError {
    #[error("it needs the native function `{}`, which this VM lacks", Printable(.0))]
    UnknownNative(String),
    #[error("it imports the native function `{}` with the wrong signature", Printable(.0))]
    NativeSignature(String),
}

/// Why a session cannot go on with a module.
#[derive(Debug, thiserror::Error)]
pub enum SessionError {
    #[error(transparent)]
    Link(#[from] LinkError),
    #[error("it changes a declaration that values of the session depend on")]
    Discontinuous,
    #[error("the session has no room for more")]
    Full,
}

/// A failure that ends the run. A script cannot catch one.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Trap {
    #[error("the module has no entry point")]
    NoEntry,
    #[error("division by zero")]
    DivisionByZero,
    #[error("use of a null reference")]
    Null,
    #[error("use of a deleted object or array")]
    Deleted,
    #[error("index {index} is out of range: the length is {length}")]
    Index { index: i64, length: u32 },
    #[error("a count of {count} is out of range: at most {available} fit")]
    Count { count: i32, available: u32 },
    #[error("an array cannot have the negative length {0}")]
    NegativeLength(i32),
    #[error("a pointer was moved outside its target")]
    PointerStep,
    #[error("a dynamic value does not have the type asked for")]
    WrongType,
    #[error("call of a method that the object's class does not implement")]
    Unimplemented,
    #[error("a thrown value was not caught")]
    Uncaught,
    /// The program's own account of a value that nothing caught, and the exit status it asks for.
    #[error("{}", Printable(.0))]
    Thrown(String, i32),
    /// The program's own message.
    #[error("{}", Printable(.0))]
    Aborted(String),
    #[error("the call stack is exhausted")]
    StackOverflow,
    #[error("out of memory")]
    OutOfMemory,
    #[error("out of fuel")]
    OutOfFuel,
    #[error("out of time")]
    OutOfTime,
    #[error("running a command is not allowed; `--allow-commands` allows it")]
    CommandDenied,
    #[error("interrupted")]
    Interrupted,
    /// A value that cannot cross between a script and Rust.
    #[error("{}", Printable(.0))]
    Exchange(String),
    /// A host function's name, and its error.
    #[error("`{}` failed: {}", Printable(.0), Printable(.1))]
    Host(String, String),
    #[error("the script exited with status {0} before the call returned")]
    Exited(i32),
    #[error("cannot write the output: {0}")]
    Output(io::Error),
}

/// Why the machine stopped.
#[derive(Debug)]
pub(crate) enum Stop {
    Exit(i32),
    Trap(Trap),
}

impl From<Trap> for Stop {
    fn from(trap: Trap) -> Self {
        Self::Trap(trap)
    }
}

impl Stop {
    /// For what ends every call in progress, even across a host function: a limit, or an exit.
    pub(crate) fn of_limit(trap: &Trap) -> Option<Self> {
        Some(Self::Trap(match *trap {
            Trap::Exited(status) => return Some(Self::Exit(status)),
            Trap::StackOverflow => Trap::StackOverflow,
            Trap::OutOfMemory => Trap::OutOfMemory,
            Trap::OutOfFuel => Trap::OutOfFuel,
            Trap::OutOfTime => Trap::OutOfTime,
            Trap::Interrupted => Trap::Interrupted,
            _ => return None,
        }))
    }

    /// The opposite.
    pub(crate) fn as_limit(&self) -> Option<Trap> {
        match self {
            &Self::Exit(status) => Some(Trap::Exited(status)),
            Self::Trap(trap) => match Self::of_limit(trap)? {
                Self::Trap(copy) => Some(copy),
                exit => exit.as_limit(),
            },
        }
    }
}

/// A place where a function was running.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CallSite {
    pub function: String,
    pub file: String,
    pub line: u32,
    pub origin: Origin,
    /// How many calls in a row were at this same place.
    pub repeats: usize,
    /// How many calls between this one and the next were left out.
    pub omitted_after: usize,
}

/// A trap, with the calls that led to it. It displays as a full report.
#[derive(Debug)]
#[non_exhaustive]
pub struct RuntimeError {
    pub trap: Trap,
    /// Innermost first. A long stack is cut in the middle.
    pub stack: Vec<CallSite>,
}

impl From<Trap> for RuntimeError {
    /// For a trap outside any function.
    fn from(trap: Trap) -> Self {
        Self { trap, stack: Vec::new() }
    }
}

impl RuntimeError {
    /// Where to look: the innermost place in the program's own source.
    pub fn place(&self) -> Option<&CallSite> {
        self.stack.iter().find(|site| site.origin == Origin::Program).or(self.stack.first())
    }
}

impl fmt::Display for RuntimeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = self.place() {
            write!(f, "{}:{}: ", Printable(&place.file), place.line)?;
        }
        write!(f, "{}", self.trap)?;
        // How a language's library does its work is of no help with the program.
        let shown = self.place().map(|place| place.origin);
        for site in &self.stack {
            if Some(site.origin) == shown {
                let (function, file) = (Printable(&site.function), Printable(&site.file));
                write!(f, "\n    in {function} at {file}:{}", site.line)?;
                if site.repeats > 1 {
                    write!(f, " ({} times)", site.repeats)?;
                }
            }
            if site.omitted_after > 0 {
                write!(f, "\n    ... {} more calls", site.omitted_after)?;
            }
        }
        Ok(())
    }
}

impl std::error::Error for RuntimeError {}
