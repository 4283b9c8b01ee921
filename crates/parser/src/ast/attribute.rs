//! What a declaration says of itself, beyond its modifiers.

use std::fmt;

use super::Name;

/// A qualifier that has arguments.
#[derive(Clone, Copy, Debug)]
pub enum Attribute<'a> {
    /// Only code of this version or a later one may use it.
    Since(Version),
    /// From this version on, using it is frowned on; perhaps with advice.
    Deprecated(Version, Option<&'a str>),
    /// The contexts that an action may run in.
    Uses(&'a [Name<'a>]),
    /// The class whose place it takes in the host application.
    Replaces(Name<'a>),
    /// The field is one bit of this other field.
    BitOf(Name<'a>, u32),
}

/// A version of a language: major, minor and revision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(pub u32, pub u32, pub u32);

impl Version {
    /// Reads `major.minor` or `major.minor.revision`.
    pub fn parse(text: &str) -> Option<Self> {
        let numbers: Vec<u32> =
            text.split('.').map(|part| part.parse().ok()).collect::<Option<_>>()?;
        match numbers[..] {
            [major, minor] => Some(Self(major, minor, 0)),
            [major, minor, revision] => Some(Self(major, minor, revision)),
            _ => None,
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self(major, minor, 0) => write!(f, "{major}.{minor}"),
            Self(major, minor, revision) => write!(f, "{major}.{minor}.{revision}"),
        }
    }
}
