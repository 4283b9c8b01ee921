//! Which methods are virtual, which overrides which, and which implements an interface's.

use pentad_parser::ast::{self, ClassKind, Modifier, Role};
use pentad_parser::{Code, Diagnostic, Span};

use super::{ScopeId, Symbol};
use crate::check::{Checker, Dispatch, Overloading, Overriding, SymbolKind};
use crate::ir::{Build, ClassId, FunctionId, Method, MethodId, Signature, Ty};

impl<'a> Checker<'a> {
    /// The function that introduced the method that this one overrides; else the function itself.
    pub(crate) fn original(&self, function: FunctionId) -> FunctionId {
        self.info(function)
            .method
            .map_or(function, |method| self.program.methods[method].implementations[0].1)
    }

    pub(super) fn declare_method(&mut self, class: ClassId, function: FunctionId) {
        let info = self.info(function);
        let ast::Function { name, modifiers, role, generics, .. } = *info.ast;
        let class_ast = self.declarations.classes[class].ast;
        let is_marked = [Modifier::Virtual, Modifier::Override, Modifier::Abstract]
            .into_iter()
            .any(|it| modifiers.has(it));
        let can_be_virtual = role == Role::Method
            && generics.params.is_empty()
            && matches!(self.declarations.classes[class].ty, Ty::Class(_))
            && class_ast.kind != ClassKind::Struct;
        let is_implied = self.policy.dispatch == Dispatch::All
            || class_ast.kind == ClassKind::Interface
            || (class_ast.modifiers.has(Modifier::Virtual) && !self.is_extension(info.scope));
        let inherited = self.replaced_by(class, function);
        let inherited = inherited.filter(|&it| !self.merely_hides(function, it));

        let problem = match inherited.map(|it| self.info(it)) {
            _ if is_marked && !can_be_virtual => Some((
                "cannot be virtual",
                "only a class's methods can be, and no static or generic one",
            )),
            _ if self.policy.dispatch == Dispatch::All => None,
            Some(it) if !it.is_virtual => Some((
                "replaces a method that is not virtual",
                "mark the inherited method as virtual",
            )),
            Some(_) if !modifiers.has(Modifier::Override) => {
                Some(("replaces a virtual method", "mark it as an override"))
            }
            Some(it)
                if it.ast.modifiers.has(Modifier::Final)
                    && self.policy.overriding == Overriding::ByName =>
            {
                Some(("overrides a final method", "choose another name"))
            }
            None if modifiers.has(Modifier::Override) && !self.is_uncertain(Ty::Class(class)) => {
                Some(("overrides nothing", "no base class has such a virtual method"))
            }
            _ => None,
        };
        if let Some((problem, help)) = problem {
            self.report(
                Diagnostic::new(Code::Override, name.span, format!("`{}` {problem}", name.text))
                    .help(help),
            );
        } else if can_be_virtual && (is_marked || is_implied) {
            let method = inherited.and_then(|inherited| self.info(inherited).method);
            self.implement(class, function, method);
            let info = self.info_mut(function);
            (info.is_virtual, info.overrides) = (true, inherited);
        } else if generics.params.is_empty() {
            self.give_own_method(function, info.scope);
        }
    }

    /// The library gains methods as time goes by, and one that a program had first must stay its own.
    fn merely_hides(&mut self, function: FunctionId, inherited: FunctionId) -> bool {
        let ast::Function { name, modifiers, .. } = *self.ast(function);
        let hides = self.is_library_function(inherited)
            && !self.is_virtual(inherited)
            && !modifiers.has(Modifier::Override);
        if hides {
            let message = format!("`{}` hides a method that is not virtual", name.text);
            let warning = Diagnostic::new(Code::Refused, name.span, message);
            self.report(warning.here("the original refuses this").help("choose another name"));
        }
        hides
    }

    fn is_extension(&self, scope: ScopeId) -> bool {
        self.declarations.scopes[scope].home.is_some()
    }

    /// Where the language checks every receiver, a plain method is a virtual one that nothing overrides.
    pub(super) fn give_own_method(&mut self, function: FunctionId, declared_in: ScopeId) {
        if let Some(class) = self.owner(function)
            && self.policy.dispatch == Dispatch::MarkedAndChecked
            && self.ast(function).role == Role::Method
            && self.declarations.classes[class].ty == Ty::Class(class)
            && self.declarations.classes[class].ast.kind != ClassKind::Interface
            && !self.is_extension(declared_in)
        {
            self.implement(class, function, None);
        }
    }

    fn implement(&mut self, class: ClassId, function: FunctionId, inherited: Option<MethodId>) {
        let method = inherited.unwrap_or_else(|| {
            self.program.methods.push(Method {
                name: self.ast(function).name.text.into(),
                implementations: Vec::new(),
            })
        });
        self.info_mut(function).method = Some(method);
        self.program.methods[method].implementations.push((class, function));
        self.declarations.classes[class].methods.push(function);
        if self.worklist.is_called(method) && self.worklist.is_live(class) {
            self.need(function);
        }
    }

    /// The inherited method that a function takes the place of. Without overloading, a plain method
    /// is merely hidden.
    fn replaced_by(&mut self, class: ClassId, function: FunctionId) -> Option<FunctionId> {
        let base = self.program.classes[class].base?;
        if self.policy.overriding == Overriding::BySignature {
            return self.replaced_by_signature(function);
        } else if self.policy.overloading == Overloading::Constructors {
            return self
                .method_named(base, self.ast(function).name.key)
                .filter(|&it| self.info(it).is_virtual);
        }
        let is_plain_method =
            |c: &Self, it| c.ast(it).role == Role::Method && !c.is_extension(c.info(it).scope);
        let twin = self
            .same_in(base, function)
            .filter(|&it| is_plain_method(self, it) && is_plain_method(self, function));
        twin.filter(|&it| {
            self.owner(it)
                .is_some_and(|owner| self.declarations.classes[owner].ast.kind == ClassKind::Class)
        })
    }

    /// The nearest member of a class with the name and the parameters of `function`.
    fn same_in(&mut self, class: ClassId, function: FunctionId) -> Option<FunctionId> {
        let ast = self.ast(function);
        let symbols = self
            .find_member(class, ast.name.key, &[SymbolKind::Function])
            .filter(|_| ast.generics.params.is_empty())?;
        let is_conversion = matches!(self.policy.overloading, Overloading::Nearest { conversions } if conversions == ast.name.key);
        symbols.iter().filter_map(Symbol::function).find(|&other| {
            other == function
                || (self.ast(other).generics.params.is_empty()
                    && self.written_params(other) == self.written_params(function)
                    && (!is_conversion
                        || self.written_signature(other).result
                            == self.written_signature(function).result))
        })
    }

    /// Reports a function that cannot stand in for `inherited`.
    pub(in crate::check) fn check_override(&mut self, function: FunctionId, inherited: FunctionId) {
        if self.policy.overriding == Overriding::BySignature
            && self.matches(function, inherited) != Some(false)
        {
            return;
        }
        let (name, inherited_at) = (self.ast(function).name, self.ast(inherited).name.span);
        let [own, inherited] = [function, inherited].map(|it| self.written_signature(it));
        let narrows = self.policy.overloading != Overloading::Constructors
            && self.upcast(self.zero(own.result), inherited.result).is_ok();
        if (self.policy.overriding == Overriding::ByName
            && own.params == inherited.params
            && (own.result == inherited.result || narrows))
            || own.has_error()
            || inherited.has_error()
        {
            return;
        }
        let describe = |it: Signature| {
            format!("takes {} and returns {}", self.show_list(it.params), self.show(it.result))
        };
        let message = format!("`{}` does not match the method that it overrides", name.text);
        let error = Diagnostic::new(Code::Override, name.span, message)
            .here(format!("this one {}", describe(own)));
        let inherited = format!("the inherited method {}", describe(inherited));
        self.report(if self.is_library(inherited_at) {
            error.help(inherited)
        } else {
            error
                .label(inherited_at, inherited)
                .help("repeat the types exactly, or choose another name")
        });
    }

    /// The function that an object of a class runs for a method of one of its ancestors.
    pub(in crate::check) fn implementation(
        &mut self,
        class: ClassId,
        method: FunctionId,
    ) -> Option<FunctionId> {
        let nearest = match self.policy.overloading {
            _ if self.policy.overriding == Overriding::BySignature => {
                let all = &self.program.methods[self.info(method).method?].implementations;
                let own = |ancestor| all.iter().find(|&&(owner, _)| owner == ancestor);
                self.spend(all.len());
                self.program.lineage(class).find_map(own).map(|&(_, function)| function)
            }
            Overloading::Constructors => self.method_named(class, self.ast(method).name.key),
            _ => self.same_in(class, method),
        };
        nearest.filter(|&it| {
            !self.ast(it).modifiers.has(Modifier::Abstract) && self.ast(it).role == Role::Method
        })
    }

    /// Reports at `span` if a class lacks the code for one of its methods; true if it has it all.
    pub(crate) fn require_implemented(&mut self, class: ClassId, span: Span) -> bool {
        let ancestors = self.program.ancestry(class);
        let methods = ancestors
            .flat_map(|class| &self.declarations.classes[class].methods)
            .copied()
            .inspect(|_| self.spend(1));
        let abstracts: Vec<_> =
            methods.filter(|&it| self.ast(it).modifiers.has(Modifier::Abstract)).collect();
        let Some(missing) =
            abstracts.into_iter().find(|&it| self.implementation(class, it).is_none())
        else {
            return true;
        };
        let (class, missing) =
            (&self.program.classes[class].name, &self.program.functions[missing].name);
        let error = Diagnostic::new(
            Code::Override,
            span,
            format!("`{class}` does not implement `{missing}`"),
        );
        self.report(
            error.help("give the method a body there; until then the class can have no objects"),
        );
        false
    }
}
