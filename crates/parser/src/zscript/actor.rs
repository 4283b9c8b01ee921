//! The members that only the engine gives a meaning to: properties, flags, `Default` and `States`.

use chumsky::prelude::*;

use super::states;
use crate::Span;
use crate::ast::*;
use crate::syntax::{Grammar, Kind, Rule};

pub(super) fn member<'a>(
    g: Grammar<'a>,
    expr: Rule<'a, Expr<'a>>,
    body: Rule<'a, Body<'a>>,
) -> Rule<'a, &'a [Item<'a>]> {
    let end = g.just(";");
    let property = (g.word("property").ignore_then(g.name()).then_ignore(g.just(":")))
        .then(g.commas(1, g.name()))
        .map(|(name, fields)| HostItem::Property { name, fields });
    let flag = (g.just("flagdef").then(g.just("internal").or_not()).ignore_then(g.name()))
        .then(g.just(":").ignore_then(g.name()))
        .then(g.just(",").ignore_then(g.token(Kind::NUMBER)))
        .map(move |((name, field), number)| {
            let bit = if let Literal::Integer(bit) = number.literal { bit as u32 } else { 0 };
            flag(g, name, field, bit)
        });
    let defaults = (g.word("default").then(g.flattened(g.braced(setting(g, expr.clone())))))
        .map(|(keyword, settings)| HostItem::Defaults(keyword.span, settings));
    let single =
        choice((property.then_ignore(end.clone()), defaults, states::block(g, expr, body)));
    choice((single.map(move |item| g.slice(&[Item::Host(g.alloc(item))])), flag.then_ignore(end)))
        .boxed()
}

/// A flag, and the field `bName` that comes with it if it has storage.
fn flag<'a>(g: Grammar<'a>, name: Name<'a>, field: Name<'a>, bit: u32) -> &'a [Item<'a>] {
    let flag = Item::Host(g.alloc(HostItem::Flag { name, field, bit }));
    if field.key == "none" || name.key == "prefix" {
        return g.slice(&[flag]);
    }
    let [text, key] = [name.text, name.key].map(|it| &*g.input.arena.alloc_str(&format!("b{it}")));
    let bool = Type::named(Name { text: "bool", key: "bool", ..name });
    let variable = Variable {
        modifiers: Modifier::Implied.into(),
        attributes: g.slice(&[Attribute::BitOf(field, bit)]),
        ..Variable::new(Name { text, key, ..name }, bool)
    };
    g.slice(&[flag, Item::Variable(g.alloc(variable))])
}

/// A stray semicolon gives none.
fn setting<'a>(g: Grammar<'a>, expr: Rule<'a, Expr<'a>>) -> Rule<'a, &'a [Setting<'a>]> {
    let flag = choice((g.just("+").to(true), g.just("-").to(false)))
        .then(dotted(g))
        .map(|(is_set, path)| Setting { path, value: SettingValue::Flag(is_set) });
    let property = dotted(g).then(g.commas(0, expr)).map(move |(path, values)| {
        let value = match (path, values) {
            ([Name { key: "damagefunction", .. }], &[formula, ..]) => {
                let body = returning(g, formula);
                SettingValue::Computed(unnamed_method(g, "#damage", "double", body, formula.span))
            }
            _ => SettingValue::Constants(values),
        };
        Setting { path, value }
    });
    let setting = choice((flag, property.then_ignore(g.just(";"))));
    choice((setting.map(move |setting| g.slice(&[setting])), g.just(";").to(&[][..]))).boxed()
}

pub(super) fn dotted(g: Grammar<'_>) -> Rule<'_, &[Name<'_>]> {
    let parts = g.any_word().separated_by(g.just(".")).at_least(1).collect::<Vec<_>>();
    parts.map(move |parts| g.slice(&parts)).boxed()
}

pub(super) fn returning<'a>(g: Grammar<'a>, value: Expr<'a>) -> Body<'a> {
    let statement = Stmt { kind: StmtKind::Return(g.slice(&[value])), span: value.span };
    Body::Block(g.slice(&[statement]), value.span)
}

/// `result` is the key of its type.
pub(super) fn unnamed_method<'a>(
    g: Grammar<'a>,
    key: &'static str,
    result: &'static str,
    body: Body<'a>,
    span: Span,
) -> &'a Function<'a> {
    let start = Span { end: span.start, ..span };
    let name = |key: &'static str| Name { text: key.trim_start_matches('#'), key, span: start };
    g.alloc(Function {
        role: Role::Method,
        modifiers: Modifier::Simulation.into(),
        results: g.slice(&[Type::named(name(result))]),
        ..Function::new(name(key), body, span)
    })
}
