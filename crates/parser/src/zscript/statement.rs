use chumsky::prelude::*;

use super::expression::{fixed_array, lengths, type_};
use crate::ast::*;
use crate::syntax::{Grammar, Rule};

pub(super) fn statement<'a>(g: Grammar<'a>, expr: Rule<'a, Expr<'a>>) -> Rule<'a, Stmt<'a>> {
    let ty = choice((g.just("let").map(Type::inferred), type_(g, expr.clone()))).boxed();
    let declaration = declarators(g, ty.clone(), expr.clone()).map(StmtKind::Declare);
    let call = g.just("=").ignore_then(g.stored(expr.clone()));
    let simple = choice((
        declaration.clone(),
        g.stored(expr.clone()).map(StmtKind::Expr),
        g.just("return").ignore_then(g.commas(0, expr.clone())).map(StmtKind::Return),
        constant_array(g, expr.clone()).map(StmtKind::Declare),
        (g.between("[", g.commas(1, expr.clone()), "]").then(call.clone()))
            .map(|(targets, call)| StmtKind::AssignAll(targets, call)),
        (g.just("let").ignore_then(g.between("[", g.commas(1, g.name()), "]")).then(call))
            .map(|(names, call)| StmtKind::DeclareAll(names, call)),
    ))
    .then_ignore(g.semicolon())
    .boxed();

    let condition = g.between("(", expr.clone(), ")");
    let until = g.just("until").then(g.stored(condition.clone())).map(|(span, condition)| Expr {
        kind: ExprKind::Unary(Operator { kind: UnaryOp::Not, span }, condition),
        span: condition.span,
    });
    let test = choice((g.just("while").ignore_then(condition), until.clone()));
    let effects = g.commas(0, g.effect(expr.clone()));
    let start = choice((g.stmt(declaration).map(move |only| g.slice(&[only])), effects.clone()));

    let untyped = g.name().map(|name| Variable::new(name, Type::inferred(name.span)));
    let typed = ty.then(g.name()).map(|(ty, name)| Variable::new(name, ty));
    let each =
        g.commas(1, choice((typed, untyped))).then_ignore(g.just(":")).then(g.stored(expr.clone()));

    recursive(|statement| {
        let loops = choice((
            until.then(statement.clone()).map(|(test, body)| Loop::new(Some(test), body)),
            (g.just("do")
                .ignore_then(statement.clone())
                .then(test)
                .then_ignore(g.continuation(";").or_not()))
            .map(|(body, test)| Loop {
                first_test: FirstTest::AfterBody,
                ..Loop::new(Some(test), body)
            }),
        ));
        let for_each = (g
            .just("foreach")
            .ignore_then(g.between("(", each, ")"))
            .then(g.stored(statement.clone())))
        .map(|((variables, collection), body)| StmtKind::ForEach { variables, collection, body });
        g.stmt(choice((
            g.braced(statement.clone()).map(StmtKind::Block),
            g.c_statement(expr.clone(), statement.clone()),
            g.c_switch(expr.clone(), statement.clone()),
            simple,
            g.c_for(start, expr, effects, statement),
            g.stored(loops).map(StmtKind::Loop),
            for_each,
        )))
        .labelled("a statement")
    })
    .boxed()
}

/// A type, then names with their lengths and initial values.
fn declarators<'a>(
    g: Grammar<'a>,
    ty: Rule<'a, Type<'a>>,
    expr: Rule<'a, Expr<'a>>,
) -> Rule<'a, &'a [Variable<'a>]> {
    let list = g.expr(g.between("{", g.commas(0, expr.clone()), "}").map(ExprKind::ArrayLiteral));
    let value = g
        .continuation("=")
        .ignore_then(g.stored(choice((list, expr.clone())).labelled("an expression")));
    let declarator = g.name().then(lengths(g, expr)).then(value.or_not());
    ty.then(g.commas(1, declarator))
        .map(move |(ty, declarators)| {
            let declare = |&((name, lengths), value)| Variable {
                value,
                ..Variable::new(name, fixed_array(g, ty, lengths))
            };
            g.slice(&declarators.iter().map(declare).collect::<Vec<_>>())
        })
        .boxed()
}

/// `static const T name[] = {...}` or `static const T[] name = {...}`.
pub(super) fn constant_array<'a>(
    g: Grammar<'a>,
    expr: Rule<'a, Expr<'a>>,
) -> Rule<'a, &'a [Variable<'a>]> {
    let ty = type_(g, expr.clone())
        .then(lengths(g, expr.clone()))
        .map(move |(ty, lengths)| fixed_array(g, ty, lengths));
    (g.just("static").then(g.just("const")).ignore_then(declarators(g, ty.boxed(), expr)))
        .map(move |arrays| {
            let modifiers = Modifiers::of(Modifier::Constant) | Modifier::Static;
            g.slice(
                &arrays.iter().map(|&array| Variable { modifiers, ..array }).collect::<Vec<_>>(),
            )
        })
        .boxed()
}
