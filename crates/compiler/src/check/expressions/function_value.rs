//! Functions as values: by name, or bound to an object.

use pentad_parser::ast::Role;
use pentad_parser::{Code, Diagnostic};

use super::entity::{CallKind, Overloads};
use crate::check::declarations::Primitive;
use crate::check::{Checker, Event, Receivers};
use crate::ir::{Base, Build, Callee, Expr, FunctionId, Kind, Ty};

impl<'a> Checker<'a> {
    /// One of the functions as a value. `wanted` chooses among several.
    pub(super) fn function_value(&mut self, functions: Overloads<'a>, wanted: Option<Ty>) -> Expr {
        let name = functions.name;
        let refuse = |c: &mut Self, help: &str| {
            c.fail(
                Diagnostic::new(
                    Code::NotAValue,
                    name.span,
                    format!("`{}` cannot be used as a value", name.text),
                )
                .help(help),
            )
        };
        let Some(function) = self.pick_value(&functions, wanted) else {
            return refuse(
                self,
                "assign it to a variable whose function type says which one is meant",
            );
        };
        self.rules().observe(self, Event::Referenced(function, name.span, functions.route));
        let is_bound =
            self.ast(function).role == Role::Method && self.policy.receivers == Receivers::Bound;
        let signature = if is_bound {
            self.written_signature(function)
        } else {
            self.signature(function).clone()
        };
        let ty = self.program.types.function_of(signature);
        let ty = self.rules().function_value_type(self, function, ty);
        match (self.primitive(function), functions.receiver) {
            (Some(Primitive::BuiltIn), _) => refuse(self, "to call it, add parentheses"),
            (_, Some(receiver)) if is_bound && matches!(receiver.ty(), Some(Ty::Class(_))) => {
                let (object, thunk) =
                    (self.value_of(receiver, name.span), self.thunk(function, functions.kind));
                self.node(ty, Kind::Closure(thunk, Box::new(object)))
            }
            _ if is_bound => {
                refuse(self, "only an object's method can be; call this one from a lambda")
            }
            _ if self.info(function).is_virtual => {
                refuse(self, "it is virtual; to call it, add parentheses")
            }
            (Some(_), _) => {
                let thunk = self.thunk(function, CallKind::Direct);
                self.node(ty, Kind::Function(thunk))
            }
            (None, _) => {
                self.need(function);
                self.node(ty, Kind::Function(function))
            }
        }
    }

    /// A function that is not virtual, as a value of its own signature.
    pub(crate) fn as_value(&mut self, function: FunctionId) -> Expr {
        let signature = self.signature(function).clone();
        let ty = self.program.types.function_of(signature);
        self.need(function);
        self.node(ty, Kind::Function(function))
    }

    /// The only function, or the first whose type is the wanted one.
    pub(super) fn pick_value(
        &mut self,
        functions: &Overloads<'a>,
        wanted: Option<Ty>,
    ) -> Option<FunctionId> {
        let mut instances = self.visible_overloads(&functions.candidates);
        let Some(Ty::Function(wanted)) =
            wanted.filter(|_| instances.len() > 1 || functions.type_arguments.is_empty())
        else {
            let only = instances.pop().filter(|_| instances.is_empty())?;
            return self.instantiate_function(only, &functions.type_arguments);
        };
        let (wanted, is_only) = (self.program.types[wanted].clone(), instances.len() == 1);
        instances.into_iter().find_map(|function| {
            let written = self
                .ast(function)
                .params
                .iter()
                .map(|param| &param.ty)
                .zip(wanted.params.iter().copied());
            let inferred =
                self.infer(function, written).unwrap_or_else(|| functions.type_arguments.clone());
            self.instantiate_function(function, &inferred)
                .filter(|&it| is_only || self.written_signature(it) == wanted)
        })
    }

    /// A function value as one of another type, whose parameters and result are stored alike but for
    /// the classes of objects. It calls the value, and is null if that is.
    pub(crate) fn adapt_function(&mut self, value: Expr, to: Ty) -> Expr {
        let (Ty::Function(own), Ty::Function(wanted)) = (value.ty, to) else {
            unreachable!("both are functions")
        };
        let (own, mut signature) =
            (self.program.types[own].clone(), self.program.types[wanted].clone());
        let (holder, result) = (self.hidden_class(), signature.result);
        let field = self.hidden_field(holder, "function", value.ty);
        let held = |c: &Self, object| {
            c.node(value.ty, Kind::Read(Base::Field(Box::new(object), field).into()))
        };
        signature.params.insert(0, Ty::Class(holder));
        let adapter =
            self.synthesise("adapter", self.library_span(), signature, |c, mut params| {
                params[0] = held(c, params[0].take());
                c.node(own.result, Kind::Call(Callee::Value, params)).retyped(result)
            });
        let mut steps = Vec::new();
        let object = self.save(self.node(Ty::Class(holder), Kind::New), &mut steps);
        let function = held(self, object.clone());
        let is_null = self.identical(function.clone(), self.zero(value.ty));
        steps.push(self.store_in(&function, value.clone()));
        let closure = self.node(to, Kind::Closure(adapter, Box::new(object)));
        self.after(steps, self.choose(is_null, self.zero(to), closure))
    }

    /// A function that only calls another. Values of one method share it, so that they compare equal.
    fn thunk(&mut self, function: FunctionId, kind: CallKind) -> FunctionId {
        if let Some(&known) = self.generated.thunks.get(&(function, kind)) {
            return known;
        }
        let (name, signature) =
            (self.program.functions[function].name.clone(), self.signature(function).clone());
        let thunk = self.synthesise(&name, self.library_span(), signature, |c, params| {
            c.bound_call(function, params, kind)
        });
        self.generated.thunks.insert((function, kind), thunk);
        thunk
    }
}
