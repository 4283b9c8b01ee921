//! Which of `play` and `ui` a declaration belongs to.

use pentad_parser::ast::{Modifier, Modifiers, Version};
use pentad_parser::{Code, Diagnostic, Form, Span};

use super::refuse;
use crate::check::Checker;
use crate::ir::{ClassId, FieldId, FunctionId, Ty};
use crate::languages::zscript::types::*;
use crate::languages::zscript::{engine, files};

#[derive(Clone, Copy)]
pub(super) struct Scope {
    /// `None` if it depends on a class that is unknown.
    side: Option<Side>,
    /// Whether the declaration or one of its class's ancestors says so. Crossing into such a scope is
    /// an error even without the engine.
    is_written: bool,
}

/// Something that stands in the way of an access.
pub(super) struct Obstacle {
    pub(super) error: Diagnostic,
    /// Whether it is an error even without the engine.
    pub(super) is_firm: bool,
}

impl Obstacle {
    pub(super) fn report(self, c: &mut Checker) {
        if self.is_firm { c.report(self.error) } else { refuse(c, self.error) }
    }
}

pub(crate) fn written_side(modifiers: Modifiers) -> Option<Side> {
    let sides = [
        (Modifier::Neutral, Side::Data),
        (Modifier::Simulation, Side::Play),
        (Modifier::Presentation, Side::Ui),
    ];
    sides.into_iter().find(|&(modifier, _)| modifiers.has(modifier)).map(|(_, side)| side)
}

pub(crate) fn side_of(c: &Checker, function: FunctionId) -> Side {
    Scope::of_function(c, function, None).side.unwrap_or(Side::Data)
}

pub(crate) fn side_of_class(c: &Checker, class: ClassId) -> Side {
    Scope::of_class(c, class).side.unwrap_or(Side::Data)
}

/// The scope that `new` is held to here, if any.
pub(crate) fn creating_side(c: &Checker) -> Option<Side> {
    let is_of_file = c.sources()[c.span().file].form == Form::File && !c.is_library(c.span());
    Scope::current(c).side.filter(|_| is_of_file)
}

impl Scope {
    const DATA: Self = Self::written(Side::Data);
    const UNKNOWN: Self = Self { side: None, is_written: false };

    pub(super) const fn written(side: Side) -> Self {
        Self { side: Some(side), is_written: true }
    }

    pub(super) fn implied(self) -> Self {
        Self { is_written: false, ..self }
    }

    pub(super) fn is(self, side: Side) -> bool {
        self.side == Some(side)
    }

    /// Before there were scopes, everything was `play`.
    fn of_declaration(c: &Checker, modifiers: Modifiers, span: Span) -> Option<Self> {
        let is_old = || files::version(c.sources(), span.file) < Version(2, 4, 0);
        written_side(modifiers)
            .map(Self::written)
            .or_else(|| is_old().then(|| Self::written(Side::Play).implied()))
    }

    pub(super) fn of_class(c: &Checker, class: ClassId) -> Self {
        let own = |class| {
            Self::of_declaration(c, c.class_ast(class).modifiers, c.class_ast(class).name.span)
        };
        c.lineage(class).find_map(own).unwrap_or_else(|| match c.container_of(class) {
            _ if c.is_uncertain(Ty::Class(class)) => Self::UNKNOWN,
            Ok(outer) => Self::of_class(c, outer).implied(),
            Err(_) => Self::DATA,
        })
    }

    pub(super) fn of_field(c: &Checker, field: FieldId) -> Self {
        let ast = c.field_ast(field);
        match ast.modifiers.has(Modifier::Implied) {
            true => Self::DATA,
            false => Self::of_declaration(c, ast.modifiers, ast.name.span)
                .unwrap_or_else(|| Self::of_class(c, c.field_owner(field))),
        }
    }

    /// A `virtualscope` method has the scope of the class that it is called `on`.
    pub(super) fn of_function(c: &Checker, function: FunctionId, on: Option<ClassId>) -> Self {
        let original = c.original(function);
        let (ast, of_class) = (c.ast(original), |class: Option<_>| {
            class.map_or(Self::DATA, |it| Self::of_class(c, it))
        });
        if ast.modifiers.has(Modifier::Adaptive) {
            return of_class(on).implied();
        }
        Self::of_declaration(c, ast.modifiers, ast.name.span)
            .unwrap_or_else(|| of_class(c.owner(original)))
    }

    /// That of the code being checked.
    pub(super) fn current(c: &Checker) -> Self {
        // A statement at a prompt is outside every class, and may do anything.
        c.current_function().filter(|&it| c.owner(it).is_some() || !engine::is_present(c)).map_or(
            Self::UNKNOWN,
            |function| {
                let scope = Self::of_function(
                    c,
                    function,
                    c.owner(function).filter(|_| c.is_virtual(function)),
                );
                let is_adaptive = c.ast(c.original(function)).modifiers.has(Modifier::Adaptive);
                Self { is_written: !is_adaptive, ..scope }
            },
        )
    }

    /// Why the current code cannot do `action` to something of this scope, if it cannot.
    pub(super) fn obstacle(self, c: &Checker, action: impl FnOnce() -> String) -> Option<Obstacle> {
        let side = self.side.filter(|&side| side != Side::Data)?;
        let here = Some(Self::current(c)).filter(|here| here.side.is_some_and(|it| it != side))?;
        let error = Diagnostic::new(
            Code::Inaccessible,
            c.span(),
            format!("only `{side}` code can {}", action()),
        );
        let error = error.help(format!("mark this function, or its class, `{side}`"));
        Some(Obstacle { error, is_firm: self.is_written && here.is_written })
    }

    pub(super) fn require(self, c: &mut Checker, action: impl FnOnce() -> String) {
        self.obstacle(c, action).into_iter().for_each(|obstacle| obstacle.report(c));
    }
}
