//! João.
//!
//! A value is an `any`, unless [`inference`] proves a narrower type. Every object is one of the VM's
//! tables, whose kind is the number of its class; a Function is a method's number, as an `i32`.
//! Whatever the instructions leave to their fallbacks is in the prelude.

mod access;
mod calls;
mod directory;
mod inference;
mod operators;
mod spelling;
mod start;
mod values;

use std::cell::{OnceCell, RefCell};
use std::path::Path;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use pentad_bytecode::{Op, Unit};
use pentad_parser::ast::{self, BinaryOp, ExprKind, Literal, TypeKind, UnaryOp};
use pentad_parser::{Code, Diagnostic, Input, Parsed, Span, joao};

use super::{Frontend, Included, Inclusion, Library};
use crate::Sources;
use crate::check::{
    Checker, Entity, Iteration, Lookup, Overloading, Policy, Rules, Shadowing, Usage, bitwise_op,
};
use crate::program::FunctionId;
use crate::tree::{Expr, Kind};
use crate::types::{Signature, Ty};
use access::Failure;
use directory::Directory;
use values::Static;

const ANY: Ty = Ty::Any;
const BOOLEAN: Ty = Ty::BOOL;
const INTEGER: Ty = Ty::I64;
const DOUBLE: Ty = Ty::F64;
const STRING: Ty = Ty::Str(Unit::Byte);
const FUNCTION: Ty = Ty::I32;

/// Only the library writes these. It gives `Rest` the remaining arguments as a table, and `Optional`
/// null if its argument is missing.
const POLICY: Policy = Policy {
    built_in_types: &[
        ("Value", ANY),
        ("Rest", ANY),
        ("Optional", ANY),
        ("Flag", BOOLEAN),
        ("Integer", INTEGER),
        ("Double", DOUBLE),
        ("Bytes", STRING),
        ("Function", FUNCTION),
        ("Small", Ty::I32),
        ("Unit", Ty::U8),
        ("Nothing", Ty::Void),
    ],
    shadowing: Shadowing::All,
    overloading: Overloading::Unchecked,
    lookup: Lookup::Late,
    ..Policy::PLAIN
};

pub(super) struct Files;

impl Frontend for Files {
    fn parse<'a>(&self, input: Input<'a>, _: &Sources) -> Parsed<'a> {
        joao::parse(input)
    }

    fn prelude(&self) -> Library {
        let text = concat!(
            include_str!("prelude/values.jao"),
            include_str!("prelude/objects.jao"),
            include_str!("prelude/natives.jao")
        );
        Library { name: "prelude.jao", text }
    }

    fn include(&self, path: &str, from: &Path, _root: &Path) -> Included {
        Included::FirstOf(vec![path.into(), from.with_file_name(path)])
    }

    fn inclusion(&self) -> Inclusion {
        Inclusion::InPlace
    }

    fn usual_types(&self) -> [&'static str; 5] {
        ["Nothing", "Flag", "Integer", "Double", "Bytes"]
    }

    fn declaration(
        &self,
        name: &str,
        params: &[(&str, char)],
        result: &str,
        native: &str,
    ) -> String {
        format!("/{name}({}) {result} = {native:?};", super::c_parameters(params))
    }

    fn rules(&self) -> Rc<dyn Rules> {
        Rc::new(Joao::default())
    }
}

#[derive(Default)]
struct Joao {
    directory: OnceCell<Directory>,
    /// By kind, the classes of a session's earlier entries.
    earlier_paths: Vec<String>,
    /// The proved type of each local, parameter and result, by the span of its declared one.
    proved: OnceCell<HashMap<Span, Ty>>,
    /// The function of each `const` block, in the order they run.
    const_blocks: OnceCell<Vec<FunctionId>>,
    /// Every global that the program may make.
    global_names: RefCell<HashSet<String>>,
    /// Globals of the compiler's and the prelude's own.
    statics: RefCell<HashMap<Static, Expr>>,
    dispatchers: RefCell<HashMap<calls::Dispatcher, FunctionId>>,
}

impl Joao {
    fn directory(&self) -> &Directory {
        self.directory.get().expect("the survey comes first")
    }
}

fn text(c: &mut Checker, text: &str) -> Expr {
    c.string(STRING, text.as_bytes())
}

/// Calls a function of the prelude, converting the arguments.
fn helper<const N: usize>(c: &mut Checker, key: &str, arguments: [Expr; N]) -> Expr {
    calls::call_converting(c, c.helper(key), arguments.into())
}

/// Throws an `/error`. For the checker's sake, it then gives a `ty`.
fn raise(c: &mut Checker, code: i64, message: &str, ty: Ty) -> Expr {
    let message = text(c, message);
    let throw = helper(c, "#raise", [c.constant(code), message]);
    c.after(vec![throw], c.zero(ty))
}

fn written_name<'a>(ty: &ast::Type<'a>) -> &'a str {
    if let TypeKind::Named(name) = ty.kind { name.key } else { "" }
}

impl Rules for Joao {
    fn policy(&self) -> &'static Policy {
        &POLICY
    }

    fn successor(&self) -> Rc<dyn Rules> {
        let mut statics = self.statics.borrow().clone();
        statics.retain(|which, _| matches!(which, Static::Named(_) | Static::Const(_)));
        let classes = self.directory.get().into_iter().flat_map(|it| &it.classes);
        let earlier_paths = classes.map(|class| class.path.clone()).collect();
        Rc::new(Self {
            statics: statics.into(),
            earlier_paths,
            global_names: self.global_names.clone(),
            ..Self::default()
        })
    }

    fn type_name(&self, _: &Checker, ty: Ty) -> String {
        match ty {
            Ty::Null => "Null",
            BOOLEAN => "Boolean",
            STRING => "String",
            _ => POLICY.built_in_name(ty),
        }
        .into()
    }

    fn special_type<'a>(&self, c: &mut Checker<'a>, written: &ast::Type<'a>) -> Option<Ty> {
        (written_name(written) == "Buffer").then(|| c.program.types.array_of(Ty::U8))
    }

    fn type_for(&self, _: &mut Checker, ty: Ty, usage: Usage, written: Span) -> Ty {
        let proved = self.proved.get().and_then(|proved| proved.get(&written));
        proved.copied().filter(|_| usage != Usage::Inferred).unwrap_or(ty)
    }

    fn survey(&self, c: &mut Checker) {
        let directory = self.directory.get_or_init(|| Directory::survey(c, &self.earlier_paths));
        let (proved, const_blocks) =
            inference::prove(c, directory, &mut self.global_names.borrow_mut());
        self.proved.get_or_init(|| proved);
        self.const_blocks.get_or_init(|| const_blocks);
    }

    fn special<'a>(&self, c: &mut Checker<'a>, expr: &ast::Expr<'a>) -> Option<Entity<'a>> {
        Some(Entity::Value(match expr.kind {
            ExprKind::Literal(_) | ExprKind::Unary(..) => return None,
            ExprKind::Binary(op, left, right) => operators::written_binary(c, op, left, right),
            ExprKind::Assign(op, target, value) => self.assignment(c, op, target, value),
            ExprKind::Call { callee, arguments } => self.call(c, callee, arguments),
            ExprKind::New { ty, arguments } => self.construct(c, written_name(ty), arguments),
            ExprKind::Cast(ty, value) => values::require(c, written_name(ty), value),
            ExprKind::ArrayLiteral(items) => self.table_literal(c, items),
            ExprKind::Lambda(_) if c.current_function().is_none() => c.fail(Diagnostic::new(
                Code::NotConstant,
                expr.span,
                "a `const` block can only be inside a function",
            )),
            ExprKind::Lambda(block) => self.static_(c, Static::Const(block.span)),
            _ => self.read(c, expr, Failure::Raises),
        }))
    }

    fn literal(&self, c: &mut Checker, literal: Literal) -> Expr {
        match literal {
            Literal::Bool(value) => c.constant(value),
            Literal::Integer(value) => c.constant(value as i64),
            Literal::Float(value) => c.constant(value),
            Literal::Text(bytes) => c.string(STRING, bytes),
            _ => c.zero(Ty::Null),
        }
    }

    /// A program's own values only ever widen to `any`. The rest serves the prelude.
    fn convert(&self, c: &mut Checker, value: Expr, to: Ty) -> Result<Expr, Expr> {
        match (value.ty, to) {
            (_, ANY) => Ok(c.to_any(value)),

            (Ty::Scalar(_), Ty::Scalar(_)) => Ok(value.convert(to)),
            (ANY, _) => Ok(value.wrap(to, |any| Kind::Unwrap(Box::new(any)))),
            _ => Err(value),
        }
    }

    fn condition(&self, c: &mut Checker, value: Expr) -> Expr {
        operators::truth(c, value)
    }

    fn unary(&self, c: &mut Checker, op: UnaryOp, operand: Expr) -> Option<Expr> {
        Some(operators::unary(c, op, operand))
    }

    fn binary(&self, c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Option<Expr> {
        Some(operators::binary(c, op, left, right))
    }

    fn iterate(&self, c: &mut Checker, collection: Expr, _variables: usize) -> Option<Iteration> {
        Some(values::iterate(c, collection))
    }

    fn stray_jump(&self, c: &mut Checker) -> Option<Expr> {
        let error = text(c, "there are not enough loops to leave");
        let error = helper(c, "#error", [c.constant(4_i64), error]);
        Some(c.apply(Op::Throw, [error], Ty::Void))
    }

    fn uncaught(&self, c: &mut Checker, thrown: Expr) -> Expr {
        helper(c, "#uncaught", [thrown])
    }

    fn print(&self, c: &mut Checker, value: Expr) -> Option<Expr> {
        Some(self.invoke(c, self.directory().functions["print"], vec![value]))
    }

    fn usual_types(&self, _: &mut Checker) -> [Ty; 4] {
        [BOOLEAN, INTEGER, DOUBLE, STRING]
    }

    fn conversion_rule(&self, _: &Checker, op: BinaryOp, from: Ty, to: Ty) -> &'static str {
        match (from, to) {
            (_, STRING) => "`..` joins the texts of its operands",
            (_, BOOLEAN) => "everything but `null` and `false` is true",
            (_, DOUBLE) => "if either operand is a Double, both become one",
            (DOUBLE, _) if bitwise_op(op).is_some() => {
                "a bitwise operator takes a Double's IEEE bits"
            }
            (DOUBLE, _) => "a shift truncates a Double",
            _ => "a Boolean counts as 1 or 0",
        }
    }

    fn entry_point(&self, c: &mut Checker) -> Result<FunctionId, &'static str> {
        self.start_up(c)
    }

    fn set_up(&self, c: &mut Checker) -> Vec<FunctionId> {
        vec![c.synthesise("run", c.library_span(), Signature::BARE, |c, _| self.preparation(c))]
    }

    fn keep_variable(&self, c: &mut Checker, name: ast::Name, value: Expr) -> Result<Expr, Expr> {
        self.global_names.borrow_mut().insert(name.key.into());
        let (globals, name) =
            (self.static_(c, Static::Named("#globals".into())), text(c, name.text));
        Ok(helper(c, "#setGlobal", [globals, name, value]))
    }
}
