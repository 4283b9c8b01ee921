//! Enters declarations in their scopes, so that they can be used in any order.

use pentad_parser::ast::{self, ClassKind, Item, Modifier, Modifiers, Name};
use pentad_parser::{Code, Diagnostic};

use super::generic::Generic;
use super::{Meaning, ScopeId, Symbol};
use crate::check::{Checker, Route, SymbolKind, Units};
use crate::ir::ClassId;
use crate::source::ParsedFile;

impl<'a> Checker<'a> {
    /// The declarations of all files, in the order that they count.
    pub(crate) fn items(&self) -> &[&'a Item<'a>] {
        &self.declarations.items
    }

    pub(in crate::check) fn declare_files(&mut self, files: &[ParsedFile<'a>]) {
        self.declarations.items = files.iter().flat_map(|file| file.items).collect();
        let sections: Vec<_> = files.iter().flat_map(|&file| self.sections(file)).collect();
        for &(scope, file, items) in &sections {
            self.open_namespaces(scope, file, items);
        }
        for &(scope, _, items) in &sections {
            self.declare_items(scope, items);
        }
        for (scope, _, items) in sections {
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
                Item::Include(_) | Item::Namespace(_) | Item::Using(..) | Item::Prototype(_) => {}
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
