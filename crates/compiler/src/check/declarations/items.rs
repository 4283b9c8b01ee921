//! Enters declarations in their scopes, so that they can be used in any order.

use pentad_parser::ast::{self, ClassKind, Item, Modifier, Modifiers, Name};
use pentad_parser::{Code, Diagnostic};

use super::generic::Generic;
use super::scope::Scope;
use super::{Meaning, ScopeId, Symbol};
use crate::check::reports::DECLARATION;
use crate::check::{Checker, Route, SymbolKind, Units};
use crate::ir::{ClassId, Ty};
use crate::source::ParsedFile;

impl<'a> Checker<'a> {
    /// The declarations of all files, in the order that they count.
    pub(crate) fn items(&self) -> &[&'a Item<'a>] {
        &self.declarations.items
    }

    pub(in crate::check) fn declare_files(&mut self, files: &[ParsedFile<'a>]) {
        self.declarations.items = files.iter().flat_map(|file| file.items).collect();
        let sections: Vec<_> = files.iter().flat_map(|&file| self.sections(file)).collect();
        for &(scope, items) in &sections {
            self.open_namespaces(scope, items);
            self.declare_items(scope, items);
        }
        for (scope, items) in sections {
            for item in items {
                if let Item::Class(class) = item
                    && class.modifiers.has(Modifier::Extension)
                {
                    self.outside_body(scope, class.name.span, |c| c.extend(scope, class));
                }
            }
        }
        // A virtual call must know every override. Completing a class may declare more.
        let mut class = ClassId::new(0);
        while class < self.declarations.classes.len() && !self.is_exhausted() {
            if self.declarations.classes[class].is_own {
                self.complete_class(class);
            }
            class += 1;
        }
    }

    pub(super) fn declare_items(&mut self, scope: ScopeId, items: &'a [Item<'a>]) {
        for item in items {
            match *item {
                Item::Expression(_) => self.body.set_scope(scope),
                Item::Statement(ast) => {
                    let function = self.new_function(ast.name.text.into(), ast, scope, None);
                    self.session.add_statement(function);
                }
                Item::Include(_) | Item::Namespace(_) | Item::Using(..) => {}
                Item::Class(class) if class.modifiers.has(Modifier::Extension) => {}
                Item::Class(class) => self.declare_type(scope, class),
                Item::Function(function) => self.declare_function(scope, function),
                Item::Variable(variable) => self.declare_variable(scope, variable),
                Item::Alias(alias) => self.declare_alias(scope, alias),
                Item::Host(item) => {
                    if let Some(class) = self.declarations.scopes[scope].class {
                        self.spend(1);
                        self.declarations.classes[class].host_items.push(item);
                    }
                }
                Item::Mix(name) => self.mix(scope, name),
                Item::Unsupported(what, span) => {
                    self.report(Diagnostic::new(
                        Code::Unsupported,
                        span,
                        format!("{what} is outside what Pentad supports"),
                    ));
                }
            }
        }
    }

    /// Reports a name that is taken where this declaration would go; true if it is free.
    pub(super) fn is_free(
        &mut self,
        scope: ScopeId,
        name: Name<'a>,
        modifiers: Modifiers,
        kind: SymbolKind,
        what: &str,
    ) -> bool {
        let earlier =
            self.declarations.scopes[self.home(scope, name, modifiers)].find(name.key, &[kind]);
        let earlier = earlier.into_iter().flatten().rfind(|it| {
            !self.is_replaceable(it) && (it.owner.is_some() || !self.may_hide(name, it))
        });
        earlier.map(|earlier| self.report_duplicate(what, name, earlier.name.span)).is_none()
    }

    /// Whether a declaration is in a unit that may hide the symbol.
    pub(super) fn may_hide(&self, name: Name, earlier: &Symbol) -> bool {
        self.policy.units == Units::Layered
            && self.unit_of(name.span) != self.unit_of(earlier.name.span)
    }

    fn declare_type(&mut self, scope: ScopeId, ast: &'a ast::Class<'a>) {
        if !self.is_free(scope, ast.name, ast.modifiers, SymbolKind::Type, "type") {
            return;
        }
        let meaning = if ast.kind == ClassKind::Mixin {
            Meaning::Mixin(ast)
        } else if ast.generics.params.is_empty() {
            let class = self.new_class(scope, ast, &[]);
            Meaning::Type(self.declarations.classes[class].ty)
        } else {
            self.new_template(scope, Generic::Class(ast))
        };
        self.add_symbol(scope, ast.name, ast.modifiers, meaning);
    }

    fn extend(&mut self, scope: ScopeId, extension: &'a ast::Class<'a>) {
        let name = extension.name;
        let found = self.lookup(name, &[SymbolKind::Type]).map(|symbols| symbols[0]);
        let fits = |ast: &ast::Class| {
            ast.kind == extension.kind
                && ast.generics.params.len() == extension.generics.params.len()
        };
        match found.map(|symbol| symbol.meaning) {
            Some(Meaning::Type(Ty::Class(class) | Ty::Struct(class)))
                if fits(self.declarations.classes[class].ast) =>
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

    fn mix(&mut self, scope: ScopeId, name: Name<'a>) {
        let found = self.find_global(name, &[SymbolKind::Type]).map(|symbols| symbols[0]);
        found.inspect(|symbol| self.note_type_mention(name, symbol, Route::Bare));
        match found.map(|symbol| symbol.meaning) {
            _ if self.is_exhausted() => {}
            Some(Meaning::Mixin(mixin))
                if mixin.members.iter().any(|item| matches!(item, Item::Mix(_))) =>
            {
                self.report(Diagnostic::new(
                    Code::Declaration,
                    name.span,
                    "a mixin cannot use another",
                ));
            }
            Some(Meaning::Mixin(mixin)) => self.declare_items(scope, mixin.members),
            _ => self.report(Diagnostic::new(
                Code::UnknownName,
                name.span,
                format!("unknown mixin `{}`", name.text),
            )),
        }
    }
}
