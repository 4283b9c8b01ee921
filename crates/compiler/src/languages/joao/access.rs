//! Reading and assigning names, members and entries. No expression can assign a local, so a local
//! that is an operand need never be saved.

use pentad_parser::ast::{self, BinaryOp, ExprKind, Name, Operator};
use pentad_parser::joao::RECEIVER;
use pentad_parser::{Code, Diagnostic};

use super::operators::{binary, dynamic_operand, is_inert};
use super::values::Static;
use super::{ANY, Joao, helper, raise, text};
use crate::check::{Checker, Entity};
use crate::ir::{Build, Dynamic, Expr, Kind, Ty};

/// What becomes of a read that finds nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Failure {
    Raises,
    /// On the way to a callee, where every failure is the call's.
    GivesNull,
}

/// The prelude's functions for one form of access: to read, to read or give null, and to write.
type Helpers = [&'static str; 3];

const ENTRY: Helpers = ["#entry", "#entryOrNull", "#setEntry"];
const MEMBER: Helpers = ["#member", "#memberOrNull", "#setMember"];
/// One that may be a property of the embedder's.
const HOST_MEMBER: Helpers = ["#hostMember", "#hostMemberOrNull", "#setHostMember"];
const PROPERTY: Helpers = ["#property", "#propertyOrNull", "#setProperty"];
const GLOBAL: Helpers = ["#global", "#globalOrNull", "#setGlobal"];
/// The receiver's property, else a global that exists.
const NAME: Helpers = ["#name", "#nameOrNull", "#setName"];
const GLOBAL_NAME: Helpers = ["#global", "#globalOrNull", "#setOldGlobal"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Route {
    /// A key that the container has is the right answer.
    Instruction,
    /// An entry could be mistaken for a member.
    Helper,
}

#[derive(Clone)]
enum Place {
    Variable(Expr),
    Keyed { container: Expr, key: Expr, helpers: Helpers, route: Route },
    Value(Expr),
}

/// The method's receiver; null in any other function.
pub(super) fn receiver(c: &mut Checker) -> Expr {
    local(c, Name { text: RECEIVER, key: RECEIVER, span: c.span() }).unwrap_or(c.zero(ANY))
}

fn local<'a>(c: &mut Checker<'a>, name: Name<'a>) -> Option<Expr> {
    if let Entity::Place(local, _) = c.local(name)? { Some(local) } else { None }
}

pub(super) fn entry(c: &mut Checker, table: Expr, key: Expr) -> Expr {
    Place::Keyed { container: table, key, helpers: ENTRY, route: Route::Instruction }
        .read(c, Failure::Raises)
}

pub(super) fn set_entry(c: &mut Checker, table: Expr, key: Expr, value: Expr) -> Expr {
    Place::Keyed { container: table, key, helpers: ENTRY, route: Route::Instruction }
        .write(c, value)
}

impl Place {
    fn read(self, c: &mut Checker, failure: Failure) -> Expr {
        let (container, key, helpers, route) = match self {
            Self::Variable(value) | Self::Value(value) => return value,
            Self::Keyed { container, key, helpers, route } => {
                (c.to_any(container), key, helpers, route)
            }
        };
        let fallback = helpers[usize::from(failure == Failure::GivesNull)];
        match (route, &key.kind) {
            (Route::Helper, _) => helper(c, fallback, [container, key]),
            (_, &Kind::Data(key)) => c.dynamic(Dynamic::Field(key), fallback, vec![container]),
            _ => c.dynamic(Dynamic::Get, fallback, vec![container, dynamic_operand(c, key)]),
        }
    }

    fn write(self, c: &mut Checker, value: Expr) -> Expr {
        let (container, key, [.., fallback], route) = match self {
            Self::Variable(variable) => {
                let value = c.coerce(value, variable.ty);
                return c.store_in(&variable, value);
            }
            Self::Value(target) => {
                let refusal = raise(c, 8, "this cannot be assigned", Ty::Void);
                return c.block(vec![value, target, refusal]);
            }
            Self::Keyed { container, key, helpers, route } => {
                (c.to_any(container), key, helpers, route)
            }
        };
        match (route, &key.kind) {
            (Route::Helper, _) => helper(c, fallback, [container, key, value]),
            (_, &Kind::Data(key)) => c.dynamic(
                Dynamic::SetField(key),
                fallback,
                vec![container, dynamic_operand(c, value)],
            ),
            _ => c.dynamic(
                Dynamic::Set,
                fallback,
                vec![container, dynamic_operand(c, key), dynamic_operand(c, value)],
            ),
        }
    }

    fn parts(&mut self) -> Vec<&mut Expr> {
        match self {
            Self::Variable(_) => Vec::new(),
            Self::Value(value) => vec![value],
            Self::Keyed { container, key, .. } => vec![container, key],
        }
    }
}

impl Joao {
    pub(super) fn read<'a>(
        &self,
        c: &mut Checker<'a>,
        written: &ast::Expr<'a>,
        failure: Failure,
    ) -> Expr {
        self.place(c, written, failure).read(c, failure)
    }

    /// What a member or an entry is taken from.
    pub(super) fn container<'a>(
        &self,
        c: &mut Checker<'a>,
        written: &ast::Expr<'a>,
        failure: Failure,
    ) -> Expr {
        match written.kind {
            ExprKind::Name(_)
            | ExprKind::Global(_)
            | ExprKind::Member(..)
            | ExprKind::Index { .. }
                if failure == Failure::GivesNull =>
            {
                c.nested(written.span, |c| self.read(c, written, failure)).unwrap_or(c.poison())
            }
            _ => c.value(written),
        }
    }

    fn place<'a>(&self, c: &mut Checker<'a>, written: &ast::Expr<'a>, failure: Failure) -> Place {
        self.note_name(c, written);
        let directory = self.directory();
        let named = |c: &mut Checker, container, name: Name, helpers, route| Place::Keyed {
            container,
            key: text(c, name.text),
            helpers,
            route,
        };
        let route = |is_ambiguous| if is_ambiguous { Route::Helper } else { Route::Instruction };
        let own = |c: &mut Checker, name: Name, helpers| {
            let is_ambiguous = directory.current(c).is_none_or(|kind| directory.is_table(kind));
            let receiver = receiver(c);
            named(c, receiver, name, helpers, route(is_ambiguous))
        };
        let global = |c: &mut Checker, name, helpers| {
            let globals = self.static_(c, Static::Named("#globals".into()));
            named(c, globals, name, helpers, Route::Instruction)
        };
        match written.kind {
            ExprKind::Name(name) => match local(c, name) {
                Some(local) => Place::Variable(local),
                None if directory.current(c).is_some()
                    && directory.property_names.contains(name.key) =>
                {
                    own(c, name, NAME)
                }
                None => {
                    self.warn_if_misspelt(c, name, failure);
                    global(c, name, GLOBAL_NAME)
                }
            },
            ExprKind::Global(name) if name.key != name.text => {
                Place::Variable(self.static_(c, Static::Named(name.key.into())))
            }
            ExprKind::Global(name) => global(c, name, GLOBAL),
            ExprKind::Member(ast::Expr { kind: ExprKind::This, .. }, name) => {
                own(c, name, PROPERTY)
            }
            ExprKind::Member(subject, name) => {
                let subject = self.container(c, subject, failure);
                if c.host_accessors(name.text).next().is_some() {
                    return named(c, subject, name, HOST_MEMBER, Route::Helper);
                }
                named(c, subject, name, MEMBER, route(directory.table_members.contains(name.key)))
            }
            ExprKind::Index { target, indices, .. } => {
                let container = self.container(c, target, failure);
                Place::Keyed {
                    container,
                    key: c.value(&indices[0]),
                    helpers: ENTRY,
                    route: Route::Instruction,
                }
            }
            ExprKind::This => {
                let receiver = receiver(c);
                Place::Value(helper(c, "#receiver", [receiver]))
            }
            ExprKind::Ancestor(levels, name) => Place::Value(match directory.ancestor(c, levels) {
                Some(kind) => {
                    let name = text(c, name.text);
                    helper(c, "#default", [c.constant(kind as i64), name])
                }
                None => raise(c, 8, "there is no such class above this function", ANY),
            }),
            _ => unreachable!("the grammar has no other expression"),
        }
    }

    /// The right side runs first, then the target's parts, and only then is the old value read.
    pub(super) fn assignment<'a>(
        &self,
        c: &mut Checker<'a>,
        op: Operator<Option<BinaryOp>>,
        target: &ast::Expr<'a>,
        value: &ast::Expr<'a>,
    ) -> Expr {
        use ExprKind::{Global, Index, Member, This};
        if !matches!(target.kind, ExprKind::Name(_) | Global(_) | Member(..) | Index { .. } | This)
        {
            return c.fail(
                Diagnostic::new(Code::NotAssignable, target.span, "cannot assign to this")
                    .here("not a variable, property or entry"),
            );
        }
        let (mut value, mut place) = (c.value(value), self.place(c, target, Failure::Raises));
        if value.is_error() || place.parts().iter().any(|part| part.is_error()) {
            return c.poison();
        }
        let mut steps = Vec::new();
        let reads_first = op.kind.is_some() && !matches!(place, Place::Variable(_));
        if (reads_first || !place.parts().into_iter().all(is_inert)) && !is_inert(&mut value) {
            value = c.hold(value, &mut steps);
        }
        if let Some(op) = op.kind {
            place.parts().into_iter().for_each(|part| *part = c.hold(part.take(), &mut steps));
            let old = place.clone().read(c, Failure::Raises);
            value = binary(c, op, old, value);
        }
        steps.push(place.write(c, value));
        c.block(steps)
    }
}
