//! In a session, a declaration takes the place of an earlier input's of the same name. Code that was
//! checked before keeps the old one, except that it follows a function whose types are the same.

use pentad_parser::Span;
use pentad_parser::ast::{self, Name};

use crate::check::declarations::{ScopeId, Symbol};
use crate::check::{Checker, Overloading, SymbolKind};
use crate::ir::FunctionId;

impl<'a> Checker<'a> {
    pub(crate) fn is_from_earlier_input(&self, span: Span) -> bool {
        span.file < self.session.first_new_file && !self.is_library(span)
    }

    pub(in crate::check) fn is_replaceable(&self, symbol: &Symbol) -> bool {
        symbol.owner.is_none() && self.is_from_earlier_input(symbol.name.span)
    }

    /// Drops the symbols that the newest of this name replaces. A function that replaces a function
    /// is left to [`Self::replace_functions`], since that depends on their types.
    pub(in crate::check) fn drop_replaced(&mut self, home: ScopeId, name: Name<'a>) {
        if self.session.is_first_input() {
            return;
        }
        let mut symbols = std::mem::take(self.declarations.symbols_mut(home, name.key));
        let newest = symbols.pop().expect("it has just been added");
        symbols.retain(|earlier| {
            let are_rivals = match [earlier.kind(), newest.kind()] {
                [SymbolKind::Function, SymbolKind::Function] => false,
                [a, b] => (a == SymbolKind::Type) == (b == SymbolKind::Type),
            };
            let is_replaced = are_rivals && self.is_replaceable(earlier);
            self.session.replaced.extend(is_replaced.then_some(earlier.name.span));
            !is_replaced
        });
        symbols.push(newest);
        *self.declarations.symbols_mut(home, name.key) = symbols;
    }

    /// `first` is the first function of the new input.
    pub(in crate::check) fn replace_functions(&mut self, first: FunctionId) {
        if self.session.is_first_input() {
            return;
        }
        for new in (first.index()..self.program.functions.len()).map(FunctionId::new) {
            let Some(info) =
                self.declarations.function(new).copied().filter(|it| it.owner.is_none())
            else {
                continue;
            };
            let (name, home) =
                (info.ast.name, self.home(info.scope, info.ast.name, info.ast.modifiers));
            let mut symbols = self.declarations.symbols_mut(home, name.key).clone();
            // An instance of a generic has no symbol, and a hidden name may have many.
            if name.key.starts_with('#') || symbols.iter().all(|it| it.function() != Some(new)) {
                continue;
            }
            symbols.retain(|symbol| {
                let old = symbol.function().filter(|&old| old < new && self.is_replaceable(symbol));
                let Some(old) = old.filter(|&old| self.are_rivals(old, new)) else { return true };
                self.session.replaced.insert(symbol.name.span);
                self.forward(old, new);
                false
            });
            *self.declarations.symbols_mut(home, name.key) = symbols;
        }
    }

    /// Whether a function, or its class, has been declared again.
    pub(super) fn is_replaced(&self, function: FunctionId) -> bool {
        let class = self.owner(function).map(|class| self.class_ast(class).name);
        self.session.replaced.contains(&class.unwrap_or(self.ast(function).name).span)
    }

    fn are_rivals(&mut self, old: FunctionId, new: FunctionId) -> bool {
        let [a, b] = [old, new].map(|it| self.ast(it));
        match self.policy.overloading {
            Overloading::Nearest { .. } if a.generics.params.len() != b.generics.params.len() => {
                false
            }
            Overloading::Nearest { .. } if a.generics.params.is_empty() => {
                self.written_params(old) == self.written_params(new)
            }
            Overloading::Nearest { .. } => {
                let written = |param: &ast::Variable| self.source_text(param.ty.span);
                a.params.iter().map(written).eq(b.params.iter().map(written))
            }
            _ => true,
        }
    }

    fn forward(&mut self, old: FunctionId, new: FunctionId) {
        if self.is_needed(old)
            && self.is_own(new)
            && self.signature(old).clone() == *self.signature(new)
        {
            self.program.functions[old].span = self.library_span();
            self.define(old, |c, params| c.call(new, params));
        }
    }
}
