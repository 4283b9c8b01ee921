//! Structs, arrays and maps. Each is an object that is made with its owner and never shared, which
//! no program can tell from storage inside the owner.

use pentad_bytecode::{Op, Scalar};
use pentad_parser::ast::{self, ExprKind, UnaryOp, Version};
use pentad_parser::{Code, Diagnostic};

use super::types::*;
use super::{ZScript, folding, warnings};
use crate::check::{Checker, Entity, ExpressionRules, Iteration, TypeRules};
use crate::ir::{Build, ClassId, Expr, Kind, Signature, Ty};

/// The size and alignment that a type has in the engine.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) size: u32,
    alignment: u32,
}

impl ZScript {
    pub(super) fn new_aggregate<'a>(
        &self,
        c: &mut Checker<'a>,
        ty: Ty,
        written: Option<&ast::Expr<'a>>,
    ) -> Expr {
        if let Some(Brand::InPlace(class)) = self.brand_of(ty) {
            return c.new_object(class).retyped(ty);
        }
        let fixed = if let Some(Brand::Fixed(element, length)) = self.brand_of(ty) {
            Some((element, length))
        } else {
            None
        };
        let elements = match written {
            None => &[][..],
            Some(&ast::Expr { kind: ExprKind::ArrayLiteral(elements), .. })
                if !is_struct(c, ty)
                    && !fixed.is_some_and(|(element, _)| self.is_aggregate(c, element)) =>
            {
                elements
            }
            Some(written) => {
                let error = Diagnostic::new(
                    Code::Mismatch,
                    written.span,
                    format!("{} cannot start with this", c.show(ty)),
                );
                return c.fail(error.help(
                    "an array of one dimension takes a list in braces; nothing else takes a value",
                ));
            }
        };
        let elements: Vec<Expr> = elements.iter().map(|element| c.value(element)).collect();
        let count = elements.len() as u32;
        match (ty, fixed) {
            (Ty::Class(class), _) => c.new_object(class),
            (_, None) => {
                if count > 0 && c.types().element(ty) == Some(NAME) {
                    warnings::miscompiled(
                        c,
                        c.span(),
                        "a list for an `Array<Name>`",
                        "add the names with `Push`",
                    );
                }
                c.array_of(ty, elements)
            }
            (_, Some((element, length))) if count > 0 && (length == 0 || length == count) => {
                let ty = self.branded(c.types_mut(), Brand::Fixed(element, count));
                c.array_of(ty, elements)
            }
            (_, Some((_, length))) if length == 0 || count > length => {
                let problem =
                    if length == 0 { "needs a length or a list" } else { "has too many values" };
                c.fail(Diagnostic::new(Code::Mismatch, c.span(), format!("this array {problem}")))
            }
            (_, Some((element, length))) => {
                let length = c.constant(length as i32);
                let array = c.node(ty, Kind::NewArray(Box::new(length.clone())));
                if self.is_aggregate(c, element) {
                    let each = self.new_aggregate(c, element, None);
                    return c.filled(array, length, each);
                }
                let mut steps = Vec::new();
                let array = c.save(array, &mut steps);
                for (index, value) in (0_i32..).zip(elements) {
                    let value = c.coerce(value, element);
                    steps.push(c.store_in(&c.element(array.clone(), c.constant(index)), value));
                }
                c.after(steps, array)
            }
        }
    }

    pub(super) fn copy_aggregate(&self, c: &mut Checker, target: Expr, value: Expr) -> Expr {
        if matches!(c.types().element(target.ty), Some(Ty::Struct(_))) {
            // A map's slots, which the library hands from one map to another.
            return c.store_in(&target, value);
        }
        let is_container =
            matches!(target.ty, Ty::Array(_)) || library_struct(c, target.ty) == Some("map");
        if is_container && value.ty != Ty::Null && self.version(c) >= Version(4, 11, 1) {
            let value = c.coerce(value, target.ty);
            return c.call_library_method("copy", [target, value]);
        }
        if c.is_library(c.span()) && matches!(self.brand_of(target.ty), Some(Brand::InPlace(_))) {
            // This is how the library fills the engine's arrays of native structs.
            return c.store_in(&target, value);
        } else if let Ok(store) = self.repoint(c, &target, value) {
            return store;
        }
        let help = if is_container {
            "before version 4.11.1, call `Copy`"
        } else {
            "assign its parts one by one"
        };
        c.fail(
            Diagnostic::new(
                Code::NotAssignable,
                target.span(),
                format!("cannot assign a whole {}", c.show(target.ty)),
            )
            .help(help),
        )
    }

    pub(super) fn fixed_element<'a>(
        &self,
        c: &mut Checker<'a>,
        subject: Entity<'a>,
        written: &ast::Expr<'a>,
    ) -> Result<Entity<'a>, Entity<'a>> {
        let Some(Brand::Fixed(_, length)) = subject.ty().and_then(|ty| self.brand_of(ty)) else {
            return Err(subject);
        };
        let (read_only, array, index) =
            (subject.read_only(), c.value_of(subject, c.span()), c.value_as(written, INT));
        if array.read_local().is_some() {
            self.check_local_array(c, &array, c.span());
        }
        if let Some(index) = index.constant().filter(|index| index.get::<u32>() >= length) {
            let message = format!("index {index} is out of range: the length is {length}");
            return Ok(c.fail(Diagnostic::new(Code::ConstantFault, written.span, message)).into());
        }
        Ok(Entity::Place(c.element(array, index), read_only))
    }

    pub(super) fn iteration(
        &self,
        c: &mut Checker,
        collection: Expr,
        variables: usize,
    ) -> Option<Iteration> {
        let mut start = Vec::new();
        // The engine evaluates an array again for each element.
        if matches!(c.types().unbranded(collection.ty), Ty::Array(_)) && variables == 1 {
            let length = c.save(c.apply(Op::ArrayLen, [collection.clone()], INT), &mut start);
            let mut counting = c.counting(c.constant(0), length);
            let element = c.element(collection, counting.values.pop()?);
            start.append(&mut counting.start);
            return Some(Iteration { start, values: vec![self.load(c, element)], ..counting });
        }
        let collection = c.save(collection, &mut start);
        let iterator = match (collection.ty, library_struct(c, collection.ty)?) {
            (Ty::Class(map), "map") => {
                let arguments = c.type_arguments(map).to_vec();
                let class = c.library_class("mapiterator", &arguments);
                let iterator = c.new_object(class);
                let iterator = c.save(iterator, &mut start);
                start.push(c.call_library_method("init", [iterator.clone(), collection]));
                iterator
            }
            (_, "mapiterator") => {
                start.push(c.call_library_method("reinit", [collection.clone()]));
                collection
            }
            _ => return None,
        };
        let getters = ["getkey", "getvalue"].get(2_usize.checked_sub(variables)?..)?;
        let values = getters
            .iter()
            .map(|getter| c.call_library_method(getter, [iterator.clone()]))
            .collect();
        Some(Iteration {
            start,
            values,
            condition: c.call_library_method("next", [iterator]),
            step: c.nothing(),
        })
    }

    /// `sizeof` or `alignof`.
    pub(super) fn measure<'a>(
        &self,
        c: &mut Checker<'a>,
        op: UnaryOp,
        operand: &ast::Expr<'a>,
    ) -> Expr {
        let layout = match c.entity(operand) {
            entity if entity.is_error() => return c.poison(),
            Entity::Place(place, _) => self.layout(c, place.ty, &mut Vec::new()),
            _ => None,
        };
        match layout {
            Some(layout) => c.constant(if op == UnaryOp::SizeOf {
                layout.size
            } else {
                layout.alignment
            } as i32),
            None => c.fail(Diagnostic::new(
                Code::Operator,
                operand.span,
                "only a variable, field or element can be measured",
            )),
        }
    }

    /// `None` for a struct that contains one of those that it is `inside`.
    pub(super) fn layout(
        &self,
        c: &mut Checker,
        ty: Ty,
        inside: &mut Vec<ClassId>,
    ) -> Option<Layout> {
        let whole = |size: u32| Layout { size, alignment: size.min(8) };
        Some(match (ty, self.brand_of(ty)) {
            (Ty::Scalar(scalar), _) => whole(scalar.size()),
            (NAME | COLOR, _) | (_, Some(Brand::Id(_))) => whole(4),
            (QUAT, _) => whole(32),
            (_, Some(Brand::Single(double))) => {
                Layout { size: 4 * c.types().width(double) as u32, alignment: 4 }
            }
            (Ty::Array(_), _) => whole(16),
            (_, Some(Brand::Vector(size))) => whole(8 * size as u32),
            (_, Some(Brand::Fixed(element, length))) => {
                let Layout { size, alignment } = self.layout(c, element, inside)?;
                Layout { size: aligned(size, alignment).wrapping_mul(length), alignment }
            }
            (Ty::Class(class), _) if is_struct(c, ty) => self.struct_layout(c, class, inside)?,
            _ => whole(8),
        })
    }

    fn struct_layout(
        &self,
        c: &mut Checker,
        class: ClassId,
        inside: &mut Vec<ClassId>,
    ) -> Option<Layout> {
        if let Some(&known) = self.layouts.borrow().get(&class) {
            return Some(known);
        } else if inside.contains(&class) {
            return None;
        }
        inside.push(class);
        let mut whole = Layout { size: 0, alignment: 1 };
        for field in c.fields_of(class) {
            let ty = c.field_type(field);
            let Layout { size, alignment } = self.layout(c, ty, inside)?;
            whole = Layout {
                size: aligned(whole.size, alignment).wrapping_add(size),
                alignment: alignment.max(whole.alignment),
            };
        }
        inside.pop();
        self.layouts.borrow_mut().insert(class, whole);
        Some(whole)
    }
}

fn aligned(size: u32, alignment: u32) -> u32 {
    size.checked_next_multiple_of(alignment).unwrap_or(size)
}

/// A `static const` array, which is made once.
pub(super) fn constant_array(c: &mut Checker, array: Expr) -> Expr {
    let (ty, span) = (array.ty, array.span());
    let elements = match &array.kind {
        Kind::ArrayOf(elements) if elements.iter().any(Expr::is_error) => return c.poison(),
        Kind::ArrayOf(elements) if elements.iter().all(|it| folding::is_constant(c, it)) => {
            elements
        }
        _ => {
            return c.fail(Diagnostic::new(
                Code::NotConstant,
                span,
                "a constant array needs a constant for each element",
            ));
        }
    };
    if let Some(values) = elements.iter().map(Expr::constant).collect::<Option<Vec<_>>>() {
        let size = values.first().map_or(Scalar::I32, |value| value.ty()).size() as usize;
        return c.data(
            ty,
            values
                .iter()
                .flat_map(|value| value.bits().to_le_bytes().into_iter().take(size))
                .collect(),
        );
    }
    let global = c.new_global("constant", ty);
    let getter =
        c.synthesise("constant", span, Signature { params: Vec::new(), result: ty }, |c, _| {
            let is_new = c.apply(Op::IsNull, [global.clone()], BOOL);
            c.after(vec![c.when(is_new, c.store_in(&global, array))], global)
        });
    c.call(getter, Vec::new())
}
