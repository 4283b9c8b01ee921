//! Calls, constructors and the choice between overloads.

use pentad_parser::ast::{self, ExprKind, Name};
use pentad_parser::{Code, Diagnostic, Span};

use super::Checker;
use super::names::{Meaning, Sort, Symbol};
use super::report::did_you_mean;
use crate::program::FunctionId;
use crate::tree::{Callee, Expr, Kind};
use crate::types::Ty;

/// Why no overload was chosen.
enum Refusal {
    NoneFits,
    SeveralFit(Vec<FunctionId>),
}

impl<'a> Checker<'a> {
    pub(super) fn call_expr(
        &mut self,
        callee: &ast::Expr<'a>,
        arguments: &[ast::Expr<'a>],
    ) -> Expr {
        match callee.kind {
            ExprKind::Name(name) => self.call_by_name(name, arguments),
            ExprKind::Member(object, name) => self.call_method(object, name, arguments),
            _ if self.expr(callee).is_error() => self.poison(),
            _ => {
                let error = Diagnostic::new(Code::Operator, callee.span, "this cannot be called");
                self.fail(error.here("not a method"))
            }
        }
    }

    fn arguments(&mut self, arguments: &[ast::Expr<'a>]) -> Vec<Expr> {
        arguments.iter().map(|argument| self.value(argument)).collect()
    }

    fn call_by_name(&mut self, name: Name<'a>, arguments: &[ast::Expr<'a>]) -> Expr {
        if let Some(call) = self.rules.built_in_call(self, name, arguments) {
            return call;
        }
        let (candidates, arguments) = (self.global_functions(name.key), self.arguments(arguments));
        if candidates.is_empty() {
            let known = self.rules.policy().reserved_methods.iter().copied();
            let help = self.needs_this(name, Sort::Function).or_else(|| did_you_mean(name, known));
            return self.unknown_name("function", name, help);
        }
        self.call_one_of(&candidates, None, arguments, name.span)
    }

    fn call_method(
        &mut self,
        object: &ast::Expr<'a>,
        name: Name<'a>,
        arguments: &[ast::Expr<'a>],
    ) -> Expr {
        let (object, arguments) = (self.value(object), self.arguments(arguments));
        if let Ty::Class(class) = object.ty
            && let [symbol @ Symbol { meaning: Meaning::Function(method), .. }] =
                self.find_member(class, name.key, Sort::Function)[..]
        {
            self.check_access(symbol, name.span);
            return self.call_one_of(&[method], Some(object), arguments, name.span);
        }
        self.unknown_member(object.ty, object.span(), name, Sort::Function)
    }

    pub(super) fn construct(
        &mut self,
        written: &ast::Type<'a>,
        arguments: &[ast::Expr<'a>],
    ) -> Expr {
        let (ty, arguments) = (self.resolve_type(written), self.arguments(arguments));
        let Ty::Class(class) = ty else { return self.poison() };
        self.complete_class(class);
        let object = self.node(ty, Kind::New);
        let constructors = self.classes[class].constructors.clone();
        if arguments.is_empty()
            && constructors.iter().all(|&it| !self.written_params(it).is_empty())
        {
            return object;
        }
        let call = self.call_one_of(&constructors, Some(object), arguments, written.span);
        Expr { ty, ..call }
    }

    fn global_functions(&self, key: &str) -> Vec<FunctionId> {
        let functions = self.globals.find(key, Sort::Function).into_iter();
        functions
            .filter_map(|it| if let Meaning::Function(id) = it.meaning { Some(id) } else { None })
            .collect()
    }

    /// The function of the prelude that has this name and takes exactly these types.
    pub(crate) fn library_function(&self, name: &str, params: &[Ty]) -> Option<FunctionId> {
        self.global_functions(name)
            .into_iter()
            .find(|&function| self.written_params(function) == params)
    }

    /// Calls a function with arguments of the right types, its receiver first if it has one.
    pub(crate) fn call(&mut self, function: FunctionId, arguments: Vec<Expr>) -> Expr {
        let callee = match self.info(function).method {
            Some(method) => {
                // The program's own overrides are needed from the start.
                self.need(self.program.methods[method].implementations[0].1);
                Callee::Method(method)
            }
            None => Callee::Function(function),
        };
        self.need(function);
        self.node(self.program.functions[function].result, Kind::Call(callee, arguments))
    }

    fn call_one_of(
        &mut self,
        candidates: &[FunctionId],
        receiver: Option<Expr>,
        arguments: Vec<Expr>,
        name: Span,
    ) -> Expr {
        let function = match *candidates {
            [only] if self.written_params(only).len() == arguments.len() => only,
            _ if arguments.iter().any(Expr::is_error) => return self.poison(),
            _ => match self.choose_overload(candidates, &arguments) {
                Ok(function) => function,
                Err(refusal) => {
                    return self.fail(self.explain_refusal(refusal, candidates, &arguments, name));
                }
            },
        };
        let params = self.written_params(function).to_vec();
        let converted =
            arguments.into_iter().zip(params).map(|(argument, ty)| self.coerce(argument, ty));
        let arguments = receiver.into_iter().chain(converted).collect();
        self.call(function, arguments)
    }

    /// An exact match wins; failing that, exactly one candidate must take the arguments.
    fn choose_overload(
        &mut self,
        candidates: &[FunctionId],
        arguments: &[Expr],
    ) -> Result<FunctionId, Refusal> {
        let mut fitting = Vec::new();
        for &candidate in candidates {
            let params = self.written_params(candidate).to_vec();
            if arguments.iter().map(|argument| argument.ty).eq(params.iter().copied()) {
                return Ok(candidate);
            }
            let mut converts = |(argument, &ty): (&Expr, &Ty)| self.converts(argument.ty, ty);
            if params.len() == arguments.len() && arguments.iter().zip(&params).all(&mut converts) {
                fitting.push(candidate);
            }
        }
        match fitting[..] {
            [] => Err(Refusal::NoneFits),
            [only] => Ok(only),
            _ => Err(Refusal::SeveralFit(fitting)),
        }
    }

    fn explain_refusal(
        &self,
        refusal: Refusal,
        candidates: &[FunctionId],
        arguments: &[Expr],
        name: Span,
    ) -> Diagnostic {
        let callee = self.source_text(name);
        let given = self.show_list(arguments.iter().map(|argument| argument.ty));
        let choices = |functions: &[FunctionId]| {
            let lists: Vec<_> = functions
                .iter()
                .map(|&it| self.show_list(self.written_params(it).to_vec()))
                .collect();
            if lists.is_empty() { "no arguments".into() } else { lists.join(" or ") }
        };
        let (message, help) = match refusal {
            Refusal::NoneFits => (
                format!("`{callee}` cannot take {given}"),
                format!("it takes {}", choices(candidates)),
            ),
            Refusal::SeveralFit(fitting) => (
                format!("the call of `{callee}` is ambiguous"),
                format!("it could mean {}", choices(&fitting)),
            ),
        };
        Diagnostic::new(Code::Arguments, name, message)
            .here(format!("called with {given}"))
            .help(help)
    }
}
