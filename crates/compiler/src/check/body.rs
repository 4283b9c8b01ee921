//! Checks one function's body, or builds one for the compiler's own use.

use std::mem;

use foldhash::HashSet;
use pentad_parser::ast::{self, Modifier, Name, Role};
use pentad_parser::{Code, Diagnostic, Span};

use super::function_value::Enclosure;
use super::jump::Jumps;
use super::locals::{Binding, Locals};
use super::loops::Exits;
use super::scope::ScopeId;
use super::{Checker, Shadowing};
use crate::program::{Body, Definition, Function, FunctionId};
use crate::tree::{Expr, Kind, LabelId, LocalId, Site};
use crate::types::{Signature, Ty};

/// The state of the function being checked.
#[derive(Clone)]
pub(super) struct Context<'a> {
    pub(super) scope: ScopeId,
    pub(super) function: Option<FunctionId>,
    pub(super) this: Option<LocalId>,
    pub(super) locals: Locals<'a>,
    labels: usize,
    /// The enclosing loops and switches, innermost last.
    pub(super) exits: Vec<Exits>,
    pub(super) jumps: Jumps<'a>,
    /// The locals that hold what the enclosing handlers caught, innermost last.
    pub(super) caught: Vec<LocalId>,
    /// For a lambda, the function that it is written in.
    pub(super) enclosure: Option<Box<Enclosure<'a>>>,
    pub(super) needs_own_frame: bool,
    /// Unknown names that have been reported.
    pub(super) unknown: HashSet<&'a str>,
}

impl Context<'_> {
    pub(super) fn new(scope: ScopeId) -> Self {
        Self {
            scope,
            function: None,
            this: None,
            locals: Locals::default(),
            labels: 0,
            exits: Vec::new(),
            jumps: Jumps::default(),
            caught: Vec::new(),
            enclosure: None,
            needs_own_frame: false,
            unknown: HashSet::default(),
        }
    }
}

impl<'a> Checker<'a> {
    /// Checks something that is written outside the current function.
    pub(super) fn elsewhere<T>(
        &mut self,
        scope: ScopeId,
        span: Span,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let context = mem::replace(&mut self.context, Context::new(scope));
        let site = mem::replace(&mut self.site, Site::start_of(span));
        let result = check(self);
        (self.context, self.site) = (context, site);
        result
    }

    /// Checks something that runs in the current function but sees the names of another scope.
    pub(super) fn with_names_of<T>(
        &mut self,
        scope: ScopeId,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let scope = mem::replace(&mut self.context.scope, scope);
        let (this, visible) =
            (self.context.this.take(), mem::take(&mut self.context.locals.visible));
        let enclosure = self.context.enclosure.take();
        let result = check(self);
        (self.context.scope, self.context.this, self.context.locals.visible) =
            (scope, this, visible);
        self.context.enclosure = enclosure;
        result
    }

    pub(crate) fn current_function(&self) -> Option<FunctionId> {
        self.context.function
    }

    pub(super) fn check_function(&mut self, id: FunctionId) {
        let info = self.info(id);
        if mem::replace(&mut self.info_mut(id).is_checked, true) || self.is_exhausted() {
            return;
        }
        self.check_size(id);
        self.check_distinct(id);
        info.overrides.inspect(|&inherited| self.check_override(id, inherited));
        let ast::Function { name, modifiers, body, .. } = *info.ast;
        let (code, problem) = match body {
            ast::Body::Block(..) if modifiers.has(Modifier::Abstract) => {
                (Code::Declaration, "is abstract, so it cannot have a body")
            }
            ast::Body::Block(statements, span) => {
                return self
                    .elsewhere(info.scope, name.span, |c| c.check_body(id, statements, span));
            }
            _ if modifiers.has(Modifier::Abstract) || self.is_library(name.span) => return,
            _ if modifiers.has(Modifier::Foreign) => {
                (Code::Foreign, "is native, so it needs the engine")
            }
            _ => (Code::Declaration, "has no body"),
        };
        self.report(Diagnostic::new(code, name.span, format!("`{}` {problem}", name.text)));
    }

    pub(super) fn check_body(&mut self, id: FunctionId, statements: &[ast::Stmt<'a>], span: Span) {
        let ast = self.ast(id);
        self.context.function = Some(id);
        let mut params = self.signature(id).params.clone().into_iter();
        if params.len() > ast.params.len() {
            // A lambda's extra parameter is what it captured, not an object of the program's.
            let first = params.next().map(|receiver| self.temporary(receiver));
            self.context.this = first.filter(|_| self.context.enclosure.is_none());
        }
        for (param, ty) in ast.params.iter().zip(params) {
            self.declare_local(param.name, ty);
        }
        if self.policy.shadowing == Shadowing::OuterAndParameters {
            self.context.locals.open_scope();
        }
        let mut steps = if ast.role == Role::Constructor {
            self.constructor_steps(id, statements)
        } else {
            self.statements(statements)
        };

        let result = self.written_result(id);
        if !matches!(result, Ty::Void | Ty::Error)
            && let Err((span, help)) = self.rules().always_returns(ast, statements)
        {
            let error = Diagnostic::new(
                Code::Return,
                span,
                format!("`{}` does not end by returning a value", ast.name.text),
            );
            self.report(error.here(format!("declared to return {}", self.show(result))).help(help));
        }
        self.locate_statement(Span { start: span.end.saturating_sub(1), ..span });
        steps.push(self.return_(self.zero(result)));
        steps.extend(self.finish_jumps());
        self.finish_body(id, steps);
    }

    /// Makes a function whose code is charged to `span`. `build` gets its parameters and gives its
    /// result.
    pub(crate) fn synthesise(
        &mut self,
        name: &str,
        span: Span,
        signature: Signature,
        build: impl FnOnce(&mut Self, Vec<Expr>) -> Expr,
    ) -> FunctionId {
        let id = self.declare_synthetic(name, span, signature);
        self.define(id, build);
        id
    }

    /// A function that [`Self::define`] will give its body.
    pub(crate) fn declare_synthetic(
        &mut self,
        name: &str,
        span: Span,
        signature: Signature,
    ) -> FunctionId {
        self.functions.push(None);
        self.program.functions.push(Function {
            name: name.into(),
            span,
            signature,
            definition: Definition::Needed,
        })
    }

    /// Gives a function a body, or a new one. `build` gets its parameters and gives its result.
    pub(crate) fn define(
        &mut self,
        id: FunctionId,
        build: impl FnOnce(&mut Self, Vec<Expr>) -> Expr,
    ) {
        let params = self.signature(id).params.clone();
        self.elsewhere(ScopeId::GLOBAL, self.program.functions[id].span, |c| {
            let locals: Vec<LocalId> = params.into_iter().map(|ty| c.temporary(ty)).collect();
            let result = build(c, locals.into_iter().map(|local| c.read_local(local)).collect());
            c.finish_body(id, vec![c.return_(result)]);
        });
    }

    pub(super) fn finish_body(&mut self, id: FunctionId, steps: Vec<Expr>) {
        let locals = mem::take(&mut self.context.locals.types);
        let Context { labels, needs_own_frame, .. } = self.context;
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

    /// The type that the function's `return` statements give.
    pub(super) fn written_result(&mut self, function: FunctionId) -> Ty {
        if self.ast(function).role == Role::Constructor {
            Ty::Void
        } else {
            self.signature(function).result
        }
    }

    /// Leaves the current function, with a value of its written result type.
    pub(crate) fn return_(&self, value: Expr) -> Expr {
        let gives_object = |it| {
            self.ast(it).role == Role::Constructor
                && self.program.functions[it].signature.result != Ty::Void
        };
        let value = match self.context.this {
            Some(this) if self.context.function.is_some_and(gives_object) => self.read_local(this),
            _ => value,
        };
        self.node(Ty::Void, Kind::Return(Box::new(value)))
    }

    pub(super) fn bind_local(&mut self, name: Name<'a>, binding: Binding<'a>) {
        let locals = &self.context.locals;
        let clashes = |depth| match self.policy.shadowing {
            Shadowing::None => true,
            Shadowing::All => false,
            _ => depth == locals.depth(),
        };
        if let Some(earlier) = locals.find(name.key).filter(|earlier| clashes(earlier.depth)) {
            self.report_duplicate("variable", name, earlier.name.span);
        }
        self.context.locals.bind(name, binding);
    }

    pub(super) fn declare_local(&mut self, name: Name<'a>, ty: Ty) -> LocalId {
        let local = self.temporary(ty);
        self.bind_local(name, Binding::Variable(local));
        local
    }

    /// A nameless local that lives to the end of the statement.
    pub(crate) fn temporary(&mut self, ty: Ty) -> LocalId {
        self.context.locals.slot(ty)
    }

    pub(super) fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.context.locals.open_scope();
        let checked = check(self);
        self.context.locals.close_scope();
        checked
    }

    pub(super) fn new_label(&mut self) -> LabelId {
        self.context.labels += 1;
        LabelId::new(self.context.labels - 1)
    }
}
