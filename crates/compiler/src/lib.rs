//! Compiles source text to verified bytecode.
//!
//! One checker turns the syntax tree into a typed tree, asking the language's rules wherever
//! languages differ. Folding and emission see only that tree. The compiler does no I/O: files come
//! through a [`Loader`], and problems go out as [`Diagnostic`]s.

#![forbid(unsafe_code)]

mod check;
mod emit;
mod explanation;
mod fold;
mod inline;
mod languages;
mod load;
mod program;
mod session;
mod sources;
mod tree;
mod types;

use std::path::Path;

use pentad_bytecode::{FunctionId, Module, ValueKind, Verified};

pub use explanation::{Conversion, Explanation, Node};
pub use languages::Language;
pub use load::{Loader, MAX_FILE_BYTES, NoFiles};
pub use pentad_parser::{Arena, Code, Diagnostic, FileId, Label, Severity, Span};
pub use session::{Pending, Session, Step};
pub use sources::{SourceFile, Sources};

/// Where a compilation starts.
#[derive(Clone, Copy)]
pub struct Root<'a> {
    path: &'a Path,
    content: Content<'a>,
    language: Language,
}

#[derive(Clone, Copy)]
enum Content<'a> {
    File(&'a [u8]),
    Folder,
    Expression(&'a str, &'a [Variable<'a>]),
    Entry(&'a str),
}

/// A variable of an expression, by name.
#[derive(Clone, Copy, Debug)]
pub enum Variable<'a> {
    /// It has the type and the value of this other expression.
    Defined(&'a str, &'a str),
    /// It is an argument of each evaluation, of the language's usual type for this kind.
    Passed(&'a str, ValueKind),
}

/// A function that the embedder will supply: its name, parameters and result.
pub type HostDeclaration = (String, Vec<ValueKind>, ValueKind);

impl<'a> Root<'a> {
    /// A source file. Its path names it in messages, and says where to look for what it includes.
    pub fn file(
        path: &'a (impl AsRef<Path> + ?Sized),
        bytes: &'a [u8],
        language: Language,
    ) -> Self {
        Self { path: path.as_ref(), content: Content::File(bytes), language }
    }

    /// A folder, which the [`Loader`] can list, that holds the language's root files.
    pub fn folder(path: &'a (impl AsRef<Path> + ?Sized), language: Language) -> Self {
        Self { path: path.as_ref(), content: Content::Folder, language }
    }

    /// One expression. The module's entry point prepares the library, and its
    /// [exports](Compilation::exports) depend on the goal, which must be one for expressions.
    #[doc(hidden)]
    pub fn expression(text: &'a str, variables: &'a [Variable<'a>], language: Language) -> Self {
        Self {
            path: Path::new("<expression>"),
            content: Content::Expression(text, variables),
            language,
        }
    }

    pub fn language(self) -> Language {
        self.language
    }
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub goal: Goal,
    pub optimisation: Optimisation,
    pub file_names: FileNames,
    pub host_functions: Vec<HostDeclaration>,
}

/// How far to go.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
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
    /// Make a module whose functions are for the embedder to call. Its entry point gives the globals
    /// their values, and goes on to the language's own entry point if there is one.
    Library,
    /// For an expression: export a function of the passed variables that gives its value.
    Evaluate,
    /// For an expression: export a function that writes its value on a line, as the language would.
    Print,
    /// For an expression: export two functions of a count. The first evaluates it that many times
    /// [`REPEATS`], and the second runs the same loop around nothing.
    Repeat,
}

/// How many evaluations there are in each pass of the loop of [`Goal::Repeat`].
pub const REPEATS: usize = 16;

/// Whether to inline, and to fold where the language does not demand it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimisation {
    Off,
    #[default]
    On,
}

/// How a module names its source files in run-time errors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileNames {
    /// As messages of the compiler do.
    #[default]
    AsGiven,
    /// From the root file's folder, so that the bytes do not depend on where the source lies.
    FromRoot,
}

#[derive(Default)]
pub struct Compilation {
    /// Present if the goal asks for one and there is no error.
    pub module: Option<Verified>,
    /// The module's tests, or the functions that the goal of an expression asks for.
    pub exports: Vec<FunctionId>,
    /// How an expression was understood.
    pub explanation: Option<Explanation>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
    pub sources: Sources,
}

impl Compilation {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Runs the stages of a compilation that starts with these sources.
    fn of<T>(sources: Sources, stages: impl FnOnce(&mut Self) -> T) -> (Self, T) {
        let mut compilation = Self { sources, ..Self::default() };
        let result = stacker::grow(STACK_BYTES, || stages(&mut compilation));
        compilation.diagnostics.sort_by_key(|it| (it.span.file, it.span.start));
        // What is written once may be checked more than once: a default, a mixin, a generic.
        compilation.diagnostics.dedup();
        (compilation, result)
    }

    fn verify(&mut self, module: Module) -> Option<Verified> {
        let refusal = |error| {
            let message = format!("the compiled program cannot be used: {error}");
            self.diagnostics.push(Diagnostic::new(
                Code::Internal,
                Span::start_of(Sources::ROOT),
                message,
            ));
        };
        pentad_bytecode::verify(module).map_err(refusal).ok()
    }
}

/// Enough for every tree walk at the nesting limit, in a debug build. Untouched pages cost nothing.
const STACK_BYTES: usize = 128 << 20;

pub fn compile(root: Root, loader: &dyn Loader, options: Options) -> Compilation {
    Compilation::of(Sources::default(), |out| out.module = run_stages(root, loader, options, out)).0
}

/// Stops at the first stage with an error, since the next would only report its consequences.
fn run_stages(
    root: Root,
    loader: &dyn Loader,
    options: Options,
    out: &mut Compilation,
) -> Option<Verified> {
    let arena = Arena::new();
    let files = load::load(&arena, root, loader, &options, &mut load::Seen::default(), out);
    if out.has_errors() || options.goal == Goal::Syntax {
        return None;
    }
    let rules = root.language.rules();
    let variables =
        if let Content::Expression(_, variables) = root.content { variables } else { &[] };
    let (mut program, diagnostics) =
        check::check(rules, &out.sources, &files, &options.goal, variables);
    out.explanation = program.explanation.take();
    out.diagnostics.extend(diagnostics);
    if out.has_errors() || options.goal == Goal::Check {
        return None;
    }
    if options.optimisation == Optimisation::On {
        inline::optimise(&mut program, &out.sources);
    }
    if matches!(options.goal, Goal::Tests { .. }) || out.explanation.is_some() {
        out.exports = (0..program.roots.len()).map(FunctionId::new).collect();
    }
    let module = emit::emit(&program, &out.sources, &options);
    out.verify(module)
}
