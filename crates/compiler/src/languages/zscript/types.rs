//! The types, how they are written, and how they are stored.

use std::fmt;

use pentad_bytecode::{Scalar, Unit};
use pentad_parser::ast::{self, ClassKind, Modifier, TypeKind};
use pentad_parser::{Code, Diagnostic, Span};

use super::{ZScript, verdict};
use crate::check::{Checker, TypeRules, Usage};
use crate::ir::{BrandId, Build, ClassId, Expr, FunctionId, Ty, Types};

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
    /// A function that only one scope may call.
    Scoped(Ty, Side),
    /// The number by which the engine knows something.
    Id(Id),
    /// `voidptr`.
    AnyPointer,
    Quaternion,
    /// This vector or quaternion, stored in single precision.
    Single(Ty),
    /// `@S`: a native struct itself, where `S` is a reference to one.
    InPlace(ClassId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Id {
    Sound,
    Sprite,
    Texture,
    Translation,
    StateLabel,
}

/// Which half of the engine something belongs to, if either.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Side {
    Data,
    Play,
    Ui,
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Data => "clearscope",
            Self::Play => "play",
            Self::Ui => "ui",
        })
    }
}

/// These are entered first, so that their types can be constants.
const FIRST: [Brand; 13] = [
    Brand::Name,
    Brand::Color,
    Brand::AnyFunction,
    Brand::Vector(2),
    Brand::Vector(3),
    Brand::Vector(4),
    Brand::Id(Id::Sound),
    Brand::Id(Id::Sprite),
    Brand::Id(Id::Texture),
    Brand::Id(Id::Translation),
    Brand::Id(Id::StateLabel),
    Brand::AnyPointer,
    Brand::Quaternion,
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
pub(super) const SOUND: Ty = first(6);
pub(super) const SPRITE: Ty = first(7);
pub(super) const TEXTURE: Ty = first(8);
pub(super) const TRANSLATION: Ty = first(9);
pub(super) const LABEL: Ty = first(10);
pub(super) const ANY_POINTER: Ty = first(11);
pub(super) const QUAT: Ty = first(12);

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

/// The prelude's structs that hold the methods of a built-in type.
const DESCRIBED: [(&str, Ty); 10] = [
    ("#string", STRING),
    ("#color", COLOR),
    ("#double", DOUBLE),
    ("#vector2", VECTOR2),
    ("#vector3", VECTOR3),
    ("#vector4", VECTOR4),
    ("#classvalue", INT),
    ("#quat", QUAT),
    ("#textureid", TEXTURE),
    ("#translationid", TRANSLATION),
];

impl TypeRules for ZScript {
    fn declare_brands(&self, types: &mut Types) {
        FIRST.into_iter().for_each(|brand| _ = self.branded(types, brand));
    }

    fn special_type<'a>(&self, c: &mut Checker<'a>, written: &ast::Type<'a>) -> Option<Ty> {
        match written.kind {
            TypeKind::Named(name) if name.key == "class" => Some(self.any_class(c)),
            TypeKind::Named(name) => self.engine_type(c, name),
            TypeKind::Qualified(Modifier::InPlace, inner) => {
                Some(self.in_place(c, inner, written.span))
            }
            TypeKind::Qualified(scope, inner) => {
                let function = c.resolve_type(inner);
                Some(self.scoped_function(c, function, verdict::written_side(scope.into())?))
            }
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
            (_, Some(Brand::Single(double)), Usage::Result) => return double,

            (Ty::Scalar(scalar), _, Usage::Inferred) if scalar.size() < 4 => return INT,
            (_, Some(Brand::Fixed(FLOAT, length)), Usage::Local)
                if c.current_function().is_some() =>
            {
                return self.branded(c.types_mut(), Brand::Fixed(DOUBLE, length));
            }
            _ if is_narrow(ty) => "only fields and elements can be this narrow; use `int`",
            (_, Some(Brand::Fixed(..)), Usage::Parameter) => {
                "a fixed array cannot be passed; use `Array`, or put it in a struct"
            }
            (_, _, Usage::Result)
                if self.is_aggregate(c, ty)
                    && (!is_struct(c, ty) || library_struct(c, ty).is_some()) =>
            {
                "it cannot be returned; take it as a parameter and fill it in"
            }
            _ => return ty,
        };
        c.bad_type(
            Diagnostic::new(Code::BadType, written, format!("{} cannot be used here", c.show(ty)))
                .here(problem),
        )
    }

    fn inferred_type(&self, c: &mut Checker, value: &Expr) -> Ty {
        if let Some(Brand::InPlace(class)) = self.brand_of(value.ty) {
            return match self.is_read_only_struct(c, value) {
                true => self.branded(c.types_mut(), Brand::ReadOnly(class)),
                false => Ty::Class(class),
            };
        } else if c.is_program(value.span()) && self.is_in_place(c, value) {
            let message = format!("a variable cannot stand for another's {}", c.show(value.ty));
            let help = "name it in full each time, or pass it to a function";
            verdict::refuse(c, Diagnostic::new(Code::BadType, value.span(), message).help(help));
        }
        self.variable_type(c, value.ty, Usage::Inferred, value.span())
    }

    fn function_value_type(&self, c: &mut Checker, function: FunctionId, ty: Ty) -> Ty {
        self.scoped_function(c, ty, verdict::side_of(c, function))
    }

    fn describing_class(&self, c: &mut Checker, ty: Ty) -> Option<ClassId> {
        Some(match (ty, self.brand_of(ty)) {
            (Ty::Array(element), _) => c.library_class("#array", &[c.types()[element]]),
            (_, Some(Brand::Fixed(element, _))) => c.library_class("#fixedarray", &[element]),
            (_, Some(Brand::ClassValue(_))) => c.library_class("#classvalue", &[]),
            (_, Some(Brand::ReadOnly(class) | Brand::InPlace(class))) => class,
            (_, Some(Brand::Single(double))) => return self.describing_class(c, double),
            (FLOAT, _) => c.library_class("#double", &[]),
            (INT, _) => return None,
            _ => c.library_class(DESCRIBED.iter().find(|&&(_, known)| known == ty)?.0, &[]),
        })
    }

    fn described_type(&self, c: &mut Checker, class: ClassId) -> Option<Ty> {
        let key = c.class_ast(class).name.key;
        match (key, c.type_arguments(class)) {
            ("#array" | "#fixedarray", &[element]) => Some(c.types_mut().array_of(element)),
            ("#mapslot", _) => None,
            // Any other struct is an object here.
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
            || matches!(self.brand_of(ty), Some(Brand::Fixed(..) | Brand::InPlace(_)))
    }
}

pub(super) fn vector_size(ty: Ty) -> Option<usize> {
    [VECTOR2, VECTOR3, VECTOR4].iter().position(|&vector| vector == ty).map(|position| position + 2)
}

pub(super) fn vector_of(size: usize) -> Option<Ty> {
    [VECTOR2, VECTOR3, VECTOR4].get(size.checked_sub(2)?).copied()
}

/// A struct is an object too, made with its owner and never shared. `Map` is one; a native struct,
/// being a reference, is not.
pub(super) fn is_struct(c: &Checker, ty: Ty) -> bool {
    matches!(ty, Ty::Class(class) if c.class_ast(class).kind == ClassKind::Struct
        && !c.class_ast(class).modifiers.has(Modifier::Foreign))
}

/// The key of a type's class, if that is one of the library's.
pub(super) fn library_struct<'a>(c: &Checker<'a>, ty: Ty) -> Option<&'a str> {
    let Ty::Class(class) = ty else { return None };
    Some(c.class_ast(class).name).filter(|name| c.is_library(name.span)).map(|name| name.key)
}

/// The class, as opposed to any struct, that has this name. There is one at most in all units.
pub(super) fn find_class(c: &Checker, key: &str) -> Option<ClassId> {
    c.classes_named(key).find(|&class| c.class_ast(class).kind == ClassKind::Class)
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
                Brand::Name | Brand::Color | Brand::ClassValue(_) | Brand::Id(_) => INT,
                Brand::AnyFunction | Brand::AnyPointer => Ty::Any,
                Brand::Scoped(function, _) => function,
                Brand::Quaternion => types.tuple_of(vec![DOUBLE; 4]),
                Brand::Single(double) => types.tuple_of(vec![FLOAT; types.width(double)]),
                Brand::Vector(size) => types.tuple_of(vec![DOUBLE; size]),
                Brand::ReadOnly(class) | Brand::InPlace(class) => Ty::Class(class),
                Brand::Fixed(element, _) => types.array_of(element),
            };
            types.new_brand(stored);
        }
        Ty::Branded(id)
    }

    pub(super) fn brand_of(&self, ty: Ty) -> Option<Brand> {
        if let Ty::Branded(brand) = ty { Some(self.brands.borrow()[brand]) } else { None }
    }

    /// The class of a reference to an object or a native struct, read-only or not.
    pub(super) fn referenced_class(&self, c: &Checker, ty: Ty) -> Option<ClassId> {
        match (ty, self.brand_of(ty)) {
            (Ty::Class(class), _) if !is_struct(c, ty) => Some(class),
            (_, Some(Brand::ReadOnly(class))) => Some(class),
            _ => None,
        }
    }

    /// Likewise, but only of an object.
    pub(super) fn object_class(&self, c: &Checker, ty: Ty) -> Option<ClassId> {
        self.referenced_class(c, ty).filter(|&class| c.class_ast(class).kind == ClassKind::Class)
    }

    /// The `C` of `class<C>`.
    pub(super) fn class_bound(&self, ty: Ty) -> Option<ClassId> {
        if let Some(Brand::ClassValue(class)) = self.brand_of(ty) { Some(class) } else { None }
    }

    pub(super) fn any_class(&self, c: &mut Checker) -> Ty {
        let root = object_root(c);
        self.branded(c.types_mut(), Brand::ClassValue(root))
    }
}

/// How a type takes part in arithmetic.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Number {
    Int,
    Uint,
    /// `bool`, `Color`, `Sound`, `SpriteID`, and the 8- and 16-bit types.
    Small,
    Double,
}

impl Number {
    pub(super) fn of(ty: Ty) -> Option<Self> {
        Some(match ty {
            INT => Self::Int,
            UINT => Self::Uint,
            DOUBLE | FLOAT => Self::Double,
            Ty::Scalar(_) | COLOR | SOUND | SPRITE => Self::Small,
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
