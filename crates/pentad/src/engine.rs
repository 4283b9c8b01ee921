//! Where an embedding starts: compiling, checking and loading.

use pentad_bytecode::Verified;
use pentad_compiler::{Compilation, Environment, Goal, HostDeclarations, HostRole, Variable};
use pentad_vm::HostFunction;

use crate::embed::Lent;
use crate::game::Game;
use crate::*;

/// How [`Engine::compile_from`] compiles.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    pub entry: Entry,
    pub optimisation: Optimisation,
    pub file_names: FileNames,
}

/// What [`Script::start`] runs, once the globals have their values.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entry {
    /// The language's entry point, if there is one. The script's functions are for Rust to call.
    #[default]
    Optional,
    /// The language's entry point. The script is a whole program, so a dynamically typed function
    /// may be compiled for only the arguments that the script itself passes. Rust can call only
    /// functions of numbers and text, by their exact names.
    Required,
    /// Likewise, but the function of this name, such as `Class.Method`.
    Named(String),
}

/// Compiles and loads scripts, and lends them its functions.
#[derive(Clone, Default)]
pub struct Engine {
    functions: Vec<Lent>,
    classes: Vec<&'static str>,
    symbols: Vec<(String, String)>,
}

impl Engine {
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets scripts call a Rust function, in place of any earlier one of that name. [`Callable`] says
    /// what it may take and give. A language that lacks one of its types does not get it.
    #[must_use]
    pub fn function<Params>(self, name: &str, function: impl Callable<Params>) -> Self {
        self.lend(Lent::new(name, HostRole::Function, function))
    }

    /// Lets scripts use a Rust type as a class.
    #[must_use]
    pub fn class<T: HostClass>(mut self) -> Self {
        self.classes.retain(|&earlier| earlier != T::NAME);
        self.classes.push(T::NAME);
        Members::<T>::all().into_iter().fold(self, Self::lend)
    }

    fn lend(mut self, function: Lent) -> Self {
        self.functions.retain(|earlier| earlier.body.name() != function.body.name());
        self.functions.push(function);
        self
    }

    /// Sets a symbol of Monkey2's preprocessor, such as `__CONFIG__`.
    #[must_use]
    pub fn define(mut self, name: &str, value: &str) -> Self {
        self.symbols.push((name.into(), value.into()));
        self
    }

    /// Compiles source that includes no files. It needs no entry point.
    pub fn compile(&self, language: Language, source: &str) -> Result<Script, Error> {
        let root = Root::file("<script>", source.as_bytes(), language);
        self.compile_from(root, &NoFiles, Options::default())
    }

    /// Compiles source whose includes come from a loader, such as [`Disk`] or an [`Archive`].
    pub fn compile_from(
        &self,
        root: Root,
        loader: &dyn Loader,
        options: Options,
    ) -> Result<Script, Error> {
        self.compile_in(&Game::new(), root, loader, options)
    }

    /// Like [`Self::compile_from`], for a mod that is loaded into a game. The script holds all that it
    /// needs of the game's files.
    pub fn compile_in(
        &self,
        game: &Game,
        root: Root,
        loader: &dyn Loader,
        options: Options,
    ) -> Result<Script, Error> {
        let goal = match options.entry {
            Entry::Optional => Goal::Library,
            Entry::Required => Goal::Program,
            Entry::Named(name) => Goal::Function(name),
        };
        let mut settings = self.settings(goal);
        (settings.optimisation, settings.file_names) = (options.optimisation, options.file_names);
        self.script(self.compilation(game, root, loader, settings))
    }

    /// Finds every error and warning, but a missing entry point.
    ///
    /// ```
    /// use pentad::{Engine, Language, NoFiles, Root};
    ///
    /// let root = Root::file("a.butter", b"int count;\nvoid f () { cuont = 1; }", Language::Butter);
    /// let first = Engine::new().check(root, &NoFiles).diagnostics().next().unwrap();
    /// assert_eq!((first.place.line, first.place.column), (2, 13));
    /// assert_eq!(first.help.as_deref(), Some("did you mean `count`?"));
    /// ```
    pub fn check(&self, root: Root, loader: &dyn Loader) -> Report {
        self.check_in(&Game::new(), root, loader)
    }

    /// Like [`Self::check`], for a mod that is loaded into a game.
    pub fn check_in(&self, game: &Game, root: Root, loader: &dyn Loader) -> Report {
        let settings = self.settings(Goal::Check);
        Report::of(&self.compilation(game, root, loader, settings))
    }

    /// Only parses the root, and follows no includes.
    pub fn check_syntax(&self, root: Root, loader: &dyn Loader) -> Report {
        Report::of(&self.compilation(&Game::new(), root, loader, self.settings(Goal::Syntax)))
    }

    /// Loads the bytes of a `.pbc` file, which need not be trusted.
    pub fn load(&self, bytes: &[u8]) -> Result<Script, Error> {
        let script = Script::new(Verified::decode(bytes)?, self.bodies(), Report::default());
        script.program()?;
        Ok(script)
    }

    /// Compiles an expression over variables, to be evaluated any number of times.
    ///
    /// ```
    /// use pentad::{Engine, Language, Limits, Value, ValueKind};
    ///
    /// let variables = [("x", ValueKind::Float), ("n", ValueKind::Int)];
    /// let expression = Engine::new().expression(Language::ZScript, "x ** n + 1", &variables)?;
    /// let mut evaluator = expression.evaluator(Limits::default())?;
    /// assert_eq!(evaluator.evaluate(&[2.0.into(), 3.into()])?, Value::Float(9.0));
    /// # Ok::<(), pentad::Error>(())
    /// ```
    pub fn expression(
        &self,
        language: Language,
        text: &str,
        variables: &[(&str, ValueKind)],
    ) -> Result<Expression, Error> {
        let variables: Vec<_> =
            variables.iter().map(|&(name, kind)| Variable::Passed(name, kind)).collect();
        let root = Root::expression(text, &variables, language);
        let compilation = pentad_compiler::compile(root, &NoFiles, self.settings(Goal::Evaluate));
        Ok(Expression { script: self.script(compilation)? })
    }

    fn compilation(
        &self,
        game: &Game,
        root: Root,
        loader: &dyn Loader,
        settings: pentad_compiler::Options,
    ) -> Compilation {
        let environment = Environment { symbols: &self.symbols, ..game.environment() };
        pentad_compiler::compile_in(&environment, root, loader, settings)
    }

    fn settings(&self, goal: Goal) -> pentad_compiler::Options {
        let functions = self.functions.iter().map(|it| it.declaration.clone()).collect();
        let host = HostDeclarations { classes: self.classes.clone(), functions }.into();
        pentad_compiler::Options { goal, host, ..Default::default() }
    }

    fn bodies(&self) -> Vec<HostFunction> {
        self.functions.iter().map(|it| it.body.clone()).collect()
    }

    fn script(&self, compilation: Compilation) -> Result<Script, Error> {
        let report = Report::of(&compilation);
        match compilation.module {
            Some(module) => Ok(Script::new(module, self.bodies(), report)),
            None => Err(Error::Compile(report)),
        }
    }
}
