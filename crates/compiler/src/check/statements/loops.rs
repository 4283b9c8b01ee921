//! Loops. The test goes at the bottom, so that each pass takes one jump.

use pentad_bytecode::{BinaryOp, CompareOp};
use pentad_parser::ast::{self, FirstTest};
use pentad_parser::{Code, Diagnostic};

use super::jump::Exits;
use crate::check::{Checker, Iteration, Usage};
use crate::ir::{Base, Build, Expr, Ty};

impl<'a> Checker<'a> {
    pub(super) fn loop_(&mut self, written: &ast::Loop<'a>) -> Expr {
        let start = self.statements(written.start);
        let condition = written.condition.map(|condition| self.condition(&condition));
        let condition = condition.unwrap_or_else(|| self.constant(true));
        let step = self.statements(written.step);
        let iteration = Iteration { start, condition, values: Vec::new(), step: self.block(step) };
        self.repeat_from(written.first_test, iteration, |c| c.statement(&written.body))
    }

    pub(in crate::check) fn for_each(
        &mut self,
        variables: &[ast::Variable<'a>],
        collection: &ast::Expr<'a>,
        body: &ast::Stmt<'a>,
    ) -> Expr {
        let collection = self.value(collection);
        let (ty, span) = (collection.ty, collection.span());
        let found =
            if ty == Ty::Error { None } else { self.rules().iterate(self, collection, variables) };
        if found.is_none() && ty != Ty::Error && !self.report_uncertainty(ty) {
            let count = if variables.len() == 1 {
                String::new()
            } else {
                format!(" with {} variables", variables.len())
            };
            self.report(Diagnostic::new(
                Code::Mismatch,
                span,
                format!("cannot loop over {}{count}", self.show(ty)),
            ));
        }
        let mut iteration = found.unwrap_or_else(|| Iteration {
            start: Vec::new(),
            condition: self.poison(),
            values: vec![self.poison(); variables.len()],
            step: self.nothing(),
        });
        let values = std::mem::take(&mut iteration.values);
        self.repeat(iteration, |c| {
            let declare = |(variable, value): (&ast::Variable<'a>, Expr)| {
                let ty = c
                    .declared_type_of(variable, Usage::Local)
                    .unwrap_or_else(|| c.inferred_type(&value));
                let (value, local) = (c.coerce(value, ty), c.declare_local(variable.name, ty));
                c.store(Base::Local(local), value)
            };
            let mut steps: Vec<Expr> = variables.iter().zip(values).map(declare).collect();
            steps.push(c.statement(body));
            c.block(steps)
        })
    }

    /// Counts from `first` up to `end`, which is evaluated before each pass. Its value is the count.
    pub(crate) fn counting(&mut self, first: Expr, end: Expr) -> Iteration {
        let local = self.temporary(Ty::I32);
        let index = self.read_local(local);
        Iteration {
            start: vec![self.store_in(&index, first)],
            condition: self.compare(CompareOp::Lt, index.clone(), end),
            step: self
                .store_in(&index, self.arithmetic(BinaryOp::Add, index.clone(), self.constant(1))),
            values: vec![index],
        }
    }

    pub(crate) fn repeat(
        &mut self,
        iteration: Iteration,
        body: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        self.repeat_from(FirstTest::BeforeBody, iteration, body)
    }

    fn repeat_from(
        &mut self,
        first_test: FirstTest,
        iteration: Iteration,
        body: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let [top, test, continue_, break_] = [(); 4].map(|()| self.new_label());
        self.body.jumps.exits.push(Exits { break_, continue_: Some(continue_) });
        let body = body(self);
        self.body.jumps.exits.pop();

        let Iteration { start: mut steps, condition, step, .. } = iteration;
        if first_test == FirstTest::BeforeBody {
            steps.push(self.goto(test));
        }
        steps.extend([self.label(top), body, self.label(continue_), step]);
        steps.extend([self.label(test), self.goto_if(condition, top), self.label(break_)]);
        self.block(steps)
    }

    pub(super) fn is_in_loop(&self) -> bool {
        self.body.jumps.exits.iter().any(|exits| exits.continue_.is_some())
    }
}
