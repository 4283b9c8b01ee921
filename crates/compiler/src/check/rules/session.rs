//! What the REPL asks of a language.

use std::rc::Rc;

use pentad_parser::ast::Name;

use crate::Reach;
use crate::check::{Checker, Rules};
use crate::ir::{Expr, FunctionId};

pub(crate) trait SessionRules {
    /// The rules for a further input. These stay as they are, in case it is refused.
    fn fork(&self) -> Rc<dyn Rules>;

    /// What must run before an input's statements, besides the initialisers of globals.
    fn set_up(&self, _c: &mut Checker) -> Vec<FunctionId> {
        Vec::new()
    }

    /// Stores a variable where later inputs will find it, if the language has a place of its own
    /// for that. Else gives the value back.
    fn keep_variable(&self, _c: &mut Checker, _name: Name, value: Expr) -> Result<Expr, Expr> {
        Err(value)
    }

    /// What to show of a value, if not the language's own text for it. The value is in a local.
    fn contents(&self, _c: &mut Checker, _value: &Expr) -> Option<Contents> {
        None
    }

    /// The names that can be completed, if the language keeps its own account of them.
    fn names(&self, _reach: Reach) -> Option<Vec<String>> {
        None
    }

    /// A function that gives, as text, what an input's run has settled that the compiler must know.
    fn state_dump(&self, _c: &mut Checker) -> Option<FunctionId> {
        None
    }

    /// Takes in that text.
    fn load_state_dump(&self, _text: &str) {}
}

pub(crate) enum Contents {
    /// Those of this array.
    Elements(Expr),
    /// It is of a class that has the methods `_keys` and `_find_value`.
    Entries,
    /// Those that the program declares.
    Fields,
    WrittenBy(Expr),
}
