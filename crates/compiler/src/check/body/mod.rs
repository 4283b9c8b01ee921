//! The function being checked: its scope, its receiver, its locals and its labels.

mod function;
mod lambda;
mod locals;

pub(super) use locals::{Binding, InScope};

use std::mem;

use foldhash::HashSet;
use pentad_parser::Span;
use pentad_parser::ast::Name;

use super::declarations::ScopeId;
use super::statements::Jumps;
use super::{Checker, Entity, Shadowing};
use crate::ir::{Body, Build, ClassId, Definition, Expr, FunctionId, LabelId, LocalId, Site, Ty};
use lambda::Captures;
use locals::Locals;

#[derive(Clone)]
pub(super) struct BodyContext<'a> {
    /// Where names that are not locals are looked up.
    scope: ScopeId,
    function: Option<FunctionId>,
    /// The local that holds a method's object.
    receiver: Option<LocalId>,
    pub(super) locals: Locals<'a>,
    pub(super) jumps: Jumps<'a>,
    labels: usize,
    /// For a lambda, what it takes from the function that it is written in.
    captures: Option<Box<Captures<'a>>>,
    needs_own_frame: bool,
    /// Unknown names that have been reported.
    unknown: HashSet<&'a str>,
}

impl<'a> BodyContext<'a> {
    pub(super) fn new(scope: ScopeId) -> Self {
        Self {
            scope,
            function: None,
            receiver: None,
            locals: Locals::default(),
            jumps: Jumps::default(),
            labels: 0,
            captures: None,
            needs_own_frame: false,
            unknown: HashSet::default(),
        }
    }

    pub(super) fn scope(&self) -> ScopeId {
        self.scope
    }

    pub(super) fn set_scope(&mut self, scope: ScopeId) {
        self.scope = scope;
    }

    pub(super) fn set_function(&mut self, function: FunctionId) {
        self.function = Some(function);
    }

    pub(super) fn receiver(&self) -> Option<LocalId> {
        self.receiver
    }

    pub(super) fn set_receiver(&mut self, receiver: Option<LocalId>) {
        self.receiver = receiver;
    }

    /// Keeps the function from being inlined.
    pub(super) fn require_own_frame(&mut self) {
        self.needs_own_frame = true;
    }

    /// False if the name has been noted before.
    pub(super) fn note_unknown(&mut self, key: &'a str) -> bool {
        self.unknown.insert(key)
    }
}

impl<'a> Checker<'a> {
    /// Checks something that is written outside the current function.
    pub(super) fn outside_body<T>(
        &mut self,
        scope: ScopeId,
        span: Span,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = mem::replace(&mut self.body, BodyContext::new(scope));
        let site = mem::replace(&mut self.site, Site::start_of(span));
        let result = check(self);
        (self.body, self.site) = (outer, site);
        result
    }

    /// Checks something that runs in the current function but sees the names of another scope.
    pub(super) fn with_names_of<T>(
        &mut self,
        scope: ScopeId,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let scope = mem::replace(&mut self.body.scope, scope);
        let (this, visible) = (self.body.receiver.take(), mem::take(&mut self.body.locals.visible));
        let captures = self.body.captures.take();
        let result = check(self);
        (self.body.scope, self.body.receiver, self.body.locals.visible) = (scope, this, visible);
        self.body.captures = captures;
        result
    }

    pub(crate) fn current_function(&self) -> Option<FunctionId> {
        self.body.function
    }

    pub(super) fn finish_body(&mut self, id: FunctionId, steps: Vec<Expr>) {
        let locals = mem::take(&mut self.body.locals.types);
        let BodyContext { labels, needs_own_frame, .. } = self.body;
        let mut body = Body {
            locals,
            labels,
            root: self.block(steps),
            needs_own_frame,
            inlined: Default::default(),
        };
        self.rules().finish_body(&mut body, &mut self.program.types);
        self.program.functions[id].definition = Definition::Body(body);
    }

    pub(super) fn bind_local(&mut self, name: Name<'a>, binding: Binding<'a>) {
        let locals = &self.body.locals;
        let clashes = |depth| match self.policy.shadowing {
            Shadowing::None => true,
            Shadowing::All => false,
            _ => depth == locals.depth(),
        };
        if let Some(earlier) = locals.find(name.key).filter(|earlier| clashes(earlier.depth)) {
            self.report_duplicate("variable", name, earlier.name.span);
        }
        self.body.locals.bind(name, binding);
        if self.is_indexing(name.span) {
            self.local(name);
        }
    }

    pub(super) fn declare_local(&mut self, name: Name<'a>, ty: Ty) -> LocalId {
        let local = self.temporary(ty);
        self.bind_local(name, Binding::Variable(local));
        local
    }

    pub(super) fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.body.locals.open_scope();
        let checked = check(self);
        self.body.locals.close_scope();
        checked
    }

    pub(super) fn new_label(&mut self) -> LabelId {
        self.body.labels += 1;
        LabelId::new(self.body.labels - 1)
    }

    pub(crate) fn local_names(&self) -> impl Iterator<Item = &'a str> {
        self.body.locals.visible_names()
    }

    /// Ours, then those of the enclosing functions, each with its type.
    pub(super) fn visible_locals(&self) -> Vec<(Name<'a>, Option<Ty>)> {
        let bodies =
            std::iter::successors(Some(&self.body), |it| Some(&it.captures.as_ref()?.outer));
        let typed = |body: &BodyContext<'a>, local: &locals::Local<'a>| match &local.binding {
            &Binding::Variable(id) => (local.name, Some(body.locals.type_of(id))),
            Binding::Static(entity) => (local.name, entity.ty()),
        };
        let visible = |body: &BodyContext<'a>| -> Vec<_> {
            body.locals.visible.values().filter_map(|all| Some(typed(body, all.last()?))).collect()
        };
        bodies.flat_map(visible).collect()
    }

    /// What a name stands for among the locals, ours or those of an enclosing function.
    pub(crate) fn local(&mut self, name: Name<'a>) -> Option<Entity<'a>> {
        let Some(local) = self.body.locals.find(name.key).cloned() else {
            return self.captured(Some(name));
        };
        let entity = match local.binding {
            Binding::Variable(local) => self.variable(self.read_local(local)),
            Binding::Static(mut entity) => {
                if let Entity::Value(expr) | Entity::Place(expr, _) = &mut entity {
                    expr.site = self.site;
                }
                entity
            }
        };
        self.note_local(name, local.name, &entity);
        Some(entity)
    }

    /// What a local stands for: itself, or what the borrow in it points at.
    fn variable(&self, read: Expr) -> Entity<'a> {
        Entity::Place(if matches!(read.ty, Ty::Borrow(_)) { self.target(read) } else { read }, None)
    }

    /// The current method's receiver.
    pub(super) fn this(&mut self) -> Option<Entity<'a>> {
        let Some(this) = self.body.receiver else { return self.captured(None) };
        let this = self.read_local(this);
        Some(match this.ty {
            Ty::Borrow(_) | Ty::Pointer(_) => Entity::Place(self.target(this), None),
            _ => this.into(),
        })
    }

    /// The object or value that the current method runs on.
    pub(crate) fn receiver(&self) -> Option<Expr> {
        self.body.receiver.map(|receiver| self.read_local(receiver))
    }

    /// Checks something that stands among a class's members, outside every function.
    pub(crate) fn within<T>(
        &mut self,
        class: ClassId,
        span: Span,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.outside_body(self.declarations.class(class).scope, span, check)
    }
}
