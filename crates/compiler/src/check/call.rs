//! Calls, and the choice between overloads.

use pentad_parser::ast::{self, Modifier, Name, Role};
use pentad_parser::{Code, Diagnostic, Span};

use super::argument::Misfit;
use super::entity::{Binding, Overloads};
use super::function::Primitive;
use super::{Argument, Checker, Entity, Event};
use crate::fold::fold_root;
use crate::program::FunctionId;
use crate::tree::{Callee, Expr, Kind};
use crate::types::Ty;

/// A function that takes a call's arguments, and which argument each of its parameters gets.
type Match = (FunctionId, Vec<Option<usize>>);

impl<'a> Checker<'a> {
    pub(super) fn call_expr(
        &mut self,
        written: &ast::Expr<'a>,
        arguments: &[ast::Expr<'a>],
    ) -> Expr {
        let (callee, arguments) =
            (self.entity_among(written, self.policy.callee_sorts), self.arguments(arguments));
        match callee {
            Entity::Functions(functions) => self.call_overloads(*functions, arguments),
            Entity::Type(ty) => {
                let values = self.plain_values(arguments);
                self.cast(values, ty)
            }
            _ => {
                let function = self.value_of(callee, written.span);
                self.call_value(function, arguments)
            }
        }
    }

    fn call_value(&mut self, function: Expr, arguments: Vec<Argument<'a>>) -> Expr {
        let signature = match function.ty {
            Ty::Function(signature) => self.program.types.signatures[signature].clone(),
            Ty::Error => return function,
            ty => {
                let error =
                    Diagnostic::new(Code::Operator, function.span(), "this cannot be called");
                return self.fail(error.here(format!("this is {}", self.show(ty))));
            }
        };
        if arguments.len() != signature.params.len()
            || arguments.iter().any(|argument| argument.name.is_some())
        {
            let message =
                format!("this function takes {}, in order", self.show_list(signature.params));
            return self.fail(Diagnostic::new(Code::Arguments, function.span(), message));
        }
        let passed = arguments
            .into_iter()
            .zip(signature.params)
            .map(|(argument, ty)| self.pass(argument, ty));
        let operands = [function].into_iter().chain(passed).collect();
        self.node(signature.result, Kind::Call(Callee::Value, operands))
    }

    /// Calls one of a class's constructors, or reports at `span` that none fits.
    pub(super) fn call_one_of(
        &mut self,
        candidates: &[FunctionId],
        span: Span,
        object: Expr,
        arguments: Vec<Argument<'a>>,
    ) -> Expr {
        let name = Name { text: self.source_text(span), key: "", span };
        let overloads = Overloads {
            name,
            candidates: candidates.into(),
            receiver: Some(object.into()),
            binding: Binding::Early,
        };
        self.call_overloads(overloads, arguments)
    }

    pub(super) fn call_overloads(
        &mut self,
        overloads: Overloads<'a>,
        arguments: Vec<Argument<'a>>,
    ) -> Expr {
        let Overloads { name, candidates, receiver, binding } = overloads;
        if let [only] = candidates[..]
            && let Some(Primitive::BuiltIn) = self.primitive(only)
        {
            return self.rules.built_in_call(self, only, receiver, arguments);
        }
        let Some((function, positions)) = self.choose_overload(name, &candidates, &arguments)
        else {
            return self.poison();
        };
        self.rules.observe(self, Event::Called(function));

        let (mut steps, mut operands) = (Vec::new(), Vec::new());
        match (self.ast(function).role, receiver) {
            (Role::Static, None) => {}
            (Role::Static, Some(receiver)) => steps.push(self.evaluate(receiver, name.span)),
            (_, None) if self.owner(function).is_none() => {}
            (_, None) => return self.needs_object(name),
            (_, Some(receiver)) => operands.push(self.pass_receiver(function, receiver, name.span)),
        }
        operands.extend(self.pass_all(function, arguments, &positions));
        steps.retain(|step| !step.is_repeatable());
        if operands.iter().any(Expr::is_error) {
            let result = self.signature(function).result;
            return self.node(result, Kind::New);
        } else if binding == Binding::Early && self.ast(function).modifiers.has(Modifier::Abstract)
        {
            return self.fail(Diagnostic::new(
                Code::Override,
                name.span,
                format!("`{}` is abstract there", name.text),
            ));
        }
        let call = self.bound_call(function, operands, binding);
        self.after(steps, call)
    }

    fn pass_receiver(&mut self, function: FunctionId, receiver: Entity<'a>, span: Span) -> Expr {
        match self.signature(function).params[0] {
            borrow @ Ty::Borrow(_) => {
                self.pass(Argument { name: None, entity: receiver, span }, borrow)
            }
            // An object needs no conversion to reach what it inherits.
            _ => self.value_of(receiver, span),
        }
    }

    /// Calls a function with arguments of the right types, its receiver first if it has one.
    pub(crate) fn call(&mut self, function: FunctionId, arguments: Vec<Expr>) -> Expr {
        self.bound_call(function, arguments, Binding::Late)
    }

    /// Calls the only function of the prelude that has this key.
    pub(crate) fn call_helper<const N: usize>(&mut self, key: &str, arguments: [Expr; N]) -> Expr {
        self.call(self.helper(key), arguments.into())
    }

    /// Calls a method that the library declares for the first argument's type.
    pub(crate) fn call_library_method<const N: usize>(
        &mut self,
        key: &str,
        arguments: [Expr; N],
    ) -> Expr {
        let class = self.class_of(arguments[0].ty);
        let method = class.and_then(|class| self.method_named(class, key));
        self.call(method.unwrap_or_else(|| panic!("the library lacks `{key}`")), arguments.into())
    }

    fn bound_call(&mut self, function: FunctionId, arguments: Vec<Expr>, binding: Binding) -> Expr {
        let result = self.signature(function).result;
        if let Some(Primitive::Instruction(op)) = self.primitive(function) {
            let mut instruction = self.node(result, Kind::Apply(op, arguments));
            fold_root(&mut instruction);
            return instruction;
        }
        let callee = match self.functions[function]
            .and_then(|info| info.method)
            .filter(|_| binding == Binding::Late)
        {
            Some(method) => {
                self.need_method(method);
                Callee::Method(method)
            }
            None => {
                self.need(function);
                Callee::Function(function)
            }
        };
        self.node(result, Kind::Call(callee, arguments))
    }

    /// An exact match wins; failing that, exactly one candidate must take the arguments.
    fn choose_overload(
        &mut self,
        name: Name<'a>,
        candidates: &[FunctionId],
        arguments: &[Argument<'a>],
    ) -> Option<Match> {
        let arranged =
            candidates.iter().map(|&function| Ok((function, self.arrange(function, arguments)?)));
        let mut arranged: Vec<Result<Match, Misfit>> = arranged.collect();
        let given: Vec<Ty> =
            arguments.iter().map(|argument| argument.entity.ty().unwrap_or(Ty::Error)).collect();
        let mut fitting: Vec<Match> = match arranged.pop_if(|_| candidates.len() == 1) {
            // With no choice to make, each argument that is wrong gets its own report.
            Some(Ok(only)) => return Some(only),
            Some(Err(Misfit::UnknownName(unknown))) => {
                let message = format!("`{}` has no parameter `{}`", name.text, unknown.text);
                self.report(Diagnostic::new(Code::Arguments, unknown.span, message));
                return None;
            }
            Some(Err(Misfit::GivenTwice(span))) => {
                self.report(Diagnostic::new(
                    Code::Arguments,
                    span,
                    "this parameter has an argument already",
                ));
                return None;
            }
            _ if given.contains(&Ty::Error) => return None,
            _ => arranged.into_iter().flatten().collect(),
        };
        if let Some(exact) =
            fitting.iter().position(|&(function, _)| self.written_params(function) == given)
        {
            return Some(fitting.swap_remove(exact));
        }
        fitting.retain(|(function, positions)| {
            let params = self.written_params(*function);
            positions
                .iter()
                .zip(params)
                .all(|(position, ty)| position.is_none_or(|it| self.can_pass(&arguments[it], ty)))
        });
        if fitting.len() == 1 {
            return fitting.pop();
        }
        let given = self.show_list(given);
        let (message, verb, choices) = match fitting[..] {
            [] => (format!("`{}` cannot take {given}", name.text), "takes", candidates.to_vec()),
            _ => (
                format!("the call of `{}` is ambiguous", name.text),
                "could mean",
                fitting.iter().map(|it| it.0).collect(),
            ),
        };
        let help = format!("it {verb} {}", self.show_choices(&choices));
        self.report(
            Diagnostic::new(Code::Arguments, name.span, message)
                .here(format!("called with {given}"))
                .help(help),
        );
        None
    }

    fn show_choices(&mut self, functions: &[FunctionId]) -> String {
        let show = |&function: &FunctionId| {
            let params = self.written_params(function);
            self.show_list(params)
        };
        let lists: Vec<String> = functions.iter().map(show).collect();
        if lists.is_empty() { "no arguments".into() } else { lists.join(" or ") }
    }
}
