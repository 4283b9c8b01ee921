//! Functions as declarations, and their signatures.

use pentad_bytecode::{Op, limits};
use pentad_parser::ast::{self, Modifier, Role};
use pentad_parser::{Code, Diagnostic};

use super::{Meaning, ScopeId, Symbol};
use crate::check::reports::DECLARATION;
use crate::check::{Checker, ImplicitParameters, Overloading, Overriding, Receivers, SymbolKind};
use crate::ir::{ClassId, Definition, Function, FunctionId, MethodId, Signature, Ty};

/// What the checker knows of a function beyond what the typed program has.
#[derive(Clone, Copy)]
pub(in crate::check) struct FunctionInfo<'a> {
    pub(in crate::check) ast: &'a ast::Function<'a>,
    pub(in crate::check) scope: ScopeId,
    pub(in crate::check) owner: Option<ClassId>,
    /// Whether it is checked even if nothing needs it.
    is_own: bool,
    has_signature: bool,
    /// The method that a call of it goes through.
    pub(in crate::check) method: Option<MethodId>,
    pub(in crate::check) is_virtual: bool,
    pub(in crate::check) overrides: Option<FunctionId>,
}

/// How a library function without a block is performed.
pub(in crate::check) enum Primitive<'a> {
    /// By the language's rules.
    BuiltIn,
    Instruction(Op),
    Native(&'a str),
}

impl<'a> Checker<'a> {
    pub(in crate::check) fn info(&self, function: FunctionId) -> FunctionInfo<'a> {
        self.declarations.functions[function].expect("only declared functions have names")
    }

    pub(super) fn info_mut(&mut self, function: FunctionId) -> &mut FunctionInfo<'a> {
        self.declarations.functions[function].as_mut().expect("only declared functions have names")
    }

    pub(crate) fn ast(&self, function: FunctionId) -> &'a ast::Function<'a> {
        self.info(function).ast
    }

    /// The inherited method whose place it takes.
    pub(crate) fn overridden(&self, function: FunctionId) -> Option<FunctionId> {
        self.info(function).overrides
    }

    pub(crate) fn is_virtual(&self, function: FunctionId) -> bool {
        self.info(function).is_virtual
    }

    pub(crate) fn owner(&self, function: FunctionId) -> Option<ClassId> {
        self.info(function).owner
    }

    pub(in crate::check) fn primitive(&self, function: FunctionId) -> Option<Primitive<'a>> {
        let ast::Body::Native(name) = self.declarations.functions[function]?.ast.body else {
            return None;
        };
        Some(if name == "built-in" {
            Primitive::BuiltIn
        } else {
            Op::named(name).map_or(Primitive::Native(name), Primitive::Instruction)
        })
    }

    /// The functions of the program's own files that are not generic, in the order they were declared.
    pub(crate) fn own_functions(&self) -> impl Iterator<Item = FunctionId> {
        self.declarations.functions.indices().filter(|&id| self.is_own(id))
    }

    /// Every function that has a declaration, the library's too.
    pub(crate) fn declared_functions(&self) -> Vec<FunctionId> {
        self.declarations
            .functions
            .indices()
            .filter(|&id| self.declarations.functions[id].is_some())
            .collect()
    }

    /// Declares a function that is written inside another, but sees nothing of it.
    pub(crate) fn declare_nested_function(&mut self, ast: &'a ast::Function<'a>) -> FunctionId {
        self.new_function(ast.name.text.into(), ast, ScopeId::GLOBAL, None)
    }

    /// Declares a method that nothing can name.
    pub(crate) fn declare_unnamed_method(
        &mut self,
        class: ClassId,
        ast: &'a ast::Function<'a>,
    ) -> FunctionId {
        let name = format!("{}.{}", self.class_name(class), ast.name.text);
        let function =
            self.new_function(name, ast, self.declarations.classes[class].scope, Some(class));
        self.info_mut(function).is_own = self.is_program(ast.span);
        function
    }

    pub(in crate::check) fn is_own(&self, function: FunctionId) -> bool {
        self.declarations.functions[function].is_some_and(|info| info.is_own)
    }

    pub(in crate::check) fn new_function(
        &mut self,
        name: String,
        ast: &'a ast::Function<'a>,
        scope: ScopeId,
        owner: Option<ClassId>,
    ) -> FunctionId {
        self.spend_on(ast.name.span, DECLARATION);
        self.declarations.functions.push(Some(FunctionInfo {
            ast,
            scope,
            owner,
            is_own: false,
            has_signature: false,
            method: None,
            is_virtual: false,
            overrides: None,
        }));
        let signature = Signature { params: Vec::new(), result: Ty::Error };
        self.program.functions.push(Function {
            name,
            span: ast.span,
            signature,
            definition: Definition::Unneeded,
        })
    }

    pub(super) fn declare_function(&mut self, scope: ScopeId, ast: &'a ast::Function<'a>) {
        let (owner, is_generic) =
            (self.declarations.scopes[scope].class, !ast.generics.params.is_empty());
        // No program can call what has a hidden name, so there may be many.
        let may_overload = ast.role == Role::Constructor
            || ast.name.key.starts_with('#')
            || self.is_library(ast.span)
            || self.policy.overloading != Overloading::Constructors;
        let what = if owner.is_some() { "method" } else { "function" };
        if !(may_overload
            || self.is_free(scope, ast.name, ast.modifiers, SymbolKind::Function, what))
            || !(is_generic || self.condition_holds(scope, ast.generics))
        {
            return;
        }
        let class_name =
            owner.map(|owner| self.program.classes[owner].name.trim_start_matches('_'));
        let name =
            class_name.map_or(ast.name.text.into(), |class| format!("{class}.{}", ast.name.text));
        let function = self.new_function(name, ast, scope, owner);
        self.info_mut(function).is_own = !is_generic && self.is_program(ast.span);
        match (owner, ast.role) {
            (Some(class), Role::Constructor) => {
                return self.declarations.classes[class].constructors.push(function);
            }
            (Some(class), _) => self.declare_method(class, function),
            (None, _) => {}
        }
        self.add_symbol(
            scope,
            ast.name,
            self.modifiers_of(ast, owner),
            Meaning::Function(function),
        );
    }

    pub(crate) fn signature(&mut self, function: FunctionId) -> &Signature {
        if self.declarations.functions[function].is_some_and(|info| !info.has_signature) {
            self.info_mut(function).has_signature = true;
            self.program.functions[function].signature = self.resolve_signature(function);
        }
        &self.program.functions[function].signature
    }

    /// `None` if finding it would be an error. The error is left for a real use.
    pub(crate) fn signature_if_known(&mut self, function: FunctionId) -> Option<Signature> {
        self.quietly(|c| c.resolve_signature(function))
    }

    pub(in crate::check) fn resolve_signature(&mut self, function: FunctionId) -> Signature {
        let FunctionInfo { ast, scope, owner, .. } = self.info(function);
        let mut signature =
            self.outside_body(scope, ast.name.span, |c| c.signature_of(ast.params, ast.results));
        if let Some(class) = owner.filter(|_| ast.role != Role::Static) {
            let ty = self.declarations.classes[class].ty;
            let types = &self.program.types;
            // A method that may change a value gets the variable that holds it.
            let is_borrowed = match self.policy.receivers {
                Receivers::Variables => {
                    !types.unbranded(ty).is_reference() && !ast.modifiers.has(Modifier::Pure)
                }
                Receivers::Bound => matches!(ty, Ty::Struct(_)),
            };
            let receiver = match is_borrowed {
                true if self.rules().gives_out_address(self, class) => {
                    self.program.types.pointer_to(ty)
                }
                true => self.program.types.borrow_of(ty),
                false => ty,
            };
            if self.parameter_count(function) > ast.params.len() {
                let inherited = self.written_params(self.original(function));
                signature.params.extend(&inherited[ast.params.len()..]);
            }
            let ImplicitParameters { receiver, others } = self
                .implicit_parameters(function)
                .unwrap_or(ImplicitParameters { receiver, others: Vec::new() });
            signature
                .params
                .splice(..0, [receiver].into_iter().chain(others.into_iter().map(|(_, ty)| ty)));
            if ast.role == Role::Constructor && !is_borrowed {
                // Giving the object back lets `new` be a single call.
                signature.result = ty;
            }
        }
        signature
    }

    pub(in crate::check) fn implicit_parameters(
        &mut self,
        function: FunctionId,
    ) -> Option<ImplicitParameters> {
        let is_method = self.ast(function).role == Role::Method && self.owner(function).is_some();
        is_method.then(|| self.rules().implicit_parameters(self, function))?
    }

    /// How many arguments a call can give: also for the parameters that an override leaves out.
    pub(in crate::check) fn parameter_count(&self, function: FunctionId) -> usize {
        let count = |it| self.ast(it).params.len();
        match self.policy.overriding {
            Overriding::ByName => count(function),
            Overriding::BySignature => count(function).max(count(self.original(function))),
        }
    }

    /// The types of the parameters that are written in the source.
    pub(crate) fn written_params(&mut self, function: FunctionId) -> Vec<Ty> {
        let written = self.parameter_count(function);
        let params = &self.signature(function).params;
        params[params.len().saturating_sub(written)..].into()
    }

    /// The signature without a receiver.
    pub(in crate::check) fn written_signature(&mut self, function: FunctionId) -> Signature {
        Signature { params: self.written_params(function), result: self.signature(function).result }
    }

    pub(in crate::check) fn check_size(&mut self, function: FunctionId) {
        let Signature { params, result } = self.signature(function).clone();
        if params.into_iter().map(|ty| self.width(ty)).sum::<usize>().max(self.width(result))
            > limits::LIST_LENGTH
        {
            let name = self.ast(function).name;
            let message = format!("`{}` has too many parameters or results", name.text);
            let limit =
                format!("at most {} values fit, counting the receiver", limits::LIST_LENGTH);
            self.report(Diagnostic::new(Code::Limit, name.span, message).here(limit));
        }
    }

    /// Reports an earlier overload that takes the same types.
    pub(in crate::check) fn check_distinct(&mut self, function: FunctionId) {
        let FunctionInfo { ast, scope, owner, is_own: true, .. } = self.info(function) else {
            return;
        };
        if self.policy.overloading == Overloading::Unchecked || ast.name.key.starts_with('#') {
            return;
        }
        let mut earlier: Vec<FunctionId> = match owner.filter(|_| ast.role == Role::Constructor) {
            Some(class) => self.declarations.classes[class].constructors.clone(),
            None => {
                let symbols = self.declarations.scopes[self.home(scope, ast.name, ast.modifiers)]
                    .find(ast.name.key, &[SymbolKind::Function]);
                symbols.iter().flatten().filter_map(Symbol::function).collect()
            }
        };
        self.spend_on(ast.name.span, earlier.len());
        earlier.retain(|&it| {
            it < function
                && self.is_own(it)
                && self.ast(it).params.len() == ast.params.len()
                && self.extension_namespace(it) == self.extension_namespace(function)
        });
        let own = self.written_signature(function);
        let result_counts = matches!(self.policy.overloading, Overloading::Nearest { conversions } if conversions == ast.name.key);
        let is_twin = |other: Signature| {
            other.params == own.params && (other.result == own.result || !result_counts)
        };
        if let Some(twin) = earlier
            .into_iter()
            .find(|&it| is_twin(self.written_signature(it)))
            .filter(|_| !own.has_error())
        {
            let message = format!(
                "there is already a `{}` that takes {}",
                ast.name.text,
                self.show_list(own.params)
            );
            let error = Diagnostic::new(Code::Duplicate, ast.name.span, message);
            self.report(
                error
                    .label(self.ast(twin).name.span, "first declared here")
                    .here("declared again here"),
            );
        }
    }
}
