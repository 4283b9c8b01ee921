//! butter.
//!
//! A `string` is a constant array of bytes, so that it can be null and is compared by identity.

mod border;
mod files;
mod operators;
mod program;

use pentad_parser::Habits;
use pentad_parser::ast::{self, BinaryOp, Literal};
use pentad_parser::butter::HABITS;

use crate::check::{
    BodyRules, Checker, Construction, Dispatch, Entity, ExpressionRules, MessageRules, Policy,
    Rules, SymbolKind, TypeRules,
};
use crate::ir::{BrandId, Build, Expr, Ty, Types};
pub(super) use files::Files;

const INT: Ty = Ty::I32;
const FLOAT: Ty = Ty::F32;
const STRING: Ty = Ty::Branded(BrandId::from_raw_unchecked(0));

const POLICY: Policy = Policy {
    built_in_types: &[
        ("int", INT),
        ("float", FLOAT),
        ("string", STRING),
        ("void", Ty::Void),
        ("#double", Ty::F64),
    ],
    dispatch: Dispatch::MarkedAndChecked,
    construction: Construction::Required,
    has_void_arms: true,
    forbids_skipping: true,
    ..Policy::PLAIN
};

#[derive(Default)]
pub(super) struct Butter;

impl Rules for Butter {
    fn policy(&self) -> &'static Policy {
        &POLICY
    }
}

impl TypeRules for Butter {
    fn declare_brands(&self, types: &mut Types) {
        let bytes = types.array_of(Ty::U8);
        types.new_brand(bytes);
    }
}

impl ExpressionRules for Butter {
    fn literal(&self, c: &mut Checker, literal: Literal) -> Expr {
        match literal {
            Literal::Integer(value) => c.constant(value as i32),
            Literal::Float(value) => c.constant(value as f32),
            Literal::Text(bytes) => c.shared_data(STRING, bytes),
            _ => c.zero(Ty::Null),
        }
    }

    fn special<'a>(&self, c: &mut Checker<'a>, expr: &ast::Expr<'a>) -> Option<Entity<'a>> {
        operators::warn_of_assigned_sequence(c, expr);
        None
    }

    fn undeclared<'a>(
        &self,
        c: &mut Checker<'a>,
        name: ast::Name<'a>,
        kinds: &[SymbolKind],
    ) -> Option<Entity<'a>> {
        (name.key == "nl").then(|| c.global_name(ast::Name { key: "#nl", ..name }, kinds))?
    }
}

impl BodyRules for Butter {}

impl MessageRules for Butter {
    fn habits(&self) -> &'static Habits {
        HABITS
    }

    fn type_name(&self, c: &Checker, ty: Ty) -> String {
        match ty {
            Ty::Class(class) => c.class_name(class).into(),
            Ty::Array(element) => {
                format!("{}[]", self.type_name(c, c.types()[element]))
            }
            Ty::Null => "null".into(),
            _ => POLICY.built_in_name(ty).into(),
        }
    }

    fn conversion_hint(&self, _: &Checker, from: Ty, to: Ty) -> Option<String> {
        let hint = match (from, to) {
            (FLOAT, STRING) | (STRING, INT | FLOAT) => {
                "numbers and strings do not convert; `prs` prints a string, `pri` an `int` and `prf` a `float`"
            }
            (INT, _) if operators::is_reference(to) => "a reference to nothing is written `null`",
            _ => return None,
        };
        Some(hint.into())
    }

    fn conversion_rule(&self, _: &Checker, _: BinaryOp, _: Ty, to: Ty) -> &'static str {
        if to == FLOAT {
            "an `int` beside a `float` becomes one"
        } else {
            "zero and `null` are false, and all else is true"
        }
    }
}
