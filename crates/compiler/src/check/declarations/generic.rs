//! Generic classes, aliases and functions. They are templates: each list of type arguments makes a
//! declaration of its own, which is checked for those types alone.

use super::SymbolKind;
use std::collections::BTreeSet;

use foldhash::HashMap;
use pentad_parser::ast::{self, Modifiers, Name, TypeKind};
use pentad_parser::{Code, Diagnostic, Span};

use super::scope::Scope;
use super::{Meaning, ScopeId};
use crate::check::Checker;
use crate::ir::{ClassId, FunctionId, Ty, ids};

ids!(TemplateId);

/// The most instances in a program, of classes and of functions each.
const MAX_INSTANCES: usize = 10_000;
/// The longest that a list of type arguments, or an alias's type, may be when written out, in bytes.
const MAX_SPELLING: usize = 1000;

#[derive(Clone)]
pub(super) struct Template<'a> {
    pub(super) generic: Generic<'a>,
    scope: ScopeId,
    pub(super) extensions: Vec<(ScopeId, &'a ast::Class<'a>)>,
    instances: HashMap<Vec<Ty>, ClassId>,
}

impl Template<'_> {
    /// Oldest first.
    pub(super) fn instances(&self) -> BTreeSet<ClassId> {
        self.instances.values().copied().collect()
    }
}

#[derive(Clone, Copy)]
pub(super) enum Generic<'a> {
    Class(&'a ast::Class<'a>),
    Alias(&'a ast::Alias<'a>),
}

impl<'a> Checker<'a> {
    pub(super) fn new_template(&mut self, scope: ScopeId, generic: Generic<'a>) -> Meaning<'a> {
        Meaning::Template(self.declarations.templates.push(Template {
            generic,
            scope,
            extensions: Vec::new(),
            instances: HashMap::default(),
        }))
    }

    /// A scope in which type parameters stand for their arguments.
    pub(in crate::check) fn bind(
        &mut self,
        parent: ScopeId,
        params: &[Name<'a>],
        arguments: &[Ty],
    ) -> ScopeId {
        let mut bindings = Scope::inside(parent, None);
        for (&param, &argument) in params.iter().zip(arguments) {
            bindings.add(param, Modifiers::NONE, Meaning::Type(argument));
        }
        self.declarations.scopes.push(bindings)
    }

    pub(super) fn condition_holds(&mut self, scope: ScopeId, generics: ast::Generics<'a>) -> bool {
        generics.condition.is_none_or(|condition| {
            self.outside_body(scope, condition.span, |c| c.rules().generic_condition(c, condition))
        })
    }

    /// Stops a generic that makes ever new instances of itself.
    fn may_instantiate(&mut self, arguments: &[Ty], span: Span) -> bool {
        let problem = if self.type_names(arguments.iter().copied()).len() > MAX_SPELLING {
            format!("these type arguments take more than {MAX_SPELLING} characters to write")
        } else if self.declarations.function_instances.len().max(self.declarations.class_instances)
            >= MAX_INSTANCES
        {
            format!("the program has more than {MAX_INSTANCES} instances of generics")
        } else {
            return true;
        };
        self.exhaust(
            Diagnostic::new(Code::Limit, span, problem)
                .help("does a generic use itself with ever larger types?"),
        );
        false
    }

    /// Aliases of aliases could otherwise double a type's size at each step.
    pub(super) fn aliased_type(&mut self, alias: &ast::Alias<'a>) -> Ty {
        let ty = self.resolve_type(&alias.ty);
        if self.type_names([ty]).len() <= MAX_SPELLING {
            return ty;
        }
        let message = format!("this type takes more than {MAX_SPELLING} characters to write out");
        self.bad_type(Diagnostic::new(Code::Limit, alias.name.span, message))
    }

    /// The type that a generic's name stands for, with these arguments.
    pub(in crate::check) fn apply_template(
        &mut self,
        template: TemplateId,
        used: Name,
        arguments: &[Ty],
    ) -> Ty {
        let Template { generic, scope, .. } = self.declarations.templates[template];
        let generics = match generic {
            Generic::Class(ast) => ast.generics,
            Generic::Alias(ast) => ast.generics,
        };
        let is_instance = |&class: &ClassId| matches!(generic, Generic::Class(ast) if std::ptr::eq(ast, self.declarations.classes[class].ast));
        // Inside a generic class, its bare name means the instance.
        if let Some(class) =
            self.enclosing_classes().find(is_instance).filter(|_| arguments.is_empty())
        {
            return self.declarations.classes[class].ty;
        } else if arguments.len() != generics.params.len() {
            return self.wrong_type_arguments(used, generics.params.len(), arguments.len());
        }
        let is_known = self.declarations.templates[template].instances.contains_key(arguments);
        if !is_known && !self.may_instantiate(arguments, used.span) {
            return Ty::Error;
        }
        if let Generic::Alias(alias) = generic {
            let bindings = self.bind(scope, generics.params, arguments);
            return self.outside_body(bindings, alias.name.span, |c| c.aliased_type(alias));
        }
        match self.instantiate_class(template, arguments) {
            Some(class) => self.declarations.classes[class].ty,
            None => {
                let message = format!(
                    "`{}` does not accept {}",
                    used.text,
                    self.show_list(arguments.iter().copied())
                );
                let error = Diagnostic::new(Code::BadType, used.span, message).here("used here");
                self.bad_type(
                    generics
                        .condition
                        .into_iter()
                        .fold(error, |error, it| error.label(it.span, "this does not hold")),
                )
            }
        }
    }

    /// The generic class that a type is an instance of.
    pub(in crate::check) fn template_of(&self, ty: Ty) -> Option<TemplateId> {
        let (Ty::Class(class) | Ty::Struct(class)) = ty else { return None };
        let own = self.declarations.classes[class].ast;
        self.spend(self.declarations.templates.len());
        let is_own =
            |it: &Template| matches!(it.generic, Generic::Class(ast) if std::ptr::eq(ast, own));
        self.declarations.templates.position(is_own)
    }

    pub(super) fn wrong_type_arguments(&mut self, used: Name, wanted: usize, given: usize) -> Ty {
        let message = format!(
            "`{}` takes {wanted} type argument{}, not {given}",
            used.text,
            if wanted == 1 { "" } else { "s" }
        );
        self.bad_type(Diagnostic::new(Code::BadType, used.span, message))
    }

    /// `None` if the class's condition does not hold.
    pub(in crate::check) fn instantiate_class(
        &mut self,
        template: TemplateId,
        arguments: &[Ty],
    ) -> Option<ClassId> {
        let Template { generic: Generic::Class(ast), scope, ref instances, .. } =
            self.declarations.templates[template]
        else {
            return None;
        };
        if let Some(&known) = instances.get(arguments) {
            return Some(known);
        }
        let bindings = self.bind(scope, ast.generics.params, arguments);
        if !self.condition_holds(bindings, ast.generics) {
            return None;
        }
        let class = self.new_class(bindings, ast, arguments);
        self.declarations.class_instances += 1;
        self.declarations.classes[class].extensions =
            self.declarations.templates[template].extensions.clone();
        self.spend(self.declarations.classes[class].extensions.len());
        self.declarations.templates[template].instances.insert(arguments.into(), class);
        Some(class)
    }

    /// The function itself if it is not generic; `None` if it does not take these types.
    pub(crate) fn instantiate_function(
        &mut self,
        function: FunctionId,
        arguments: &[Ty],
    ) -> Option<FunctionId> {
        let info = self.info(function);
        if info.ast.generics.params.len() != arguments.len() {
            return None;
        } else if arguments.is_empty() {
            return Some(function);
        }
        let key = (function, arguments.to_vec());
        if let Some(&known) = self.declarations.function_instances.get(&key) {
            return Some(known);
        }
        let bindings = self.bind(info.scope, info.ast.generics.params, arguments);
        if !(self.may_instantiate(arguments, self.span())
            && self.condition_holds(bindings, info.ast.generics))
        {
            return None;
        }
        let name = format!(
            "{}<{}>",
            self.program.functions[function].name,
            self.type_names(arguments.iter().copied())
        );
        let instance = self.new_function(name, info.ast, bindings, info.owner);
        self.give_own_method(instance, info.scope);
        self.declarations.function_instances.insert(key, instance);
        Some(instance)
    }

    /// A function's type arguments, such that each written type is exactly the type paired with it.
    pub(crate) fn infer<'w>(
        &mut self,
        function: FunctionId,
        pairs: impl IntoIterator<Item = (&'w ast::Type<'a>, Ty)>,
    ) -> Option<Vec<Ty>>
    where
        'a: 'w,
    {
        let params = self.ast(function).generics.params;
        let mut found = vec![None; params.len()];
        let scope = self.info(function).scope;
        let agree = self.outside_body(scope, self.span(), |c| {
            pairs.into_iter().all(|(written, ty)| c.unify(params, &mut found, written, ty))
        });
        found.into_iter().collect::<Option<_>>().filter(|_| agree)
    }

    /// False if a parameter would need two types. Whatever else differs is left for the call to find.
    fn unify(
        &mut self,
        params: &[Name],
        found: &mut [Option<Ty>],
        written: &ast::Type<'a>,
        ty: Ty,
    ) -> bool {
        let types = &self.program.types;
        let pairs: Vec<(&ast::Type<'a>, Ty)> = match (&written.kind, ty) {
            (_, Ty::Null | Ty::Error) => Vec::new(),
            (TypeKind::Named(name), _) => {
                let param = params.iter().position(|param| param.key == name.key);
                return param.is_none_or(|param| *found[param].get_or_insert(ty) == ty);
            }
            (TypeKind::Array(inner), Ty::Array(element))
            | (TypeKind::Pointer(inner), Ty::Pointer(element)) => {
                vec![(inner, types[element])]
            }
            // A grid is stored as its elements, then its lengths.
            (TypeKind::Grid(inner, _), Ty::Branded(_)) => types
                .element(types.members(types.unbranded(ty))[0])
                .map(|element| (*inner, element))
                .into_iter()
                .collect(),
            (TypeKind::Function { params, results }, Ty::Function(signature)) => {
                let signature = &types[signature];
                let params =
                    params.iter().map(|param| &param.ty).zip(signature.params.iter().copied());
                params.chain(results.iter().zip([signature.result])).collect()
            }
            (TypeKind::Applied(generic, arguments), _) => {
                let given = self.nested(written.span, |c| c.arguments_in(generic, ty));
                let pairs = arguments.iter().zip(given.unwrap_or_default());
                pairs.filter_map(|(written, ty)| Some((written, ty?))).collect()
            }
            _ => Vec::new(),
        };
        pairs.into_iter().all(|(written, ty)| self.unify(params, found, written, ty))
    }

    /// What a generic's arguments must be for it to be this type, or one of its ancestors.
    fn arguments_in(&mut self, generic: &ast::Type<'a>, ty: Ty) -> Vec<Option<Ty>> {
        let (TypeKind::Named(name) | TypeKind::Member(_, name)) = generic.kind else {
            return Vec::new();
        };
        let found = match generic.kind {
            TypeKind::Member(outer, _) => self
                .namespace_of(outer)
                .and_then(|it| self.find_in(it, name.key, &[SymbolKind::Type])),
            _ => self.lookup(name, &[SymbolKind::Type]),
        };
        if let Some(Meaning::Template(template)) = found.map(|it| it[0].meaning)
            && let Template { generic: Generic::Alias(alias), scope, .. } =
                self.declarations.templates[template]
        {
            let params = alias.generics.params;
            let mut found = vec![None; params.len()];
            self.outside_body(scope, name.span, |c| c.unify(params, &mut found, &alias.ty, ty));
            return found;
        }
        let (Ty::Class(class) | Ty::Struct(class)) = ty else { return Vec::new() };
        self.complete_class(class);
        let mut ancestors = self.program.ancestry(class).map(|it| &self.declarations.classes[it]);
        let instance = ancestors.find(|it| it.ast.name.key == name.key);
        instance.into_iter().flat_map(|it| &it.arguments).copied().map(Some).collect()
    }
}
