//! JFlat and Dice. One program may mix the two: each expression follows its own file's dialect.

mod built_ins;
mod conversions;
mod operators;

use std::path::Path;
use std::rc::Rc;

use pentad_parser::ast::{self, BinaryOp, ExprKind, Literal, Name, StmtKind, UnaryOp};
use pentad_parser::jflat::{self, Dialect};
use pentad_parser::{Input, Parsed, Span};

use super::{Frontend, Included, Language, Library};
use crate::Sources;
use crate::check::{Argument, Checker, Dispatch, Entity, Policy, Rules, Shadowing};
use crate::program::{ClassId, FunctionId};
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
    shadowing: Shadowing::None,
    dispatch: Dispatch::All,
    ..Policy::PLAIN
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
    fn parse<'a>(&self, input: Input<'a>, sources: &Sources) -> Parsed<'a> {
        jflat::parse(input, dialect(sources[input.file].language))
    }

    fn prelude(&self) -> Library {
        Library { name: "prelude.jf", text: include_str!("prelude.jf") }
    }

    fn include(&self, path: &str, from: &Path, _root: &Path) -> Included {
        match path {
            "stdlib" => {
                Included::Library(Library { name: "stdlib.jf", text: include_str!("stdlib.jf") })
            }
            _ => Included::FirstOf(vec![from.with_file_name(path), path.into()]),
        }
    }

    fn usual_types(&self) -> [&'static str; 5] {
        ["void", "bool", "int", "float", "char[]"]
    }

    fn rules(&self) -> Rc<dyn Rules> {
        Rc::new(JFlat)
    }
}

impl Rules for JFlat {
    fn policy(&self) -> &'static Policy {
        &POLICY
    }

    fn successor(&self) -> Rc<dyn Rules> {
        Rc::new(Self)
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
            Literal::Unsigned(_) | Literal::Symbol(_) => unreachable!("the lexer makes none"),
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

    fn special<'a>(&self, c: &mut Checker<'a>, expr: &ast::Expr<'a>) -> Option<Entity<'a>> {
        let ExprKind::ArrayLiteral(elements) = expr.kind else { return None };
        let elements: Vec<Expr> = elements.iter().map(|element| c.value(element)).collect();
        let first_typed = elements.iter().map(|element| element.ty).find(|&ty| ty != Ty::Null);
        let ty = c.program.types.array_of(first_typed.unwrap_or(INT));
        Some(c.array_of(ty, elements).into())
    }

    fn member<'a>(
        &self,
        c: &mut Checker<'a>,
        subject: Entity<'a>,
        name: Name<'a>,
    ) -> Result<Entity<'a>, Entity<'a>> {
        match subject {
            Entity::Value(array) | Entity::Place(array, _)
                if name.key == "length" && matches!(array.ty, Ty::Array(_)) =>
            {
                Ok(built_ins::length(c, array, name).into())
            }
            _ => Err(subject),
        }
    }

    fn built_in_call<'a>(
        &self,
        c: &mut Checker<'a>,
        _print: FunctionId,
        _: Option<Entity<'a>>,
        arguments: Vec<Argument<'a>>,
    ) -> Expr {
        built_ins::print(c, arguments)
    }

    fn audit_class(&self, c: &mut Checker, class: ClassId) {
        built_ins::forbid_as_method_names(c, class);
    }

    fn always_returns(
        &self,
        function: &ast::Function,
        body: &[ast::Stmt],
    ) -> Result<(), (Span, &'static str)> {
        const HELP: &str =
            "the last statement must itself be a `return`, even after an `if` that always returns";
        match body.last() {
            Some(ast::Stmt { kind: StmtKind::Return(_), .. }) => Ok(()),
            _ => Err((function.span.to(function.name.span), HELP)),
        }
    }

    fn print(&self, c: &mut Checker, value: Expr) -> Option<Expr> {
        let newline = c.constant(b'\n');
        Some(built_ins::print(c, vec![value.into(), newline.into()]))
    }

    fn usual_types(&self, c: &mut Checker) -> [Ty; 4] {
        [BOOL, INT, FLOAT, c.program.types.array_of(CHAR)]
    }

    fn conversion_rule(&self, _: &Checker, _: BinaryOp, from: Ty, to: Ty) -> &'static str {
        match (from, to) {
            (FLOAT, _) => "the left operand decides the type",
            (_, FLOAT) => "an `int` beside a `float` is widened",
            _ => "a `char` is computed as an `int`",
        }
    }

    fn complete(&self, c: &mut Checker) {
        built_ins::skip_unused_arguments(c);
    }

    fn entry_point(&self, c: &mut Checker) -> Result<FunctionId, &'static str> {
        built_ins::entry_point(c)
    }
}
