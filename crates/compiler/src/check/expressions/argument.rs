//! Matches a call's arguments to a function's parameters, and passes them.

use crate::analysis::Category;
use pentad_parser::ast::{self, ExprKind, Name};
use pentad_parser::{Code, Diagnostic, Span};

use crate::check::{Checker, Entity, Event};
use crate::ir::{Build, Expr, FunctionId, Kind, Ty};

#[derive(Clone)]
pub(crate) struct Argument<'a> {
    pub(in crate::check) form: ArgumentForm<'a>,
    pub(crate) entity: Entity<'a>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy)]
pub(in crate::check) enum ArgumentForm<'a> {
    Positional,
    Named(Name<'a>),
    Omitted,
}

impl<'a> Argument<'a> {
    pub(in crate::check) fn new(entity: Entity<'a>, span: Span) -> Self {
        Self { form: ArgumentForm::Positional, entity, span }
    }
}

impl From<Expr> for Argument<'_> {
    fn from(value: Expr) -> Self {
        let span = value.span();
        Self::new(value.into(), span)
    }
}

/// Why a call's arguments cannot be matched to parameters, whatever their types.
pub(in crate::check) enum ArgumentMismatch<'a> {
    Count,
    UnknownName(Name<'a>),
    GivenTwice(Span),
}

impl<'a> Checker<'a> {
    pub(crate) fn arguments(&mut self, written: &[ast::Expr<'a>]) -> Vec<Argument<'a>> {
        let argument = |written: &ast::Expr<'a>| {
            let (form, value) = match written.kind {
                ExprKind::Omitted => {
                    return Argument { form: ArgumentForm::Omitted, ..self.zero(Ty::Null).into() };
                }
                ExprKind::Named(name, value) => (ArgumentForm::Named(name), value),
                _ => (ArgumentForm::Positional, written),
            };
            let entity = match self.entity(value) {
                place @ Entity::Place(..) => place,
                // Which of them is meant depends on the parameter.
                Entity::Functions(functions) if self.pick_value(&functions, None).is_none() => {
                    Entity::Functions(functions)
                }
                other => self.value_of(other, value.span).into(),
            };
            Argument { form, entity, span: value.span }
        };
        written.iter().map(argument).collect()
    }

    /// The values of arguments that go to something without parameter names.
    pub(crate) fn plain_values(&mut self, arguments: Vec<Argument<'a>>) -> Vec<Expr> {
        let value = |Argument { form, entity, span }| match form {
            ArgumentForm::Positional => self.value_of(entity, span),
            _ => self.fail(Diagnostic::new(
                Code::Arguments,
                span,
                "this argument cannot be named or left out",
            )),
        };
        arguments.into_iter().map(value).collect()
    }

    /// For each parameter, the position of its argument; `None` where its default serves.
    pub(super) fn arrange(
        &self,
        function: FunctionId,
        arguments: &[Argument<'a>],
    ) -> Result<Vec<Option<usize>>, ArgumentMismatch<'a>> {
        let (params, count) = (self.ast(function).params, self.parameter_count(function));
        let mut positions = vec![None; count];
        let mut next = 0;
        for (position, argument) in arguments.iter().enumerate() {
            if let ArgumentForm::Named(name) = argument.form {
                next = params
                    .iter()
                    .position(|param| param.name.key == name.key)
                    .ok_or(ArgumentMismatch::UnknownName(name))?;
            }
            let slot = positions.get_mut(next).ok_or(ArgumentMismatch::Count)?;
            if !matches!(argument.form, ArgumentForm::Omitted) && slot.replace(position).is_some() {
                return Err(ArgumentMismatch::GivenTwice(argument.span));
            }
            next += 1;
        }
        let is_missing =
            |param: usize| positions[param].is_none() && self.default_of(function, param).is_none();
        if (0..count).any(is_missing) { Err(ArgumentMismatch::Count) } else { Ok(positions) }
    }

    /// A parameter's default, and the function that declares it. An override inherits them.
    pub(in crate::check) fn default_of(
        &self,
        function: FunctionId,
        param: usize,
    ) -> Option<(FunctionId, &'a ast::Expr<'a>)> {
        [self.original(function), function]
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
            let ArgumentForm::Named(name) = argument.form else { return None };
            Some((name.span, positions.iter().position(|&it| it == Some(position))?))
        };
        let named: Vec<_> = arguments.iter().enumerate().filter_map(named).collect();
        for &(span, position) in &named {
            let declared = self.ast(function).params[position].name;
            if self.is_indexing(span) {
                let text = self.source_text(span).to_owned();
                self.note_reference(
                    Name { text: &text, span, ..declared },
                    declared,
                    Category::Parameter,
                    None,
                );
            }
        }
        if !named.is_empty() {
            self.rules().observe(self, Event::Named(function, &named));
        }
        let mut arguments: Vec<_> = arguments.into_iter().map(Some).collect();
        let params = self.written_params(function).into_iter().zip(positions).enumerate();
        let pass = |(param, (ty, position)): (usize, (Ty, &Option<usize>))| match position
            .and_then(|it| arguments[it].take())
        {
            Some(argument) => self.pass(argument, ty),
            None => self.default_value(function, param, ty),
        };
        params.map(pass).collect()
    }

    /// Of a parameter that has a default.
    pub(in crate::check) fn default_value(
        &mut self,
        function: FunctionId,
        param: usize,
        ty: Ty,
    ) -> Expr {
        let (declarer, default) = self.default_of(function, param).expect("it has a default");
        let site = self.site;
        let value = self.nested(default.span, |c| {
            c.with_names_of(c.info(declarer).scope, |c| c.value_as(default, ty))
        });
        // It is written elsewhere, but it runs as part of this call.
        let mut value = value.unwrap_or_else(|| self.poison());
        value.walk(&mut |expr| expr.site = site);
        value
    }

    pub(in crate::check) fn pass(
        &mut self,
        Argument { entity, span, .. }: Argument<'a>,
        param: Ty,
    ) -> Expr {
        let Some(target) = self.program.types.target(param) else {
            let value = self.entity_for(entity, span, param);
            return self.coerce(value, param);
        };
        let stand_in = match &entity {
            Entity::Value(value) => self.rules().stand_in_variable(self, value, target),
            _ => None,
        };
        let Some(place) = stand_in.or_else(|| self.assignable(entity, span)) else {
            return self.poison();
        };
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
        self.rules().observe(self, Event::Lent(&place));
        let Kind::Read(place) = place.kind else { unreachable!("a place is read") };
        self.node(param, Kind::Address(place))
    }
}
