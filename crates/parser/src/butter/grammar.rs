use chumsky::prelude::*;

use super::PRECEDENCE;
use crate::ast::*;
use crate::syntax::{Grammar, Kind, Rule};
use crate::{Privilege, Span};

type Items<'a> = Rule<'a, &'a [Item<'a>]>;
/// What may follow a variable's name: the end of its brackets, a length in them, and a value.
type Extras<'a> = (Option<Span>, Option<Expr<'a>>, Option<Expr<'a>>);

pub(super) fn file(g: Grammar<'_>) -> Items<'_> {
    let (expr, item) = expression(g);
    if let Some(standalone) = g.standalone_expression(&expr) {
        return standalone;
    }
    let variables = variables(g, item);
    let statement = statement(g, expr, variables.clone());
    let body = g.c_body(statement.clone());
    let one = move |function| g.slice(&[Item::Function(g.alloc(function))]);
    let declarations = variables
        .map(move |all| g.slice(&all.iter().map(Item::Variable).collect::<Vec<_>>()))
        .then_ignore(g.just(";"));

    let brackets = g.continuation("[").ignore_then(g.just("]")).or_not();
    let param = type_(g)
        .then(g.name())
        .then(brackets)
        .map(move |((ty, name), end)| Variable::new(name, end.map_or(ty, |end| array(g, ty, end))));
    let native = g
        .continuation("=")
        .ignore_then(g.string())
        .then_ignore(g.just(";"))
        .filter(move |_| g.input.privilege == Privilege::Library);
    let untyped = (g.spanned(
        g.name()
            .then(g.between("(", g.commas(0, param.clone()), ")"))
            .then(choice((body.clone(), native.map(Body::Native)))),
    ))
    .map(|(((name, params), body), span)| Function { params, ..Function::new(name, body, span) })
    .boxed();
    let function = type_(g)
        .then(untyped.clone())
        .map(move |(ty, function)| Function { results: g.slice(&[ty]), ..function });

    let prototype = g
        .spanned(type_(g).then(g.name()).then(g.between("(", g.commas(0, param), ")")))
        .then_ignore(g.continuation(";"))
        .map(move |(((ty, name), params), span)| Function {
            params,
            results: g.slice(&[ty]),
            ..Function::new(name, Body::Missing, span)
        });

    let member = choice((
        function.clone().map(move |it| one(Function { role: Role::Method, ..it })),
        untyped.clone().map(move |it| one(Function { role: Role::Constructor, ..it })),
        g.continuation("~").ignore_then(untyped).map(move |it| {
            one(Function { role: Role::Destructor, name: Name { key: "~", ..it.name }, ..it })
        }),
        declarations.clone(),
    ));
    let struct_ = (g.just("struct").ignore_then(g.name()).then(g.flattened(g.braced(member)))).map(
        move |(name, members)| {
            g.slice(&[Item::Class(g.alloc(Class::new(name, ClassKind::Class, members)))])
        },
    );
    // The key keeps such a block apart from a function of the same name.
    let stage = choice((
        g.word("init").map(|it| Name { key: "#init", ..it }),
        g.word("exit").map(|it| Name { key: "#exit", ..it }),
    ));
    let block = g
        .spanned(stage.then(body))
        .map(move |((name, body), span)| one(Function::new(name, body, span)));
    let include = g
        .just("#include")
        .ignore_then(g.spanned(g.string()))
        .map(move |(path, span)| g.slice(&[Item::Include(Include { path, span })]));

    let item = choice((
        block,
        function.map(one),
        prototype.map(move |it| g.slice(&[Item::Prototype(g.alloc(it))])),
        declarations,
        struct_,
        include,
        g.continuation(";").to(&[][..]),
    ));
    if g.is_repl() {
        return g.repl_input(statement, item);
    }
    g.flattened(g.recovering(item.labelled("a declaration"))).then_ignore(g.end()).boxed()
}

fn type_<'a>(g: Grammar<'a>) -> Rule<'a, Type<'a>> {
    choice((g.keyword_name(&["int", "float", "string", "void"]), g.name()))
        .map(Type::named)
        .labelled("a type")
        .boxed()
}

fn array<'a>(g: Grammar<'a>, element: Type<'a>, end: Span) -> Type<'a> {
    Type { kind: TypeKind::Array(g.alloc(element)), span: element.span.to(end) }
}

fn integer<'a>(g: Grammar<'a>) -> Rule<'a, Expr<'a>> {
    let token = g.token(Kind::NUMBER).filter(|token| matches!(token.literal, Literal::Integer(_)));
    g.expr(token.map(|token| ExprKind::Literal(token.literal)))
}

/// A type, then names. `a[8]` stands for `a[] = new T[8]`.
fn variables<'a>(g: Grammar<'a>, item: Rule<'a, Expr<'a>>) -> Rule<'a, &'a [Variable<'a>]> {
    let sized = g
        .continuation("[")
        .ignore_then(integer(g))
        .then(g.just("]"))
        .map(|(length, end)| (Some(end), Some(length), None));
    let plain = (g
        .continuation("[")
        .ignore_then(g.just("]"))
        .or_not()
        .then(g.continuation("=").ignore_then(item).or_not()))
    .map(|(end, value)| (end, None, value));
    type_(g)
        .then(g.commas(1, g.name().then(choice((sized, plain)))))
        .map(move |(ty, declarators)| {
            let declare = |&(name, (end, length, value)): &(Name<'a>, Extras<'a>)| {
                let made = length.map(|length| Expr {
                    kind: ExprKind::NewArray { element: g.alloc(ty), lengths: g.slice(&[length]) },
                    ..length
                });
                let modifiers =
                    if made.is_some() { Modifier::Sized.into() } else { Modifiers::NONE };
                Variable {
                    attributes: &[],
                    name,
                    ty: end.map_or(ty, |end| array(g, ty, end)),
                    value: made.or(value).map(|it| g.alloc(it)),
                    modifiers,
                }
            };
            g.slice(&declarators.iter().map(declare).collect::<Vec<_>>())
        })
        .boxed()
}

fn statement<'a>(
    g: Grammar<'a>,
    expr: Rule<'a, Expr<'a>>,
    variables: Rule<'a, &'a [Variable<'a>]>,
) -> Rule<'a, Stmt<'a>> {
    let declaration = variables.map(StmtKind::Declare);
    let deletion = g
        .just("delete")
        .then(g.stored(expr.clone()))
        .map(|(span, target)| ExprKind::Unary(Operator { kind: UnaryOp::Delete, span }, target));
    let simple = choice((
        declaration.clone(),
        g.stored(choice((expr.clone(), g.expr(deletion)))).map(StmtKind::Expr),
        g.just("return")
            .ignore_then(expr.clone().or_not())
            .map(move |value| StmtKind::Return(g.slice(value.as_slice()))),
        g.just("goto").ignore_then(g.name()).map(StmtKind::Goto),
    ));
    let clause = |part: Rule<'a, Stmt<'a>>| part.or_not().map(move |it| g.slice(it.as_slice()));
    let (start, step) = (
        clause(choice((g.stmt(declaration), g.effect(expr.clone()))).boxed()),
        clause(g.effect(expr.clone())),
    );
    let negative = g
        .just("-")
        .then(g.stored(integer(g)))
        .map(|(span, value)| ExprKind::Unary(Operator { kind: UnaryOp::Negate, span }, value));
    let case = choice((
        g.just("case").ignore_then(g.stored(choice((integer(g), g.expr(negative))))).map(Some),
        g.just("default").to(None),
    ));
    let label = choice((g.name().map(StmtKind::Label), case.map(StmtKind::Case)))
        .then_ignore(g.continuation(":"));
    let label = g.stmt(label.then_ignore(g.none_of(&["}"]).labelled("a statement").rewind()));

    // In a block, a label is a statement of its own. Elsewhere it must bring its statement along.
    let inner = recursive(|inner| {
        let nested = g.spanned(g.many(label.clone()).then(inner.clone())).map(
            move |((labels, last), span)| match labels {
                [] => last,
                _ => Stmt { kind: StmtKind::Block(g.slice(&[labels, &[last]].concat())), span },
            },
        );
        let listed = choice((label.clone(), inner));
        let do_ = (g
            .just("do")
            .ignore_then(nested.clone())
            .then_ignore(g.just("while"))
            .then(g.between("(", expr.clone(), ")"))
            .then_ignore(g.semicolon()))
        .map(|(body, test)| Loop {
            first_test: FirstTest::AfterBody,
            ..Loop::new(Some(test), body)
        });
        let switch = g
            .just("switch")
            .ignore_then(g.between("(", g.stored(expr.clone()), ")"))
            .then(g.braced(listed.clone()));
        g.stmt(choice((
            g.braced(listed).map(StmtKind::Block),
            g.c_statement(expr.clone(), nested.clone()),
            simple.then_ignore(g.semicolon()),
            g.c_for(start, expr, step, nested),
            g.stored(do_).map(StmtKind::Loop),
            switch.map(|(value, body)| StmtKind::Switch(value, body)),
        )))
        .labelled("a statement")
    });
    choice((label, inner)).boxed()
}

/// Gives an expression that may have commas, and one that may not.
fn expression<'a>(g: Grammar<'a>) -> (Rule<'a, Expr<'a>>, Rule<'a, Expr<'a>>) {
    let sequence = move |item: Rule<'a, Expr<'a>>| {
        let rest = g.continuation(",").then(item.clone()).repeated().collect::<Vec<_>>();
        item.then(rest).map(move |(first, rest)| group(g, first, rest)).boxed()
    };
    let item = recursive(|item| {
        let (expr, arguments) = (sequence(item.clone().boxed()), g.commas(0, item));
        let array = g.stored(type_(g)).then(g.between("[", expr.clone(), "]")).map(
            move |(element, length)| ExprKind::NewArray { element, lengths: g.slice(&[length]) },
        );
        let object = (g
            .stored(g.name().map(Type::named))
            .then(g.between("(", arguments.clone(), ")").or_not()))
        .map(|(ty, arguments)| ExprKind::New { ty, arguments: arguments.unwrap_or_default() });
        let primary = g.expr(choice((
            g.name().map(ExprKind::Name),
            g.literal(&[("null", Literal::Null)]).map(ExprKind::Literal),
            g.just("this").to(ExprKind::This),
            g.parenthesised(expr.clone()),
            g.just("new").ignore_then(choice((array, object))),
        )));
        g.operators_with_conditional(
            g.postfix(primary, g.c_suffix(expr.clone(), arguments)),
            expr,
            PRECEDENCE,
        )
    });
    (sequence(item.clone().boxed()), item.boxed())
}

/// An assignment's right side extends over the commas that follow, up to the next assignment.
fn group<'a>(g: Grammar<'a>, first: Expr<'a>, rest: Vec<(Span, Expr<'a>)>) -> Expr<'a> {
    let is_assignment =
        |item: &Expr| matches!(item.kind, ExprKind::Assign(..)) && !item.is_parenthesised();
    let then = |left, (span, right)| g.binary(Operator { kind: BinaryOp::Then, span }, left, right);
    if rest.is_empty() {
        return first;
    }
    let items = [vec![(first.span, first)], rest].concat();
    let groups = items.chunk_by(|_, (_, next)| !is_assignment(next)).map(|group| {
        let (comma, mut innermost) = group[0];
        let mut targets = Vec::new();
        while let (true, ExprKind::Assign(op, target, value)) =
            (is_assignment(&innermost), innermost.kind)
        {
            targets.push((op, target));
            innermost = *value;
        }
        let value = group[1..].iter().copied().fold(innermost, then);
        let assign = |value: Expr<'a>, (op, target): (_, &'a Expr<'a>)| Expr {
            kind: ExprKind::Assign(op, target, g.alloc(value)),
            span: target.span.to(value.span),
        };
        (comma, targets.into_iter().rfold(value, assign))
    });
    groups
        .reduce(|(comma, left), right| (comma, then(left, right)))
        .expect("there is a first item")
        .1
}
