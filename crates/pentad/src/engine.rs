//! The short way to embed Pentad.

use pentad_bytecode::Origin;
use pentad_vm::Callable;

use crate::*;

/// Whatever can go wrong. It displays as the report that the commands would give.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{report}")]
    Compile { report: String, diagnostics: Vec<Diagnostic> },
    #[error(transparent)]
    Load(#[from] LoadError),
    #[error(transparent)]
    Link(#[from] LinkError),
    #[error(transparent)]
    Run(#[from] RuntimeError),
    #[error("the script has no function `{0}`")]
    NoSuchFunction(String),
}

/// Compiles and loads scripts, and lends them its functions.
#[derive(Clone, Default)]
pub struct Engine {
    functions: Vec<HostFunction>,
}

impl Engine {
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets scripts call a Rust function. [`HostFunction::new`] says what it may take and give.
    #[must_use]
    pub fn function<Params>(
        mut self,
        name: &str,
        function: impl Callable<Params> + Send + Sync + 'static,
    ) -> Self {
        self.functions.retain(|earlier| earlier.name() != name);
        self.functions.push(HostFunction::new(name, function));
        self
    }

    /// Compiles source that includes no files. It needs no entry point.
    pub fn compile(&self, language: Language, source: &str) -> Result<Script, Error> {
        self.compile_from(Root::file("<script>", source.as_bytes(), language), &NoFiles)
    }

    /// Compiles source whose includes come from a loader, such as [`Disk`].
    pub fn compile_from(&self, root: Root, loader: &dyn Loader) -> Result<Script, Error> {
        Ok(self.build(root, loader, Goal::Library)?.0)
    }

    /// Loads the bytes of a `.pbc` file.
    pub fn load(&self, bytes: &[u8]) -> Result<Script, Error> {
        self.link(Verified::decode(bytes)?)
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
        let (script, exports) =
            self.build(Root::expression(text, &variables, language), &NoFiles, Goal::Evaluate)?;
        Ok(Expression { script, function: exports[0] })
    }

    fn build(
        &self,
        root: Root,
        loader: &dyn Loader,
        goal: Goal,
    ) -> Result<(Script, Vec<FunctionId>), Error> {
        let mut options = Options::default();
        options.goal = goal;
        options.host_functions = self
            .functions
            .iter()
            .map(|it| (it.name().into(), it.params().into(), it.result()))
            .collect();
        let compilation = compile(root, loader, options);
        match compilation.module {
            Some(module) => Ok((self.link(module)?, compilation.exports)),
            None => Err(Error::Compile {
                report: render(&compilation, Colour::Plain),
                diagnostics: compilation.diagnostics,
            }),
        }
    }

    fn link(&self, module: Verified) -> Result<Script, Error> {
        Ok(Script(Program::link(module, Fusion::On, &self.functions)?))
    }
}

/// Compiled code. It never changes, so any number of threads can each start it.
pub struct Script(Program);

impl Script {
    /// The bytes of a `.pbc` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.module().encode()
    }

    /// Gives the globals their values on a fresh heap, and runs the entry point if there is one.
    pub fn start<'a>(&'a self, host: Host<'a>, limits: Limits) -> Result<Vm<'a>, Error> {
        let mut instance = Instance::new(&self.0, host, limits)?;
        let status = if self.0.module().module().entry.is_some() { instance.run()? } else { 0 };
        Ok(Vm { script: self, instance, status })
    }
}

/// A script that has been started. Its globals last from one call to the next, also after an error.
pub struct Vm<'a> {
    script: &'a Script,
    instance: Instance<'a>,
    status: i32,
}

impl Vm<'_> {
    /// The exit status of the entry point.
    pub fn status(&self) -> i32 {
        self.status
    }

    /// Calls `name` or `Class.name`; of several, the first with as many parameters. A method runs on a
    /// zeroed object.
    pub fn call(&mut self, name: &str, arguments: &[Value]) -> Result<Value, Error> {
        let module = self.script.0.module().module();
        let named = module
            .functions
            .iter_enumerated()
            .filter(|(_, it)| it.name == name && module.files[it.file].origin == Origin::Program);
        let found = named.min_by_key(|(_, it)| {
            module.lists[it.signature.params].len().abs_diff(arguments.len())
        });
        let (function, _) = found.ok_or_else(|| Error::NoSuchFunction(name.into()))?;
        Ok(self.instance.call(function, arguments)?)
    }
}

/// A compiled expression. Any number of threads can each have an evaluator of it.
pub struct Expression {
    script: Script,
    function: FunctionId,
}

impl Expression {
    /// It has no input, output or files. The limits on fuel and time are for each evaluation.
    pub fn evaluator(&self, limits: Limits) -> Result<Evaluator<'_>, Error> {
        Ok(Evaluator {
            instance: self.script.start(Host::default(), limits)?.instance,
            function: self.function,
        })
    }
}

pub struct Evaluator<'a> {
    instance: Instance<'a>,
    function: FunctionId,
}

impl Evaluator<'_> {
    /// Takes the variables in the order they were declared. Unless text is involved, it allocates
    /// nothing.
    #[inline]
    pub fn evaluate(&mut self, variables: &[Value]) -> Result<Value, RuntimeError> {
        self.instance.call(self.function, variables)
    }
}
