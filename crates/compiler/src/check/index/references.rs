//! Notes names, implicit conversions and the operation that is in focus.

use pentad_parser::Span;
use pentad_parser::ast::{self, ExprKind, Item, Modifier, Name, Role};

use crate::Conversion;
use crate::analysis::{Category, Focus, Reference, identifier};
use crate::check::declarations::{Meaning, Symbol};
use crate::check::{Checker, Entity, SymbolKind};
use crate::ir::{ClassId, FunctionId, Ty};

impl<'a> Checker<'a> {
    pub(crate) fn is_indexing(&self, span: Span) -> bool {
        self.index.is_some()
            && (self.is_program(span) || self.focus() != Focus::Program)
            && self.is_file_in_focus(span)
    }

    /// Notes that a name stands for the declaration of another.
    pub(crate) fn note_reference(
        &mut self,
        name: Name,
        declared: Name,
        category: Category,
        ty: Option<Ty>,
    ) {
        if !self.is_indexing(name.span) {
            return;
        }
        let [Some(span), Some(target)] = [name, declared].map(|it| identifier(&self.sources, it))
        else {
            return;
        };
        let mut index = self.index.take().expect("it is indexing");
        let spell = |ty| {
            index
                .type_names
                .entry(ty)
                .or_insert_with(|| self.rules.type_name(self, ty).into())
                .clone()
        };
        let ty = ty.filter(|&ty| ty != Ty::Error).map(spell);
        index.references.insert(span, Reference { span, target, category, ty, is_certain: true });
        self.index = Some(index);
    }

    /// Likewise, for a name that is looked up only as the program runs.
    pub(crate) fn note_likely_reference(&mut self, name: Name, declared: Name, category: Category) {
        self.note_reference(name, declared, category, None);
        let span = identifier(&self.sources, name);
        let noted =
            self.index.as_mut().zip(span).and_then(|(index, span)| index.references.get_mut(&span));
        noted.into_iter().for_each(|it| it.is_certain = false);
    }

    pub(crate) fn note_function(&mut self, name: Name, function: FunctionId) {
        let ast = self.ast(function);
        if ast.role != Role::Constructor {
            self.note_reference(name, ast.name, Category::of_function(ast), None);
        }
    }

    pub(crate) fn note_class(&mut self, name: Name, class: ClassId) {
        let ast = self.class_ast(class);
        self.note_reference(name, ast.name, Category::of_class(ast.kind), None);
    }

    /// `ty` is that of a variable.
    pub(in crate::check) fn note_symbols(
        &mut self,
        name: Name,
        symbols: &[Symbol],
        ty: Option<Ty>,
    ) {
        if !self.is_indexing(name.span) {
            return;
        }
        self.note_reference(name, symbols[0].name, self.category(&symbols[0]), ty);
        if let (Some(index), [_, _, ..]) = (&mut self.index, symbols) {
            let all = symbols.iter().filter_map(|it| identifier(&self.sources, it.name));
            index.overloads.insert(name.span, all.collect());
        }
    }

    pub(in crate::check) fn note_extension(&mut self, name: Name, extended: &[Symbol]) {
        self.note_symbols(name, extended, None);
        if let (true, Some(index)) = (self.is_file_in_focus(name.span), &mut self.index) {
            index.extended.push(extended[0].name.span);
        }
    }

    pub(super) fn category(&self, symbol: &Symbol) -> Category {
        match symbol.meaning {
            Meaning::Namespace(_) => Category::Namespace,
            Meaning::Type(Ty::Class(class) | Ty::Struct(class)) => {
                Category::of_class(self.class_ast(class).kind)
            }
            Meaning::Type(_) | Meaning::Alias(_) => Category::Alias,
            Meaning::Template(_) | Meaning::Mixin(_) => Category::Class,
            Meaning::Field(_) => Category::Field,
            Meaning::Static(_) if symbol.modifiers.has(Modifier::Constant) => Category::Constant,
            Meaning::Static(_) => Category::Global,
            Meaning::Function(function) => Category::of_function(self.ast(function)),
        }
    }

    /// `declared` is the name of a local or a parameter, which stands for `entity`.
    pub(in crate::check) fn note_local(&mut self, name: Name, declared: Name, entity: &Entity) {
        if self.is_indexing(name.span) {
            let category = self.local_category(declared);
            self.note_reference(name, declared, category, entity.ty());
        }
    }

    pub(super) fn local_category(&self, declared: Name) -> Category {
        let function = self.current_function().and_then(|it| self.declarations.function(it));
        let is_parameter =
            function.is_some_and(|it| it.ast.params.iter().any(|it| it.name.span == declared.span));
        if is_parameter { Category::Parameter } else { Category::Local }
    }

    /// Notes an implicit conversion, if it is of something that is written and changes its value.
    pub(in crate::check) fn note_conversion(&mut self, from: Ty, span: Span, to: Ty) {
        let is_plain = |ty| !matches!(ty, Ty::Error | Ty::Null | Ty::Any | Ty::Void);
        let is_upcast = matches!((from, to), (Ty::Class(_), Ty::Class(_)));
        if matches!(self.focus(), Focus::File(file) if file == span.file)
            && (from != to && is_plain(from) && is_plain(to) && !is_upcast)
            && self.reports.observed_type(span) == Some(from)
        {
            let conversion =
                Conversion { to: self.type_names([to]), rule: "it is wanted as this type here" };
            self.index
                .iter_mut()
                .for_each(|index| index.conversions.push((span, conversion.clone())));
        }
    }

    /// Runs `check`, whose conversions are written out and so not implicit.
    pub(in crate::check) fn explicitly<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let earlier = self.index.as_ref().map_or(0, |index| index.conversions.len());
        let result = check(self);
        self.index.iter_mut().for_each(|index| index.conversions.truncate(earlier));
        result
    }

    /// After an expression has been checked.
    pub(in crate::check) fn note_operation(&mut self, expr: &ast::Expr<'a>) {
        let operator = match expr.kind {
            ExprKind::Binary(op, ..) | ExprKind::Step(op, ..) => op.span,
            ExprKind::Unary(op, _) => op.span,
            ExprKind::Assign(op, ..) => op.span,
            _ => return,
        };
        match self.focus() {
            Focus::File(file) if file == operator.file => {
                let found = self.operand_conversions(expr);
                // The operator's own reason says more, and the first for a place is kept.
                if let Some(index) = &mut self.index {
                    let recent = index.conversions.len().saturating_sub(2);
                    index.conversions.splice(recent..recent, found);
                }
            }
            Focus::Place(file, at)
                if file == operator.file && operator.range().contains(&(at as usize)) =>
            {
                let explanation = self.explanation_of(expr);
                self.index
                    .iter_mut()
                    .for_each(|index| index.explanation = Some((operator, explanation.clone())));
            }
            _ => {}
        }
    }

    /// The pairs of declarations whose names must stay alike.
    pub(super) fn ties(&mut self) -> Vec<[Span; 2]> {
        if self.index.is_none() || self.focus() != Focus::Program {
            return Vec::new();
        }
        let mut ties: Vec<[Name; 2]> = Vec::new();
        for function in self.own_functions() {
            let (name, owner) = (self.ast(function).name, self.owner(function));
            let class = owner.map(|it| self.class_ast(it).name).filter(|it| it.text == name.text);
            let class = class.filter(|_| self.ast(function).role != Role::Method);
            let inherited = self.overridden(function).map(|it| self.ast(it).name);
            ties.extend(class.into_iter().chain(inherited).map(|other| [name, other]));
        }
        for class in
            self.classes().filter(|&it| self.declarations.class(it).is_own).collect::<Vec<_>>()
        {
            let info = self.declarations.class(class);
            for function in info.methods.clone() {
                let name = self.ast(function).name;
                // A method of an interface, or the other half of a property.
                for other in
                    self.program.classes[class].interfaces.clone().into_iter().chain([class])
                {
                    let found = self
                        .find_member(other, name.key, &[SymbolKind::Function])
                        .into_iter()
                        .flatten();
                    let is_tied =
                        |it: &Symbol| other != class || it.modifiers.has(Modifier::Property);
                    ties.extend(found.filter(is_tied).map(|it| [name, it.name]));
                }
            }
        }
        for item in self.items() {
            if let Item::Prototype(announced) = item {
                let defined =
                    self.declarations.find_global(announced.name.key, &[SymbolKind::Function]);
                ties.extend(defined.map(|it| [announced.name, it[0].name]));
            }
        }
        let spans = |[a, b]: [Name; 2]| {
            Some([identifier(&self.sources, a)?, identifier(&self.sources, b)?])
        };
        ties.into_iter().filter_map(spans).collect()
    }
}
