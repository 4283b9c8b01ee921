use chumsky::prelude::*;

use super::expression::{Types, identifier};
use crate::ast::*;
use crate::syntax::{Grammar, Part, Rule};
use crate::{Privilege, Span};

/// The end of a line, or of the file.
pub(super) fn line_end<'a>(g: Grammar<'a>) -> impl Part<'a, ()> {
    choice((g.just("\n").ignored(), g.end().rewind()))
}

/// `End`, perhaps with the word that opened the block.
pub(super) fn end<'a>(g: Grammar<'a>, opener: &str) -> Rule<'a, ()> {
    g.just("end").then(g.continuation(opener).or_not()).ignored().boxed()
}

/// `name:Type`, `name:Type=value` or `name:=value`.
pub(super) fn variable<'a>(
    g: Grammar<'a>,
    types: &Types<'a>,
    expr: Rule<'a, Expr<'a>>,
) -> Rule<'a, Variable<'a>> {
    let value = g.line_ends().ignore_then(g.stored(expr));
    let typed = g
        .just(":")
        .ignore_then(types.whole.clone())
        .then(g.continuation("=").ignore_then(value.clone()).or_not());
    let inferred = g.just(":=").map(Type::inferred).then(value.map(Some));
    identifier(g)
        .then(choice((typed, inferred)))
        .map(|(name, (ty, value))| Variable { value, ..Variable::new(name, ty) })
        .boxed()
}

/// One of the words, then variables, which get the modifiers that it stands for.
pub(super) fn variables<'a>(
    g: Grammar<'a>,
    words: &[(&str, Modifiers)],
    variable: Rule<'a, Variable<'a>>,
) -> Rule<'a, &'a [Variable<'a>]> {
    let statics = [
        ("global", Modifier::Static.into()),
        ("const", Modifiers::of(Modifier::Static) | Modifier::ReadOnly),
    ];
    // A `Const` is a global that cannot be assigned. In the library, a literal one needs no start-up.
    let qualify = move |variable: Variable<'a>, modifiers: Modifiers| {
        let is_constant = g.input.privilege == Privilege::Library
            && modifiers.has(Modifier::ReadOnly)
            && variable.value.is_some_and(|it| matches!(it.kind, ExprKind::Literal(_)));
        let constant = Modifiers::of(Modifier::Static) | Modifier::Constant;
        Variable { modifiers: if is_constant { constant } else { modifiers }, ..variable }
    };
    (g.one_of(&[words, &statics].concat()).then(g.commas(1, variable)))
        .map(move |(word, all)| {
            g.slice(&all.iter().map(|&it| qualify(it, word.kind)).collect::<Vec<_>>())
        })
        .boxed()
}

/// Lines of statements, up to the word that ends their block; and one line, which the first rule
/// must outlive.
pub(super) fn lines<'a>(
    g: Grammar<'a>,
    types: &Types<'a>,
    expr: Rule<'a, Expr<'a>>,
    target: Rule<'a, Expr<'a>>,
) -> (Rule<'a, &'a [Stmt<'a>]>, Rule<'a, Stmt<'a>>) {
    let variable = variable(g, types, expr.clone());
    let simple = simple_statements(g, expr.clone(), target.clone());
    let mut one = None;
    let all = recursive(|lines| {
        let block = g.stmt(lines.map(StmtKind::Block));
        let body = g.just("\n").ignore_then(block.clone()).boxed();

        let while_ = (g.just("while").ignore_then(expr.clone()).then(body.clone()))
            .then_ignore(choice((g.just("wend").ignored(), end(g, "while"))))
            .map(|(condition, body)| Loop::new(Some(condition), body));
        let until = g.just("until").then(g.stored(expr.clone())).map(|(span, condition)| {
            Some(Expr {
                kind: ExprKind::Unary(Operator { kind: UnaryOp::Not, span }, condition),
                span: condition.span,
            })
        });
        let repeat = (g
            .just("repeat")
            .ignore_then(body.clone())
            .then(choice((until, g.just("forever").to(None)))))
        .map(|(body, condition)| Loop {
            first_test: FirstTest::AfterBody,
            ..Loop::new(condition, body)
        });

        let case_body = g.line_ends().ignore_then(block);
        let case = g.just("case").ignore_then(g.commas(1, expr.clone())).then(case_body.clone());
        let default = g.just("default").to(&[][..]).then(case_body);
        let branches = case.repeated().at_least(1).collect::<Vec<_>>().then(default.or_not());
        let select = (g
            .just("select")
            .ignore_then(g.stored(expr.clone()))
            .then_ignore(g.just("\n"))
            .then(branches))
        .then_ignore(end(g, "select"))
        .map(move |(subject, (cases, default))| {
            let branches: Vec<_> = cases
                .into_iter()
                .chain(default)
                .map(|(values, body)| Branch { values, body })
                .collect();
            StmtKind::Select(subject, g.slice(&branches))
        });

        let catch = g
            .just("catch")
            .ignore_then(variable.clone())
            .then(body.clone())
            .map(|(variable, body)| Catch { variable, body });
        let try_ = (g
            .just("try")
            .ignore_then(g.stored(body.clone()))
            .then(g.many(catch))
            .then_ignore(end(g, "try")))
        .map(|(body, catches)| StmtKind::Try(body, catches));

        let compound = g.stmt(choice((
            variables(g, &[("local", Modifiers::NONE)], variable).map(StmtKind::Declare),
            if_(g, expr.clone(), simple.clone(), body.clone()),
            for_(g, types, expr, target, body),
            g.stored(choice((while_, repeat))).map(StmtKind::Loop),
            select,
            try_,
        )));
        let simple = simple.then_ignore(g.continuation(";").or_not());
        let line = choice((simple, compound)).labelled("a statement").then_ignore(line_end(g));
        one = Some(line.clone().boxed());
        // A line that opens or closes a block is skipped only with all of that block.
        #[rustfmt::skip]
        let structural = [
            "\n", "if", "else", "elseif", "endif", "end", "while", "wend", "repeat", "until", "forever",
            "for", "next", "select", "case", "default", "try", "catch", "lambda", "setter", "getter",
            "function", "method", "class", "struct", "property", "operator",
        ];
        let plain = g.none_of(&structural).repeated().at_least(1).then_ignore(g.just("\n"));
        let block = g.skip_indented(
            &["else", "elseif", "case", "default", "catch"],
            &["end", "endif", "wend", "until", "forever", "next"],
            &[
                "\n", "setter", "getter", "function", "method", "class", "struct", "property",
                "operator",
            ],
        );
        g.recovering_by(line, plain.or(block))
    });
    (all.boxed(), one.expect("`recursive` calls its argument"))
}

/// The statements that can share a line, separated by semicolons.
fn simple_statements<'a>(
    g: Grammar<'a>,
    expr: Rule<'a, Expr<'a>>,
    target: Rule<'a, Expr<'a>>,
) -> Rule<'a, Stmt<'a>> {
    use BinaryOp::*;
    let symbols = [
        ("+=", Add),
        ("-=", Subtract),
        ("*=", Multiply),
        ("/=", Divide),
        ("&=", BitAnd),
        ("|=", BitOr),
        ("~=", BitXor),
    ];
    let words = [("mod", Remainder), ("shl", ShiftLeft), ("shr", ShiftRight)];
    let compound =
        g.spanned(choice((g.one_of(&symbols), g.one_of(&words).then_ignore(g.just("=")))));
    let operator = choice((
        g.just("=").map(|span| Operator { kind: None, span }),
        compound.map(|(op, span)| Operator { kind: Some(op.kind), span }),
    ));
    let assignment = (target
        .clone()
        .then(operator.then_ignore(g.line_ends()).then(expr.clone()).or_not()))
    .map(move |(target, assigned)| match assigned {
        Some((op, value)) => assign(g, op, target, value),
        None if is_call(&target) => target,
        // Only the checker can tell whether it does anything.
        None => Expr { kind: ExprKind::Tuple(g.slice(&[target])), ..target },
    });
    let print = g.just("print").then(expr.clone()).map(move |(span, text)| {
        let callee = g.alloc(Expr {
            kind: ExprKind::Name(Name { text: "Print", key: "#Print", span }),
            span,
        });
        Expr {
            kind: ExprKind::Call { callee, arguments: g.slice(&[text]) },
            span: span.to(text.span),
        }
    });
    let statement = g.stmt(choice((
        g.stored(choice((assignment, print))).map(StmtKind::Expr),
        g.just("return")
            .ignore_then(expr.clone().or_not())
            .map(move |value| StmtKind::Return(g.slice(value.as_slice()))),
        g.just("throw").ignore_then(g.stored(expr).or_not()).map(StmtKind::Throw),
        g.just("exit").to(StmtKind::Break(1)),
        g.just("continue").to(StmtKind::Continue),
    )));
    let statements = statement.separated_by(g.continuation(";")).at_least(1).collect::<Vec<_>>();
    g.stmt(statements.map(move |all| {
        if let [only] = all[..] { only.kind } else { StmtKind::Block(g.slice(&all)) }
    }))
}

/// Whether it is an expression that does nothing, and so is no statement.
pub(super) fn is_idle(statement: &Stmt) -> bool {
    matches!(statement.kind, StmtKind::Expr(Expr { kind: ExprKind::Tuple(_), .. }))
}

fn is_call(expr: &Expr) -> bool {
    match expr.kind {
        ExprKind::Guarded(_, [_, guarded]) => is_call(guarded),
        kind => matches!(kind, ExprKind::Call { .. } | ExprKind::New { .. }),
    }
}

/// An assignment through `?.` goes inside the guard, which then skips its right side too.
fn assign<'a>(
    g: Grammar<'a>,
    op: Operator<Option<BinaryOp>>,
    target: Expr<'a>,
    value: Expr<'a>,
) -> Expr<'a> {
    let kind = match target.kind {
        ExprKind::Guarded(name, &[subject, member]) => {
            ExprKind::Guarded(name, g.alloc([subject, assign(g, op, member, value)]))
        }
        _ => ExprKind::Assign(op, g.alloc(target), g.alloc(value)),
    };
    Expr { kind, span: target.span.to(value.span) }
}

fn if_<'a>(
    g: Grammar<'a>,
    expr: Rule<'a, Expr<'a>>,
    simple: Rule<'a, Stmt<'a>>,
    body: Rule<'a, Stmt<'a>>,
) -> Rule<'a, StmtKind<'a>> {
    let condition = g.stored(expr).then_ignore(g.continuation("then").or_not());
    let else_if = choice((
        g.continuation("elseif"),
        g.continuation("else").then_ignore(g.continuation("if")),
    ));
    let rest = |arm: Rule<'a, Stmt<'a>>| {
        let further = else_if
            .clone()
            .then(condition.clone())
            .then(arm.clone())
            .repeated()
            .collect::<Vec<_>>();
        arm.clone().then(further).then(g.continuation("else").ignore_then(arm).or_not())
    };
    let block_form = rest(body).then_ignore(choice((g.just("endif").ignored(), end(g, "if"))));
    (g.just("if").ignore_then(condition.clone()).then(choice((block_form, rest(simple)))))
        .map(move |(condition, ((then, further), last))| {
            let join = |condition, then, otherwise: Option<Stmt<'a>>| StmtKind::If {
                condition,
                then: g.alloc(then),
                otherwise: otherwise.map(|it| g.alloc(it)),
            };
            let otherwise = further.into_iter().rev().fold(
                last,
                |otherwise, ((span, condition), then): ((Span, _), _)| {
                    Some(Stmt { kind: join(condition, then, otherwise), span })
                },
            );
            join(condition, then, otherwise)
        })
        .boxed()
}

fn for_<'a>(
    g: Grammar<'a>,
    types: &Types<'a>,
    expr: Rule<'a, Expr<'a>>,
    target: Rule<'a, Expr<'a>>,
    body: Rule<'a, Stmt<'a>>,
) -> Rule<'a, StmtKind<'a>> {
    let ty = choice((g.just(":=").map(Type::inferred), g.between(":", types.whole.clone(), "=")));
    let declared = g
        .just("local")
        .ignore_then(identifier(g))
        .then(ty)
        .map(|(name, ty)| Counter::Declared(Variable::new(name, ty)));
    let existing = target.then_ignore(g.just("=")).map(Counter::Existing);

    let each = g.just("eachin").ignore_then(g.stored(expr.clone()));
    let bound = choice((
        g.just("to").map(|span| (span, Bound::Included)),
        g.just("until").map(|span| (span, Bound::Excluded)),
    ));
    let range = g
        .stored(expr.clone())
        .then(bound)
        .then(expr.clone())
        .then(g.continuation("step").ignore_then(expr).or_not());
    let source = choice((each.map(Ok), range.map(Err)));

    (g.just("for").ignore_then(choice((declared, existing))).then(source).then(body))
        .then_ignore(choice((g.just("next").ignored(), end(g, "for"))))
        .map(move |((counter, source), body)| match source {
            Ok(collection) => each_loop(g, counter, collection, body),
            Err((((first, bound), last), step)) => {
                counting_loop(g, (counter, first), bound, last, step, body)
            }
        })
        .boxed()
}

/// What a `For` assigns.
#[derive(Clone, Copy)]
enum Counter<'a> {
    Declared(Variable<'a>),
    Existing(Expr<'a>),
}

fn named(name: Name) -> Expr {
    Expr { kind: ExprKind::Name(name), span: name.span }
}

fn each_loop<'a>(
    g: Grammar<'a>,
    counter: Counter<'a>,
    collection: &'a Expr<'a>,
    body: Stmt<'a>,
) -> StmtKind<'a> {
    let (variable, body) = match counter {
        Counter::Declared(variable) => (variable, body),
        Counter::Existing(target @ Expr { span, .. }) => {
            let item = Name { text: "Eachin", key: "#item", span };
            let store = assign(g, Operator { kind: None, span }, target, named(item));
            let steps = g.slice(&[Stmt { kind: StmtKind::Expr(g.alloc(store)), span }, body]);
            (
                Variable::new(item, Type::inferred(span)),
                Stmt { kind: StmtKind::Block(steps), ..body },
            )
        }
    };
    StmtKind::ForEach { variables: g.slice(&[variable]), collection, body: g.alloc(body) }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bound {
    Included,
    Excluded,
}

/// Spells out `For variable = ... To last Step step` as the loop that it stands for.
fn counting_loop<'a>(
    g: Grammar<'a>,
    (counter, first): (Counter<'a>, &'a Expr<'a>),
    (span, bound): (Span, Bound),
    last: Expr<'a>,
    step: Option<Expr<'a>>,
    body: Stmt<'a>,
) -> StmtKind<'a> {
    let number = |value| Expr { kind: ExprKind::Literal(Literal::Integer(value)), span };
    let target = match counter {
        Counter::Declared(variable) => named(variable.name),
        Counter::Existing(target) => target,
    };
    let statement = |kind| Stmt { kind, span };
    let assignment = |kind, value| {
        statement(StmtKind::Expr(g.alloc(assign(g, Operator { kind, span }, target, value))))
    };
    let binary = |kind, left, right| g.binary(Operator { kind, span }, left, right);

    let mut start = vec![match counter {
        Counter::Existing(_) => assignment(None, *first),
        Counter::Declared(it) => {
            statement(StmtKind::Declare(g.slice(&[Variable { value: Some(first), ..it }])))
        }
    }];
    let mut step = step.unwrap_or(number(1));
    if is_call(&step) {
        let name = Name { text: "Step", key: "#step", span: step.span };
        start.push(statement(StmtKind::Declare(g.slice(&[Variable {
            value: Some(g.alloc(step)),
            ..Variable::new(name, Type::inferred(span))
        }]))));
        step = named(name);
    }

    let [up, down] = match bound {
        Bound::Included => [BinaryOp::LessOrEqual, BinaryOp::GreaterOrEqual],
        Bound::Excluded => [BinaryOp::Less, BinaryOp::Greater],
    }
    .map(|op| binary(op, target, last));
    let is_positive =
        |expr: &Expr| matches!(expr.kind, ExprKind::Literal(Literal::Integer(1..0x8000_0000)));
    let condition = match step.kind {
        _ if is_positive(&step) => up,
        ExprKind::Unary(Operator { kind: UnaryOp::Negate, .. }, magnitude)
            if is_positive(magnitude) =>
        {
            down
        }
        _ => {
            let when = |sign, test| binary(BinaryOp::AndThen, binary(sign, step, number(0)), test);
            binary(BinaryOp::OrElse, when(BinaryOp::Greater, up), when(BinaryOp::Less, down))
        }
    };
    let step = g.slice(&[assignment(Some(BinaryOp::Add), step)]);
    StmtKind::Loop(g.alloc(Loop {
        start: g.slice(&start),
        step,
        ..Loop::new(Some(condition), body)
    }))
}
