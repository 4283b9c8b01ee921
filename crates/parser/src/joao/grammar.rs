use chumsky::prelude::*;

use super::{PRECEDENCE, RECEIVER};
use crate::ast::*;
use crate::syntax::{Grammar, Kind, Rule};
use crate::{Privilege, Span};

type Block<'a> = Rule<'a, &'a [Stmt<'a>]>;

pub(super) fn file(g: Grammar<'_>) -> Rule<'_, &[Item<'_>]> {
    let mut inner = None;
    let block = recursive(|block| {
        let (whole, access) = expression(g, block.clone().boxed());
        let statement = statement(g, whole.clone(), access, block.boxed());
        inner = Some((whole, statement.clone()));
        g.just("{")
            .then(g.none_of(&["}"]).labelled("a statement"))
            .rewind()
            .ignore_then(g.braced(statement))
    });
    let (expr, statement) = inner.expect("`recursive` calls its argument");
    // The expression holds its blocks only weakly, so the rule must keep them.
    if let Some(standalone) = g.standalone_expression(&expr) {
        return standalone.then_ignore(block.repeated().exactly(0)).boxed();
    }
    let property = declaration(g, expr.clone()).then_ignore(g.just(";"));
    let properties = g.between(
        "{",
        property
            .repeated()
            .at_least(usize::from(g.input.privilege == Privilege::Program))
            .collect::<Vec<_>>(),
        "}",
    );
    let class = path(g).then(properties).map(move |(name, properties)| {
        // Of two properties of one name, the first counts.
        let mut seen = std::collections::BTreeSet::new();
        let members: Vec<_> = properties
            .into_iter()
            .filter(|it| seen.insert(it.name.key))
            .map(|it| Item::Variable(g.alloc(it)))
            .collect();
        Item::Class(g.alloc(Class::new(name, ClassKind::Class, g.slice(&members))))
    });
    let include = g
        .word("include")
        .ignore_then(g.spanned(g.string()))
        .map(|(path, span)| Item::Include(Include { path, span }));
    let item = choice((function(g, block.boxed()), class, include));
    if g.is_repl() {
        // The statement's rule would take a bare name, and complain of it.
        let statement = choice((g.effect(expr).then_ignore(g.semicolon()), statement));
        return g.repl_input(statement, item.map(move |item| g.slice(&[item])));
    }
    g.recovering(item).then_ignore(g.end()).boxed()
}

fn word<'a>(text: &'a str, span: Span) -> Name<'a> {
    Name { text, key: text, span }
}

/// The type of what is declared at `span`, until the compiler proves a narrower one.
fn dynamic<'a>(span: Span) -> Type<'a> {
    Type::named(word("Value", span))
}

fn path<'a>(g: Grammar<'a>) -> Rule<'a, Name<'a>> {
    g.token(Kind::PATH).map(move |token| word(g.text(token.span), token.span)).boxed()
}

/// A path of one part, as the name that it also goes by.
fn global<'a>(g: Grammar<'a>, path: Name<'a>) -> Option<Name<'a>> {
    let text = Some(&path.text[1..]).filter(|text| !text.contains('/'))?;
    Some(Name { text, key: g.hide(text), ..path })
}

fn function<'a>(g: Grammar<'a>, block: Block<'a>) -> Rule<'a, Item<'a>> {
    let body = g.spanned(block).map(|(statements, span)| Body::Block(statements, span));
    let untyped = g.name().map(|name| Variable::new(name, dynamic(name.span)));
    // The library may write types, and name a native in place of a body.
    let (param, result, body) = match g.input.privilege {
        Privilege::Program | Privilege::Dependency => {
            (untyped.boxed(), empty().to(None).boxed(), body.boxed())
        }
        Privilege::Library => {
            let native =
                g.just("=").ignore_then(g.string()).then_ignore(g.just(";")).map(Body::Native);
            let typed =
                g.name().then(g.name()).map(|(ty, name)| Variable::new(name, Type::named(ty)));
            (
                choice((typed, untyped)).boxed(),
                g.name().map(Type::named).or_not().boxed(),
                choice((body, native)).boxed(),
            )
        }
    };
    g.spanned(path(g).then(g.between("(", g.commas(0, param), ")")).then(result).then(body))
        .map(move |((((path, params), result), body), span)| {
            let receiver = [Variable::new(
                word(RECEIVER, path.span),
                dynamic(Span { end: path.span.start, ..path.span }),
            )];
            let (name, params) = global(g, path).map_or_else(
                || (path, g.slice(&[&receiver, params].concat())),
                |name| (name, params),
            );
            let results = g.slice(&[result.unwrap_or(dynamic(path.span))]);
            Item::Function(g.alloc(Function { params, results, ..Function::new(name, body, span) }))
        })
        .boxed()
}

fn cast<'a>(g: Grammar<'a>, ty: Name<'a>, value: Expr<'a>) -> &'a Expr<'a> {
    g.alloc(Expr { kind: ExprKind::Cast(g.alloc(Type::named(ty)), g.alloc(value)), ..value })
}

fn null<'a>(span: Span) -> Expr<'a> {
    Expr { kind: ExprKind::Literal(Literal::Null), span }
}

fn declaration<'a>(g: Grammar<'a>, expr: Rule<'a, Expr<'a>>) -> Rule<'a, Variable<'a>> {
    (g.keyword_name(&["Value", "Number", "String", "Boolean", "Object"]).then(g.name()))
        .then(g.just("=").ignore_then(expr).or_not())
        .map(move |((ty, name), value)| Variable {
            value: Some(cast(g, ty, value.unwrap_or(null(name.span)))),
            ..Variable::new(name, dynamic(name.span))
        })
        .boxed()
}

fn statement<'a>(
    g: Grammar<'a>,
    expr: Rule<'a, Expr<'a>>,
    access: Rule<'a, Expr<'a>>,
    block: Block<'a>,
) -> Rule<'a, Stmt<'a>> {
    use BinaryOp::*;
    let body = g.stmt(block.map(StmtKind::Block));
    let condition = g.between("(", expr.clone(), ")");
    let declare =
        g.stmt(declaration(g, expr.clone()).map(move |it| StmtKind::Declare(g.slice(&[it]))));
    let operators = [
        ("=", None),
        ("+=", Some(Add)),
        ("-=", Some(Subtract)),
        ("*=", Some(Multiply)),
        ("/=", Some(Divide)),
    ];
    let assigned = g.one_of(&operators).then(g.stored(expr.clone()));
    let perhaps_assigned = |target: Rule<'a, Expr<'a>>| {
        g.expr(g.stored(target).then(assigned.clone().or_not()).map(|(target, assigned)| {
            assigned.map_or(target.kind, |(op, value)| ExprKind::Assign(op, target, value))
        }))
    };
    // Failing here instead would hide a mistake that lies further on, inside the arguments.
    let effect = g.effect(
        perhaps_assigned(access)
            .validate(move |expr, extra, errors| {
                if !matches!(expr.kind, ExprKind::Assign(..) | ExprKind::Call { .. }) {
                    errors.emit(g.mismatch_after(extra.span(), "an assignment or a call"));
                }
                expr
            })
            .boxed(),
    );

    let count =
        g.token(Kind::NUMBER).try_map(move |token, mut span: SimpleSpan| match token.literal {
            Literal::Integer(count @ 1..) => Ok(u32::try_from(count).unwrap_or(u32::MAX)),
            _ => {
                span.end -= 1;
                Err(g.mismatch_after(span, "a whole number of at least 1"))
            }
        });
    let throw = g.just("throw").then(expr.clone().or_not()).map(move |(span, value)| match value {
        Some(value) if g.input.privilege == Privilege::Library => g.alloc(value),
        value => {
            cast(g, word("/error", span), value.unwrap_or(Expr { kind: ExprKind::Omitted, span }))
        }
    });
    let jump = g.stmt(choice((
        g.just("return").then(expr.clone().or_not()).map(move |(span, value)| {
            // The library has functions without a result.
            let implied = (g.input.privilege == Privilege::Program).then(|| null(span));
            StmtKind::Return(g.slice(value.or(implied).as_slice()))
        }),
        throw.map(|value| StmtKind::Throw(Some(value))),
        g.just("break")
            .ignore_then(count.or_not())
            .map(|count| StmtKind::Break(count.unwrap_or(1))),
        g.just("continue").to(StmtKind::Continue),
    )));

    let branch = g.stored(condition.clone()).then(g.stored(body.clone()));
    let further = g.continuation("elseif").then(branch.clone()).repeated().collect::<Vec<_>>();
    let if_ = (g
        .just("if")
        .ignore_then(branch)
        .then(further)
        .then(g.continuation("else").ignore_then(g.stored(body.clone())).or_not()))
    .map(move |(((condition, then), further), last)| {
        let otherwise = further.into_iter().rfold(last, |otherwise, (span, (condition, then))| {
            Some(g.alloc(Stmt { kind: StmtKind::If { condition, then, otherwise }, span }))
        });
        StmtKind::If { condition, then, otherwise }
    });

    let step = g.effect(perhaps_assigned(expr.clone()));
    let header = (choice((declare.clone(), step.clone())).then_ignore(g.just(";")))
        .then(expr.clone())
        .then_ignore(g.just(";"))
        .then(step);
    let loops = choice((
        g.just("while")
            .ignore_then(condition)
            .then(body.clone())
            .map(|(condition, body)| Loop::new(Some(condition), body)),
        (g.just("for").ignore_then(g.between("(", header, ")")).then(body.clone())).map(
            move |(((start, condition), step), body)| Loop {
                start: g.slice(&[start]),
                step: g.slice(&[step]),
                ..Loop::new(Some(condition), body)
            },
        ),
    ));
    let variable = g.name().map(|name| Variable::new(name, Type::inferred(name.span)));
    let each = variable
        .clone()
        .then_ignore(g.continuation(","))
        .then(variable.clone())
        .then_ignore(g.just("in"))
        .then(g.stored(expr));
    let for_each =
        (g.just("for").ignore_then(g.between("(", each, ")")).then(g.stored(body.clone()))).map(
            move |(((key, value), collection), body)| StmtKind::ForEach {
                variables: g.slice(&[key, value]),
                collection,
                body,
            },
        );
    let try_ = (g
        .just("try")
        .ignore_then(g.stored(body.clone()))
        .then_ignore(g.just("catch"))
        .then(g.between("(", variable, ")"))
        .then(body))
    .map(move |((tried, variable), body)| {
        StmtKind::Try(tried, g.slice(&[Catch { variable, body }]))
    });

    let compound = g.stmt(choice((if_, for_each, g.stored(loops).map(StmtKind::Loop), try_)));
    choice((choice((declare, effect, jump)).then_ignore(g.semicolon()), compound))
        .labelled("a statement")
        .boxed()
}

/// Gives a whole expression, and one that can start a statement.
fn expression<'a>(g: Grammar<'a>, block: Block<'a>) -> (Rule<'a, Expr<'a>>, Rule<'a, Expr<'a>>) {
    let mut access = None;
    let whole = recursive(|expr| {
        let arguments = g.commas(0, expr.clone());
        let creation = path(g)
            .filter(|path| path.text.ends_with("/New"))
            .then(g.between("(", arguments.clone(), ")"))
            .map(move |(path, arguments)| {
                let class = word(&path.text[..path.text.len() - "/New".len()], path.span);
                ExprKind::New { ty: g.alloc(Type::named(class)), arguments }
            });
        let own = g.just("./").then(g.name().or_not()).map(move |(span, name)| {
            name.map_or(ExprKind::This, |name| {
                ExprKind::Member(g.alloc(Expr { kind: ExprKind::This, span }), name)
            })
        });
        let root = g.expr(choice((
            g.name().map(ExprKind::Name),
            creation,
            path(g).try_map(move |path, span| {
                global(g, path)
                    .map(ExprKind::Global)
                    .ok_or(g.mismatch_after(span, "`/New` and arguments"))
            }),
            own,
            g.just("../")
                .repeated()
                .at_least(1)
                .count()
                .then(g.name())
                .map(|(levels, name)| ExprKind::Ancestor(levels, name)),
        )));

        let key = choice((g.name(), g.spanned(g.string()).map(|(text, span)| word(text, span))));
        let entry = g.expr(
            key.then_ignore(g.continuation("="))
                .then(g.stored(expr.clone()))
                .map(|(key, value)| ExprKind::Named(key, value)),
        );
        let [entries, elements] = [(entry, 1), (expr.clone().boxed(), 0)].map(|(item, least)| {
            item.separated_by(g.just(",")).at_least(least).allow_trailing().collect::<Vec<_>>()
        });
        let constant = g.keyword_name(&["const"]).then(g.spanned(block)).map(
            move |(name, (statements, span))| {
                let function =
                    Function::new(name, Body::Block(statements, span), name.span.to(span));
                ExprKind::Lambda(
                    g.alloc(Function { results: g.slice(&[dynamic(name.span)]), ..function }),
                )
            },
        );
        let keywords = [
            ("true", Literal::Bool(true)),
            ("false", Literal::Bool(false)),
            ("null", Literal::Null),
        ];
        let other = g.expr(choice((
            g.literal(&keywords).map(ExprKind::Literal),
            g.parenthesised(expr.clone()),
            g.between("{", choice((entries, elements)), "}")
                .map(move |items| ExprKind::ArrayLiteral(g.slice(&items))),
            constant,
        )));
        let access = access.insert(g.postfix(root, g.c_suffix(expr, arguments))).clone();
        g.operators(choice((access, other)).labelled("an expression").boxed(), PRECEDENCE)
    });
    (whole.boxed(), access.expect("`recursive` calls its argument"))
}
