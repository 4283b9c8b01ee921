//! Pentad compiles small languages to one verified bytecode, and runs it.
//!
//! ```
//! use pentad::{FileAccess, Fusion, Host, Language, Limits, NoFiles, Options, Program, Root};
//!
//! let source = "class Main { public void main(char[][] args) { print(1 + 3.0); } }";
//! let root = Root::file("sum.jf", source.as_bytes(), Language::JFlat);
//! let module = pentad::compile(root, &NoFiles, Options::default()).module.expect("it compiles");
//!
//! let mut output = Vec::new();
//! let host = Host {
//!     input: &mut std::io::empty(),
//!     output: &mut output,
//!     errors: &mut std::io::sink(),
//!     arguments: &[],
//!     files: FileAccess::Denied,
//!     interrupt: None,
//! };
//! Program::link(module, Fusion::On)?.run(host, Limits::default())?;
//! assert_eq!(output, b"4");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod archive;
mod disk;
mod render;

pub use archive::Archive;
pub use disk::Disk;
pub use pentad_bytecode::{LoadError, Verified};
pub use pentad_compiler::{
    Code, Compilation, Diagnostic, FileNames, Goal, Language, Loader, NoFiles, Optimisation,
    Options, Root, Severity, Sources, compile,
};
pub use pentad_vm::{
    Collection, FileAccess, Fusion, Host, Limits, LinkError, Program, RuntimeError, Trap,
};
pub use render::{Colour, render};
