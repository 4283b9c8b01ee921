//! Compiles source text to verified bytecode.
//!
//! One checker turns the syntax tree into a typed tree, asking the language's rules wherever
//! languages differ. Folding and emission see only that tree. The compiler does no I/O: files come
//! through a [`Loader`], and problems go out as [`Diagnostic`]s.

#![forbid(unsafe_code)]

mod check;
mod emit;
mod fold;
mod inline;
mod languages;
mod load;
mod program;
mod sources;
mod tree;
mod types;

use std::path::Path;

use pentad_bytecode::{FunctionId, Verified};
use pentad_parser::Arena;

pub use languages::Language;
pub use load::{Loader, NoFiles};
pub use pentad_parser::{Code, Diagnostic, FileId, Label, Severity, Span};
pub use sources::{SourceFile, Sources};

/// Where a compilation starts.
#[derive(Clone, Copy)]
pub struct Root<'a> {
    path: &'a Path,
    /// `None` for a folder.
    bytes: Option<&'a [u8]>,
    language: Language,
}

impl<'a> Root<'a> {
    /// A source file. Its path names it in messages, and says where to look for what it includes.
    pub fn file(
        path: &'a (impl AsRef<Path> + ?Sized),
        bytes: &'a [u8],
        language: Language,
    ) -> Self {
        Self { path: path.as_ref(), bytes: Some(bytes), language }
    }

    /// A folder, which the [`Loader`] can list, that holds the language's root files.
    pub fn folder(path: &'a (impl AsRef<Path> + ?Sized), language: Language) -> Self {
        Self { path: path.as_ref(), bytes: None, language }
    }
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    pub goal: Goal,
    pub optimisation: Optimisation,
    pub file_names: FileNames,
}

/// How far to go.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// Parse the root file alone.
    Syntax,
    /// Find every error but a missing entry point.
    Check,
    /// Make a module that starts at the language's entry point.
    #[default]
    Program,
    /// Make a module that starts at the function of this name, such as `Class.Method`.
    Function(String),
    /// Make a module of the tests whose names contain `filter`, in any letter case. Only the code
    /// that they reach is checked.
    Tests { filter: String },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Optimisation {
    Off,
    #[default]
    On,
}

/// How a module names its source files in run-time errors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FileNames {
    /// As messages of the compiler do.
    #[default]
    AsGiven,
    /// From the root file's folder, so that the bytes do not depend on where the source lies.
    FromRoot,
}

pub struct Compilation {
    /// Present if the goal asks for one and there is no error.
    pub module: Option<Verified>,
    /// For [`Goal::Tests`], the module's tests.
    pub tests: Vec<FunctionId>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
    pub sources: Sources,
}

impl Compilation {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Enough for every tree walk at the nesting limit, in a debug build. Untouched pages cost nothing.
const STACK_BYTES: usize = 128 << 20;

pub fn compile(root: Root, loader: &dyn Loader, options: Options) -> Compilation {
    let mut compilation = Compilation {
        module: None,
        tests: Vec::new(),
        diagnostics: Vec::new(),
        sources: Sources::default(),
    };
    stacker::grow(STACK_BYTES, || {
        compilation.module = run_stages(root, loader, options, &mut compilation)
    });
    compilation.diagnostics.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
    // What is written once may be checked more than once: a default, a mixin, a generic.
    compilation.diagnostics.dedup();
    compilation
}

/// Stops at the first stage with an error, since the next would only report its consequences.
fn run_stages(
    root: Root,
    loader: &dyn Loader,
    options: Options,
    out: &mut Compilation,
) -> Option<Verified> {
    let arena = Arena::new();
    let files = load::load(&arena, root, loader, &options.goal, out);
    if out.has_errors() || options.goal == Goal::Syntax {
        return None;
    }
    let rules = root.language.rules();
    let (mut program, diagnostics) = check::check(&*rules, &out.sources, &files, &options.goal);
    out.diagnostics.extend(diagnostics);
    if out.has_errors() || options.goal == Goal::Check {
        return None;
    }
    if options.optimisation == Optimisation::On {
        inline::optimise(&mut program, &out.sources);
    }
    if let Goal::Tests { .. } = options.goal {
        out.tests = (0..program.roots.len()).map(FunctionId::new).collect();
    }
    let module = emit::emit(&program, &out.sources, &options);
    let refusal = |error| {
        let message = format!("the compiled program cannot be used: {error}");
        out.diagnostics.push(Diagnostic::new(
            Code::Internal,
            Span::start_of(Sources::ROOT),
            message,
        ));
    };
    pentad_bytecode::verify(module).map_err(refusal).ok()
}
