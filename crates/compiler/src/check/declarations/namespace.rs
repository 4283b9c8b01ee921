//! Namespaces, and which of them a file can use by bare names.

use super::Symbols;
use pentad_parser::ast::{Item, Modifiers, Name, Reach};
use pentad_parser::{Code, Diagnostic, FileId, Span};

use super::scope::Scope;
use super::{Meaning, ScopeId};
use crate::check::{Checker, SymbolKind};
use crate::ir::ClassId;
use crate::source::ParsedFile;

impl<'a> Checker<'a> {
    /// Splits a file where it changes namespace, and gives each part the scope that it is written in.
    pub(super) fn sections(
        &mut self,
        file: ParsedFile<'a>,
    ) -> Vec<(ScopeId, FileId, &'a [Item<'a>])> {
        let Some(namespaces) = self.policy.namespaces else {
            return vec![(ScopeId::GLOBAL, file.id, file.items)];
        };
        let start = Span::start_of(file.id);
        let section = |items: &'a [Item<'a>]| {
            let namespace = match items[0] {
                Item::Namespace(path) => {
                    path.iter().fold(ScopeId::GLOBAL, |outer, &name| self.namespace(outer, name))
                }
                _ if self.is_library(start) => ScopeId::GLOBAL,
                _ => self.namespace(
                    ScopeId::GLOBAL,
                    Name { text: namespaces.default, key: namespaces.default, span: start },
                ),
            };
            if self.is_program(start) {
                self.declarations.own_namespaces.insert(namespace);
            }
            let mut scope = Scope::inside(namespace, None);
            scope.home = Some(namespace);
            (self.declarations.scopes.push(scope), file.id, items)
        };
        file.items.chunk_by(|_, next| !matches!(next, Item::Namespace(_))).map(section).collect()
    }

    fn child_namespace(&self, outer: ScopeId, key: &str) -> Option<ScopeId> {
        let symbols = self.declarations.scopes[outer].find(key, &[SymbolKind::Type])?;
        symbols.iter().find_map(|symbol| {
            if let Meaning::Namespace(inner) = symbol.meaning { Some(inner) } else { None }
        })
    }

    fn namespace(&mut self, outer: ScopeId, name: Name<'a>) -> ScopeId {
        self.child_namespace(outer, name.key).unwrap_or_else(|| {
            let inner = self.declarations.scopes.push(Scope::inside(outer, None));
            self.declarations.scopes[inner].name = Some(name.text);
            self.declarations.scopes[outer].children.push(inner);
            self.declarations.scopes[outer].add(name, Modifiers::NONE, Meaning::Namespace(inner));
            inner
        })
    }

    /// Obeys a section's `Using` items. Every namespace must exist by now.
    pub(super) fn open_namespaces(&mut self, scope: ScopeId, file: FileId, items: &[Item<'a>]) {
        let Some(namespaces) = self.policy.namespaces.filter(|_| !self.is_exhausted()) else {
            return;
        };
        let always = self.child_namespace(ScopeId::GLOBAL, namespaces.always_open);
        let mut opened: Vec<ScopeId> = always.into_iter().flat_map(|it| self.tree(it)).collect();
        for item in items {
            let &Item::Using(path, reach) = item else { continue };
            if self.is_exhausted() {
                break;
            }
            let known = opened.len();
            match path.iter().try_fold(ScopeId::GLOBAL, |outer, name| {
                self.child_namespace(outer, name.key).ok_or(name)
            }) {
                Ok(namespace) if reach == Reach::Itself => opened.push(namespace),
                Ok(namespace) if reach == Reach::Children => {
                    opened.extend(&self.declarations.scopes[namespace].children)
                }
                Ok(namespace) => opened.extend(self.tree(namespace)),
                Err(&name) => {
                    let error = Diagnostic::new(
                        Code::UnknownName,
                        name.span,
                        format!("unknown namespace `{}`", name.text),
                    );
                    self.report_unknown(name, error);
                }
            }
            self.spend_on(path[0].span, opened.len() - known);
        }
        self.spend(opened.len());
        opened.sort();
        opened.dedup();
        if !self.is_library(Span::start_of(file)) {
            self.declarations.opened_anywhere.extend(&opened);
        }
        self.declarations.scopes[scope].opened = opened;
    }

    /// Looks in the namespaces that the file has opened, and failing that, in those that any file has.
    pub(super) fn find_opened(&self, name: Name, kinds: &[SymbolKind]) -> Option<Symbols<'a>> {
        let own = self.enclosing_scopes().flat_map(|scope| &scope.opened);
        let shared = match self.is_library(name.span) {
            // The embedder's signatures may name the program's structs.
            true => self.is_lent(name.span).then_some(&self.declarations.own_namespaces),
            false => Some(&self.declarations.opened_anywhere),
        };
        let shared = shared.into_iter().flatten();
        self.find_among(own, name.key, kinds).or_else(|| self.find_among(shared, name.key, kinds))
    }

    /// The library gains names as time goes by, so the program's own come first.
    fn find_among<'s>(
        &self,
        namespaces: impl Iterator<Item = &'s ScopeId>,
        key: &str,
        kinds: &[SymbolKind],
    ) -> Option<Symbols<'a>> {
        let mut found: Symbols =
            namespaces.filter_map(|&it| self.find_in(it, key, kinds)).flatten().collect();
        found.sort_by_key(|it| {
            (self.is_library(it.name.span), kinds.iter().position(|&kind| kind == it.kind()))
        });
        let kind = found.first()?.kind();
        found.retain(|it| it.kind() == kind);
        Some(found)
    }

    fn tree(&self, root: ScopeId) -> Vec<ScopeId> {
        let mut all = vec![root];
        let mut next = 0;
        while let Some(&namespace) = all.get(next) {
            all.extend(&self.declarations.scopes[namespace].children);
            next += 1;
        }
        all
    }

    /// The namespaces and outer classes around a scope, with dots between them.
    pub(in crate::check) fn path_of(&self, scope: ScopeId, own_class: Option<ClassId>) -> String {
        let scopes = &self.declarations.scopes;
        let outward = std::iter::successors(Some(&scopes[scope]), |it| Some(&scopes[it.parent?]));
        let name = |scope: &Scope<'a>| match scope.class {
            Some(class) => (scope.class != own_class).then(|| self.class_ast(class).name.text),
            None => scope.name,
        };
        let mut names: Vec<&str> = outward.filter_map(name).collect();
        names.reverse();
        names.join(".")
    }

    /// What a class is declared in: the outer class if there is one, else the namespace's full name.
    pub(crate) fn container_of(&self, class: ClassId) -> Result<ClassId, String> {
        let parent = |scope: &&Scope<'a>| Some(&self.declarations.scopes[scope.parent?]);
        let outward = || {
            std::iter::successors(
                Some(&self.declarations.scopes[self.declarations.classes[class].scope]),
                parent,
            )
            .skip(1)
        };
        outward().find_map(|scope| scope.class).ok_or_else(|| {
            let mut names: Vec<&str> = outward().filter_map(|scope| scope.name).collect();
            names.reverse();
            names.join(".")
        })
    }
}
