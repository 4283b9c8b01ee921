//! JFlat and Dice. One program may mix the two: each expression follows its own file's dialect.

mod built_ins;
mod conversions;
mod operators;

use std::path::Path;

use pentad_parser::ast::{self, BinaryOp, Literal, Name, StmtKind, UnaryOp};
use pentad_parser::jflat::{self, Dialect};
use pentad_parser::{Input, Parsed};

use super::{Frontend, Included, Language, Library};
use crate::check::{Checker, Policy, Rules};
use crate::program::FunctionId;
use crate::tree::Expr;
use crate::types::Ty;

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
    this: "this",
    reserved_methods: &[
        "print", "exit", "getchar", "input", "malloc", "open", "close", "read", "write", "lseek",
    ],
};

fn dialect(language: Language) -> Dialect {
    if language == Language::Dice { Dialect::Dice } else { Dialect::JFlat }
}

/// The dialect of the expression being checked.
fn current_dialect(c: &Checker) -> Dialect {
    dialect(c.sources[c.span().file].language)
}

pub(super) struct JFlat;

impl Frontend for JFlat {
    fn parse<'a>(&self, input: Input<'a>, language: Language) -> Parsed<'a> {
        jflat::parse(input, dialect(language))
    }

    fn prelude(&self) -> Library {
        Library { name: "prelude.jf", text: include_str!("prelude.jf") }
    }

    fn include(&self, path: &str, from: &Path) -> Included {
        match path {
            "stdlib" => {
                Included::Library(Library { name: "stdlib.jf", text: include_str!("stdlib.jf") })
            }
            _ => Included::FirstOf(vec![from.with_file_name(path), path.into()]),
        }
    }

    fn rules(&self) -> Box<dyn Rules> {
        Box::new(JFlat)
    }
}

impl Rules for JFlat {
    fn policy(&self) -> &'static Policy {
        &POLICY
    }

    fn type_name(&self, c: &Checker, ty: Ty) -> String {
        match ty {
            Ty::Class(class) => format!("class {}", c.program.classes[class].name),
            Ty::Array(element) => {
                format!("{}[]", self.type_name(c, c.program.types.elements[element]))
            }
            Ty::Null => "null".into(),
            _ => POLICY.built_in_name(ty).into(),
        }
    }

    fn literal(&self, c: &mut Checker, literal: Literal) -> Expr {
        match literal {
            Literal::Null => c.zero(Ty::Null),
            Literal::Bool(value) => c.constant(value),
            Literal::Integer(value) => c.constant(value as i32),
            Literal::Float(value) => c.constant(value),
            Literal::Char(value) => c.constant(value),
            Literal::Text(bytes) => {
                let ty = c.program.types.array_of(CHAR);
                c.data(ty, [bytes, &[0]].concat())
            }
        }
    }

    fn convert(&self, c: &mut Checker, value: Expr, to: Ty) -> Result<Expr, Expr> {
        conversions::implicit(c, value, to)
    }

    fn conversion_hint(&self, c: &Checker, from: Ty, to: Ty) -> Option<String> {
        conversions::hint(current_dialect(c), from, to).map(Into::into)
    }

    fn unary(&self, c: &mut Checker, op: UnaryOp, operand: Expr) -> Option<Expr> {
        operators::unary(c, op, operand)
    }

    fn binary(&self, c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Option<Expr> {
        operators::binary(c, op, left, right)
    }

    fn binary_hint(&self, c: &Checker, op: BinaryOp, left: Ty, right: Ty) -> Option<String> {
        operators::hint(c, op, left, right).map(Into::into)
    }

    fn common_type(&self, elements: &[Expr]) -> Ty {
        elements.iter().map(|element| element.ty).find(|&ty| ty != Ty::Null).unwrap_or(INT)
    }

    fn built_in_member(&self, c: &mut Checker, object: Expr, name: Name) -> Option<Expr> {
        (name.key == "length").then(|| built_ins::length(c, object, name))?
    }

    fn built_in_call<'a>(
        &self,
        c: &mut Checker<'a>,
        name: Name,
        arguments: &[ast::Expr<'a>],
    ) -> Option<Expr> {
        (name.key == "print").then(|| built_ins::print(c, arguments))
    }

    fn always_returns(&self, body: &[ast::Stmt]) -> Result<(), &'static str> {
        match body.last() {
            Some(ast::Stmt { kind: StmtKind::Return(_), .. }) => Ok(()),
            _ => Err(
                "the last statement must itself be a `return`, even after an `if` that always returns",
            ),
        }
    }

    fn entry_point(&self, c: &mut Checker) -> Result<FunctionId, &'static str> {
        built_ins::entry_point(c)
    }
}
