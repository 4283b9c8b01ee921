//! Functions as declarations: their signatures, and which method overrides which.

use pentad_bytecode::{Op, limits};
use pentad_parser::ast::{self, ClassKind, Modifier, Role};
use pentad_parser::{Code, Diagnostic};

use super::scope::{Meaning, ScopeId};
use super::{Checker, Dispatch, Sort};
use crate::program::{ClassId, Definition, Function, FunctionId, Method, MethodId};
use crate::types::{Signature, Ty};

/// What the checker knows of a function beyond its entry in the program.
#[derive(Clone, Copy)]
pub(super) struct FunctionInfo<'a> {
    pub(super) ast: &'a ast::Function<'a>,
    pub(super) scope: ScopeId,
    has_signature: bool,
    /// The virtual method that it implements.
    pub(super) method: Option<MethodId>,
    overrides: Option<FunctionId>,
}

/// How a library function without a block is performed.
pub(super) enum Primitive<'a> {
    /// By the language's rules.
    BuiltIn,
    Instruction(Op),
    Native(&'a str),
}

impl<'a> Checker<'a> {
    pub(super) fn info(&self, function: FunctionId) -> FunctionInfo<'a> {
        self.functions[function].expect("only declared functions have names")
    }

    fn info_mut(&mut self, function: FunctionId) -> &mut FunctionInfo<'a> {
        self.functions[function].as_mut().expect("only declared functions have names")
    }

    pub(crate) fn ast(&self, function: FunctionId) -> &'a ast::Function<'a> {
        self.info(function).ast
    }

    pub(crate) fn owner(&self, function: FunctionId) -> Option<ClassId> {
        self.scopes[self.info(function).scope].class
    }

    /// The function that introduced the method that this one overrides; else the function itself.
    pub(crate) fn original(&self, function: FunctionId) -> FunctionId {
        self.info(function)
            .method
            .map_or(function, |method| self.program.methods[method].implementations[0].1)
    }

    pub(super) fn primitive(&self, function: FunctionId) -> Option<Primitive<'a>> {
        let ast::Body::Native(name) = self.functions[function]?.ast.body else { return None };
        Some(if name == "built-in" {
            Primitive::BuiltIn
        } else {
            Op::named(name).map_or(Primitive::Native(name), Primitive::Instruction)
        })
    }

    /// The functions of the program's own files, in the order they were declared.
    pub(crate) fn own_functions(&self) -> impl Iterator<Item = FunctionId> {
        self.functions
            .indices()
            .filter(|&id| self.functions[id].is_some_and(|info| !self.is_library(info.ast.span)))
    }

    pub(super) fn declare_function(&mut self, scope: ScopeId, ast: &'a ast::Function<'a>) {
        let owner = self.scopes[scope].class;
        let may_overload = ast.role == Role::Constructor || self.is_library(ast.span);
        if !may_overload && !self.is_free(scope, ast.name, Sort::Function, "method") {
            return;
        }
        let name = match owner {
            Some(owner) => format!(
                "{}.{}",
                self.program.classes[owner].name.trim_start_matches('_'),
                ast.name.text
            ),
            None => ast.name.text.into(),
        };
        let signature = Signature { params: Vec::new(), result: Ty::Error };
        let function = self.program.functions.push(Function {
            name,
            span: ast.span,
            signature,
            definition: Definition::Unneeded,
        });
        self.functions.push(Some(FunctionInfo {
            ast,
            scope,
            has_signature: false,
            method: None,
            overrides: None,
        }));
        match (owner, ast.role) {
            (Some(class), Role::Constructor) => {
                return self.classes[class].constructors.push(function);
            }
            (Some(class), _) => self.declare_method(class, function),
            (None, _) => {}
        }
        self.scopes[scope].add(ast.name, ast.modifiers, Meaning::Function(function));
    }

    fn declare_method(&mut self, class: ClassId, function: FunctionId) {
        let ast::Function { name, modifiers, role, .. } = *self.ast(function);
        let base = self.program.classes[class].base;
        let inherited = base
            .and_then(|base| self.method_named(base, name.key))
            .filter(|&it| self.info(it).method.is_some());
        let is_marked = [Modifier::Virtual, Modifier::Override, Modifier::Abstract]
            .into_iter()
            .any(|it| modifiers.has(it));

        let problem = match inherited {
            _ if self.policy.dispatch == Dispatch::All => None,
            _ if is_marked
                && (role == Role::Static || self.classes[class].ast.kind != ClassKind::Class) =>
            {
                Some(("cannot be virtual", "only a class's methods can be, and no static one"))
            }
            Some(_) if !modifiers.has(Modifier::Override) => {
                Some(("replaces a virtual method", "mark it `override`"))
            }
            Some(it) if self.ast(it).modifiers.has(Modifier::Final) => {
                Some(("overrides a final method", "choose another name"))
            }
            None if modifiers.has(Modifier::Override) && !self.is_uncertain(Ty::Class(class)) => {
                Some(("overrides nothing", "no base class has a virtual method of this name"))
            }
            _ => None,
        };
        if let Some((problem, help)) = problem {
            return self.report(
                Diagnostic::new(Code::Override, name.span, format!("`{}` {problem}", name.text))
                    .help(help),
            );
        }
        if is_marked || self.policy.dispatch == Dispatch::All {
            let method =
                inherited.and_then(|inherited| self.info(inherited).method).unwrap_or_else(|| {
                    self.is_called.push(false);
                    self.program
                        .methods
                        .push(Method { name: name.text.into(), implementations: Vec::new() })
                });
            *self.info_mut(function) =
                FunctionInfo { method: Some(method), overrides: inherited, ..self.info(function) };
            self.program.methods[method].implementations.push((class, function));
            self.classes[class].methods.push(function);
        }
    }

    pub(crate) fn signature(&mut self, function: FunctionId) -> &Signature {
        if self.functions[function].is_some_and(|info| !info.has_signature) {
            self.info_mut(function).has_signature = true;
            self.program.functions[function].signature = self.resolve_signature(function);
        }
        &self.program.functions[function].signature
    }

    pub(super) fn resolve_signature(&mut self, function: FunctionId) -> Signature {
        let FunctionInfo { ast, scope, .. } = self.info(function);
        let mut signature =
            self.elsewhere(scope, ast.name.span, |c| c.signature_of(ast.params, ast.results));
        if let Some(class) = self.owner(function).filter(|_| ast.role != Role::Static) {
            let ty = self.classes[class].ty;
            let types = &mut self.program.types;
            // A method that may change a value gets the variable that holds it.
            let is_borrowed =
                !types.unbranded(ty).is_reference() && !ast.modifiers.has(Modifier::Pure);
            signature.params.insert(0, if is_borrowed { types.borrow_of(ty) } else { ty });
            if ast.role == Role::Constructor {
                // Giving the object back lets `new` be a single call.
                signature.result = ty;
            }
        }
        let width =
            |types: &[Ty]| types.iter().map(|&ty| self.program.types.width(ty)).sum::<usize>();
        if width(&signature.params).max(width(&[signature.result])) > limits::LIST_LENGTH {
            let message = format!("`{}` has too many parameters or results", ast.name.text);
            let limit =
                format!("at most {} values fit, counting the receiver", limits::LIST_LENGTH);
            self.report(Diagnostic::new(Code::Limit, ast.name.span, message).here(limit));
        }
        signature
    }

    /// The types of the parameters that are written in the source.
    pub(crate) fn written_params(&mut self, function: FunctionId) -> Vec<Ty> {
        let written = self.ast(function).params.len();
        let params = &self.signature(function).params;
        params[params.len().saturating_sub(written)..].into()
    }

    /// Reports overloads that take the same types.
    pub(super) fn check_distinct(&mut self, overloads: &[FunctionId]) {
        let mut seen = foldhash::HashMap::default();
        for &function in overloads {
            let params = self.written_params(function);
            let first = *seen.entry(params.clone()).or_insert(function);
            if first != function && !params.contains(&Ty::Error) {
                let name = self.ast(function).name;
                let message = format!(
                    "there is already a `{}` that takes {}",
                    name.text,
                    self.show_list(params)
                );
                let error = Diagnostic::new(Code::Duplicate, name.span, message);
                self.report(
                    error
                        .label(self.ast(first).name.span, "first declared here")
                        .here("declared again here"),
                );
            }
        }
    }

    pub(super) fn check_override(&mut self, function: FunctionId) {
        let Some(overridden) = self.info(function).overrides else { return };
        let [own, inherited] = [function, overridden].map(|it| Signature {
            params: self.written_params(it),
            result: self.signature(it).result,
        });
        if own == inherited || own.has_error() || inherited.has_error() {
            return;
        }
        let describe = |it: Signature| {
            format!("takes {} and returns {}", self.show_list(it.params), self.show(it.result))
        };
        let (name, inherited_at) = (self.ast(function).name, self.ast(overridden).name.span);
        let message = format!("`{}` does not match the method that it overrides", name.text);
        let mut error = Diagnostic::new(Code::Override, name.span, message)
            .here(format!("this one {}", describe(own)));
        error = if self.is_library(inherited_at) {
            error.help(format!("the inherited method {}", describe(inherited)))
        } else {
            let inherited = format!("the inherited method {}", describe(inherited));
            error
                .label(inherited_at, inherited)
                .help("repeat the types exactly, or choose another name")
        };
        self.report(error);
    }
}
