//! Gathers what could be written in place of the name that is being typed.

use pentad_parser::Span;
use pentad_parser::ast::{Modifier, Name, Role};

use crate::analysis::{Category, Completion, Focus, heading};
use crate::check::declarations::{ScopeId, Symbol};
use crate::check::{Checker, Entity, Members, SymbolKind};
use crate::ir::{ClassId, FunctionId};

impl<'a> Checker<'a> {
    /// Whether this is the name that is being typed.
    pub(crate) fn is_completing(&self, span: Span) -> bool {
        matches!(self.focus(), Focus::Completion(file, at) if file == span.file && span.range().contains(&(at as usize)))
    }

    /// Whether a name starts with the first letter that has been typed, if any has.
    fn is_wanted(&self, label: &str) -> bool {
        let Focus::Completion(file, at) = self.focus() else { return false };
        let before = &self.sources[file].text.as_bytes()[..at as usize];
        let first =
            before.iter().rev().take_while(|it| it.is_ascii_alphanumeric() || **it == b'_').last();
        let starts = |part: &str| {
            part.bytes().next().zip(first).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
        };
        first.is_none() || label.split(['.', '/']).any(starts)
    }

    pub(crate) fn offer(&mut self, label: &str, category: Category, detail: Option<String>) {
        let completion = self.is_wanted(label).then(|| Completion {
            label: label.into(),
            category,
            detail,
            text: None,
        });
        self.index.iter_mut().for_each(|index| index.completions.extend(completion.clone()));
    }

    pub(crate) fn offer_function(&mut self, label: &str, function: FunctionId) {
        if self.is_wanted(label) {
            let ast = self.ast(function);
            self.offer(label, Category::of_function(ast), Some(heading(&self.sources, ast)));
        }
    }

    pub(crate) fn offer_locals(&mut self) {
        for (name, ty) in self.visible_locals() {
            if crate::analysis::identifier(&self.sources, name).is_some() {
                self.offer(
                    name.text,
                    self.local_category(name),
                    ty.map(|ty| self.type_names([ty])),
                );
            }
        }
    }

    fn offer_symbols(&mut self, symbols: Vec<Symbol<'a>>) {
        for symbol in symbols {
            let Name { text, key, .. } = symbol.name;
            let is_nameable = !key.starts_with('#')
                && text.starts_with(|it: char| it.is_alphabetic() || it == '_');
            if !is_nameable || !self.is_wanted(text) || !self.is_accessible(&symbol) {
                continue;
            }
            match symbol.function() {
                Some(function) => self.offer_function(text, function),
                None => self.offer(text, self.category(&symbol), None),
            }
        }
    }

    fn is_accessible(&mut self, symbol: &Symbol) -> bool {
        let is_restricted =
            symbol.modifiers.has(Modifier::Private) || symbol.modifiers.has(Modifier::Protected);
        !is_restricted || self.quietly(|c| c.check_access(symbol, c.span())).is_some()
    }

    fn members(&mut self, class: ClassId) -> Vec<Symbol<'a>> {
        self.complete_class(class);
        self.program
            .ancestry(class)
            .flat_map(|it| self.symbols_in(self.declarations.class(it).scope))
            .collect()
    }

    /// For a bare name. With `SymbolKind::Type` alone, it is written where a type is.
    pub(in crate::check) fn complete_name(&mut self, name: Name, kinds: &[SymbolKind]) {
        if !self.is_completing(name.span) {
            return;
        }
        let is_type = kinds == [SymbolKind::Type];
        if !is_type {
            self.offer_locals();
        }
        let mut symbols = Vec::new();
        for (scope, class) in self.searched_scopes() {
            match class {
                Some(_) if self.policy.members == Members::ThroughObject => {}
                Some(class) => symbols.extend(self.members(class)),
                None => symbols.extend(self.symbols_in(scope)),
            }
        }
        symbols.retain(|it| !is_type || it.kind() == SymbolKind::Type);
        self.offer_symbols(symbols);
    }

    pub(in crate::check) fn complete_in(&mut self, namespace: ScopeId, name: Name) {
        if self.is_completing(name.span) {
            self.offer_symbols(self.symbols_in(namespace).collect());
        }
    }

    pub(in crate::check) fn complete_member(&mut self, subject: &Entity<'a>, name: Name) {
        let (ty, is_type) = match *subject {
            _ if !self.is_completing(name.span) => return,
            Entity::Namespace(scope) => return self.complete_in(scope, name),
            Entity::Type(ty) => (Some(ty), true),
            _ => (subject.ty(), false),
        };
        let Some(ty) = ty else { return };
        for member in self.rules().built_in_members(self, ty).iter().filter(|_| !is_type) {
            self.offer(member, Category::Property, None);
        }
        let mut symbols = self.class_of(ty).map(|class| self.members(class)).unwrap_or_default();
        let needs_object = |it: &Symbol| match it.function() {
            Some(function) => self.ast(function).role != Role::Static,
            None => self.category(it) == Category::Field,
        };
        symbols
            .retain(|it| if is_type { !needs_object(it) } else { it.kind() != SymbolKind::Type });
        self.offer_symbols(symbols);
    }

    /// Where the heading of an override is being typed, offers those of the inherited virtual methods.
    pub(in crate::check) fn complete_override(&mut self, function: FunctionId) {
        let ast = self.ast(function);
        let wants_result = ast.results.first().is_some_and(|it| self.is_completing(it.span));
        let base = self.owner(function).and_then(|class| self.base_class(class));
        let Some(base) = base.filter(|_| ast.modifiers.has(Modifier::Override)) else { return };
        if !wants_result && !self.is_completing(ast.name.span) {
            return;
        }
        let mut found = Vec::new();
        for inherited in self.members(base).iter().filter_map(Symbol::function) {
            let (ast, whole) = (self.ast(inherited), heading(&self.sources, self.ast(inherited)));
            let first =
                ast.results.first().filter(|_| wants_result).map_or(ast.name.span, |it| it.span);
            let Some(start) =
                whole.find(self.source_text(first)).filter(|_| self.is_virtual(inherited))
            else {
                continue;
            };
            if self.is_wanted(ast.name.text) && !ast.modifiers.has(Modifier::Final) {
                // An override may not repeat the defaults.
                let mut text = whole[start..].to_owned();
                for param in ast.params {
                    let default =
                        param.value.map(|value| Span { start: param.name.span.end, ..value.span });
                    let default =
                        default.filter(|it| it.start <= it.end).map(|it| self.source_text(it));
                    text = default.map_or(text.clone(), |it| text.replacen(it, "", 1));
                }
                let (label, category) = (ast.name.text.into(), Category::Method);
                found.push(Completion { label, category, detail: Some(whole), text: Some(text) });
            }
        }
        // No type that has been offered for the result is of use here.
        self.index.iter_mut().for_each(|index| index.completions.clone_from(&found));
        self.index.iter_mut().for_each(|index| index.focus = Focus::Place(ast.span.file, u32::MAX));
    }
}
