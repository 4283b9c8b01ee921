//! The state of one run, and everything that handlers leave to ordinary code.

mod backtrace;
mod border;
#[allow(unsafe_code)]
mod frame;
mod hashing;
#[allow(unsafe_code)]
mod location;
mod memory;
mod meter;
#[allow(unsafe_code)]
mod routines;
#[allow(unsafe_code)]
mod session;
mod slow_path;
#[allow(unsafe_code)]
mod stack;
#[allow(unsafe_code)]
mod state;
mod strings;
mod tables;
mod watch;

pub use border::{Access, Handle, HostCall, Invocation, Remainder, States, Target};
pub(crate) use border::{Ending, Referent};
pub(crate) use hashing::ChargedKey;
pub(crate) use location::Location;
pub(crate) use meter::Meter;
#[cfg(jit)]
pub(crate) use routines::{InSlots, routine};
pub(crate) use routines::{Routine, Run};
pub use session::Session;
pub(crate) use stack::Stack;
pub(crate) use state::Machine;
pub(crate) use tables::FieldSite;
pub(crate) use watch::Watch;
