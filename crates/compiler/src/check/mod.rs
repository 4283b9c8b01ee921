//! Turns syntax trees into a typed [`Program`], by one language's [`Rules`].
//!
//! Nothing is checked before something needs it: not a function, nor a signature, nor a field's
//! type. [`goal`] says what is needed first. Checking goes on after an error: what is wrong gets the
//! type `Error`, which fits everywhere, so that one mistake is reported once.

mod argument;
mod array;
mod assign;
mod body;
mod build;
mod call;
mod class;
mod constructor;
mod convert;
mod declare;
mod entity;
mod entry;
mod exception;
mod explain;
mod expr;
mod function;
mod function_value;
mod generic;
mod goal;
mod instance;
mod jump;
mod locals;
mod lone;
mod loops;
mod member;
mod method;
mod namespace;
mod overload;
mod redefine;
mod report;
mod rules;
mod scope;
mod stmt;
mod structure;
mod switch;
mod top_level;
mod variable;
mod work;
mod written_type;

use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use index_vec::IndexVec;
use pentad_parser::ast::Item;
use pentad_parser::{Diagnostic, FileId, Privilege, Span};

use crate::Sources;
use crate::program::{ClassId, ConstantId, FieldId, FunctionId, MethodId, Program};
use crate::tree::{Expr, Site};
use crate::types::Ty;
pub(crate) use argument::Argument;
use body::Context;
pub(crate) use build::{arithmetic_op, bitwise_op, comparison_op, shift_op};
use class::ClassInfo;
use entity::Binding;
pub(crate) use entity::{Entity, Lock};
pub(crate) use entry::{Entry, Plan};
use function::FunctionInfo;
use generic::{Template, TemplateId};
pub(crate) use goal::check;
pub(crate) use rules::*;
pub(crate) use scope::Sort;
use scope::{Scope, ScopeId};
use top_level::Step;
use variable::{Late, LateId};
pub(crate) use work::NODE;
use work::{Allowance, DECLARATION, Work};

#[derive(Clone)]
pub(crate) struct Checker<'a> {
    rules: Rc<dyn Rules>,
    policy: &'static Policy,
    pub(crate) sources: Sources,
    /// The program's files before this one are those of a session's earlier entries.
    first_new_file: FileId,
    pub(crate) program: Program,
    /// Whether the embedder may call the program's functions, and it so needs no entry point.
    pub(crate) is_open: bool,
    /// For a lone expression: what each part of it turned out to be.
    observed: Option<HashMap<Span, Expr>>,
    /// The declarations of all files, in the order that they count.
    pub(crate) items: Vec<&'a Item<'a>>,
    /// The statements of a session's entry, in order.
    statements: Vec<FunctionId>,
    /// The names of the declarations that later entries have replaced.
    replaced: HashSet<Span>,
    diagnostics: Vec<Diagnostic>,

    scopes: IndexVec<ScopeId, Scope<'a>>,
    templates: IndexVec<TemplateId, Template<'a>>,
    classes: IndexVec<ClassId, ClassInfo<'a>>,
    /// `None` for a function that the compiler made itself.
    functions: IndexVec<FunctionId, Option<FunctionInfo<'a>>>,
    /// Variables, constants and aliases outside functions.
    lates: IndexVec<LateId, Late<'a>>,
    /// `None` for a field that holds what a lambda captures.
    field_sources: IndexVec<FieldId, Option<LateId>>,
    class_instances: usize,
    work: Work,
    /// For finding names that are like unknown ones. When it is used up, errors go without.
    suggestions: Allowance,
    function_instances: HashMap<(FunctionId, Vec<Ty>), FunctionId>,
    /// The functions that make a method, or a primitive, usable as a value.
    thunks: HashMap<(FunctionId, Binding), FunctionId>,
    /// The functions that give globals their first values, in the order they were checked.
    initialisers: Vec<FunctionId>,
    /// Whether the program has a `throw`.
    throws: bool,
    /// Whether anything calls each virtual method.
    is_called: IndexVec<MethodId, bool>,
    bound_interfaces: HashSet<(ClassId, MethodId)>,
    strings: HashMap<(Ty, Vec<u8>), ConstantId>,

    /// Needed, but not yet checked.
    pending: Vec<FunctionId>,
    /// The function being checked.
    context: Context<'a>,
    /// Where the nodes that are built now come from.
    site: Site,
    nesting: u32,
}

impl<'a> Checker<'a> {
    pub(crate) fn new(rules: Rc<dyn Rules>, sources: Sources) -> Self {
        Self {
            policy: rules.policy(),
            rules,
            work: Work::allowed_for(&sources),
            sources,
            first_new_file: Sources::ROOT,
            program: Program::default(),
            is_open: false,
            observed: None,
            items: Vec::new(),
            statements: Vec::new(),
            replaced: HashSet::default(),
            diagnostics: Vec::new(),
            scopes: IndexVec::from_vec(vec![Scope::default()]),
            templates: IndexVec::new(),
            classes: IndexVec::new(),
            functions: IndexVec::new(),
            lates: IndexVec::new(),
            field_sources: IndexVec::new(),
            class_instances: 0,
            suggestions: Allowance::new(report::SUGGESTION_STEPS),
            function_instances: HashMap::default(),
            thunks: HashMap::default(),
            initialisers: Vec::new(),
            throws: false,
            is_called: IndexVec::new(),
            bound_interfaces: HashSet::default(),
            strings: HashMap::default(),
            pending: Vec::new(),
            context: Context::new(ScopeId::GLOBAL),
            site: Site::start_of(Span::start_of(Sources::ROOT)),
            nesting: 0,
        }
    }

    /// They are not borrowed from the checker, since they take it to work on.
    fn rules(&self) -> Rc<dyn Rules> {
        self.rules.clone()
    }

    pub(crate) fn is_library(&self, span: Span) -> bool {
        self.sources[span.file].privilege == Privilege::Library
    }

    /// A place to charge code to that no one wrote, so that errors name the program's call of it.
    pub(crate) fn library_span(&self) -> Span {
        let prelude = self.sources.iter().position(|source| source.privilege == Privilege::Library);
        Span::start_of(FileId(prelude.expect("every language has a prelude") as u32))
    }

    /// The source being checked now.
    pub(crate) fn span(&self) -> Span {
        self.site.span
    }
}
