//! How values cross to Rust, and how the embedder's declarations are written.

use pentad_bytecode::Scalar;

use super::{CHAR, Files, JFlat};
use crate::ValueType;
use crate::check::{BorderRules, Checker, Crossing};
use crate::ir::{Build, Ty};
use crate::source::{HostMember, HostSyntax};

impl BorderRules for JFlat {
    fn crossing(&self, c: &mut Checker, ty: Ty) -> Option<Crossing> {
        (c.types().element(ty) == Some(CHAR)).then_some(Crossing::TerminatedText)
    }
}

impl HostSyntax for Files {
    fn type_name(&self, ty: &ValueType) -> Option<String> {
        Some(match ty {
            ValueType::Nothing => "void".into(),
            ValueType::Scalar(Scalar::Bool) => "bool".into(),
            ValueType::Scalar(scalar) => if scalar.is_float() { "float" } else { "int" }.into(),
            ValueType::Text => "char[]".into(),
            ValueType::Optional(inner) => self.type_name(inner)?,
            ValueType::List(element) | ValueType::Vector(element, _) => {
                self.type_name(element)? + "[]"
            }
            ValueType::Named(name) => format!("class {name}"),
            _ => return None,
        })
    }

    fn class(&self, name: &str, members: &[HostMember]) -> String {
        let methods = members.iter().map(|it| format!("public {}", it.c_method("this")));
        format!("class {name} {{\n{}}}\n", methods.collect::<String>())
    }
}
