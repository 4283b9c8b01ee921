//! Matches a call's arguments to a function's parameters, and passes them.

use pentad_parser::ast::{self, ExprKind, Name};
use pentad_parser::{Code, Diagnostic, Span};

use super::{Checker, Entity, Event};
use crate::program::FunctionId;
use crate::tree::{Expr, Kind};
use crate::types::Ty;

#[derive(Clone)]
pub(crate) struct Argument<'a> {
    /// The parameter that it names.
    pub(super) name: Option<Name<'a>>,
    pub(crate) entity: Entity<'a>,
    pub(crate) span: Span,
}

impl From<Expr> for Argument<'_> {
    fn from(value: Expr) -> Self {
        Self { name: None, span: value.span(), entity: value.into() }
    }
}

/// Why a call's arguments cannot be matched to parameters, whatever their types.
pub(super) enum Misfit<'a> {
    Count,
    UnknownName(Name<'a>),
    GivenTwice(Span),
}

impl<'a> Checker<'a> {
    pub(super) fn arguments(&mut self, written: &[ast::Expr<'a>]) -> Vec<Argument<'a>> {
        let argument = |written: &ast::Expr<'a>| {
            let (name, value) = if let ExprKind::Named(name, value) = written.kind {
                (Some(name), value)
            } else {
                (None, written)
            };
            let entity = match self.entity(value) {
                place @ Entity::Place(..) => place,
                other => self.value_of(other, value.span).into(),
            };
            Argument { name, entity, span: value.span }
        };
        written.iter().map(argument).collect()
    }

    /// The values of arguments that go to something without parameter names.
    pub(crate) fn plain_values(&mut self, arguments: Vec<Argument<'a>>) -> Vec<Expr> {
        let value = |Argument { name, entity, span }| match name {
            Some(name) => self.fail(Diagnostic::new(
                Code::Arguments,
                name.span,
                "this argument cannot be named",
            )),
            None => self.value_of(entity, span),
        };
        arguments.into_iter().map(value).collect()
    }

    /// For each parameter, the position of its argument; `None` where its default serves.
    pub(super) fn arrange(
        &self,
        function: FunctionId,
        arguments: &[Argument<'a>],
    ) -> Result<Vec<Option<usize>>, Misfit<'a>> {
        let params = self.ast(function).params;
        let mut positions = vec![None; params.len()];
        let mut next = 0;
        for (position, argument) in arguments.iter().enumerate() {
            if let Some(name) = argument.name {
                next = params
                    .iter()
                    .position(|param| param.name.key == name.key)
                    .ok_or(Misfit::UnknownName(name))?;
            }
            if positions.get_mut(next).ok_or(Misfit::Count)?.replace(position).is_some() {
                return Err(Misfit::GivenTwice(argument.span));
            }
            next += 1;
        }
        let is_missing =
            |param: usize| positions[param].is_none() && self.default_of(function, param).is_none();
        if (0..params.len()).any(is_missing) { Err(Misfit::Count) } else { Ok(positions) }
    }

    /// A parameter's default, and the function that declares it. An override inherits them.
    fn default_of(
        &self,
        function: FunctionId,
        param: usize,
    ) -> Option<(FunctionId, &'a ast::Expr<'a>)> {
        [function, self.original(function)]
            .into_iter()
            .find_map(|it| Some((it, self.ast(it).params.get(param)?.value?)))
    }

    /// The values to pass, in the order of the parameters.
    pub(super) fn pass_all(
        &mut self,
        function: FunctionId,
        arguments: Vec<Argument<'a>>,
        positions: &[Option<usize>],
    ) -> Vec<Expr> {
        let named = |(position, argument): (usize, &Argument)| {
            Some((argument.name?.span, positions.iter().position(|&it| it == Some(position))?))
        };
        let named: Vec<_> = arguments.iter().enumerate().filter_map(named).collect();
        if !named.is_empty() {
            self.rules.observe(self, Event::Named(function, &named));
        }
        let mut arguments: Vec<_> = arguments.into_iter().map(Some).collect();
        let params = self.written_params(function).into_iter().zip(positions).enumerate();
        let pass = |(param, (ty, position)): (usize, (Ty, &Option<usize>))| match position
            .and_then(|it| arguments[it].take())
        {
            Some(argument) => self.pass(argument, ty),
            None => {
                let (declarer, default) =
                    self.default_of(function, param).expect("`arrange` found it");
                self.with_names_of(self.info(declarer).scope, |c| c.value_as(default, ty))
            }
        };
        params.map(pass).collect()
    }

    pub(super) fn pass(&mut self, Argument { entity, span, .. }: Argument<'a>, param: Ty) -> Expr {
        let Some(target) = self.program.types.target(param) else {
            let value = self.value_of(entity, span);
            return self.coerce(value, param);
        };
        let Some(place) = self.assignable(entity, span) else { return self.poison() };
        if place.ty != target {
            let message = format!(
                "expected a variable of type {}, found {}",
                self.show(target),
                self.show(place.ty)
            );
            return self.fail(
                Diagnostic::new(Code::Mismatch, span, message)
                    .here("passed by reference, so nothing is converted"),
            );
        }
        self.rules.observe(self, Event::Lent(&place));
        let Kind::Read(place) = place.kind else { unreachable!("a place is read") };
        self.node(param, Kind::Address(place))
    }

    /// Whether [`Self::pass`] would succeed, as far as types tell.
    pub(super) fn can_pass(&mut self, argument: &Argument<'a>, param: Ty) -> bool {
        let ty = argument.entity.ty().unwrap_or(Ty::Error);
        self.program
            .types
            .target(param)
            .map_or_else(|| self.converts(ty, param), |target| target == ty)
    }
}
