//! Pentad compiles small languages to one verified bytecode, and runs it.
//!
//! An [`Engine`] compiles a [`Script`], whose functions Rust can call:
//!
//! ```
//! use pentad::{Engine, Host, Language, Limits, Value};
//!
//! let engine = Engine::new().function("shout", |text: String| text.to_uppercase());
//! let script = engine.compile(Language::Joao, "/greet(name) { print(shout(name)); return #name; }")?;
//!
//! let mut output = Vec::new();
//! let mut host = Host::default();
//! host.output = &mut output;
//! let length = script.start(host, Limits::default())?.call("greet", &["world".into()])?;
//!
//! assert_eq!(length, Value::Int(5));
//! assert_eq!(output, b"WORLD\n");
//! # Ok::<(), pentad::Error>(())
//! ```
//!
//! It also compiles a lone [`Expression`]. For finer control there are [`compile`] and [`Program`],
//! which the engine itself is made of.

#![forbid(unsafe_code)]

mod archive;
mod disk;
mod engine;
mod render;

pub use archive::Archive;
pub use disk::Disk;
pub use engine::{Engine, Error, Evaluator, Expression, Script, Vm};
pub use pentad_bytecode::{FunctionId, LoadError, ValueKind, Verified};
pub use pentad_compiler::{
    Code, Compilation, Conversion, Diagnostic, Explanation, FileNames, Goal, Language, Loader,
    NoFiles, Node, Optimisation, Options, REPEATS, Root, Severity, Sources, Variable, compile,
};
pub use pentad_vm::{
    CallSite, Collection, FileAccess, Fusion, Host, HostFunction, Instance, Limits, LinkError,
    Program, RuntimeError, Trap, Value,
};
pub use render::{Colour, render};
