//! The statements of a session's input: their variables last, and their values are shown.

use pentad_bytecode::Op;
use pentad_parser::ast::{self, ExprKind, Modifiers, Name, StmtKind};

use crate::check::declarations::{ScopeId, Symbols};
use crate::check::{Checker, Entity, ReadOnly};
use crate::ir::{Build, Expr, FunctionId, Ty};

/// One part of an input's run.
pub(crate) struct PlannedStep<'a> {
    pub(crate) function: FunctionId,
    /// What each name that it declares stood for before.
    displaced: Vec<(ScopeId, &'a str, Symbols<'a>)>,
}

impl PlannedStep<'_> {
    pub(super) fn calling(function: FunctionId) -> Self {
        Self { function, displaced: Vec::new() }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn top_level_statement(&mut self, function: FunctionId) -> PlannedStep<'a> {
        let (info, mut step) = (self.info(function), PlannedStep::calling(function));
        let ast::Body::Block([statement], _) = info.ast.body else {
            unreachable!("the grammar wraps one statement")
        };
        self.worklist.mark_checked(function);
        self.signature(function);
        self.outside_body(info.scope, statement.span, |c| {
            c.body.set_function(function);
            let code = match statement.kind {
                // One at a time, so that each value sees the lasting form of those before it.
                StmtKind::Declare(variables) => {
                    let one = |it| ast::Stmt { kind: StmtKind::Declare(it), ..*statement };
                    let declare = |it| c.scoped(|c| c.lasting(&one(it), &mut step));
                    let code = variables.chunks(1).map(declare).collect();
                    c.block(code)
                }
                StmtKind::DeclareAll(..) => c.lasting(statement, &mut step),
                StmtKind::Expr(expr) if !is_for_effect(expr) => c.shown(expr),
                _ => c.statement(statement),
            };
            let steps = [vec![code, c.return_(c.nothing())], c.finish_jumps()].concat();
            c.finish_body(function, steps);
        });
        step
    }

    /// Takes back the variables of a step that did not run to its end.
    pub(super) fn abandon(&mut self, step: PlannedStep<'a>) {
        for (home, key, symbols) in step.displaced.into_iter().rev() {
            *self.declarations.symbols_mut(home, key) = symbols;
        }
    }

    /// Declares locals as usual, and then moves them out of the frame.
    fn lasting(&mut self, declaration: &ast::Stmt<'a>, step: &mut PlannedStep<'a>) -> Expr {
        let earlier = self.body.locals.declared().len();
        let mut code = self.statements(std::slice::from_ref(declaration));
        let names: Vec<Name> = self.body.locals.declared().skip(earlier).collect();
        for name in names {
            let (value, read_only) = match self.local(name) {
                Some(Entity::Place(place, read_only)) => (place, read_only),
                Some(Entity::Value(constant)) => (constant, Some(ReadOnly::CONSTANT)),
                _ => continue,
            };
            code.push(self.rules().keep_variable(self, name, value).unwrap_or_else(|value| {
                let home = self.home(self.body.scope(), name, Modifiers::NONE);
                step.displaced.push((
                    home,
                    name.key,
                    self.declarations.symbols_mut(home, name.key).clone(),
                ));
                let global = self.new_global(name.text, value.ty);
                self.declare_repl_variable(name, global.clone(), read_only);
                self.store_in(&global, value)
            }));
        }
        self.block(code)
    }

    fn shown(&mut self, written: &ast::Expr<'a>) -> Expr {
        let (mut code, value) = (Vec::new(), self.expr(written));
        if matches!(value.ty, Ty::Void | Ty::Error) {
            return self.block(vec![value]);
        }
        let mut value = self.value_of(value.into(), written.span);
        // A dynamic call has a value even if it was made only for its effect.
        let may_be_void = value.ty == Ty::Any && matches!(written.kind, ExprKind::Call { .. });
        if may_be_void {
            value = self.save(value, &mut code);
            let is_empty = self.apply(Op::AnyIsEmpty, [value.clone()], Ty::BOOL);
            code.push(self.when(is_empty, self.return_(self.nothing())));
        }
        code.push(self.print_with_contents(value));
        self.block(code)
    }
}

fn is_for_effect(expr: &ast::Expr) -> bool {
    matches!(expr.kind, ExprKind::Assign(..) | ExprKind::Step(..)) && !expr.is_parenthesised()
}
