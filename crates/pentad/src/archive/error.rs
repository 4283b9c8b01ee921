//! The errors that the formats have in common. None names the file, which the caller knows.

use std::fmt::Display;
use std::io;

pub(super) fn invalid(problem: impl Display) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, problem.to_string())
}
