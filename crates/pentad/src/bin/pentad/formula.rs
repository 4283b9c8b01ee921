//! Compiles and runs an expression from the command line.

use std::io::Write;
use std::path::Path;

use pentad_bytecode::FunctionId;
use pentad_compiler::{
    Compilation, Explanation, Goal, Language, NoFiles, Optimisation, Options, Root, Variable,
};
use pentad_vm::{Host, Instance, Limits, Program, RuntimeError};

use crate::arguments::{Formula, Reading};
use crate::shared::{self, Failure, LimitOptions, Outcome};
use crate::{messages, output};

pub(crate) struct Linked {
    pub(crate) program: Program,
    pub(crate) exports: Vec<FunctionId>,
    pub(crate) explanation: Explanation,
}

impl Formula {
    pub(crate) fn compile(
        &self,
        language: Language,
        goal: Goal,
        optimisation: Optimisation,
    ) -> Compilation {
        let variables: Vec<_> =
            self.variables.iter().map(|(name, value)| Variable::Defined(name, value)).collect();
        let options = Options { goal, optimisation, ..Options::default() };
        pentad_compiler::compile(
            Root::expression(&self.text, &variables, language),
            &NoFiles,
            options,
        )
    }

    /// Reports what the compiler has to say.
    pub(crate) fn link(&self, language: Language, goal: Goal) -> Outcome<Linked> {
        Linked::new(messages::report(
            self.compile(language, goal, Optimisation::On),
            Reading::default(),
        )?)
    }
}

impl Linked {
    pub(crate) fn new(compilation: Compilation) -> Outcome<Self> {
        let (module, explanation) =
            compilation.module.zip(compilation.explanation).ok_or(Failure::Program)?;
        Ok(Self {
            program: shared::link(Path::new("<expression>"), module)?,
            exports: compilation.exports,
            explanation,
        })
    }

    pub(crate) fn type_name(&self) -> &str {
        &self.explanation.nodes[0].ty
    }

    /// An instance whose library is ready.
    pub(crate) fn start<'a>(
        &'a self,
        host: Host<'a>,
        limits: Limits,
    ) -> Result<Instance<'a>, RuntimeError> {
        let mut instance = Instance::new(&self.program, host, limits)?;
        instance.run().map(|_| instance)
    }

    /// Runs what was compiled for [`Goal::Print`].
    pub(crate) fn print<'a>(
        &'a self,
        mut host: Host<'a>,
        output: &'a mut dyn Write,
        limits: Limits,
    ) -> Result<(), RuntimeError> {
        host.output = output;
        self.start(host, limits)?.call(self.exports[0], &[]).map(drop)
    }
}

pub(crate) fn eval(
    formula: &Formula,
    language: Language,
    with_type: bool,
    limits: LimitOptions,
) -> Outcome {
    let (linked, mut spill, mut host) =
        (formula.link(language, Goal::Print)?, output::Spill::default(), Host::default());
    (host.files, host.interrupt) = (limits.files(), Some(shared::signals::catch()));
    let ending = linked.print(host, &mut spill, limits.limits());
    let mut printed = spill.held;
    if with_type && ending.is_ok() {
        printed.pop_if(|last| *last == b'\n');
        printed.extend(format!(" : {}\n", linked.type_name()).bytes());
    }
    output::to_standard_output(&printed)?;
    shared::conclude(ending.map(|()| 0))
}
