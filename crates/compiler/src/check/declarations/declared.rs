//! Declarations as a language sees them.

use pentad_parser::ast::{self, Modifiers, Name};

use super::{Meaning, Symbol};
use crate::check::{Checker, SymbolKind};
use crate::ir::{ClassId, FieldId, FunctionId, GlobalId, Ty};

#[derive(Clone, Copy)]
pub(crate) struct Declared<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) modifiers: Modifiers,
    /// The class that it is a member of.
    pub(crate) owner: Option<ClassId>,
    pub(crate) denotation: Denotation<'a>,
}

/// What a declared name stands for.
#[derive(Clone, Copy)]
pub(crate) enum Denotation<'a> {
    Class(ClassId),
    Alias,
    Mixin,
    Field(FieldId),
    /// A global or a constant.
    Static(&'a ast::Variable<'a>),
    Function(FunctionId),
    Other,
}

impl<'a> Checker<'a> {
    pub(in crate::check) fn declared(&self, symbol: &Symbol<'a>) -> Declared<'a> {
        let denotation = match symbol.meaning {
            Meaning::Type(Ty::Class(class) | Ty::Struct(class)) => Denotation::Class(class),
            Meaning::Alias(_) => Denotation::Alias,
            Meaning::Mixin(_) => Denotation::Mixin,
            Meaning::Field(field) => Denotation::Field(field),
            Meaning::Static(lazy) => self.declarations.lazies[lazy]
                .variable()
                .map_or(Denotation::Other, Denotation::Static),
            Meaning::Function(function) => Denotation::Function(function),
            _ => Denotation::Other,
        };
        Declared { name: symbol.name, modifiers: symbol.modifiers, owner: symbol.owner, denotation }
    }

    /// What a class itself declares, with its mixins and extensions, in source order.
    pub(crate) fn members_of(&mut self, class: ClassId) -> Vec<Declared<'a>> {
        self.complete_class(class);
        let symbols = self.declarations.scopes[self.declarations.classes[class].scope].symbols();
        let mut members: Vec<_> = symbols.map(|symbol| self.declared(symbol)).collect();
        members.sort_by_key(|member| member.name.span);
        members
    }

    /// The nearest member that a class declares or inherits.
    pub(crate) fn nearest_member(
        &mut self,
        class: ClassId,
        key: &str,
        kinds: &[SymbolKind],
    ) -> Option<Declared<'a>> {
        self.find_member(class, key, kinds).map(|symbols| self.declared(&symbols[0]))
    }

    /// Whether a bare name stands for anything but a local here.
    pub(crate) fn is_declared(&mut self, name: Name, kinds: &[SymbolKind]) -> bool {
        self.lookup(name, kinds).is_some()
    }

    /// What a class itself declares for the host application, in order.
    pub(crate) fn host_items(&mut self, class: ClassId) -> Vec<&'a ast::HostItem<'a>> {
        self.complete_class(class);
        self.declarations.classes[class].host_items.clone()
    }

    /// `None` for a global that the compiler made itself.
    pub(crate) fn global_ast(&self, global: GlobalId) -> Option<&'a ast::Variable<'a>> {
        self.declarations.global_sources.get(&global).copied()
    }
}
