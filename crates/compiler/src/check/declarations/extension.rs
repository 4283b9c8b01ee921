//! Extensions, which add members to a type that is declared elsewhere.
//!
//! Where there are namespaces, an extension's methods are meant for the code that has its namespace open.

use pentad_parser::ast::{self, Name};
use pentad_parser::{Code, Diagnostic, Span};

use super::generic::Generic;
use super::scope::{Meaning, Scope, ScopeId, Symbol, SymbolKind, Symbols};
use crate::check::Checker;
use crate::check::reports::DECLARATION;
use crate::ir::{ClassId, FunctionId, Ty};

/// How near to the code being checked a method is declared.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Nearness {
    /// In its class, or in an extension in a namespace around this code.
    Enclosing,
    OpenedHere,
    OpenedElsewhere,
    Closed,
}

impl<'a> Checker<'a> {
    /// What an extension of this name adds to.
    fn extended(&mut self, name: Name<'a>) -> Option<Meaning<'a>> {
        let Some(symbols) = self.lookup(name, &[SymbolKind::Type]) else {
            return match self.built_in_type(name) {
                Some(ty) => self.class_of(ty).map(|class| Meaning::Type(Ty::Class(class))),
                None => {
                    let key = self.policy.array_class.filter(|it| it.keyword == name.key)?.key;
                    Some(self.declarations.find_global(key, &[SymbolKind::Type])?[0].meaning)
                }
            };
        };
        self.note_extension(name, &symbols);
        Some(match symbols[0].meaning {
            Meaning::Alias(alias) => {
                let ty = self.resolve_lazy(alias).ty;
                Meaning::Type(Ty::Class(self.class_of(ty)?))
            }
            other => other,
        })
    }

    /// Whether an extension that has no type parameters can be of this one instance of a generic.
    fn is_whole_instance(&self, class: ClassId, extension: &ast::Class) -> bool {
        let ast = self.declarations.classes[class].ast;
        extension.generics.params.is_empty()
            && (ast.kind == extension.kind || ast.name.key.starts_with('#'))
    }

    pub(super) fn extend(&mut self, scope: ScopeId, extension: &'a ast::Class<'a>) {
        let name = extension.name;
        let found = self.extended(name);
        let fits = |ast: &ast::Class| {
            (ast.kind == extension.kind || ast.name.key.starts_with('#'))
                && ast.generics.params.len() == extension.generics.params.len()
        };
        match found {
            Some(Meaning::Type(Ty::Class(class) | Ty::Struct(class)))
                if fits(self.declarations.classes[class].ast)
                    || self.is_whole_instance(class, extension) =>
            {
                self.extend_class(class, scope, extension);
            }
            Some(Meaning::Template(template)) if matches!(self.declarations.templates[template].generic, Generic::Class(ast) if fits(ast)) =>
            {
                self.declarations.templates[template].extensions.push((scope, extension));
                for class in self.declarations.templates[template].instances() {
                    self.extend_class(class, scope, extension);
                }
            }
            // The library has extensions for every host, and this one may lack the class.
            _ if self.is_library(name.span) => {}
            _ => {
                let error = Diagnostic::new(
                    Code::UnknownName,
                    name.span,
                    format!("there is no `{}` to extend", name.text),
                );
                self.report(self.rules().improve_unknown(
                    self,
                    name,
                    error.here("it must be declared with the same keyword"),
                ));
            }
        }
    }

    fn extend_class(&mut self, class: ClassId, scope: ScopeId, extension: &'a ast::Class<'a>) {
        if !self.declarations.classes[class].is_complete() {
            return self.declarations.classes[class].extensions.push((scope, extension));
        }
        let fields = self.declarations.classes[class].fields.len();
        self.declare_extension(class, scope, extension);
        self.declare_implied(class);
        let is_fixed =
            self.worklist.is_live(class) || self.program.types.structs.contains_key(&class);
        if is_fixed && self.declarations.classes[class].fields.len() > fields {
            let message = format!("`{}` is in use, so it cannot gain fields", extension.name.text);
            let error = Diagnostic::new(Code::Declaration, extension.name.span, message);
            self.report(error.help("declare it again, with all its fields"));
        }
    }

    /// Adds an extension's members. They see the names of the file that they are written in.
    pub(super) fn declare_extension(
        &mut self,
        class: ClassId,
        written_in: ScopeId,
        extension: &'a ast::Class<'a>,
    ) {
        self.spend_on(extension.name.span, DECLARATION);
        let bindings = self.bind(
            written_in,
            extension.generics.params,
            &self.declarations.classes[class].arguments.clone(),
        );
        let mut scope = Scope::inside(bindings, Some(class));
        scope.home = Some(self.declarations.classes[class].scope);
        let scope = self.declarations.scopes.push(scope);
        self.declare_items(scope, extension.members);
    }

    /// The namespace of the extension that declares a method, if one does.
    pub(super) fn extension_namespace(&self, method: FunctionId) -> Option<ScopeId> {
        let scopes = &self.declarations.scopes;
        let mut outward = std::iter::successors(Some(&scopes[self.info(method).scope]), |it| {
            Some(&scopes[it.parent?])
        });
        outward.find(|it| it.class.is_some())?.home.filter(|_| self.policy.namespaces.is_some())?;
        outward.find(|it| it.class.is_none() && it.home.is_some())?.home
    }

    fn nearness(&self, symbol: &Symbol) -> Nearness {
        let Some(namespace) = symbol.function().and_then(|it| self.extension_namespace(it)) else {
            return Nearness::Enclosing;
        };
        if self.enclosing_scopes().any(|it| it.parent == Some(namespace)) {
            Nearness::Enclosing
        } else if self.enclosing_scopes().any(|it| it.opened.binary_search(&namespace).is_ok()) {
            Nearness::OpenedHere
        } else if self.declarations.opened_anywhere.contains(&namespace) {
            Nearness::OpenedElsewhere
        } else {
            Nearness::Closed
        }
    }

    /// Orders overloads so that, of two with the same parameters, the one that is meant comes first.
    pub(super) fn prefer_open_extensions(&self, methods: &mut Symbols) {
        let is_added = |it: &Symbol| it.function().and_then(|it| self.extension_namespace(it));
        if methods.len() > 1 && methods.iter().any(|it| is_added(it).is_some()) {
            // The library's own code must not find the program's in place of its own.
            let is_here = self.is_library(self.span());
            methods.sort_by_key(|it| (self.is_library(it.name.span) != is_here, self.nearness(it)));
        }
    }

    pub(super) fn check_extension_is_open(&mut self, symbol: &Symbol, used_at: Span) {
        if self.nearness(symbol) == Nearness::Closed {
            let message = format!(
                "`{}` is added by an extension in a namespace that is not in use",
                symbol.name.text
            );
            let warning = Diagnostic::new(Code::Refused, used_at, message);
            self.report(
                warning.label(symbol.name.span, "declared here").here("the original refuses this"),
            );
        }
    }

    /// Whether a call that fits both functions equally means the first, rather than being ambiguous.
    pub(in crate::check) fn may_hide_overload(
        &self,
        nearer: FunctionId,
        other: FunctionId,
    ) -> bool {
        self.owner(nearer) != self.owner(other)
            || self.is_library_function(nearer) != self.is_library_function(other)
            || self.extension_namespace(nearer) != self.extension_namespace(other)
    }
}
