//! Which qualifiers a declaration may have, and which go together.

use pentad_parser::Span;
use pentad_parser::ast::Modifier::{self, *};
use pentad_parser::ast::{self, Attribute, ClassKind, Modifiers, Role};

use super::scopes::Scope;
use super::{check_age, doubt, refuse_declaration};
use crate::check::Checker;
use crate::ir::{ClassId, FunctionId};
use crate::languages::zscript::engine;
use crate::languages::zscript::types::Side;

const WORDS: [(Modifier, &str); 17] = [
    (Private, "private"),
    (Protected, "protected"),
    (Static, "static"),
    (ReadOnly, "readonly"),
    (Virtual, "virtual"),
    (Override, "override"),
    (Abstract, "abstract"),
    (Final, "final"),
    (Pure, "const"),
    (Foreign, "native"),
    (Simulation, "play"),
    (Presentation, "ui"),
    (Neutral, "clearscope"),
    (Adaptive, "virtualscope"),
    (Internal, "internal"),
    (PerClass, "meta"),
    (Action, "action"),
];

const SCOPES: [Modifier; 4] = [Simulation, Presentation, Neutral, Adaptive];

/// A declaration whose qualifiers are being looked at.
#[derive(Clone, Copy)]
struct Qualified {
    span: Span,
    modifiers: Modifiers,
}

impl Qualified {
    fn words_among(self, wanted: &[Modifier]) -> impl Iterator<Item = &'static str> {
        let present =
            WORDS.iter().filter(move |(it, _)| wanted.contains(it) && self.modifiers.has(*it));
        present.map(|&(_, word)| word)
    }

    fn forbid(self, c: &mut Checker, what: &str, forbidden: &[Modifier]) {
        if let Some(word) = self.words_among(forbidden).next() {
            refuse_declaration(c, self.span, format!("{what} cannot be `{word}`"));
        }
    }

    fn allow_one_of(self, c: &mut Checker, rivals: &[Modifier]) {
        let mut words = self.words_among(rivals);
        if let Some((first, second)) = words.next().zip(words.next()) {
            refuse_declaration(
                c,
                self.span,
                format!("`{first}` and `{second}` do not go together"),
            );
        }
    }
}

pub(super) fn check_type(c: &mut Checker, class: ClassId) {
    let ast = c.class_ast(class);
    let it = Qualified { span: ast.name.span, modifiers: ast.modifiers };
    it.allow_one_of(c, &[Simulation, Presentation]);
    if ast.kind == ClassKind::Class {
        it.forbid(c, "a mod's class", &[Foreign, Internal, Neutral]);
        let inherited = c.base_class(class).map(|base| Scope::of_class(c, base));
        if inherited.is_some_and(|scope| scope.is(Side::Play) || scope.is(Side::Ui)) {
            it.forbid(c, "a class that has its parent's scope", &[Simulation, Presentation]);
        }
    } else if c.container_of(class).is_ok() {
        it.forbid(c, "a struct inside a class", &[Foreign, Internal, Abstract, Final]);
    } else {
        it.forbid(c, "a mod's struct", &[Internal, Abstract, Final]);
        if ast.modifiers.has(Neutral) {
            doubt(c, it.span, "`clearscope` does nothing for a struct outside a class");
        }
    }
}

pub(super) fn check_field(c: &mut Checker, owner: ClassId, ast: &ast::Variable) {
    let it = Qualified { span: ast.name.span, modifiers: ast.modifiers };
    it.forbid(c, "a field", &[Final, Action, Static, Abstract, Virtual, Override, Adaptive]);
    it.forbid(
        c,
        "a mod's field",
        if ast.modifiers.has(Unchecked) { &[Foreign] } else { &[Foreign, Neutral] },
    );
    it.allow_one_of(c, &[Simulation, Presentation]);
    if c.class_ast(owner).kind == ClassKind::Struct {
        it.forbid(c, "a struct's field", &[PerClass]);
    }
}

pub(super) fn check_method(c: &mut Checker, function: FunctionId) {
    let ast = c.ast(function);
    let it = Qualified { span: ast.name.span, modifiers: ast.modifiers };
    it.forbid(c, "a method", &[PerClass, ReadOnly, Internal]);
    it.allow_one_of(c, &[Abstract, Virtual, Override, Action, Static]);
    it.allow_one_of(c, &SCOPES);
    if ast.modifiers.has(Variadic) {
        refuse_declaration(
            c,
            it.span,
            "only the engine's functions can take any number of arguments",
        );
    }
    if ast.role == Role::Static {
        it.forbid(c, "a static method", &[Pure, Adaptive]);
    }
    if ast.modifiers.has(Action) {
        it.forbid(c, "an action function", &[Pure, Presentation]);
        if !c.owner(function).is_some_and(|class| engine::is_a(c, class, "actor")) {
            refuse_declaration(c, it.span, "only an actor has action functions");
        }
    }
    let Some(inherited) = c.overridden(function) else { return };
    let settled = [&SCOPES[..], &[Private, Protected]].concat();
    if let Some(word) = it.words_among(&settled).next() {
        refuse_declaration(
            c,
            it.span,
            format!("an override inherits its scope and access, and cannot say `{word}`"),
        );
    }
    if !c.ast(c.original(function)).modifiers.has(Pure) {
        it.forbid(c, "an override of a method that is not `const`", &[Pure]);
    }
    if ast.attributes.iter().any(|it| matches!(it, Attribute::Since(_) | Attribute::Deprecated(..)))
    {
        refuse_declaration(c, it.span, "an override cannot state a version");
    }
    check_age(c, it.span, ast.name.text, c.ast(inherited).attributes);
}
