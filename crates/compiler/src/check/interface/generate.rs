//! Functions and globals that the compiler writes itself.

use pentad_parser::Span;

use crate::check::Checker;
use crate::check::declarations::ScopeId;
use crate::ir::{
    Base, Build, ClassId, Definition, Expr, Function, FunctionId, Global, Kind, LocalId, Signature,
    Ty,
};

impl Checker<'_> {
    /// Makes a function whose code is charged to `span`. `build` gets its parameters and gives its
    /// result.
    pub(crate) fn synthesise(
        &mut self,
        name: &str,
        span: Span,
        signature: Signature,
        build: impl FnOnce(&mut Self, Vec<Expr>) -> Expr,
    ) -> FunctionId {
        let id = self.declare_synthetic(name, span, signature);
        self.define(id, build);
        id
    }

    /// A function that [`Self::define`] will give its body.
    pub(crate) fn declare_synthetic(
        &mut self,
        name: &str,
        span: Span,
        signature: Signature,
    ) -> FunctionId {
        self.declarations.skip_function();
        self.program.functions.push(Function {
            name: name.into(),
            span,
            signature,
            definition: Definition::Needed,
        })
    }

    /// Gives a function a body, or a new one. `build` gets its parameters and gives its result.
    pub(crate) fn define(
        &mut self,
        id: FunctionId,
        build: impl FnOnce(&mut Self, Vec<Expr>) -> Expr,
    ) {
        let params = self.signature(id).params.clone();
        self.outside_body(ScopeId::GLOBAL, self.program.functions[id].span, |c| {
            let locals: Vec<LocalId> = params.into_iter().map(|ty| c.temporary(ty)).collect();
            let result = build(c, locals.into_iter().map(|local| c.read_local(local)).collect());
            c.finish_body(id, vec![c.return_(result)]);
        });
    }

    /// Gives every live descendant of a virtual method's class an override that the compiler writes.
    pub(crate) fn override_everywhere(
        &mut self,
        original: FunctionId,
        mut build: impl FnMut(&mut Self, ClassId) -> Expr,
    ) {
        let Some(method) =
            self.info(original).method.filter(|&method| self.worklist.is_called(method))
        else {
            return;
        };
        let mut classes: Vec<ClassId> =
            self.program.classes.indices().filter(|&class| self.worklist.is_live(class)).collect();
        let implementations = &self.program.methods[method].implementations;
        let done: foldhash::HashSet<ClassId> =
            implementations.iter().map(|&(class, _)| class).collect();
        classes.retain(|&class| {
            !done.contains(&class) && self.program.is_a(class, implementations[0].0)
        });
        for class in classes {
            let mut signature = self.signature(original).clone();
            signature.params[0] = Ty::Class(class);
            let name =
                format!("{}.{}", self.program.classes[class].name, self.ast(original).name.text);
            let function =
                self.synthesise(&name, self.ast(original).span, signature, |c, _| build(c, class));
            self.program.methods[method].implementations.push((class, function));
        }
    }

    /// Gives a class an override of a virtual method, which only calls `function`.
    pub(crate) fn override_with(
        &mut self,
        original: FunctionId,
        class: ClassId,
        function: FunctionId,
    ) {
        let method = self.info(original).method.expect("the library declares it virtual");
        let mut signature = self.signature(original).clone();
        signature.params[0] = Ty::Class(class);
        let (name, result) = (self.program.functions[function].name.clone(), signature.result);
        let thunk = self.synthesise(&name, self.library_span(), signature, |c, params| {
            c.call(function, params).convert(result)
        });
        self.program.methods[method].implementations.push((class, thunk));
    }

    /// A global that starts at zero, as an expression that reads it.
    pub(crate) fn new_global(&mut self, name: &str, ty: Ty) -> Expr {
        let global = self.program.globals.push(Global { name: name.into(), ty });
        self.node(ty, Kind::Read(Base::Global(global).into()))
    }

    /// A global that gets its value before the program starts, as an expression that reads it.
    pub(crate) fn prepared_global(
        &mut self,
        name: &str,
        ty: Ty,
        build: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let global = self.new_global(name, ty);
        let initialiser = self.synthesise(name, self.library_span(), Signature::BARE, |c, _| {
            let value = build(c);
            c.store_in(&global, value)
        });
        self.worklist.initialisers.push(initialiser);
        global
    }
}
