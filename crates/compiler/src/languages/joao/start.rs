//! What a run does: describes the classes to the prelude, runs the `const` blocks, and calls `/main`.

use pentad_parser::ast::{self, ExprKind, Item};
use pentad_parser::{Code, Diagnostic};

use super::directory::CONSTRUCTOR;
use super::values::{Static, accepted_by};
use super::{ANY, BOOLEAN, DOUBLE, INTEGER, Joao, STRING, helper, text, written_name};
use crate::check::{Checker, MissingEntryPoint, ProgramRules};
use crate::ir::{Build, Expr, FunctionId, Signature, Ty};

impl ProgramRules for Joao {
    fn entry_point(&self, c: &mut Checker) -> Result<FunctionId, MissingEntryPoint> {
        let main = self.directory().functions.get("main").copied();
        let start = c.synthesise("run", c.library_span(), Signature::BARE, |c, _| {
            let mut steps = vec![self.preparation(c), helper(c, "#resetGlobals", [])];
            let arguments = helper(c, "#arguments", []);
            steps.extend(main.map(|main| self.invoke(c, main, vec![arguments])));
            c.block(steps)
        });
        (main.is_some() || c.is_open())
            .then_some(start)
            .ok_or(MissingEntryPoint { key: "main", help: "declare `/main() { ... }`" })
    }

    fn write(&self, c: &mut Checker, value: Expr) -> Option<Expr> {
        Some(super::helper(c, "#writeValue", [value]))
    }

    fn usual_types(&self, _: &mut Checker) -> [Ty; 4] {
        [BOOLEAN, INTEGER, DOUBLE, STRING]
    }
}

/// Whether it is made of literals and operators alone.
fn is_constant(expr: &ast::Expr) -> bool {
    let mut parts = vec![expr];
    while let Some(part) = parts.pop() {
        match part.kind {
            ExprKind::Literal(_) => {}
            ExprKind::Unary(_, operand) => parts.push(operand),
            ExprKind::Binary(_, left, right) => parts.extend([left, right]),
            _ => return false,
        }
    }
    true
}

fn default<'a>(c: &mut Checker<'a>, property: &ast::Variable<'a>) -> Expr {
    let Some(&ast::Expr { kind: ExprKind::Cast(keyword, written), .. }) = property.value else {
        unreachable!("the grammar gives each a cast")
    };
    if !is_constant(written) {
        let error = Diagnostic::new(
            Code::NotConstant,
            written.span,
            "a property's default must be a constant",
        );
        return c.fail(error.help("assign anything else in the constructor"));
    }
    let (value, keyword) = (c.value(written), written_name(keyword));
    match value.ty {
        ANY => c.fail(Diagnostic::new(
            Code::ConstantFault,
            written.span,
            "an operator here cannot take its operands",
        )),
        ty if matches!(ty, Ty::Null | Ty::Error) || accepted_by(keyword).contains(&ty) => value,
        ty => c.fail(Diagnostic::new(
            Code::Mismatch,
            written.span,
            format!("expected `{keyword}`, found {}", c.show(ty)),
        )),
    }
}

impl Joao {
    /// Describes the classes, and runs the new `const` blocks.
    pub(super) fn preparation(&self, c: &mut Checker) -> Expr {
        let mut steps = self.describe_classes(c);
        for &block in self.const_blocks.get().into_iter().flatten() {
            let span = c.ast(block).span;
            if !c.is_from_earlier_input(span) {
                let (value, global) =
                    (c.call(block, Vec::new()), self.static_(c, Static::Const(span)));
                steps.push(c.store_in(&global, c.to_any(value)));
            }
        }
        c.block(steps)
    }

    fn describe_classes(&self, c: &mut Checker) -> Vec<Expr> {
        let directory = self.directory();
        let mut bodies = vec![&[][..]; directory.classes.len()];
        for item in c.items() {
            if let Item::Class(class) = item {
                bodies[directory.kind(class.name.key).expect("each body declares a class")] =
                    class.members;
            }
        }
        let mut steps = vec![helper(c, "#begin", [])];
        for kind in directory.bases_first() {
            let (class, body, kind) = (&directory.classes[kind], bodies[kind], kind as i64);
            let (path, base) = (text(c, &class.path), class.base.map_or(-1, |base| base as i64));
            steps.push(helper(c, "#defineClass", [c.constant(kind), path, c.constant(base)]));
            for member in body {
                let Item::Variable(property) = member else { continue };
                let (name, value) = (text(c, property.name.text), default(c, property));
                steps.push(helper(c, "#defineProperty", [c.constant(kind), name, value]));
            }
            for (name, &number) in class.methods.iter().filter(|(name, _)| *name != CONSTRUCTOR) {
                let method = c.ast(directory.methods[number].1);
                let shown = if c.is_library(method.span) { name } else { method.name.text };
                let [name, shown] = [name, shown].map(|it| text(c, it));
                steps.push(helper(
                    c,
                    "#defineMethod",
                    [c.constant(kind), name, c.constant(number as i32), shown],
                ));
            }
        }
        steps
    }
}
