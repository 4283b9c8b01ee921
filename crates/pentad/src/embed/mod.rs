//! The typed side of embedding: Rust's values, functions and types, as a script meets them.

mod callable;
mod class;
mod convert;
mod handles;
mod overload;
mod runtime;
#[cfg(feature = "serde")]
mod serde;

pub(crate) use callable::Lent;
pub use callable::{Callable, Method};
pub use class::{HostClass, Members, Shared};
pub use convert::{Arguments, FromValue, IntoValue};
pub use handles::{Function, Object};
pub(crate) use runtime::sealed::HasAccess;
pub use runtime::{Caller, Runtime};
#[cfg(feature = "serde")]
pub use serde::Serde;
