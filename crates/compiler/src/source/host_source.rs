//! Writes what the embedder lends as library source, in the program's language.
//!
//! A function is a native. A member of a class is an ordinary method, which passes its object on to a
//! native that no program can name.

use pentad_bytecode::HOST_PREFIX;

use crate::{HostDeclarations, HostFunction, ValueType};

/// A function's parameters and result, as a language writes their types.
pub(crate) struct Heading<'a> {
    pub(crate) name: &'a str,
    pub(crate) params: Vec<(String, String)>,
    pub(crate) result: String,
}

impl Heading<'_> {
    /// As C writes them.
    pub(crate) fn c_parameters(&self) -> String {
        self.params.iter().map(|(ty, name)| format!("{ty} {name}")).collect::<Vec<_>>().join(", ")
    }
}

/// A method, getter or setter.
pub(crate) struct HostMember<'a> {
    pub(crate) function: &'a HostFunction,
    pub(crate) heading: Heading<'a>,
    /// What it calls, with its object and then its parameters.
    native: String,
}

impl HostMember<'_> {
    /// That call, given how the object is written.
    pub(crate) fn call(&self, object: &str) -> String {
        let params = self.heading.params.iter().map(|(_, name)| format!(", {name}"));
        format!("{}({object}{})", self.native, params.collect::<String>())
    }

    pub(crate) fn has_result(&self) -> bool {
        self.function.result != ValueType::Nothing
    }

    /// The whole method, as C++ and its kin write one.
    pub(crate) fn c_method(&self, object: &str) -> String {
        let Heading { name, result, .. } = &self.heading;
        let (params, give) =
            (self.heading.c_parameters(), if self.has_result() { "return " } else { "" });
        format!("{result} {name}({params}) {{ {give}{}; }}\n", self.call(object))
    }
}

/// How a language writes the embedder's declarations.
pub(crate) trait HostSyntax {
    /// `None` if the language has no such type. What has one in its signature is then left out.
    fn type_name(&self, ty: &ValueType) -> Option<String>;

    fn native(&self, heading: &Heading, native: &str) -> String {
        format!("{} {}({}) = {native:?};\n", heading.result, heading.name, heading.c_parameters())
    }

    fn class(&self, name: &str, members: &[HostMember]) -> String;

    /// What follows all classes, given all their members.
    fn epilogue(&self, _members: &[HostMember]) -> String {
        String::new()
    }
}

pub(super) fn write(host: &HostDeclarations, syntax: &dyn HostSyntax) -> String {
    let heading = |name, object: Option<ValueType>, function: &HostFunction| {
        let param = |(ty, name): (&ValueType, char)| Some((syntax.type_name(ty)?, name.into()));
        let all = object.iter().zip(['o']).chain(function.params.iter().zip('a'..));
        let params = all.map(param).collect::<Option<_>>()?;
        Some(Heading { name, params, result: syntax.type_name(&function.result)? })
    };
    let hidden: Vec<String> = (0..host.functions.len()).map(|it| format!("_host{it}")).collect();
    let (mut text, mut members) = (String::new(), Vec::new());
    for (function, hidden) in host.functions.iter().zip(&hidden) {
        let name = if function.class().is_some() { hidden } else { &function.name };
        let Some(native) = heading(name, function.class().map(ValueType::Named), function) else {
            continue;
        };
        text += &syntax.native(&native, &format!("{HOST_PREFIX}{}", function.import_name()));
        if let (Some(_), Some(heading)) =
            (function.class(), heading(&function.name, None, function))
        {
            members.push(HostMember { function, heading, native: hidden.clone() });
        }
    }
    text += &syntax.epilogue(&members);
    for &class in &host.classes {
        let own: Vec<_> = members.extract_if(.., |it| it.function.class() == Some(class)).collect();
        text += &syntax.class(class, &own);
    }
    text
}
