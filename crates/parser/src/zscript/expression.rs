//! Expressions and types, which contain each other.

use chumsky::prelude::*;

use super::PRECEDENCE;
use crate::Privilege;
use crate::ast::*;
use crate::syntax::{Grammar, Kind, Rule, Suffix};

pub(super) fn expression<'a>(g: Grammar<'a>) -> Rule<'a, Expr<'a>> {
    recursive(|expr| {
        let expr = expr.boxed();
        let keywords = [
            ("true", Literal::Bool(true)),
            ("false", Literal::Bool(false)),
            ("null", Literal::Null),
            ("nullptr", Literal::Null),
        ];
        let joined_strings =
            g.token(Kind::TEXT).repeated().at_least(1).collect::<Vec<_>>().map(move |tokens| {
                let parts = tokens.iter().flat_map(|token| {
                    if let Literal::Text(part) = token.literal { part } else { &[] }
                });
                Literal::Text(g.slice(&parts.copied().collect::<Vec<u8>>()))
            });
        let cast_type = choice((g.just("class"), g.just("function")))
            .rewind()
            .ignore_then(type_(g, expr.clone()));
        let cast = (g.between("(", g.stored(cast_type), ")").then(g.between(
            "(",
            g.stored(expr.clone()),
            ")",
        )))
        .map(|(ty, value)| ExprKind::Cast(ty, value));
        let group_or_vector =
            g.between("(", g.commas(1, expr.clone()), ")").map(|parts| match parts {
                [only] => only.kind,
                _ => ExprKind::Tuple(parts),
            });
        let primary = g.expr(choice((
            g.name()
                .map(|name| if name.key == "self" { ExprKind::This } else { ExprKind::Name(name) }),
            choice((joined_strings, g.literal(&keywords))).map(ExprKind::Literal),
            cast,
            group_or_vector,
            g.just("super").to(ExprKind::Super),
        )));

        let step = g.one_of(&[("++", BinaryOp::Add), ("--", BinaryOp::Subtract)]).map(Suffix::Step);
        let suffix = choice((g.c_suffix(expr.clone(), arguments(g, expr.clone())), step));
        g.operators_with_conditional(g.postfix(primary, suffix), expr, PRECEDENCE)
    })
    .boxed()
}

pub(super) fn arguments<'a>(g: Grammar<'a>, expr: Rule<'a, Expr<'a>>) -> Rule<'a, &'a [Expr<'a>]> {
    let named = g.name().then_ignore(g.continuation(":")).then(g.stored(expr.clone()));
    g.commas(
        0,
        choice((g.expr(named.map(|(name, value)| ExprKind::Named(name, value))), expr))
            .labelled("an expression"),
    )
}

/// Any number of `[length]`, each possibly empty.
pub(super) type Lengths<'a> = &'a [(Option<&'a Expr<'a>>, crate::Span)];

pub(super) fn lengths<'a>(g: Grammar<'a>, expr: Rule<'a, Expr<'a>>) -> Rule<'a, Lengths<'a>> {
    g.many(g.continuation("[").ignore_then(g.stored(expr).or_not()).then(g.just("]")))
}

/// An array of `element`, whose first length is the outermost.
pub(super) fn fixed_array<'a>(g: Grammar<'a>, element: Type<'a>, lengths: Lengths<'a>) -> Type<'a> {
    lengths.iter().rev().fold(element, |element, &(length, close)| Type {
        kind: TypeKind::FixedArray(g.alloc(element), length),
        span: element.span.to(close),
    })
}

pub(super) fn type_<'a>(g: Grammar<'a>, expr: Rule<'a, Expr<'a>>) -> Rule<'a, Type<'a>> {
    recursive(|ty| {
        let dotted = g.just(".").ignore_then(g.name()).map(Type::named).foldl(
            g.continuation(".").ignore_then(g.name()).repeated(),
            move |outer, name| Type {
                kind: TypeKind::Member(g.alloc(outer), name),
                span: outer.span.to(name.span),
            },
        );
        // Only these take arguments, or `a < b > c` would be a declaration.
        let generic =
            choice(["array", "map", "mapiterator", "class", "readonly"].map(|word| g.word(word)));
        let argument = ty
            .clone()
            .then(lengths(g, expr.clone()))
            .map(move |(ty, lengths)| fixed_array(g, ty, lengths));
        let applied =
            (g.stored(generic.map(Type::named)).then(g.between("<", g.commas(1, argument), ">")))
                .map(|(generic, arguments)| TypeKind::Applied(generic, arguments));

        let scope = g.one_of(&[
            ("clearscope", Modifier::Neutral),
            ("play", Modifier::Simulation),
            ("ui", Modifier::Presentation),
        ]);
        let signature = (g.commas(1, ty.clone()).then(parameters(g, ty.boxed(), expr)))
            .map(|(results, (params, _))| TypeKind::Function { params, results });
        let signature = scope.then(g.spanned(signature)).map(move |(scope, (kind, span))| {
            TypeKind::Qualified(scope.kind, g.alloc(Type { kind, span }))
        });
        let any_function =
            g.word("void").map(|void| TypeKind::Named(Name { key: "function", ..void }));
        let function =
            g.just("function").ignore_then(g.between("<", choice((signature, any_function)), ">"));

        let in_place = (g.just("@").ignore_then(g.stored(g.name().map(Type::named))))
            .map(|ty| TypeKind::Qualified(Modifier::InPlace, ty));
        let composite = g
            .spanned(choice((applied, function, in_place)))
            .map(|(kind, span)| Type { kind, span });
        let name = choice((g.name(), g.word("class")));
        choice((composite, name.map(Type::named), dotted)).labelled("a type")
    })
    .boxed()
}

/// A parameter list in parentheses, and whether it ends in `...`. In a function type the names are
/// left out.
pub(super) fn parameters<'a>(
    g: Grammar<'a>,
    ty: Rule<'a, Type<'a>>,
    expr: Rule<'a, Expr<'a>>,
) -> Rule<'a, (&'a [Variable<'a>], Modifiers)> {
    let direction = g.one_of(&[("in", false), ("out", true)]).repeated().collect::<Vec<_>>();
    let parameter = (direction.then(ty).then(g.continuation("&").or_not()).then(g.name().or_not()))
        .then(g.continuation("=").ignore_then(g.stored(expr)).or_not())
        .map(|((((directions, ty), ampersand), name), value)| {
            let is_reference =
                ampersand.is_some() || directions.iter().any(|direction| direction.kind);
            let modifiers =
                if is_reference { Modifier::ByReference.into() } else { Modifiers::NONE };
            let name = name.unwrap_or(Name { text: "", key: "", span: ty.span });
            Variable { value, modifiers, ..Variable::new(name, ty) }
        });
    let none = g.word("void").then(g.just(")").rewind()).to((&[][..], Modifiers::NONE));
    let variadic = g.continuation(",").or_not().then(g.continuation("...")).or_not();
    let arity = variadic.map(|dots| dots.map_or(Modifiers::NONE, |_| Modifier::Variadic.into()));
    g.between("(", choice((none, g.commas(0, parameter).then(arity))), ")")
}

/// `<K, V>` after the name of one of the library's own types.
pub(super) fn type_parameters<'a>(g: Grammar<'a>) -> Rule<'a, &'a [Name<'a>]> {
    match g.input.privilege {
        Privilege::Program | Privilege::Dependency => empty().to(&[][..]).boxed(),
        Privilege::Library => g
            .between("<", g.commas(1, g.name()), ">")
            .or_not()
            .map(Option::unwrap_or_default)
            .boxed(),
    }
}
