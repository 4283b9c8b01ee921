//! How values cross to Rust, and how the embedder's declarations are written.

use pentad_bytecode::{Extent, Scalar};

use super::{Files, Monkey2, STRING};
use crate::ValueType;
use crate::check::{BorderRules, Checker, Crossing};
use crate::ir::Ty;
use crate::source::{Heading, HostMember, HostSyntax};

impl BorderRules for Monkey2 {
    fn crossing(&self, c: &mut Checker, ty: Ty) -> Option<Crossing> {
        let (Ty::Class(class) | Ty::Struct(class)) = ty else { return None };
        let name = Some(c.class_ast(class).name).filter(|it| c.is_library(it.span))?;
        match (name.key, c.type_arguments(class), ty) {
            ("Map", &[STRING, value], _) => {
                Some(Crossing::Map { key: STRING, value, extent: Extent::AnyOrNull })
            }
            ("Vec2" | "Vec3" | "Vec4" | "Rect" | "Color", ..) | (.., Ty::Class(_)) => None,
            // The other structs have fields that no program can name.
            _ => Some(Crossing::Unsupported),
        }
    }

    fn array_extent(&self) -> Extent {
        Extent::NullIfEmpty
    }
}

fn signature(heading: &Heading) -> String {
    let params: Vec<_> = heading.params.iter().map(|(ty, name)| format!("{name}:{ty}")).collect();
    format!("{}:{}( {} )", heading.name, heading.result, params.join(","))
}

impl HostSyntax for Files {
    fn type_name(&self, ty: &ValueType) -> Option<String> {
        Some(match ty {
            ValueType::Nothing => "Void".into(),
            ValueType::Scalar(scalar) => match scalar {
                Scalar::Bool => "Bool",
                Scalar::I8 => "Byte",
                Scalar::U8 => "UByte",
                Scalar::I16 => "Short",
                Scalar::U16 => "UShort",
                // Programs count on an `i64` being the usual integer.
                Scalar::I32 | Scalar::I64 => "Int",
                Scalar::U32 => "UInt",
                Scalar::U64 => "ULong",
                Scalar::F32 => "Float",
                Scalar::F64 => "Double",
            }
            .into(),
            ValueType::Text => "String".into(),
            ValueType::Optional(inner) => self.type_name(inner)?,
            ValueType::List(element) | ValueType::Vector(element, _) => {
                self.type_name(element)? + "[]"
            }
            ValueType::Map(value) => {
                format!("std.collections.Map<String,{} >", self.type_name(value)?)
            }
            ValueType::Object => "Object".into(),
            ValueType::Function(params, result) => {
                let params: Option<Vec<_>> = params.iter().map(|it| self.type_name(it)).collect();
                format!("{}( {} )", self.type_name(result)?, params?.join(","))
            }
            ValueType::Named(name) => (*name).into(),
            ValueType::Unknown => return None,
        })
    }

    fn native(&self, heading: &Heading, native: &str) -> String {
        format!("Function {}={native:?}\n", signature(heading))
    }

    fn class(&self, name: &str, members: &[HostMember]) -> String {
        let method = |it: &HostMember| {
            let give = if it.has_result() { "Return " } else { "" };
            format!("Method {}\n{give}{}\nEnd\n", signature(&it.heading), it.call("Self"))
        };
        format!("Class {name} Final\n{}End\n", members.iter().map(method).collect::<String>())
    }
}
