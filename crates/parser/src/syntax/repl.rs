//! The parts of a REPL's input, where statements stand among declarations.

use chumsky::prelude::*;

use super::{Form, Grammar, Part, Rule};
use crate::ast::{Body, Function, Item, Name, Stmt};

type Items<'a> = Rule<'a, &'a [Item<'a>]>;

impl<'a> Grammar<'a> {
    pub(crate) fn is_repl(self) -> bool {
        self.input.form == Form::Repl
    }

    /// The `;` that ends a statement. REPL input may leave out its last.
    pub(crate) fn semicolon(self) -> Rule<'a, ()> {
        let written = self.just(";").ignored();
        if self.is_repl() {
            choice((written, self.end().rewind())).boxed()
        } else {
            written.boxed()
        }
    }

    /// The rule for a whole input. What reads both ways is a statement.
    pub(crate) fn repl_input(
        self,
        statement: impl Part<'a, Stmt<'a>>,
        declarations: impl Part<'a, &'a [Item<'a>]>,
    ) -> Items<'a> {
        let statement = statement.map(move |statement| {
            let span = statement.span;
            let name = Name { text: "entry", key: "#entry", span };
            let body = Body::Block(self.slice(&[statement]), span);
            self.slice(&[Item::Statement(self.alloc(Function::new(name, body, span)))])
        });
        let part = choice((statement, declarations)).labelled("a statement or a declaration");
        self.flattened(self.many(part)).then_ignore(self.end()).boxed()
    }
}
