//! Choices among many: C's `switch`, which jumps to a label chosen by an integer, and `select`,
//! which tries its branches in turn.

use std::collections::BTreeMap;

use pentad_parser::ast::{self, BinaryOp, Operator, StmtKind};
use pentad_parser::{Code, Diagnostic, Span};

use super::jump::Exits;
use crate::check::{Checker, Event, RepeatedCase};
use crate::ir::{Build, Expr, LabelId, Ty};
use crate::optimise::fold;

impl<'a> Checker<'a> {
    pub(super) fn switch(&mut self, value: &ast::Expr<'a>, statements: &[ast::Stmt<'a>]) -> Expr {
        let value = self.value(value);
        self.rules().observe(self, Event::Switched(&value));
        let ty =
            if value.is_error() { Ty::Error } else { self.rules().switch_type(self, value.ty) };
        let mut steps = Vec::new();
        let value = self.coerce(value, ty).retyped(Ty::I32);
        let value = self.hold(value, &mut steps);

        let (break_, start) = (self.new_label(), self.point(self.span()));
        self.body.jumps.exits.push(Exits { break_, continue_: None });
        // The default is the case without a value.
        let mut cases = BTreeMap::<Option<i32>, (LabelId, Span)>::new();
        let mut body = Vec::new();
        for statement in statements {
            let StmtKind::Case(written) = statement.kind else {
                body.extend(self.statements(std::slice::from_ref(statement)));
                continue;
            };
            let label = self.new_label();
            body.push(self.label(label));
            if self.policy.forbids_skipping {
                self.forbid_skipping(start, self.point(statement.span), statement.span);
            }
            let Ok(case) =
                written.map(|written| self.case_value(written, ty).ok_or(())).transpose()
            else {
                continue;
            };
            if let Some((_, earlier)) = cases.insert(case, (label, statement.span)) {
                let (code, help) = match self.policy.repeated_case {
                    RepeatedCase::Refused => (Code::Duplicate, None),
                    RepeatedCase::Replaces => (Code::Surprising, Some("only the last counts")),
                };
                let error = Diagnostic::new(code, statement.span, "this case is there already")
                    .maybe_help(help);
                self.report(error.label(earlier, "first here").here("and again here"));
            }
        }
        self.body.jumps.exits.pop();

        let default = cases.remove(&None).map_or(break_, |(label, _)| label);
        let cases: Vec<_> =
            cases.into_iter().filter_map(|(case, (label, _))| Some((case?, label))).collect();
        steps.push(self.search(&value, &cases, &|c, &label| c.goto(label), &self.goto(default)));
        steps.extend(body);
        steps.push(self.label(break_));
        self.block(steps)
    }

    pub(super) fn select(&mut self, subject: &ast::Expr<'a>, branches: &[ast::Branch<'a>]) -> Expr {
        let (mut steps, subject) = (Vec::new(), self.value(subject));
        let (subject, end) = (self.save(subject, &mut steps), self.new_label());
        for branch in branches {
            let [body, next] = [(); 2].map(|()| self.new_label());
            for written in branch.values {
                let (value, op) = (
                    self.value_as(written, subject.ty),
                    Operator { kind: BinaryOp::Matches, span: written.span },
                );
                let matches = self.operate(op, subject.clone(), value);
                steps.push(self.goto_if(matches, body));
            }
            steps.extend([
                self.goto(if branch.values.is_empty() { body } else { next }),
                self.label(body),
            ]);
            steps.extend([self.statement(&branch.body), self.goto(end), self.label(next)]);
        }
        steps.push(self.label(end));
        self.block(steps)
    }

    fn case_value(&mut self, written: &ast::Expr<'a>, ty: Ty) -> Option<i32> {
        let value = self.value(written);
        self.rules().observe(self, Event::Labelled(&value, ty));
        let mut value = self.coerce(value, ty);
        fold(&mut value);
        if value.constant().is_none() && !value.is_error() {
            self.report(Diagnostic::new(
                Code::NotConstant,
                written.span,
                "a case must be a constant",
            ));
        }
        value.constant().map(|constant| constant.get())
    }
}
