//! The embedder's functions and classes.

use pentad_bytecode::{Form, FormId, HOST_PREFIX};
use pentad_parser::Span;
use pentad_parser::ast::{self, Modifier, Modifiers};

use super::forms::Layout;
use crate::check::Checker;
use crate::check::declarations::Primitive;
use crate::ir::{ClassId, Definition, FunctionId, Signature};

impl Checker<'_> {
    /// Whether this is part of what the embedder has declared.
    pub(crate) fn is_lent(&self, span: Span) -> bool {
        self.sources.lent.as_ref().is_some_and(|&(file, _)| file == span.file)
    }

    pub(crate) fn host_class_named(&self, name: &str) -> Option<ClassId> {
        let is_it = |it: ast::Name| self.is_lent(it.span) && it.text == name;
        self.classes().find(|&class| is_it(self.class_ast(class).name))
    }

    /// The getters and setters that the embedder has declared with this name.
    pub(crate) fn host_accessors(&self, name: &str) -> impl Iterator<Item = &crate::HostFunction> {
        let all = self.sources.lent.iter().flat_map(|(_, host)| &host.functions);
        all.filter(move |it| it.is_accessor() && it.name == name)
    }

    /// A function's own, and those that make a method of the embedder's a property in any language.
    pub(in crate::check) fn modifiers_of(
        &self,
        ast: &ast::Function,
        owner: Option<ClassId>,
    ) -> Modifiers {
        let class = owner.filter(|_| self.is_lent(ast.span)).map(|it| self.class_name(it));
        match class.is_some() && self.host_accessors(ast.name.text).any(|it| it.class() == class) {
            true => ast.modifiers | Modifier::Property | Modifier::Accessor,
            false => ast.modifiers,
        }
    }

    /// For the program, a function of the embedder's hides those of the library that it could be taken
    /// for. The library's own calls never mean it.
    pub(in crate::check) fn settle_lent_overloads(
        &mut self,
        candidates: &mut Vec<FunctionId>,
        at: Span,
    ) {
        let is_lent = |c: &Self, it: FunctionId| c.is_lent(c.ast(it).span);
        if candidates.len() < 2 || self.sources.lent.is_none() {
            return;
        }
        let Some(&lent) =
            candidates.iter().find(|&&it| is_lent(self, it) && self.owner(it).is_none())
        else {
            return;
        };
        let params = self.written_params(lent);
        candidates.retain(|&it| match (it == lent, self.is_library(at)) {
            (is_it, true) => !is_it,
            (true, _) => true,
            _ => {
                !matches!(self.primitive(it), Some(Primitive::BuiltIn))
                    && self.written_params(it) != params
            }
        });
    }

    /// If a native is the embedder's, and its types need converting, gives it a body that does so.
    pub(in crate::check) fn import(&mut self, function: FunctionId, name: &str) {
        if !name.starts_with(HOST_PREFIX) {
            return;
        }
        let signature = self.signature(function).clone();
        if signature.has_error() {
            return;
        }
        let params: Vec<FormId> = signature.params.iter().map(|&ty| self.form_of(ty)).collect();
        let result = self.form_of(signature.result);
        let is_plain = |c: &mut Self, form: FormId| {
            matches!(c.border.layouts[form], Layout::Same)
                && matches!(
                    c.interface().forms[form].0,
                    Form::Nothing | Form::Scalar(_) | Form::Text(_) | Form::TerminatedText(_)
                )
        };
        if params.iter().chain([&result]).all(|&form| is_plain(self, form)) {
            return;
        }
        self.border.has_rich_imports = true;
        let carriers = Signature {
            params: params.iter().map(|&form| self.carrier(form)).collect(),
            result: self.carrier(result),
        };
        let native = self.declare_synthetic(name, self.library_span(), carriers);
        self.program.functions[native].definition = Definition::Native(name.into());
        self.interface().imports.push((native, params, result));
        self.define(function, |c, arguments| {
            let arguments = arguments.into_iter().map(|it| c.carried(it)).collect();
            let call = c.call(native, arguments);
            c.received(call, signature.result, result)
        });
        self.define_converters();
    }
}
