//! What the program declares, and what its names stand for.
//!
//! Declaring enters only names. A base class, a signature or a variable's type is resolved when it is
//! first wanted, so declarations may come in any order, and an unused part of a library costs little.

mod class;
mod declared;
mod extension;
mod function;
mod generic;
mod items;
mod lookup;
mod method;
mod namespace;
mod overriding;
mod scope;
mod structure;
mod variable;
mod written_type;

use std::collections::BTreeSet;

use foldhash::HashMap;
use index_vec::IndexVec;
use pentad_parser::ast::{self, Item, Name};

use crate::ir::{ClassId, FieldId, FunctionId, GlobalId, MethodId, Ty};
use class::ClassInfo;
pub(crate) use declared::{Declared, Denotation};
use function::FunctionInfo;
pub(super) use function::Primitive;
use generic::Template;
pub(super) use generic::TemplateId;
use scope::Scope;
pub(crate) use scope::SymbolKind;
pub(super) use scope::{Meaning, ScopeId, Symbol, Symbols};
use variable::LazyDeclaration;
pub(super) use variable::LazyId;

/// What is known of each declaration beyond what the typed program has. Only this folder changes it.
#[derive(Clone)]
pub(super) struct Declarations<'a> {
    /// Those of all files, in the order that they count.
    items: Vec<&'a Item<'a>>,
    scopes: IndexVec<ScopeId, Scope<'a>>,
    classes: IndexVec<ClassId, ClassInfo<'a>>,
    /// `None` for a function that the compiler made itself.
    functions: IndexVec<FunctionId, Option<FunctionInfo<'a>>>,
    lazies: IndexVec<LazyId, LazyDeclaration<'a>>,
    /// `None` for a field that the compiler made itself.
    field_sources: IndexVec<FieldId, Option<LazyId>>,
    templates: IndexVec<TemplateId, Template<'a>>,
    class_instances: usize,
    /// The namespaces that some file of the program has opened.
    opened_anywhere: BTreeSet<ScopeId>,
    /// Those that the program declares something in.
    own_namespaces: BTreeSet<ScopeId>,
    global_sources: HashMap<GlobalId, &'a ast::Variable<'a>>,
    function_instances: HashMap<(FunctionId, Vec<Ty>), FunctionId>,
}

impl<'a> Declarations<'a> {
    pub(super) fn new() -> Self {
        Self {
            items: Vec::new(),
            scopes: IndexVec::from_vec(vec![Scope::default()]),
            classes: IndexVec::new(),
            functions: IndexVec::new(),
            lazies: IndexVec::new(),
            field_sources: IndexVec::new(),
            templates: IndexVec::new(),
            class_instances: 0,
            opened_anywhere: BTreeSet::new(),
            own_namespaces: BTreeSet::new(),
            global_sources: HashMap::default(),
            function_instances: HashMap::default(),
        }
    }

    pub(super) fn class(&self, class: ClassId) -> &ClassInfo<'a> {
        &self.classes[class]
    }

    /// `None` for a function that the compiler made itself.
    pub(super) fn function(&self, function: FunctionId) -> Option<&FunctionInfo<'a>> {
        self.functions[function].as_ref()
    }

    /// The method that a call of a function goes through.
    pub(super) fn method_of(&self, function: FunctionId) -> Option<MethodId> {
        self.function(function)?.method
    }

    /// Leaves the next number to a function that has no declaration.
    pub(super) fn skip_function(&mut self) {
        self.functions.push(None);
    }

    pub(super) fn lazy_count(&self) -> usize {
        self.lazies.len()
    }

    pub(super) fn lazy_name(&self, lazy: LazyId) -> Name<'a> {
        self.lazies[lazy].name()
    }

    pub(super) fn find_global(&self, key: &str, kinds: &[SymbolKind]) -> Option<Symbols<'a>> {
        self.scopes[ScopeId::GLOBAL].find(key, kinds)
    }

    /// The symbols of a name, of all kinds, for a session to replace.
    pub(super) fn symbols_mut(&mut self, scope: ScopeId, key: &'a str) -> &mut Symbols<'a> {
        self.scopes[scope].named(key)
    }
}
