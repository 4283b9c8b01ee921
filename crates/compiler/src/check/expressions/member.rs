//! Names in expressions, bare or after a dot.

use pentad_parser::Hint;
use pentad_parser::ast::{self, ExprKind, Modifier, Name, Role};
use pentad_parser::{Code, Diagnostic, Span};

use super::entity::{CallKind, Overloads};
use crate::check::declarations::{Meaning, Symbol};
use crate::check::{Checker, Entity, Event, Members, Mention, ReadOnly, Route, SymbolKind};
use crate::ir::{Base, Build, ClassId, Expr, FieldId, FunctionId, Kind, Ty};

impl<'a> Checker<'a> {
    pub(in crate::check) fn name(&mut self, name: Name<'a>, kinds: &[SymbolKind]) -> Entity<'a> {
        self.complete_name(name, kinds);
        if kinds.contains(&SymbolKind::Value)
            && let Some(local) = self.local(name)
        {
            return local;
        }
        if let Some(special) = self.rules().special_name(self, name, kinds) {
            return special;
        }
        if let Some(symbols) = self.lookup(name, kinds) {
            let receiver = self.this_if_member_of(&symbols[0]);
            return self.entity_of(&symbols, name, receiver, Route::Bare);
        }
        if kinds.contains(&SymbolKind::Type) {
            let written = ast::Type::named(name);
            if let Some(ty) =
                self.built_in_type(name).or_else(|| self.rules().special_type(self, &written))
            {
                return Entity::Type(ty);
            }
        }
        self.rules().undeclared(self, name, kinds).unwrap_or_else(|| {
            self.unknown_name(name, kinds);
            self.poison().into()
        })
    }

    /// What a name stands for outside every class.
    pub(crate) fn global_name(
        &mut self,
        name: Name<'a>,
        kinds: &[SymbolKind],
    ) -> Option<Entity<'a>> {
        let symbols = self.find_global(name, kinds)?;
        Some(self.entity_of(&symbols, name, None, Route::Bare))
    }

    fn this_if_member_of(&mut self, symbol: &Symbol) -> Option<Entity<'a>> {
        let (class, owner) = (self.enclosing_classes().next()?, symbol.owner?);
        self.program.is_a(class, owner).then(|| self.this())?
    }

    fn unknown_name(&mut self, name: Name<'a>, kinds: &[SymbolKind]) {
        let class = self
            .enclosing_classes()
            .next()
            .filter(|_| self.policy.members == Members::ThroughObject);
        let help = if class.and_then(|class| self.find_member(class, name.key, kinds)).is_some() {
            let member = format!("{}.{}", self.policy.this, name.text);
            Some(Hint::rewriting(format!("to use the member, write `{member}`"), name.span, member))
        } else {
            let locals = self.local_names().filter(|_| kinds.contains(&SymbolKind::Value));
            self.did_you_mean(name, || locals.chain(self.visible_names(kinds)))
        };
        let what = if kinds[0] == SymbolKind::Function { "function" } else { "variable" };
        let error = Diagnostic::new(
            Code::UnknownName,
            name.span,
            format!("unknown {what} `{}`", name.text),
        );
        self.report_unknown(name, error.here("not visible here").maybe_help(help));
        self.warn_of_near_miss(name, |c| {
            let locals = c.local_names().filter(|_| kinds.contains(&SymbolKind::Value));
            locals.chain(c.visible_names(kinds)).collect()
        });
    }

    fn entity_of(
        &mut self,
        symbols: &[Symbol<'a>],
        name: Name<'a>,
        receiver: Option<Entity<'a>>,
        route: Route,
    ) -> Entity<'a> {
        let symbol = &symbols[0];
        self.check_access(symbol, name.span);
        let (declared, subject) = (self.declared(symbol), receiver.as_ref().and_then(Entity::ty));
        let mention = Mention { name, declared, route, is_type: false, receiver: subject };
        self.rules().observe(self, Event::Mentioned(&mention));
        let entity = self.meaning_of(symbols, name, receiver, route);
        self.note_symbols(name, symbols, entity.ty());
        entity
    }

    fn meaning_of(
        &mut self,
        symbols: &[Symbol<'a>],
        name: Name<'a>,
        receiver: Option<Entity<'a>>,
        route: Route,
    ) -> Entity<'a> {
        let symbol = &symbols[0];
        match symbol.meaning {
            Meaning::Function(_) => {
                let is_exact = route == Route::Type && symbol.owner.is_some();
                let kind = if is_exact { CallKind::Direct } else { CallKind::Virtual };
                let candidates = symbols.iter().filter_map(Symbol::function).collect();
                let functions =
                    Overloads { route, ..Overloads::new(name, candidates, receiver, kind) };
                if symbol.modifiers.has(Modifier::Property) {
                    self.named_property(functions)
                } else {
                    Entity::Functions(Box::new(functions))
                }
            }
            Meaning::Namespace(scope) => Entity::Namespace(scope),
            Meaning::Template(template) => Entity::Template(template, name),
            Meaning::Static(lazy) => self.static_entity(lazy),
            Meaning::Field(field) => {
                let Some(object) = receiver else { return self.needs_object(name).into() };
                if let Some(Ty::Struct(_)) = object.ty() {
                    return self.struct_field(object, field, ReadOnly::of(symbol.modifiers));
                }
                // The fields of an aggregate are part of the variable that owns it.
                let is_owned = object.ty().is_some_and(|ty| self.rules().is_aggregate(self, ty));
                let read_only =
                    ReadOnly::of(symbol.modifiers).or(object.read_only().filter(|_| is_owned));
                let (ty, object) = (self.field_type(field), self.value_of(object, name.span));
                Entity::Place(
                    self.node(ty, Kind::Read(Base::Field(Box::new(object), field).into())),
                    read_only,
                )
            }
            _ => Entity::Type(self.type_of_symbol(symbol, name, &[])),
        }
    }

    pub(super) fn needs_object(&mut self, name: Name) -> Expr {
        let error = Diagnostic::new(
            Code::NotAValue,
            name.span,
            format!("`{}` belongs to an object", name.text),
        );
        self.fail(error.here(format!("there is no `{}` here to take it from", self.policy.this)))
    }

    /// What a member or an element is taken from: a type, a namespace, a place or a value.
    pub(super) fn subject(&mut self, written: &ast::Expr<'a>) -> Entity<'a> {
        match self.entity(written) {
            subject @ (Entity::Type(_) | Entity::Namespace(_) | Entity::Place(..)) => subject,
            Entity::Template(template, name) => {
                Entity::Type(self.apply_template(template, name, &[]))
            }
            subject => self.value_of(subject, written.span).into(),
        }
    }

    pub(in crate::check) fn member(
        &mut self,
        written: &ast::Expr<'a>,
        name: Name<'a>,
        kinds: &[SymbolKind],
    ) -> Entity<'a> {
        let subject = self.subject(written);
        self.complete_member(&subject, name);
        let member = match subject {
            subject if subject.is_error() => self.poison().into(),
            Entity::Namespace(scope) => match self.find_in(scope, name.key, kinds) {
                Some(symbols) => self.entity_of(&symbols, name, None, Route::Type),
                None => {
                    let message =
                        format!("`{}` has no `{}`", self.source_text(written.span), name.text);
                    self.report_unknown(
                        name,
                        Diagnostic::new(Code::UnknownMember, name.span, message),
                    );
                    self.poison().into()
                }
            },
            subject => self
                .rules()
                .member(self, subject, name)
                .unwrap_or_else(|it| self.declared_member(it, name, kinds, written.span)),
        };
        through(written, member)
    }

    /// A generic type or function with its arguments.
    pub(super) fn instance(
        &mut self,
        written: &ast::Expr<'a>,
        arguments: &[ast::Type<'a>],
    ) -> Entity<'a> {
        let generic = match (self.entity(written), written.kind) {
            (Entity::Type(ty), ExprKind::Name(name) | ExprKind::Member(_, name)) => {
                self.template_of(ty).map_or(Entity::Type(ty), |it| Entity::Template(it, name))
            }
            (other, _) => other,
        };
        let arguments: Vec<Ty> =
            arguments.iter().map(|argument| self.value_type(argument)).collect();
        match generic {
            _ if generic.is_error() || arguments.contains(&Ty::Error) => self.poison().into(),
            Entity::Template(template, name) => {
                Entity::Type(self.apply_template(template, name, &arguments))
            }
            Entity::Functions(functions) => {
                Entity::Functions(Box::new(Overloads { type_arguments: arguments, ..*functions }))
            }
            _ => self
                .fail(Diagnostic::new(Code::BadType, written.span, "this takes no type arguments"))
                .into(),
        }
    }

    /// Whether a type declares or inherits a member.
    pub(crate) fn has_member(&mut self, ty: Ty, key: &str) -> bool {
        self.class_of(ty)
            .and_then(|class| {
                self.find_member(class, key, &[SymbolKind::Value, SymbolKind::Function])
            })
            .is_some()
    }

    /// The functions of that key that a type declares or inherits.
    pub(crate) fn methods_named(&mut self, ty: Ty, key: &str) -> Vec<FunctionId> {
        let symbols = self
            .class_of(ty)
            .and_then(|class| self.find_member(class, key, &[SymbolKind::Function]));
        symbols.iter().flatten().filter_map(Symbol::function).collect()
    }

    /// A member that the compiler itself asks for by name.
    pub(crate) fn member_named(&mut self, subject: Entity<'a>, key: &'a str) -> Entity<'a> {
        self.declared_member(
            subject,
            Name { text: key, key, span: self.span() },
            &[SymbolKind::Value, SymbolKind::Function],
            self.span(),
        )
    }

    /// A method that this class declares for the subject's type, besides those of its own class.
    pub(crate) fn member_in(
        &mut self,
        class: ClassId,
        subject: Entity<'a>,
        name: Name<'a>,
    ) -> Entity<'a> {
        let symbols = self
            .find_member(class, name.key, &[SymbolKind::Function])
            .expect("the caller has found it");
        let receiver = subject.ty().map(|_| subject);
        self.entity_of(&symbols, name, receiver, Route::Object)
    }

    /// A member that a class declares, of a type or of a value at `span`.
    pub(crate) fn declared_member(
        &mut self,
        subject: Entity<'a>,
        name: Name<'a>,
        kinds: &[SymbolKind],
        span: Span,
    ) -> Entity<'a> {
        let ty =
            if let Entity::Type(ty) = subject { ty } else { subject.ty().unwrap_or(Ty::Error) };
        let Some(symbols) =
            self.class_of(ty).and_then(|class| self.find_member(class, name.key, kinds))
        else {
            self.unknown_member(ty, span, name, kinds[0]);
            return self.poison().into();
        };
        if !matches!(subject, Entity::Type(_)) {
            return self.entity_of(&symbols, name, Some(subject), Route::Object);
        }
        // `Ancestor.Method()` runs that class's version on our own object.
        let is_method =
            symbols[0].function().is_some_and(|function| self.ast(function).role == Role::Method);
        let receiver = self.this_if_member_of(&symbols[0]).filter(|_| is_method);
        self.entity_of(&symbols, name, receiver, Route::Type)
    }

    fn unknown_member(&mut self, ty: Ty, subject: Span, name: Name<'a>, kind: SymbolKind) {
        if let Some(class) = self.class_of(ty) {
            self.warn_of_near_miss(name, |c| c.member_names(class, &[kind]).collect());
        }
        if ty == Ty::Error || self.report_uncertainty(ty) {
            return;
        }
        let (what, other, other_help) = match kind {
            SymbolKind::Function => {
                ("method", SymbolKind::Value, "it is a field; leave out the parentheses")
            }
            _ => ("field", SymbolKind::Function, "it is a method; call it with parentheses"),
        };
        let help =
            self.class_of(ty).and_then(|class| match self.find_member(class, name.key, &[other]) {
                Some(_) => Some(other_help.into()),
                // Properties are declared as functions are.
                None => [[kind], [other]]
                    .iter()
                    .find_map(|kinds| self.did_you_mean(name, || self.member_names(class, kinds))),
            });
        let help = help.or_else(|| self.instead_of_member(name).map(Into::into));
        let message = format!("{} has no {what} `{}`", self.show(ty), name.text);
        let error = Diagnostic::new(Code::UnknownMember, name.span, message)
            .here(format!("unknown {what}"));
        let error = error.label(subject, format!("this is {}", self.show(ty))).maybe_help(help);
        self.report(self.rules().improve_unknown(self, name, error));
    }

    pub(super) fn this_expr(&mut self, kind: ExprKind) -> Entity<'a> {
        let base =
            self.enclosing_classes().next().map(|class| (class, self.program.classes[class].base));
        match (kind, self.this(), base) {
            (ExprKind::This, Some(this), _) => this,
            (_, Some(Entity::Value(this) | Entity::Place(this, _)), Some((_, Some(base)))) => {
                self.coerce(this, Ty::Class(base)).into()
            }
            (_, None, Some((_, Some(base)))) if matches!(kind, ExprKind::Super) => {
                Entity::Type(Ty::Class(base))
            }
            (_, Some(_), Some((class, _))) if self.report_uncertainty(Ty::Class(class)) => {
                self.poison().into()
            }
            _ => {
                let message = format!("there is no `{}` here", self.source_text(self.span()));
                self.fail(Diagnostic::new(Code::NotAValue, self.span(), message)).into()
            }
        }
    }

    fn struct_field(
        &mut self,
        subject: Entity<'a>,
        field: FieldId,
        read_only: Option<ReadOnly>,
    ) -> Entity<'a> {
        match subject {
            Entity::Place(whole, outer) => {
                Entity::Place(self.field_of_struct(whole, field), read_only.or(outer))
            }
            value => {
                let (mut steps, value) = (Vec::new(), self.value_of(value, self.span()));
                let whole = self.save(value, &mut steps);
                let member = self.field_of_struct(whole, field);
                self.after(steps, member).into()
            }
        }
    }
}

/// A member of `Super` is the base's own version.
pub(in crate::check) fn through<'a>(subject: &ast::Expr, mut member: Entity<'a>) -> Entity<'a> {
    match (subject.kind, &mut member) {
        (ExprKind::Super, Entity::Functions(functions)) => {
            (functions.kind, functions.route) = (CallKind::Direct, Route::Super)
        }
        (ExprKind::Super, Entity::Property(property)) => property.getters.kind = CallKind::Direct,
        _ => {}
    }
    member
}
