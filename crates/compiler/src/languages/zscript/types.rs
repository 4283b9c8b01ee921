//! The types, how they are written, and how they are stored.

use pentad_bytecode::{Scalar, Unit};
use pentad_parser::ast::{self, ClassKind, TypeKind};
use pentad_parser::zscript::Version;
use pentad_parser::{Code, Diagnostic, Span};

use super::{POLICY, ZScript};
use crate::check::{Checker, Rules, Usage};
use crate::program::ClassId;
use crate::types::{BrandId, Ty, Types};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Special {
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
const FIRST: [Special; 6] = [
    Special::Name,
    Special::Color,
    Special::AnyFunction,
    Special::Vector(2),
    Special::Vector(3),
    Special::Vector(4),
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
    pub(super) fn enter_built_in_types(&self, types: &mut Types) {
        FIRST.into_iter().for_each(|special| _ = self.brand(types, special));
    }

    pub(super) fn brand(&self, types: &mut Types, special: Special) -> Ty {
        let brand = self.specials.borrow_mut().intern(special);
        if brand == types.brands.next_idx() {
            let stored = match special {
                Special::Name | Special::Color | Special::ClassValue(_) => INT,
                Special::AnyFunction => Ty::Any,
                Special::Vector(size) => types.tuple_of(vec![DOUBLE; size]),
                Special::ReadOnly(class) => Ty::Class(class),
                Special::Fixed(element, _) => types.array_of(element),
            };
            types.brands.push(stored);
        }
        Ty::Branded(brand)
    }

    pub(super) fn special_of(&self, ty: Ty) -> Option<Special> {
        if let Ty::Branded(brand) = ty { Some(self.specials.borrow()[brand]) } else { None }
    }

    /// The class of a reference to an object, read-only or not.
    pub(super) fn object_class(&self, c: &Checker, ty: Ty) -> Option<ClassId> {
        match (ty, self.special_of(ty)) {
            (Ty::Class(class), _) if !is_struct(c, ty) => Some(class),
            (_, Some(Special::ReadOnly(class))) => Some(class),
            _ => None,
        }
    }

    /// The `C` of `class<C>`.
    pub(super) fn class_bound(&self, ty: Ty) -> Option<ClassId> {
        if let Some(Special::ClassValue(class)) = self.special_of(ty) { Some(class) } else { None }
    }

    pub(super) fn any_class(&self, c: &mut Checker) -> Ty {
        let root = object_root(c);
        self.brand(&mut c.program.types, Special::ClassValue(root))
    }

    pub(super) fn name_of_type(&self, c: &Checker, ty: Ty) -> String {
        let (types, class) = (&c.program.types, |class: ClassId| &c.program.classes[class].name);
        match (ty, self.special_of(ty)) {
            (_, Some(Special::Name)) => "Name".into(),
            (_, Some(Special::Color)) => "Color".into(),
            (_, Some(Special::AnyFunction)) => "Function<void>".into(),
            (_, Some(Special::Vector(size))) => format!("Vector{size}"),
            (_, Some(Special::ClassValue(bound))) => format!("class<{}>", class(bound)),
            (_, Some(Special::ReadOnly(bound))) => format!("readonly<{}>", class(bound)),
            (_, Some(Special::Fixed(element, length))) => {
                format!("{}[{length}]", self.name_of_type(c, element))
            }
            (STRING, _) => "String".into(),
            (Ty::Null, _) => "null".into(),
            (Ty::Class(it), _) => class(it).clone(),
            (Ty::Array(element), _) => {
                format!("Array<{}>", self.name_of_type(c, types.elements[element]))
            }
            (Ty::Borrow(target), _) => {
                format!("out {}", self.name_of_type(c, types.elements[target]))
            }
            (Ty::Tuple(_), _) => c.type_names(types.members(ty)),
            (Ty::Function(signature), _) => {
                let signature = &types.signatures[signature];
                format!(
                    "Function<{}({})>",
                    self.name_of_type(c, signature.result),
                    c.type_names(signature.params.clone())
                )
            }
            _ => POLICY.built_in_name(ty).into(),
        }
    }

    pub(super) fn written_type<'a>(
        &self,
        c: &mut Checker<'a>,
        written: &ast::Type<'a>,
    ) -> Option<Ty> {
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
            ("array", &[element]) if is_element(element) => Ok(c.program.types.array_of(element)),
            ("array", _) => Err("`Array` takes one type, and not a vector, struct, array or map"),
            ("class" | "readonly", &[ty @ Ty::Class(class)]) if !is_struct(c, ty) => {
                c.complete_class(class);
                let special = if generic == "class" {
                    Special::ClassValue(class)
                } else {
                    Special::ReadOnly(class)
                };
                Ok(self.brand(&mut c.program.types, special))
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
                self.brand(&mut c.program.types, Special::Fixed(element, length))
            }
            _ => Ty::Error,
        })
    }

    pub(super) fn variable_type(&self, c: &mut Checker, ty: Ty, usage: Usage, written: Span) -> Ty {
        let problem = match (ty, self.special_of(ty), usage) {
            (_, Some(Special::Fixed(_, 0)), Usage::Field) => "a field's length must be written",
            _ if usage == Usage::Field || c.is_library(written) => return ty,
            (FLOAT, ..) => return DOUBLE,
            (Ty::Scalar(scalar), _, Usage::Inferred) if scalar.size() < 4 => return INT,
            (_, Some(Special::Fixed(FLOAT, length)), Usage::Local) => {
                return self.brand(&mut c.program.types, Special::Fixed(DOUBLE, length));
            }
            _ if is_narrow(ty) => "only fields and elements can be this narrow; use `int`",
            (_, Some(Special::Fixed(..)), Usage::Parameter) => {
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
