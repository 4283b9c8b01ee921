//! What `pentad` and `pentad-vm` both do: read a file, run a module, and end with the right status.
//!
//! This must not use the `pentad` library, or `pentad-vm` would link the compiler.

pub(crate) mod console;
pub(crate) mod json;
mod limits;
pub(crate) mod signals;

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use pentad_bytecode::{Printable, Verified};
use pentad_vm::{Fusion, Host, Program, RuntimeError, Trap};

use console::AnyBytes;
pub(crate) use limits::LimitOptions;

/// Why a command did not succeed. What there was to say has been said.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Failure {
    /// An error in the program, or a refused `.pbc`.
    Program = 1,
    /// Wrong usage, or a file that cannot be read or written.
    Usage = 2,
}

pub(crate) type Outcome<T = ExitCode> = Result<T, Failure>;

pub(crate) fn exit_code(outcome: Outcome) -> ExitCode {
    signals::system::obey();
    outcome.unwrap_or_else(|failure| ExitCode::from(failure as u8))
}

impl Failure {
    pub(crate) fn report(self, message: impl Display) -> Self {
        if json::is_wanted() {
            return self.report_json(json::failure(message.to_string(), None, None));
        }
        let heading = if errors_take_colour() { "\x1b[31mError:\x1b[0m" } else { "Error:" };
        write_to_errors(format_args!("{heading} {message}\n"));
        self
    }

    /// Reports a problem with a file.
    pub(crate) fn at(self, path: &Path, problem: impl Display) -> Self {
        let path = display_name(path);
        if json::is_wanted() {
            return self.report_json(json::failure(problem.to_string(), Some(path), None));
        }
        self.report(format_args!("{}: {problem}", Printable(&path.to_string_lossy())))
    }

    fn in_run(self, error: &RuntimeError) -> Self {
        if json::is_wanted() {
            self.report_json(json::runtime_error(error))
        } else {
            self.report(error)
        }
    }

    fn report_json(self, message: serde_json::Value) -> Self {
        write_to_errors(format_args!("{message}\n"));
        self
    }
}

pub(crate) fn errors_take_colour() -> bool {
    io::stderr().is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && console::enable_colours()
}

pub(crate) fn write_to_errors(text: impl Display) {
    // If standard error is gone there is nobody left to tell.
    _ = io::stderr().write_all(text.to_string().as_bytes());
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn display_name(path: &Path) -> &Path {
    if is_standard_input(path) { Path::new("<stdin>") } else { path }
}

/// Reads a file, or standard input for `-`.
pub(crate) fn read(path: &Path) -> Outcome<Vec<u8>> {
    // A device or a pipe might never end.
    const MAX_BYTES: u64 = 256 << 20;
    let mut bytes = Vec::with_capacity(32 << 10);
    let read = if is_standard_input(path) {
        io::stdin().take(MAX_BYTES + 1).read_to_end(&mut bytes)
    } else {
        fs::File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
    };
    match read {
        Ok(count) if count as u64 > MAX_BYTES => {
            Err(Failure::Program
                .at(path, format_args!("it is larger than {} MiB", MAX_BYTES >> 20)))
        }
        Ok(_) => Ok(bytes),
        Err(error) => Err(Failure::Usage.at(path, error)),
    }
}

pub(crate) fn decode(path: &Path, bytes: &[u8]) -> Outcome<Verified> {
    Verified::decode(bytes).map_err(|error| Failure::Program.at(path, error))
}

/// Standard output: by lines on a terminal, where someone is watching, and otherwise in blocks.
pub(crate) fn standard_output() -> Box<dyn Write> {
    let output = io::stdout().lock();
    let (is_terminal, output) =
        (output.is_terminal(), signals::Interruptible::new(AnyBytes::new(output)));
    if is_terminal {
        Box::new(output)
    } else {
        Box::new(BufWriter::with_capacity(64 << 10, output))
    }
}

/// A reader that stops early, such as `head`, is no failure of ours.
pub(crate) fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}

pub(crate) fn link(path: &Path, module: Verified) -> Outcome<Program> {
    // A file may be a pipe or a device.
    if module.module().natives.iter().any(|native| native.name.starts_with("file.")) {
        signals::start_watchdog();
    }
    Program::link(module, Fusion::On, &[]).map_err(|error| Failure::Program.at(path, error))
}

/// Lends the process's own streams, arguments and signals to a run of the program at `path`.
pub(crate) fn with_host<T>(
    path: &Path,
    arguments: Vec<OsString>,
    limits: LimitOptions,
    run: impl FnOnce(Host) -> T,
) -> T {
    let arguments: Vec<_> =
        std::iter::once(path.into()).chain(arguments).map(OsString::into_encoded_bytes).collect();
    let mut input = signals::Interruptible::new(io::stdin().lock());
    let (mut output, mut errors) =
        (standard_output(), signals::Interruptible::new(AnyBytes::new(io::stderr())));
    let mut host = Host::default();
    (host.input, host.output, host.errors) = (&mut input, &mut output, &mut errors);
    (host.arguments, host.files, host.commands) = (&arguments, limits.files(), limits.commands());
    host.interrupt = Some(signals::catch());
    run(host)
}

/// Reports how a run ended.
pub(crate) fn conclude(ending: Result<i32, RuntimeError>) -> Outcome {
    match ending {
        Ok(status) => Ok(ExitCode::from(status as u8)),
        Err(error) => match &error.trap {
            Trap::Output(cause) if is_closed_pipe(cause) => Ok(ExitCode::SUCCESS),
            &Trap::Thrown(_, status) if status as u8 != 0 => {
                Failure::Program.in_run(&error);
                Ok(ExitCode::from(status as u8))
            }
            _ => Err(Failure::Program.in_run(&error)),
        },
    }
}
