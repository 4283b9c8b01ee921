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
//! [`Runtime`] has typed calls and globals. [`Object`] and [`Function`] hold on to what a script has
//! made, and [`HostClass`] shows it a Rust type.
//!
//! An engine also compiles a standalone [`Expression`], and loads the bytes of a `.pbc` file.
//!
//! What is documented here keeps working in every later release. The crates that this one is made
//! of make no such promise.

#![forbid(unsafe_code)]

mod archive;
mod disk;
mod draw;
mod embed;
mod engine;
mod error;
mod expression;
mod game;
mod report;
mod script;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/embedding.md")]
struct Guide;

pub use archive::{Archive, is_archive};
pub use disk::Disk;
#[cfg(feature = "serde")]
pub use embed::Serde;
pub use embed::{
    Arguments, Callable, Caller, FromValue, Function, HostClass, IntoValue, Members, Method,
    Object, Runtime, Shared,
};
pub use engine::{Engine, Entry, Options};
pub use error::Error;
pub use expression::{Evaluator, Expression};
pub use game::{Game, Package};
pub use pentad_bytecode::{LoadError, Origin, ValueKind, VerifyError};
pub use pentad_compiler::{FileNames, Language, Loader, NoFiles, Optimisation, Root, Severity};
pub use pentad_vm::{
    CallSite, CommandAccess, ConversionError, FileAccess, Handle, Host, HostValue, Jit, Limits,
    LinkError, OwnedHost, RuntimeError, Trap, Value,
};
pub use report::{Diagnostic, Place, Report};
pub use script::{OwnedVm, Script, Vm};
