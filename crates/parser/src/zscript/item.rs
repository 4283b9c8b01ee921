//! Declarations. One may stand for several items, or for none.

use chumsky::prelude::*;

use super::engine;
use super::expression::{
    Lengths, arguments, expression, fixed_array, lengths, parameters, type_, type_parameters,
};
use super::statement::{constant_array, statement};
use crate::Privilege;
use crate::ast::*;
use crate::syntax::{Grammar, Kind, Rule};

type Items<'a> = Rule<'a, &'a [Item<'a>]>;

pub(super) fn file(g: Grammar<'_>) -> Items<'_> {
    let expr = expression(g);
    if let Some(standalone) = g.standalone_expression(&expr) {
        return standalone;
    }
    let statement = statement(g, expr.clone());
    let body = g.c_body(statement.clone());
    let constants = choice((constant(g, expr.clone()), enumeration(g, expr.clone()))).boxed();
    let member = recursive(|member| {
        choice((
            engine::member(g, expr.clone(), arguments(g, expr.clone()), body.clone()).to(&[][..]),
            constants.clone(),
            constant_array(g, expr.clone())
                .then_ignore(g.just(";"))
                .map(move |arrays| variables(g, arrays)),
            g.just("mixin")
                .ignore_then(g.name())
                .then_ignore(g.just(";"))
                .map(move |name| g.slice(&[Item::Mix(name)])),
            structure(g, member.boxed()),
            field_or_method(g, expr.clone(), body.clone()),
        ))
        .labelled("a member")
    })
    .boxed();

    let include = (g.just("#include").ignore_then(g.spanned(g.string())))
        .map(move |(path, span)| g.slice(&[Item::Include(Include { path, span })]));
    let mut top =
        choice((class(g, member.clone()), structure(g, member), constants, include)).boxed();
    if g.input.privilege == Privilege::Library || g.is_repl() {
        top = choice((top, field_or_method(g, expr, body))).boxed();
    }
    if g.is_repl() {
        // In a function, `class A` would declare a variable.
        let no_class = g.continuation("class").then(g.name()).not();
        return g.repl_input(no_class.ignore_then(statement), top);
    }
    // Before 2.4 the word is not reserved.
    let version = g.any_word().filter(|word| word.key == "version").then(g.token(Kind::TEXT));
    version
        .or_not()
        .ignore_then(g.flattened(g.recovering(top.labelled("a declaration"))))
        .then_ignore(g.end())
        .boxed()
}

fn variables<'a>(g: Grammar<'a>, variables: &'a [Variable<'a>]) -> &'a [Item<'a>] {
    g.slice(&variables.iter().map(Item::Variable).collect::<Vec<_>>())
}

fn named_constant<'a>(name: Name<'a>, ty: Type<'a>, value: &'a Expr<'a>) -> Variable<'a> {
    Variable { name, ty, value: Some(value), modifiers: Modifier::Constant.into() }
}

fn constant<'a>(g: Grammar<'a>, expr: Rule<'a, Expr<'a>>) -> Items<'a> {
    (g.just("const")
        .ignore_then(g.name())
        .then_ignore(g.just("="))
        .then(g.stored(expr))
        .then_ignore(g.semicolon()))
    .map(move |(name, value)| {
        variables(g, g.slice(&[named_constant(name, Type::inferred(name.span), value)]))
    })
    .boxed()
}

/// An enumeration is a name for `int`, and constants in the scope around it.
fn enumeration<'a>(g: Grammar<'a>, expr: Rule<'a, Expr<'a>>) -> Items<'a> {
    let member = g.name().then(g.just("=").ignore_then(g.stored(expr)).or_not());
    let members = member.separated_by(g.just(",")).allow_trailing().collect::<Vec<_>>();
    (g.just("enum").ignore_then(g.name()).then_ignore(g.just(":").then(g.name()).or_not()))
        .then(g.between("{", members, "}"))
        .then_ignore(g.continuation(";").or_not())
        .map(move |(name, members)| {
            let int = Type::named(Name { text: "int", key: "int", ..name });
            let mut items =
                vec![Item::Alias(g.alloc(Alias { name, generics: Generics::default(), ty: int }))];
            items
                .extend(g.enumerators(&members).map(|(name, value)| {
                    Item::Variable(g.alloc(named_constant(name, int, value)))
                }));
            g.slice(&items)
        })
        .boxed()
}

/// Any number of the words that qualify a class, struct or member.
fn flags<'a>(
    g: Grammar<'a>,
    words: &[(&str, Modifiers)],
    other: Rule<'a, ()>,
) -> Rule<'a, Modifiers> {
    let scopes = [
        ("play", Modifier::Simulation),
        ("ui", Modifier::Presentation),
        ("clearscope", Modifier::Neutral),
        ("native", Modifier::Foreign),
        ("abstract", Modifier::Abstract),
        ("final", Modifier::Final),
    ];
    let words: Vec<_> = scopes
        .into_iter()
        .map(|(word, it)| (word, it.into()))
        .chain(words.iter().copied())
        .collect();
    let dated = g.one_of(&[("version", ()), ("deprecated", ())]).then(g.between(
        "(",
        g.commas(1, g.string()),
        ")",
    ));
    let unsafe_ = g.continuation("unsafe").ignore_then(g.between("(", g.any_word(), ")"));
    let flag = choice((
        dated.ignored().or(other).to(Modifiers::NONE),
        unsafe_.map(|word| {
            if word.key == "clearscope" { Modifier::Neutral.into() } else { Modifiers::NONE }
        }),
        g.one_of(&words).map(|word| word.kind),
    ));
    empty().to(Modifiers::NONE).foldl(flag.repeated(), |all, flag| all | flag).boxed()
}

fn extension<'a>(g: Grammar<'a>) -> Rule<'a, Modifiers> {
    g.continuation("extend")
        .or_not()
        .map(|word| word.map_or(Modifiers::NONE, |_| Modifier::Extension.into()))
        .boxed()
}

fn class<'a>(g: Grammar<'a>, member: Items<'a>) -> Items<'a> {
    let dotted = g.name().then_ignore(g.continuation(".").then(g.name()).repeated());
    let replaces = g.continuation("replaces").then(dotted.clone()).ignored().boxed();
    let sealed = g.continuation("sealed").ignore_then(g.between("(", g.commas(0, g.name()), ")"));
    let flags = flags(g, &[], replaces);
    let rest_of_file = g.just(";").ignore_then(g.recovering(member.clone()));

    let kind = g
        .continuation("mixin")
        .or_not()
        .map(|word| word.map_or(ClassKind::Class, |_| ClassKind::Mixin));
    (extension(g).then(kind).then_ignore(g.just("class")).then(g.name()))
        .then(g.just(":").ignore_then(dotted.map(Type::named)).or_not())
        .then(flags.clone().then(sealed.or_not()).then(flags))
        .then(g.flattened(choice((g.braced(member), rest_of_file))))
        .map(move |(((((extension, kind), name), base), ((before, heirs), after)), members)| {
            let class = Class {
                modifiers: extension | before | after,
                base,
                heirs,
                ..Class::new(name, kind, members)
            };
            g.slice(&[Item::Class(g.alloc(class))])
        })
        .boxed()
}

fn structure<'a>(g: Grammar<'a>, member: Items<'a>) -> Items<'a> {
    (extension(g).then_ignore(g.just("struct")).then(g.name()).then(type_parameters(g)))
        .then(flags(g, &[], g.continuation("internal").ignored().boxed()))
        .then(g.flattened(g.braced(member)))
        .then_ignore(g.continuation(";").or_not())
        .map(move |((((extension, name), type_params), flags), members)| {
            let class = Class {
                modifiers: extension | flags,
                generics: Generics { params: type_params, condition: None },
                ..Class::new(name, ClassKind::Struct, members)
            };
            g.slice(&[Item::Class(g.alloc(class))])
        })
        .boxed()
}

fn member_flags<'a>(g: Grammar<'a>) -> Rule<'a, Modifiers> {
    let words = [
        ("private", Modifier::Private),
        ("protected", Modifier::Protected),
        ("static", Modifier::Static),
        ("virtual", Modifier::Virtual),
        ("override", Modifier::Override),
        ("virtualscope", Modifier::Adaptive),
    ];
    let inert =
        g.one_of(&["meta", "transient", "internal", "vararg"].map(|word| (word, ()))).ignored();
    let action = g
        .continuation("action")
        .then(g.between("(", g.commas(1, g.name()), ")").or_not())
        .ignored();
    let others = flags(g, &words.map(|(word, it)| (word, it.into())), inert.or(action).boxed());
    // `readonly<T>` starts a type instead.
    let read_only = g.continuation("readonly").then(g.continuation("<").not());
    others
        .clone()
        .foldl(read_only.ignore_then(others).repeated(), |before, after| {
            before | after | Modifier::ReadOnly
        })
        .boxed()
}

fn field_or_method<'a>(
    g: Grammar<'a>,
    expr: Rule<'a, Expr<'a>>,
    block: Rule<'a, Body<'a>>,
) -> Items<'a> {
    #[derive(Clone, Copy)]
    enum Rest<'a> {
        Fields(&'a [(Name<'a>, Lengths<'a>)]),
        Method(Name<'a>, &'a [Variable<'a>], Modifiers, Body<'a>),
    }

    let ty = type_(g, expr.clone());
    let sized = ty
        .clone()
        .then(lengths(g, expr.clone()))
        .map(move |(ty, lengths)| fixed_array(g, ty, lengths));
    let mut body = choice((block, g.just(";").to(Body::Missing))).boxed();
    if g.input.privilege == Privilege::Library {
        body = choice((body, g.between("=", g.string(), ";").map(Body::Native))).boxed();
    }
    let purity = choice((
        g.continuation("const").to(Modifier::Pure.into()),
        g.continuation("unsafe")
            .then(g.between("(", g.just("const"), ")"))
            .or_not()
            .to(Modifiers::NONE),
    ));
    let method = (g.name().then(parameters(g, ty, expr.clone())).then(purity).then(body))
        .map(|(((name, params), purity), body)| Rest::Method(name, params, purity, body));
    let fields =
        g.commas(1, g.name().then(lengths(g, expr))).then_ignore(g.just(";")).map(Rest::Fields);

    g.spanned(member_flags(g).then(g.commas(1, sized)).then(choice((method, fields))))
        .map(move |(((modifiers, types), rest), span)| match rest {
            Rest::Fields(fields) => {
                let field = |&(name, lengths)| Variable {
                    modifiers,
                    ..Variable::new(name, fixed_array(g, types[0], lengths))
                };
                variables(g, g.slice(&fields.iter().map(field).collect::<Vec<_>>()))
            }
            Rest::Method(name, params, purity, body) => {
                let role =
                    if modifiers.has(Modifier::Static) { Role::Static } else { Role::Method };
                let function = Function {
                    name,
                    role,
                    modifiers: modifiers | purity,
                    generics: Generics::default(),
                    params,
                    results: types,
                    body,
                    span,
                };
                g.slice(&[Item::Function(g.alloc(function))])
            }
        })
        .boxed()
}
