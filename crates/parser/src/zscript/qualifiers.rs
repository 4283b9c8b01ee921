//! The words that qualify a class, a struct or a member. The grammar takes any of them in any order;
//! which ones go together is for the compiler to say.

use chumsky::prelude::*;

use crate::ast::*;
use crate::syntax::{Grammar, Rule};

#[derive(Clone, Copy, Default)]
pub(super) struct Qualifiers<'a> {
    pub(super) modifiers: Modifiers,
    pub(super) attributes: &'a [Attribute<'a>],
}

/// What one word, with its arguments, stands for.
type Qualifier<'a> = (Modifiers, Option<Attribute<'a>>);

/// Any number of the qualifiers that every declaration has, and of the `others`.
fn qualifiers<'a>(g: Grammar<'a>, others: Rule<'a, Qualifier<'a>>) -> Rule<'a, Qualifiers<'a>> {
    let words = [
        ("play", Modifier::Simulation),
        ("ui", Modifier::Presentation),
        ("clearscope", Modifier::Neutral),
        ("native", Modifier::Foreign),
        ("abstract", Modifier::Abstract),
        ("final", Modifier::Final),
    ];
    let dated = (g.one_of(&[("version", false), ("deprecated", true)]))
        .then(g.between("(", g.commas(1, g.string()), ")"))
        .map(|(is_deprecated, texts)| {
            let version = Version::parse(texts[0]).unwrap_or(Version(0, 0, 0));
            let attribute = match is_deprecated.kind {
                true => Attribute::Deprecated(version, texts.get(1).copied()),
                false => Attribute::Since(version),
            };
            (Modifiers::NONE, Some(attribute))
        });
    let unsafe_ = g.continuation("unsafe").ignore_then(g.between("(", g.any_word(), ")"));
    let unsafe_ = unsafe_.map(|word| match word.key {
        "clearscope" => (Modifiers::of(Modifier::Neutral) | Modifier::Unchecked, None),
        _ => (Modifier::Internal.into(), None),
    });
    let all = choice((dated, others, unsafe_, plain(g, &words))).repeated().collect::<Vec<_>>();
    all.map(move |all| Qualifiers {
        modifiers: all.iter().fold(Modifiers::NONE, |sum, &(modifiers, _)| sum | modifiers),
        attributes: g.slice(&all.iter().filter_map(|&(_, it)| it).collect::<Vec<_>>()),
    })
    .boxed()
}

fn plain<'a>(g: Grammar<'a>, words: &[(&str, Modifier)]) -> Rule<'a, Qualifier<'a>> {
    g.one_of(words).map(|word| (word.kind.into(), None)).boxed()
}

/// `class_name` is how a class is named.
pub(super) fn of_class<'a>(
    g: Grammar<'a>,
    class_name: Rule<'a, Name<'a>>,
) -> Rule<'a, Qualifiers<'a>> {
    let replaces = g.continuation("replaces").ignore_then(class_name);
    qualifiers(g, replaces.map(|name| (Modifiers::NONE, Some(Attribute::Replaces(name)))).boxed())
}

pub(super) fn of_struct(g: Grammar<'_>) -> Rule<'_, Qualifiers<'_>> {
    qualifiers(g, plain(g, &[("internal", Modifier::Internal)]))
}

pub(super) fn of_member(g: Grammar<'_>) -> Rule<'_, Qualifiers<'_>> {
    let words = [
        ("private", Modifier::Private),
        ("protected", Modifier::Protected),
        ("static", Modifier::Static),
        ("virtual", Modifier::Virtual),
        ("override", Modifier::Override),
        ("virtualscope", Modifier::Adaptive),
        ("meta", Modifier::PerClass),
        ("internal", Modifier::Internal),
        ("vararg", Modifier::Variadic),
    ];
    let uses = g.between("(", g.commas(1, g.name()), ")").map(Attribute::Uses);
    let action = g.continuation("action").to(Modifier::Action.into()).then(uses.or_not());
    // `readonly<T>` starts a type instead.
    let read_only = g.continuation("readonly").then(g.continuation("<").not());
    let others = choice((
        plain(g, &words),
        action,
        read_only.to((Modifier::ReadOnly.into(), None)),
        g.continuation("transient").to((Modifiers::NONE, None)),
    ));
    qualifiers(g, others.boxed())
}
