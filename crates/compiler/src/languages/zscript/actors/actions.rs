//! Action functions, which take an `invoker` and a `stateinfo` besides `self`.

use pentad_parser::ast::{self, Attribute, Modifier, Name, Role};
use pentad_parser::zscript::STATE_CODE;
use pentad_parser::{Code, Diagnostic};

use super::uses::Uses;
use crate::check::{Call, Checker, ImplicitParameters, Route};
use crate::ir::{Build, Expr, FunctionId, LocalId, Ty};
use crate::languages::zscript::{ZScript, engine};

pub(crate) fn refuse_without_invoker(c: &mut Checker, name: Name) {
    let message = format!("here `self` is whoever holds this, and has no `{}`", name.text);
    c.report(
        Diagnostic::new(Code::UnknownMember, name.span, message)
            .help(format!("write `invoker.{}`", name.text))
            .fix(name.span, format!("invoker.{}", name.text)),
    );
}

/// The list after `action`, if there is one.
pub(super) fn listed_uses<'a>(ast: &ast::Function<'a>) -> Option<&'a [Name<'a>]> {
    ast.attributes
        .iter()
        .find_map(|it| if let Attribute::Uses(names) = it { Some(*names) } else { None })
}

impl ZScript {
    fn uses_of(&self, c: &Checker, function: FunctionId) -> Uses {
        let ast = c.ast(function);
        match self.actors.borrow().code.get(&function) {
            Some(code) => code.uses,
            None if ast.name.key.starts_with('#') && !c.is_library(ast.span) => Uses::NONE,
            None => listed_uses(ast).map_or(Uses::ALL, Uses::listed),
        }
    }

    pub(crate) fn action_parameters(
        &self,
        c: &mut Checker,
        method: FunctionId,
    ) -> Option<ImplicitParameters> {
        let ast = c.ast(method);
        let uses = (ast.modifiers.has(Modifier::Action) || ast.name.key == STATE_CODE)
            .then(|| self.uses_of(c, method))?;
        let (actor, state_info) =
            (engine::class(c, "actor")?, engine::class(c, "fstateparaminfo")?);
        let owner = c.owner(method).filter(|&owner| uses.has_invoker() && c.is_a(owner, actor))?;
        Some(ImplicitParameters {
            receiver: Ty::Class(if uses.is_on_behalf() { actor } else { owner }),
            others: vec![("invoker", Ty::Class(owner)), ("stateinfo", Ty::Class(state_info))],
        })
    }

    /// An action function passes on its own; any other caller gives the object as the invoker too.
    pub(crate) fn action_arguments(
        &self,
        c: &mut Checker,
        method: FunctionId,
        receiver: &mut Expr,
    ) -> Vec<Expr> {
        let Some(ImplicitParameters { others, .. }) = self.action_parameters(c, method) else {
            return Vec::new();
        };
        let is_passed_on = receiver.read_local() == Some(LocalId::new(0))
            && c.current_function().is_some_and(|caller| {
                c.ast(caller).role == Role::Method && self.action_parameters(c, caller).is_some()
            });
        if is_passed_on {
            return [1, 2].map(|local| c.read_local(LocalId::new(local))).into();
        }
        let mut steps = Vec::new();
        let object = c.hold(receiver.take(), &mut steps);
        *receiver = c.after(steps, object.clone());
        vec![object, c.zero(others[1].1)]
    }

    pub(crate) fn check_uses(
        &self,
        c: &mut Checker,
        &Call { function, name, route, .. }: &Call,
        receiver: &Expr,
    ) {
        let Some(caller) = c
            .current_function()
            .filter(|_| engine::is_present(c) && !c.is_library(c.ast(function).span))
        else {
            return;
        };
        let needed = if route == Route::Object { Uses::ACTOR } else { self.uses_of(c, caller) };
        let (offered, wanted) = (self.uses_of(c, function), c.signature(function).params[0]);
        if !offered.contains(needed) {
            let message =
                format!("`{}` is only for {offered}, and this call needs {needed}", name.text);
            c.report(Diagnostic::new(Code::Inaccessible, name.span, message));
        } else if let (Ty::Class(this), Ty::Class(wanted)) = (receiver.ty, wanted)
            && !c.is_a(this, wanted)
        {
            refuse_without_invoker(c, name);
        }
    }
}
