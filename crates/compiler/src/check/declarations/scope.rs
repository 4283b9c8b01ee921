//! Scopes, and the symbols in them.

use foldhash::HashMap;
use pentad_parser::ast::{self, Modifier, Modifiers, Name};
use smallvec::SmallVec;

use super::{LazyId, TemplateId};
use crate::ir::{ClassId, FieldId, FunctionId, Ty, ids};

ids!(ScopeId);

impl ScopeId {
    pub(in crate::check) const GLOBAL: Self = Self::from_raw_unchecked(0);
}

#[derive(Clone, Copy)]
pub(in crate::check) struct Symbol<'a> {
    pub(in crate::check) meaning: Meaning<'a>,
    pub(in crate::check) name: Name<'a>,
    pub(in crate::check) modifiers: Modifiers,
    /// The class that it is a member of.
    pub(in crate::check) owner: Option<ClassId>,
}

#[derive(Clone, Copy)]
pub(in crate::check) enum Meaning<'a> {
    Namespace(ScopeId),
    Type(Ty),
    Alias(LazyId),
    Template(TemplateId),
    Mixin(&'a ast::Class<'a>),
    Field(FieldId),
    /// A global or a constant.
    Static(LazyId),
    Function(FunctionId),
}

/// What a name is wanted for. One name may stand for one thing of each kind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SymbolKind {
    Type,
    Value,
    Function,
}

impl Symbol<'_> {
    pub(in crate::check) fn kind(&self) -> SymbolKind {
        match self.meaning {
            Meaning::Namespace(_)
            | Meaning::Type(_)
            | Meaning::Alias(_)
            | Meaning::Template(_)
            | Meaning::Mixin(_) => SymbolKind::Type,
            Meaning::Field(_) | Meaning::Static(_) => SymbolKind::Value,
            Meaning::Function(_) if self.modifiers.has(Modifier::Accessor) => SymbolKind::Value,
            Meaning::Function(_) => SymbolKind::Function,
        }
    }

    pub(in crate::check) fn function(&self) -> Option<FunctionId> {
        if let Meaning::Function(function) = self.meaning { Some(function) } else { None }
    }
}

/// The symbols of one name and kind: overloads, if there are several.
pub(in crate::check) type Symbols<'a> = SmallVec<[Symbol<'a>; 1]>;

#[derive(Clone, Default)]
pub(super) struct Scope<'a> {
    pub(super) parent: Option<ScopeId>,
    /// The class whose members these are.
    pub(super) class: Option<ClassId>,
    /// Where what is declared here goes instead: a file's namespace, or the class that is extended.
    pub(super) home: Option<ScopeId>,
    /// The namespaces that are searched once all enclosing scopes have been.
    pub(super) opened: Vec<ScopeId>,
    /// A namespace's own name, and those inside it.
    pub(super) name: Option<&'a str>,
    pub(super) children: Vec<ScopeId>,
    symbols: HashMap<&'a str, Symbols<'a>>,
}

impl<'a> Scope<'a> {
    pub(super) fn inside(parent: ScopeId, class: Option<ClassId>) -> Self {
        Self { parent: Some(parent), class, ..Self::default() }
    }

    pub(super) fn add(&mut self, name: Name<'a>, modifiers: Modifiers, meaning: Meaning<'a>) {
        self.symbols.entry(name.key).or_default().push(Symbol {
            meaning,
            name,
            modifiers,
            owner: self.class,
        });
    }

    /// The symbols of a name, of all kinds.
    pub(super) fn named(&mut self, key: &'a str) -> &mut Symbols<'a> {
        self.symbols.entry(key).or_default()
    }

    /// The symbols of the first of `kinds` that has any.
    pub(super) fn find(&self, key: &str, kinds: &[SymbolKind]) -> Option<Symbols<'a>> {
        let named = self.symbols.get(key)?;
        let of_kind = |&kind: &SymbolKind| {
            named.iter().filter(|symbol| symbol.kind() == kind).copied().collect()
        };
        kinds.iter().map(of_kind).find(|symbols: &Symbols| !symbols.is_empty())
    }

    pub(super) fn symbols(&self) -> impl Iterator<Item = &Symbol<'a>> {
        self.symbols.values().flatten()
    }

    pub(super) fn names(&self, kinds: &[SymbolKind]) -> impl Iterator<Item = &'a str> {
        self.symbols()
            .filter(|symbol| kinds.contains(&symbol.kind()))
            .map(|symbol| symbol.name.text)
    }
}
