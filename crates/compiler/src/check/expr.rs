//! Expressions, but for calls and assignments.

use pentad_bytecode::CompareOp;
use pentad_parser::ast::{self, BinaryOp, ExprKind, Name, Operator, UnaryOp};
use pentad_parser::{Code, Diagnostic, Span};

use super::Checker;
use super::names::{Meaning, Sort, Symbol};
use super::report::did_you_mean;
use crate::tree::{Expr, Kind, Place};
use crate::types::Ty;

impl<'a> Checker<'a> {
    /// An expression of any type, even `Void`.
    pub(crate) fn expr(&mut self, expr: &ast::Expr<'a>) -> Expr {
        let outer = self.site;
        let anchor = match expr.kind {
            ExprKind::Binary(Operator { span, .. }, ..)
            | ExprKind::Assign(Operator { span, .. }, ..) => span,
            ExprKind::Index { bracket, .. } => bracket,
            ExprKind::Member(_, name) => name.span,
            ExprKind::Call {
                callee: &ast::Expr { kind: ExprKind::Member(_, name), .. }, ..
            } => name.span,
            _ => expr.span,
        };
        self.locate(expr.span, anchor);
        let mut checked =
            self.nested(expr.span, |c| c.expr_kind(expr)).unwrap_or_else(|| self.poison());
        checked.site.span = expr.span;
        self.site = outer;
        checked
    }

    /// An expression that has a value.
    pub(crate) fn value(&mut self, expr: &ast::Expr<'a>) -> Expr {
        let value = self.expr(expr);
        if value.ty != Ty::Void {
            return value;
        }
        let error = Diagnostic::new(Code::NotAValue, expr.span, "this expression has no value");
        self.fail(error.here(format!("its type is {}", self.show(Ty::Void))))
    }

    pub(crate) fn value_as(&mut self, expr: &ast::Expr<'a>, ty: Ty) -> Expr {
        let value = self.value(expr);
        self.coerce(value, ty)
    }

    pub(crate) fn try_convert(&mut self, value: Expr, to: Ty) -> Result<Expr, Expr> {
        if value.ty == to {
            Ok(value)
        } else if value.is_error() || to == Ty::Error || self.is_uncertain(value.ty) {
            Ok(Expr { ty: to, ..value })
        } else {
            self.rules.convert(self, value, to)
        }
    }

    /// Whether every value of one type converts implicitly to another.
    pub(crate) fn converts(&mut self, from: Ty, to: Ty) -> bool {
        self.try_convert(self.zero(from), to).is_ok()
    }

    /// Converts implicitly, or reports that the language does not.
    pub(crate) fn coerce(&mut self, value: Expr, to: Ty) -> Expr {
        self.try_convert(value, to).unwrap_or_else(|value| {
            let (found, wanted) = (self.show(value.ty), self.show(to));
            let error = Diagnostic::new(
                Code::Mismatch,
                value.span(),
                format!("expected {wanted}, found {found}"),
            );
            let hint = self.rules.conversion_hint(self, value.ty, to);
            self.report(error.here(format!("this is {found}")).maybe_help(hint));
            self.zero(to)
        })
    }

    /// Converts an object to an ancestor of its class, or gives it back.
    pub(crate) fn upcast(&mut self, value: Expr, to: Ty) -> Result<Expr, Expr> {
        let (Ty::Class(class), Ty::Class(ancestor)) = (value.ty, to) else { return Err(value) };
        self.complete_class(class);
        if self.program.is_a(class, ancestor) {
            Ok(value.wrap(to, |it| Kind::Upcast(Box::new(it))))
        } else {
            Err(value)
        }
    }

    fn expr_kind(&mut self, expr: &ast::Expr<'a>) -> Expr {
        match expr.kind {
            ExprKind::Literal(literal) => self.rules.literal(self, literal),
            ExprKind::Name(name) => self.name(name),
            ExprKind::This => {
                self.read_local(self.context.this.expect("programs write only methods"))
            }
            ExprKind::Member(object, name) => self.member(object, name),
            ExprKind::Index { target, index, .. } => self.element(target, index),
            ExprKind::Call { callee, arguments } => self.call_expr(callee, arguments),
            ExprKind::Unary(op, operand) => self.unary_operator(op, operand),
            ExprKind::Binary(op, left, right) => {
                let (left, right) = (self.value(left), self.value(right));
                self.binary_operator(op, left, right)
            }
            ExprKind::Assign(op, target, value) => self.assignment(op, target, value),
            ExprKind::New { ty, arguments } => self.construct(ty, arguments),
            ExprKind::NewArray { element, lengths } => self.new_array(element, lengths),
            ExprKind::ArrayLiteral(elements) => self.array_literal(elements),
        }
    }

    fn name(&mut self, name: Name<'a>) -> Expr {
        if let Some(local) = self.context.locals.find(name.key) {
            return self.read_local(local.id);
        }
        let help = self
            .needs_this(name, Sort::Value)
            .or_else(|| did_you_mean(name, self.context.locals.names()));
        self.unknown_name("variable", name, help)
    }

    /// Says so if a bare name was probably meant as a member.
    pub(super) fn needs_this(&mut self, name: Name, sort: Sort) -> Option<String> {
        self.find_member(self.context.class?, name.key, sort).first()?;
        Some(format!("to use the member, write `{}.{}`", self.rules.policy().this, name.text))
    }

    /// Reports an unknown name, once in each function.
    pub(super) fn unknown_name(
        &mut self,
        what: &str,
        name: Name<'a>,
        help: Option<String>,
    ) -> Expr {
        if self.context.unknown.insert(name.key) {
            let error = Diagnostic::new(
                Code::UnknownName,
                name.span,
                format!("unknown {what} `{}`", name.text),
            );
            self.report(error.here("not visible here").maybe_help(help));
        }
        self.poison()
    }

    fn member(&mut self, object: &ast::Expr<'a>, name: Name<'a>) -> Expr {
        let object = self.value(object);
        let (ty, span) = (object.ty, object.span());
        if let Ty::Class(class) = ty
            && let [symbol @ Symbol { meaning: Meaning::Field(field), .. }] =
                self.find_member(class, name.key, Sort::Value)[..]
        {
            self.check_access(symbol, name.span);
            return self.node(
                self.program.fields[field].ty,
                Kind::Read(Place::Field(Box::new(object), field)),
            );
        }
        let built_in =
            if object.is_error() { None } else { self.rules.built_in_member(self, object, name) };
        built_in.unwrap_or_else(|| self.unknown_member(ty, span, name, Sort::Value))
    }

    pub(super) fn unknown_member(&mut self, ty: Ty, object: Span, name: Name, sort: Sort) -> Expr {
        if ty == Ty::Error || self.is_uncertain(ty) {
            return self.poison();
        }
        let (what, other, other_help) = match sort {
            Sort::Function => ("method", Sort::Value, "it is a field; leave out the parentheses"),
            _ => ("field", Sort::Function, "it is a method; call it with parentheses"),
        };
        let help = match ty {
            Ty::Class(class) if !self.find_member(class, name.key, other).is_empty() => {
                Some(other_help.into())
            }
            Ty::Class(class) => did_you_mean(name, self.member_names(class, sort)),
            _ => None,
        };
        let message = format!("{} has no {what} `{}`", self.show(ty), name.text);
        let error = Diagnostic::new(Code::UnknownMember, name.span, message);
        self.fail(
            error
                .label(object, format!("this is {}", self.show(ty)))
                .here(format!("unknown {what}"))
                .maybe_help(help),
        )
    }

    fn element(&mut self, array: &ast::Expr<'a>, index: &ast::Expr<'a>) -> Expr {
        let (array, index) = (self.value(array), self.value_as(index, Ty::I32));
        match self.program.types.element(array.ty) {
            Some(element) => {
                self.node(element, Kind::Read(Place::Element(Box::new([array, index]))))
            }
            None if array.is_error() => array,
            None => {
                let error = Diagnostic::new(
                    Code::Operator,
                    array.span(),
                    format!("cannot index {}", self.show(array.ty)),
                );
                self.fail(error.here("this is not an array"))
            }
        }
    }

    fn unary_operator(&mut self, op: Operator<UnaryOp>, operand: &ast::Expr<'a>) -> Expr {
        let operand = self.value(operand);
        let (ty, span) = (operand.ty, operand.span());
        if operand.is_error() {
            return operand;
        }
        self.rules.unary(self, op.kind, operand).unwrap_or_else(|| {
            let message =
                format!("cannot apply `{}` to {}", self.source_text(op.span), self.show(ty));
            self.fail(
                Diagnostic::new(Code::Operator, op.span, message)
                    .label(span, format!("this is {}", self.show(ty))),
            )
        })
    }

    pub(super) fn binary_operator(
        &mut self,
        op: Operator<BinaryOp>,
        left: Expr,
        right: Expr,
    ) -> Expr {
        if left.is_error() || right.is_error() {
            return self.poison();
        }
        let [(a, a_span), (b, b_span)] =
            [&left, &right].map(|operand| (operand.ty, operand.span()));
        self.rules.binary(self, op.kind, left, right).unwrap_or_else(|| {
            let (a_name, b_name) = (self.show(a), self.show(b));
            let message =
                format!("cannot apply `{}` to {a_name} and {b_name}", self.source_text(op.span));
            let error = Diagnostic::new(Code::Operator, op.span, message)
                .label(a_span, format!("this is {a_name}"))
                .label(b_span, format!("this is {b_name}"))
                .maybe_help(self.rules.binary_hint(self, op.kind, a, b));
            self.fail(error)
        })
    }

    fn new_array(&mut self, element: &ast::Type<'a>, lengths: &[ast::Expr<'a>]) -> Expr {
        let element = self.value_type(element);
        let lengths: Vec<Expr> =
            lengths.iter().map(|length| self.value_as(length, Ty::I32)).collect();
        if let [length] = &lengths[..] {
            return self.rows(element, length.clone(), &[]);
        }
        let mut steps = Vec::new();
        let lengths: Vec<Expr> =
            lengths.into_iter().map(|length| self.save(length, &mut steps)).collect();
        // A negative length is an error even where no row is made with it.
        for length in &lengths[1..] {
            let is_negative = self.compare(CompareOp::Lt, length.clone(), self.constant(0));
            let refusal = self.rows(element, length.clone(), &[]);
            steps.push(self.choose(is_negative, self.block(vec![refusal]), self.nothing()));
        }
        let array = self.rows(element, lengths[0].clone(), &lengths[1..]);
        self.after(steps, array)
    }

    /// An array whose every element is a new array of the `inner` lengths, if there are any.
    fn rows(&mut self, element: Ty, length: Expr, inner: &[Expr]) -> Expr {
        let Some((row_length, inner)) = inner.split_first() else {
            let ty = self.program.types.array_of(element);
            return self.node(ty, Kind::NewArray(Box::new(length)));
        };
        let Some(row) = self.nested(self.span(), |c| c.rows(element, row_length.clone(), inner))
        else {
            return self.poison();
        };
        let mut steps = Vec::new();
        let outer = self.rows(row.ty, length.clone(), &[]);
        let outer = self.save(outer, &mut steps);
        steps.push(self.for_each_index(length, |c, index| {
            c.store(Place::Element(Box::new([outer.clone(), index])), row)
        }));
        self.after(steps, outer)
    }

    fn array_literal(&mut self, elements: &[ast::Expr<'a>]) -> Expr {
        let elements: Vec<Expr> = elements.iter().map(|element| self.value(element)).collect();
        let element_type = self.rules.common_type(&elements);
        let elements =
            elements.into_iter().map(|element| self.coerce(element, element_type)).collect();
        let ty = self.program.types.array_of(element_type);
        self.node(ty, Kind::ArrayOf(elements))
    }
}
