//! How values cross to Rust, and how the embedder's declarations are written.

use pentad_bytecode::{HostInstance, Role, Scalar};

use super::calls::Dispatcher;
use super::directory::CONSTRUCTOR;
use super::values::Static;
use super::{ANY, Files, Joao, STRING, helper, text};
use crate::check::{BorderRules, Checker, DynamicExport, Subject};
use crate::ir::{Build, Expr, HostClass, Signature, Ty};
use crate::source::{Heading, HostMember, HostSyntax};
use crate::{HostRole, ValueType};

/// A call from Rust may have this many arguments, even if no method takes them.
const LEAST_ARGUMENTS: usize = 8;
const MOST_ARGUMENTS: usize = 32;

impl BorderRules for Joao {
    fn may_omit(&self, ty: Ty) -> bool {
        ty == ANY
    }

    fn host_class(&self, _: &mut Checker, name: &str) -> Option<HostClass> {
        let kind = self.directory().kind(&format!("/{name}"))?;
        Some(HostClass::Stored(HostInstance::Table(kind as u32)))
    }

    fn dynamic_exports(&self, c: &mut Checker) -> Vec<DynamicExport> {
        let methods = self.directory().methods.iter().map(|&(_, method)| c.ast(method));
        let longest =
            methods.filter(|it| !it.name.key.ends_with(CONSTRUCTOR)).map(|it| it.params.len());
        let count = longest.max().unwrap_or(0).clamp(LEAST_ARGUMENTS, MOST_ARGUMENTS);
        let mut export =
            |role, subject, params: &[&[Ty]], build: &dyn Fn(&mut Checker, Vec<Expr>) -> Expr| {
                let result = if role == Role::Set { Ty::Void } else { ANY };
                let signature = Signature { params: params.concat(), result };
                DynamicExport {
                    role,
                    subject,
                    function: c.synthesise("call", c.library_span(), signature, build),
                }
            };
        let globals = |c: &mut Checker| self.static_(c, Static::Named("#globals".into()));
        let apply =
            |c: &mut Checker, function: Expr, name: Expr, receiver: Expr, arguments: &[Expr]| {
                let number = helper(c, "#callable", [function, name]);
                self.dispatcher(
                    c,
                    Dispatcher::Call(None, count),
                    [&[number, receiver], arguments].concat(),
                )
            };
        let arguments = vec![ANY; count];
        vec![
            export(Role::Get, Subject::Global, &[&[STRING]], &|c, it| {
                let globals = globals(c);
                helper(c, "#global", [globals, it[0].clone()])
            }),
            export(Role::Set, Subject::Global, &[&[STRING, ANY]], &|c, it| {
                let globals = globals(c);
                helper(c, "#setGlobal", [globals, it[0].clone(), it[1].clone()])
            }),
            export(Role::Get, Subject::Receiver, &[&[ANY, STRING]], &|c, it| {
                helper(c, "#member", [0, 1].map(|at| it[at].clone()))
            }),
            export(Role::Set, Subject::Receiver, &[&[ANY, STRING, ANY]], &|c, it| {
                helper(c, "#setMember", [0, 1, 2].map(|at| it[at].clone()))
            }),
            export(Role::Call, Subject::Receiver, &[&[ANY, STRING], &arguments], &|c, it| {
                let method = helper(c, "#member", [0, 1].map(|at| it[at].clone()));
                apply(c, method, it[1].clone(), it[0].clone(), &it[2..])
            }),
            export(Role::Apply, Subject::Receiver, &[&[ANY], &arguments], &|c, it| {
                let name = text(c, "the value");
                apply(c, it[0].clone(), name, c.zero(ANY), &it[1..])
            }),
        ]
    }
}

impl HostSyntax for Files {
    fn type_name(&self, ty: &ValueType) -> Option<String> {
        let name = match ty {
            ValueType::Nothing => "Nothing",
            ValueType::Scalar(Scalar::Bool) => "Flag",
            ValueType::Scalar(scalar) if scalar.is_float() => "Double",
            ValueType::Scalar(_) => "Integer",
            ValueType::Text => "Bytes",
            ValueType::Optional(_) => "Optional",
            // Any value.
            _ => "",
        };
        Some(name.into())
    }

    fn native(&self, heading: &Heading, native: &str) -> String {
        format!("/{}({}) {} = {native:?};\n", heading.name, heading.c_parameters(), heading.result)
    }

    fn class(&self, class: &str, members: &[HostMember]) -> String {
        let method = |it: &HostMember| {
            let name = match it.function.role {
                HostRole::Getter(_) => accessor("get", it),
                HostRole::Setter(_) => accessor("set", it),
                _ => it.heading.name.into(),
            };
            let (params, give) =
                (it.heading.c_parameters(), if it.has_result() { "return " } else { "" });
            format!(
                "/{class}/{name}({params}) {} {{ {give}{}; }}\n",
                it.heading.result,
                it.call("./")
            )
        };
        format!("/{class} {{ }}\n{}", members.iter().map(method).collect::<String>())
    }

    /// Any member that has the name of a host's property is reached through these.
    fn epilogue(&self, members: &[HostMember]) -> String {
        let (mut reads, mut writes) = (String::new(), String::new());
        for member in members {
            let test =
                |class| format!("if(_isA(v, \"/{class}\") && name == {:?})", member.heading.name);
            match member.function.role {
                HostRole::Getter(class) => {
                    reads +=
                        &format!("{} {{ return v.{}(); }}\n", test(class), accessor("get", member));
                }
                HostRole::Setter(class) => {
                    writes += &format!(
                        "{} {{ v.{}(new); return; }}\n",
                        test(class),
                        accessor("set", member)
                    );
                }
                _ => {}
            }
        }
        format!(
            "/_isA(v, Bytes path) Flag {{ return _kind(v) > 0 && /_paths[_kind(v)] == path; }}
            /_hostMember(v, name) {{ {reads}return _member(v, name); }}
            /_hostMemberOrNull(v, name) {{ {reads}return _memberOrNull(v, name); }}
            /_setHostMember(v, name, new) Nothing {{ {writes}_setMember(v, name, new); }}\n"
        )
    }
}

/// The name of the method that reads or writes a property.
fn accessor(verb: &str, member: &HostMember) -> String {
    format!("{verb}__{}", member.heading.name)
}
