//! Checks one function's body, or builds one for the compiler's own use.

use foldhash::HashSet;
use pentad_parser::ast::{self, Name, Role};
use pentad_parser::{Code, Diagnostic, Span};

use super::Checker;
use super::locals::Locals;
use super::stmt::LoopExits;
use crate::program::{Body, ClassId, Definition, Function, FunctionId};
use crate::tree::{Expr, Kind, LabelId, LocalId, Site};
use crate::types::Ty;

/// The state of the function being checked.
#[derive(Default)]
pub(super) struct Context<'a> {
    pub(super) function: Option<FunctionId>,
    /// The class whose member it is.
    pub(super) class: Option<ClassId>,
    pub(super) this: Option<LocalId>,
    pub(super) locals: Locals<'a>,
    labels: usize,
    /// Innermost last.
    pub(super) loops: Vec<LoopExits>,
    /// Unknown names that have been reported.
    pub(super) unknown: HashSet<&'a str>,
}

impl<'a> Checker<'a> {
    pub(super) fn check_function(&mut self, id: FunctionId) {
        let info = self.info(id);
        let ast::Body::Block(statements) = info.ast.body else { return };
        self.context = Context { function: Some(id), class: info.owner, ..Context::default() };

        let mut params = self.program.functions[id].params.clone().into_iter();
        if info.ast.role != Role::Static {
            self.context.this = params.next().map(|receiver| self.temporary(receiver));
        }
        for (param, ty) in info.ast.params.iter().zip(params) {
            self.declare_local(param.name, ty);
        }
        let mut steps = self.statements(statements);

        let result = self.written_result(id);
        if !matches!(result, Ty::Void | Ty::Error)
            && let Err(help) = self.rules.always_returns(statements)
        {
            let message = format!("`{}` does not end by returning a value", info.ast.name.text);
            let header = info.ast.span.to(info.ast.name.span);
            let error = Diagnostic::new(Code::Return, header, message);
            self.report(error.here(format!("declared to return {}", self.show(result))).help(help));
        }
        self.locate(info.ast.span, Span { start: info.ast.span.end - 1, ..info.ast.span });
        steps.push(self.return_(self.zero(result)));
        self.finish_body(id, steps);
    }

    /// Makes a function with no parameters and no result, whose code is charged to `span`.
    pub(crate) fn synthesise(
        &mut self,
        name: &str,
        span: Span,
        build: impl FnOnce(&mut Self) -> Expr,
    ) -> FunctionId {
        let function = Function {
            name: name.into(),
            span,
            params: Vec::new(),
            result: Ty::Void,
            definition: Definition::Needed,
        };
        let id = self.program.functions.push(function);
        self.functions.push(None);
        let outer = (std::mem::take(&mut self.context), self.site);
        self.site = Site { span, anchor: span.start };
        let steps = vec![build(self), self.node(Ty::Void, Kind::Return(Box::new(self.nothing())))];
        self.finish_body(id, steps);
        (self.context, self.site) = outer;
        id
    }

    fn finish_body(&mut self, id: FunctionId, steps: Vec<Expr>) {
        let Context { locals, labels, .. } = std::mem::take(&mut self.context);
        let body = Body { locals: locals.types, labels, root: self.block(steps) };
        self.program.functions[id].definition = Definition::Body(body);
    }

    /// The type that the function's `return` statements give.
    pub(super) fn written_result(&self, function: FunctionId) -> Ty {
        match self.info(function).ast.role {
            Role::Constructor => Ty::Void,
            _ => self.program.functions[function].result,
        }
    }

    /// Leaves the current function, with a value of its written result type.
    pub(super) fn return_(&self, value: Expr) -> Expr {
        let role = self.context.function.map(|function| self.info(function).ast.role);
        let value = match self.context.this {
            Some(this) if role == Some(Role::Constructor) => self.read_local(this),
            _ => value,
        };
        self.node(Ty::Void, Kind::Return(Box::new(value)))
    }

    pub(super) fn declare_local(&mut self, name: Name<'a>, ty: Ty) -> LocalId {
        if let Some(earlier) = self.context.locals.find(name.key) {
            self.report_duplicate("variable", name, earlier.name.span);
        }
        self.context.locals.add(ty, Some(name))
    }

    /// A nameless local that lives to the end of the statement.
    pub(crate) fn temporary(&mut self, ty: Ty) -> LocalId {
        self.context.locals.add(ty, None)
    }

    pub(super) fn new_label(&mut self) -> LabelId {
        self.context.labels += 1;
        LabelId::new(self.context.labels - 1)
    }
}
