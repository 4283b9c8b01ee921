//! Pentad's language server.
//!
//! [`analysis`] answers questions about files, and knows no protocol. [`serve`] speaks the Language
//! Server Protocol over it.

#![forbid(unsafe_code)]

pub mod analysis;
mod protocol;

pub use protocol::serve;
