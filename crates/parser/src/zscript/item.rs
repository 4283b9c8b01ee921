//! Declarations. One may stand for several items, or for none.

use chumsky::prelude::*;

use super::actor;
use super::expression::{
    Lengths, expression, fixed_array, lengths, parameters, type_, type_parameters,
};
use super::qualifiers::{self, Qualifiers};
use super::statement::{constant_array, statement};
use crate::ast::*;
use crate::syntax::{Grammar, Kind, Rule};
use crate::{Privilege, Span};

type Items<'a> = Rule<'a, &'a [Item<'a>]>;

const INTEGER_TYPES: [&str; 10] =
    ["int", "uint", "int8", "uint8", "int16", "uint16", "sbyte", "byte", "short", "ushort"];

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
            actor::member(g, expr.clone(), body.clone()),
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
    // Without quotes, `4.10.1` is two numbers.
    let number =
        choice((g.token(Kind::TEXT).ignored(), g.token(Kind::NUMBER).repeated().at_least(1)));
    // Before 2.4 the word is not reserved.
    let version = g.any_word().filter(|word| word.key == "version").then(number);
    version
        .or_not()
        .ignore_then(g.flattened(g.recovering(top.labelled("a declaration"))))
        .then_ignore(g.end())
        .boxed()
}

fn variables<'a>(g: Grammar<'a>, variables: &'a [Variable<'a>]) -> &'a [Item<'a>] {
    g.slice(&variables.iter().map(Item::Variable).collect::<Vec<_>>())
}

fn named_constant<'a>(name: Name<'a>, value: &'a Expr<'a>, kind: Modifiers) -> Variable<'a> {
    let modifiers = kind | Modifier::Constant;
    Variable { value: Some(value), modifiers, ..Variable::new(name, Type::inferred(name.span)) }
}

/// Notes something that this grammar takes, but the engine's does not.
fn irregular<'a>(g: Grammar<'a>, span: Span, rule: &'static str) -> Item<'a> {
    Item::Host(g.alloc(HostItem::Irregular(span, rule)))
}

fn constant<'a>(g: Grammar<'a>, expr: Rule<'a, Expr<'a>>) -> Items<'a> {
    (g.just("const")
        .ignore_then(g.name())
        .then_ignore(g.just("="))
        .then(g.stored(expr))
        .then_ignore(g.semicolon()))
    .map(move |(name, value)| {
        variables(g, g.slice(&[named_constant(name, value, Modifiers::NONE)]))
    })
    .boxed()
}

/// An enumeration is a name for `int`, and constants in the scope around it.
fn enumeration<'a>(g: Grammar<'a>, expr: Rule<'a, Expr<'a>>) -> Items<'a> {
    let member = g.name().then(g.just("=").ignore_then(g.stored(expr)).or_not());
    let members = member.separated_by(g.just(",")).allow_trailing().collect::<Vec<_>>();
    (g.just("enum").ignore_then(g.name()).then(g.just(":").ignore_then(g.name()).or_not()))
        .then(g.between("{", members, "}"))
        .then_ignore(g.continuation(";").or_not())
        .map(move |((name, storage), members)| {
            let int = Type::named(Name { text: "int", key: "int", ..name });
            let mut items =
                vec![Item::Alias(g.alloc(Alias { name, generics: Generics::default(), ty: int }))];
            items.extend(g.enumerators(&members).map(|(name, value)| {
                Item::Variable(g.alloc(named_constant(name, value, Modifier::Enumerator.into())))
            }));
            let storage = storage.filter(|storage| !INTEGER_TYPES.contains(&storage.key));
            items
                .extend(storage.map(|it| irregular(g, it.span, "an enum is stored as an integer")));
            g.slice(&items)
        })
        .boxed()
}

fn extension<'a>(g: Grammar<'a>) -> Rule<'a, Modifiers> {
    g.continuation("extend")
        .or_not()
        .map(|word| word.map_or(Modifiers::NONE, |_| Modifier::Extension.into()))
        .boxed()
}

fn class<'a>(g: Grammar<'a>, member: Items<'a>) -> Items<'a> {
    let dotted = g.name().then_ignore(g.continuation(".").then(g.name()).repeated()).boxed();
    let sealed = g.continuation("sealed").ignore_then(g.between("(", g.commas(0, g.name()), ")"));
    let qualifiers = qualifiers::of_class(g, dotted.clone());
    let rest_of_file = g.just(";").ignore_then(g.recovering(member.clone()));
    let kind = g.continuation("mixin").or_not();
    let kind = kind.map(|word| word.map_or(ClassKind::Class, |_| ClassKind::Mixin));
    (extension(g).then(kind).then_ignore(g.just("class")).then(g.name()))
        .then(g.just(":").ignore_then(g.spanned(dotted)).or_not())
        .then(qualifiers.clone().then(sealed.or_not()).then(qualifiers))
        .then(g.flattened(choice((g.braced(member), rest_of_file))))
        .map(move |(((((extension, kind), name), base), ((before, heirs), after)), members)| {
            let class = Class {
                modifiers: extension | before.modifiers | after.modifiers,
                attributes: g.slice(&[before.attributes, after.attributes].concat()),
                base: base.map(|(name, _)| Type::named(name)),
                heirs,
                ..Class::new(name, kind, members)
            };
            let mut items = vec![Item::Class(g.alloc(class))];
            if let Some((_, whole)) = base.filter(|(first, whole)| first.span != *whole) {
                items.push(irregular(g, whole, "a parent's name has no dots"));
            }
            g.slice(&items)
        })
        .boxed()
}

fn structure<'a>(g: Grammar<'a>, member: Items<'a>) -> Items<'a> {
    (extension(g).then_ignore(g.just("struct")).then(g.name()).then(type_parameters(g)))
        .then(qualifiers::of_struct(g))
        .then(g.flattened(g.braced(member)))
        .then_ignore(g.continuation(";").or_not())
        .map(move |((((extension, name), type_params), qualifiers), members)| {
            let class = Class {
                modifiers: extension | qualifiers.modifiers,
                attributes: qualifiers.attributes,
                generics: Generics { params: type_params, condition: None },
                ..Class::new(name, ClassKind::Struct, members)
            };
            g.slice(&[Item::Class(g.alloc(class))])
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
        (g.continuation("unsafe").then(g.between("(", g.just("const"), ")")))
            .to(Modifiers::of(Modifier::Pure) | Modifier::Unchecked),
        empty().to(Modifiers::NONE),
    ));
    let method = (g.name().then(parameters(g, ty, expr.clone())).then(purity).then(body)).map(
        |(((name, (params, arity)), purity), body)| {
            Rest::Method(name, params, arity | purity, body)
        },
    );
    let fields =
        g.commas(1, g.name().then(lengths(g, expr))).then_ignore(g.just(";")).map(Rest::Fields);

    g.spanned(qualifiers::of_member(g).then(g.commas(1, sized)).then(choice((method, fields))))
        .map(move |(((Qualifiers { modifiers, attributes }, types), rest), span)| match rest {
            Rest::Fields(fields) => {
                let field = |&(name, lengths)| {
                    let plain = Variable::new(name, fixed_array(g, types[0], lengths));
                    Item::Variable(g.alloc(Variable { modifiers, attributes, ..plain }))
                };
                g.slice(&fields.iter().map(field).collect::<Vec<_>>())
            }
            Rest::Method(name, params, trailing, body) => {
                let function = Function {
                    role: if modifiers.has(Modifier::Static) { Role::Static } else { Role::Method },
                    modifiers: modifiers | trailing,
                    attributes,
                    params,
                    results: types,
                    ..Function::new(name, body, span)
                };
                g.slice(&[Item::Function(g.alloc(function))])
            }
        })
        .boxed()
}
