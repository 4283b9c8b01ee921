use chumsky::prelude::*;

use super::Dialect;
use crate::Privilege;
use crate::ast::*;
use crate::syntax::{Grammar, Rule};

pub(super) fn file<'a>(g: Grammar<'a>, dialect: Dialect) -> Rule<'a, &'a [Item<'a>]> {
    let expr = expression(g, dialect);
    if let Some(standalone) = g.standalone_expression(&expr) {
        return standalone;
    }
    let statement = statement(g, expr);
    let body = g.c_body(statement.clone());
    let path = g.spanned(g.string()).map(|(path, span)| Item::Include(Include { path, span }));
    let include =
        g.just("include").ignore_then(g.between("(", path, ")")).then_ignore(g.semicolon());

    let class = class(g, body.clone());
    if g.is_repl() {
        let item = choice((include, class, free_function(g, body)));
        return g.repl_input(statement, item.map(move |item| g.slice(&[item])));
    }
    let declaration = match g.input.privilege {
        Privilege::Program | Privilege::Dependency => class,
        Privilege::Library => {
            let native = g.between("=", g.string(), ";").map(Body::Native);
            choice((class, free_function(g, choice((body, native)).boxed()))).boxed()
        }
    };
    g.many(include)
        .then(g.recovering(declaration))
        .then_ignore(g.end())
        .map(move |(includes, declarations)| g.slice(&[includes, declarations].concat()))
        .boxed()
}

fn class<'a>(g: Grammar<'a>, body: Rule<'a, Body<'a>>) -> Rule<'a, Item<'a>> {
    let modifiers = choice((
        g.just("public").to(Modifiers::NONE),
        // Subclasses see what is private here.
        g.just("private").to(Modifiers::of(Modifier::Protected)),
    ));

    let field = modifiers.clone().then(variable(g)).then_ignore(g.just(";"));
    let method = modifiers.then(variable(g)).map(move |(modifiers, Variable { name, ty, .. })| {
        (Role::Method, modifiers, name, g.slice(&[ty]))
    });
    let constructor = (g.keyword_name(&["constructor"]))
        .map(|name| (Role::Constructor, Modifiers::NONE, name, &[][..]));
    let member = choice((
        field.map(move |(modifiers, field)| {
            Item::Variable(g.alloc(Variable { modifiers, ..field }))
        }),
        function(g, choice((method, constructor)).boxed(), body),
    ));

    g.just("class")
        .ignore_then(g.name())
        .then(g.just("extends").ignore_then(g.name().map(Type::named)).or_not())
        .then(g.braced(member))
        .map(move |((name, base), members)| {
            Item::Class(g.alloc(Class { base, ..Class::new(name, ClassKind::Class, members) }))
        })
        .boxed()
}

/// A function outside any class, which a program's file cannot have.
fn free_function<'a>(g: Grammar<'a>, body: Rule<'a, Body<'a>>) -> Rule<'a, Item<'a>> {
    let header = variable(g).map(move |Variable { name, ty, .. }| {
        (Role::Static, Modifiers::NONE, name, g.slice(&[ty]))
    });
    function(g, header.boxed(), body)
}

/// What precedes a function's parameters; the last part is its result.
type Header<'a> = (Role, Modifiers, Name<'a>, &'a [Type<'a>]);

fn function<'a>(
    g: Grammar<'a>,
    header: Rule<'a, Header<'a>>,
    body: Rule<'a, Body<'a>>,
) -> Rule<'a, Item<'a>> {
    let params = g.between("(", g.commas(0, variable(g)), ")");
    g.spanned(header.then(params).then(body))
        .map(move |((((role, modifiers, name, results), params), body), span)| {
            Item::Function(g.alloc(Function {
                role,
                modifiers,
                params,
                results,
                ..Function::new(name, body, span)
            }))
        })
        .boxed()
}

fn base_type<'a>(g: Grammar<'a>) -> Rule<'a, Type<'a>> {
    let built_in = g.keyword_name(&["int", "float", "bool", "char", "void"]);
    choice((built_in, g.just("class").ignore_then(g.name())))
        .map(Type::named)
        .labelled("a type")
        .boxed()
}

/// A type and a name.
fn variable<'a>(g: Grammar<'a>) -> Rule<'a, Variable<'a>> {
    let brackets = g.continuation("[").ignore_then(g.just("]"));
    base_type(g)
        .foldl(brackets.repeated(), move |element, close| Type {
            kind: TypeKind::Array(g.alloc(element)),
            span: element.span.to(close),
        })
        .then(g.name())
        .map(|(ty, name)| Variable::new(name, ty))
        .boxed()
}

fn statement<'a>(g: Grammar<'a>, expr: Rule<'a, Expr<'a>>) -> Rule<'a, Stmt<'a>> {
    recursive(|statement| {
        let clause = g.effect(expr.clone()).or_not().map(move |it| g.slice(it.as_slice()));
        let declaration = variable(g)
            .then(g.just("=").ignore_then(g.stored(expr.clone())).or_not())
            .map(move |(variable, value)| {
                StmtKind::Declare(g.slice(&[Variable { value, ..variable }]))
            });
        let return_ = (g.just("return").ignore_then(expr.clone().or_not()))
            .map(move |value| StmtKind::Return(g.slice(value.as_slice())));
        let simple = choice((declaration, return_, g.stored(expr.clone()).map(StmtKind::Expr)));
        g.stmt(choice((
            simple.then_ignore(g.semicolon()),
            g.braced(statement.clone()).map(StmtKind::Block),
            g.c_statement(expr.clone(), statement.clone()),
            g.c_for(clause.clone(), expr, clause, statement),
        )))
        .labelled("a statement")
    })
    .boxed()
}

fn expression<'a>(g: Grammar<'a>, dialect: Dialect) -> Rule<'a, Expr<'a>> {
    recursive(|expr| {
        let keywords = [
            ("true", Literal::Bool(true)),
            ("false", Literal::Bool(false)),
            ("null", Literal::Null),
        ];
        let arguments = g.commas(0, expr.clone());
        let object =
            (g.stored(g.name().map(Type::named)).then(g.between("(", arguments.clone(), ")")))
                .map(|(ty, arguments)| ExprKind::New { ty, arguments });
        let lengths = g.between("[", expr.clone(), "]").repeated().at_least(1).collect::<Vec<_>>();
        let array = (g.stored(base_type(g)).then(lengths)).map(move |(element, lengths)| {
            ExprKind::NewArray { element, lengths: g.slice(&lengths) }
        });

        let primary = g.expr(choice((
            g.name().map(ExprKind::Name),
            g.literal(&keywords).map(ExprKind::Literal),
            g.just("this").to(ExprKind::This),
            g.parenthesised(expr.clone()),
            g.just("new").ignore_then(choice((object, array))),
            g.between("|", g.commas(1, expr.clone()), "|").map(ExprKind::ArrayLiteral),
        )));
        g.operators(g.postfix(primary, g.c_suffix(expr, arguments)), dialect.precedence())
    })
    .boxed()
}
