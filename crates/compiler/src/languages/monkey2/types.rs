//! Monkey2's own types, their names and their `Null`s, and the conditions of generics.

use pentad_parser::ast::{self, BinaryOp, ClassKind, ExprKind, TypeKind};
use pentad_parser::{Code, Diagnostic};

use super::numbers::{is_integral, is_numeric};
use super::{INT, Monkey2, POLICY, STRING, prelude_type, text};
use crate::check::{Checker, Entity, TypeRules};
use crate::ir::{Build, ClassId, Expr, Kind, Ty};

/// The most dimensions that an array may have.
const MAX_RANK: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Brand {
    Enum(ClassId),
    /// An element type and a number of dimensions. It is stored as all its elements, then its sizes.
    Grid(Ty, usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    /// For messages.
    Short,
    /// As a `TypeInfo` has it: with the namespaces of declared types.
    Full,
    /// As that has type arguments: with those of the keyword types too.
    Argument,
}

impl TypeRules for Monkey2 {
    fn special_type<'a>(&self, c: &mut Checker<'a>, written: &ast::Type<'a>) -> Option<Ty> {
        Some(match written.kind {
            TypeKind::Named(name) if matches!(name.key, "cstring" | "wstring") => {
                c.bad_type(Diagnostic::new(
                    Code::Unsupported,
                    name.span,
                    format!("`{}` is outside what Pentad supports", name.text),
                ))
            }
            TypeKind::Pointer(target) => match c.resolve_type(target) {
                Ty::Void => prelude_type(c, "#VoidPtr"),
                target => c.types_mut().pointer_to(target),
            },
            TypeKind::Grid(_, rank) if rank > MAX_RANK => c.bad_type(Diagnostic::new(
                Code::Limit,
                written.span,
                format!("an array has at most {MAX_RANK} dimensions"),
            )),
            TypeKind::Grid(element, rank) => {
                let element = c.value_type(element);
                let members =
                    [c.types_mut().array_of(element)].into_iter().chain(vec![INT; rank]).collect();
                match c.types_mut().tuple_of(members) {
                    Ty::Error => Ty::Error,
                    tuple => self.branded(c, Brand::Grid(element, rank), tuple),
                }
            }
            _ => return None,
        })
    }

    fn describing_class(&self, c: &mut Checker, ty: Ty) -> Option<ClassId> {
        match (self.brand(ty), self.element_type(c, ty)) {
            (Some(Brand::Enum(class)), _) => Some(class),
            (_, Some(element)) => Some(c.library_class("#Array", &[element])),
            _ if ty.scalar().is_some() => Some(c.library_class("#Scalar", &[ty])),
            _ => (ty == STRING).then(|| c.library_class("#String", &[])),
        }
    }

    fn described_type(&self, c: &mut Checker, class: ClassId) -> Option<Ty> {
        let ast = c.class_ast(class);
        match (ast.name.key, c.type_arguments(class)) {
            ("#String", _) => Some(STRING),
            ("#Scalar", &[scalar]) => Some(scalar),
            ("#Array", &[element]) => Some(c.types_mut().array_of(element)),
            _ => (ast.kind == ClassKind::Enum).then(|| self.branded(c, Brand::Enum(class), INT)),
        }
    }

    fn gives_out_address(&self, c: &mut Checker, class: ClassId) -> bool {
        self.is_addressed(c, class)
    }

    fn generic_condition<'a>(&self, c: &mut Checker<'a>, condition: &ast::Expr<'a>) -> bool {
        holds(c, condition)
    }
}

impl Monkey2 {
    pub(super) fn brand(&self, ty: Ty) -> Option<Brand> {
        if let Ty::Branded(brand) = ty { Some(self.brands.borrow()[brand]) } else { None }
    }

    pub(super) fn branded(&self, c: &mut Checker, brand: Brand, stored_as: Ty) -> Ty {
        let mut brands = self.brands.borrow_mut();
        Ty::Branded(brands.position(|&known| known == brand).unwrap_or_else(|| {
            c.types_mut().new_brand(stored_as);
            brands.push(brand)
        }))
    }

    pub(super) fn is_enum(&self, ty: Ty) -> bool {
        matches!(self.brand(ty), Some(Brand::Enum(_)))
    }

    /// The enum whose members' values are being checked.
    pub(super) fn enclosing_enum(&self, c: &Checker) -> Option<Ty> {
        c.enclosing_classes()
            .next()
            .map(|class| c.type_of_class(class))
            .filter(|&ty| self.is_enum(ty))
    }

    /// Of an array of any number of dimensions.
    pub(super) fn element_type(&self, c: &Checker, ty: Ty) -> Option<Ty> {
        if let Some(Brand::Grid(element, _)) = self.brand(ty) {
            Some(element)
        } else {
            c.types().element(ty)
        }
    }

    pub(super) fn spell(&self, c: &Checker, ty: Ty, spelling: Spelling) -> String {
        let types = c.types();
        let (mut innermost, mut brackets) = (ty, String::new());
        while let Some(element) = self.element_type(c, innermost) {
            let rank =
                if let Some(Brand::Grid(_, rank)) = self.brand(innermost) { rank } else { 1 };
            brackets += &format!("[{}]", ",".repeat(rank - 1));
            innermost = element;
        }
        let name = match (innermost, self.brand(innermost)) {
            (Ty::Class(class) | Ty::Struct(class), _) | (_, Some(Brand::Enum(class))) => {
                self.spell_class(c, class, spelling)
            }
            (Ty::Pointer(target), _) => {
                format!("{} Ptr", self.spell(c, types[target], spelling))
            }
            (Ty::Borrow(target), _) => self.spell(c, types[target], spelling),
            (Ty::Function(signature), _) => {
                let signature = &types[signature];
                format!(
                    "{}({})",
                    self.spell(c, signature.result, spelling),
                    self.spell_all(c, &signature.params, spelling)
                )
            }
            (Ty::Null, _) => "Null".into(),
            _ => {
                let key = POLICY.built_in_name(innermost);
                let (capitals, rest) = key.split_at(if key.starts_with('u') { 2 } else { 1 });
                keyword(&(capitals.to_uppercase() + rest), spelling)
            }
        };
        name + &brackets
    }

    fn spell_all(&self, c: &Checker, types: &[Ty], spelling: Spelling) -> String {
        types.iter().map(|&ty| self.spell(c, ty, spelling)).collect::<Vec<_>>().join(",")
    }

    fn spell_class(&self, c: &Checker, class: ClassId, spelling: Spelling) -> String {
        let name = c.class_ast(class).name;
        let outer = match c.container_of(class) {
            _ if name.key == "#VoidPtr" => return "Void Ptr".into(),
            Ok(outer) => self.spell_class(c, outer, spelling) + ".",
            Err(namespace) if namespace.is_empty() && c.type_arguments(class).is_empty() => {
                return keyword(name.text, spelling);
            }
            Err(_) if spelling == Spelling::Short => String::new(),
            Err(namespace) => namespace + ".",
        };
        let inner = if spelling == Spelling::Short { spelling } else { Spelling::Argument };
        match c.type_arguments(class) {
            [] => outer + name.text,
            arguments => format!("{outer}{}<{}>", name.text, self.spell_all(c, arguments, inner)),
        }
    }

    pub(super) fn type_info(&self, c: &mut Checker, ty: Ty) -> Expr {
        let name = self.spell(c, ty, Spelling::Full);
        let (name, type_info) = (text(c, &name), prelude_type(c, "typeinfo"));
        c.node(type_info, Kind::Tuple(vec![name]))
    }

    pub(super) fn type_of<'a>(&self, c: &mut Checker<'a>, written: &ast::Expr<'a>) -> Expr {
        match c.entity(written) {
            operand if operand.is_error() => c.poison(),
            Entity::Type(ty) => self.type_info(c, ty),
            operand => {
                let value = c.evaluate(operand, written.span);
                let info = self.type_info(c, value.ty);
                c.after(vec![value], info)
            }
        }
    }

    /// A struct's keeps those of its fields' initial values that are constant numbers.
    pub(super) fn null(&self, c: &mut Checker, ty: Ty) -> Expr {
        let Ty::Struct(class) = ty else { return c.zero(ty) };
        if let Some(known) = self.nulls.borrow().get(&class) {
            let mut null = known.clone();
            null.walk(&mut |part| part.site = c.nothing().site);
            return null;
        }
        // An initial value may mention the struct's own `Null`.
        self.nulls.borrow_mut().insert(class, c.zero(ty));
        c.width(ty);
        let stored = c.types().members(c.types().unbranded(ty));
        let fields = c.fields_of(class);
        let member = |(field, ty): (_, Ty)| {
            let may_be_constant =
                c.field_ast(field).value.is_some() && (ty.scalar().is_some() || self.is_enum(ty));
            may_be_constant
                .then(|| c.constant_field_value(field))
                .flatten()
                .unwrap_or_else(|| self.null(c, ty))
        };
        let members: Vec<Expr> = fields.into_iter().zip(stored).map(member).collect();
        if members.iter().any(|it| {
            !matches!(it.kind, Kind::Zero) && it.constant().is_none_or(|it| it.bits() != 0)
        }) {
            self.nulls.borrow_mut().insert(class, c.node(ty, Kind::Tuple(members)));
        }
        self.null(c, ty)
    }
}

fn keyword(name: &str, spelling: Spelling) -> String {
    if spelling == Spelling::Argument { format!("monkey.types.{name}") } else { name.into() }
}

/// Evaluates a `Where` clause.
pub(super) fn holds<'a>(c: &mut Checker<'a>, condition: &ast::Expr<'a>) -> bool {
    let (op, left, right) = match condition.kind {
        ExprKind::Unary(_, operand) => return !holds(c, operand),
        ExprKind::Binary(op, left, right) => (op.kind, left, right),
        _ => unreachable!("the grammar has no other conditions"),
    };
    let (ExprKind::Type(left), ExprKind::Type(right)) = (left.kind, right.kind) else {
        return if op == BinaryOp::AndThen {
            holds(c, left) && holds(c, right)
        } else {
            holds(c, left) || holds(c, right)
        };
    };
    let [ty, other] = [left, right].map(|written| c.resolve_type(written));
    match op {
        BinaryOp::Equal => ty == other,
        BinaryOp::NotEqual => ty != other,
        _ => descends_from(c, ty, other),
    }
}

/// `Extends` and `Implements`, between two types.
pub(super) fn descends_from(c: &mut Checker, ty: Ty, other: Ty) -> bool {
    let marker = match other {
        Ty::Class(class) if c.is_library(c.class_ast(class).name.span) => {
            c.class_ast(class).name.key
        }
        _ => "",
    };
    match (marker, ty, other) {
        ("INumeric", ..) => is_numeric(ty),
        ("IIntegral", ..) => is_integral(ty),
        ("IReal", ..) => is_numeric(ty) && !is_integral(ty),
        (_, Ty::Class(class) | Ty::Struct(class), Ty::Class(ancestor)) => {
            c.complete_class(class);
            c.is_a(class, ancestor)
        }
        _ => ty == other,
    }
}
