//! Warns of code that compiles, but fails when it runs because of a habit from another language.

use pentad_parser::ast::{self, BinaryOp, Body, ExprKind, Literal, Operator, StmtKind};
use pentad_parser::{Code, Diagnostic, Span};

use crate::check::{Checker, arithmetic_op};
use crate::ir::FunctionId;

pub(super) fn check_binary(
    c: &mut Checker,
    op: Operator<BinaryOp>,
    left: &ast::Expr,
    right: &ast::Expr,
) {
    let is_text = |it: &ast::Expr| matches!(it.kind, ExprKind::Literal(Literal::Text(_)));
    let warning = |message| Diagnostic::new(Code::Surprising, op.span, message);
    let test = match op.kind {
        BinaryOp::Add if is_text(left) || is_text(right) => {
            let warning = warning("`+` adds only numbers").here("this will fail when it runs");
            return c.report(warning.help("to join text, write `..`").fix(op.span, ".."));
        }
        BinaryOp::EagerAnd => BinaryOp::NotEqual,
        BinaryOp::EagerOr => BinaryOp::Equal,
        _ => return,
    };
    if let ExprKind::Binary(comparison, tested, null) = left.kind
        && let (ExprKind::Name(name), ExprKind::Literal(Literal::Null)) = (tested.kind, null.kind)
        && comparison.kind == test
        && let Some(member) = find(right, &|it| match it.kind {
            ExprKind::Member(subject, _) => is_named(subject, name.key),
            _ => false,
        })
    {
        let warning = warning("this operator never skips its right operand");
        let warning = warning.label(member, format!("this runs even if `{}` is null", name.text));
        c.report(warning.here("both sides run").help("test for null in an `if` of its own"));
    }
}

/// A parameter without an argument is null, which is fine unless the function starts by computing with it.
pub(super) fn check_call(c: &mut Checker, callee: Span, function: FunctionId, given: usize) {
    let ast = c.ast(function);
    let Body::Block([first, ..], _) = ast.body else { return };
    let start = match first.kind {
        StmtKind::Expr(expr) | StmtKind::Return([expr]) => expr,
        _ => return,
    };
    for name in ast.params.iter().skip(given).map(|it| it.name) {
        let computes = |it: &ast::Expr| match it.kind {
            ExprKind::Binary(op, left, right) if arithmetic_op(op.kind).is_some() => {
                is_named(left, name.key) || is_named(right, name.key)
            }
            _ => false,
        };
        if let Some(usage) = find(start, &computes).filter(|&it| !c.is_library(it)) {
            let message = format!("`{}` gets no argument, so it is null", name.text);
            let warning = Diagnostic::new(Code::Surprising, callee, message);
            return c.report(warning.here("in this call").label(usage, "this needs a number"));
        }
    }
}

fn is_named(expr: &ast::Expr, key: &str) -> bool {
    matches!(expr.kind, ExprKind::Name(name) if name.key == key)
}

/// Looks at the outermost operands only, so that a long chain of operators costs little.
fn find(expr: &ast::Expr, is_it: &dyn Fn(&ast::Expr) -> bool) -> Option<Span> {
    const MAX_PARTS: usize = 32;
    let mut parts = vec![expr];
    for _ in 0..MAX_PARTS {
        let part = parts.pop()?;
        match part.kind {
            _ if is_it(part) => return Some(part.span),
            ExprKind::Binary(_, left, right) => parts.extend([right, left]),
            ExprKind::Unary(_, inner)
            | ExprKind::Member(inner, _)
            | ExprKind::Assign(_, _, inner) => parts.push(inner),
            ExprKind::Call { arguments, .. } => parts.extend(arguments.iter().take(MAX_PARTS)),
            _ => {}
        }
    }
    None
}
