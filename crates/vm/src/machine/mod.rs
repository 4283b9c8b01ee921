//! The state of one run, and everything that handlers leave to ordinary code.

mod backtrace;
#[allow(unsafe_code)]
mod frame;
#[allow(unsafe_code)]
mod location;
mod rare;
#[allow(unsafe_code)]
mod stack;
#[allow(unsafe_code)]
mod state;

pub(crate) use location::Location;
pub(crate) use state::Machine;
