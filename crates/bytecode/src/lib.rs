//! Pentad's bytecode: the instruction set, the `.pbc` format, the verifier and the disassembler.
//!
//! A [`Module`] is plain data that anyone may build. [`verify`] turns it into a [`Verified`], the
//! only thing that can be encoded, listed or run. Nothing here knows a source language.

#![forbid(unsafe_code)]

mod approximate;
pub mod arith;
mod disasm;
mod file;
mod instruction;
mod interface;
mod module;
mod printable;
mod types;
mod verify;
mod wire;

pub use disasm::Listing;
pub use file::{FORMAT_VERSION, LoadError, MAGIC};
pub use instruction::{BinaryOp, CompareOp, INSTRUCTIONS, InstructionInfo, Op, UnaryOp};
pub use interface::*;
pub use module::*;
pub use printable::Printable;
pub use types::{HOST_PREFIX, Scalar, Signature, Type, Unit, Value, ValueKind};
pub use verify::{Flow, StackId, StackValue, Verified, VerifyError, limits, verify};
