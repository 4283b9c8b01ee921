//! Enters declarations in their scopes, so that they can be used in any order.

use foldhash::HashMap;
use pentad_parser::ast::{self, ClassKind, Item, Modifier, Modifiers, Name};
use pentad_parser::{Code, Diagnostic};

use super::scope::{Meaning, Scope, ScopeId, Symbol};
use super::{Checker, Sort};
use crate::load::ParsedFile;
use crate::program::{ClassId, ids};
use crate::types::Ty;

ids!(TemplateId);

/// A generic class. Each list of type arguments makes a class of its own.
pub(super) struct Template<'a> {
    pub(super) ast: &'a ast::Class<'a>,
    scope: ScopeId,
    instances: HashMap<Vec<Ty>, ClassId>,
}

impl<'a> Checker<'a> {
    pub(super) fn declare_files(&mut self, files: &[ParsedFile<'a>]) {
        for file in files {
            self.declare_items(ScopeId::GLOBAL, file.items);
        }
        // A virtual call must know every override. Completing a class may declare more.
        let mut class = ClassId::new(0);
        while class < self.classes.len() {
            if !self.is_library(self.classes[class].ast.name.span) {
                self.complete_class(class);
            }
            class += 1;
        }
    }

    pub(super) fn declare_items(&mut self, scope: ScopeId, items: &'a [Item<'a>]) {
        for item in items {
            match *item {
                Item::Include(_) => {}
                Item::Class(class) if class.modifiers.has(Modifier::Extension) => {
                    self.extend(scope, class)
                }
                Item::Class(class) => self.declare_type(scope, class),
                Item::Function(function) => self.declare_function(scope, function),
                Item::Variable(variable) => self.declare_variable(scope, variable),
                Item::Alias(alias) => self.declare_alias(scope, alias),
                Item::Mix(name) => self.mix(scope, name),
            }
        }
    }

    /// Reports a name that the scope has already; true if it is free.
    pub(super) fn is_free(
        &mut self,
        scope: ScopeId,
        name: Name<'a>,
        sort: Sort,
        what: &str,
    ) -> bool {
        let earlier = self.scopes[scope].find(name.key, &[sort]);
        earlier.map(|earlier| self.report_duplicate(what, name, earlier[0].name.span)).is_none()
    }

    fn declare_type(&mut self, scope: ScopeId, ast: &'a ast::Class<'a>) {
        if !self.is_free(scope, ast.name, Sort::Type, "type") {
            return;
        }
        let meaning = if ast.kind == ClassKind::Mixin {
            Meaning::Mixin(ast)
        } else if ast.type_params.is_empty() {
            let class = self.new_class(scope, ast, &[]);
            Meaning::Type(self.classes[class].ty)
        } else {
            Meaning::Template(self.templates.push(Template {
                ast,
                scope,
                instances: HashMap::default(),
            }))
        };
        self.scopes[scope].add(ast.name, Modifiers::NONE, meaning);
    }

    fn extend(&mut self, scope: ScopeId, extension: &'a ast::Class<'a>) {
        let name = extension.name;
        match self.scopes[scope].find(name.key, &[Sort::Type]).map(|symbols| symbols[0]) {
            Some(found) if self.is_library(found.name.span) => {
                let error = Diagnostic::new(
                    Code::Declaration,
                    name.span,
                    format!("`{}` cannot be extended", name.text),
                );
                self.report(error.here("it is not declared in this program"));
            }
            Some(Symbol { meaning: Meaning::Type(Ty::Class(class)), .. })
                if self.classes[class].ast.kind == extension.kind =>
            {
                self.classes[class].extensions.push(extension);
            }
            _ => {
                let error = Diagnostic::new(
                    Code::UnknownName,
                    name.span,
                    format!("there is no `{}` to extend", name.text),
                );
                self.report(error.here("it must be declared earlier, with the same keyword"));
            }
        }
    }

    fn mix(&mut self, scope: ScopeId, name: Name<'a>) {
        match self.scopes[ScopeId::GLOBAL]
            .find(name.key, &[Sort::Type])
            .map(|symbols| symbols[0].meaning)
        {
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

    pub(super) fn instantiate(&mut self, template: TemplateId, arguments: &[Ty]) -> ClassId {
        let Template { ast, scope, ref instances } = self.templates[template];
        if let Some(&known) = instances.get(arguments) {
            return known;
        }
        let mut bindings = Scope::inside(scope, None);
        for (&param, &argument) in ast.type_params.iter().zip(arguments) {
            bindings.add(param, Modifiers::NONE, Meaning::Type(argument));
        }
        let bindings = self.scopes.push(bindings);
        let class = self.new_class(bindings, ast, arguments);
        self.templates[template].instances.insert(arguments.into(), class);
        class
    }

    /// A class of the prelude, given its key and any type arguments.
    pub(crate) fn library_class(&mut self, key: &str, arguments: &[Ty]) -> ClassId {
        let symbols = self.scopes[ScopeId::GLOBAL].find(key, &[Sort::Type]);
        match symbols.map(|symbols| symbols[0].meaning) {
            Some(Meaning::Template(template)) => self.instantiate(template, arguments),
            Some(Meaning::Type(Ty::Class(class))) => class,
            _ => self
                .classes
                .position(|class| class.ast.name.key == key)
                .expect("the prelude declares it"),
        }
    }
}
