//! Making, indexing and walking arrays of any number of dimensions, and strings.

use pentad_bytecode::{BinaryOp, CompareOp, Op, Scalar};
use pentad_parser::{Code, Diagnostic, ast};

use super::types::Brand;
use super::{BOOL, INT, Monkey2, STRING, pointers};
use crate::check::{Checker, Entity, Iteration};
use crate::ir::{Build, Expr, Kind, Ty};

/// Adds steps that evaluate an array; gives all its elements as one array, and its sizes.
fn parts(c: &mut Checker, array: Expr, steps: &mut Vec<Expr>) -> (Expr, Vec<Expr>) {
    if let Ty::Array(_) = array.ty {
        let array = c.save(array, steps);
        return (array.clone(), vec![c.apply(Op::ArrayCount, [array], INT)]);
    }
    let mut sizes = c.unpack(array, steps);
    (sizes.remove(0), sizes)
}

/// The elements of an array of several dimensions. Any value of an unbranded type is unchanged.
pub(super) fn flatten(c: &mut Checker, value: Expr) -> Expr {
    let Ty::Branded(_) = value.ty else { return value };
    let mut steps = Vec::new();
    let (elements, _) = parts(c, value, &mut steps);
    c.after(steps, elements)
}

fn unit(c: &Checker, string: Expr, index: Expr) -> Expr {
    c.apply(Op::StrAt, [string, index], Ty::Scalar(Scalar::U16)).convert(INT)
}

impl Monkey2 {
    pub(super) fn new_array<'a>(
        &self,
        c: &mut Checker<'a>,
        written: &ast::Type<'a>,
        sizes: &[ast::Expr<'a>],
        values: Option<&[ast::Expr<'a>]>,
    ) -> Expr {
        let (ty, mut steps) = (c.resolve_type(written), Vec::new());
        let Some(element) = self.element_type(c, ty) else { return c.poison() };
        let flat = c.types_mut().array_of(element);
        let mut evaluate = |size| {
            let size = c.value_as(size, INT);
            c.save(size, &mut steps)
        };
        let sizes: Vec<Expr> = sizes.iter().map(&mut evaluate).collect();
        let count = sizes.iter().cloned().reduce(|a, b| c.call_helper("#Area", [a, b]));
        let elements = match (count, values) {
            (Some(count), _) if count.is_error() => return count,
            (None, None | Some([])) => return c.zero(ty),
            (None, Some(_)) if ty != flat => {
                return c.fail(Diagnostic::new(
                    Code::BadType,
                    written.span,
                    "an array of several dimensions needs its sizes",
                ));
            }
            (Some(count), None | Some([])) => {
                let count = c.hold(count, &mut steps);
                self.blank_array(c, element, count)
            }
            (count, Some(values)) => {
                steps.extend(count.map(|count| {
                    c.call_helper("#RequireCount", [count, c.constant(values.len() as i32)])
                }));
                let values = values.iter().map(|value| c.value_as(value, element)).collect();
                c.node(flat, Kind::ArrayOf(values))
            }
        };
        let array = if ty == flat {
            elements
        } else {
            c.node(ty, Kind::Tuple([vec![elements], sizes].concat()))
        };
        c.after(steps, array)
    }

    /// `count` must be repeatable.
    fn blank_array(&self, c: &mut Checker, element: Ty, count: Expr) -> Expr {
        let (ty, null) = (c.types_mut().array_of(element), self.null(c, element));
        let mut array = c.node(ty, Kind::NewArray(Box::new(count.clone())));
        if !matches!(null.kind, Kind::Zero) {
            array = c.filled(array, count.clone(), null);
        }
        c.choose(c.compare(CompareOp::Eq, count, c.constant(0)), c.zero(ty), array)
    }

    pub(super) fn element<'a>(
        &self,
        c: &mut Checker<'a>,
        subject: Entity<'a>,
        indices: &[ast::Expr<'a>],
    ) -> Result<Entity<'a>, Entity<'a>> {
        let rank = match subject.ty().map(|ty| (ty, self.brand(ty))) {
            Some((STRING | Ty::Pointer(_), _)) => 1,
            Some((_, Some(Brand::Grid(_, rank)))) => rank,
            _ => return Err(subject),
        };
        let subject = c.value_of(subject, c.span());
        let mut indices: Vec<Expr> = indices.iter().map(|index| c.value_as(index, INT)).collect();
        Ok(match subject.ty {
            ty if indices.len() != rank => {
                let message = format!(
                    "{} takes {rank} {}",
                    c.show(ty),
                    if rank == 1 { "index" } else { "indices" }
                );
                c.fail(Diagnostic::new(Code::Operator, c.span(), message)).into()
            }
            _ if indices.iter().any(Expr::is_error) => c.poison().into(),
            STRING => unit(c, subject, indices.remove(0)).into(),
            Ty::Pointer(_) => {
                Entity::Place(c.target(pointers::step(c, subject, indices.remove(0))), None)
            }
            _ => Entity::Place(cell(c, subject, indices), None),
        })
    }
}

/// The first index runs fastest.
fn cell(c: &mut Checker, grid: Expr, indices: Vec<Expr>) -> Expr {
    let mut steps = Vec::new();
    let (elements, sizes) = parts(c, grid, &mut steps);
    let check = |(index, size): (Expr, &Expr)| {
        let index = c.call_helper("#Within", [index, size.clone()]);
        c.save(index, &mut steps)
    };
    let mut indices: Vec<Expr> = indices.into_iter().zip(&sizes).map(check).collect();
    let last = indices.pop().expect("it has several");
    let position = indices.into_iter().zip(sizes).rfold(last, |outer, (index, size)| {
        c.arithmetic(BinaryOp::Add, c.arithmetic(BinaryOp::Mul, outer, size), index)
    });
    c.element(c.after(steps, elements), position)
}

/// `GetSize`.
pub(super) fn size(c: &mut Checker, array: Expr, dimension: Expr) -> Expr {
    let mut steps = Vec::new();
    let (_, sizes) = parts(c, array, &mut steps);
    let dimension = c.coerce(dimension, INT).retyped(INT);
    let dimension = c.hold(dimension, &mut steps);
    let refusal = c.call_helper("#Within", [dimension.clone(), c.constant(sizes.len() as i32)]);
    let cases: Vec<_> = (0..).zip(sizes).collect();
    c.after(steps, c.search(&dimension, &cases, &|_, size| size.clone(), &refusal))
}

/// `CopyTo`, given its four arguments.
pub(super) fn copy(c: &mut Checker, source: Expr, mut arguments: Vec<Expr>) -> Expr {
    let target = c.coerce(arguments.remove(0), source.ty);
    let [source, target] = [source, target].map(|array| flatten(c, array));
    arguments.insert(0, target);
    c.call_member(source.into(), "#CopyTo", arguments)
}

pub(super) fn iterate(c: &mut Checker, collection: Expr) -> Option<Iteration> {
    let mut start = Vec::new();
    if let STRING | Ty::Array(_) = collection.ty {
        let whole = c.save(collection, &mut start);
        let length = c.apply(
            if whole.ty == STRING { Op::StrLen } else { Op::ArrayCount },
            [whole.clone()],
            INT,
        );
        let length = c.save(length, &mut start);
        let mut counting = c.counting(c.constant(0), length);
        let index = counting.values.remove(0);
        let value =
            if whole.ty == STRING { unit(c, whole, index) } else { c.element(whole, index) };
        return Some(Iteration {
            start: [start, counting.start].concat(),
            values: vec![value],
            ..counting
        });
    }
    let iterator = if c.has_member(collection.ty, "All") {
        c.call_member(collection.into(), "All", Vec::new())
    } else {
        collection
    };
    let test = if c.has_member(iterator.ty, "AtEnd") { "AtEnd" } else { "Valid" };
    if ![test, "Current", "Bump"].iter().all(|key| c.has_member(iterator.ty, key)) {
        return None;
    }
    let local = c.temporary(iterator.ty);
    let place = Entity::Place(c.read_local(local), None);
    let [answer, current] = [test, "Current"].map(|key| {
        let property = c.member_named(place.clone(), key);
        c.value_of(property, c.span())
    });
    let answer = c.coerce(answer, BOOL).retyped(BOOL);
    let step = c.call_member(place, "Bump", Vec::new());
    Some(Iteration {
        start: vec![iterator.stored_in(local)],
        condition: if test == "Valid" { answer } else { c.not(answer) },
        values: vec![current],
        step,
    })
}
