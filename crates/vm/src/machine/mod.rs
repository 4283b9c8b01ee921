//! The state of one run, and everything that handlers leave to ordinary code.

mod backtrace;
#[allow(unsafe_code)]
mod entry;
mod exchange;
#[allow(unsafe_code)]
mod frame;
#[allow(unsafe_code)]
mod location;
mod memory;
mod meter;
mod rare;
#[allow(unsafe_code)]
mod session;
#[allow(unsafe_code)]
mod stack;
#[allow(unsafe_code)]
mod state;
mod tables;

pub(crate) use entry::Ending;
pub(crate) use location::Location;
pub(crate) use meter::BYTES_PER_FUEL;
pub use session::Session;
pub(crate) use state::Machine;
pub(crate) use tables::FieldSite;
