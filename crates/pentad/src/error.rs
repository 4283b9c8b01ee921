//! Whatever can go wrong.

use crate::{LinkError, LoadError, Report, RuntimeError};

/// It displays as the report that the commands would give.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{0}")]
    Compile(Report),
    #[error(transparent)]
    Load(#[from] LoadError),
    #[error(transparent)]
    Link(#[from] LinkError),
    #[error(transparent)]
    Run(#[from] RuntimeError),
    #[error("the script has no function `{0}`")]
    NoSuchFunction(String),
    #[error("the script has no such global or field: `{0}`")]
    NoSuchVariable(String),
    /// A [`Shared`](crate::Shared) of this class is locked.
    #[error("an object of the class `{0}` is in use already")]
    InUse(&'static str),
}
