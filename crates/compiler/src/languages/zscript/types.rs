//! The types, how they are written, and how they are stored.

use pentad_bytecode::{Scalar, Unit};
use pentad_parser::ast::{self, ClassKind, TypeKind};
use pentad_parser::zscript::Version;
use pentad_parser::{Code, Diagnostic, Span};

use super::ZScript;
use crate::check::{Checker, TypeRules, Usage};
use crate::ir::{BrandId, Build, ClassId, Ty, Types};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Brand {
    /// The number of an interned name.
    Name,
    Color,
    /// `Function<void>`.
    AnyFunction,
    Vector(usize),
    /// `class<C>`: the number of a class, or 0 for null.
    ClassValue(ClassId),
    ReadOnly(ClassId),
    /// An array of this length; 0 while that waits for an initial value.
    Fixed(Ty, u32),
}

/// These are entered first, so that their types can be constants.
const FIRST: [Brand; 6] = [
    Brand::Name,
    Brand::Color,
    Brand::AnyFunction,
    Brand::Vector(2),
    Brand::Vector(3),
    Brand::Vector(4),
];

const fn first(position: u32) -> Ty {
    Ty::Branded(BrandId::from_raw_unchecked(position))
}

pub(super) const NAME: Ty = first(0);
pub(super) const COLOR: Ty = first(1);
pub(super) const ANY_FUNCTION: Ty = first(2);
pub(super) const VECTOR2: Ty = first(3);
pub(super) const VECTOR3: Ty = first(4);
pub(super) const VECTOR4: Ty = first(5);
pub(super) const INT: Ty = Ty::I32;
pub(super) const UINT: Ty = Ty::U32;
pub(super) const BOOL: Ty = Ty::BOOL;
pub(super) const DOUBLE: Ty = Ty::F64;
pub(super) const FLOAT: Ty = Ty::F32;
pub(super) const STRING: Ty = Ty::Str(Unit::Byte);

#[rustfmt::skip]
pub(super) const BUILT_IN_TYPES: &[(&str, Ty)] = &[
    ("int", INT), ("uint", UINT), ("bool", BOOL), ("double", DOUBLE), ("float64", DOUBLE),
    ("float", FLOAT), ("float32", FLOAT), ("void", Ty::Void),
    ("int8", Ty::Scalar(Scalar::I8)), ("sbyte", Ty::Scalar(Scalar::I8)),
    ("uint8", Ty::U8), ("byte", Ty::U8),
    ("int16", Ty::Scalar(Scalar::I16)), ("short", Ty::Scalar(Scalar::I16)),
    ("uint16", Ty::Scalar(Scalar::U16)), ("ushort", Ty::Scalar(Scalar::U16)),
    ("string", STRING), ("name", NAME), ("color", COLOR), ("function", ANY_FUNCTION),
    ("vector2", VECTOR2), ("vector3", VECTOR3), ("vector4", VECTOR4),
    ("#long", Ty::I64),
];

/// The most elements in one fixed array.
const MAX_LENGTH: i32 = 1 << 24;

/// The prelude's structs that hold the methods of a built-in type.
const DESCRIBED: [(&str, Ty); 7] = [
    ("#string", STRING),
    ("#color", COLOR),
    ("#double", DOUBLE),
    ("#vector2", VECTOR2),
    ("#vector3", VECTOR3),
    ("#vector4", VECTOR4),
    ("#classvalue", INT),
];

impl TypeRules for ZScript {
    fn declare_brands(&self, types: &mut Types) {
        FIRST.into_iter().for_each(|brand| _ = self.branded(types, brand));
    }

    fn special_type<'a>(&self, c: &mut Checker<'a>, written: &ast::Type<'a>) -> Option<Ty> {
        match written.kind {
            TypeKind::Named(name) if name.key == "class" => Some(self.any_class(c)),
            TypeKind::FixedArray(..) => Some(self.fixed_array(c, written)),
            TypeKind::Applied(&ast::Type { kind: TypeKind::Named(generic), .. }, arguments) => {
                let types: Vec<Ty> =
                    arguments.iter().map(|argument| c.value_type(argument)).collect();
                let applied = if types.contains(&Ty::Error) {
                    Ok(Ty::Error)
                } else {
                    self.applied(c, generic.key, &types)
                };
                Some(applied.unwrap_or_else(|why| {
                    let message = format!("`{}` is not a type", c.source_text(written.span));
                    c.bad_type(Diagnostic::new(Code::BadType, written.span, message).here(why))
                }))
            }
            _ => None,
        }
    }

    fn variable_type(&self, c: &mut Checker, ty: Ty, usage: Usage, written: Span) -> Ty {
        let problem = match (ty, self.brand_of(ty), usage) {
            (_, Some(Brand::Fixed(_, 0)), Usage::Field) => "a field's length must be written",
            _ if usage == Usage::Field || c.is_library(written) => return ty,
            (FLOAT, ..) => return DOUBLE,
            (Ty::Scalar(scalar), _, Usage::Inferred) if scalar.size() < 4 => return INT,
            (_, Some(Brand::Fixed(FLOAT, length)), Usage::Local) => {
                return self.branded(c.types_mut(), Brand::Fixed(DOUBLE, length));
            }
            _ if is_narrow(ty) => "only fields and elements can be this narrow; use `int`",
            (_, Some(Brand::Fixed(..)), Usage::Parameter) => {
                "a fixed array cannot be passed; use `Array`, or put it in a struct"
            }
            (_, _, Usage::Result) if self.is_aggregate(c, ty) => {
                "it cannot be returned; take it as a parameter and fill it in"
            }
            _ => return ty,
        };
        c.bad_type(
            Diagnostic::new(Code::BadType, written, format!("{} cannot be used here", c.show(ty)))
                .here(problem),
        )
    }

    fn describing_class(&self, c: &mut Checker, ty: Ty) -> Option<ClassId> {
        Some(match (ty, self.brand_of(ty)) {
            (Ty::Array(element), _) => c.library_class("#array", &[c.types()[element]]),
            (_, Some(Brand::Fixed(element, _))) => c.library_class("#fixedarray", &[element]),
            (_, Some(Brand::ClassValue(_))) => c.library_class("#classvalue", &[]),
            (_, Some(Brand::ReadOnly(class))) => class,
            (FLOAT, _) => c.library_class("#double", &[]),
            (INT, _) => return None,
            _ => c.library_class(DESCRIBED.iter().find(|&&(_, known)| known == ty)?.0, &[]),
        })
    }

    fn described_type(&self, c: &mut Checker, class: ClassId) -> Option<Ty> {
        let key = c.class_ast(class).name.key;
        match (key, c.type_arguments(class)) {
            ("#array" | "#fixedarray", &[element]) => Some(c.types_mut().array_of(element)),
            // A struct is an object here.
            _ => Some(
                DESCRIBED
                    .iter()
                    .find(|&&(known, _)| known == key)
                    .map_or(Ty::Class(class), |&(_, ty)| ty),
            ),
        }
    }

    fn is_aggregate(&self, c: &Checker, ty: Ty) -> bool {
        matches!(ty, Ty::Array(_))
            || is_struct(c, ty)
            || matches!(self.brand_of(ty), Some(Brand::Fixed(..)))
    }
}

pub(super) fn vector_size(ty: Ty) -> Option<usize> {
    [VECTOR2, VECTOR3, VECTOR4].iter().position(|&vector| vector == ty).map(|position| position + 2)
}

pub(super) fn vector_of(size: usize) -> Option<Ty> {
    [VECTOR2, VECTOR3, VECTOR4].get(size.checked_sub(2)?).copied()
}

/// A struct is an object too, made with its owner and never shared. `Map` is one.
pub(super) fn is_struct(c: &Checker, ty: Ty) -> bool {
    matches!(ty, Ty::Class(class) if c.class_ast(class).kind == ClassKind::Struct)
}

pub(super) fn object_root(c: &Checker) -> ClassId {
    c.class_named("object").expect("the prelude declares it")
}

impl ZScript {
    pub(super) fn branded(&self, types: &mut Types, brand: Brand) -> Ty {
        let mut brands = self.brands.borrow_mut();
        let (unused, id) = (brands.next_id(), brands.intern(brand));
        if id == unused {
            let stored = match brand {
                Brand::Name | Brand::Color | Brand::ClassValue(_) => INT,
                Brand::AnyFunction => Ty::Any,
                Brand::Vector(size) => types.tuple_of(vec![DOUBLE; size]),
                Brand::ReadOnly(class) => Ty::Class(class),
                Brand::Fixed(element, _) => types.array_of(element),
            };
            types.new_brand(stored);
        }
        Ty::Branded(id)
    }

    pub(super) fn brand_of(&self, ty: Ty) -> Option<Brand> {
        if let Ty::Branded(brand) = ty { Some(self.brands.borrow()[brand]) } else { None }
    }

    /// The class of a reference to an object, read-only or not.
    pub(super) fn object_class(&self, c: &Checker, ty: Ty) -> Option<ClassId> {
        match (ty, self.brand_of(ty)) {
            (Ty::Class(class), _) if !is_struct(c, ty) => Some(class),
            (_, Some(Brand::ReadOnly(class))) => Some(class),
            _ => None,
        }
    }

    /// The `C` of `class<C>`.
    pub(super) fn class_bound(&self, ty: Ty) -> Option<ClassId> {
        if let Some(Brand::ClassValue(class)) = self.brand_of(ty) { Some(class) } else { None }
    }

    pub(super) fn any_class(&self, c: &mut Checker) -> Ty {
        let root = object_root(c);
        self.branded(c.types_mut(), Brand::ClassValue(root))
    }

    fn applied(
        &self,
        c: &mut Checker,
        generic: &str,
        arguments: &[Ty],
    ) -> Result<Ty, &'static str> {
        let is_element = |ty: Ty| {
            c.is_library(c.span()) || !(self.is_aggregate(c, ty) || vector_size(ty).is_some())
        };
        match (generic, arguments) {
            ("array", &[element]) if is_element(element) => Ok(c.types_mut().array_of(element)),
            ("array", _) => Err("`Array` takes one type, and not a vector, struct, array or map"),
            ("class" | "readonly", &[ty @ Ty::Class(class)]) if !is_struct(c, ty) => {
                c.complete_class(class);
                let brand = if generic == "class" {
                    Brand::ClassValue(class)
                } else {
                    Brand::ReadOnly(class)
                };
                Ok(self.branded(c.types_mut(), brand))
            }
            ("class" | "readonly", _) => Err("it takes one class"),
            _ if self.version(c) < Version(4, 10, 0) => Err("maps need version 4.10"),
            (_, &[INT | UINT | NAME | COLOR | STRING, value])
                if is_element(value) && !is_narrow(value) =>
            {
                Ok(Ty::Class(c.library_class(generic, arguments)))
            }
            _ => Err(
                "a map's key is `String`, `Name`, `int` or `uint`; its value is no vector, struct, container or narrow integer",
            ),
        }
    }

    fn fixed_array<'a>(&self, c: &mut Checker<'a>, mut written: &ast::Type<'a>) -> Ty {
        let mut lengths = Vec::new();
        while let TypeKind::FixedArray(element, length) = written.kind {
            lengths.push(length.map_or(Some(0), |length| fixed_length(c, length)));
            written = element;
        }
        if self.version(c) >= Version(3, 7, 2) {
            lengths.reverse();
        }
        if lengths.len() > MAX_DIMENSIONS {
            return c.bad_type(Diagnostic::new(
                Code::Limit,
                written.span,
                format!("an array has {MAX_DIMENSIONS} dimensions at most"),
            ));
        }
        lengths.into_iter().fold(c.value_type(written), |element, length| match length {
            Some(length) if element != Ty::Error => {
                self.branded(c.types_mut(), Brand::Fixed(element, length))
            }
            _ => Ty::Error,
        })
    }
}

const MAX_DIMENSIONS: usize = 32;

fn fixed_length<'a>(c: &mut Checker<'a>, written: &ast::Expr<'a>) -> Option<u32> {
    let value = c.value(written);
    let length =
        value.constant().filter(|_| is_integer(value.ty)).map(|length| length.get::<i32>());
    let length = length.filter(|length| (1..=MAX_LENGTH).contains(length));
    if length.is_none() && !value.is_error() {
        let message = format!("an array's length must be a constant from 1 to {MAX_LENGTH}");
        c.report(Diagnostic::new(Code::NotConstant, written.span, message));
    }
    length.map(|length| length as u32)
}

/// How a type takes part in arithmetic.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Number {
    Int,
    Uint,
    /// `bool`, `Color`, and the 8- and 16-bit types.
    Small,
    Double,
}

impl Number {
    pub(super) fn of(ty: Ty) -> Option<Self> {
        Some(match ty {
            INT => Self::Int,
            UINT => Self::Uint,
            DOUBLE | FLOAT => Self::Double,
            Ty::Scalar(_) | COLOR => Self::Small,
            _ => return None,
        })
    }
}

pub(super) fn is_integer(ty: Ty) -> bool {
    Number::of(ty).is_some_and(|number| number != Number::Double)
}

pub(super) fn is_narrow(ty: Ty) -> bool {
    matches!(ty, Ty::Scalar(scalar) if scalar.size() < 4 && ty != BOOL)
}
