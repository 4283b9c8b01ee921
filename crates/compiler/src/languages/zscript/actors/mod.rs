//! What only actors have: action functions, properties, flags, `Default` and `States`.
//!
//! Each is worked out for a class when it is first needed, so the engine's thousands of actors cost
//! nothing until a mod inherits from one.

mod actions;
mod defaults;
mod frames;
mod initial_values;
mod labels;
mod properties;
mod settings;
mod state_code;
mod state_rules;
mod state_tables;
mod states;
mod uses;

pub(super) use actions::refuse_without_invoker;

use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use pentad_parser::ast::{self, Attribute, HostItem, Name};
use pentad_parser::{Code, Diagnostic, Span};

use super::types::*;
use super::{ZScript, classes, engine, folding, verdict};
use crate::check::Checker;
use crate::ir::{ClassId, Expr, FunctionId, Ty};
use settings::Settings;
use state_code::StateCode;
use states::StateTable;

#[derive(Clone, Default)]
pub(super) struct Actors {
    settings: HashMap<ClassId, Rc<Settings>>,
    tables: HashMap<ClassId, Rc<StateTable>>,
    state_count: usize,
    sprites: frames::Sprites,
    /// The function that gives an object of each class its defaults.
    initialisers: HashMap<ClassId, FunctionId>,
    code: HashMap<FunctionId, StateCode>,
    /// What the first `return` in a state's code gives.
    results: HashMap<FunctionId, Ty>,
    /// The names of the flags and properties that the engine's own actors set.
    set_by_engine: Option<HashSet<String>>,
}

impl ZScript {
    pub(super) fn check_actor(&self, c: &mut Checker, class: ClassId) {
        let is_actor = engine::is_a(c, class, "actor");
        for item in c.host_items(class) {
            let (span, rule) = match *item {
                HostItem::Irregular(span, rule) => (span, rule),
                _ if is_actor => continue,
                HostItem::Flag { .. } => continue,
                HostItem::Property { name, .. } => (name.span, "only an actor has properties"),
                HostItem::Defaults(keyword, _) => (keyword, "only an actor has a `Default` block"),
                HostItem::States { keyword, .. } => (keyword, "only an actor has states"),
            };
            let error = Diagnostic::new(Code::Declaration, span, rule).here("written here");
            let heading = c.class_ast(class).name.span;
            verdict::refuse(
                c,
                if is_actor { error } else { error.label(heading, "in this class") },
            );
        }
        self.settings(c, class);
        if is_actor {
            check_replacement(c, class);
            self.check_defaults(c, class);
            self.check_states(c, class);
        }
    }
}

/// All of them, abstract ones too, oldest first.
pub(super) fn actor_classes(c: &mut Checker) -> Vec<ClassId> {
    let mut all: Vec<ClassId> = c.classes().filter(|&it| classes::is_nameable(c, it)).collect();
    all.iter().for_each(|&class| c.complete_class(class));
    all.retain(|&class| engine::is_a(c, class, "actor"));
    all
}

fn check_replacement(c: &mut Checker, class: ClassId) {
    for attribute in c.class_ast(class).attributes {
        let Attribute::Replaces(name) = *attribute else { continue };
        let replaced = find_class(c, name.key).inspect(|&replaced| c.complete_class(replaced));
        let is_earlier = |it| c.unit_of(c.class_ast(it).name.span) <= c.unit_of(name.span);
        if !replaced.is_some_and(|it| is_earlier(it) && engine::is_a(c, it, "actor")) {
            let message =
                format!("there is no actor `{}` so far, so nothing is replaced", name.text);
            c.report(
                Diagnostic::new(Code::Doubtful, name.span, message)
                    .maybe_help(classes::suggest_class(c, name).filter(|_| replaced.is_none())),
            );
        }
    }
}

/// A dotted name, as a key or as it is written.
fn joined<'a>(path: &[Name<'a>], part: impl Fn(&Name<'a>) -> &'a str) -> String {
    path.iter().map(part).collect::<Vec<_>>().join(".")
}

fn span_of(path: &[Name]) -> Span {
    path[0].span.to(path[path.len() - 1].span)
}

/// A constant that stands among a class's members; `None` after an error.
fn constant<'a>(c: &mut Checker<'a>, class: ClassId, written: &ast::Expr<'a>) -> Option<Expr> {
    let value = c.within(class, written.span, |c| c.value(written));
    if !folding::is_constant(c, &value) {
        c.report(Diagnostic::new(Code::NotConstant, written.span, "this must be a constant"));
        return None;
    }
    (!value.is_error()).then_some(value)
}

fn converted(c: &mut Checker, class: ClassId, value: Expr, to: Ty) -> Option<Expr> {
    Some(c.within(class, value.span(), |c| c.coerce(value, to))).filter(|it| !it.is_error())
}

fn integer<'a>(c: &mut Checker<'a>, class: ClassId, written: &ast::Expr<'a>) -> Option<i32> {
    let value = constant(c, class, written)?;
    Some(converted(c, class, value, INT)?.constant()?.get())
}

fn text(c: &mut Checker, class: ClassId, value: Expr) -> Option<String> {
    let string = converted(c, class, value, STRING)?;
    Some(String::from_utf8_lossy(c.string_constant(&string)?).into_owned())
}
