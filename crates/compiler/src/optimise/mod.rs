//! Makes a program faster without changing what it does.
//!
//! [`fold()`] and [`inline()`] work on the typed tree. The emitter hands each function's
//! [`StackCode`] to the other passes. The checker folds too, where a language demands a constant.

mod copies;
mod fold;
mod inline;
mod jumps;
mod stack_code;

pub(crate) use copies::remove_copies;
pub(crate) use fold::{fold, fold_root};
pub(crate) use inline::inline;
pub(crate) use stack_code::StackCode;
