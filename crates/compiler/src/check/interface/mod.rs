//! What a language's rules build with.
//!
//! The checker's fields are out of a language's reach. It makes nodes through
//! [`Build`](crate::ir::Build), and has these besides:
//!
//! | To | See |
//! |---|---|
//! | Ask about types, classes and sources | [`query`] |
//! | Call its own library | [`library`] |
//! | Write functions and globals | [`generate`] |
//! | Pick an operator's instruction | [`instructions`] |
//!
//! A rule may also have the checker do a part of its job, such as `value`, `coerce`, `resolve_type`
//! or `report`. Those are the checker's other `pub(crate)` methods; the rest are its own.

mod generate;
mod instructions;
mod library;
mod nodes;
mod output;
mod query;

pub(crate) use instructions::{arithmetic_op, bitwise_op, comparison_op, shift_op};
pub(super) use output::Output;
