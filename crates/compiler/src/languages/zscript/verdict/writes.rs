//! Whether a place may be read and changed from here.

use pentad_bytecode::Op;
use pentad_parser::ast::{self, Modifier, Role, Version};
use pentad_parser::zscript::LATEST;
use pentad_parser::{Code, Diagnostic};

use super::scopes::{Obstacle, Scope};
use crate::check::Checker;
use crate::ir::{Base, Build, Expr, Kind, LocalId};
use crate::languages::zscript::types::*;
use crate::languages::zscript::{ZScript, engine, files};

/// Whether `self` is read-only.
pub(crate) fn is_in_const_method(c: &Checker) -> bool {
    c.current_function().map(|function| c.ast(function)).is_some_and(|ast| {
        ast.role == Role::Method
            && ast.modifiers.has(Modifier::Pure)
            && !ast.modifiers.has(Modifier::Unchecked)
            && !c.is_library(ast.span)
            && files::version(c.sources(), ast.span.file) >= LATEST
    })
}

/// Whether misuse of a read-only reference is only a warning: it may be `self`, and no engine is here.
pub(crate) fn tolerates_read_only(c: &Checker) -> bool {
    !engine::is_present(c) && is_in_const_method(c)
}

pub(super) fn base_of(place: &Expr) -> Option<&Base> {
    match &place.kind {
        Kind::Read(place) | Kind::Address(place) => Some(&place.base),
        // How an object is read from a field.
        Kind::Apply(Op::Weaken, operands) => base_of(&operands[0]),
        _ => None,
    }
}

fn read_only(c: &Checker, reason: &str, is_firm: bool) -> Obstacle {
    Obstacle { error: Diagnostic::new(Code::NotAssignable, c.span(), reason), is_firm }
}

/// What a variable's own qualifiers have against changing it.
fn declared_obstacle(c: &Checker, ast: &ast::Variable) -> Option<Obstacle> {
    let is_ours = ast.modifiers.has(Modifier::Internal)
        && c.unit_of(ast.name.span).origin == c.unit_of(c.span()).origin;
    let reason = match () {
        _ if ast.modifiers.has(Modifier::PerClass) => {
            "belongs to its class, and only `Default` can set it"
        }
        _ if ast.modifiers.has(Modifier::ReadOnly) && !is_ours => "is read-only",
        _ => return None,
    };
    Some(read_only(c, &format!("`{}` {reason}", ast.name.text), false))
}

/// Whether the scope of the fields that a place is part of counts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scopes {
    Heeded,
    Ignored,
}

impl ZScript {
    pub(super) fn check_read(&self, c: &mut Checker, mut place: &Expr) {
        // The field that an element or an inner field is part of is read as a whole first.
        while let Some(Base::Element(parts)) = base_of(place) {
            place = &parts[0];
        }
        if let Some(&Base::Field(_, field)) = base_of(place)
            && let scope = Scope::of_field(c, field)
            && scope.is(Side::Ui)
        {
            scope.require(c, || "read this field".into());
        }
    }

    pub(super) fn check_write(&self, c: &mut Checker, place: &Expr) {
        self.write_obstacle(c, place).into_iter().for_each(|obstacle| obstacle.report(c));
    }

    pub(super) fn write_obstacle(&self, c: &mut Checker, place: &Expr) -> Option<Obstacle> {
        self.obstacle_in(c, place, Scopes::Heeded)
    }

    /// Whether a native struct that is stored in place gives only a read-only reference.
    pub(crate) fn is_read_only_struct(&self, c: &mut Checker, place: &Expr) -> bool {
        c.is_program(c.span())
            && self.version(c) >= Version(4, 12, 0)
            && self.write_obstacle(c, place).is_some()
    }

    fn obstacle_in(&self, c: &mut Checker, place: &Expr, scopes: Scopes) -> Option<Obstacle> {
        let (object, field) = match base_of(place)? {
            Base::Local(_) | Base::Target(_) => return None,
            Base::Global(global) => return declared_obstacle(c, c.global_ast(*global)?),
            Base::Element(parts) => return self.obstacle_in(c, &parts[0], scopes),
            Base::Field(object, field) => (&**object, *field),
        };
        if let Some(obstacle) = declared_obstacle(c, c.field_ast(field)) {
            return Some(obstacle);
        } else if object.read_local() == Some(LocalId::new(0)) && is_in_const_method(c) {
            return Some(read_only(c, "a `const` method cannot change its object", true));
        } else if matches!(self.brand_of(object.ty), Some(Brand::ReadOnly(_))) {
            return Some(read_only(c, "this is reached through a read-only reference", false));
        }
        // The engine makes one field of a field and a part at a fixed place in it, with the part's scope.
        let is_in_place = self.is_in_place(c, object);
        let anchor = is_in_place.then(|| self.fixed_anchor(c, object)).flatten();
        let is_component = !matches!(place.kind, Kind::Apply(..))
            && c.types().target(place.ty).unwrap_or(place.ty) != c.field_type(field);
        let has_scope =
            scopes == Scopes::Heeded && !is_component && anchor != Some(Anchor::Variable);
        let own = has_scope
            .then(|| Scope::of_field(c, field).obstacle(c, || "change this field".into()))
            .flatten();
        let outer_scopes = if anchor.is_some() { Scopes::Ignored } else { Scopes::Heeded };
        own.or_else(|| {
            let outer = is_in_place.then(|| self.obstacle_in(c, object, outer_scopes))??;
            Some(Obstacle { is_firm: false, ..outer })
        })
    }

    /// What a struct lies at a fixed distance from; `None` if an index decides that at run time.
    fn fixed_anchor(&self, c: &mut Checker, place: &Expr) -> Option<Anchor> {
        match base_of(place)? {
            Base::Local(_) | Base::Global(_) => Some(Anchor::Variable),
            Base::Field(object, _) if self.is_in_place(c, object) => {
                self.fixed_anchor(c, object).or(Some(Anchor::Reference))
            }
            Base::Field(..) | Base::Target(_) => Some(Anchor::Reference),
            Base::Element(parts) => {
                let is_fixed = parts[1].is_fixed() && self.brand_of(parts[0].ty).is_some();
                is_fixed.then(|| self.fixed_anchor(c, &parts[0]))?
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Anchor {
    /// A local or a global, which has no scope.
    Variable,
    Reference,
}
