//! `new`, and what a constructor does before its own statements.

use pentad_parser::ast::{self, ExprKind, StmtKind};
use pentad_parser::{Code, Diagnostic, Span};

use crate::check::{Argument, Checker, Construction, Entity};
use crate::ir::{
    Base, Build, Callee, ClassId, Expr, FunctionId, Kind, LocalId, Place, Signature, Ty,
};

impl<'a> Checker<'a> {
    pub(in crate::check) fn construct(
        &mut self,
        written: &ast::Type<'a>,
        arguments: &[ast::Expr<'a>],
    ) -> Expr {
        let (ty, arguments) = (self.resolve_type(written), self.arguments(arguments));
        self.construct_type(ty, written.span, arguments)
    }

    pub(in crate::check) fn construct_type(
        &mut self,
        ty: Ty,
        span: Span,
        arguments: Vec<Argument<'a>>,
    ) -> Expr {
        let class = match ty {
            Ty::Class(class) | Ty::Struct(class) => class,
            Ty::Error => return self.poison(),
            _ => {
                return self.fail(Diagnostic::new(
                    Code::BadType,
                    span,
                    format!("{} is not a class", self.show(ty)),
                ));
            }
        };
        let blank =
            if ty == Ty::Struct(class) { self.new_struct(class) } else { self.new_object(class) };
        let may_skip = ty == Ty::Struct(class)
            || self.policy.construction == Construction::Alone
            || self.declarations.class(class).constructors.is_empty();
        let takes_none = |&it: &FunctionId| self.arrange(it, &[]).is_ok();
        if blank.is_error()
            || (may_skip
                && arguments.is_empty()
                && !self.declarations.class(class).constructors.iter().any(takes_none))
        {
            return blank;
        } else if ty == Ty::Class(class) {
            return self.call_constructor(class, span, blank.into(), arguments).retyped(ty);
        }
        let (local, mut steps) = (self.temporary(ty), Vec::new());
        steps.push(blank.stored_in(local));
        steps.push(self.call_constructor(
            class,
            span,
            Entity::Place(self.read_local(local), None),
            arguments,
        ));
        self.after(steps, self.read_local(local))
    }

    /// A struct with its fields at their initial values.
    fn new_struct(&mut self, class: ClassId) -> Expr {
        let (ty, fields) = (Ty::Struct(class), self.fields_of(class));
        if fields.iter().all(|&field| self.field_ast(field).value.is_none()) {
            return self.first_value(Some(ty), None);
        }
        if !self.generated.factories.contains_key(&class) {
            let (name, span) = (
                format!("new {}", self.program.classes[class].name),
                self.class_ast(class).name.span,
            );
            let factory =
                self.declare_synthetic(&name, span, Signature { params: Vec::new(), result: ty });
            self.generated.factories.insert(class, Some(factory));
            self.define(factory, |c, _| {
                let borrow = match c.rules().gives_out_address(c, class) {
                    true => c.program.types.pointer_to(ty),
                    false => c.program.types.borrow_of(ty),
                };
                let whole = c.temporary(ty);
                let this = c.temporary(borrow);
                c.body.set_receiver(Some(this));
                let address = c.node(borrow, Kind::Address(Base::Local(whole).into()));
                let mut steps = vec![c.zero(ty).stored_in(whole), address.stored_in(this)];
                for field in fields {
                    let (value, place) =
                        (c.field_value(field), c.field_of_struct(c.read_local(whole), field));
                    steps.push(c.store_in(&place, value));
                }
                // An address that nothing uses would still keep the struct in memory.
                if !steps[2..]
                    .iter_mut()
                    .any(|step| step.any(&mut |it| it.read_local() == Some(this)))
                {
                    steps.remove(1);
                }
                c.after(steps, c.read_local(whole))
            });
        }
        self.call(self.generated.factories[&class].expect("it was made just now"), Vec::new())
    }

    /// Checks a constructor's statements, with what must run before them.
    pub(in crate::check) fn constructor_steps(
        &mut self,
        constructor: FunctionId,
        statements: &[ast::Stmt<'a>],
    ) -> Vec<Expr> {
        let (Construction::Chained { key }, Some(class)) =
            (self.policy.construction, self.owner(constructor))
        else {
            return self.statements(statements);
        };
        let chained =
            statements.first().and_then(|first| Some((chained_call(first, key)?, first.span)));
        let rest = &statements[usize::from(chained.is_some())..];
        let ((target, arguments), span) =
            chained.unwrap_or(((ExprKind::Super, &[]), self.ast(constructor).name.span));
        let is_delegating = matches!(target, ExprKind::This);

        self.locate_statement(span);
        let arguments = self.arguments(arguments);
        let mut first = Vec::new();
        match if is_delegating { Some(class) } else { self.program.classes[class].base } {
            Some(other) => first = self.chain(constructor, other, span, arguments),
            None if chained.is_some() => {
                self.report(Diagnostic::new(Code::Inheritance, span, "there is no base class"))
            }
            None => {}
        }
        let mut own = Vec::new();
        if let Some(Entity::Value(this)) = self.this().filter(|_| !is_delegating) {
            for field in self.fields_of(class) {
                let value = self.field_value(field);
                if !matches!(value.kind, Kind::Zero) {
                    own.push(self.store(Base::Field(Box::new(this.clone()), field), value));
                }
            }
        }
        own.extend(self.statements(rest));
        let this = self.body.receiver().expect("a constructor has an object");
        if own.iter_mut().any(|step| exposes(step, this)) {
            self.generated.exposing_constructors.insert(constructor);
        }
        first.append(&mut own);
        first
    }

    /// Runs a constructor of `other` on our object. While a base's runs, the object is only a base.
    fn chain(
        &mut self,
        constructor: FunctionId,
        other: ClassId,
        span: Span,
        arguments: Vec<Argument<'a>>,
    ) -> Vec<Expr> {
        let (class, this) = (
            self.owner(constructor).expect("it has a class"),
            self.this().expect("it has an object"),
        );
        let call = self.call_constructor(other, span, this.clone(), arguments);
        let (Kind::Call(Callee::Function(callee), _), Entity::Value(this)) = (&call.kind, this)
        else {
            return vec![call];
        };
        let callee = *callee;
        if self.is_library(self.ast(callee).span) && self.program.classes[other].base.is_none() {
            // The root class has nothing to construct.
            return Vec::new();
        }
        self.nested(span, |c| c.check_function(callee));
        let is_exposed = self.generated.exposing_constructors.contains(&callee);
        self.generated.exposing_constructors.extend(is_exposed.then_some(constructor));
        let pose = |class| self.node(Ty::Void, Kind::Pose(class, Box::new(this.clone())));
        if is_exposed && other != class { vec![pose(other), call, pose(class)] } else { vec![call] }
    }
}

/// What a statement such as `Super.New(...)` calls a constructor on, and its arguments.
fn chained_call<'a>(
    statement: &ast::Stmt<'a>,
    key: &str,
) -> Option<(ExprKind<'a>, &'a [ast::Expr<'a>])> {
    let StmtKind::Expr(&ast::Expr { kind: ExprKind::Call { callee, arguments }, .. }) =
        statement.kind
    else {
        return None;
    };
    let ExprKind::Member(target, name) = callee.kind else { return None };
    (name.key == key && matches!(target.kind, ExprKind::This | ExprKind::Super))
        .then_some((target.kind, arguments))
}

/// Whether code does more with the object than use its fields and return it.
fn exposes(expr: &mut Expr, this: LocalId) -> bool {
    let (mut uses, mut harmless) = (0, 0);
    expr.walk(&mut |expr| {
        uses += usize::from(expr.read_local() == Some(this));
        let object = match &expr.kind {
            Kind::Read(Place { base: Base::Field(object, _), .. })
            | Kind::Assign(Place { base: Base::Field(object, _), .. }, _)
            | Kind::Return(object) => object,
            _ => return,
        };
        harmless += usize::from(object.read_local() == Some(this));
    });
    uses > harmless
}
