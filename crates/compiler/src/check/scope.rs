//! What declared names stand for, and how they are looked up.

use foldhash::HashMap;
use pentad_parser::ast::{self, Modifier, Modifiers, Name};
use pentad_parser::{Code, Diagnostic, Span};
use smallvec::SmallVec;

use super::{Checker, LateId, Members, Overloading, TemplateId};
use crate::program::{ClassId, FieldId, FunctionId, ids};
use crate::types::Ty;

ids!(ScopeId);

impl ScopeId {
    pub(super) const GLOBAL: Self = Self::from_raw_unchecked(0);
}

#[derive(Clone, Copy)]
pub(super) struct Symbol<'a> {
    pub(super) meaning: Meaning<'a>,
    pub(super) name: Name<'a>,
    pub(super) modifiers: Modifiers,
    /// The class that it is a member of.
    pub(super) owner: Option<ClassId>,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning<'a> {
    Namespace(ScopeId),
    Type(Ty),
    Alias(LateId),
    Template(TemplateId),
    Mixin(&'a ast::Class<'a>),
    Field(FieldId),
    /// A global or a constant.
    Static(LateId),
    Function(FunctionId),
}

/// What a name is wanted for. One name may stand for one thing of each sort.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sort {
    Type,
    Value,
    Function,
}

impl Symbol<'_> {
    pub(super) fn sort(&self) -> Sort {
        match self.meaning {
            Meaning::Namespace(_)
            | Meaning::Type(_)
            | Meaning::Alias(_)
            | Meaning::Template(_)
            | Meaning::Mixin(_) => Sort::Type,
            Meaning::Field(_) | Meaning::Static(_) => Sort::Value,
            Meaning::Function(_) => Sort::Function,
        }
    }

    pub(super) fn function(&self) -> Option<FunctionId> {
        if let Meaning::Function(function) = self.meaning { Some(function) } else { None }
    }
}

/// The symbols of one name and sort: overloads, if there are several.
pub(super) type Symbols<'a> = SmallVec<[Symbol<'a>; 1]>;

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

    /// The symbols of a name, of all sorts.
    pub(super) fn named(&mut self, key: &'a str) -> &mut Symbols<'a> {
        self.symbols.entry(key).or_default()
    }

    /// The symbols of the first of `sorts` that has any.
    pub(super) fn find(&self, key: &str, sorts: &[Sort]) -> Option<Symbols<'a>> {
        let named = self.symbols.get(key)?;
        let of_sort =
            |&sort: &Sort| named.iter().filter(|symbol| symbol.sort() == sort).copied().collect();
        sorts.iter().map(of_sort).find(|symbols: &Symbols| !symbols.is_empty())
    }

    fn names(&self, sorts: &[Sort]) -> impl Iterator<Item = &'a str> {
        self.symbols
            .values()
            .flatten()
            .filter(|symbol| sorts.contains(&symbol.sort()))
            .map(|symbol| symbol.name.text)
    }
}

impl<'a> Checker<'a> {
    /// [`Scope::find`], as counted work.
    pub(super) fn find_in(&self, scope: ScopeId, key: &str, sorts: &[Sort]) -> Option<Symbols<'a>> {
        let found = self.scopes[scope].find(key, sorts);
        self.spend(found.as_ref().map_or(1, Symbols::len));
        found
    }

    /// The members of that name in a class, or else in the nearest ancestor that has any. Overloads
    /// are joined by those of further ancestors.
    pub(super) fn find_member(
        &mut self,
        class: ClassId,
        key: &str,
        sorts: &[Sort],
    ) -> Option<Symbols<'a>> {
        self.complete_class(class);
        let ancestors = self
            .program
            .lineage(class)
            .chain(self.program.classes[class].interfaces.iter().copied());
        let mut found =
            ancestors.filter_map(|class| self.find_in(self.classes[class].scope, key, sorts));
        let mut nearest = found.next()?;
        if self.policy.overloading != Overloading::Constructors && nearest[0].function().is_some() {
            nearest.extend(found.flatten().filter(|symbol| symbol.function().is_some()));
        }
        Some(nearest)
    }

    /// The scope that holds a declaration that is written in `scope`.
    pub(super) fn home(&self, scope: ScopeId, name: Name, modifiers: Modifiers) -> ScopeId {
        match self.scopes[scope] {
            Scope { class: None, .. } if name.key.starts_with('#') => ScopeId::GLOBAL,
            Scope { class: None, .. } if modifiers.has(Modifier::Private) => scope,
            Scope { home, .. } => home.unwrap_or(scope),
        }
    }

    pub(super) fn add_symbol(
        &mut self,
        scope: ScopeId,
        name: Name<'a>,
        modifiers: Modifiers,
        meaning: Meaning<'a>,
    ) {
        let home = self.home(scope, name, modifiers);
        self.scopes[home].add(name, modifiers, meaning);
        self.drop_replaced(home, name);
    }

    /// Looks outward from the current scope. Locals are not in any scope.
    pub(super) fn lookup(&mut self, key: &str, sorts: &[Sort]) -> Option<Symbols<'a>> {
        let mut scope = self.context.scope;
        loop {
            let found = match self.scopes[scope].class {
                Some(_) if self.policy.members == Members::ThroughObject => None,
                Some(class) => self.find_member(class, key, sorts),
                None => self.find_in(scope, key, sorts),
            };
            if found.is_some() {
                return found;
            }
            let Some(parent) = self.scopes[scope].parent else { break };
            scope = parent;
        }
        let opened = self.enclosing_scopes().flat_map(|scope| &scope.opened);
        let found: Symbols =
            opened.filter_map(|&namespace| self.find_in(namespace, key, sorts)).flatten().collect();
        (!found.is_empty()).then_some(found)
    }

    fn enclosing_scopes(&self) -> impl Iterator<Item = &Scope<'a>> {
        let ids =
            std::iter::successors(Some(self.context.scope), |&scope| self.scopes[scope].parent);
        ids.map(|scope| &self.scopes[scope])
    }

    /// The classes that the code being checked is inside, innermost first.
    pub(crate) fn enclosing_classes(&self) -> impl Iterator<Item = ClassId> {
        self.enclosing_scopes().filter_map(|scope| scope.class)
    }

    pub(super) fn member_names(
        &self,
        class: ClassId,
        sorts: &[Sort],
    ) -> impl Iterator<Item = &'a str> {
        self.program
            .lineage(class)
            .flat_map(move |class| self.scopes[self.classes[class].scope].names(sorts))
    }

    /// Every name that [`Self::lookup`] could find.
    pub(super) fn visible_names(&self, sorts: &[Sort]) -> Vec<&'a str> {
        let names_in = |scope: &Scope<'a>| match scope.class {
            Some(_) if self.policy.members == Members::ThroughObject => Vec::new(),
            Some(class) => self.member_names(class, sorts).collect(),
            None => scope.names(sorts).collect(),
        };
        let opened = self
            .enclosing_scopes()
            .flat_map(|scope| &scope.opened)
            .map(|&namespace| &self.scopes[namespace]);
        self.enclosing_scopes().chain(opened).flat_map(names_in).collect()
    }

    /// Reports a use of a member from where it is hidden.
    pub(super) fn check_access(&mut self, symbol: &Symbol, used_at: Span) {
        let Some(owner) = symbol.owner else { return };
        let (is_allowed, heirs) = match () {
            _ if self.policy.namespaces.is_some() && symbol.name.span.file == used_at.file => {
                return;
            }
            _ if symbol.modifiers.has(Modifier::Private) => {
                (self.enclosing_classes().any(|user| user == owner), "")
            }
            _ if symbol.modifiers.has(Modifier::Protected) => (
                self.enclosing_classes().any(|user| self.program.is_a(user, owner)),
                " and its descendants",
            ),
            _ => return,
        };
        if !is_allowed {
            let class = &self.program.classes[owner].name;
            let message = format!("`{}` is private to `{class}`", symbol.name.text);
            let error = Diagnostic::new(Code::Inaccessible, used_at, message)
                .here(format!("used outside `{class}`{heirs}"));
            let is_shown = !self.is_library(symbol.name.span);
            self.report(if is_shown {
                error.label(symbol.name.span, "declared here")
            } else {
                error
            });
        }
    }

    /// The class that a global name stands for.
    pub(crate) fn class_named(&self, key: &str) -> Option<ClassId> {
        match self.scopes[ScopeId::GLOBAL].find(key, &[Sort::Type])?[0].meaning {
            Meaning::Type(Ty::Class(class)) => Some(class),
            _ => None,
        }
    }

    /// The function of the prelude that has this key and takes exactly these types.
    pub(crate) fn library_function(&mut self, key: &str, params: &[Ty]) -> Option<FunctionId> {
        let symbols = self.scopes[ScopeId::GLOBAL].find(key, &[Sort::Function])?;
        symbols
            .iter()
            .filter_map(Symbol::function)
            .find(|&function| self.written_params(function) == params)
    }

    /// The only function of the prelude that has this key.
    pub(crate) fn helper(&self, key: &str) -> FunctionId {
        let symbols = self.scopes[ScopeId::GLOBAL].find(key, &[Sort::Function]);
        symbols
            .and_then(|symbols| symbols[0].function())
            .unwrap_or_else(|| panic!("the prelude lacks `{key}`"))
    }

    /// Whether the prelude has a function with this key.
    pub(crate) fn is_built_in_function(&self, key: &str) -> bool {
        self.scopes[ScopeId::GLOBAL].find(key, &[Sort::Function]).is_some()
    }

    /// The only method of a class that has this key.
    pub(crate) fn method_named(&mut self, class: ClassId, key: &str) -> Option<FunctionId> {
        self.find_member(class, key, &[Sort::Function])?[0].function()
    }
}
