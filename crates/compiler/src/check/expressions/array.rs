//! Making and indexing arrays.

use pentad_bytecode::CompareOp;
use pentad_parser::ast::{self, Name};
use pentad_parser::{Code, Diagnostic};

use super::entity::{CallKind, Overloads, Property};
use super::member::through;
use crate::check::{Checker, Entity};
use crate::ir::{Build, Expr, Kind, Ty};

impl<'a> Checker<'a> {
    pub(in crate::check) fn index(
        &mut self,
        written: &ast::Expr<'a>,
        indices: &[ast::Expr<'a>],
    ) -> Entity<'a> {
        let subject = self.subject(written);
        let subject = match self.rules().index(self, subject, indices) {
            Ok(element) => return element,
            Err(subject) => subject,
        };
        let [getters, setters] = ["[]", "[]="]
            .map(|key| subject.ty().map(|ty| self.methods_named(ty, key)).unwrap_or_default());
        if !(getters.is_empty() && setters.is_empty()) {
            let name = Name { text: "[]", key: "[]", span: self.span() };
            let getters = Overloads::new(name, getters, Some(subject), CallKind::Virtual);
            return through(
                written,
                Entity::Property(Box::new(Property {
                    getters,
                    setters,
                    indices: self.arguments(indices),
                })),
            );
        }
        let array = self.value_of(subject, written.span);
        let mut indices: Vec<Expr> =
            indices.iter().map(|index| self.value_as(index, Ty::I32)).collect();
        let problem = match array.ty {
            Ty::Array(_) if indices.len() == 1 => {
                return Entity::Place(self.element(array, indices.remove(0)), None);
            }
            Ty::Error => return array.into(),
            Ty::Array(_) => "this takes one index",
            _ => "this is not an array",
        };
        self.fail(
            Diagnostic::new(
                Code::Operator,
                written.span,
                format!("cannot index {}", self.show(array.ty)),
            )
            .here(problem),
        )
        .into()
    }

    pub(in crate::check) fn new_array(
        &mut self,
        element: &ast::Type<'a>,
        lengths: &[ast::Expr<'a>],
    ) -> Expr {
        let element = self.value_type(element);
        let mut lengths: Vec<Expr> =
            lengths.iter().map(|length| self.value_as(length, Ty::I32)).collect();
        if element == Ty::Error || lengths.iter().any(Expr::is_error) {
            return self.poison();
        } else if lengths.len() == 1 {
            return self.rows(element, lengths.remove(0), &[]);
        }
        let mut steps = Vec::new();
        let lengths: Vec<Expr> =
            lengths.into_iter().map(|length| self.save(length, &mut steps)).collect();
        // A negative length is an error even where no row is made with it.
        for length in &lengths[1..] {
            let refusal = self.rows(element, length.clone(), &[]);
            steps.push(
                self.when(self.compare(CompareOp::Lt, length.clone(), self.constant(0)), refusal),
            );
        }
        let array = self.rows(element, lengths[0].clone(), &lengths[1..]);
        self.after(steps, array)
    }

    /// An array whose every element is a new array of the `inner` lengths, if there are any.
    fn rows(&mut self, element: Ty, length: Expr, inner: &[Expr]) -> Expr {
        let Some((row_length, inner)) = inner.split_first() else {
            let ty = self.program.types.array_of(element);
            return self.node(ty, Kind::NewArray(Box::new(length)));
        };
        let row = self
            .nested(self.span(), |c| c.rows(element, row_length.clone(), inner))
            .unwrap_or_else(|| self.poison());
        let outer = self.rows(row.ty, length.clone(), &[]);
        self.filled(outer, length, row)
    }

    /// Gives the array, once `value` has been computed anew for each of its elements. `length` must
    /// be repeatable.
    pub(crate) fn filled(&mut self, array: Expr, length: Expr, value: Expr) -> Expr {
        let mut steps = Vec::new();
        let array = self.save(array, &mut steps);
        let mut counting = self.counting(self.constant(0), length);
        let store = self.store_in(&self.element(array.clone(), counting.values.remove(0)), value);
        steps.push(self.repeat(counting, |_| store));
        self.after(steps, array)
    }

    /// An array of type `ty` with these elements, converted.
    pub(crate) fn array_of(&mut self, ty: Ty, elements: Vec<Expr>) -> Expr {
        let types = &self.program.types;
        let element_type = types.element(types.unbranded(ty)).unwrap_or(Ty::Error);
        let elements =
            elements.into_iter().map(|element| self.coerce(element, element_type)).collect();
        self.node(ty, Kind::ArrayOf(elements))
    }
}
