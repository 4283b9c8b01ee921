//! How values cross to Rust, and how the embedder's declarations are written.

use pentad_bytecode::{Extent, Scalar};

use super::types::{Brand, NAME, STRING, is_struct, library_struct};
use super::{Files, ZScript};
use crate::ValueType;
use crate::check::{BorderRules, Checker, Crossing};
use crate::ir::Ty;
use crate::source::{HostMember, HostSyntax};

impl BorderRules for ZScript {
    fn crossing(&self, c: &mut Checker, ty: Ty) -> Option<Crossing> {
        Some(match (ty, self.brand_of(ty)) {
            (NAME, _) => Crossing::As(STRING),
            (_, Some(Brand::Vector(_) | Brand::Quaternion | Brand::Single(_))) => {
                Crossing::Vector("xyzw")
            }
            (_, Some(Brand::Fixed(_, length))) => Crossing::List(Extent::Exactly(length)),
            (_, Some(Brand::InPlace(_) | Brand::AnyFunction | Brand::AnyPointer)) => {
                Crossing::Unsupported
            }
            (Ty::Class(class), _) if is_struct(c, ty) => {
                match (library_struct(c, ty), c.type_arguments(class)) {
                    (Some("map"), &[key @ (STRING | NAME), value]) => {
                        Crossing::Map { key, value, extent: Extent::Any }
                    }
                    _ if c.is_program(c.class_ast(class).name.span) => Crossing::Struct,
                    _ => Crossing::Unsupported,
                }
            }
            _ => return None,
        })
    }

    fn array_extent(&self) -> Extent {
        Extent::Any
    }
}

impl HostSyntax for Files {
    fn type_name(&self, ty: &ValueType) -> Option<String> {
        Some(match ty {
            ValueType::Nothing => "void".into(),
            ValueType::Scalar(Scalar::Bool) => "bool".into(),
            ValueType::Scalar(Scalar::U32 | Scalar::U64) => "uint".into(),
            ValueType::Scalar(scalar) => if scalar.is_float() { "double" } else { "int" }.into(),
            ValueType::Text => "String".into(),
            ValueType::Optional(inner) => self.type_name(inner)?,
            ValueType::Vector(element, size @ 2..=4) if matches!(**element, ValueType::Scalar(it) if it.is_float()) =>
            {
                format!("Vector{size}")
            }
            ValueType::List(element) | ValueType::Vector(element, _) => {
                format!("Array<{} >", self.type_name(element)?)
            }
            ValueType::Map(value) => format!("Map<String, {} >", self.type_name(value)?),
            ValueType::Object => "Object".into(),
            ValueType::Function(params, result) => {
                let params: Option<Vec<_>> = params.iter().map(|it| self.type_name(it)).collect();
                format!("Function<play {}({})>", self.type_name(result)?, params?.join(", "))
            }
            ValueType::Named(name) => (*name).into(),
            ValueType::Unknown => return None,
        })
    }

    fn class(&self, name: &str, members: &[HostMember]) -> String {
        let methods: String = members.iter().map(|it| it.c_method("self")).collect();
        format!("class {name} {{\n{methods}}}\n")
    }
}
