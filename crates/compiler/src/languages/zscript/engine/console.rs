//! Console variables, which a bare name may stand for: the engine's own, and those of each CVARINFO.

use foldhash::HashMap;
use pentad_parser::ast::Name;
use pentad_parser::{Code, Diagnostic, zscript};

use super::{resources, tables, unknown};
use crate::check::Checker;
use crate::ir::{Expr, Ty};
use crate::languages::zscript::ZScript;
use crate::languages::zscript::types::*;

pub(crate) struct ConsoleVariables(HashMap<String, Variable>);

#[derive(Clone, Copy)]
pub(crate) struct Variable {
    pub(crate) ty: Ty,
    is_per_user: bool,
}

impl ConsoleVariables {
    fn of(c: &Checker) -> Self {
        let own = tables::cvars().map(|[name, ty, per_user]| (name, ty, per_user == "yes"));
        let declared = resources::lumps(c, "cvarinfo").flat_map(zscript::console_variables);
        let all = own.chain(declared.map(|it| (it.name, it.ty, it.is_per_user)));
        let variable = |(name, ty, is_per_user): (&str, &str, bool)| {
            let ty = match &*ty.to_ascii_lowercase() {
                "bool" => BOOL,
                "int" => INT,
                "float" | "double" => DOUBLE,
                "color" => COLOR,
                _ => STRING,
            };
            (name.to_ascii_lowercase(), Variable { ty, is_per_user })
        };
        Self(all.map(variable).collect())
    }
}

impl ZScript {
    pub(crate) fn console_variable(&self, c: &Checker, key: &str) -> Option<Variable> {
        self.console.get_or_init(|| ConsoleVariables::of(c).into()).0.get(key).copied()
    }

    pub(super) fn read_console_variable(&self, c: &mut Checker, name: Name) -> Option<Expr> {
        let Variable { ty, is_per_user } = self.console_variable(c, name.key)?;
        if is_per_user {
            let message = format!("`{}` is a `user` variable, so each player has one", name.text);
            let help = format!("write `CVar.GetCVar('{}', player)`", name.text);
            return Some(c.fail(Diagnostic::new(Code::NotAValue, name.span, message).help(help)));
        }
        Some(unknown(c, ty))
    }
}
