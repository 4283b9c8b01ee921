//! How a program starts, and how it shows a value.

use crate::check::Checker;
use crate::ir::{Expr, FunctionId, Ty};

pub(crate) trait ProgramRules {
    /// The function that a run starts with. If the language has set-up to do, it does so even without
    /// an entry point, where the program is open.
    fn entry_point(&self, c: &mut Checker) -> Result<FunctionId, MissingEntryPoint>;

    /// Defines the library functions whose code depends on the whole program. It is called each
    /// time that all the functions needed so far have been checked.
    fn complete(&self, _c: &mut Checker) {}

    /// Writes a value as the language would, and ends no line; `None` if it has no way to.
    fn write(&self, c: &mut Checker, value: Expr) -> Option<Expr>;

    /// The usual types for a truth value, an integer, a real and text.
    fn usual_types(&self, c: &mut Checker) -> [Ty; 4];
}

pub(crate) struct MissingEntryPoint {
    /// The key of the name that it must have.
    pub(crate) key: &'static str,
    /// How to declare it.
    pub(crate) help: &'static str,
}
