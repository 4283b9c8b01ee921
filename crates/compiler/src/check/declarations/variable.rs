//! Fields, globals, constants and aliases. Each is resolved when it is first used.

use crate::analysis::Category;
use pentad_parser::ast::{self, Modifier, Modifiers, Name, TypeKind};
use pentad_parser::{Code, Diagnostic};

use super::generic::Generic;
use super::{Meaning, ScopeId, Symbol};
use crate::check::reports::DECLARATION;
use crate::check::{Checker, Entity, Fields, ReadOnly, SymbolKind, Usage};
use crate::ir::{Base, Build, ClassId, Expr, Field, FieldId, Kind, Place, Signature, Ty, ids};
use crate::optimise::fold;

ids!(LazyId);

/// A field, global, constant or alias.
#[derive(Clone)]
pub(super) struct LazyDeclaration<'a> {
    declaration: Declaration<'a>,
    scope: ScopeId,
    state: State,
}

#[derive(Clone, Copy)]
enum Declaration<'a> {
    Alias(&'a ast::Alias<'a>),
    Field(&'a ast::Variable<'a>, FieldId),
    Global(&'a ast::Variable<'a>),
    Constant(&'a ast::Variable<'a>),
    /// By a statement of a session.
    Repl(Name<'a>, Option<ReadOnly>),
}

#[derive(Clone)]
enum State {
    Unresolved,
    Resolving,
    /// What the name stands for. Of an alias or a field, only the type counts.
    Resolved(Expr),
}

impl<'a> LazyDeclaration<'a> {
    pub(super) fn variable(&self) -> Option<&'a ast::Variable<'a>> {
        match self.declaration {
            Declaration::Field(it, _) | Declaration::Global(it) | Declaration::Constant(it) => {
                Some(it)
            }
            Declaration::Alias(_) | Declaration::Repl(..) => None,
        }
    }

    pub(in crate::check) fn name(&self) -> Name<'a> {
        match self.declaration {
            Declaration::Alias(alias) => alias.name,
            Declaration::Repl(name, _) => name,
            Declaration::Field(variable, _)
            | Declaration::Global(variable)
            | Declaration::Constant(variable) => variable.name,
        }
    }
}

impl<'a> Checker<'a> {
    fn new_lazy(&mut self, scope: ScopeId, declaration: Declaration<'a>) -> LazyId {
        let lazy = LazyDeclaration { declaration, scope, state: State::Unresolved };
        self.spend_on(lazy.name().span, DECLARATION);
        self.declarations.lazies.push(lazy)
    }

    /// Gives a name to a place that is outside every frame.
    pub(in crate::check) fn declare_repl_variable(
        &mut self,
        name: Name<'a>,
        place: Expr,
        read_only: Option<ReadOnly>,
    ) {
        let (scope, declaration) = (self.body.scope(), Declaration::Repl(name, read_only));
        if self.is_free(scope, name, Modifiers::NONE, SymbolKind::Value, "variable") {
            let lazy = self.declarations.lazies.push(LazyDeclaration {
                declaration,
                scope,
                state: State::Resolved(place),
            });
            self.add_symbol(scope, name, Modifiers::NONE, Meaning::Static(lazy));
        }
    }

    pub(super) fn declare_alias(&mut self, scope: ScopeId, alias: &'a ast::Alias<'a>) {
        if self.is_free(scope, alias.name, Modifiers::NONE, SymbolKind::Type, "type") {
            let meaning = match alias.generics.params {
                [] => Meaning::Alias(self.new_lazy(scope, Declaration::Alias(alias))),
                _ => self.new_template(scope, Generic::Alias(alias)),
            };
            self.add_symbol(scope, alias.name, Modifiers::NONE, meaning);
        }
    }

    pub(super) fn declare_variable(&mut self, scope: ScopeId, ast: &'a ast::Variable<'a>) {
        let is_constant = ast.modifiers.has(Modifier::Constant);
        let meaning = match self.declarations.scopes[scope]
            .class
            .filter(|_| !is_constant && !ast.modifiers.has(Modifier::Static))
        {
            Some(owner) if ast.modifiers.has(Modifier::Implied) => {
                return self.declarations.classes[owner].implied.push(ast);
            }
            Some(owner) => self.declare_field(owner, scope, ast).map(Meaning::Field),
            None => self
                .is_free(
                    scope,
                    ast.name,
                    ast.modifiers,
                    SymbolKind::Value,
                    if is_constant { "constant" } else { "variable" },
                )
                .then(|| {
                    let declaration = if is_constant {
                        Declaration::Constant(ast)
                    } else {
                        Declaration::Global(ast)
                    };
                    Meaning::Static(self.new_lazy(scope, declaration))
                }),
        };
        if let Some(meaning) = meaning {
            self.add_symbol(scope, ast.name, ast.modifiers, meaning);
        }
    }

    fn declare_field(
        &mut self,
        owner: ClassId,
        scope: ScopeId,
        ast: &'a ast::Variable<'a>,
    ) -> Option<FieldId> {
        let earlier = self.find_member(owner, ast.name.key, &[SymbolKind::Value]).map(|it| it[0]);
        let is_hidden = |it: &Symbol| {
            it.owner != Some(owner)
                && (self.policy.fields == Fields::MayHideInherited
                    || self.may_hide(ast.name, it)
                    || it.modifiers.has(Modifier::Implied))
        };
        if let Some(earlier) = earlier.filter(|it| !is_hidden(it)) {
            self.report_duplicate("field", ast.name, earlier.name.span);
            return None;
        }
        Some(self.new_field(owner, scope, ast))
    }

    /// Declares the implied fields whose names the class has no other use for.
    pub(super) fn declare_implied(&mut self, class: ClassId) {
        let scope = self.declarations.classes[class].scope;
        for ast in std::mem::take(&mut self.declarations.classes[class].implied) {
            if self
                .find_in(scope, ast.name.key, &[SymbolKind::Value, SymbolKind::Function])
                .is_none()
            {
                let field = self.new_field(class, scope, ast);
                self.add_symbol(scope, ast.name, ast.modifiers, Meaning::Field(field));
            }
        }
    }

    fn new_field(&mut self, owner: ClassId, scope: ScopeId, ast: &'a ast::Variable<'a>) -> FieldId {
        let field =
            self.program.fields.push(Field { name: ast.name.text.into(), owner, ty: Ty::Error });
        let lazy = self.new_lazy(scope, Declaration::Field(ast, field));
        self.declarations.field_sources.push(Some(lazy));
        self.declarations.classes[owner].fields.push(field);
        field
    }

    /// A field that only the compiler knows.
    pub(in crate::check) fn hidden_field(&mut self, owner: ClassId, name: &str, ty: Ty) -> FieldId {
        self.declarations.field_sources.push(None);
        self.program.fields.push(Field { name: name.into(), owner, ty })
    }

    pub(in crate::check) fn resolve_lazy(&mut self, lazy: LazyId) -> Expr {
        let name = self.declarations.lazies[lazy].name();
        match &self.declarations.lazies[lazy].state {
            State::Resolved(resolved) => return Expr { site: self.site, ..resolved.clone() },
            State::Resolving => {
                let message = format!("`{}` is defined in terms of itself", name.text);
                return self.fail(Diagnostic::new(Code::Declaration, name.span, message));
            }
            State::Unresolved => self.declarations.lazies[lazy].state = State::Resolving,
        }
        let LazyDeclaration { declaration, scope, .. } = self.declarations.lazies[lazy];
        let resolve = |c: &mut Self| match declaration {
            Declaration::Alias(alias) => {
                let ty = c.aliased_type(alias);
                c.zero(ty)
            }
            Declaration::Field(ast, field) => {
                c.program.fields[field].ty = c
                    .declared_type_of(ast, Usage::Field)
                    .unwrap_or_else(|| c.inferred_field_type(ast, field));
                c.zero(c.program.fields[field].ty)
            }
            Declaration::Global(ast) => c.global(lazy, ast),
            Declaration::Constant(ast) => c.constant_value(ast),
            Declaration::Repl(..) => unreachable!("it is made resolved"),
        };
        let resolved = self
            .nested(name.span, |c| c.outside_body(scope, name.span, resolve))
            .unwrap_or_else(|| self.poison());
        let category = match declaration {
            Declaration::Alias(_) => Category::Alias,
            Declaration::Field(..) => Category::Field,
            Declaration::Constant(_) => Category::Constant,
            _ => Category::Global,
        };
        self.note_reference(name, name, category, Some(resolved.ty));
        self.declarations.lazies[lazy].state = State::Resolved(resolved);
        self.resolve_lazy(lazy)
    }

    /// `None` if the type is to be that of the value.
    pub(in crate::check) fn declared_type_of(
        &mut self,
        ast: &ast::Variable<'a>,
        usage: Usage,
    ) -> Option<Ty> {
        (!matches!(ast.ty.kind, TypeKind::Inferred)).then(|| self.variable_type(&ast.ty, usage))
    }

    fn inferred_field_type(&mut self, ast: &ast::Variable<'a>, field: FieldId) -> Ty {
        let owner = self.declarations.classes[self.program.fields[field].owner].ty;
        let receiver = matches!(owner, Ty::Class(_)).then(|| self.temporary(owner));
        self.body.set_receiver(receiver);
        let value = self.first_value(None, ast.value);
        self.inferred_type(&value)
    }

    /// Makes a global, and the function that gives it its first value unless that is zero.
    fn global(&mut self, lazy: LazyId, ast: &'a ast::Variable<'a>) -> Expr {
        let declared = self.declared_type_of(ast, Usage::Field);
        let mut global = declared.map(|ty| self.new_global(ast.name.text, ty));
        if let Some(global) = &global {
            // Its own initial value may name it, or name one that does.
            self.declarations.lazies[lazy].state = State::Resolved(global.clone());
        }
        let (scope, mut is_zero) = (self.body.scope(), false);
        let initialiser = self.synthesise(ast.name.text, ast.name.span, Signature::BARE, |c, _| {
            let value = c.with_names_of(scope, |c| c.first_value(declared, ast.value));
            let ty = declared.unwrap_or_else(|| c.inferred_type(&value));
            let global = global.get_or_insert_with(|| c.new_global(ast.name.text, ty));
            is_zero = ast.value.is_none() && matches!(value.kind, Kind::Zero);
            c.store_in(global, value)
        });
        if !is_zero {
            // The program's initialisers may call functions of the library that are checked only later.
            let (earlier, functions) = (&self.worklist.initialisers, &self.program.functions);
            let position = match self.is_library(ast.name.span) && !self.sources.has_host {
                true => {
                    earlier.iter().take_while(|&&it| self.is_library(functions[it].span)).count()
                }
                false => earlier.len(),
            };
            self.worklist.initialisers.insert(position, initialiser);
        }
        let global = global.expect("the initialiser has made it");
        if let Kind::Read(Place { base: Base::Global(id), .. }) = global.kind {
            self.declarations.global_sources.insert(id, ast);
        }
        global
    }

    /// Resolves the program's globals: first those of files, then those of classes, each in order.
    pub(in crate::check) fn resolve_globals(&mut self) {
        let is_own_global = |lazy: &LazyDeclaration| {
            matches!(lazy.declaration, Declaration::Global(ast) if !ast.modifiers.has(Modifier::Foreign))
                && self.is_program(lazy.name().span)
        };
        let globals: Vec<LazyId> = self
            .declarations
            .lazies
            .indices()
            .filter(|&lazy| is_own_global(&self.declarations.lazies[lazy]))
            .collect();
        globals.into_iter().for_each(|lazy| _ = self.resolve_lazy(lazy));
    }

    /// The program's globals and constants, each with its scope and class.
    pub(in crate::check) fn own_statics(&self) -> Vec<(LazyId, ScopeId, Option<ClassId>)> {
        let is_own = |lazy: &LazyDeclaration| {
            matches!(lazy.declaration, Declaration::Global(it) | Declaration::Constant(it) if !it.modifiers.has(Modifier::Foreign))
                && self.is_program(lazy.name().span)
        };
        let own = self.declarations.lazies.iter_enumerated().filter(|(_, lazy)| is_own(lazy));
        own.map(|(id, lazy)| (id, lazy.scope, self.declarations.scopes[lazy.scope].class)).collect()
    }

    pub(in crate::check) fn constant_value(&mut self, ast: &ast::Variable<'a>) -> Expr {
        let declared = self.declared_type_of(ast, Usage::Local);
        let value = self.first_value(declared, ast.value);
        if value.is_error() { value } else { self.rules().named_constant(self, ast, value) }
    }

    pub(in crate::check) fn static_entity(&mut self, lazy: LazyId) -> Entity<'a> {
        let value = self.resolve_lazy(lazy);
        match self.declarations.lazies[lazy].declaration {
            Declaration::Global(ast) => Entity::Place(value, ReadOnly::of(ast.modifiers)),
            Declaration::Repl(_, read_only) => Entity::Place(value, read_only),
            _ => self.constant_entity(value),
        }
    }

    /// A constant array has elements, so it counts as a place.
    pub(in crate::check) fn constant_entity(&self, value: Expr) -> Entity<'a> {
        if self.rules().is_aggregate(self, value.ty) {
            Entity::Place(value, Some(ReadOnly::CONSTANT))
        } else {
            Entity::Value(value)
        }
    }

    pub(crate) fn field_type(&mut self, field: FieldId) -> Ty {
        self.resolve_lazy(self.field_source(field)).ty
    }

    fn field_source(&self, field: FieldId) -> LazyId {
        self.declarations.field_sources[field].expect("only a declared field has a name")
    }

    /// A field's initial value, for code of its class.
    pub(in crate::check) fn field_value(&mut self, field: FieldId) -> Expr {
        let (ast, ty, outer) = (self.field_ast(field), self.field_type(field), self.site);
        let (scope, this) =
            (self.declarations.lazies[self.field_source(field)].scope, self.body.receiver());
        self.locate_statement(ast.name.span);
        let value = self.with_names_of(scope, |c| {
            c.body.set_receiver(this);
            c.first_value(Some(ty), ast.value)
        });
        self.site = outer;
        value
    }

    /// A field's initial value, if it is a constant.
    pub(crate) fn constant_field_value(&mut self, field: FieldId) -> Option<Expr> {
        let mut value =
            self.quietly(|c| c.outside_body(ScopeId::GLOBAL, c.span(), |c| c.field_value(field)))?;
        fold(&mut value);
        value.constant().map(|_| Expr { site: self.site, ..value })
    }

    /// Resolves a field's type, unless that would be an error.
    pub(in crate::check) fn settle_field(&mut self, field: FieldId) {
        if matches!(self.field_ast(field).ty.kind, TypeKind::Inferred) {
            self.field_type(field);
        } else {
            self.field_type_if_known(field);
        }
    }

    /// A field's type, unless finding it would be an error. The error is left for a real use.
    pub(crate) fn field_type_if_known(&mut self, field: FieldId) -> Option<Ty> {
        let (ast, scope) =
            (self.field_ast(field), self.declarations.lazies[self.field_source(field)].scope);
        self.quietly(|c| c.outside_body(scope, ast.name.span, |c| c.resolve_type(&ast.ty)))?;
        Some(self.field_type(field))
    }

    pub(crate) fn field_ast(&self, field: FieldId) -> &'a ast::Variable<'a> {
        match self.declarations.lazies[self.field_source(field)].declaration {
            Declaration::Field(ast, _) => ast,
            _ => unreachable!("a field is declared as one"),
        }
    }

    /// The fields that a class itself declares, in order.
    pub(crate) fn fields_of(&mut self, class: ClassId) -> Vec<FieldId> {
        self.complete_class(class);
        self.declarations.classes[class].fields.clone()
    }
}
