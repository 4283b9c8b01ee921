//! Finds and calls what a language's own library declares. The library is part of the compiler, so a
//! name that it lacks is a bug, and panics.

use pentad_parser::{FileId, Privilege, Span};

use crate::check::declarations::{Meaning, Symbol};
use crate::check::{Checker, SymbolKind};
use crate::ir::{Build, ClassId, Dynamic, Expr, FunctionId, Kind, Ty};

impl Checker<'_> {
    /// The only function of the prelude that has this key.
    pub(crate) fn helper(&self, key: &str) -> FunctionId {
        let symbols = self.declarations.find_global(key, &[SymbolKind::Function]);
        symbols
            .and_then(|symbols| symbols[0].function())
            .unwrap_or_else(|| panic!("the prelude lacks `{key}`"))
    }

    /// Whether a function is one of the library's that no program can name.
    pub(crate) fn is_helper(&self, function: FunctionId) -> bool {
        self.declarations.function(function).is_some_and(|it| it.ast.name.key.starts_with('#'))
    }

    pub(crate) fn is_library_function(&self, function: FunctionId) -> bool {
        self.declarations.function(function).is_some_and(|it| self.is_library(it.ast.span))
    }

    /// The function of the prelude that has this key and takes exactly these types.
    pub(crate) fn library_function(&mut self, key: &str, params: &[Ty]) -> Option<FunctionId> {
        let symbols = self.declarations.find_global(key, &[SymbolKind::Function])?;
        symbols
            .iter()
            .filter_map(Symbol::function)
            .find(|&function| self.written_params(function) == params)
    }

    /// Whether the prelude has a function with this key.
    pub(crate) fn is_built_in_function(&self, key: &str) -> bool {
        self.declarations.find_global(key, &[SymbolKind::Function]).is_some()
    }

    /// A class of the prelude, given its key and any type arguments.
    pub(crate) fn library_class(&mut self, key: &str, arguments: &[Ty]) -> ClassId {
        let symbols = self.declarations.find_global(key, &[SymbolKind::Type]);
        let class = match symbols.map(|symbols| symbols[0].meaning) {
            Some(Meaning::Template(template)) => self.instantiate_class(template, arguments),
            Some(Meaning::Type(Ty::Class(class))) => Some(class),
            _ => {
                self.program.classes.indices().find(|&class| self.class_ast(class).name.key == key)
            }
        };
        class.expect("the prelude declares it")
    }

    /// Calls the only function of the prelude that has this key.
    pub(crate) fn call_helper<const N: usize>(&mut self, key: &str, arguments: [Expr; N]) -> Expr {
        self.call(self.helper(key), arguments.into())
    }

    /// Calls the only function of the prelude that has this key, which is generic.
    pub(crate) fn call_generic_helper<const N: usize>(
        &mut self,
        key: &str,
        types: &[Ty],
        arguments: [Expr; N],
    ) -> Expr {
        let instance = self.instantiate_function(self.helper(key), types);
        instance.map_or(self.poison(), |instance| self.call(instance, arguments.into()))
    }

    /// Calls a method that the library declares for the first argument's type.
    pub(crate) fn call_library_method<const N: usize>(
        &mut self,
        key: &str,
        arguments: [Expr; N],
    ) -> Expr {
        let class = self.class_of(arguments[0].ty);
        let method = class.and_then(|class| self.method_named(class, key));
        self.call(method.unwrap_or_else(|| panic!("the library lacks `{key}`")), arguments.into())
    }

    /// An instruction that falls back on the function of the prelude that has this key.
    pub(crate) fn dynamic(&mut self, op: Dynamic, fallback: &str, operands: Vec<Expr>) -> Expr {
        let fallback = self.helper(fallback);
        self.need(fallback);
        let result = self.signature(fallback).result;
        self.node(result, Kind::Dynamic(op, fallback, operands))
    }

    /// A place to charge code to that no one wrote, so that errors name the program's call of it.
    pub(crate) fn library_span(&self) -> Span {
        let prelude = self.sources.iter().position(|source| source.privilege == Privilege::Library);
        Span::start_of(FileId(prelude.expect("every language has a prelude") as u32))
    }
}
