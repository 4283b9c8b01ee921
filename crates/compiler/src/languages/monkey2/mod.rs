//! Monkey2.
//!
//! `Variant`, `TypeInfo` and `Void Ptr` are structs of the prelude. Enums and arrays of several
//! dimensions are branded types. An array of no elements is always null.

mod arrays;
mod border;
mod built_ins;
mod comparison;
mod conversions;
mod declarations;
mod expressions;
mod files;
mod functions;
mod messages;
mod modules;
mod numbers;
mod operators;
mod pointers;
mod types;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;
use index_vec::IndexVec;
use pentad_bytecode::{Scalar, Unit};
use pentad_parser::ast;

use crate::check::{
    ArrayClass, BodyRules, Checker, Construction, Contents, ErrorLine, Fields, Iteration, Members,
    MissingEntryPoint, Namespaces, NullCall, Overloading, Policy, ProgramRules, Receivers, Rules,
    SessionRules, SymbolKind,
};
use crate::ir::{Body, BrandId, ClassId, Expr, FunctionId, Ty, Types};
pub(super) use files::Files;
use types::Brand;

const BOOL: Ty = Ty::BOOL;
const INT: Ty = Ty::I32;
const STRING: Ty = Ty::Str(Unit::Wide);

const POLICY: Policy = Policy {
    built_in_types: &[
        ("void", Ty::Void),
        ("bool", BOOL),
        ("byte", Ty::Scalar(Scalar::I8)),
        ("ubyte", Ty::U8),
        ("short", Ty::Scalar(Scalar::I16)),
        ("ushort", Ty::Scalar(Scalar::U16)),
        ("int", INT),
        ("uint", Ty::U32),
        ("long", Ty::I64),
        ("ulong", Ty::U64),
        ("float", Ty::F32),
        ("double", Ty::F64),
        ("string", STRING),
        ("#Utf8", Ty::Str(Unit::Byte)),
    ],
    root_class: Some("object"),
    array_class: Some(ArrayClass { key: "#Array", keyword: "array" }),
    fields: Fields::MayHideInherited,
    has_void_arms: true,
    this: "Self",
    members: Members::InScope,
    operand_kinds: &[SymbolKind::Value, SymbolKind::Function, SymbolKind::Type],
    callee_kinds: &[SymbolKind::Function, SymbolKind::Value, SymbolKind::Type],
    error_line: ErrorLine::OfStatement,
    overloading: Overloading::Nearest { conversions: "to" },
    construction: Construction::Chained { key: "new" },
    receivers: Receivers::Bound,
    namespaces: Some(Namespaces { default: "default", always_open: "monkey" }),
    null_call: NullCall::GivesDefault,
    throwable_class: Some("throwable"),
    uncaught_handler: Some("#Uncaught"),
    ..Policy::PLAIN
};

#[derive(Clone, Default)]
pub(super) struct Monkey2 {
    brands: RefCell<IndexVec<BrandId, Brand>>,
    /// The `Null` of each struct.
    nulls: RefCell<HashMap<ClassId, Expr>>,
    /// Whether each struct's methods take a pointer to it.
    addressed: RefCell<HashMap<ClassId, bool>>,
    /// Whether the program can tell when an object is collected.
    has_weak_references: Cell<bool>,
    /// For each function type, the function that runs a chain of two.
    chains: RefCell<HashMap<Ty, FunctionId>>,
}

fn text(c: &mut Checker, text: &str) -> Expr {
    c.string(STRING, &text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
}

/// A class or struct of the prelude that is not generic.
fn prelude_type(c: &mut Checker, key: &str) -> Ty {
    let class = c.library_class(key, &[]);
    c.type_of_class(class)
}

impl Rules for Monkey2 {
    fn policy(&self) -> &'static Policy {
        &POLICY
    }
}

impl BodyRules for Monkey2 {
    fn iterate<'a>(
        &self,
        c: &mut Checker<'a>,
        collection: Expr,
        _variables: &[ast::Variable<'a>],
    ) -> Option<Iteration> {
        arrays::iterate(c, collection)
    }

    fn finish_body(&self, body: &mut Body, types: &mut Types) {
        pointers::move_addressed_locals(body, types);
        // Its locals must let go of their objects when it returns.
        body.needs_own_frame |=
            self.has_weak_references.get() && body.locals.iter().any(|ty| ty.scalar().is_none());
    }
}

impl ProgramRules for Monkey2 {
    fn entry_point(&self, c: &mut Checker) -> Result<FunctionId, MissingEntryPoint> {
        let mains =
            c.runnable_functions(|c, it| c.ast(it).name.key == "Main" && c.owner(it).is_none());
        // An imported file may have a `Main` of its own, in another namespace.
        mains
            .first()
            .copied()
            .ok_or(MissingEntryPoint { key: "Main", help: "declare `Function Main()`" })
    }

    fn complete(&self, c: &mut Checker) {
        let object = c.library_class("object", &[]);
        let method = c.method_named(object, "#Type").expect("the prelude declares it");
        c.override_everywhere(method, |c, class| self.type_info(c, Ty::Class(class)));
    }

    fn write(&self, c: &mut Checker, value: Expr) -> Option<Expr> {
        let text = c.try_convert(value, STRING).ok()?;
        let bytes = c.call_helper("#Encode", [text]);
        Some(c.call_helper("#Write", [bytes]))
    }

    fn usual_types(&self, _: &mut Checker) -> [Ty; 4] {
        [BOOL, INT, Ty::F64, STRING]
    }
}

impl SessionRules for Monkey2 {
    fn fork(&self) -> Rc<dyn Rules> {
        Rc::new(self.clone())
    }

    fn contents(&self, c: &mut Checker, value: &Expr) -> Option<Contents> {
        let Ty::Class(class) = value.ty else { return None };
        let library =
            c.lineage(class).map(|it| c.class_ast(it).name).find(|it| c.is_library(it.span));
        match library?.key {
            "Map" => Some(Contents::Entries),
            "Stack" | "List" | "Deque" => {
                Some(Contents::Elements(c.call_library_method("ToArray", [value.clone()])))
            }
            _ => None,
        }
    }
}
