//! What an expression stands for before it is known how it will be used.

use pentad_parser::ast::{Modifier, Modifiers, Name};
use pentad_parser::{Code, Diagnostic, Span};

use super::{Argument, Checker, Event, Sort};
use crate::program::FunctionId;
use crate::tree::{Expr, Kind, Root};
use crate::types::Ty;

#[derive(Clone)]
pub(crate) enum Entity<'a> {
    Value(Expr),
    /// A variable, field or element, as the expression that reads it.
    Place(Expr, Option<Lock>),
    Type(Ty),
    Functions(Box<Overloads<'a>>),
    /// Read by calling one of the functions, and assigned by calling one with the value.
    Property(Box<Overloads<'a>>),
}

/// Why a place cannot be assigned.
#[derive(Clone, Copy)]
pub(crate) struct Lock(pub(crate) &'static str);

impl Lock {
    pub(crate) const CONSTANT: Self = Self("it is constant");

    pub(super) fn of(modifiers: Modifiers) -> Option<Self> {
        modifiers.has(Modifier::ReadOnly).then_some(Self("it is declared read-only"))
    }
}

#[derive(Clone)]
pub(crate) struct Overloads<'a> {
    pub(super) name: Name<'a>,
    pub(super) candidates: Vec<FunctionId>,
    pub(super) receiver: Option<Entity<'a>>,
    pub(super) binding: Binding,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binding {
    /// A virtual method is chosen by the receiver's class.
    Late,
    /// Exactly the function that was named runs.
    Early,
}

impl Entity<'_> {
    /// The type of a value or place.
    pub(crate) fn ty(&self) -> Option<Ty> {
        match self {
            Self::Value(expr) | Self::Place(expr, _) => Some(expr.ty),
            _ => None,
        }
    }

    pub(crate) fn is_error(&self) -> bool {
        matches!(self, Self::Type(Ty::Error)) || self.ty() == Some(Ty::Error)
    }

    pub(crate) fn lock(&self) -> Option<Lock> {
        if let Self::Place(_, lock) = self { *lock } else { None }
    }
}

impl From<Expr> for Entity<'_> {
    fn from(value: Expr) -> Self {
        Self::Value(value)
    }
}

impl<'a> Checker<'a> {
    /// The entity as an expression of any type, even `Void`.
    pub(crate) fn evaluate(&mut self, entity: Entity<'a>, span: Span) -> Expr {
        let mut value = match entity {
            _ if entity.is_error() => self.poison(),
            Entity::Value(value) => value,
            Entity::Place(place, _) => {
                self.rules.observe(self, Event::Read(&place));
                self.rules.load(self, place)
            }
            Entity::Property(property) => self.call_overloads(*property, Vec::new()),
            Entity::Functions(functions) => self.function_value(&functions),
            Entity::Type(ty) => self.fail(Diagnostic::new(
                Code::NotAValue,
                span,
                format!("{} is a type, not a value", self.show(ty)),
            )),
        };
        value.site.span = span;
        value
    }

    /// The entity as one value: of several results, the first.
    pub(crate) fn value_of(&mut self, entity: Entity<'a>, span: Span) -> Expr {
        let value = self.evaluate(entity, span);
        match value.ty {
            Ty::Void => {
                let error = Diagnostic::new(Code::NotAValue, span, "this expression has no value");
                self.fail(error.here(format!("its type is {}", self.show(Ty::Void))))
            }
            Ty::Tuple(_) => {
                let mut steps = Vec::new();
                let first = self.unpack(value, &mut steps).swap_remove(0);
                self.after(steps, first)
            }
            _ => value,
        }
    }

    /// Adds steps that compute a tuple, which may be branded, and gives its members.
    pub(crate) fn unpack(&mut self, tuple: Expr, steps: &mut Vec<Expr>) -> Vec<Expr> {
        let members = self.program.types.members(self.program.types.unbranded(tuple.ty));
        match tuple.kind {
            Kind::Tuple(parts) if parts.len() == members.len() => {
                parts.into_iter().map(|part| self.save(part, steps)).collect()
            }
            Kind::Sequence(mut earlier) => {
                let last = earlier.pop().expect("a sequence with a value has steps");
                steps.append(&mut earlier);
                self.unpack(last, steps)
            }
            _ => {
                let whole = self.save(tuple, steps);
                self.members_of_place(&whole)
            }
        }
    }

    /// The members of a place that holds a tuple.
    pub(crate) fn members_of_place(&self, whole: &Expr) -> Vec<Expr> {
        let types = &self.program.types;
        let mut offset = 0;
        let member = |ty| {
            offset += types.width(ty);
            whole.clone().member(offset - types.width(ty), ty)
        };
        types.members(types.unbranded(whole.ty)).into_iter().map(member).collect()
    }

    fn function_value(&mut self, functions: &Overloads<'a>) -> Expr {
        let name = functions.name;
        match functions.candidates[..] {
            [only] if self.info(only).method.is_none() && !self.is_library(self.ast(only).span) => {
                self.need(only);
                let signature = self.signature(only).clone();
                let ty = self.program.types.function_of(signature);
                self.node(ty, Kind::Function(only))
            }
            _ => {
                let error = Diagnostic::new(
                    Code::NotAValue,
                    name.span,
                    format!("`{}` cannot be used as a value", name.text),
                );
                self.fail(error.help("to call it, add parentheses"))
            }
        }
    }

    /// What a local stands for: itself, or what the borrow in it points at.
    pub(super) fn variable(&self, read: Expr) -> Entity<'a> {
        match self.program.types.target(read.ty) {
            Some(target) => Entity::Place(
                read.wrap(target, |borrow| Kind::Read(Root::Target(Box::new(borrow)).into())),
                None,
            ),
            None => Entity::Place(read, None),
        }
    }

    /// The current method's receiver.
    pub(crate) fn this(&self) -> Option<Entity<'a>> {
        let this = self.read_local(self.context.this?);
        Some(if matches!(this.ty, Ty::Borrow(_)) { self.variable(this) } else { this.into() })
    }

    /// A method of the subject's type as a property.
    pub(crate) fn property(&mut self, subject: Entity<'a>, name: Name<'a>) -> Entity<'a> {
        match self.declared_member(subject, name, &[Sort::Function], name.span) {
            Entity::Functions(functions) => Entity::Property(functions),
            other => other,
        }
    }

    pub(super) fn set_property(&mut self, property: Overloads<'a>, value: Expr) -> Expr {
        self.call_overloads(property, vec![Argument::from(value)])
    }
}
