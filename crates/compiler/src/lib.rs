//! Compiles source text to verified bytecode.
//!
//! One checker turns the syntax tree into a typed tree, asking the language's rules wherever
//! languages differ. Folding and emission see only that tree. The compiler does no I/O: files come
//! through a [`Loader`], and problems go out as [`Diagnostic`]s.

#![forbid(unsafe_code)]

pub mod analysis;
mod check;
mod emit;
mod explanation;
mod host;
mod ir;
mod languages;
mod optimise;
mod request;
mod session;
mod source;

use pentad_bytecode::{FunctionId, Module, Verified};

use check::Checked;
pub use explanation::{Conversion, Explanation, Node};
pub use host::{HostDeclarations, HostFunction, HostRole, ValueType};
pub use languages::Language;
use pentad_parser::Form;
pub use pentad_parser::{
    Arena, Code, Diagnostic, FileId, Fix, Label, Lexeme, LexemeKind, Severity, Span, decode,
};
use request::{Content, Request};
pub use request::{
    EXPRESSION, Environment, FileNames, Goal, Optimisation, Options, Package, REPEATS, Root,
    Variable,
};
pub use session::{Pending, Reach, Session};
use source::{Loaded, tolerance};
pub use source::{Loader, MAX_FILE_BYTES, NoFiles, SourceFile, Sources};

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
    fn of<T: Default>(
        language: Language,
        sources: Sources,
        stages: impl FnOnce(&mut Self) -> T,
    ) -> (Self, T) {
        let mut compilation = Self { sources, ..Self::default() };
        if !has_address_space() {
            let (sources, needed) = (&mut compilation.sources, (STACK_BYTES + HEAP_BYTES) >> 20);
            if sources.iter().next().is_none() {
                sources.add(SourceFile::typed(
                    "pentad".into(),
                    "",
                    language,
                    Form::Repl,
                    Sources::ROOT,
                ));
            }
            let message = format!(
                "the compiler needs {needed} MiB of address space, which the system refuses"
            );
            let error = Diagnostic::new(Code::Limit, Span::start_of(Sources::ROOT), message);
            compilation.diagnostics.push(error.help("raise the limit, such as `ulimit -v`"));
            return (compilation, T::default());
        }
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
/// Enough to start with.
const HEAP_BYTES: usize = 16 << 20;

/// `stacker` panics if it is refused its stack.
fn has_address_space() -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted = probe.try_reserve_exact(STACK_BYTES + HEAP_BYTES).is_ok();
    std::hint::black_box(probe);
    is_granted
}

pub fn compile(root: Root, loader: &dyn Loader, options: Options) -> Compilation {
    compile_in(&Environment::default(), root, loader, options)
}

pub fn compile_in(
    environment: &Environment,
    root: Root,
    loader: &dyn Loader,
    options: Options,
) -> Compilation {
    let request = Request { environment, root, loader, options: &options };
    Compilation::of(root.language, Sources::default(), |out| out.module = run_stages(request, out))
        .0
}

/// Stops at the first stage with an error, since the next would only report its consequences. Only a
/// check goes on after a syntax error.
fn run_stages(request: Request, out: &mut Compilation) -> Option<Verified> {
    let (arena, Request { root, options, .. }) = (Arena::new(), request);
    let files = source::load(&arena, request, &mut Loaded::default(), out);
    let is_tolerant = options.goal == Goal::Check && tolerance::may_check_after(&out.diagnostics);
    if (out.has_errors() && !is_tolerant) || options.goal == Goal::Syntax {
        return None;
    }
    let rules = root.language.rules();
    let variables =
        if let Content::Expression(_, variables) = root.content { variables } else { &[] };
    let Checked { mut program, mut diagnostics, explanation } =
        check::check(rules, &out.sources, &files, &options.goal, variables);
    tolerance::drop_consequences(&mut diagnostics, &files, &out.sources);
    out.explanation = explanation;
    out.diagnostics.extend(diagnostics);
    if out.has_errors() || options.goal == Goal::Check {
        return None;
    }
    if options.optimisation == Optimisation::On {
        optimise::inline(&mut program, &out.sources);
    }
    if matches!(options.goal, Goal::Tests { .. }) || out.explanation.is_some() {
        out.exports = (0..program.roots.len()).map(FunctionId::new).collect();
    }
    let module = emit::emit(&program, &out.sources, options);
    out.verify(module)
}
