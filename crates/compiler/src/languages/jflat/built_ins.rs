//! Literals, and the built-ins that the prelude cannot declare.

use pentad_bytecode::Op;
use pentad_parser::ast::{self, ExprKind, Literal, Name};
use pentad_parser::{Code, Diagnostic};

use super::{CHAR, INT, JFlat};
use crate::check::{Argument, Checker, Entity, ExpressionRules};
use crate::ir::{Build, Expr, FunctionId, Ty};

impl ExpressionRules for JFlat {
    fn literal(&self, c: &mut Checker, literal: Literal) -> Expr {
        match literal {
            Literal::Null => c.zero(Ty::Null),
            Literal::Bool(value) => c.constant(value),
            Literal::Integer(value) => c.constant(value as i32),
            Literal::Float(value) => c.constant(value),
            Literal::Char(value) => c.constant(value),
            Literal::Unsigned(_) | Literal::Symbol(_) => unreachable!("the lexer makes none"),
            Literal::Text(bytes) => {
                let ty = c.types_mut().array_of(CHAR);
                c.data(ty, [bytes, &[0]].concat())
            }
        }
    }

    fn special<'a>(&self, c: &mut Checker<'a>, expr: &ast::Expr<'a>) -> Option<Entity<'a>> {
        let ExprKind::ArrayLiteral(elements) = expr.kind else { return None };
        let elements: Vec<Expr> = elements.iter().map(|element| c.value(element)).collect();
        let first_typed = elements.iter().map(|element| element.ty).find(|&ty| ty != Ty::Null);
        let ty = c.types_mut().array_of(first_typed.unwrap_or(INT));
        Some(c.array_of(ty, elements).into())
    }

    fn member<'a>(
        &self,
        c: &mut Checker<'a>,
        subject: Entity<'a>,
        name: Name<'a>,
    ) -> Result<Entity<'a>, Entity<'a>> {
        match subject {
            Entity::Value(array) | Entity::Place(array, _)
                if name.key == "length" && matches!(array.ty, Ty::Array(_)) =>
            {
                Ok(length(c, array, name).into())
            }
            _ => Err(subject),
        }
    }

    fn built_in_call<'a>(
        &self,
        c: &mut Checker<'a>,
        _print: FunctionId,
        _: Option<Entity<'a>>,
        arguments: Vec<Argument<'a>>,
    ) -> Expr {
        print(c, arguments)
    }
}

pub(super) fn length(c: &mut Checker, array: Expr, name: Name) -> Expr {
    if c.types().element(array.ty) == Some(CHAR) && !c.is_library(name.span) {
        let error = Diagnostic::new(Code::UnknownMember, name.span, "`char[]` has no `length`")
            .label(array.span(), "this is `char[]`")
            .help("its text ends at the first 0; `new String(text).length()` counts up to there");
        return c.fail(error);
    }
    c.apply(Op::ArrayLen, [array], INT)
}

/// Evaluates all the arguments, and only then writes them.
pub(super) fn print<'a>(c: &mut Checker<'a>, arguments: Vec<Argument<'a>>) -> Expr {
    let values: Vec<Expr> =
        c.plain_values(arguments).into_iter().map(|value| c.null_as(value, INT)).collect();
    // Once the last argument that does anything has run, nothing can change a local.
    let active = values.iter().rposition(|value| !value.is_repeatable());
    let is_saved = |position: usize| active.is_some_and(|last| last > 0 && position <= last);

    let (mut steps, mut writes) = (Vec::new(), Vec::new());
    for (position, value) in values.into_iter().enumerate() {
        match c.library_function("#print", &[value.ty]) {
            Some(write) => {
                let value = if is_saved(position) { c.save(value, &mut steps) } else { value };
                writes.push(c.call(write, vec![value]));
            }
            None if value.is_error() => {}
            None => c.report(
                Diagnostic::new(
                    Code::Arguments,
                    value.span(),
                    format!("cannot print {}", c.show(value.ty)),
                )
                .here(format!("this is {}", c.show(value.ty)))
                .help("`print` takes `int`, `float`, `bool`, `char` and `char[]`"),
            ),
        }
    }
    steps.append(&mut writes);
    c.block(steps)
}
