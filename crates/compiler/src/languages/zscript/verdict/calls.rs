//! Whether a function may be called, or named, from here.

use pentad_parser::ast::{self, ClassKind, ExprKind, Modifier, Name, Version};
use pentad_parser::{Code, Diagnostic, Span};

use super::scopes::Scope;
use super::writes::base_of;
use super::{check_age, refuse, require_version, too_old};
use crate::check::{Call, Checker, Denotation, Route, SymbolKind};
use crate::ir::{Base, Build, Callee, ClassId, Expr, FunctionId, Kind, Place, Ty};
use crate::languages::zscript::types::*;
use crate::languages::zscript::{ZScript, engine};
use crate::source::Provenance;

pub(crate) fn check_creation(c: &mut Checker, class: ClassId) {
    let name = c.class_ast(class).name.text;
    if c.is_program(c.span()) {
        Scope::of_class(c, class).require(c, || format!("make a `{name}`"));
    }
}

pub(crate) fn check_call_of_value(c: &mut Checker, side: Side) {
    Scope::written(side).implied().require(c, || "call this function".into());
}

/// A member that is no method hides a function of its name, though not a cast to a class.
pub(crate) fn check_callee(c: &mut Checker, class: ClassId, name: Name) {
    if let Some(member) =
        c.nearest_member(class, name.key, &[SymbolKind::Function, SymbolKind::Value])
        && !matches!(member.denotation, Denotation::Function(_))
        && find_class(c, name.key).is_none()
    {
        let error = Diagnostic::new(
            Code::NotAValue,
            name.span,
            format!("the member `{}` hides the function", member.name.text),
        );
        refuse(c, error.help("give the member another name"));
    }
}

pub(super) fn check_named_arguments(
    c: &mut Checker,
    function: FunctionId,
    named: &[(Span, usize)],
) {
    let params = c.ast(function).params;
    let is_classic = named.is_sorted_by_key(|&(_, param)| param)
        && named
            .iter()
            .all(|&(_, param)| params[param].value.is_some() || c.original(function) != function);
    if !is_classic {
        require_version(
            c,
            named[0].0,
            Version(4, 13, 0),
            "naming a required argument, or naming out of order,",
        );
    }
    let owner = c.owner(function).and_then(|class| library_struct(c, Ty::Class(class)));
    if matches!(owner, Some("#array" | "map" | "mapiterator")) {
        let message = "the arguments of an array's or a map's method cannot be named";
        refuse(c, Diagnostic::new(Code::Arguments, named[0].0, message));
    }
}

/// Whether the engine lets the method be called on what may not be changed.
fn is_const(c: &Checker, function: FunctionId) -> bool {
    let ast = c.ast(c.original(function));
    ast.modifiers.has(Modifier::Pure) && !(c.is_library(ast.span) && ast.name.key == "filter")
}

/// Whether the engine compiles a use of the function as an expression of its own, not as a call.
fn is_operator_in_engine(c: &Checker, function: FunctionId) -> bool {
    let owner = c.owner(function).and_then(|class| library_struct(c, Ty::Class(class)));
    c.is_helper(function) || owner == Some("#generator")
}

impl ZScript {
    pub(super) fn check_call(&self, c: &mut Checker, call: &Call) {
        let &Call { function, name, route, receiver } = call;
        let ast = c.ast(function);
        check_age(c, name.span, name.text, ast.attributes);
        if c.is_library(ast.span) && matches!(ast.name.key, "getifexists" | "checkvalue") {
            require_version(c, c.span(), Version(4, 11, 0), &format!("`{}`", ast.name.text));
        }
        if !self.is_bound_directly(c, call) {
            self.check_scope_of_call(c, call);
        }
        let original = c.original(function);
        if let Some(owner) = c
            .owner(function)
            .filter(|_| original != function && c.ast(original).modifiers.has(Modifier::Protected))
            && !c.enclosing_classes().any(|user| c.is_a(user, owner))
        {
            let message =
                format!("`{}` is protected, like the method that it overrides", name.text);
            refuse(c, Diagnostic::new(Code::Inaccessible, name.span, message));
        }
        let Some(receiver) = receiver else { return };
        if route == Route::Type && !c.is_virtual(function) {
            let message = "a class's name can stand only before a static or virtual method";
            refuse(
                c,
                Diagnostic::new(Code::Override, name.span, message).help("write `Super` instead"),
            );
        }
        self.check_uses(c, call, receiver);
        if route == Route::Object {
            self.check_receiver(c, call, receiver);
        }
    }

    fn check_scope_of_call(
        &self,
        c: &mut Checker,
        &Call { function, name, route, receiver }: &Call,
    ) {
        let on = match route {
            Route::Bare => c.enclosing_classes().next(),
            _ => receiver.and_then(|it| c.class_of(it.ty)).or(c.owner(function)),
        };
        let mut scope = Scope::of_function(c, function, on);
        // A data method takes the scope of the struct's field that holds its object.
        if let Some(Base::Field(holder, field)) = receiver.and_then(base_of)
            && scope.is(Side::Data)
            && !c.ast(c.original(function)).modifiers.has(Modifier::Neutral)
            && !c.ast(c.original(function)).modifiers.has(Modifier::Adaptive)
            && !c.is_library(c.ast(function).span)
            && c.class_ast(c.field_owner(*field)).kind == ClassKind::Struct
            && !self.is_in_place(c, holder)
        {
            scope = Scope::of_field(c, *field).implied();
        }
        if !(scope.is(Side::Play) && is_const(c, function)) {
            scope.require(c, || format!("call `{}`", name.text));
        }
    }

    /// A method that is not `const` needs a struct, array, map or string that may be changed.
    fn check_receiver(
        &self,
        c: &mut Checker,
        &Call { function, name, .. }: &Call,
        receiver: &Expr,
    ) {
        let error = |reason: &str| {
            Diagnostic::new(
                Code::NotAssignable,
                name.span,
                format!("`{}` is not `const`, {reason}", name.text),
            )
        };
        let element = c.types().element(receiver.ty).and_then(|it| self.brand_of(it));
        if matches!(element, Some(Brand::InPlace(_))) && name.key != "size" {
            let message =
                "an array of the engine's structs has only `Size()`, indexing and `foreach`";
            return refuse(c, Diagnostic::new(Code::UnknownMember, name.span, message));
        } else if matches!(receiver.kind, Kind::Address(Place { base: Base::Local(_), .. }))
            && c.types().target(receiver.ty) == Some(COLOR)
        {
            let error = Diagnostic::new(
                Code::NotAssignable,
                name.span,
                "a part of a local `Color` cannot be assigned",
            );
            return refuse(c, error.help("make a new one with `Color(a, r, g, b)`"));
        } else if self.is_in_place(c, receiver) && receiver.read_local().is_some() {
            self.note_local_receiver(c, receiver);
        }
        if is_const(c, function) {
            return;
        }
        match self.brand_of(receiver.ty) {
            Some(Brand::ReadOnly(class))
                if c.class_ast(class).kind == ClassKind::Struct
                    && self.version(c) >= Version(4, 12, 0) =>
            {
                refuse(c, error("and this reference is read-only"));
            }
            _ if receiver.ty == STRING && base_of(receiver).is_none() => {
                refuse(c, error("so it needs a variable"))
            }
            _ if receiver.ty == STRING || self.is_in_place(c, receiver) => {
                if let Some(obstacle) = self.write_obstacle(c, receiver) {
                    refuse(c, error(&format!("and {}", obstacle.error.message)));
                }
            }
            _ => {}
        }
    }

    pub(super) fn check_function_value(
        &self,
        c: &mut Checker,
        function: FunctionId,
        span: Span,
        route: Route,
    ) {
        let ast = c.ast(function);
        let error = if route == Route::Object
            || c.is_library(ast.span)
            || ast.modifiers.has(Modifier::Action)
        {
            let error = Diagnostic::new(
                Code::NotAValue,
                span,
                format!("`{}` cannot be used as a value here", ast.name.text),
            );
            Some(error)
        } else {
            too_old(c, span, Version(4, 12, 0), "a function as a value")
        };
        error.into_iter().for_each(|error| refuse(c, error.help("to call it, add parentheses")));
    }

    pub(crate) fn check_form_of_call(&self, c: &mut Checker, callee: &ast::Expr) {
        let ExprKind::Member(subject, name) = callee.kind else { return };
        if let ExprKind::Super = subject.kind {
            self.verdict.borrow_mut().calling_super = Some(subject.span);
        } else if c.current_function().is_none()
            && c.enclosing_classes().next().is_none()
            && c.unit_of(name.span).origin == Provenance::Program
        {
            refuse(
                c,
                Diagnostic::new(
                    Code::NotConstant,
                    name.span,
                    "outside a class, a constant cannot call a method",
                ),
            );
        }
    }

    pub(crate) fn check_super(&self, c: &mut Checker, span: Span) {
        let rule = match c.receiver() {
            _ if self.verdict.borrow().calling_super != Some(span) => {
                "`Super` can only call a method"
            }
            None => "a static method has no `Super`",
            Some(_) => return,
        };
        refuse(c, Diagnostic::new(Code::NotAValue, span, rule));
    }

    /// Once a function has returned a call with several results, the engine expects as many of each
    /// later `return`.
    fn check_result_count(&self, c: &mut Checker, value: &Expr, to: Ty) {
        let Some(function) = c.current_function().filter(|&it| c.signature(it).result == to) else {
            return;
        };
        if let Some(&call) = self.verdict.borrow().long_returns.get(&function) {
            let code =
                if self.version(c) >= Version(4, 12, 0) { Code::Return } else { Code::Doubtful };
            let report = Diagnostic::new(
                code,
                c.span(),
                "the engine finds that this returns too few values",
            )
            .label(call, "it expects as many as this call gives")
            .help("store that call's result in a variable, and return the variable");
            return c.report(report);
        }
        if let Kind::Sequence(steps) = &value.kind
            && let [.., Expr { kind: Kind::Assign(_, call), .. }, _] = &steps[..]
            && let (Kind::Call(_, arguments), Ty::Tuple(_)) = (&call.kind, call.ty)
            && arguments.iter().all(|argument| argument.ty != STRING)
            && value.ty == to
            && engine::is_present(c)
        {
            self.verdict.borrow_mut().long_returns.insert(function, value.span());
        }
    }

    pub(super) fn check_returned(&self, c: &mut Checker, value: &Expr, to: Ty) {
        self.check_result_count(c, value, to);
        if is_struct(c, value.ty) && self.is_in_place(c, value) {
            let error = Diagnostic::new(
                Code::Return,
                value.span(),
                "a struct can be returned only by a reference to it",
            );
            return c.report(error.help("return `self` or a parameter, or fill in a parameter"));
        }
        // The engine relabels the call, and then compares its declared result with ours. A call that
        // takes a string it does not look into.
        let is_relabelled = value.ty != to && to != BOOL && is_integer(value.ty) && is_integer(to);
        if let Kind::Call(callee, arguments) = &value.kind
            && is_relabelled
            && !matches!(*callee, Callee::Function(it) if is_operator_in_engine(c, it))
            && !arguments
                .iter()
                .any(|argument| argument.ty == STRING && argument.span() != value.span())
        {
            let message = format!(
                "this call gives {}, and the function returns {}",
                c.show(value.ty),
                c.show(to)
            );
            refuse(
                c,
                Diagnostic::new(Code::Return, value.span(), message)
                    .help("store the result in a variable, and return that"),
            );
        }
    }
}
