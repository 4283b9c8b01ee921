//! Writes the compiler's own text to a program's output, whatever its language.

use pentad_bytecode::Unit;

use crate::check::Checker;
use crate::ir::{Definition, Expr, FunctionId, Signature, Ty};

const BYTES: Ty = Ty::Str(Unit::Byte);

#[derive(Clone, Copy)]
pub(in crate::check) struct Output {
    text: FunctionId,
    integer: FunctionId,
}

impl Output {
    pub(in crate::check) fn new(c: &mut Checker) -> Self {
        let mut native = |name: &str, param| {
            let signature = Signature { params: vec![param], result: Ty::Void };
            let function = c.declare_synthetic(name, c.library_span(), signature);
            c.program.functions[function].definition = Definition::Native(name.into());
            function
        };
        Self { text: native("print.str", BYTES), integer: native("print.i32", Ty::I32) }
    }

    pub(in crate::check) fn text(self, c: &mut Checker, text: &str) -> Expr {
        let text = c.string(BYTES, text.as_bytes());
        c.call(self.text, vec![text])
    }

    pub(in crate::check) fn integer(self, c: &mut Checker, integer: Expr) -> Expr {
        c.call(self.integer, vec![integer])
    }
}
