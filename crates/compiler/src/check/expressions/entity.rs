//! What an expression stands for before it is known how it will be used.

use pentad_parser::ast::{Modifier, Modifiers, Name};
use pentad_parser::{Code, Diagnostic, Span};

use crate::check::declarations::{ScopeId, TemplateId};
use crate::check::{Argument, Checker, Event, Route, SymbolKind};
use crate::ir::{Build, Expr, FunctionId, Kind, Ty};

#[derive(Clone)]
pub(crate) enum Entity<'a> {
    Value(Expr),
    /// A variable, field or element, as the expression that reads it.
    Place(Expr, Option<ReadOnly>),
    Type(Ty),
    Namespace(ScopeId),
    /// A generic type, named without its arguments.
    Template(TemplateId, Name<'a>),
    Functions(Box<Overloads<'a>>),
    Property(Box<Property<'a>>),
}

/// Why a place cannot be assigned.
#[derive(Clone, Copy)]
pub(crate) struct ReadOnly(pub(crate) &'static str);

impl ReadOnly {
    pub(crate) const CONSTANT: Self = Self("it is constant");

    pub(in crate::check) fn of(modifiers: Modifiers) -> Option<Self> {
        // Who may change an internal one is for the rules to say.
        (modifiers.has(Modifier::ReadOnly) && !modifiers.has(Modifier::Internal))
            .then_some(Self("it is declared read-only"))
    }
}

#[derive(Clone)]
pub(crate) struct Overloads<'a> {
    pub(in crate::check) name: Name<'a>,
    pub(in crate::check) candidates: Vec<FunctionId>,
    pub(in crate::check) receiver: Option<Entity<'a>>,
    pub(in crate::check) kind: CallKind,
    pub(in crate::check) route: Route,
    /// If they are written; otherwise they are inferred.
    pub(in crate::check) type_arguments: Vec<Ty>,
}

impl<'a> Overloads<'a> {
    pub(in crate::check) fn new(
        name: Name<'a>,
        candidates: Vec<FunctionId>,
        receiver: Option<Entity<'a>>,
        kind: CallKind,
    ) -> Self {
        Self { name, candidates, receiver, kind, route: Route::Object, type_arguments: Vec::new() }
    }
}

/// Read by calling a getter with the indices, and assigned by calling a setter with the value too.
#[derive(Clone)]
pub(crate) struct Property<'a> {
    pub(in crate::check) getters: Overloads<'a>,
    pub(in crate::check) setters: Vec<FunctionId>,
    pub(in crate::check) indices: Vec<Argument<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::check) enum CallKind {
    /// A virtual method is chosen by the receiver's class.
    Virtual,
    /// Exactly the function that was named runs.
    Direct,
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

    pub(crate) fn read_only(&self) -> Option<ReadOnly> {
        if let Self::Place(_, read_only) = self { *read_only } else { None }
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
                self.rules().observe(self, Event::Read(&place));
                self.rules().load(self, place)
            }
            Entity::Property(property) if property.getters.candidates.is_empty() => self
                .fail(Diagnostic::new(Code::NotAValue, span, "this can be assigned, but not read")),
            Entity::Property(property) => self.call_overloads(property.getters, property.indices),
            Entity::Functions(functions) => self.function_value(*functions, None),
            Entity::Namespace(_) | Entity::Template(..) => self.fail(Diagnostic::new(
                Code::NotAValue,
                span,
                format!("`{}` is not a value", self.source_text(span)),
            )),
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
        self.width(tuple.ty);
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

    /// A method of the subject's type as a property.
    pub(crate) fn property(&mut self, subject: Entity<'a>, name: Name<'a>) -> Entity<'a> {
        match self.declared_member(subject, name, &[SymbolKind::Function], name.span) {
            Entity::Functions(functions) => self.named_property(*functions),
            other => other,
        }
    }

    /// Those of the functions that take a value are the setters.
    pub(super) fn named_property(&self, mut getters: Overloads<'a>) -> Entity<'a> {
        let setters =
            getters.candidates.extract_if(.., |&mut it| !self.ast(it).params.is_empty()).collect();
        Entity::Property(Box::new(Property { getters, setters, indices: Vec::new() }))
    }

    pub(super) fn set_property(
        &mut self,
        Property { getters, setters, mut indices }: Property<'a>,
        span: Span,
        value: Expr,
    ) -> Expr {
        if setters.is_empty() {
            return self.fail(
                Diagnostic::new(Code::NotAssignable, span, "cannot assign to this")
                    .here("it has no setter"),
            );
        }
        indices.push(value.into());
        self.call_overloads(Overloads { candidates: setters, ..getters }, indices)
    }
}
