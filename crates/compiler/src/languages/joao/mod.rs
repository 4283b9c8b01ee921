//! João.
//!
//! A value is an `any`, unless [`inference`] proves a narrower type. Every object is one of the VM's
//! tables, whose kind is the number of its class; a Function is a method's number, as an `i32`.
//! Whatever the instructions leave to their fallbacks is in the prelude.

mod access;
mod border;
mod calls;
mod directory;
mod expressions;
mod files;
mod inference;
mod names;
mod operators;
mod pitfalls;
mod session;
mod spelling;
mod start;
mod values;

use std::cell::{OnceCell, RefCell};

use foldhash::{HashMap, HashSet};
use pentad_bytecode::{Op, Unit};
use pentad_parser::Habits;
use pentad_parser::Span;
use pentad_parser::ast::{self, BinaryOp, TypeKind};
use pentad_parser::joao::HABITS;

use crate::check::{
    BodyRules, Checker, DeclarationRules, Iteration, Lookup, MessageRules, Overloading, Policy,
    Rules, Shadowing, TypeRules, Usage, bitwise_op,
};
use crate::ir::{Build, Expr, FunctionId, Ty};
use directory::Directory;
pub(super) use files::Files;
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
    lookup: Lookup::Dynamic,
    uncaught_handler: Some("#uncaught"),
    ..Policy::PLAIN
};

#[derive(Default)]
pub(super) struct Joao {
    directory: OnceCell<Directory>,
    /// By kind, the classes of a session's earlier inputs.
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
        self.directory.get().expect("the analysis comes first")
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
}

impl TypeRules for Joao {
    fn special_type<'a>(&self, c: &mut Checker<'a>, written: &ast::Type<'a>) -> Option<Ty> {
        (written_name(written) == "Buffer").then(|| c.types_mut().array_of(Ty::U8))
    }

    fn variable_type(&self, _: &mut Checker, ty: Ty, usage: Usage, written: Span) -> Ty {
        let proved = self.proved.get().and_then(|proved| proved.get(&written));
        proved.copied().filter(|_| usage != Usage::Inferred).unwrap_or(ty)
    }
}

impl DeclarationRules for Joao {
    fn analyse(&self, c: &mut Checker) {
        let directory = self.directory.get_or_init(|| Directory::collect(c, &self.earlier_paths));
        let (proved, const_blocks) =
            inference::prove(c, directory, &mut self.global_names.borrow_mut());
        self.proved.get_or_init(|| proved);
        self.const_blocks.get_or_init(|| const_blocks);
    }
}

impl BodyRules for Joao {
    fn iterate<'a>(
        &self,
        c: &mut Checker<'a>,
        collection: Expr,
        _variables: &[ast::Variable<'a>],
    ) -> Option<Iteration> {
        Some(values::iterate(c, collection))
    }

    fn stray_jump(&self, c: &mut Checker) -> Option<Expr> {
        let error = text(c, "there are not enough loops to leave");
        let error = helper(c, "#error", [c.constant(4_i64), error]);
        Some(c.apply(Op::Throw, [error], Ty::Void))
    }
}

impl MessageRules for Joao {
    fn habits(&self) -> &'static Habits {
        HABITS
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
}
