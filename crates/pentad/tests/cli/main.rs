//! Tests of the two binaries, and of the documentation that describes them.

#[cfg(feature = "all-archives")]
mod archives;
mod commands;
mod documentation;
#[cfg(unix)]
mod files;
mod game;
mod growth;
mod library_reference;
mod lsp;
mod messages;
mod miscompiled;
mod mistakes;
mod mods;
mod monkey2;
mod repl;
mod reports;
mod sandbox;
#[cfg(target_os = "linux")]
mod signals;
mod source_limits;
#[cfg(unix)]
mod terminal;
mod tools;
mod world;
