//! JFlat and Dice. One program may mix the two: each expression follows its own file's dialect.

mod border;
mod built_ins;
mod conversions;
mod files;
mod operators;
mod program;

use std::rc::Rc;

use pentad_parser::Habits;
use pentad_parser::ast::BinaryOp;
use pentad_parser::jflat::Dialect;
use pentad_parser::jflat::HABITS;

use super::Language;
use crate::check::{
    BodyRules, Checker, Dispatch, MessageRules, Policy, Rules, SessionRules, Shadowing, TypeRules,
};
use crate::ir::{Build, Ty};
pub(super) use files::Files;

const INT: Ty = Ty::I32;
const FLOAT: Ty = Ty::F64;
const CHAR: Ty = Ty::U8;
const BOOL: Ty = Ty::BOOL;

const POLICY: Policy = Policy {
    built_in_types: &[
        ("int", INT),
        ("float", FLOAT),
        ("char", CHAR),
        ("bool", BOOL),
        ("void", Ty::Void),
    ],
    shadowing: Shadowing::None,
    dispatch: Dispatch::All,
    ..Policy::PLAIN
};

fn dialect(language: Language) -> Dialect {
    if language == Language::Dice { Dialect::Dice } else { Dialect::JFlat }
}

/// The dialect of the expression being checked.
fn current_dialect(c: &Checker) -> Dialect {
    dialect(c.sources()[c.span().file].language)
}

#[derive(Default)]
pub(super) struct JFlat;

impl Rules for JFlat {
    fn policy(&self) -> &'static Policy {
        &POLICY
    }
}

impl TypeRules for JFlat {}

impl BodyRules for JFlat {}

impl MessageRules for JFlat {
    fn habits(&self) -> &'static Habits {
        HABITS
    }

    fn type_name(&self, c: &Checker, ty: Ty) -> String {
        match ty {
            Ty::Class(class) => format!("class {}", c.class_name(class)),
            Ty::Array(element) => {
                format!("{}[]", self.type_name(c, c.types()[element]))
            }
            Ty::Null => "null".into(),
            _ => POLICY.built_in_name(ty).into(),
        }
    }

    fn conversion_hint(&self, c: &Checker, from: Ty, to: Ty) -> Option<String> {
        conversions::hint(current_dialect(c), from, to).map(Into::into)
    }

    fn binary_hint(&self, c: &Checker, op: BinaryOp, left: Ty, right: Ty) -> Option<String> {
        operators::hint(c, op, left, right).map(Into::into)
    }

    fn built_in_members(&self, _: &Checker, ty: Ty) -> &'static [&'static str] {
        if matches!(ty, Ty::Array(_)) { &["length"] } else { &[] }
    }

    fn conversion_rule(&self, _: &Checker, _: BinaryOp, from: Ty, to: Ty) -> &'static str {
        match (from, to) {
            (FLOAT, _) => "the left operand decides the type",
            (_, FLOAT) => "an `int` beside a `float` is widened",
            _ => "a `char` is computed as an `int`",
        }
    }
}

impl SessionRules for JFlat {
    fn fork(&self) -> Rc<dyn Rules> {
        Rc::new(Self)
    }
}
