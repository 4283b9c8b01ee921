//! Functions as values: by name, bound to an object, or written in place as a lambda.

use std::mem;

use foldhash::HashMap;
use pentad_parser::ast::{self, Name, Role};
use pentad_parser::{Code, Diagnostic};

use super::body::Context;
use super::entity::{Binding, Overloads};
use super::function::Primitive;
use super::{Checker, DECLARATION, Entity, Lock, Receivers, locals};
use crate::program::{ClassId, Field, FieldId, FunctionId};
use crate::tree::{Expr, Kind, LocalId, Root};
use crate::types::Ty;

/// The function around a lambda, and what the lambda has copied from it so far.
#[derive(Clone)]
pub(super) struct Enclosure<'a> {
    outer: Context<'a>,
    /// The class of the object that holds the copies. The lambda gets it as its first local.
    class: ClassId,
    /// By the variable's key; `None` is the method's own object.
    fields: HashMap<Option<&'a str>, FieldId>,
    copies: Vec<(FieldId, Expr)>,
}

impl<'a> Checker<'a> {
    /// One of the functions as a value. `wanted` chooses among several.
    pub(super) fn function_value(&mut self, functions: Overloads<'a>, wanted: Option<Ty>) -> Expr {
        let name = functions.name;
        let refuse = |c: &mut Self, help: &str| {
            c.fail(
                Diagnostic::new(
                    Code::NotAValue,
                    name.span,
                    format!("`{}` cannot be used as a value", name.text),
                )
                .help(help),
            )
        };
        let Some(function) = self.pick_value(&functions, wanted) else {
            return refuse(
                self,
                "assign it to a variable whose function type says which one is meant",
            );
        };
        let is_bound =
            self.ast(function).role == Role::Method && self.policy.receivers == Receivers::Bound;
        let signature = if is_bound {
            self.written_signature(function)
        } else {
            self.signature(function).clone()
        };
        let ty = self.program.types.function_of(signature);
        match (self.primitive(function), functions.receiver) {
            (Some(Primitive::BuiltIn), _) => refuse(self, "to call it, add parentheses"),
            (_, Some(receiver)) if is_bound && matches!(receiver.ty(), Some(Ty::Class(_))) => {
                let (object, thunk) =
                    (self.value_of(receiver, name.span), self.thunk(function, functions.binding));
                self.node(ty, Kind::Closure(thunk, Box::new(object)))
            }
            _ if is_bound => {
                refuse(self, "only an object's method can be; call this one from a lambda")
            }
            _ if self.info(function).is_virtual => {
                refuse(self, "it is virtual; to call it, add parentheses")
            }
            (Some(_), _) => {
                let thunk = self.thunk(function, Binding::Early);
                self.node(ty, Kind::Function(thunk))
            }
            (None, _) => {
                self.need(function);
                self.node(ty, Kind::Function(function))
            }
        }
    }

    /// The only function, or the first whose type is the wanted one.
    pub(super) fn pick_value(
        &mut self,
        functions: &Overloads<'a>,
        wanted: Option<Ty>,
    ) -> Option<FunctionId> {
        let mut instances = self.visible_overloads(&functions.candidates);
        let Some(Ty::Function(wanted)) =
            wanted.filter(|_| instances.len() > 1 || functions.type_arguments.is_empty())
        else {
            let only = instances.pop().filter(|_| instances.is_empty())?;
            return self.instantiate_function(only, &functions.type_arguments);
        };
        let (wanted, is_only) =
            (self.program.types.signatures[wanted].clone(), instances.len() == 1);
        instances.into_iter().find_map(|function| {
            let written = self
                .ast(function)
                .params
                .iter()
                .map(|param| &param.ty)
                .zip(wanted.params.iter().copied());
            let inferred =
                self.infer(function, written).unwrap_or_else(|| functions.type_arguments.clone());
            self.instantiate_function(function, &inferred)
                .filter(|&it| is_only || self.written_signature(it) == wanted)
        })
    }

    /// A function that only calls another. Values of one method share it, so that they compare equal.
    fn thunk(&mut self, function: FunctionId, binding: Binding) -> FunctionId {
        if let Some(&known) = self.thunks.get(&(function, binding)) {
            return known;
        }
        let (name, signature) =
            (self.program.functions[function].name.clone(), self.signature(function).clone());
        let thunk = self.synthesise(&name, self.library_span(), signature, |c, params| {
            c.bound_call(function, params, binding)
        });
        self.thunks.insert((function, binding), thunk);
        thunk
    }

    /// A lambda copies the locals that it names, when it is made.
    pub(super) fn lambda(&mut self, ast: &'a ast::Function<'a>) -> Expr {
        let ast::Body::Block(statements, span) = ast.body else {
            unreachable!("a lambda has a block")
        };
        let (scope, class, site) = (self.context.scope, self.hidden_class(), self.site);
        let function = self.new_function(ast.name.text.into(), ast, scope, None);
        self.info_mut(function).is_checked = true;
        let signature = self.signature(function).clone();
        let ty = self.program.types.function_of(signature);
        self.program.functions[function].signature.params.insert(0, Ty::Class(class));
        self.check_size(function);

        let outer = mem::replace(&mut self.context, Context::new(scope));
        self.context.enclosure = Some(Box::new(Enclosure {
            outer,
            class,
            fields: HashMap::default(),
            copies: Vec::new(),
        }));
        self.check_body(function, statements, span);
        let Enclosure { outer, copies, .. } =
            *self.context.enclosure.take().expect("it was set above");
        (self.context, self.site) = (outer, site);

        let mut steps = Vec::new();
        let captures = self.save(self.node(Ty::Class(class), Kind::New), &mut steps);
        steps.extend(copies.into_iter().map(|(field, value)| {
            self.store(Root::Field(Box::new(captures.clone()), field), value)
        }));
        self.after(steps, self.node(ty, Kind::Closure(function, Box::new(captures))))
    }

    pub(crate) fn local_names(&self) -> impl Iterator<Item = &'a str> {
        self.context.locals.visible_names()
    }

    /// What a name stands for among the locals, ours or those of an enclosing function.
    pub(crate) fn local(&mut self, name: Name<'a>) -> Option<Entity<'a>> {
        match self.context.locals.find(name.key).map(|local| local.binding.clone()) {
            Some(locals::Binding::Variable(local)) => Some(self.variable(self.read_local(local))),
            Some(locals::Binding::Static(mut entity)) => {
                if let Entity::Value(expr) | Entity::Place(expr, _) = &mut entity {
                    expr.site = self.site;
                }
                Some(entity)
            }
            None => self.captured(Some(name)),
        }
    }

    /// A lambda's copy of a variable of the enclosing function, or without a name, of its object.
    pub(super) fn captured(&mut self, name: Option<Name<'a>>) -> Option<Entity<'a>> {
        let mut enclosure = self.context.enclosure.take()?;
        let found = self.capture_in(&mut enclosure, name);
        let captures = Expr {
            kind: Kind::Read(Root::Local(LocalId::new(0)).into()),
            ..self.zero(Ty::Class(enclosure.class))
        };
        self.context.enclosure = Some(enclosure);
        Some(found?.map_or_else(
            |shared| shared,
            |field| {
                let copy = self.node(
                    self.program.fields[field].ty,
                    Kind::Read(Root::Field(Box::new(captures), field).into()),
                );
                Entity::Place(copy, Some(Lock("a lambda has only a read-only copy of it")))
            },
        ))
    }

    /// The field that holds the copy; `Err` for something that is not in the frame, and so is shared.
    fn capture_in(
        &mut self,
        enclosure: &mut Enclosure<'a>,
        name: Option<Name<'a>>,
    ) -> Option<Result<FieldId, Entity<'a>>> {
        let key = name.map(|name| name.key);
        if let Some(&field) = enclosure.fields.get(&key) {
            return Some(Ok(field));
        }
        mem::swap(&mut self.context, &mut enclosure.outer);
        let outside = match name {
            Some(name) => self.local(name),
            None => self.this(),
        };
        mem::swap(&mut self.context, &mut enclosure.outer);
        let (Entity::Value(value) | Entity::Place(value, _)) = outside.clone()? else {
            return None;
        };
        if !matches!(&value.kind, Kind::Read(place) if !matches!(place.root, Root::Global(_))) {
            return outside.map(Err);
        }
        self.spend(DECLARATION);
        let text = name.map_or(self.policy.this, |name| name.text);
        let field = self.program.fields.push(Field {
            name: text.into(),
            owner: enclosure.class,
            ty: value.ty,
        });
        self.field_sources.push(None);
        enclosure.fields.insert(key, field);
        enclosure.copies.push((field, value));
        Some(Ok(field))
    }
}
