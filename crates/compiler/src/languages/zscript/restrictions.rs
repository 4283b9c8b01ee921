//! What the engine refuses although it could be run: crossing between the `play` and `ui` scopes,
//! and features from after a file's version.

use pentad_parser::ast::{Modifier, Modifiers, Role};
use pentad_parser::zscript::Version;
use pentad_parser::{Code, Diagnostic, Span};

use super::ZScript;
use crate::check::{Checker, Event};
use crate::ir::{Base, ClassId, Expr, FieldId, FunctionId, Kind, LocalId, Place, Ty};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    Data,
    Play,
    Ui,
    /// It depends on the object, or on a class of the engine's.
    Unknown,
}

impl Scope {
    fn written(modifiers: Modifiers) -> Option<Self> {
        let scopes = [
            (Modifier::Neutral, Self::Data),
            (Modifier::Adaptive, Self::Unknown),
            (Modifier::Simulation, Self::Play),
            (Modifier::Presentation, Self::Ui),
        ];
        scopes.into_iter().find(|&(modifier, _)| modifiers.has(modifier)).map(|(_, scope)| scope)
    }

    fn of_class(c: &Checker, class: ClassId) -> Self {
        let written =
            c.lineage(class).find_map(|class| Self::written(c.class_ast(class).modifiers));
        written.unwrap_or(if c.is_uncertain(Ty::Class(class)) { Self::Unknown } else { Self::Data })
    }

    fn of_member(c: &Checker, modifiers: Modifiers, owner: Option<ClassId>) -> Self {
        Self::written(modifiers)
            .or(owner.map(|class| Self::of_class(c, class)))
            .unwrap_or(Self::Data)
    }

    fn of_function(c: &Checker, function: FunctionId) -> Self {
        let original = c.original(function);
        Self::of_member(c, c.ast(original).modifiers, c.owner(original))
    }

    fn of_field(c: &Checker, field: FieldId) -> Self {
        Self::of_member(c, c.field_ast(field).modifiers, Some(c.field_owner(field)))
    }

    /// Reports `action` on something of this scope, unless the current function has it too.
    fn require(self, c: &mut Checker, action: &str) {
        let here =
            c.current_function().map_or(Self::Unknown, |function| Self::of_function(c, function));
        let word = match self {
            _ if here == self || here == Self::Unknown => return,
            Self::Data | Self::Unknown => return,
            Self::Play => "play",
            Self::Ui => "ui",
        };
        let error = Diagnostic::new(
            Code::Inaccessible,
            c.span(),
            format!("only `{word}` code can {action}"),
        );
        c.report(error.help(format!("mark this function, or its class, `{word}`")));
    }
}

/// The field that a place is, or is an element of, and the object that has it.
fn field_of(place: &Expr) -> Option<(FieldId, &Expr)> {
    match &place.kind {
        Kind::Read(Place { base: Base::Field(object, field), .. }) => Some((*field, object)),
        Kind::Read(Place { base: Base::Element(parts), .. }) => field_of(&parts[0]),
        _ => None,
    }
}

impl ZScript {
    pub(super) fn restrict(&self, c: &mut Checker, event: Event) {
        match event {
            Event::Read(place)
                if field_of(place)
                    .is_some_and(|(field, _)| Scope::of_field(c, field) == Scope::Ui) =>
            {
                Scope::Ui.require(c, "read this field");
            }
            Event::Written(place) | Event::Lent(place) => {
                let Some((field, object)) = field_of(place) else { return };
                Scope::of_field(c, field).require(c, "change this field");
                let is_pure = c
                    .current_function()
                    .map(|it| c.ast(it))
                    .is_some_and(|it| it.role == Role::Method && it.modifiers.has(Modifier::Pure));
                if is_pure
                    && object.read_local() == Some(LocalId::new(0))
                    && self.version(c) >= Version::LATEST
                {
                    c.report(Diagnostic::new(
                        Code::NotAssignable,
                        place.span(),
                        "a `const` method cannot change its object",
                    ));
                }
            }
            Event::Called(function) => {
                let (ast, scope) = (c.ast(function), Scope::of_function(c, function));
                if !(scope == Scope::Play && ast.modifiers.has(Modifier::Pure)) {
                    scope.require(c, &format!("call `{}`", ast.name.text));
                }
                if c.is_library(ast.span) && matches!(ast.name.key, "getifexists" | "checkvalue") {
                    self.require_version(
                        c,
                        c.span(),
                        Version(4, 11, 0),
                        &format!("`{}`", ast.name.text),
                    );
                }
            }
            Event::Named(function, named) => {
                let params = c.ast(function).params;
                let is_classic = named.is_sorted_by_key(|&(_, param)| param)
                    && named.iter().all(|&(_, param)| {
                        params[param].value.is_some() || c.original(function) != function
                    });
                if !is_classic {
                    self.require_version(
                        c,
                        named[0].0,
                        Version(4, 13, 0),
                        "naming a required argument, or naming out of order,",
                    );
                }
            }
            Event::ShortReturn if self.version(c) >= Version(4, 12, 0) => {
                c.report(Diagnostic::new(Code::Return, c.span(), "this returns too few values"));
            }
            _ => {}
        }
    }

    pub(super) fn restrict_creation(&self, c: &mut Checker, class: ClassId) {
        Scope::of_class(c, class).require(c, &format!("make a `{}`", c.class_name(class)));
    }

    fn require_version(&self, c: &mut Checker, span: Span, version: Version, what: &str) {
        if self.version(c) < version {
            let error =
                Diagnostic::new(Code::Version, span, format!("{what} needs version {version}"));
            c.report(error.help(format!("start the root file with `version \"{version}\"`")));
        }
    }
}
