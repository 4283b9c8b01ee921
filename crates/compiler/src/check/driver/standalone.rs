//! Compiles an expression that stands alone, with its variables.

use pentad_bytecode::ValueKind;
use pentad_parser::ast::{self, ExprKind, Item};
use pentad_parser::{Code, Diagnostic, Span};

use crate::check::Checker;
use crate::check::interface::Output;
use crate::ir::{Build, Expr, Signature, Ty};
use crate::source::Sources;
use crate::{Goal, REPEATS, Variable};

impl<'a> Checker<'a> {
    pub(in crate::check) fn export_expression(&mut self, goal: &Goal, variables: &[Variable]) {
        let texts: Vec<&ast::Expr> = self
            .items()
            .iter()
            .filter_map(|item| if let Item::Expression(expr) = item { Some(*expr) } else { None })
            .collect();
        let Some((&written, parts)) = texts.split_first() else {
            return self.report(Diagnostic::new(
                Code::EntryPoint,
                Span::start_of(Sources::ROOT),
                "this goal is for an expression, not a file",
            ));
        };
        let usual = self.rules().usual_types(self);
        let passed = variables.iter().filter_map(|variable| match *variable {
            Variable::Passed(_, kind) => {
                Some(usual[(kind as usize).saturating_sub(ValueKind::Bool as usize)])
            }
            Variable::Defined(..) => None,
        });
        let params: Vec<Ty> = passed.chain((*goal == Goal::Repeat).then_some(Ty::I32)).collect();
        let scope = self.body.scope();
        for repeats in if *goal == Goal::Repeat { vec![REPEATS, 0] } else { vec![1] } {
            let function = self.declare_synthetic(
                "expression",
                written.span,
                Signature { params: params.clone(), result: Ty::Void },
            );
            self.program.roots.push(function);
            self.define(function, |c, mut params| {
                c.body.set_scope(scope);
                let count = params.pop_if(|_| *goal == Goal::Repeat);
                let mut steps = c.bind_variables(variables, parts, params);
                let value = c.explained(written);
                let result = match count {
                    Some(count) => c.repeated(value, repeats, count),
                    None if *goal == Goal::Print => c.printed(value),
                    None => c.null_as(value, Ty::Any),
                };
                if *goal == Goal::Print {
                    steps.push(result);
                    return c.catching_all(c.block(steps));
                }
                c.program.functions[function].signature.result = result.ty;
                c.after(steps, result)
            });
        }
    }

    /// `parts` holds each variable's name and, if it has one, its value.
    fn bind_variables(
        &mut self,
        variables: &[Variable],
        parts: &[&'a ast::Expr<'a>],
        passed: Vec<Expr>,
    ) -> Vec<Expr> {
        let (mut parts, mut passed, mut steps) = (parts.iter(), passed.into_iter(), Vec::new());
        for variable in variables {
            let written = parts.next().expect("each variable was parsed");
            let value = match variable {
                Variable::Defined(..) => self.value(parts.next().expect("its value was too")),
                Variable::Passed(..) => passed.next().expect("it is a parameter"),
            };
            let ExprKind::Name(name) = written.kind else {
                self.report(Diagnostic::new(
                    Code::Syntax,
                    written.span,
                    "this cannot be a variable's name",
                ));
                continue;
            };
            let ty = self.inferred_type(&value);
            let (value, local) = (self.coerce(value, ty), self.declare_local(name, ty));
            steps.push(value.stored_in(local));
        }
        steps
    }

    fn printed(&mut self, value: Expr) -> Expr {
        let (ty, span) = (value.ty, value.span());
        if matches!(ty, Ty::Error | Ty::Void) {
            return self.block(vec![value]);
        }
        let printed = self.rules().write(self, value);
        let printed = printed.unwrap_or_else(|| {
            self.fail(Diagnostic::new(
                Code::Mismatch,
                span,
                format!("{} cannot be printed", self.show(ty)),
            ))
        });
        let output = Output::new(self);
        let end = output.text(self, "\n");
        self.block(vec![printed, end])
    }

    /// The variables' values were stored before the loop's first label, so nothing sees through them.
    fn repeated(&mut self, value: Expr, repeats: usize, count: Expr) -> Expr {
        let counting = self.counting(self.constant(0), count);
        self.repeat(counting, |c| c.block(vec![value; repeats]))
    }
}
