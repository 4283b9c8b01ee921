//! Calls.

use pentad_parser::ast::{self, Modifier, Name, Role};
use pentad_parser::{Code, Diagnostic, Span};

use super::argument::ArgumentForm;
use super::entity::{CallKind, Overloads};
use crate::check::declarations::Primitive;
use crate::check::{Argument, Call, Checker, Entity, Event, NullCall, Receivers};
use crate::ir::{Build, Callee, ClassId, Expr, FunctionId, Kind, Ty};
use crate::optimise::fold_root;

impl<'a> Checker<'a> {
    pub(super) fn call_expr(
        &mut self,
        written: &ast::Expr<'a>,
        arguments: &[ast::Expr<'a>],
    ) -> Expr {
        let (callee, arguments) =
            (self.entity_among(written, self.policy.callee_kinds), self.arguments(arguments));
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
            Ty::Function(signature) => self.program.types[signature].clone(),
            Ty::Error => return function,
            ty => {
                let error =
                    Diagnostic::new(Code::Operator, function.span(), "this cannot be called");
                return self.fail(error.here(format!("this is {}", self.show(ty))));
            }
        };
        if arguments.len() != signature.params.len()
            || arguments.iter().any(|argument| !matches!(argument.form, ArgumentForm::Positional))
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
        match self.policy.null_call {
            NullCall::Fails => self.node(signature.result, Kind::Call(Callee::Value, operands)),
            NullCall::GivesDefault => self.call_unless_null(operands, signature.result),
        }
    }

    /// The function is the first operand. The others are evaluated even if it is null.
    fn call_unless_null(&mut self, operands: Vec<Expr>, result: Ty) -> Expr {
        let mut steps = Vec::new();
        let operands: Vec<Expr> =
            operands.into_iter().map(|operand| self.save(operand, &mut steps)).collect();
        let is_null = self.identical(operands[0].clone(), self.zero(operands[0].ty));
        let default = self.first_value(Some(result), None);
        let call = self.node(result, Kind::Call(Callee::Value, operands));
        self.after(steps, self.choose(is_null, default, call))
    }

    /// Calls one of a class's constructors, or reports at `span` that none fits.
    pub(super) fn call_constructor(
        &mut self,
        class: ClassId,
        span: Span,
        object: Entity<'a>,
        arguments: Vec<Argument<'a>>,
    ) -> Expr {
        let name = Name { span, ..self.class_ast(class).name };
        self.call_overloads(
            Overloads::new(
                name,
                self.declarations.class(class).constructors.clone(),
                Some(object),
                CallKind::Direct,
            ),
            arguments,
        )
    }

    /// Calls a method that the compiler itself asks for by name.
    pub(crate) fn call_member(
        &mut self,
        receiver: Entity<'a>,
        key: &'a str,
        arguments: Vec<Expr>,
    ) -> Expr {
        match self.member_named(receiver, key) {
            Entity::Functions(functions) => {
                self.call_overloads(*functions, arguments.into_iter().map(Argument::from).collect())
            }
            other if other.is_error() => self.poison(),
            _ => self.fail(Diagnostic::new(
                Code::Operator,
                self.span(),
                format!("`{key}` must be a method"),
            )),
        }
    }

    /// Calls exactly this method, which takes no arguments.
    pub(crate) fn call_on(&mut self, receiver: Entity<'a>, method: FunctionId) -> Expr {
        let receiver = self.pass_receiver(method, receiver, self.span());
        self.call(method, vec![receiver])
    }

    pub(super) fn call_overloads(
        &mut self,
        mut overloads: Overloads<'a>,
        mut arguments: Vec<Argument<'a>>,
    ) -> Expr {
        self.settle_lent_overloads(&mut overloads.candidates, overloads.name.span);
        if let [only] = overloads.candidates[..]
            && let Some(Primitive::BuiltIn) = self.primitive(only)
        {
            return self.rules().built_in_call(self, only, overloads.receiver, arguments);
        }
        let rest = self.split_variadic(&overloads, &mut arguments);
        let Some((function, positions)) = self.choose_overload(&overloads, &arguments) else {
            return self.poison();
        };
        let Overloads { name, receiver, kind, route, .. } = overloads;
        if overloads.candidates.len() > 1 {
            self.note_function(name, function);
        }

        let (mut steps, mut operands) = (Vec::new(), Vec::new());
        match (self.ast(function).role, receiver) {
            (Role::Static, None) => {}
            (Role::Static, Some(receiver)) => steps.push(self.evaluate(receiver, name.span)),
            (_, None) if self.owner(function).is_none() => {}
            (_, None) => return self.needs_object(name),
            (_, Some(receiver)) => operands.push(self.pass_receiver(function, receiver, name.span)),
        }
        let call = Call { function, name, route, receiver: operands.first() };
        self.rules().observe(self, Event::Called(&call));
        if let [receiver] = &mut operands[..] {
            let implicit = self.rules().implicit_arguments(self, function, receiver);
            operands.extend(implicit);
        }
        operands.extend(self.pass_all(function, arguments, &positions));
        if let Some(rest) = rest
            && let Some(last) = operands.pop()
        {
            let is_sound = !last.is_error() && !rest.iter().any(Expr::is_error);
            operands.push(if is_sound {
                self.rules().gather(self, function, last, rest)
            } else {
                self.poison()
            });
        }
        steps.retain(|step| !step.is_repeatable());
        if operands.iter().any(Expr::is_error) {
            let result = self.signature(function).result;
            return self.after(vec![self.poison()], self.node(result, Kind::New));
        } else if kind == CallKind::Direct && self.ast(function).modifiers.has(Modifier::Abstract) {
            return self.fail(Diagnostic::new(
                Code::Override,
                name.span,
                format!("`{}` is abstract there", name.text),
            ));
        }
        let call = self.bound_call(function, operands, kind);
        self.after(steps, call)
    }

    /// Takes the arguments that a variadic function has no parameters for.
    fn split_variadic(
        &mut self,
        overloads: &Overloads,
        arguments: &mut Vec<Argument<'a>>,
    ) -> Option<Vec<Expr>> {
        let ast = self.ast(*overloads.candidates.first()?);
        ast.modifiers.has(Modifier::Variadic).then(|| {
            let rest = arguments.split_off(ast.params.len().min(arguments.len()));
            self.plain_values(rest)
        })
    }

    fn pass_receiver(&mut self, function: FunctionId, receiver: Entity<'a>, span: Span) -> Expr {
        match (self.signature(function).params[0], receiver) {
            (borrow @ Ty::Borrow(_), receiver) if self.policy.receivers == Receivers::Variables => {
                self.pass(Argument::new(receiver, span), borrow)
            }
            (pointer @ Ty::Pointer(_), Entity::Place(Expr { kind: Kind::Read(place), .. }, _)) => {
                self.node(pointer, Kind::Address(place))
            }
            (borrow @ Ty::Borrow(_), Entity::Place(place, _)) => {
                self.pass(Argument::new(Entity::Place(place, None), span), borrow)
            }
            (Ty::Borrow(_) | Ty::Pointer(_), temporary) => {
                let value = self.value_of(temporary, span);
                let local = self.temporary(value.ty);
                let address =
                    self.pass_receiver(function, Entity::Place(self.read_local(local), None), span);
                self.after(vec![value.stored_in(local)], address)
            }
            // An object needs no conversion to reach what it inherits.
            (_, receiver) => self.value_of(receiver, span),
        }
    }

    /// Calls a function with arguments of the right types, its receiver first if it has one.
    pub(crate) fn call(&mut self, function: FunctionId, arguments: Vec<Expr>) -> Expr {
        self.bound_call(function, arguments, CallKind::Virtual)
    }

    pub(in crate::check) fn bound_call(
        &mut self,
        function: FunctionId,
        arguments: Vec<Expr>,
        kind: CallKind,
    ) -> Expr {
        let result = self.signature(function).result;
        if let Some(Primitive::Instruction(op)) = self.primitive(function) {
            let mut instruction = self.node(result, Kind::Apply(op, arguments));
            fold_root(&mut instruction);
            return instruction;
        }
        let callee =
            match self.declarations.method_of(function).filter(|_| kind == CallKind::Virtual) {
                Some(method) => {
                    self.need_method(method);
                    // An override may narrow its result, which the method's own signature cannot say.
                    let promised = self.signature(self.original(function)).result;
                    if promised != result {
                        let call =
                            self.node(promised, Kind::Call(Callee::Method(method), arguments));
                        return match self.program.types.unbranded(result) {
                            Ty::Class(_) => self.node(result, Kind::Downcast(Box::new(call))),
                            Ty::Scalar(_) => call.retyped(result),
                            _ => call,
                        };
                    }
                    Callee::Method(method)
                }
                None => {
                    self.need(function);
                    Callee::Function(function)
                }
            };
        self.node(result, Kind::Call(callee, arguments))
    }
}
