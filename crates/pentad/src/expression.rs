//! An expression that is compiled once and evaluated many times.

use pentad_bytecode::Role;
use pentad_compiler::EXPRESSION;
use pentad_vm::{Access, Instance, Invocation, Target};

use crate::{Error, Host, Limits, Report, RuntimeError, Script, Value};

/// A compiled expression. Any number of threads can each have an evaluator of it.
pub struct Expression {
    pub(crate) script: Script,
}

impl Expression {
    pub fn warnings(&self) -> &Report {
        self.script.warnings()
    }

    /// It has no input, output or files. The limits on fuel and time are for each evaluation.
    pub fn evaluator(&self, limits: Limits) -> Result<Evaluator<'_>, Error> {
        let instance = self.script.start(Host::default(), limits)?.instance;
        let program = instance.program();
        let export =
            *program.find(EXPRESSION, Role::Call).first().expect("an expression is exported");
        let mut target = Target::new(instance.id(), export, None);
        instance.prepare(&mut target);
        Ok(Evaluator { instance, target })
    }
}

/// A heap to evaluate an [`Expression`] on.
pub struct Evaluator<'a> {
    instance: Instance<'a>,
    target: Target,
}

impl Evaluator<'_> {
    /// Takes the variables in the order they were declared. Unless text is involved, it allocates
    /// nothing.
    #[inline]
    pub fn evaluate(&mut self, variables: &[Value]) -> Result<Value, RuntimeError> {
        self.instance.invoke(Invocation {
            target: &self.target,
            name: EXPRESSION,
            arguments: variables,
        })
    }
}
