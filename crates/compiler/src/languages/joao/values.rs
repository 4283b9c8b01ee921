//! Table literals and walks, the checks of declarations, and the compiler's own globals.

use pentad_bytecode::{BinaryOp, CompareOp, Op};
use pentad_parser::Span;
use pentad_parser::ast::{self, ExprKind};

use super::access::{entry, set_entry};
use super::{ANY, BOOLEAN, DOUBLE, INTEGER, Joao, STRING, helper, operators, raise, text};
use crate::check::{Checker, ConversionRules, Iteration};
use crate::ir::{Build, Expr, Kind, Ty};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Static {
    /// One of the prelude's.
    Named(String),
    /// The result of a `const` block.
    Const(Span),
    /// A table of nulls, which literals of that length, or with those keys, start as copies of.
    List(usize),
    Record(Vec<String>),
}

impl ConversionRules for Joao {
    /// A program's own values only ever widen to `any`. The rest serves the prelude.
    fn convert(&self, c: &mut Checker, value: Expr, to: Ty) -> Result<Expr, Expr> {
        match (value.ty, to) {
            (_, ANY) => Ok(c.to_any(value)),

            (Ty::Scalar(_), Ty::Scalar(_)) => Ok(value.convert(to)),
            (ANY, _) => Ok(value.wrap(to, |any| Kind::Unwrap(Box::new(any)))),
            _ => Err(value),
        }
    }

    fn condition(&self, c: &mut Checker, value: Expr) -> Expr {
        operators::truth(c, value)
    }
}

pub(super) fn holds(c: &Checker, value: Expr, ty: Ty) -> Expr {
    c.node(BOOLEAN, Kind::Holds(Box::new(c.to_any(value)), ty))
}

/// The types that a declaration's keyword takes, besides null and tables.
pub(super) fn accepted_by(keyword: &str) -> &'static [Ty] {
    match keyword {
        "Number" => &[INTEGER, DOUBLE],
        "String" => &[STRING],
        "Boolean" => &[BOOLEAN],
        "Value" => &[ANY, INTEGER, DOUBLE, STRING, BOOLEAN],
        _ => &[],
    }
}

/// Gives a value, once it has passed the check of a declaration or of `throw`.
pub(super) fn require<'a>(c: &mut Checker<'a>, wanted: &str, written: &ast::Expr<'a>) -> Expr {
    if let ExprKind::Omitted = written.kind {
        return raise(c, 1, "a bare `throw`", ANY);
    }
    let (value, accepted) = (c.value(written), accepted_by(wanted));
    let is_table = matches!(written.kind, ExprKind::ArrayLiteral(_) | ExprKind::New { .. });
    match (wanted, value.ty) {
        (_, Ty::Error) => return value,
        ("/error", _) => return helper(c, "#throwable", [value]),
        (_, ty)
            if ty == Ty::Null
                || accepted.contains(&ty)
                || wanted == "Value"
                || (wanted == "Object" && is_table) =>
        {
            return value;
        }
        _ => {}
    }
    let mut steps = Vec::new();
    let value = c.hold(value, &mut steps);
    let is_object = c.compare(
        CompareOp::Ge,
        c.apply(Op::TableKind, [c.to_any(value.clone())], Ty::I32),
        c.constant(0),
    );
    let fits = accepted
        .iter()
        .map(|&ty| holds(c, value.clone(), ty))
        .reduce(|a, b| c.or_else(a, b))
        .unwrap_or(is_object);
    let wanted = text(c, wanted);
    let refusal = helper(c, "#requireNull", [value.clone(), wanted]);
    steps.push(c.when(c.not(fits), refusal));
    c.after(steps, value)
}

impl Joao {
    pub(super) fn static_(&self, c: &mut Checker, which: Static) -> Expr {
        let known = self.statics.borrow().get(&which).cloned();
        let global = known.unwrap_or_else(|| {
            let global = match &which {
                Static::Named(name) => c.new_global(name, ANY),
                Static::Const(_) => c.new_global("const", ANY),
                &Static::List(length) => c.prepared_global("list", ANY, |c| {
                    helper(c, "#nulls", [c.constant(length as i64)])
                }),
                Static::Record(keys) => c.prepared_global("record", ANY, |c| blank_record(c, keys)),
            };
            self.statics.borrow_mut().insert(which, global.clone());
            global
        });
        c.node(ANY, global.kind)
    }

    fn filled(
        &self,
        c: &mut Checker,
        blank: Static,
        entries: impl IntoIterator<Item = (Expr, Expr)>,
    ) -> Expr {
        let (mut steps, blank) = (Vec::new(), self.static_(c, blank));
        let table = c.save(c.apply(Op::TableCopy, [blank], ANY), &mut steps);
        steps.extend(
            entries.into_iter().map(|(key, value)| set_entry(c, table.clone(), key, value)),
        );
        c.after(steps, table)
    }

    pub(super) fn list(&self, c: &mut Checker, values: Vec<Expr>) -> Expr {
        let keys: Vec<Expr> = (0..values.len() as i64).map(|index| c.constant(index)).collect();
        self.filled(c, Static::List(values.len()), keys.into_iter().zip(values))
    }

    pub(super) fn table_literal<'a>(&self, c: &mut Checker<'a>, items: &[ast::Expr<'a>]) -> Expr {
        let (mut keys, mut values) = (Vec::new(), Vec::new());
        for item in items {
            values.push(c.value(if let ExprKind::Named(key, value) = item.kind {
                keys.push(key.text.to_owned());
                value
            } else {
                item
            }));
        }
        if keys.is_empty() {
            return self.list(c, values);
        }
        let entries: Vec<_> = keys.iter().map(|key| text(c, key)).zip(values).collect();
        self.filled(c, Static::Record(keys), entries)
    }
}

fn blank_record(c: &mut Checker, keys: &[String]) -> Expr {
    let mut steps = Vec::new();
    let table = c.save(c.apply(Op::TableNew, [c.constant(0)], ANY), &mut steps);
    for key in keys {
        let key = text(c, key);
        steps.push(c.apply(Op::TablePut, [table.clone(), c.to_any(key), c.zero(ANY)], Ty::Void));
    }
    c.after(steps, table)
}

/// Walks the list as long as it lasts, and then the other keys that the table has at that moment.
pub(super) fn iterate(c: &mut Checker, collection: Expr) -> Iteration {
    let (mut start, table) = (Vec::new(), helper(c, "#iterable", [collection]));
    let table = c.save(table, &mut start);
    let [position, others, key] = [INTEGER, ANY, ANY].map(|ty| {
        let local = c.temporary(ty);
        start.push(c.zero(ty).stored_in(local));
        c.read_local(local)
    });
    let within = |c: &Checker, list: &Expr| {
        c.compare(CompareOp::Lt, position.clone(), c.apply(Op::TableLen, [list.clone()], INTEGER))
    };
    let found = |c: &Checker, value| c.after(vec![c.store_in(&key, value)], c.constant(true));
    let is_in_list = c.apply(Op::AnyIsEmpty, [others.clone()], BOOLEAN);

    let other_keys = helper(c, "#otherKeys", [table.clone()]);
    let switch =
        c.block(vec![c.store_in(&others, other_keys), c.store_in(&position, c.zero(INTEGER))]);
    let other_key = entry(c, others.clone(), position.clone());
    let next_other = c.after(
        vec![c.when(is_in_list.clone(), switch)],
        c.and_then(within(c, &others), found(c, other_key)),
    );
    let next_listed =
        c.and_then(c.and_then(is_in_list, within(c, &table)), found(c, c.to_any(position.clone())));
    Iteration {
        start,
        condition: c.or_else(next_listed, next_other),
        step: c
            .store_in(&position, c.arithmetic(BinaryOp::Add, position.clone(), c.constant(1_i64))),
        values: vec![key.clone(), entry(c, table, key)],
    }
}
