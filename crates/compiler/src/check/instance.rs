//! Makes objects, and tracks what a run can reach: a virtual method's code is needed only once
//! something calls the method and something makes an object of the class.

use pentad_parser::ast::{ClassKind, Modifier};
use pentad_parser::{Code, Diagnostic};

use super::function::Primitive;
use super::{Checker, Construction};
use crate::program::{ClassId, Definition, FunctionId, MethodId};
use crate::tree::{Expr, Kind, Root};
use crate::types::{Signature, Ty};

impl<'a> Checker<'a> {
    /// Makes sure that a function will be checked, and so can be emitted.
    pub(super) fn need(&mut self, function: FunctionId) {
        if matches!(self.program.functions[function].definition, Definition::Unneeded) {
            self.program.functions[function].definition = match self.primitive(function) {
                Some(Primitive::Native(name)) => Definition::Native(name.into()),
                _ => Definition::Needed,
            };
            self.pending.push(function);
            self.info_mut(function).needed_at = self.blame();
        }
    }

    pub(crate) fn is_needed(&self, function: FunctionId) -> bool {
        !matches!(self.program.functions[function].definition, Definition::Unneeded)
    }

    pub(super) fn need_method(&mut self, method: MethodId) {
        if !std::mem::replace(&mut self.is_called[method], true) {
            let implementations = self.program.methods[method].implementations.clone();
            self.signature(implementations[0].1);
            for (class, function) in implementations {
                if self.classes[class].is_live {
                    self.need(function);
                }
            }
        }
    }

    fn make_live(&mut self, class: ClassId) {
        let newly_live: Vec<_> =
            self.program.lineage(class).take_while(|&it| !self.classes[it].is_live).collect();
        for class in newly_live {
            self.classes[class].is_live = true;
            for function in self.classes[class].methods.clone() {
                if self.info(function).method.is_some_and(|method| self.is_called[method]) {
                    self.need(function);
                }
            }
        }
    }

    /// Gives every live descendant of a virtual method's class an override that the compiler writes.
    pub(crate) fn override_everywhere(
        &mut self,
        original: FunctionId,
        mut build: impl FnMut(&mut Self, ClassId) -> Expr,
    ) {
        let Some(method) = self.info(original).method.filter(|&method| self.is_called[method])
        else {
            return;
        };
        let mut classes: Vec<ClassId> =
            self.classes.indices().filter(|&class| self.classes[class].is_live).collect();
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

    /// A new object, with its fields' initial values. No constructor runs.
    pub(crate) fn new_object(&mut self, class: ClassId) -> Expr {
        self.complete_class(class);
        let ast = self.classes[class].ast;
        if self.report_uncertainty(Ty::Class(class)) {
            return self.poison();
        } else if ast.modifiers.has(Modifier::Abstract) || ast.kind == ClassKind::Interface {
            let message =
                format!("`{}` is abstract, so it has no objects of its own", ast.name.text);
            return self.fail(Diagnostic::new(Code::BadType, self.span(), message));
        }
        if self.classes[class].maker.is_none() {
            if !self.require_implemented(class, self.span()) {
                return self.poison();
            }
            self.make_live(class);
            // A struct that contains itself then ends here; the language's rules report it.
            self.classes[class].maker = Some(None);
            self.classes[class].maker = self.nested(ast.name.span, |c| c.maker(class));
        }
        match self.classes[class].maker.flatten() {
            Some(maker) => self.call(maker, Vec::new()),
            None => self.node(Ty::Class(class), Kind::New),
        }
    }

    fn maker(&mut self, class: ClassId) -> Option<FunctionId> {
        let mut fields: Vec<_> =
            self.program.lineage(class).flat_map(|it| self.classes[it].fields.clone()).collect();
        self.spend(fields.len());
        fields.retain(|&field| {
            !matches!(self.policy.construction, Construction::Chained { .. })
                && (self.field_ast(field).value.is_some()
                    || self
                        .field_type_if_known(field)
                        .is_some_and(|ty| self.rules().is_aggregate(self, ty)))
        });
        if fields.is_empty() {
            return None;
        }
        let (name, ty) = (format!("new {}", self.program.classes[class].name), Ty::Class(class));
        let signature = Signature { params: Vec::new(), result: ty };
        Some(self.synthesise(&name, self.classes[class].ast.name.span, signature, |c, _| {
            let mut steps = Vec::new();
            let object = c.save(c.node(ty, Kind::New), &mut steps);
            for field in fields {
                let value = c.field_value(field);
                steps.push(c.store(Root::Field(Box::new(object.clone()), field), value));
            }
            c.after(steps, object)
        }))
    }
}
