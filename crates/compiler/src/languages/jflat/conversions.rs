//! What converts to what. There are no casts, so this is all of it.

use pentad_parser::jflat::Dialect;

use super::{BOOL, CHAR, FLOAT, INT, JFlat};
use crate::check::{Checker, ConversionRules};
use crate::ir::{Build, Expr, Ty};

impl ConversionRules for JFlat {
    fn convert(&self, c: &mut Checker, value: Expr, to: Ty) -> Result<Expr, Expr> {
        match (value.ty, to) {
            (Ty::Null, _) => Ok(c.null_as(value, to)),
            (CHAR, INT) | (INT, CHAR) => Ok(value.convert(to)),
            _ => c.upcast(value, to),
        }
    }
}

pub(super) fn hint(dialect: Dialect, from: Ty, to: Ty) -> Option<&'static str> {
    Some(match (from, to) {
        (INT, FLOAT) => "to convert an `int`, multiply: `1.0 * i`",
        (FLOAT, INT) if dialect == Dialect::JFlat => {
            "to drop a `float`'s fraction, add it to an `int`: `0 + f`"
        }
        (INT | FLOAT | CHAR, BOOL) => "to test a number, compare it: `x != 0`",
        (Ty::Class(_) | Ty::Array(_), BOOL) => "to test a reference, compare it: `x != null`",
        _ => return None,
    })
}
