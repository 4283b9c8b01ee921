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
//! It also compiles a standalone [`Expression`], and loads the bytes of a `.pbc` file.
//!
//! What is documented here keeps working in every later release. The crates that this one is made
//! of make no such promise.

#![forbid(unsafe_code)]

mod archive;
mod disk;
mod draw;
mod engine;
mod error;
mod expression;
mod game;
mod report;
mod script;

pub use archive::{Archive, is_archive};
pub use disk::Disk;
pub use engine::{Engine, Entry, Options};
pub use error::Error;
pub use expression::{Evaluator, Expression};
pub use game::{Game, Package};
pub use pentad_bytecode::{LoadError, Origin, ValueKind, VerifyError};
pub use pentad_compiler::{FileNames, Language, Loader, NoFiles, Optimisation, Root, Severity};
pub use pentad_vm::{
    CallSite, Callable, CommandAccess, FileAccess, Host, Jit, Limits, LinkError, RuntimeError,
    Trap, Value,
};
pub use report::{Diagnostic, Place, Report};
pub use script::{Script, Vm};
