//! Makes objects, with their fields' initial values.

use pentad_parser::ast::{ClassKind, Modifier};
use pentad_parser::{Code, Diagnostic};

use crate::check::{Checker, Construction};
use crate::ir::{Base, Build, ClassId, Expr, FunctionId, Kind, Signature, Ty};

impl<'a> Checker<'a> {
    /// A new object, with its fields' initial values. No constructor runs.
    pub(crate) fn new_object(&mut self, class: ClassId) -> Expr {
        self.complete_class(class);
        let ast = self.class_ast(class);
        if self.report_uncertainty(Ty::Class(class)) {
            return self.poison();
        } else if ast.modifiers.has(Modifier::Abstract) || ast.kind == ClassKind::Interface {
            let message =
                format!("`{}` is abstract, so it has no objects of its own", ast.name.text);
            return self.fail(Diagnostic::new(Code::BadType, self.span(), message));
        }
        if !self.generated.factories.contains_key(&class) {
            if !self.require_implemented(class, self.span()) {
                return self.poison();
            }
            self.make_live(class);
            // A struct that contains itself then ends here; the language's rules report it.
            self.generated.factories.insert(class, None);
            match self.nested(ast.name.span, |c| c.factory(class)) {
                Some(factory) => self.generated.factories.insert(class, factory),
                None => self.generated.factories.remove(&class),
            };
        }
        match self.generated.factories.get(&class).copied().flatten() {
            Some(factory) => self.call(factory, Vec::new()),
            None => self.node(Ty::Class(class), Kind::New),
        }
    }

    fn factory(&mut self, class: ClassId) -> Option<FunctionId> {
        let mut fields: Vec<_> = self
            .program
            .lineage(class)
            .flat_map(|it| self.declarations.class(it).fields.clone())
            .collect();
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
        Some(self.synthesise(&name, self.class_ast(class).name.span, signature, |c, _| {
            let mut steps = Vec::new();
            let object = c.save(c.node(ty, Kind::New), &mut steps);
            for field in fields {
                let value = c.field_value(field);
                steps.push(c.store(Base::Field(Box::new(object.clone()), field), value));
            }
            c.after(steps, object)
        }))
    }
}
