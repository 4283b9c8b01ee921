//! The compiled tier: turns hot functions and loops into machine code, with Cranelift.
//!
//! Compiled code keeps the interpreter's frames, call records and fuel, and names its places by the
//! interpreter's instructions. So the collector, the limits and the reports cannot tell the tiers apart.
//! It does the common case of an instruction itself, and leaves the rest to the same code in the machine
//! that the handlers use.
//!
//! Code belongs to a program, and so to many machines at once. It embeds no address of any of them.
//!
//! | Module | Job |
//! |---|---|
//! | [`tier`], [`misses`], [`limits`] | Decide what is compiled, and keep what has been compiled. |
//! | [`region`], [`liveness`], [`views`] | Study the bytecode that is to be compiled. |
//! | [`translate`] | Writes it as Cranelift's instructions. |
//! | [`backend`], [`stubs`] | Make and own the machine code. |
//! | [`abi`] | Says how compiled code is called. |
//! | [`transitions`] | Go from either tier to the other. |
//! | [`helpers`], [`routines`], [`shortcuts`] | Are what compiled code calls. |

mod abi;
#[allow(unsafe_code)]
mod backend;
#[allow(unsafe_code)]
mod helpers;
mod limits;
mod liveness;
mod misses;
mod region;
#[allow(unsafe_code)]
mod routines;
#[allow(unsafe_code)]
mod shortcuts;
mod stubs;
mod tier;
#[allow(unsafe_code)]
mod transitions;
mod translate;
mod views;

pub(crate) use abi::State;
pub(crate) use tier::Tier;
pub(crate) use transitions::Outcome;
