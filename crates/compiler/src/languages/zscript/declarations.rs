//! The rules for declarations.

use pentad_parser::ast::{self, ClassKind, Item, Modifier, Version};
use pentad_parser::{Code, Diagnostic, Span};

use super::types::*;
use super::{ZScript, aggregates, engine, files, folding, runtime, verdict};
use crate::check::{Checker, DeclarationRules, ImplicitParameters, TypeRules, Usage};
use crate::ir::{ClassId, Expr, FunctionId, Ty};

impl DeclarationRules for ZScript {
    fn analyse(&self, c: &mut Checker) {
        verdict::check_top_level(c);
        if !engine::is_present(c) {
            self.declare_unchecked_states(c);
        }
    }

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

    fn named_constant(&self, c: &mut Checker, written: &ast::Variable, value: Expr) -> Expr {
        if written.modifiers.has(Modifier::Enumerator) {
            folding::enumerator(c, value)
        } else if self.is_aggregate(c, value.ty) {
            if c.current_function().is_some() {
                self.check_local_array(c, &value, written.name.span);
            }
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
            let forbids_defaults = function.modifiers.has(Modifier::Override)
                && files::version(c.sources(), function.span.file) >= Version(3, 3, 0);
            let fault = if let Some(param) = after_a_default.find(|param| param.value.is_none()) {
                (param.name.span, "a parameter that follows a default needs one too")
            } else if let Some(param) = defaults.next().filter(|_| forbids_defaults) {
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
        self.judge_class(c, class);
        self.check_actor(c, class);
    }

    fn implicit_parameters(
        &self,
        c: &mut Checker,
        method: FunctionId,
    ) -> Option<ImplicitParameters> {
        engine::described_receiver(c, method).or_else(|| self.action_parameters(c, method))
    }

    fn may_differ(
        &self,
        c: &mut Checker,
        method: FunctionId,
        usage: Usage,
        own: Ty,
        inherited: Ty,
    ) -> bool {
        let ast = c.ast(method);
        let version = files::version(c.sources(), ast.span.file);
        let classes = [own, inherited].map(|ty| self.referenced_class(c, ty));
        match (usage, ast.name.key) {
            (Usage::Result, _) => {
                let is_read_only = |ty| matches!(self.brand_of(ty), Some(Brand::ReadOnly(_)));
                version >= Version(4, 4, 0)
                    && self.is_narrower(c, own, inherited)
                    && (is_read_only(inherited) || !is_read_only(own))
            }
            // The engine has changed these two signatures, and still takes the old ones.
            (_, "morph") => self
                .class_bound(own)
                .is_some_and(|it| Some(it) == engine::class(c, "morphedmonster")),
            (_, "specialbouncehit") => {
                version < Version(4, 12, 0) && classes[0].is_some() && classes[0] == classes[1]
            }
            _ => false,
        }
    }

    fn stand_in(&self, c: &mut Checker, function: FunctionId, params: Vec<Expr>) -> Expr {
        runtime::call_stand_in(c, function, params)
    }

    fn always_returns(
        &self,
        c: &Checker,
        function: &ast::Function,
        body: &[ast::Stmt],
    ) -> Result<(), (Span, &'static str)> {
        let ast::Body::Block(_, braces) = function.body else { return Ok(()) };
        let help = "every path must end in a `return`; a loop never counts, even an endless one";
        if self.ends_in_return(body) || self.is_state_code_without_result(c) {
            Ok(())
        } else {
            Err((Span { end: braces.start + 1, ..braces }, help))
        }
    }
}
