//! Hints and explanations in Monkey2's words.

use pentad_parser::Habits;
use pentad_parser::ast::{BinaryOp, Name};
use pentad_parser::monkey2::HABITS;
use pentad_parser::{Code, Diagnostic};

use super::numbers::{is_integral, is_numeric};
use super::{BOOL, Monkey2, STRING, modules, operators, types};
use crate::check::{Checker, MessageRules};
use crate::ir::Ty;

impl MessageRules for Monkey2 {
    fn habits(&self) -> &'static Habits {
        HABITS
    }

    fn type_name(&self, c: &Checker, ty: Ty) -> String {
        self.spell(c, ty, types::Spelling::Short)
    }

    fn improve_unknown(&self, c: &Checker, name: Name, report: Diagnostic) -> Diagnostic {
        if modules::is_absent(c.sources(), name.key) {
            let message = format!("`{}` is not supported", name.text);
            return Diagnostic::new(Code::Unsupported, name.span, message)
                .here("Monkey2's library has this, but Pentad's does not");
        } else if report.code != Code::UnknownName {
            return report;
        }
        let is_of_libc = name.key.starts_with(char::is_lowercase) && name.key != "std";
        match name.key == "std" || modules::names().any(|it| it == name.key) {
            true if is_of_libc => {
                report.help("to use `libc`, write `#Import \"<libc>\"` and `Using libc`")
            }
            true => report.help("to use `std`, write `#Import \"<std>\"` and `Using std..`"),
            false if report.help.is_none() && c.looks_assigned(name) => {
                report.help(format!("to declare it, write `Local {}:=value`", name.text))
            }
            false if report.help.is_none() && modules::has_module(c.sources()) => {
                report.maybe_help(c.did_you_mean(name, modules::names))
            }
            false => report,
        }
    }

    fn conversion_hint(&self, c: &Checker, from: Ty, to: Ty) -> Option<String> {
        Some(match (from, to) {
            (STRING, _) if is_numeric(to) => {
                format!("to read a number, write `{}( text )`", c.type_names([to]))
            }
            (Ty::Function(_), BOOL) => "to test a function, write `f<>Null`".into(),
            (Ty::Class(_) | Ty::Struct(_), STRING) => {
                "to give it a text, declare `Operator To:String()`".into()
            }
            (Ty::Pointer(_), Ty::Pointer(_)) => {
                "Pentad does not read memory as another type".into()
            }
            _ if self.is_enum(from) && (to == STRING || is_numeric(to)) => {
                "take its value first: `Int( e )`".into()
            }
            (Ty::Class(from), Ty::Class(class)) if c.is_a(class, from) => {
                format!("write `Cast<{}>( ... )`", c.type_names([to]))
            }
            _ if is_integral(from) && self.is_enum(to) => {
                format!("write `Cast<{}>( ... )`", c.type_names([to]))
            }
            _ => return None,
        })
    }

    fn binary_hint(&self, _: &Checker, op: BinaryOp, left: Ty, right: Ty) -> Option<String> {
        operators::hint(op, left, right)
    }

    fn conversion_rule(&self, _: &Checker, op: BinaryOp, _: Ty, to: Ty) -> &'static str {
        match (op, to) {
            (_, STRING) => "beside a `String`, the other operand becomes one",
            (BinaryOp::AndThen | BinaryOp::OrElse, _) => {
                "`And` and `Or` take each operand as a `Bool`"
            }
            (BinaryOp::ShiftLeft | BinaryOp::ShiftRight, _) => {
                "a shift works in its left operand's type, widened to 32 bits"
            }
            _ => {
                "balancing picks the first of `Double`, `Float`, `ULong`, `Long`, `UInt` and `Int` that applies"
            }
        }
    }
}
