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
mod convert;
mod declare;
mod entity;
mod expr;
mod function;
mod goal;
mod instance;
mod locals;
mod loops;
mod member;
mod report;
mod rules;
mod scope;
mod stmt;
mod switch;
mod variable;
mod written_type;

use foldhash::HashMap;
use index_vec::IndexVec;
use pentad_parser::{Diagnostic, Privilege, Span};

use crate::Sources;
use crate::program::{ClassId, ConstantId, FieldId, FunctionId, MethodId, Program};
use crate::tree::Site;
use crate::types::Ty;
pub(crate) use argument::Argument;
use body::Context;
pub(crate) use build::{arithmetic_op, bitwise_op, comparison_op};
use class::ClassInfo;
use declare::{Template, TemplateId};
pub(crate) use entity::{Entity, Lock};
use function::FunctionInfo;
pub(crate) use goal::check;
pub(crate) use rules::*;
pub(crate) use scope::Sort;
use scope::{Scope, ScopeId};
use variable::{Late, LateId};

pub(crate) struct Checker<'a> {
    rules: &'a dyn Rules,
    policy: &'static Policy,
    pub(crate) sources: &'a Sources,
    pub(crate) program: Program,
    diagnostics: Vec<Diagnostic>,

    scopes: IndexVec<ScopeId, Scope<'a>>,
    templates: IndexVec<TemplateId, Template<'a>>,
    classes: IndexVec<ClassId, ClassInfo<'a>>,
    /// `None` for a function that the compiler made itself.
    functions: IndexVec<FunctionId, Option<FunctionInfo<'a>>>,
    /// Variables, constants and aliases outside functions.
    lates: IndexVec<LateId, Late<'a>>,
    field_sources: IndexVec<FieldId, LateId>,
    /// Whether anything calls each virtual method.
    is_called: IndexVec<MethodId, bool>,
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
    fn new(rules: &'a dyn Rules, sources: &'a Sources) -> Self {
        Self {
            rules,
            policy: rules.policy(),
            sources,
            program: Program::default(),
            diagnostics: Vec::new(),
            scopes: IndexVec::from_vec(vec![Scope::default()]),
            templates: IndexVec::new(),
            classes: IndexVec::new(),
            functions: IndexVec::new(),
            lates: IndexVec::new(),
            field_sources: IndexVec::new(),
            is_called: IndexVec::new(),
            strings: HashMap::default(),
            pending: Vec::new(),
            context: Context::new(ScopeId::GLOBAL),
            site: Site { span: Span::start_of(Sources::ROOT), anchor: 0 },
            nesting: 0,
        }
    }

    pub(crate) fn is_library(&self, span: Span) -> bool {
        self.sources[span.file].privilege == Privilege::Library
    }

    /// The source being checked now.
    pub(crate) fn span(&self) -> Span {
        self.site.span
    }
}
