//! Declarations of local variables, and the values that variables start with.

use pentad_bytecode::Op;
use pentad_parser::ast::{self, Modifier, Name};
use pentad_parser::{Code, Diagnostic};

use crate::check::body::Binding;
use crate::check::{Checker, Entity, Event, ReadOnly, Usage};
use crate::ir::{Base, Build, Expr, Ty};

impl<'a> Checker<'a> {
    pub(super) fn declaration(&mut self, variable: &ast::Variable<'a>) -> Expr {
        if variable.modifiers.has(Modifier::Constant) {
            let value = self.constant_value(variable);
            self.bind_local(variable.name, Binding::Static(self.constant_entity(value)));
            return self.nothing();
        }
        let declared = self.declared_type_of(variable, Usage::Local);
        let mut value = self.scoped(|c| c.first_value(declared, variable.value));
        let ty = match declared {
            Some(ty) => {
                if value.is_error() {
                    ty
                } else {
                    value.ty
                }
            }
            None => self.inferred_type(&value),
        };
        value = self.coerce(value, ty);

        if variable.modifiers.has(Modifier::Static) {
            let (global, is_set) =
                (self.new_global(variable.name.text, ty), self.new_global("is set", Ty::BOOL));
            let steps =
                vec![self.store_in(&is_set, self.constant(true)), self.store_in(&global, value)];
            self.bind_local(
                variable.name,
                Binding::Static(Entity::Place(global, ReadOnly::of(variable.modifiers))),
            );
            return self.when(self.not(is_set), self.block(steps));
        } else if variable.value.is_none() && self.rules().persists(self, ty) {
            self.body.require_own_frame();
            let local = self.body.locals.lasting_slot(ty);
            self.bind_local(variable.name, Binding::Variable(local));
            self.rules()
                .observe(self, Event::Declared { variable, local, is_in_loop: self.is_in_loop() });
            let is_new = self.apply(Op::IsNull, [self.read_local(local)], Ty::BOOL);
            return self.when(is_new, self.store(Base::Local(local), value));
        }
        let local = self.declare_local(variable.name, ty);
        let is_in_loop = self.is_in_loop();
        self.rules().observe(self, Event::Declared { variable, local, is_in_loop });
        self.store(Base::Local(local), value)
    }

    /// The value that a variable starts with, given what its declaration says.
    pub(in crate::check) fn first_value(
        &mut self,
        declared: Option<Ty>,
        written: Option<&ast::Expr<'a>>,
    ) -> Expr {
        if declared == Some(Ty::Error) {
            return self.poison();
        }
        match (
            declared.and_then(|ty| self.rules().initial_value(self, ty, written)),
            declared,
            written,
        ) {
            (Some(value), ..) => value,
            (None, Some(ty), Some(written)) => self.value_as(written, ty),
            (None, Some(ty), None) => self.zero(ty),
            (None, None, Some(written)) => self.value(written),
            (None, None, None) => self.fail(Diagnostic::new(
                Code::BadType,
                self.span(),
                "a variable without a type needs a value",
            )),
        }
    }

    pub(in crate::check) fn inferred_type(&mut self, value: &Expr) -> Ty {
        match value.ty {
            Ty::Error => Ty::Error,
            Ty::Null => {
                let error = Diagnostic::new(
                    Code::BadType,
                    value.span(),
                    format!("{} has no type to give", self.show(Ty::Null)),
                );
                self.bad_type(error.help("write the variable's type"))
            }
            _ => self.rules().inferred_type(self, value),
        }
    }

    pub(super) fn declare_all(&mut self, names: &[Name<'a>], call: &ast::Expr<'a>) -> Expr {
        let mut steps = Vec::new();
        for (&name, result) in names.iter().zip(self.results(call, names.len(), &mut steps)) {
            let local = self.declare_local(name, result.ty);
            steps.push(self.store(Base::Local(local), result));
        }
        self.block(steps)
    }
}
