//! The errors that the formats have in common. None names the file, which the caller knows.

use std::fmt::Display;
use std::io;

use super::limits::Limit;

pub(super) fn explained(context: impl Display, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{context}: {error}"))
}

pub(super) fn invalid(problem: impl Display) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, problem.to_string())
}

pub(super) fn unsupported(what: impl Display) -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, format!("{what} is not supported"))
}

pub(super) fn encrypted() -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, "it is encrypted, and Pentad takes no passwords")
}

#[cfg(not(feature = "all-archives"))]
pub(super) fn needs_feature(what: &str) -> io::Error {
    let problem = format!("reading {what} needs the `all-archives` feature of the `pentad` crate");
    io::Error::new(io::ErrorKind::Unsupported, problem)
}

/// Blames the archive for a decoder's complaint, but not for a limit or a failing disk.
pub(super) fn while_unpacking(error: io::Error) -> io::Error {
    use io::ErrorKind::{OutOfMemory, Unsupported};
    let is_limit = error.get_ref().is_some_and(|cause| cause.is::<Limit>());
    if is_limit
        || error.raw_os_error().is_some()
        || matches!(error.kind(), OutOfMemory | Unsupported)
    {
        return error;
    }
    invalid(format_args!("the packed data is damaged: {error}"))
}
