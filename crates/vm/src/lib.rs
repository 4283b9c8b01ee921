//! Pentad's virtual machine.
//!
//! [`Program::link`] turns verified stack code into a private, fused form, and [`Program::run`]
//! executes that on a fresh heap. Nothing here knows a parser, a compiler or a source language.

mod error;
#[allow(unsafe_code)]
mod exec;
mod exports;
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
#[allow(unsafe_code)]
mod owned;
#[allow(unsafe_code)]
mod plain;
mod program;
mod value;

pub use error::{CallSite, LinkError, RuntimeError, SessionError, Trap};
pub use exports::Exports;
pub use host::{Collection, CommandAccess, FileAccess, Host, Jit, Limits};
pub use instance::Instance;
pub use link::Fusion;
pub use machine::{Access, Handle, HostCall, Invocation, Remainder, Session, States, Target};
pub use natives::{NativeInfo, natives};
pub use owned::{OwnedHost, OwnedInstance};
pub use plain::Plain;
pub use program::Program;
pub use value::{ConversionError, Gives, HostFunction, HostValue, Value, describe};
