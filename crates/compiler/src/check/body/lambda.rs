//! Lambdas, and the variables that they capture.

use std::mem;

use foldhash::HashMap;
use pentad_parser::ast::{self, Name};

use super::BodyContext;
use crate::check::reports::DECLARATION;
use crate::check::{Checker, Entity, ReadOnly};
use crate::ir::{Base, Build, ClassId, Expr, FieldId, Kind, LocalId, Ty};

/// The function around a lambda, and what the lambda has copied from it so far.
#[derive(Clone)]
pub(super) struct Captures<'a> {
    pub(super) outer: BodyContext<'a>,
    /// The class of the object that holds the copies. The lambda gets it as its first local.
    class: ClassId,
    /// By the variable's key; `None` is the method's own object.
    fields: HashMap<Option<&'a str>, FieldId>,
    copies: Vec<(FieldId, Expr)>,
}

impl<'a> Checker<'a> {
    /// A lambda copies the locals that it names, when it is made.
    pub(in crate::check) fn lambda(&mut self, ast: &'a ast::Function<'a>) -> Expr {
        let ast::Body::Block(statements, span) = ast.body else {
            unreachable!("a lambda has a block")
        };
        let (scope, class, site) = (self.body.scope, self.hidden_class(), self.site);
        let function = self.new_function(ast.name.text.into(), ast, scope, None);
        self.worklist.mark_checked(function);
        let signature = self.signature(function).clone();
        let ty = self.program.types.function_of(signature);
        self.program.functions[function].signature.params.insert(0, Ty::Class(class));
        self.check_size(function);

        let outer = mem::replace(&mut self.body, BodyContext::new(scope));
        self.body.captures = Some(Box::new(Captures {
            outer,
            class,
            fields: HashMap::default(),
            copies: Vec::new(),
        }));
        self.check_body(function, statements, span);
        let Captures { outer, copies, .. } = *self.body.captures.take().expect("it was set above");
        (self.body, self.site) = (outer, site);

        let mut steps = Vec::new();
        let captures = self.save(self.node(Ty::Class(class), Kind::New), &mut steps);
        steps.extend(copies.into_iter().map(|(field, value)| {
            self.store(Base::Field(Box::new(captures.clone()), field), value)
        }));
        self.after(steps, self.node(ty, Kind::Closure(function, Box::new(captures))))
    }

    /// A lambda's copy of a variable of the enclosing function, or without a name, of its object.
    pub(super) fn captured(&mut self, name: Option<Name<'a>>) -> Option<Entity<'a>> {
        let mut captures = self.body.captures.take()?;
        let found = self.capture_in(&mut captures, name);
        let object = Expr {
            kind: Kind::Read(Base::Local(LocalId::new(0)).into()),
            ..self.zero(Ty::Class(captures.class))
        };
        self.body.captures = Some(captures);
        Some(found?.map_or_else(
            |shared| shared,
            |field| {
                let copy = self.node(
                    self.program.fields[field].ty,
                    Kind::Read(Base::Field(Box::new(object), field).into()),
                );
                Entity::Place(copy, Some(ReadOnly("a lambda has only a read-only copy of it")))
            },
        ))
    }

    /// The field that holds the copy; `Err` for something that is not in the frame, and so is shared.
    fn capture_in(
        &mut self,
        captures: &mut Captures<'a>,
        name: Option<Name<'a>>,
    ) -> Option<Result<FieldId, Entity<'a>>> {
        let key = name.map(|name| name.key);
        if let Some(&field) = captures.fields.get(&key) {
            if let Some(name) = name.filter(|name| self.is_indexing(name.span)) {
                mem::swap(&mut self.body, &mut captures.outer);
                self.local(name);
                mem::swap(&mut self.body, &mut captures.outer);
            }
            return Some(Ok(field));
        }
        mem::swap(&mut self.body, &mut captures.outer);
        let outside = match name {
            Some(name) => self.local(name),
            None => self.this(),
        };
        mem::swap(&mut self.body, &mut captures.outer);
        let (Entity::Value(value) | Entity::Place(value, _)) = outside.clone()? else {
            return None;
        };
        if !matches!(&value.kind, Kind::Read(place) if !matches!(place.base, Base::Global(_))) {
            return outside.map(Err);
        }
        self.spend(DECLARATION);
        let text = name.map_or(self.policy.this, |name| name.text);
        let field = self.hidden_field(captures.class, text, value.ty);
        captures.fields.insert(key, field);
        captures.copies.push((field, value));
        Some(Ok(field))
    }
}
