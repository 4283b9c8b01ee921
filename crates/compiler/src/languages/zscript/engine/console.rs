//! Console variables, which a bare name may stand for: the engine's own, and those of each CVARINFO.

use std::collections::BTreeMap;

use pentad_parser::ast::Name;
use pentad_parser::{Code, Diagnostic, zscript};

use super::{resources, tables};
use crate::check::Checker;
use crate::ir::{Expr, Ty};
use crate::languages::zscript::types::*;
use crate::languages::zscript::{ZScript, runtime};

/// By key.
pub(crate) struct ConsoleVariables(pub(crate) BTreeMap<String, Variable>);

pub(crate) struct Variable {
    pub(crate) ty: Ty,
    is_per_user: bool,
    pub(crate) default: String,
}

impl ConsoleVariables {
    fn of(c: &Checker) -> Self {
        let own = tables::cvars()
            .map(|[name, ty, per_user, default]| (name, ty, per_user == "yes", default));
        let declared = resources::lumps(c, "cvarinfo").flat_map(zscript::console_variables);
        let all = own.chain(
            declared.map(|it| (it.name, it.ty, it.is_per_user, it.default.unwrap_or_default())),
        );
        let variable = |(name, ty, is_per_user, default): (&str, &str, bool, &str)| {
            let ty = match &*ty.to_ascii_lowercase() {
                "bool" => BOOL,
                "int" => INT,
                "float" | "double" => DOUBLE,
                "color" => COLOR,
                _ => STRING,
            };
            (
                name.to_ascii_lowercase(),
                Variable { ty, is_per_user, default: default.replace("\\\"", "\"") },
            )
        };
        Self(all.map(variable).collect())
    }
}

impl ZScript {
    pub(crate) fn console_variables(&self, c: &Checker) -> &ConsoleVariables {
        self.console.get_or_init(|| ConsoleVariables::of(c).into())
    }

    pub(crate) fn console_variable(&self, c: &Checker, key: &str) -> Option<&Variable> {
        self.console_variables(c).0.get(key)
    }

    pub(super) fn read_console_variable(&self, c: &mut Checker, name: Name) -> Option<Expr> {
        let &Variable { ty, is_per_user, .. } = self.console_variable(c, name.key)?;
        if is_per_user && !c.is_library(name.span) {
            let message = format!("`{}` is a `user` variable, so each player has one", name.text);
            let help = format!("write `CVar.GetCVar('{}', player)`", name.text);
            return Some(c.fail(Diagnostic::new(Code::NotAValue, name.span, message).help(help)));
        }
        let name = self.name_constant(c, name.text.as_bytes());
        let (getter, stored) = match ty {
            DOUBLE => ("#realvariable", DOUBLE),
            STRING => ("#textvariable", STRING),
            _ => ("#integervariable", INT),
        };
        let value = runtime::call(c, getter, [name], stored);
        Some(c.coerce(value, ty))
    }
}
