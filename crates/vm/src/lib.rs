//! Pentad's virtual machine.
//!
//! [`Program::link`] turns verified stack code into a private, fused form, and [`Program::run`]
//! executes that on a fresh heap. Nothing here knows a parser, a compiler or a source language.

mod error;
#[allow(unsafe_code)]
mod exec;
#[allow(unsafe_code)]
mod heap;
mod host;
mod instance;
#[cfg(jit)]
mod jit;
mod layout;
mod link;
mod machine;
mod methods;
mod natives;
mod program;
mod value;

pub use error::{CallSite, LinkError, RuntimeError, SessionError, Trap};
pub use host::{Collection, CommandAccess, FileAccess, Host, Jit, Limits};
pub use instance::Instance;
pub use link::Fusion;
pub use machine::Session;
pub use natives::{NativeInfo, natives};
pub use program::Program;
pub use value::{Callable, HostFunction, Value};
