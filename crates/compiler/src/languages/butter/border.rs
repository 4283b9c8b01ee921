//! How values cross to Rust, and how the embedder's declarations are written.

use super::{Butter, Files, STRING};
use crate::ValueType;
use crate::check::{BorderRules, Checker, Crossing};
use crate::ir::Ty;
use crate::source::{HostMember, HostSyntax};

impl BorderRules for Butter {
    fn crossing(&self, _: &mut Checker, ty: Ty) -> Option<Crossing> {
        (ty == STRING).then_some(Crossing::TerminatedText)
    }
}

impl HostSyntax for Files {
    fn type_name(&self, ty: &ValueType) -> Option<String> {
        Some(match ty {
            ValueType::Nothing => "void".into(),
            ValueType::Scalar(scalar) => if scalar.is_float() { "float" } else { "int" }.into(),
            ValueType::Text => "string".into(),
            ValueType::Optional(inner) => self.type_name(inner)?,
            ValueType::Named(name) => (*name).into(),
            _ => return None,
        })
    }

    fn class(&self, name: &str, members: &[HostMember]) -> String {
        let methods: String = members.iter().map(|it| it.c_method("this")).collect();
        format!("struct {name} {{\n{methods}}}\n")
    }
}
