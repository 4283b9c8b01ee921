//! An expression that is compiled once and evaluated many times.

use pentad_bytecode::FunctionId;
use pentad_vm::Instance;

use crate::{Error, Host, Limits, Report, RuntimeError, Script, Value};

/// A compiled expression. Any number of threads can each have an evaluator of it.
pub struct Expression {
    pub(crate) script: Script,
    pub(crate) function: FunctionId,
}

impl Expression {
    pub fn warnings(&self) -> &Report {
        self.script.warnings()
    }

    /// It has no input, output or files. The limits on fuel and time are for each evaluation.
    pub fn evaluator(&self, limits: Limits) -> Result<Evaluator<'_>, Error> {
        let instance = self.script.start(Host::default(), limits)?.instance;
        Ok(Evaluator { instance, function: self.function })
    }
}

/// A heap to evaluate an [`Expression`] on.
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
