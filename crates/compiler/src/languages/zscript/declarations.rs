//! The rules for declarations.

use pentad_parser::ast::{self, ClassKind, Item, Modifier, StmtKind};
use pentad_parser::{Code, Diagnostic, Span};

use super::{ZScript, aggregates, folding};
use crate::check::{Checker, DeclarationRules, TypeRules};
use crate::ir::{ClassId, Expr, Ty};

impl DeclarationRules for ZScript {
    fn initial_value<'a>(
        &self,
        c: &mut Checker<'a>,
        ty: Ty,
        written: Option<&ast::Expr<'a>>,
    ) -> Option<Expr> {
        self.is_aggregate(c, ty).then(|| self.new_aggregate(c, ty, written))
    }

    fn persists(&self, c: &Checker, ty: Ty) -> bool {
        self.is_aggregate(c, ty) && !matches!(ty, Ty::Array(_))
    }

    fn named_constant(&self, c: &mut Checker, value: Expr) -> Expr {
        if self.is_aggregate(c, value.ty) {
            aggregates::constant_array(c, value)
        } else {
            folding::named_constant(c, value)
        }
    }

    fn check_class(&self, c: &mut Checker, class: ClassId) {
        let ast = c.class_ast(class);
        if ast.kind == ClassKind::Struct
            && self.layout(c, Ty::Class(class), &mut Vec::new()).is_none()
        {
            c.report(Diagnostic::new(
                Code::BadType,
                ast.name.span,
                format!("`{}` contains itself", ast.name.text),
            ));
        }
        if !ast.modifiers.has(Modifier::Abstract) {
            c.require_implemented(class, ast.name.span);
        }
        for item in ast.members {
            let Item::Function(function) = item else { continue };
            let mut after_a_default =
                function.params.iter().skip_while(|param| param.value.is_none());
            let mut defaults = function.params.iter().filter(|param| param.value.is_some());
            let fault = if let Some(param) = after_a_default.find(|param| param.value.is_none()) {
                (param.name.span, "a parameter that follows a default needs one too")
            } else if let Some(param) =
                defaults.next().filter(|_| function.modifiers.has(Modifier::Override))
            {
                (param.name.span, "an override inherits its defaults, and cannot state them")
            } else if let Some(param) =
                function.params.iter().find(|param| param.name.text.is_empty())
            {
                (param.name.span, "this parameter needs a name")
            } else {
                continue;
            };
            c.report(Diagnostic::new(Code::Declaration, fault.0, fault.1));
        }
    }

    fn always_returns(
        &self,
        function: &ast::Function,
        body: &[ast::Stmt],
    ) -> Result<(), (Span, &'static str)> {
        let ast::Body::Block(_, braces) = function.body else { return Ok(()) };
        let help = "every path must end in a `return`; a loop never counts, even an endless one";
        if ends_in_return(body) {
            Ok(())
        } else {
            Err((Span { end: braces.start + 1, ..braces }, help))
        }
    }
}

fn ends_in_return(statements: &[ast::Stmt]) -> bool {
    let returns = |statement: &ast::Stmt| ends_in_return(std::slice::from_ref(statement));
    match statements
        .iter()
        .map(|statement| statement.kind)
        .rfind(|kind| !matches!(kind, StmtKind::Empty))
    {
        Some(StmtKind::Return(_)) => true,
        Some(StmtKind::Block(statements)) => ends_in_return(statements),
        Some(StmtKind::If { then, otherwise: Some(otherwise), .. }) => {
            returns(then) && returns(otherwise)
        }
        Some(StmtKind::Switch(_, statements)) => {
            statements.iter().any(|it| matches!(it.kind, StmtKind::Case(None)))
                && !statements.iter().any(|it| matches!(it.kind, StmtKind::Break(_)))
                && ends_in_return(statements)
        }
        _ => false,
    }
}
