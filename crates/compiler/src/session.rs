//! Compiles a program piece by piece, as it is typed at a prompt.
//!
//! Each input gives a module that starts with the declarations of the one before, so that a VM can
//! keep its heap and run only the new statements.

use std::path::Path;

use pentad_bytecode::FunctionId;
use pentad_parser::ast::Item;
use pentad_parser::{Arena, Form};

use crate::check::{Plan, ReplInput, SessionChecker};
use crate::emit::{self, Declared};
use crate::ir::{self, Definition, Kind, Program};
use crate::request::{Content, Request};
use crate::source::{self, Loaded, Loader, NoFiles, ParsedFile, SourceFile, Sources};
use crate::{Compilation, Environment, Goal, Language, Optimisation, Options, Root, optimise};

/// The inputs that have been accepted. Making another leaves it as it is.
pub struct Session<'a> {
    arena: &'a Arena,
    language: Language,
    checker: SessionChecker<'a>,
    loaded: Loaded,
    /// Every file so far, without its statements.
    declarations: Vec<ParsedFile<'a>>,
    /// They hold for all later inputs.
    usings: Vec<Item<'a>>,
    declared: Declared,
    /// The functions that may be held as values. They come first in every module.
    values: Vec<ir::FunctionId>,
}

/// An input that has been compiled, but not yet run.
pub struct Pending<'a> {
    /// To be called in order, until one fails.
    pub steps: Vec<FunctionId>,
    /// To be called then, in any case. It gives what the run has decided that the compiler must know,
    /// as text for [`Self::conclude`].
    pub state_dump: Option<FunctionId>,
    next: Session<'a>,
    plan: Plan<'a>,
}

/// How a name is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Alone,
    /// After a dot.
    Member,
}

impl<'a> Pending<'a> {
    /// The session after `finished` steps have run to their ends. A variable that was not reached
    /// is not declared.
    pub fn conclude(mut self, finished: usize, state_dump: &str) -> Session<'a> {
        self.next.checker.conclude(self.plan, finished, state_dump);
        self.next
    }
}

impl<'a> Session<'a> {
    pub fn new(arena: &'a Arena, language: Language) -> Self {
        Self {
            arena,
            language,
            checker: SessionChecker::new(language.rules()),
            loaded: Loaded::default(),
            declarations: Vec::new(),
            usings: Vec::new(),
            declared: Declared::default(),
            values: Vec::new(),
        }
    }

    pub fn language(&self) -> Language {
        self.language
    }

    /// The names that the inputs so far and the library declare, in order.
    pub fn names(&self, reach: Reach) -> Vec<String> {
        let mut names = self.checker.names(reach);
        names.retain(|name| name.starts_with(char::is_alphabetic) && !name.contains(['/', ' ']));
        names.sort();
        names.dedup();
        names
    }

    /// Whether the text ends inside something that more lines could finish.
    pub fn is_unfinished(&self, text: &str) -> bool {
        let (arena, mut sources) = (Arena::new(), Sources::default());
        sources.add(SourceFile::typed("".into(), text, self.language, Form::Repl, Sources::ROOT));
        let input = sources[Sources::ROOT].input(&arena, Sources::ROOT);
        self.language.frontend().parse(input, &sources).is_unfinished
    }

    /// Typed text as a root. `name` stands for it in messages.
    pub fn input<'t>(&self, name: &'t str, text: &'t str) -> Root<'t> {
        Root { path: Path::new(name), content: Content::Repl(text), language: self.language }
    }

    /// Compiles an input, a program's declarations, or an expression to be printed.
    pub fn enter(&self, root: Root, loader: &dyn Loader) -> (Compilation, Option<Pending<'a>>) {
        self.enter_in(&Environment::default(), root, loader)
    }

    /// Like [`Self::enter`], for the first input. The environment then holds for all later ones.
    pub fn enter_in(
        &self,
        environment: &Environment,
        root: Root,
        loader: &dyn Loader,
    ) -> (Compilation, Option<Pending<'a>>) {
        let options = Options { goal: Goal::Print, ..Options::default() };
        Compilation::of(self.language, self.checker.sources().clone(), |out| {
            let (mut next, plan) =
                self.check(Request { environment, root, loader, options: &options }, out)?;
            let mut program = next.checker.program().clone();
            add_function_values(&mut program, &mut next.values);
            let steps = plan.steps.iter().map(|step| step.function);
            program.roots =
                next.values.iter().copied().chain(steps).chain(plan.state_dump).collect();
            optimise::inline(&mut program, &out.sources);
            let module = emit::emit_after(&mut next.declared, &program, &out.sources, &options);
            out.module = Some(out.verify(module)?);

            let mut numbers = (next.values.len()..).map(FunctionId::new);
            let steps = numbers.by_ref().take(plan.steps.len()).collect();
            let state_dump = plan.state_dump.and_then(|_| numbers.next());
            Some(Pending { steps, state_dump, next, plan })
        })
    }

    /// Explains an expression, and exports the code that would give its value.
    pub fn inspect(&self, text: &str, optimisation: Optimisation) -> Compilation {
        let options = Options { goal: Goal::Evaluate, optimisation, ..Options::default() };
        let root = Root::expression(text, &[], self.language);
        let stages = |out: &mut Compilation| {
            let environment = &Environment::default();
            let (next, plan) = self
                .check(Request { environment, root, loader: &NoFiles, options: &options }, out)?;
            let expression = plan.steps.last().map(|step| step.function);
            export(next.checker.program().clone(), expression.into_iter().collect(), &options, out)
        };
        Compilation::of(self.language, self.checker.sources().clone(), stages).0
    }

    /// Exports the program's functions of this name, or the members of the class of this name.
    pub fn functions(&self, name: &str) -> Compilation {
        let (c, program) = (&self.checker, self.checker.program());
        let is_named = |function: &ir::FunctionId| {
            let own = program.functions[*function].name.trim_start_matches('/');
            let rest = own.strip_prefix(name.trim_start_matches('/'));
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '/', '<']))
        };
        let own = c.current_functions().into_iter().filter(is_named);
        let stages = |out: &mut _| export(program.clone(), own.collect(), &Options::default(), out);
        Compilation::of(self.language, c.sources().clone(), stages).0
    }

    fn check(&self, request: Request, out: &mut Compilation) -> Option<(Self, Plan<'a>)> {
        let (mut loaded, mut usings) = (self.loaded.clone(), self.usings.clone());
        let Request { root, options, .. } = request;
        let mut files = source::load(self.arena, request, &mut loaded, out);
        if out.has_errors() {
            return None;
        }
        for file in files.iter_mut().filter(|it| out.sources[it.id].form != Form::File) {
            usings.extend(file.items.iter().filter(|item| matches!(item, Item::Using(..))));
            file.items = self.arena.alloc_slice_copy(&[&self.usings, file.items].concat());
        }
        let goal = matches!(root.content, Content::Expression(..)).then_some(&options.goal);
        let input =
            ReplInput { sources: &out.sources, files: &files, earlier: &self.declarations, goal };
        let (mut checker, plan, diagnostics) = self.checker.enter(&input);
        out.explanation = checker.take_explanation();
        out.diagnostics.extend(diagnostics);

        let added = files.into_iter().map(|file| self.without_statements(file));
        let declarations = self.declarations.iter().copied().chain(added).collect();
        let (declared, values) = (self.declared.clone(), self.values.clone());
        let next = Self { checker, loaded, declarations, usings, declared, values, ..*self };
        (!out.has_errors()).then_some((next, plan))
    }

    fn without_statements(&self, file: ParsedFile<'a>) -> ParsedFile<'a> {
        let mut items = file.items.to_vec();
        items.retain(|item| !matches!(item, Item::Statement(_) | Item::Expression(_)));
        ParsedFile { items: self.arena.alloc_slice_copy(&items), ..file }
    }
}

fn add_function_values(program: &mut Program, values: &mut Vec<ir::FunctionId>) {
    for function in &mut program.functions {
        let Definition::Body(body) = &mut function.definition else { continue };
        body.root.walk(&mut |expr| {
            if let Kind::Function(function) | Kind::Closure(function, _) = expr.kind
                && !values.contains(&function)
            {
                values.push(function);
            }
        });
    }
}

/// Makes a module that is only to be looked at.
fn export(
    mut program: Program,
    functions: Vec<ir::FunctionId>,
    options: &Options,
    out: &mut Compilation,
) -> Option<()> {
    out.exports = (0..functions.len()).map(FunctionId::new).collect();
    program.roots = functions;
    if options.optimisation == Optimisation::On {
        optimise::inline(&mut program, &out.sources);
    }
    let module = emit::emit(&program, &out.sources, options);
    out.module = out.verify(module);
    Some(())
}
