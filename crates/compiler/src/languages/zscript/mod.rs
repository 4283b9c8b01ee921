//! ZScript, as GZDoom 4.15 runs it, without the engine.

mod aggregates;
mod built_ins;
mod classes;
mod conversions;
mod engine;
mod files;
mod folding;
mod members;
mod names;
mod operators;
mod order;
mod restrictions;
mod types;
mod vectors;
mod warnings;

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use pentad_bytecode::Op;
use pentad_parser::ast::{self, BinaryOp, ExprKind, Literal, Name, StmtKind, UnaryOp};
use pentad_parser::zscript::Version;
use pentad_parser::{Diagnostic, Span};

use crate::check::*;
use crate::program::{Body, ClassId, FunctionId};
use crate::tree::{Expr, Kind, LocalId, Root};
use crate::types::{BrandId, Interner, Ty, Types};
pub(super) use files::Files;
use types::*;

const POLICY: Policy = Policy {
    built_in_types: BUILT_IN_TYPES,
    root_class: Some("object"),
    this: "self",
    members: Members::InScope,
    operand_sorts: &[Sort::Value, Sort::Function, Sort::Type],
    callee_sorts: &[Sort::Function, Sort::Type],
    shadowing: Shadowing::OuterAndParameters,
    dispatch: Dispatch::Marked,
    error_line: ErrorLine::OfStatement,
    ..Policy::PLAIN
};

#[derive(Clone, Default)]
struct ZScript {
    specials: RefCell<Interner<BrandId, Special>>,
    names: RefCell<names::Names>,
    layouts: RefCell<HashMap<ClassId, aggregates::Layout>>,
    /// The classes whose descendants `new` may be asked for at run time.
    creatable: RefCell<Vec<ClassId>>,
    /// The calls of `min` and `max` on integers.
    extremes: RefCell<HashSet<Span>>,
    /// The constants that were cast between `int` and `uint` with their top bit set.
    resigned: RefCell<HashSet<Span>>,
    /// Locals that were declared in a loop and have not been assigned since, with their declarations.
    blanks: RefCell<HashMap<(Option<FunctionId>, LocalId), Span>>,
}

impl ZScript {
    /// The version that the code being checked is written for.
    fn version(&self, c: &Checker) -> Version {
        files::version(&c.sources, c.span().file)
    }
}

impl Rules for ZScript {
    fn policy(&self) -> &'static Policy {
        &POLICY
    }

    fn successor(&self) -> Rc<dyn Rules> {
        Rc::new(self.clone())
    }

    fn start(&self, types: &mut Types) {
        self.enter_built_in_types(types);
    }

    fn type_name(&self, c: &Checker, ty: Ty) -> String {
        self.name_of_type(c, ty)
    }

    fn special_type<'a>(&self, c: &mut Checker<'a>, written: &ast::Type<'a>) -> Option<Ty> {
        self.written_type(c, written)
    }

    fn type_for(&self, c: &mut Checker, ty: Ty, usage: Usage, written: Span) -> Ty {
        self.variable_type(c, ty, usage, written)
    }

    fn members_of(&self, c: &mut Checker, ty: Ty) -> Option<ClassId> {
        self.describing_class(c, ty)
    }

    fn described_type(&self, c: &mut Checker, class: ClassId) -> Option<Ty> {
        members::described_type(c, class)
    }

    fn is_aggregate(&self, c: &Checker, ty: Ty) -> bool {
        matches!(ty, Ty::Array(_))
            || is_struct(c, ty)
            || matches!(self.special_of(ty), Some(Special::Fixed(..)))
    }

    fn initial_value<'a>(
        &self,
        c: &mut Checker<'a>,
        ty: Ty,
        written: Option<&ast::Expr<'a>>,
    ) -> Option<Expr> {
        self.is_aggregate(c, ty).then(|| self.new_aggregate(c, ty, written))
    }

    fn persists(&self, c: &Checker, ty: Ty) -> bool {
        self.is_aggregate(c, ty) && !matches!(ty, Ty::Array(_))
    }

    fn named_constant(&self, c: &mut Checker, value: Expr) -> Expr {
        if self.is_aggregate(c, value.ty) {
            aggregates::constant_array(c, value)
        } else {
            folding::named_constant(c, value)
        }
    }

    fn audit_class(&self, c: &mut Checker, class: ClassId) {
        self.audit(c, class);
    }

    fn always_returns(
        &self,
        function: &ast::Function,
        body: &[ast::Stmt],
    ) -> Result<(), (Span, &'static str)> {
        let ast::Body::Block(_, braces) = function.body else { return Ok(()) };
        let help = "every path must end in a `return`; a loop never counts, even an endless one";
        if ends_in_return(body) {
            Ok(())
        } else {
            Err((Span { end: braces.start + 1, ..braces }, help))
        }
    }

    fn unknown(&self, c: &Checker, name: Name, report: Diagnostic) -> Diagnostic {
        engine::explain(c, name, report)
    }

    fn special<'a>(&self, c: &mut Checker<'a>, expr: &ast::Expr<'a>) -> Option<Entity<'a>> {
        Some(Entity::Value(match expr.kind {
            ExprKind::Tuple(parts) => self.vector_literal(c, parts),
            ExprKind::Unary(op, operand)
                if matches!(op.kind, UnaryOp::SizeOf | UnaryOp::AlignOf) =>
            {
                self.measure(c, op.kind, operand)
            }
            // The sign of a literal is part of it, so `-1u` stays unsigned.
            ExprKind::Unary(
                op,
                &ast::Expr { kind: ExprKind::Literal(Literal::Unsigned(value)), .. },
            ) if op.kind == UnaryOp::Negate => c.constant((value as u32).wrapping_neg()),
            _ => return None,
        }))
    }

    fn literal(&self, c: &mut Checker, literal: Literal) -> Expr {
        match literal {
            Literal::Null => c.zero(Ty::Null),
            Literal::Bool(value) => c.constant(value),
            Literal::Integer(value) => c.constant(value as i32),
            Literal::Unsigned(value) => c.constant(value as u32),
            Literal::Float(value) => c.constant(value),
            Literal::Symbol(name) => self.name_constant(c, name.as_bytes()),
            Literal::Text(bytes) => {
                warnings::string_literal(c, bytes);
                c.string(STRING, bytes)
            }
            Literal::Char(_) => unreachable!("the lexer makes none"),
        }
    }

    fn convert(&self, c: &mut Checker, value: Expr, to: Ty) -> Result<Expr, Expr> {
        self.implicit(c, value, to)
    }

    fn conversion_hint(&self, c: &Checker, from: Ty, to: Ty) -> Option<String> {
        self.hint_for_conversion(c, from, to)
    }

    fn cast(&self, c: &mut Checker, arguments: Vec<Expr>, to: Ty) -> Option<Expr> {
        self.explicit(c, arguments, to)
    }

    fn condition(&self, c: &mut Checker, value: Expr) -> Expr {
        self.truth(c, value).unwrap_or_else(|value| c.coerce(value, BOOL))
    }

    fn unary(&self, c: &mut Checker, op: UnaryOp, operand: Expr) -> Option<Expr> {
        self.unary_operator(c, op, operand)
    }

    fn binary(&self, c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Option<Expr> {
        self.binary_operator(c, op, left, right)
    }

    fn compound(&self, c: &mut Checker, op: BinaryOp, current: Expr, right: Expr) -> Option<Expr> {
        let is_allowed = current.ty != BOOL || (right.ty == BOOL && bitwise_op(op).is_some());
        is_allowed.then(|| self.binary_operator(c, op, current, right))?
    }

    fn binary_hint(&self, _: &Checker, op: BinaryOp, left: Ty, right: Ty) -> Option<String> {
        operators::hint(op, left, right).map(Into::into)
    }

    fn conditional(
        &self,
        c: &mut Checker,
        condition: Expr,
        then: Expr,
        otherwise: Expr,
    ) -> Option<Expr> {
        self.choice(c, condition, then, otherwise)
    }

    fn member<'a>(
        &self,
        c: &mut Checker<'a>,
        subject: Entity<'a>,
        name: Name<'a>,
    ) -> Result<Entity<'a>, Entity<'a>> {
        self.built_in_member(c, subject, name)
    }

    fn index<'a>(
        &self,
        c: &mut Checker<'a>,
        subject: Entity<'a>,
        indices: &[ast::Expr<'a>],
    ) -> Result<Entity<'a>, Entity<'a>> {
        self.fixed_element(c, subject, &indices[0])
    }

    /// A destroyed object reads as null from a field or element. A stored `float` reads as a `double`.
    fn load(&self, c: &mut Checker, place: Expr) -> Expr {
        let is_on_heap = matches!(&place.kind, Kind::Read(it) if matches!(it.root, Root::Field(..) | Root::Element(_)));
        match place.ty {
            FLOAT => place.convert(DOUBLE),
            ty if is_on_heap && self.object_class(c, ty).is_some() => {
                c.apply(Op::Weaken, [place], ty)
            }
            _ => place,
        }
    }

    fn assign_aggregate(&self, c: &mut Checker, target: Expr, value: Expr) -> Expr {
        self.copy_aggregate(c, target, value)
    }

    fn built_in_call<'a>(
        &self,
        c: &mut Checker<'a>,
        function: FunctionId,
        receiver: Option<Entity<'a>>,
        arguments: Vec<Argument<'a>>,
    ) -> Expr {
        self.call_built_in(c, c.ast(function).name, receiver, arguments)
    }

    fn iterate(&self, c: &mut Checker, collection: Expr, variables: usize) -> Option<Iteration> {
        self.iteration(c, collection, variables)
    }

    fn switch_type(&self, _: &mut Checker, ty: Ty) -> Ty {
        if ty == NAME { NAME } else { INT }
    }

    fn observe(&self, c: &mut Checker, event: Event) {
        if !c.is_library(c.span()) {
            self.restrict(c, event);
            self.warn(c, event);
        }
    }

    fn finish_body(&self, body: &mut Body, _: &mut Types) {
        order::read_locals_late(&mut body.root, &mut body.locals);
    }

    fn print(&self, c: &mut Checker, value: Expr) -> Option<Expr> {
        let empty = c.zero(STRING);
        let text = self.binary(c, BinaryOp::Concatenate, empty, value)?;
        Some(c.call_helper("#printline", [text]))
    }

    fn usual_types(&self, _: &mut Checker) -> [Ty; 4] {
        [BOOL, INT, DOUBLE, STRING]
    }

    fn conversion_rule(&self, _: &Checker, op: BinaryOp, _: Ty, to: Ty) -> &'static str {
        match (op, to) {
            (BinaryOp::Concatenate, _) => "`..` joins the texts of its operands",
            (BinaryOp::Power, _) => "`**` always works in `double`",
            (BinaryOp::AndThen | BinaryOp::OrElse, _) => {
                "a logical operator tests each operand's truth"
            }
            (_, DOUBLE) => "if either operand is a `double`, both become one",
            (_, UINT) => "an unsigned operand makes the operation unsigned",
            _ => "the operator works in `int`",
        }
    }

    fn entry_point(&self, c: &mut Checker) -> Result<FunctionId, &'static str> {
        let mains = c.runnable_functions(|c, function| c.ast(function).name.key == "main");
        c.sole_entry(mains)
            .ok_or("give one class a `static void Main()`, or pass `--entry Class.Method`")
    }

    fn is_test(&self, function: &ast::Function) -> bool {
        function.name.key.starts_with("test")
    }

    fn complete(&self, c: &mut Checker) {
        self.define_class_tables(c);
        self.define_name_table(c);
    }

    fn journal(&self, c: &mut Checker) -> Option<FunctionId> {
        Some(c.helper("#takenewnames"))
    }

    fn read_journal(&self, text: &str) {
        self.names.borrow_mut().adopt(text);
    }
}

fn ends_in_return(statements: &[ast::Stmt]) -> bool {
    let returns = |statement: &ast::Stmt| ends_in_return(std::slice::from_ref(statement));
    match statements
        .iter()
        .map(|statement| statement.kind)
        .rfind(|kind| !matches!(kind, StmtKind::Empty))
    {
        Some(StmtKind::Return(_)) => true,
        Some(StmtKind::Block(statements)) => ends_in_return(statements),
        Some(StmtKind::If { then, otherwise: Some(otherwise), .. }) => {
            returns(then) && returns(otherwise)
        }
        Some(StmtKind::Switch(_, statements)) => {
            statements.iter().any(|it| matches!(it.kind, StmtKind::Case(None)))
                && !statements.iter().any(|it| matches!(it.kind, StmtKind::Break(_)))
                && ends_in_return(statements)
        }
        _ => false,
    }
}
