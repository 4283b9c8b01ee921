//! `foreach` over the engine's iterators.

use pentad_bytecode::Op;
use pentad_parser::ast::{self, TypeKind};

use super::class;
use crate::check::{Checker, Iteration};
use crate::ir::{Build, Expr, Kind, Ty};

#[derive(Clone, Copy)]
pub(crate) enum IteratorKind {
    /// Its `Next` gives each object, and then null.
    Objects,
    /// Its `Next` says whether there is more, and leaves that in this field.
    Blocks(&'static str),
}

impl IteratorKind {
    pub(crate) fn of(c: &Checker, ty: Ty) -> Option<Self> {
        let Ty::Class(iterator) = ty else { return None };
        let key =
            Some(c.class_ast(iterator).name.key).filter(|key| class(c, key) == Some(iterator))?;
        Some(match key {
            "actoriterator" | "thinkeriterator" | "behavioriterator" => Self::Objects,
            "blockthingsiterator" => Self::Blocks("thing"),
            "blocklinesiterator" => Self::Blocks("curline"),
            _ => return None,
        })
    }

    pub(crate) fn iteration<'a>(
        self,
        c: &mut Checker<'a>,
        iterator: Expr,
        variables: &[ast::Variable<'a>],
    ) -> Option<Iteration> {
        let mut start = Vec::new();
        let iterator = c.save(iterator, &mut start);
        let mut next = c.call_member(iterator.clone().into(), "next", Vec::new());
        let is_typed = |variable: &ast::Variable| !matches!(variable.ty.kind, TypeKind::Inferred);
        let (condition, values) = match (self, variables) {
            (Self::Objects, [variable]) => {
                // The loop ends at the first object of another class, as the engine's does.
                if is_typed(variable)
                    && let ty @ Ty::Class(_) = c.resolve_type(&variable.ty)
                {
                    next = next.wrap(ty, |object| Kind::Downcast(Box::new(object)));
                }
                let object = c.temporary(next.ty);
                let exists = c.not(c.apply(Op::IsNull, [c.read_local(object)], Ty::BOOL));
                (c.after(vec![next.stored_in(object)], exists), vec![c.read_local(object)])
            }
            (Self::Blocks(first), _) if !variables.iter().any(is_typed) => {
                let fields = [first, "position", "portalflags"];
                let read = |&field| {
                    let place = c.member_named(iterator.clone().into(), field);
                    c.value_of(place, c.span())
                };
                (next, fields.get(..variables.len())?.iter().map(read).collect())
            }
            _ => return None,
        };
        Some(Iteration { start, condition, values, step: c.nothing() })
    }
}
