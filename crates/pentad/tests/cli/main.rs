//! Tests of the two binaries, and of the documentation that describes them.

#[cfg(feature = "all-archives")]
mod archives;
mod commands;
mod documentation;
mod game;
mod miscompiled;
mod mods;
mod repl;
mod reports;
mod sandbox;
mod source_limits;
#[cfg(unix)]
mod terminal;
mod tools;
mod world;
