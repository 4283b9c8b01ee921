//! Types and expressions.

use chumsky::prelude::*;

use super::PRECEDENCE;
use crate::ast::*;
use crate::syntax::{Grammar, Kind, Part, Rule, Suffix};
use crate::{Privilege, Span};

#[rustfmt::skip]
pub(super) const TYPE_KEYWORDS: &[&str] = &[
    "void", "bool", "byte", "ubyte", "short", "ushort", "int", "uint", "long", "ulong", "float",
    "double", "string", "object", "throwable", "variant", "typeinfo", "cstring", "wstring",
];

/// A name; after `@`, a keyword will do.
pub(super) fn identifier<'a>(g: Grammar<'a>) -> Rule<'a, Name<'a>> {
    choice((g.name(), g.continuation("@").ignore_then(g.any_word()))).boxed()
}

#[derive(Clone, Copy)]
enum TypeSuffix<'a> {
    Pointer,
    /// The number of dimensions of each pair of brackets in a run.
    Arrays(&'a [usize]),
    Function(&'a [Variable<'a>]),
}

/// The pieces that types are made of.
#[derive(Clone)]
pub(super) struct Types<'a> {
    pub(super) whole: Rule<'a, Type<'a>>,
    /// A name with its type arguments, but without suffixes.
    pub(super) named: Rule<'a, Type<'a>>,
    arguments: Rule<'a, &'a [Type<'a>]>,
    suffix: Rule<'a, TypeSuffix<'a>>,
}

impl<'a> Types<'a> {
    pub(super) fn new(g: Grammar<'a>) -> Self {
        let mut pieces = None;
        let whole = recursive(|whole| {
            let made = pieces.insert(Self::made_of(g, whole.boxed()));
            made.whole.clone()
        });
        Self { whole: whole.boxed(), ..pieces.expect("`recursive` calls its argument") }
    }

    fn made_of(g: Grammar<'a>, whole: Rule<'a, Type<'a>>) -> Self {
        let arguments =
            g.commas(1, whole.clone()).delimited_by(g.continuation("<"), g.just(">")).boxed();
        let step = choice((
            g.continuation(".").ignore_then(identifier(g)).map(Suffix::Member),
            arguments.clone().map(Suffix::Instance),
        ));
        let first = choice((identifier(g), g.keyword_name(TYPE_KEYWORDS))).map(Type::named);
        let named = first.foldl(g.spanned(step).repeated(), move |outer, (step, span)| {
            let kind = match step {
                Suffix::Member(name) => TypeKind::Member(g.alloc(outer), name),
                Suffix::Instance(arguments) => TypeKind::Applied(g.alloc(outer), arguments),
                _ => unreachable!("no other step is parsed"),
            };
            Type { kind, span: outer.span.to(span) }
        });
        let named = named.labelled("a type").boxed();

        let parameter =
            (identifier(g).then_ignore(g.continuation(":")).or_not().then(whole.clone())).map(
                |(name, ty): (_, Type<'a>)| {
                    Variable::new(name.unwrap_or(Name { text: "", key: "", span: ty.span }), ty)
                },
            );
        let suffix = choice((
            g.continuation("ptr").to(TypeSuffix::Pointer),
            rank(g)
                .repeated()
                .at_least(1)
                .collect::<Vec<_>>()
                .map(move |ranks| TypeSuffix::Arrays(g.slice(&ranks))),
            g.commas(0, parameter)
                .delimited_by(g.continuation("("), g.just(")"))
                .map(TypeSuffix::Function),
        ))
        .boxed();
        let whole = named
            .clone()
            .foldl(g.spanned(suffix.clone()).repeated(), move |ty, suffix| extend(g, ty, suffix));
        Self { whole: whole.boxed(), named, arguments, suffix }
    }
}

/// `[]`, `[,]` and so on.
fn rank<'a>(g: Grammar<'a>) -> impl Part<'a, usize> {
    g.continuation(",")
        .repeated()
        .count()
        .map(|commas| commas + 1)
        .delimited_by(g.continuation("["), g.just("]"))
}

fn extend<'a>(g: Grammar<'a>, ty: Type<'a>, (suffix, end): (TypeSuffix<'a>, Span)) -> Type<'a> {
    let with = |kind| Type { kind, span: ty.span.to(end) };
    match suffix {
        TypeSuffix::Pointer => with(TypeKind::Pointer(g.alloc(ty))),
        TypeSuffix::Function(params) => {
            with(TypeKind::Function { params, results: g.slice(&[ty]) })
        }
        // The first brackets of a run are the outermost array.
        TypeSuffix::Arrays(ranks) => ranks.iter().rev().fold(ty, |element, &rank| {
            with(if rank == 1 {
                TypeKind::Array(g.alloc(element))
            } else {
                TypeKind::Grid(g.alloc(element), rank)
            })
        }),
    }
}

/// Gives a whole expression, and one without operators, which is what can start a statement.
pub(super) fn expression<'a>(
    g: Grammar<'a>,
    types: &Types<'a>,
    expr: Rule<'a, Expr<'a>>,
    lambda: Rule<'a, Function<'a>>,
) -> (Rule<'a, Expr<'a>>, Rule<'a, Expr<'a>>) {
    let omitted =
        g.expr(g.continuation(",").or(g.continuation(")")).rewind().to(ExprKind::Omitted));
    let none = g.continuation(")").rewind().to(&[][..]);
    let arguments = choice((none, g.commas(1, choice((expr.clone(), omitted)))))
        .delimited_by(g.continuation("("), g.just(")"))
        .boxed();
    let indices =
        g.continuation("[").then(g.commas(1, expr.clone())).then_ignore(g.just("]")).boxed();
    let angled = g.between("<", g.stored(types.whole.clone()), ">");
    let operand = g.between("(", g.stored(expr.clone()), ")");

    let keywords =
        [("true", Literal::Bool(true)), ("false", Literal::Bool(false)), ("null", Literal::Null)];
    let number = g.expr(g.token(Kind::NUMBER).map(|token| ExprKind::Literal(token.literal)));
    let suffixed = (g.stored(number).then_ignore(g.continuation(":")).then(g.stored(
        choice((g.keyword_name(TYPE_KEYWORDS), g.name())).map(Type::named).labelled("a type"),
    )))
    .map(|(number, ty)| ExprKind::Cast(ty, number));
    let type_of = (g
        .just("typeof")
        .then(choice((operand.clone(), g.stored(g.expr(angled.clone().map(ExprKind::Type)))))))
    .map(|(span, operand)| ExprKind::Unary(Operator { kind: UnaryOp::TypeOf, span }, operand));
    let pointer = g.spanned(g.continuation("ptr").to(TypeSuffix::Pointer)).repeated().at_least(1);
    let to_pointer = (g.keyword_name(TYPE_KEYWORDS).map(Type::named))
        .foldl(pointer, move |ty, suffix| extend(g, ty, suffix))
        .then(operand.clone())
        .map(move |(ty, value)| ExprKind::Cast(g.alloc(ty), value));
    let primary = g.expr(choice((
        identifier(g).map(ExprKind::Name),
        suffixed,
        g.literal(&keywords).map(ExprKind::Literal),
        g.parenthesised(expr.clone()),
        g.just("self").to(ExprKind::This),
        g.just("super").to(ExprKind::Super),
        g.just("new").ignore_then(creation(g, types, arguments.clone(), indices.clone())),
        to_pointer,
        g.keyword_name(TYPE_KEYWORDS).map(ExprKind::Name),
        g.just("cast")
            .ignore_then(angled)
            .then(operand)
            .map(|(ty, value)| ExprKind::Cast(ty, value)),
        type_of,
        g.stored(lambda).map(ExprKind::Lambda),
    )));

    let member = match g.input.privilege {
        Privilege::Library => g.any_word().boxed(),
        Privilege::Program | Privilege::Dependency => {
            choice((identifier(g), g.keyword_name(&["new"]))).labelled("a name").boxed()
        }
    };
    let suffix = choice((
        g.continuation(".").ignore_then(member).map(Suffix::Member),
        arguments.clone().map(Suffix::Call),
        indices.map(|(bracket, indices)| Suffix::Index(bracket, indices)),
        g.closed_angle().ignore_then(types.arguments.clone()).map(Suffix::Instance),
        g.continuation("->").ignore_then(identifier(g)).map(Suffix::Arrow),
        g.continuation("?.")
            .ignore_then(identifier(g))
            .then(arguments.or_not())
            .map(|(name, it)| Suffix::Guarded(name, it)),
    ));
    let postfix = g.postfix(primary, suffix);
    let binary = g.operators(postfix.clone(), PRECEDENCE);

    let last_arm = g.just("else").then(g.line_ends()).ignore_then(binary.clone());
    let arms = g.continuation("?").then_ignore(g.line_ends()).then(expr.or_not()).then(last_arm);
    let whole = binary.then(arms.or_not()).map(move |(first, arms)| match arms {
        None => first,
        Some(((_, Some(then)), otherwise)) => g.conditional(first, then, otherwise),
        Some(((span, None), otherwise)) => {
            g.binary(Operator { kind: BinaryOp::Otherwise, span }, first, otherwise)
        }
    });
    (whole.boxed(), postfix)
}

/// What follows `New`.
fn creation<'a>(
    g: Grammar<'a>,
    types: &Types<'a>,
    arguments: Rule<'a, &'a [Expr<'a>]>,
    indices: Rule<'a, (Span, &'a [Expr<'a>])>,
) -> Rule<'a, ExprKind<'a>> {
    // A suffix belongs to the element type only if the array's own brackets come after it.
    let element_suffix = g.spanned(g.continuation("[").not().ignore_then(types.suffix.clone()));
    let element = types
        .named
        .clone()
        .foldl(element_suffix.repeated(), move |ty, suffix| extend(g, ty, suffix));
    // The brackets with the sizes are the outermost array, wherever they stand.
    let sized = (g.many(rank(g)).then(indices).then(g.many(rank(g)))).map(
        move |((before, (_, lengths)), after)| {
            (g.slice(&[&[lengths.len()], after, before].concat()), lengths)
        },
    );
    let unsized_ = rank(g).rewind().ignore_then(g.many(rank(g))).map(|ranks| (ranks, &[][..]));
    let array = (element
        .then(g.spanned(choice((sized, unsized_))))
        .then(arguments.clone().or_not()))
    .map(move |((element, ((ranks, lengths), end)), elements)| {
        let ty = extend(g, element, (TypeSuffix::Arrays(ranks), end));
        ExprKind::NewGrid { ty: g.alloc(ty), lengths, elements }
    });
    let object = (g.stored(types.named.clone()).then(arguments.or_not()))
        .map(|(ty, arguments)| ExprKind::New { ty, arguments: arguments.unwrap_or_default() });
    choice((array, object)).boxed()
}

/// A `Where` clause.
pub(super) fn constraint<'a>(g: Grammar<'a>, types: &Types<'a>) -> Rule<'a, &'a Expr<'a>> {
    let ty = g.expr(g.stored(types.whole.clone()).map(ExprKind::Type));
    let relations = [
        ("=", BinaryOp::Equal),
        ("<>", BinaryOp::NotEqual),
        ("extends", BinaryOp::Is),
        ("implements", BinaryOp::Is),
    ];
    let relation =
        ty.clone().then(g.one_of(&relations)).then(ty).map(move |((a, op), b)| g.binary(op, a, b));
    let condition = recursive(|condition| {
        let operand = choice((relation, g.expr(g.parenthesised(condition)))).boxed();
        let logical =
            [PRECEDENCE[0], PRECEDENCE[PRECEDENCE.len() - 2], PRECEDENCE[PRECEDENCE.len() - 1]];
        g.operators(operand, &logical)
    });
    g.continuation("where").ignore_then(g.stored(condition)).boxed()
}
