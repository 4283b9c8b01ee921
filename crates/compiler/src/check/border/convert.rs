//! Writes the code that turns a value into what carries it across the border, and back.

use pentad_bytecode::{BinaryOp, FormId, Op};

use super::forms::Layout;
use crate::check::Checker;
use crate::ir::{Build, Expr, FieldId, Kind, Signature, Ty};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Direction {
    Out,
    In,
}

impl Checker<'_> {
    /// A value as its carrier.
    pub(super) fn carried(&mut self, value: Expr) -> Expr {
        let (ty, form) = (value.ty, self.form_of(value.ty));
        match self.border.layouts[form] {
            Layout::Same => value.retyped(self.carrier(form)),
            Layout::As(other) => {
                let converted = self.coerce(value, other);
                self.carried(converted)
            }
            Layout::Unsupported => self.after(vec![value], self.zero(Ty::Any)),
            _ => self.by_converter(value, ty, Direction::Out),
        }
    }

    /// The opposite.
    pub(super) fn received(&mut self, carrier: Expr, ty: Ty, form: FormId) -> Expr {
        match self.border.layouts[form] {
            Layout::Same => carrier.retyped(ty),
            Layout::As(other) => {
                let form = self.form_of(other);
                let value = self.received(carrier, other, form);
                self.coerce(value, ty)
            }
            Layout::Unsupported => self.after(vec![carrier], self.zero(ty)),
            _ => self.by_converter(carrier, ty, Direction::In),
        }
    }

    /// Reads a place as the language does, but keeps its type.
    pub(in crate::check) fn stored_value(&mut self, place: Expr) -> Expr {
        let is_object = matches!(self.program.types.unbranded(place.ty), Ty::Class(_));
        if is_object { self.rules().load(self, place) } else { place }
    }

    fn by_converter(&mut self, operand: Expr, ty: Ty, direction: Direction) -> Expr {
        if !self.border.converters.contains_key(&(ty, direction)) {
            let (param, result) =
                if direction == Direction::Out { (ty, Ty::Any) } else { (Ty::Any, ty) };
            let signature = Signature { params: vec![param], result };
            let converter = self.declare_synthetic("convert", self.library_span(), signature);
            self.border.converters.insert((ty, direction), converter);
            self.border.undefined.push((ty, direction));
        }
        self.call(self.border.converters[&(ty, direction)], vec![operand])
    }

    pub(super) fn define_converters(&mut self) {
        while let Some((ty, direction)) = self.border.undefined.pop() {
            let layout = self.border.layouts[self.border.forms[&ty]].clone();
            self.define(self.border.converters[&(ty, direction)], |c, mut params| {
                let (given, mut steps) = (params.remove(0), Vec::new());
                let (is_null, result) = match direction {
                    Direction::Out => (
                        c.identical(given.clone(), c.zero(ty)),
                        c.take_apart(given, layout, &mut steps),
                    ),
                    Direction::In => (
                        c.apply(Op::AnyIsEmpty, [given.clone()], Ty::BOOL),
                        c.put_together(given, ty, layout, &mut steps),
                    ),
                };
                let (null, result) = (c.zero(result.ty), c.after(steps, result));
                let may_be_null = c.program.types.unbranded(ty).is_reference();
                if may_be_null { c.choose(is_null, null, result) } else { result }
            });
        }
    }

    /// Gives a table that lists the parts.
    fn take_apart(&mut self, whole: Expr, layout: Layout, steps: &mut Vec<Expr>) -> Expr {
        let table = self.save(self.apply(Op::TableNew, [self.constant(0)], Ty::Any), steps);
        let append = |c: &mut Self, part: Expr| {
            let (end, part) = (c.apply(Op::TableLen, [table.clone()], Ty::I64), c.carried(part));
            c.apply(Op::TablePut, [table.clone(), c.to_any(end), c.to_any(part)], Ty::Void)
        };
        match layout {
            Layout::List(_) => {
                let each = self.for_elements(whole, |c, element| {
                    let element = c.stored_value(element);
                    append(c, element)
                });
                steps.push(each);
            }
            Layout::Map { .. } => {
                let keys = self.call_library_method("#keys", [whole.clone()]);
                let keys = self.save(keys, steps);
                steps.push(self.for_elements(keys, |c, key| {
                    let value = c.call_library_method("#find_value", [whole, key.clone()]);
                    let both = vec![append(c, key), append(c, value)];
                    c.block(both)
                }));
            }
            _ => {
                for part in self.places_in(&whole, &layout) {
                    let part = self.stored_value(part);
                    steps.push(append(self, part));
                }
            }
        }
        table
    }

    fn put_together(&mut self, table: Expr, ty: Ty, layout: Layout, steps: &mut Vec<Expr>) -> Expr {
        let part = |c: &mut Self, index: Expr, ty: Ty| {
            let (index, form) = (c.to_any(index.convert(Ty::I64)), c.form_of(ty));
            let any = c.apply(Op::TableFind, [table.clone(), index], Ty::Any);
            let carrier = match c.carrier(form) {
                Ty::Any => any,
                carrier => any.wrap(carrier, |any| Kind::Unwrap(Box::new(any))),
            };
            c.received(carrier, ty, form)
        };
        let count = self.apply(Op::TableLen, [table.clone()], Ty::I64).convert(Ty::I32);
        let blank = match (&layout, ty) {
            (Layout::List(_), _) => self.node(ty, Kind::NewArray(Box::new(count.clone()))),
            (_, Ty::Class(_)) => self.construct_type(ty, self.library_span(), Vec::new()),
            _ => self.zero(ty),
        };
        let local = self.temporary(ty);
        steps.push(blank.stored_in(local));
        let whole = self.read_local(local);
        match layout {
            Layout::List(element) => steps.push(self.for_count(count, |c, index| {
                let value = part(c, index.clone(), element);
                c.store_in(&c.element(whole.clone(), index), value)
            })),
            Layout::Map { key, value } => {
                let pairs = self.arithmetic(BinaryOp::Div, count, self.constant(2));
                steps.push(self.for_count(pairs, |c, index| {
                    let first = c.arithmetic(BinaryOp::Mul, index, c.constant(2));
                    let second = c.arithmetic(BinaryOp::Add, first.clone(), c.constant(1));
                    let entry = [whole.clone(), part(c, first, key), part(c, second, value)];
                    c.call_library_method("#put_value", entry)
                }));
            }
            _ => {
                for (index, place) in (0_i32..).zip(self.places_in(&whole, &layout)) {
                    let value = part(self, self.constant(index), place.ty);
                    steps.push(self.store_in(&place, value));
                }
            }
        }
        whole
    }

    /// The fields or members of the value in a local.
    fn places_in(&mut self, whole: &Expr, layout: &Layout) -> Vec<Expr> {
        let Layout::Fields(fields) = layout else { return self.members_of_place(whole) };
        fields.iter().map(|&field| self.place_in(whole, field)).collect()
    }

    /// A field of the struct or the object in a local.
    pub(in crate::check) fn place_in(&mut self, whole: &Expr, field: FieldId) -> Expr {
        match whole.ty {
            Ty::Struct(_) => self.field_of_struct(whole.clone(), field),
            _ => self.field(whole.clone(), field),
        }
    }

    pub(in crate::check) fn for_count(
        &mut self,
        count: Expr,
        body: impl FnOnce(&mut Self, Expr) -> Expr,
    ) -> Expr {
        let counting = self.counting(self.constant(0), count);
        let index = counting.values[0].clone();
        self.repeat(counting, |c| body(c, index))
    }

    /// The array, which is in a local, may be null.
    fn for_elements(&mut self, array: Expr, body: impl FnOnce(&mut Self, Expr) -> Expr) -> Expr {
        let is_null = self.identical(array.clone(), self.zero(array.ty));
        let length = self.apply(Op::ArrayLen, [array.clone()], Ty::I32);
        let each = self.for_count(length, |c, index| body(c, c.element(array, index)));
        self.when(self.not(is_null), each)
    }
}
