//! ZScript, as GZDoom 4.15 has it.
//!
//! The files here are the language itself. [`engine`] has what exists only beside the engine's own
//! scripts, [`actors`] has `Default` and `States`, and [`verdict`] has what the game refuses although it
//! could be run. [`runtime`] has what a run needs in place of the engine's C++.

mod actors;
mod aggregates;
mod aliases;
mod border;
mod built_ins;
mod classes;
mod conversions;
mod declarations;
mod engine;
mod expressions;
mod files;
mod folding;
mod functions;
mod members;
mod messages;
mod names;
mod numbers;
mod operators;
mod order;
mod pointers;
mod runtime;
mod statements;
mod types;
mod vectors;
mod verdict;
mod warnings;
mod written_types;

use pentad_bytecode::LetterCase;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use pentad_parser::Span;
use pentad_parser::ast::{BinaryOp, Version};

use crate::check::{
    Checker, ConstantCondition, Contents, Dispatch, ErrorLine, Members, MissingEntryPoint,
    OperatorRules, Overriding, Policy, ProgramRules, RepeatedCase, Rules, SessionRules, Shadowing,
    SymbolKind, Units,
};
use crate::ir::{BrandId, Build, ClassId, Expr, FieldId, FunctionId, Interner, LocalId, Ty};
pub(super) use files::Files;
use types::*;

const POLICY: Policy = Policy {
    built_in_types: BUILT_IN_TYPES,
    root_class: Some("object"),
    this: "self",
    members: Members::InScope,
    operand_kinds: &[SymbolKind::Value, SymbolKind::Function, SymbolKind::Type],
    callee_kinds: &[SymbolKind::Function, SymbolKind::Type],
    shadowing: Shadowing::OuterAndParameters,
    dispatch: Dispatch::Marked,
    overriding: Overriding::BySignature,
    units: Units::Layered,
    is_embedded: true,
    repeated_case: RepeatedCase::Replaces,
    error_line: ErrorLine::OfStatement,
    constant_condition: ConstantCondition::SelectsArm,
    test_prefix: Some("test"),
    letter_case: LetterCase::Ignored,
    ..Policy::PLAIN
};

#[derive(Clone, Default)]
pub(super) struct ZScript {
    brands: RefCell<Interner<BrandId, Brand>>,
    names: RefCell<names::Names>,
    layouts: RefCell<HashMap<ClassId, aggregates::Layout>>,
    /// The classes whose descendants `new` may be asked for at run time.
    creatable: RefCell<Vec<ClassId>>,
    hazards: RefCell<warnings::Hazards>,
    /// The locals that point at a struct, array or map, though they are no parameters.
    pointers: RefCell<HashSet<(FunctionId, LocalId)>>,
    /// The value of each `if` condition that is a constant.
    decided: RefCell<HashMap<Span, bool>>,
    aliases: RefCell<HashMap<FieldId, aliases::Alias>>,
    runtime: RefCell<runtime::Runtime>,
    actors: RefCell<actors::Actors>,
    verdict: RefCell<verdict::Notes>,
    console: OnceCell<Rc<engine::ConsoleVariables>>,
}

impl ZScript {
    /// The version that the code being checked is written for.
    fn version(&self, c: &Checker) -> Version {
        files::version(c.sources(), c.span().file)
    }
}

impl Rules for ZScript {
    fn policy(&self) -> &'static Policy {
        &POLICY
    }
}

impl ProgramRules for ZScript {
    fn entry_point(&self, c: &mut Checker) -> Result<FunctionId, MissingEntryPoint> {
        let mains = c.runnable_functions(|c, function| c.ast(function).name.key == "main");
        let help = "give one class a `static void Main()`, or pass `--entry Class.Method`";
        c.sole_entry_point(mains).ok_or(MissingEntryPoint { key: "main", help })
    }

    fn complete(&self, c: &mut Checker) {
        self.define_runtime(c);
        self.define_class_tables(c);
        // Anything else may add names.
        if c.is_settled() {
            self.define_name_table(c);
        }
    }

    fn write(&self, c: &mut Checker, value: Expr) -> Option<Expr> {
        let empty = c.zero(STRING);
        let text = self.binary(c, BinaryOp::Concatenate, empty, value)?;
        Some(c.call_helper("#write", [text]))
    }

    fn usual_types(&self, _: &mut Checker) -> [Ty; 4] {
        [BOOL, INT, DOUBLE, STRING]
    }
}

impl SessionRules for ZScript {
    fn fork(&self) -> Rc<dyn Rules> {
        Rc::new(self.clone())
    }

    fn contents(&self, c: &mut Checker, value: &Expr) -> Option<Contents> {
        match types::library_struct(c, value.ty) {
            Some("map") => Some(Contents::Entries),
            // The game's own text for an object is only its address.
            _ => (matches!(value.ty, Ty::Class(_)) && !types::is_struct(c, value.ty))
                .then_some(Contents::Fields),
        }
    }

    fn state_dump(&self, c: &mut Checker) -> Option<FunctionId> {
        Some(c.helper("#takenewnames"))
    }

    fn load_state_dump(&self, text: &str) {
        self.names.borrow_mut().adopt(text);
    }
}
