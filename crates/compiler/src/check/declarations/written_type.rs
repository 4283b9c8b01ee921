//! Finds the type that a written type stands for.

use pentad_parser::ast::{self, Modifier, Name, TypeKind};
use pentad_parser::{Code, Diagnostic, Privilege};

use super::{Meaning, ScopeId, Symbol, Symbols};
use crate::check::{Checker, Event, Mention, Route, SymbolKind, Usage};
use crate::ir::{Signature, Ty};

impl<'a> Checker<'a> {
    /// A type that may be `Void`.
    pub(crate) fn resolve_type(&mut self, written: &ast::Type<'a>) -> Ty {
        let resolve = |c: &mut Self| {
            c.rules().special_type(c, written).unwrap_or_else(|| c.ordinary_type(written))
        };
        self.nested(written.span, resolve).unwrap_or(Ty::Error)
    }

    /// The type of an element, or of anything else that must have values.
    pub(crate) fn value_type(&mut self, written: &ast::Type<'a>) -> Ty {
        let ty = self.resolve_type(written);
        if ty != Ty::Void {
            return ty;
        }
        let message = format!("there are no values of type {}", self.show(Ty::Void));
        self.bad_type(
            Diagnostic::new(Code::BadType, written.span, message)
                .here("only a result can have this type"),
        )
    }

    pub(in crate::check) fn variable_type(&mut self, written: &ast::Type<'a>, usage: Usage) -> Ty {
        let ty = if usage == Usage::Result {
            self.resolve_type(written)
        } else {
            self.value_type(written)
        };
        if matches!(ty, Ty::Error | Ty::Void) {
            ty
        } else {
            self.rules().variable_type(self, ty, usage, written.span)
        }
    }

    pub(crate) fn bad_type(&mut self, error: Diagnostic) -> Ty {
        self.report(error);
        Ty::Error
    }

    pub(in crate::check) fn signature_of(
        &mut self,
        params: &[ast::Variable<'a>],
        results: &[ast::Type<'a>],
    ) -> Signature {
        let param = |param: &ast::Variable<'a>| {
            let ty = self.variable_type(&param.ty, Usage::Parameter);
            let is_borrowed =
                param.modifiers.has(Modifier::ByReference) && !self.rules().is_aggregate(self, ty);
            if is_borrowed { self.program.types.borrow_of(ty) } else { ty }
        };
        let params = params.iter().map(param).collect();
        let results = results.iter().map(|result| self.variable_type(result, Usage::Result));
        let results = results.filter(|&ty| ty != Ty::Void).collect();
        Signature { params, result: self.program.types.tuple_of(results) }
    }

    fn ordinary_type(&mut self, written: &ast::Type<'a>) -> Ty {
        match written.kind {
            TypeKind::Named(name) => {
                self.built_in_type(name).unwrap_or_else(|| self.declared_type(written, &[]))
            }
            TypeKind::Member(..) => self.declared_type(written, &[]),
            TypeKind::Applied(generic, arguments) => {
                let arguments: Vec<Ty> =
                    arguments.iter().map(|argument| self.value_type(argument)).collect();
                self.declared_type(generic, &arguments)
            }
            TypeKind::Array(element) => {
                let element = self.value_type(element);
                self.program.types.array_of(element)
            }
            TypeKind::Pointer(target) => {
                let target = self.value_type(target);
                self.program.types.pointer_to(target)
            }
            TypeKind::Function { params, results } => {
                let signature = self.signature_of(params, results);
                self.program.types.function_of(signature)
            }
            TypeKind::Inferred
            | TypeKind::Qualified(..)
            | TypeKind::FixedArray(..)
            | TypeKind::Grid(..) => self.bad_type(Diagnostic::new(
                Code::BadType,
                written.span,
                "this type cannot be used here",
            )),
        }
    }

    pub(in crate::check) fn built_in_type(&self, name: Name) -> Option<Ty> {
        self.policy.built_in_types.iter().find(|&&(key, _)| key == name.key).map(|&(_, ty)| ty)
    }

    fn declared_type(&mut self, written: &ast::Type<'a>, arguments: &[Ty]) -> Ty {
        let (name, found) = match written.kind {
            TypeKind::Named(name) => {
                self.complete_name(name, &[SymbolKind::Type]);
                (name, self.lookup(name, &[SymbolKind::Type]))
            }
            TypeKind::Member(outer, name) => match self
                .namespace_of(outer)
                .ok_or(outer)
                .map_err(|outer| self.resolve_type(outer))
            {
                Ok(namespace) => {
                    self.complete_in(namespace, name);
                    (name, self.declarations.scopes[namespace].find(name.key, &[SymbolKind::Type]))
                }
                Err(Ty::Error) => return Ty::Error,
                Err(outer) => (
                    name,
                    self.class_of(outer)
                        .and_then(|class| self.find_member(class, name.key, &[SymbolKind::Type])),
                ),
            },
            _ => {
                return self.bad_type(Diagnostic::new(
                    Code::BadType,
                    written.span,
                    "this type takes no more arguments",
                ));
            }
        };
        if let Some(symbols) = found {
            self.check_access(&symbols[0], name.span);
            let route =
                if matches!(written.kind, TypeKind::Named(_)) { Route::Bare } else { Route::Type };
            self.note_type_mention(name, &symbols[0], route);
            return self.type_of_symbol(&symbols[0], name, arguments);
        }
        let built_in = self.policy.built_in_types.iter().map(|&(key, _)| key);
        let written = built_in.filter(|key| key.starts_with(char::is_alphabetic));
        let help = self.did_you_mean(name, || {
            self.visible_names(&[SymbolKind::Type]).into_iter().chain(written)
        });
        let error =
            Diagnostic::new(Code::UnknownName, name.span, format!("unknown type `{}`", name.text));
        self.report_unknown(
            name,
            error.here("not declared in any file of the program").maybe_help(help),
        );
        self.warn_of_near_miss(name, |c| c.visible_names(&[SymbolKind::Type]));
        Ty::Error
    }

    pub(super) fn note_type_mention(&mut self, name: Name<'a>, symbol: &Symbol<'a>, route: Route) {
        let mention =
            Mention { name, declared: self.declared(symbol), route, is_type: true, receiver: None };
        self.rules().observe(self, Event::Mentioned(&mention));
        self.note_symbols(name, std::slice::from_ref(symbol), None);
    }

    pub(super) fn namespace_of(&mut self, mut written: &ast::Type<'a>) -> Option<ScopeId> {
        let mut inner = Vec::new();
        while let TypeKind::Member(outer, name) = written.kind {
            inner.push(name.key);
            written = outer;
        }
        let TypeKind::Named(first) = written.kind else { return None };
        let namespace = |symbols: Symbols| {
            if let Meaning::Namespace(scope) = symbols[0].meaning { Some(scope) } else { None }
        };
        let outermost = namespace(self.lookup(first, &[SymbolKind::Type])?)?;
        inner.into_iter().try_rfold(outermost, |scope, key| {
            namespace(self.declarations.scopes[scope].find(key, &[SymbolKind::Type])?)
        })
    }

    pub(in crate::check) fn type_of_symbol(
        &mut self,
        symbol: &Symbol<'a>,
        used: Name,
        arguments: &[Ty],
    ) -> Ty {
        match symbol.meaning {
            _ if arguments.contains(&Ty::Error) => Ty::Error,
            Meaning::Template(template) => self.apply_template(template, used, arguments),
            // An alias of an instance takes arguments anew.
            _ if !arguments.is_empty() => {
                let ty = self.type_of_symbol(symbol, used, &[]);
                match self.template_of(ty) {
                    Some(template) => self.apply_template(template, used, arguments),
                    None => self.wrong_type_arguments(used, 0, arguments.len()),
                }
            }
            Meaning::Type(ty) => {
                // The program's classes are complete from the start, so that rules may ask for ancestors.
                if let Ty::Class(class) = ty
                    && self.sources[symbol.name.span.file].privilege == Privilege::Dependency
                {
                    self.complete_class(class);
                }
                ty
            }
            Meaning::Alias(alias) => self.resolve_lazy(alias).ty,
            _ => self.bad_type(Diagnostic::new(
                Code::BadType,
                used.span,
                format!("`{}` is not a type", used.text),
            )),
        }
    }
}
