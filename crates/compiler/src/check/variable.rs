//! Fields, globals, constants and aliases. Each is resolved when it is first used.

use pentad_parser::ast::{self, Modifier, Modifiers, Name, TypeKind};
use pentad_parser::{Code, Diagnostic};

use super::generic::Generic;
use super::scope::{Meaning, ScopeId};
use super::{Checker, DECLARATION, Entity, Lock, Sort, Usage};
use crate::fold::fold;
use crate::program::{ClassId, Field, FieldId, Global, ids};
use crate::tree::{Expr, Kind, Root};
use crate::types::{Signature, Ty};

ids!(LateId);

#[derive(Clone)]
pub(super) struct Late<'a> {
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
    Kept(Name<'a>, Option<Lock>),
}

#[derive(Clone)]
enum State {
    Unresolved,
    Resolving,
    /// What the name stands for. Of an alias or a field, only the type counts.
    Resolved(Expr),
}

impl<'a> Late<'a> {
    pub(super) fn name(&self) -> Name<'a> {
        match self.declaration {
            Declaration::Alias(alias) => alias.name,
            Declaration::Kept(name, _) => name,
            Declaration::Field(variable, _)
            | Declaration::Global(variable)
            | Declaration::Constant(variable) => variable.name,
        }
    }
}

impl<'a> Checker<'a> {
    fn new_late(&mut self, scope: ScopeId, declaration: Declaration<'a>) -> LateId {
        let late = Late { declaration, scope, state: State::Unresolved };
        self.spend_on(late.name().span, DECLARATION);
        self.lates.push(late)
    }

    /// Gives a name to a place that is outside every frame.
    pub(super) fn declare_kept(&mut self, name: Name<'a>, place: Expr, lock: Option<Lock>) {
        let (scope, declaration) = (self.context.scope, Declaration::Kept(name, lock));
        if self.is_free(scope, name, Modifiers::NONE, Sort::Value, "variable") {
            let late = self.lates.push(Late { declaration, scope, state: State::Resolved(place) });
            self.add_symbol(scope, name, Modifiers::NONE, Meaning::Static(late));
        }
    }

    pub(super) fn declare_alias(&mut self, scope: ScopeId, alias: &'a ast::Alias<'a>) {
        if self.is_free(scope, alias.name, Modifiers::NONE, Sort::Type, "type") {
            let meaning = match alias.generics.params {
                [] => Meaning::Alias(self.new_late(scope, Declaration::Alias(alias))),
                _ => self.new_template(scope, Generic::Alias(alias)),
            };
            self.add_symbol(scope, alias.name, Modifiers::NONE, meaning);
        }
    }

    pub(super) fn declare_variable(&mut self, scope: ScopeId, ast: &'a ast::Variable<'a>) {
        let is_constant = ast.modifiers.has(Modifier::Constant);
        let meaning = match self.scopes[scope]
            .class
            .filter(|_| !is_constant && !ast.modifiers.has(Modifier::Static))
        {
            Some(owner) => self.declare_field(owner, scope, ast).map(Meaning::Field),
            None => self
                .is_free(
                    scope,
                    ast.name,
                    ast.modifiers,
                    Sort::Value,
                    if is_constant { "constant" } else { "variable" },
                )
                .then(|| {
                    let declaration = if is_constant {
                        Declaration::Constant(ast)
                    } else {
                        Declaration::Global(ast)
                    };
                    Meaning::Static(self.new_late(scope, declaration))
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
        if let Some(earlier) = self.find_member(owner, ast.name.key, &[Sort::Value]) {
            self.report_duplicate("field", ast.name, earlier[0].name.span);
            return None;
        }
        let field =
            self.program.fields.push(Field { name: ast.name.text.into(), owner, ty: Ty::Error });
        let late = self.new_late(scope, Declaration::Field(ast, field));
        self.field_sources.push(Some(late));
        self.classes[owner].fields.push(field);
        Some(field)
    }

    pub(super) fn resolve_late(&mut self, late: LateId) -> Expr {
        let name = self.lates[late].name();
        match &self.lates[late].state {
            State::Resolved(resolved) => return Expr { site: self.site, ..resolved.clone() },
            State::Resolving => {
                let message = format!("`{}` is defined in terms of itself", name.text);
                return self.fail(Diagnostic::new(Code::Declaration, name.span, message));
            }
            State::Unresolved => self.lates[late].state = State::Resolving,
        }
        let Late { declaration, scope, .. } = self.lates[late];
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
            Declaration::Global(ast) => c.global(late, ast),
            Declaration::Constant(ast) => c.constant_value(ast),
            Declaration::Kept(..) => unreachable!("it is made resolved"),
        };
        let resolved = self
            .nested(name.span, |c| c.elsewhere(scope, name.span, resolve))
            .unwrap_or_else(|| self.poison());
        self.lates[late].state = State::Resolved(resolved);
        self.resolve_late(late)
    }

    /// `None` if the type is to be that of the value.
    pub(super) fn declared_type_of(&mut self, ast: &ast::Variable<'a>, usage: Usage) -> Option<Ty> {
        (!matches!(ast.ty.kind, TypeKind::Inferred)).then(|| self.variable_type(&ast.ty, usage))
    }

    fn inferred_field_type(&mut self, ast: &ast::Variable<'a>, field: FieldId) -> Ty {
        let owner = self.classes[self.program.fields[field].owner].ty;
        self.context.this = matches!(owner, Ty::Class(_)).then(|| self.temporary(owner));
        let value = self.first_value(None, ast.value);
        self.inferred_type(&value)
    }

    /// Makes a global, and the function that gives it its first value unless that is zero.
    fn global(&mut self, late: LateId, ast: &ast::Variable<'a>) -> Expr {
        let declared = self.declared_type_of(ast, Usage::Field);
        let mut global = declared.map(|ty| self.new_global(ast.name.text, ty));
        if let Some(global) = &global {
            // Its own initial value may name it, or name one that does.
            self.lates[late].state = State::Resolved(global.clone());
        }
        let (scope, mut is_zero) = (self.context.scope, false);
        let initialiser = self.synthesise(ast.name.text, ast.name.span, Signature::BARE, |c, _| {
            let value = c.with_names_of(scope, |c| c.first_value(declared, ast.value));
            let ty = declared.unwrap_or_else(|| c.inferred_type(&value));
            let global = global.get_or_insert_with(|| c.new_global(ast.name.text, ty));
            is_zero = ast.value.is_none() && matches!(value.kind, Kind::Zero);
            c.store_in(global, value)
        });
        if !is_zero {
            self.initialisers.push(initialiser);
        }
        global.expect("the initialiser has made it")
    }

    /// Resolves the program's globals: first those of files, then those of classes, each in order.
    pub(super) fn resolve_globals(&mut self) {
        let is_own_global = |late: &Late| {
            matches!(late.declaration, Declaration::Global(ast) if !ast.modifiers.has(Modifier::Foreign))
                && !self.is_library(late.name().span)
        };
        let globals: Vec<LateId> =
            self.lates.indices().filter(|&late| is_own_global(&self.lates[late])).collect();
        globals.into_iter().for_each(|late| _ = self.resolve_late(late));
    }

    /// A global that gets its value before the program starts, as an expression that reads it.
    pub(crate) fn prepared_global(
        &mut self,
        name: &str,
        ty: Ty,
        build: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let global = self.new_global(name, ty);
        let initialiser = self.synthesise(name, self.library_span(), Signature::BARE, |c, _| {
            let value = build(c);
            c.store_in(&global, value)
        });
        self.initialisers.push(initialiser);
        global
    }

    /// A global that starts at zero, as an expression that reads it.
    pub(crate) fn new_global(&mut self, name: &str, ty: Ty) -> Expr {
        let global = self.program.globals.push(Global { name: name.into(), ty });
        self.node(ty, Kind::Read(Root::Global(global).into()))
    }

    pub(super) fn constant_value(&mut self, ast: &ast::Variable<'a>) -> Expr {
        let declared = self.declared_type_of(ast, Usage::Local);
        let value = self.first_value(declared, ast.value);
        if value.is_error() { value } else { self.rules().named_constant(self, value) }
    }

    pub(super) fn static_entity(&mut self, late: LateId) -> Entity<'a> {
        let value = self.resolve_late(late);
        match self.lates[late].declaration {
            Declaration::Global(ast) => Entity::Place(value, Lock::of(ast.modifiers)),
            Declaration::Kept(_, lock) => Entity::Place(value, lock),
            _ => self.constant_entity(value),
        }
    }

    /// A constant array has elements, so it counts as a place.
    pub(super) fn constant_entity(&self, value: Expr) -> Entity<'a> {
        if self.rules().is_aggregate(self, value.ty) {
            Entity::Place(value, Some(Lock::CONSTANT))
        } else {
            Entity::Value(value)
        }
    }

    pub(crate) fn field_type(&mut self, field: FieldId) -> Ty {
        self.resolve_late(self.field_source(field)).ty
    }

    fn field_source(&self, field: FieldId) -> LateId {
        self.field_sources[field].expect("only a declared field has a name")
    }

    /// A field's initial value, for code of its class.
    pub(crate) fn field_value(&mut self, field: FieldId) -> Expr {
        let (ast, ty, outer) = (self.field_ast(field), self.field_type(field), self.site);
        let (scope, this) = (self.lates[self.field_source(field)].scope, self.context.this);
        self.locate_statement(ast.name.span);
        let value = self.with_names_of(scope, |c| {
            c.context.this = this;
            c.first_value(Some(ty), ast.value)
        });
        self.site = outer;
        value
    }

    /// A field's initial value, if it is a constant.
    pub(crate) fn constant_field_value(&mut self, field: FieldId) -> Option<Expr> {
        let mut value =
            self.quietly(|c| c.elsewhere(ScopeId::GLOBAL, c.span(), |c| c.field_value(field)))?;
        fold(&mut value);
        value.constant().map(|_| Expr { site: self.site, ..value })
    }

    /// Resolves a field's type, unless that would be an error.
    pub(super) fn settle_field(&mut self, field: FieldId) {
        if matches!(self.field_ast(field).ty.kind, TypeKind::Inferred) {
            self.field_type(field);
        } else {
            self.field_type_if_known(field);
        }
    }

    /// A field's type, unless finding it would be an error. The error is left for a real use.
    pub(super) fn field_type_if_known(&mut self, field: FieldId) -> Option<Ty> {
        let (ast, scope) = (self.field_ast(field), self.lates[self.field_source(field)].scope);
        self.quietly(|c| c.elsewhere(scope, ast.name.span, |c| c.resolve_type(&ast.ty)))?;
        Some(self.field_type(field))
    }

    pub(crate) fn field_ast(&self, field: FieldId) -> &'a ast::Variable<'a> {
        match self.lates[self.field_source(field)].declaration {
            Declaration::Field(ast, _) => ast,
            _ => unreachable!("a field is declared as one"),
        }
    }

    /// The fields that a class itself declares, in order.
    pub(crate) fn fields_of(&mut self, class: ClassId) -> Vec<FieldId> {
        self.complete_class(class);
        self.classes[class].fields.clone()
    }
}
