//! Finds what a name stands for, and whether it may be used from here.

use pentad_parser::ast::{ClassKind, Modifier, Modifiers, Name};
use pentad_parser::{Code, Diagnostic, Span};

use super::scope::Scope;
use super::{Meaning, ScopeId, Symbol, Symbols};
use crate::Reach;
use crate::check::{Checker, Members, Overloading, SymbolKind, Units};
use crate::ir::{ClassId, FunctionId, Ty};

impl<'a> Checker<'a> {
    /// [`Scope::find`], as counted work.
    pub(in crate::check) fn find_in(
        &self,
        scope: ScopeId,
        key: &str,
        kinds: &[SymbolKind],
    ) -> Option<Symbols<'a>> {
        let found = self.declarations.scopes[scope].find(key, kinds);
        self.spend(found.as_ref().map_or(1, Symbols::len));
        found
    }

    /// The members of that name in a class, or else in the nearest ancestor that has any. Overloads
    /// are joined by those of further ancestors.
    pub(in crate::check) fn find_member(
        &mut self,
        class: ClassId,
        key: &str,
        kinds: &[SymbolKind],
    ) -> Option<Symbols<'a>> {
        self.complete_class(class);
        // A struct's interfaces say only what it is, and give it nothing.
        let is_struct = self.declarations.classes[class].ast.kind == ClassKind::Struct;
        let ancestors = self.program.ancestry(class).take(if is_struct { 1 } else { usize::MAX });
        let mut found = ancestors
            .filter_map(|class| self.find_in(self.declarations.classes[class].scope, key, kinds));
        let mut nearest = found.next()?;
        if self.policy.overloading != Overloading::Constructors && nearest[0].function().is_some() {
            nearest.extend(found.flatten().filter(|symbol| symbol.function().is_some()));
            self.prefer_open_extensions(&mut nearest);
        }
        Some(nearest)
    }

    /// The scope that holds a declaration that is written in `scope`.
    pub(in crate::check) fn home(
        &self,
        scope: ScopeId,
        name: Name,
        modifiers: Modifiers,
    ) -> ScopeId {
        match self.declarations.scopes[scope] {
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
        self.declarations.scopes[home].add(name, modifiers, meaning);
        self.drop_replaced(home, name);
    }

    /// Looks outward from the current scope. Locals are not in any scope.
    pub(in crate::check) fn lookup(
        &mut self,
        name: Name,
        kinds: &[SymbolKind],
    ) -> Option<Symbols<'a>> {
        let (mut scope, key) = (self.body.scope(), name.key);
        loop {
            let found = match self.declarations.scopes[scope].class {
                Some(_) if self.policy.members == Members::ThroughObject => None,
                Some(class) => self.find_member(class, key, kinds),
                None if scope == ScopeId::GLOBAL => self.find_global(name, kinds),
                None => self.find_in(scope, key, kinds),
            };
            if found.is_some() {
                return found;
            }
            let Some(parent) = self.declarations.scopes[scope].parent else { break };
            scope = parent;
        }
        self.find_opened(name, kinds)
    }

    /// Where units are layered, a name means the latest declaration that its own unit can see, or
    /// failing that the first of a later unit.
    pub(in crate::check) fn find_global(
        &self,
        name: Name,
        kinds: &[SymbolKind],
    ) -> Option<Symbols<'a>> {
        let mut found = self.find_in(ScopeId::GLOBAL, name.key, kinds)?;
        if self.policy.units == Units::Layered && found.len() > 1 {
            let (here, units) =
                (self.unit_of(name.span), found.iter().map(|it| self.unit_of(it.name.span)));
            let chosen = units.clone().filter(|&unit| unit <= here).max().or(units.min());
            found.retain(|it| Some(self.unit_of(it.name.span)) == chosen);
        }
        Some(found)
    }

    pub(super) fn enclosing_scopes(&self) -> impl Iterator<Item = &Scope<'a>> {
        let ids = std::iter::successors(Some(self.body.scope()), |&scope| {
            self.declarations.scopes[scope].parent
        });
        ids.map(|scope| &self.declarations.scopes[scope])
    }

    /// The classes that the code being checked is inside, innermost first.
    pub(crate) fn enclosing_classes(&self) -> impl Iterator<Item = ClassId> {
        self.enclosing_scopes().filter_map(|scope| scope.class)
    }

    pub(crate) fn member_names(
        &self,
        class: ClassId,
        kinds: &[SymbolKind],
    ) -> impl Iterator<Item = &'a str> {
        self.program.lineage(class).flat_map(move |class| {
            self.declarations.scopes[self.declarations.classes[class].scope].names(kinds)
        })
    }

    pub(in crate::check) fn symbols_in(&self, scope: ScopeId) -> impl Iterator<Item = Symbol<'a>> {
        self.declarations.scopes[scope].symbols().copied()
    }

    /// Those that [`Self::lookup`] searches, nearest first, each with its class.
    pub(in crate::check) fn searched_scopes(&self) -> Vec<(ScopeId, Option<ClassId>)> {
        let scopes = &self.declarations.scopes;
        let enclosing = std::iter::successors(Some(self.body.scope()), |&it| scopes[it].parent);
        let opened = self.enclosing_scopes().flat_map(|scope| &scope.opened).copied();
        enclosing.chain(opened).map(|it| (it, scopes[it].class)).collect()
    }

    /// The names in all scopes of one sort, as they are written.
    pub(in crate::check) fn declared_names(&self, reach: Reach) -> impl Iterator<Item = &'a str> {
        let scopes = self.declarations.scopes.iter();
        let scopes = scopes.filter(move |it| it.class.is_some() == (reach == Reach::Member));
        scopes.flat_map(Scope::symbols).map(|symbol| symbol.name.text)
    }

    /// Every name that [`Self::lookup`] could find.
    pub(in crate::check) fn visible_names(&self, kinds: &[SymbolKind]) -> Vec<&'a str> {
        let names_in = |scope: &Scope<'a>| match scope.class {
            Some(_) if self.policy.members == Members::ThroughObject => Vec::new(),
            Some(class) => self.member_names(class, kinds).collect(),
            None => scope.names(kinds).collect(),
        };
        let opened = self
            .enclosing_scopes()
            .flat_map(|scope| &scope.opened)
            .map(|&namespace| &self.declarations.scopes[namespace]);
        self.enclosing_scopes().chain(opened).flat_map(names_in).collect()
    }

    /// Reports a use of a member from where it is hidden.
    pub(in crate::check) fn check_access(&mut self, symbol: &Symbol, used_at: Span) {
        let Some(owner) = symbol.owner else { return };
        self.check_extension_is_open(symbol, used_at);
        let (is_allowed, heirs) = match () {
            _ if self.sources.has_host && self.is_library(used_at) => return,
            _ if self.policy.namespaces.is_some()
                && (symbol.name.span.file == used_at.file || symbol.kind() == SymbolKind::Type) =>
            {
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

    /// The first class that a global name stands for.
    pub(crate) fn class_named(&self, key: &str) -> Option<ClassId> {
        self.classes_named(key).next()
    }

    /// The classes that a global name stands for in one unit or another, in the order they count.
    pub(crate) fn classes_named(&self, key: &str) -> impl Iterator<Item = ClassId> + use<'a> {
        let symbols = self.declarations.scopes[ScopeId::GLOBAL].find(key, &[SymbolKind::Type]);
        symbols.into_iter().flatten().filter_map(|symbol| match symbol.meaning {
            Meaning::Type(Ty::Class(class)) => Some(class),
            _ => None,
        })
    }

    /// The only method of a class that has this key.
    pub(crate) fn method_named(&mut self, class: ClassId, key: &str) -> Option<FunctionId> {
        self.find_member(class, key, &[SymbolKind::Function])?[0].function()
    }
}
