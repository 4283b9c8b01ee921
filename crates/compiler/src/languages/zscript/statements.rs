//! The rules for statements and function bodies.

use pentad_parser::ast::{self, ExprKind, Name, StmtKind, Version};
use pentad_parser::zscript::STATE_CODE;

use super::types::*;
use super::{ZScript, aliases, engine, order, verdict};
use crate::check::{BodyRules, Call, Checker, Declared, Denotation, Event, Iteration, Mention};
use crate::ir::{Body, Build, Expr, Ty, Types};

impl BodyRules for ZScript {
    fn special_statement<'a>(
        &self,
        c: &mut Checker<'a>,
        statement: &ast::Stmt<'a>,
    ) -> Option<Expr> {
        if c.is_program(statement.span) {
            verdict::check_statement(c, statement);
            self.note_exits(statement);
        }
        if let StmtKind::If { condition, then, .. } = statement.kind
            && let ExprKind::Name(Name { key: "#ifdeclared", .. }) = condition.kind
        {
            // Only the library can write this. The statement is left out where the engine lacks a name in it.
            let mut checked = c.quietly(|c| c.statement(then));
            return checked
                .take_if(|it| !it.any(&mut Expr::is_error))
                .or_else(|| Some(c.nothing()));
        }
        let StmtKind::Return(values) = statement.kind else { return None };
        let function = c.current_function()?;
        match values {
            _ if c.ast(function).name.key == STATE_CODE => {
                Some(self.return_from_state(c, function, values))
            }
            [value]
                if self.version(c) < Version(3, 7, 0)
                    && c.signature(function).result == Ty::Void =>
            {
                verdict::doubt(
                    c,
                    value.span,
                    "this function has no result, so the value is dropped",
                );
                let steps = vec![c.expr(value), c.return_(c.nothing())];
                Some(c.block(steps))
            }
            _ => None,
        }
    }

    fn iterate<'a>(
        &self,
        c: &mut Checker<'a>,
        collection: Expr,
        variables: &[ast::Variable<'a>],
    ) -> Option<Iteration> {
        if let Some(iterator) = engine::IteratorKind::of(c, collection.ty) {
            return iterator.iteration(c, collection, variables);
        }
        self.check_foreach(c, &collection, variables);
        self.iteration(c, collection, variables.len())
    }

    fn switch_type(&self, _: &mut Checker, ty: Ty) -> Ty {
        if ty == NAME { NAME } else { INT }
    }

    fn observe(&self, c: &mut Checker, event: Event) {
        match event {
            Event::Mentioned(&Mention {
                declared: Declared { denotation: Denotation::Field(field), .. },
                ..
            }) => self.note_field(c, field),
            Event::Declared { variable, local, .. } => self.note_pointer(c, variable, local),
            Event::Called(Call { receiver: Some(array), .. })
                if engine::is_present(c)
                    && c.types()
                        .element(array.ty)
                        .is_some_and(|it| self.class_bound(it).is_some()) =>
            {
                self.verdict.borrow_mut().class_array_call = Some(c.span());
            }
            Event::Branched(span, condition) => {
                self.decided.borrow_mut().extend(condition.constant().map(|it| (span, it.get())));
            }
            _ => {}
        }
        let span = if let Event::Mentioned(mention) = event { mention.name.span } else { c.span() };
        if c.is_program(span) {
            self.judge(c, event);
            self.warn(c, event);
        }
    }

    fn finish_body(&self, body: &mut Body, types: &mut Types) {
        // A statement that was left out may have declared a local of a type that the engine lacks.
        body.locals.iter_mut().filter(|ty| **ty == Ty::Error).for_each(|ty| *ty = BOOL);
        aliases::lower(&self.aliases.borrow(), body, types);
        order::read_locals_late(&mut body.root, &mut body.locals);
    }
}

impl ZScript {
    /// Whether the engine sees that these statements end in a `return`.
    pub(super) fn ends_in_return(&self, statements: &[ast::Stmt]) -> bool {
        let returns = |statement: &ast::Stmt| self.ends_in_return(std::slice::from_ref(statement));
        match statements.iter().map(|it| it.kind).rfind(|kind| !matches!(kind, StmtKind::Empty)) {
            Some(StmtKind::Return(_)) => true,
            Some(StmtKind::Block(statements)) => self.ends_in_return(statements),
            Some(StmtKind::If { condition, then, otherwise }) => {
                let decided = self.decided.borrow().get(&condition.span).copied();
                (decided == Some(false) || returns(then))
                    && (decided == Some(true) || otherwise.is_some_and(returns))
            }
            Some(StmtKind::Switch(_, statements)) => {
                statements.iter().any(|it| matches!(it.kind, StmtKind::Case(None)))
                    && !statements.iter().any(|it| matches!(it.kind, StmtKind::Break(_)))
                    && self.ends_in_return(statements)
            }
            _ => false,
        }
    }
}
