//! butter.
//!
//! A `string` is a constant array of bytes, so that it can be null and is compared by identity.

mod operators;
mod program;

use std::path::Path;
use std::rc::Rc;

use pentad_parser::ast::{self, BinaryOp, Literal, UnaryOp};
use pentad_parser::{Input, Parsed, butter};

use super::{Frontend, Included, Inclusion, Library};
use crate::Sources;
use crate::check::{Checker, Construction, Dispatch, Entity, Policy, Rules};
use crate::program::{ClassId, FunctionId};
use crate::tree::Expr;
use crate::types::{BrandId, Ty, Types};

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

pub(super) struct Butter;

impl Frontend for Butter {
    fn parse<'a>(&self, input: Input<'a>, _: &Sources) -> Parsed<'a> {
        butter::parse(input)
    }

    fn prelude(&self) -> Library {
        Library { name: "prelude.butter", text: include_str!("prelude.butter") }
    }

    fn include(&self, path: &str, from: &Path, _root: &Path) -> Included {
        Included::FirstOf(vec![from.with_file_name(path)])
    }

    fn inclusion(&self) -> Inclusion {
        Inclusion::InPlace
    }

    fn usual_types(&self) -> [&'static str; 5] {
        ["void", "int", "int", "float", "string"]
    }

    fn rules(&self) -> Rc<dyn Rules> {
        Rc::new(Butter)
    }
}

impl Rules for Butter {
    fn policy(&self) -> &'static Policy {
        &POLICY
    }

    fn successor(&self) -> Rc<dyn Rules> {
        Rc::new(Self)
    }

    fn start(&self, types: &mut Types) {
        let bytes = types.array_of(Ty::U8);
        types.brands.push(bytes);
    }

    fn type_name(&self, c: &Checker, ty: Ty) -> String {
        match ty {
            Ty::Class(class) => c.program.classes[class].name.clone(),
            Ty::Array(element) => {
                format!("{}[]", self.type_name(c, c.program.types.elements[element]))
            }
            Ty::Null => "null".into(),
            _ => POLICY.built_in_name(ty).into(),
        }
    }

    fn survey(&self, c: &mut Checker) {
        program::forbid_shared_names(c);
    }

    fn audit_class(&self, c: &mut Checker, class: ClassId) {
        program::audit_struct(c, class);
    }

    fn special<'a>(&self, c: &mut Checker<'a>, expr: &ast::Expr<'a>) -> Option<Entity<'a>> {
        operators::warn_of_assigned_sequence(c, expr);
        None
    }

    fn literal(&self, c: &mut Checker, literal: Literal) -> Expr {
        match literal {
            Literal::Integer(value) => c.constant(value as i32),
            Literal::Float(value) => c.constant(value as f32),
            Literal::Text(bytes) => c.shared_data(STRING, bytes),
            _ => c.zero(Ty::Null),
        }
    }

    fn convert(&self, c: &mut Checker, value: Expr, to: Ty) -> Result<Expr, Expr> {
        match (value.ty, to) {
            (Ty::Scalar(_), Ty::Scalar(_)) => Ok(value.convert(to)),
            (Ty::Null, _) if operators::is_reference(to) => Ok(c.null_as(value, to)),

            _ => Err(value),
        }
    }

    fn conversion_hint(&self, _: &Checker, from: Ty, to: Ty) -> Option<String> {
        (from == INT && operators::is_reference(to))
            .then(|| "a reference to nothing is written `null`".into())
    }

    fn condition(&self, c: &mut Checker, value: Expr) -> Expr {
        operators::truth(c, value)
    }

    fn unary(&self, c: &mut Checker, op: UnaryOp, operand: Expr) -> Option<Expr> {
        operators::unary(c, op, operand)
    }

    fn binary(&self, c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Option<Expr> {
        operators::binary(c, op, left, right)
    }

    fn conditional(
        &self,
        c: &mut Checker,
        condition: Expr,
        then: Expr,
        otherwise: Expr,
    ) -> Option<Expr> {
        let [then, otherwise] = operators::unify(c, then, otherwise)?;
        Some(c.choose(condition, then, otherwise))
    }

    fn print(&self, c: &mut Checker, value: Expr) -> Option<Expr> {
        let write = match value.ty {
            INT => "pri",
            FLOAT => "prf",
            STRING => "prs",
            _ => return None,
        };
        let newline = c.shared_data(STRING, b"\n");
        let steps = vec![c.call_helper(write, [value]), c.call_helper("prs", [newline])];
        Some(c.block(steps))
    }

    fn usual_types(&self, _: &mut Checker) -> [Ty; 4] {
        [INT, INT, FLOAT, STRING]
    }

    fn conversion_rule(&self, _: &Checker, _: BinaryOp, _: Ty, to: Ty) -> &'static str {
        if to == FLOAT {
            "an `int` beside a `float` becomes one"
        } else {
            "zero and `null` are false, and all else is true"
        }
    }

    fn entry_point(&self, c: &mut Checker) -> Result<FunctionId, &'static str> {
        program::entry_point(c)
    }

    fn set_up(&self, c: &mut Checker) -> Vec<FunctionId> {
        program::named(c, "#init")
    }
}
