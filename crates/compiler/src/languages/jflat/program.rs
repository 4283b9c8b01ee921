//! The rules for declarations, and the start of a program.

use pentad_parser::ast::{self, Item, Modifiers, StmtKind};
use pentad_parser::{Code, Diagnostic, Span};

use super::{BOOL, CHAR, FLOAT, INT, JFlat, built_ins};
use crate::check::{Checker, DeclarationRules, MissingEntryPoint, ProgramRules};
use crate::ir::{Build, ClassId, Expr, FunctionId, Signature, Ty};

const MAIN: &str = "one class must declare `public void main(char[][] args)`";

impl DeclarationRules for JFlat {
    fn check_class(&self, c: &mut Checker, class: ClassId) {
        for member in c.class_ast(class).members {
            if let Item::Function(method) = member
                && c.is_built_in_function(method.name.key)
            {
                let message = format!("a method cannot be named `{}`", method.name.text);
                c.report(
                    Diagnostic::new(Code::Duplicate, method.name.span, message)
                        .here("this is a built-in's name"),
                );
            }
        }
    }

    fn always_returns(
        &self,
        _: &Checker,
        function: &ast::Function,
        body: &[ast::Stmt],
    ) -> Result<(), (Span, &'static str)> {
        const HELP: &str =
            "the last statement must itself be a `return`, even after an `if` that always returns";
        match body.last() {
            Some(ast::Stmt { kind: StmtKind::Return(_), .. }) => Ok(()),
            _ => Err((function.span.to(function.name.span), HELP)),
        }
    }
}

const NO_MAIN: MissingEntryPoint = MissingEntryPoint { key: "main", help: MAIN };

impl ProgramRules for JFlat {
    /// Calls `main` on a zeroed object of its class.
    fn entry_point(&self, c: &mut Checker) -> Result<FunctionId, MissingEntryPoint> {
        let main = c
            .sole_entry_point(
                c.own_functions().filter(|&it| c.ast(it).name.key == "main").collect(),
            )
            .ok_or(NO_MAIN)?;
        let arguments = c.call_helper("#arguments", []);
        if c.written_params(main) != [arguments.ty]
            || c.signature(main).result != Ty::Void
            || c.ast(main).modifiers != Modifiers::NONE
        {
            let error = Diagnostic::new(
                Code::EntryPoint,
                c.ast(main).name.span,
                "`main` has the wrong form",
            );
            c.report(error.here("declared here").help(MAIN));
        }
        let class = c.owner(main).ok_or(NO_MAIN)?;
        Ok(c.synthesise("start", c.library_span(), Signature::BARE, |c, _| {
            let (object, arguments) = (c.new_object(class), c.call_helper("#arguments", []));
            c.call(main, vec![object, arguments])
        }))
    }

    /// Spares a program that never looks at its arguments the code that would fetch them.
    fn complete(&self, c: &mut Checker) {
        let Some(main) = c.own_functions().find(|&it| c.ast(it).name.key == "main") else { return };
        if c.ignores_parameter(main, 1) {
            let fetch = c.helper("#arguments");
            let ty = c.signature(fetch).result;
            c.define(fetch, |c, _| c.zero(ty));
        }
    }

    fn write(&self, c: &mut Checker, value: Expr) -> Option<Expr> {
        Some(built_ins::print(c, vec![value.into()]))
    }

    fn usual_types(&self, c: &mut Checker) -> [Ty; 4] {
        [BOOL, INT, FLOAT, c.types_mut().array_of(CHAR)]
    }
}
