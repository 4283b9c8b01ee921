//! Overriding where a method is told from others of its name by its signature.
//!
//! Signatures are compared as late as may be, since resolving one can report errors.

use pentad_parser::ast::{Modifier, Role};
use pentad_parser::{Code, Diagnostic};

use super::function::FunctionInfo;
use crate::check::{Checker, Overriding, SymbolKind, Usage};
use crate::ir::{ClassId, FunctionId, Ty};

impl Checker<'_> {
    /// The virtual methods of the same name that a method's class inherits, nearest first.
    fn inherited_namesakes(&self, function: FunctionId) -> Vec<FunctionId> {
        let ancestors =
            self.owner(function).into_iter().flat_map(|it| self.program.lineage(it).skip(1));
        let key = self.ast(function).name.key;
        let own = |it: ClassId| {
            self.find_in(self.declarations.classes[it].scope, key, &[SymbolKind::Function])
        };
        let mut found: Vec<FunctionId> = Vec::new();
        for candidate in ancestors.filter_map(own).filter_map(|symbols| symbols[0].function()) {
            let is_replaced = found.iter().any(|&it| self.original(it) == self.original(candidate));
            if self.is_virtual(candidate) && !is_replaced {
                found.push(candidate);
            }
        }
        found
    }

    /// Only a method that says that it overrides does. If it matches none, it gets the nearest.
    pub(super) fn replaced_by_signature(&mut self, function: FunctionId) -> Option<FunctionId> {
        if !self.ast(function).modifiers.has(Modifier::Override) {
            return None;
        }
        let candidates = self.inherited_namesakes(function);
        let mut rivals = candidates.iter().filter(|_| candidates.len() > 1);
        let matching =
            rivals.find(|&&it| self.quietly(|c| c.matches(function, it)) == Some(Some(true)));
        matching.or(candidates.first()).copied()
    }

    /// `None` if a type is unknown.
    pub(super) fn matches(&mut self, function: FunctionId, inherited: FunctionId) -> Option<bool> {
        let [own, other] = [function, inherited].map(|it| {
            let FunctionInfo { ast, scope, .. } = self.info(it);
            // The errors of a signature are reported when it is resolved for good.
            self.capture(|c| {
                c.outside_body(scope, ast.name.span, |c| c.signature_of(ast.params, ast.results))
            })
            .0
        });
        let original = self.original(inherited);
        let all = match original == inherited {
            true => other.params.clone(),
            false => self.capture(|c| c.resolve_signature(original)).0.params.split_off(1),
        };
        if own.has_error() || other.has_error() || all.contains(&Ty::Error) {
            return None;
        }
        let [results, promised] =
            [own.result, other.result].map(|it| self.program.types.members(it));
        let left_out = self.ast(original).params.get(own.params.len()..);
        let mut agree = |usage, own: &[Ty], inherited: &[Ty]| {
            let mut pairs = own.iter().zip(inherited);
            pairs.all(|(&a, &b)| a == b || self.rules().may_differ(self, function, usage, a, b))
        };
        Some(
            left_out.is_some_and(|params| params.iter().all(|param| param.value.is_some()))
                && results.len() == promised.len()
                && agree(Usage::Parameter, &own.params, &all)
                && agree(Usage::Result, &results, &promised),
        )
    }

    /// Reports a method that does not match the one it overrides, or that matches one unawares.
    pub(in crate::check) fn check_overriding(&mut self, function: FunctionId) {
        let FunctionInfo { ast, overrides, .. } = self.info(function);
        if let Some(inherited) = overrides {
            return self.check_override(function, inherited);
        } else if self.policy.overriding == Overriding::ByName
            || ast.modifiers.has(Modifier::Override)
        {
            return;
        }
        let namesakes = self.inherited_namesakes(function);
        if ast.role == Role::Method
            && namesakes.into_iter().any(|it| self.matches(function, it) == Some(true))
        {
            let message = format!("`{}` replaces a virtual method", ast.name.text);
            self.report(
                Diagnostic::new(Code::Override, ast.name.span, message)
                    .help("mark it as an override"),
            );
        }
    }
}
