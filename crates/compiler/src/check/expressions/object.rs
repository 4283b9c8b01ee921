//! Makes objects, with their fields' initial values.

use pentad_parser::ast::{ClassKind, Modifier};
use pentad_parser::{Code, Diagnostic};

use crate::check::{Checker, Construction};
use crate::ir::{Base, Build, ClassId, Expr, FieldId, FunctionId, Kind, Signature, Ty};

impl<'a> Checker<'a> {
    /// A new object, with its fields' initial values. No constructor runs.
    pub(crate) fn new_object(&mut self, class: ClassId) -> Expr {
        self.complete_class(class);
        let ast = self.class_ast(class);
        if self.report_uncertainty(Ty::Class(class)) {
            return self.poison();
        } else if self.is_lent(ast.name.span) {
            let message = format!("only the host can make objects of `{}`", ast.name.text);
            return self.fail(Diagnostic::new(Code::BadType, self.span(), message));
        } else if ast.modifiers.has(Modifier::Abstract) || ast.kind == ClassKind::Interface {
            let message =
                format!("`{}` is abstract, so it has no objects of its own", ast.name.text);
            return self.fail(Diagnostic::new(Code::BadType, self.span(), message));
        }
        if !self.generated.factories.contains_key(&class)
            && !self.require_implemented(class, self.span())
        {
            return self.poison();
        }
        self.new_object_of_any_class(class)
    }

    /// Likewise, even if the class is abstract. A call of a method that it lacks then fails.
    pub(crate) fn new_object_of_any_class(&mut self, class: ClassId) -> Expr {
        self.complete_class(class);
        if !self.generated.factories.contains_key(&class) {
            self.make_live(class);
            // A struct that contains itself then ends here; the language's rules report it.
            self.generated.factories.insert(class, None);
            match self.nested(self.class_ast(class).name.span, |c| c.factory(class)) {
                Some(factory) => self.generated.factories.insert(class, factory),
                None => self.generated.factories.remove(&class),
            };
        }
        match self.generated.factories.get(&class).copied().flatten() {
            Some(factory) => self.call(factory, Vec::new()),
            None => self.node(Ty::Class(class), Kind::New),
        }
    }

    /// Those of a class's own fields that do not start at zero.
    fn initialised_fields(&mut self, class: ClassId) -> Vec<FieldId> {
        if matches!(self.policy.construction, Construction::Chained { .. }) {
            return Vec::new();
        } else if let Some(known) = self.generated.initialised_fields.get(&class) {
            return known.clone();
        }
        let mut fields = self.declarations.class(class).fields.clone();
        fields.retain(|&field| {
            self.field_ast(field).value.is_some()
                || self
                    .field_type_if_known(field)
                    .is_some_and(|ty| self.rules().is_aggregate(self, ty))
        });
        self.generated.initialised_fields.insert(class, fields.clone());
        fields
    }

    fn factory(&mut self, class: ClassId) -> Option<FunctionId> {
        let lineage: Vec<ClassId> = self.program.lineage(class).collect();
        let fields: Vec<_> =
            lineage.into_iter().flat_map(|it| self.initialised_fields(it)).collect();
        self.spend(fields.len());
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
