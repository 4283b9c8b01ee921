//! What converts to what.

use crate::check::Checker;
use crate::ir::{Expr, Ty};

pub(crate) trait ConversionRules {
    /// Converts implicitly to another type, or gives the value back.
    fn convert(&self, c: &mut Checker, value: Expr, to: Ty) -> Result<Expr, Expr>;

    /// An explicit conversion, written as a cast or as a call of the type; `None` if there is none.
    fn cast(&self, _c: &mut Checker, _arguments: Vec<Expr>, _to: Ty) -> Option<Expr> {
        None
    }

    /// A value as the test of a branch or loop.
    fn condition(&self, c: &mut Checker, value: Expr) -> Expr {
        c.coerce(value, Ty::BOOL)
    }

    /// The type that both arms of a conditional expression are converted to; `None` if there is none.
    fn common_type(&self, _c: &mut Checker, _then: Ty, _otherwise: Ty) -> Option<Ty> {
        None
    }
}
