//! Tests of the two binaries, and of the documentation that describes them.

mod commands;
mod documentation;
mod mods;
mod repl;
mod reports;
mod sandbox;
mod source_limits;
#[cfg(unix)]
mod terminal;
mod tools;
