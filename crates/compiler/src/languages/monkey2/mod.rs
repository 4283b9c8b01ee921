//! Monkey2.
//!
//! `Variant`, `TypeInfo` and `Void Ptr` are structs of the prelude. Enums and arrays of several
//! dimensions are branded types. An array of no elements is always null.

mod arrays;
mod comparison;
mod conversions;
mod files;
mod functions;
mod numbers;
mod operators;
mod pointers;
mod types;

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;
use index_vec::IndexVec;
use pentad_bytecode::{Scalar, Unit};
use pentad_parser::ast::{
    self, BinaryOp, ClassKind, ExprKind, Literal, Name, Operator, StmtKind, UnaryOp,
};
use pentad_parser::{Code, Diagnostic, Span};

use crate::check::*;
use crate::fold::fold;
use crate::program::{Body, ClassId, FunctionId};
use crate::tree::{Expr, Kind};
use crate::types::{BrandId, Ty, Types};
pub(super) use files::Files;
use types::Brand;

const BOOL: Ty = Ty::BOOL;
const INT: Ty = Ty::I32;
const STRING: Ty = Ty::Str(Unit::Wide);

const POLICY: Policy = Policy {
    built_in_types: &[
        ("void", Ty::Void),
        ("bool", BOOL),
        ("byte", Ty::Scalar(Scalar::I8)),
        ("ubyte", Ty::U8),
        ("short", Ty::Scalar(Scalar::I16)),
        ("ushort", Ty::Scalar(Scalar::U16)),
        ("int", INT),
        ("uint", Ty::U32),
        ("long", Ty::I64),
        ("ulong", Ty::U64),
        ("float", Ty::F32),
        ("double", Ty::F64),
        ("string", STRING),
        ("#Utf8", Ty::Str(Unit::Byte)),
    ],
    root_class: Some("object"),
    this: "Self",
    members: Members::InScope,
    operand_sorts: &[Sort::Value, Sort::Function, Sort::Type],
    callee_sorts: &[Sort::Function, Sort::Value, Sort::Type],
    error_line: ErrorLine::OfStatement,
    overloading: Overloading::Nearest { conversions: "to" },
    construction: Construction::Chained { key: "new" },
    receivers: Receivers::Bound,
    namespaces: Some(Namespaces { default: "default", always_open: "monkey" }),
    ..Policy::PLAIN
};

#[derive(Clone, Default)]
struct Monkey2 {
    brands: RefCell<IndexVec<BrandId, Brand>>,
    /// The `Null` of each struct.
    nulls: RefCell<HashMap<ClassId, Expr>>,
    /// For each function type, the function that runs a chain of two.
    chains: RefCell<HashMap<Ty, FunctionId>>,
}

fn text(c: &mut Checker, text: &str) -> Expr {
    c.string(STRING, &text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
}

/// A class or struct of the prelude that is not generic.
fn prelude_type(c: &mut Checker, key: &str) -> Ty {
    let class = c.library_class(key, &[]);
    c.type_of_class(class)
}

fn ends_flow(statement: &ast::Stmt) -> bool {
    match statement.kind {
        StmtKind::Return(_) | StmtKind::Throw(_) | StmtKind::Break(_) | StmtKind::Continue => true,
        StmtKind::Block(statements) => statements.iter().any(ends_flow),
        StmtKind::If { then, otherwise, .. } => ends_flow(then) && otherwise.is_some_and(ends_flow),
        _ => false,
    }
}

/// The message is evaluated only if the condition is false.
fn assert(c: &mut Checker, values: Vec<Expr>) -> Expr {
    let mut values = values.into_iter();
    let (Some(condition), message, None) = (values.next(), values.next(), values.next()) else {
        return c.fail(Diagnostic::new(
            Code::Arguments,
            c.span(),
            "this takes a condition, and perhaps a message",
        ));
    };
    let message = message.unwrap_or_else(|| text(c, "Assert failed"));
    let (condition, message) = (c.coerce(condition, BOOL), c.coerce(message, STRING));
    let failure = c.call_helper("#Fail", [message]);
    c.choose(condition, c.nothing(), failure)
}

impl Rules for Monkey2 {
    fn policy(&self) -> &'static Policy {
        &POLICY
    }

    fn successor(&self) -> Rc<dyn Rules> {
        Rc::new(self.clone())
    }

    fn type_name(&self, c: &Checker, ty: Ty) -> String {
        self.spell(c, ty, types::Spelling::Short)
    }

    fn special_type<'a>(&self, c: &mut Checker<'a>, written: &ast::Type<'a>) -> Option<Ty> {
        self.written_type(c, written)
    }

    fn members_of(&self, c: &mut Checker, ty: Ty) -> Option<ClassId> {
        match (self.brand(ty), self.element_type(c, ty)) {
            (Some(Brand::Enum(class)), _) => Some(class),
            (_, Some(element)) => Some(c.library_class("#Array", &[element])),
            _ => (ty == STRING).then(|| c.library_class("#String", &[])),
        }
    }

    fn described_type(&self, c: &mut Checker, class: ClassId) -> Option<Ty> {
        let ast = c.class_ast(class);
        match (ast.name.key, c.type_arguments(class)) {
            ("#String", _) => Some(STRING),
            ("#Array", &[element]) => Some(c.program.types.array_of(element)),
            _ => (ast.kind == ClassKind::Enum).then(|| self.branded(c, Brand::Enum(class), INT)),
        }
    }

    fn initial_value<'a>(
        &self,
        c: &mut Checker<'a>,
        ty: Ty,
        written: Option<&ast::Expr<'a>>,
    ) -> Option<Expr> {
        written.is_none().then(|| self.null(c, ty))
    }

    fn named_constant(&self, c: &mut Checker, value: Expr) -> Expr {
        let Some(enumeration) = self.enclosing_enum(c) else { return value };
        let mut value = c.coerce(value, INT);
        fold(&mut value);
        if value.constant().is_none() && !value.is_error() {
            return c.fail(Diagnostic::new(
                Code::NotConstant,
                value.span(),
                "an enum's member must be a constant",
            ));
        }
        value.retyped(enumeration)
    }

    fn audit_class(&self, c: &mut Checker, class: ClassId) {
        c.width(c.type_of_class(class));
    }

    fn always_returns(
        &self,
        function: &ast::Function,
        body: &[ast::Stmt],
    ) -> Result<(), (Span, &'static str)> {
        const HELP: &str =
            "end it with `Return`; one inside a loop, `Select` or `Try` does not count";
        if body.iter().any(ends_flow) { Ok(()) } else { Err((function.name.span, HELP)) }
    }

    fn holds<'a>(&self, c: &mut Checker<'a>, condition: &ast::Expr<'a>) -> bool {
        types::holds(c, condition)
    }

    fn unknown(&self, _: &Checker, name: Name, report: Diagnostic) -> Diagnostic {
        match name.key {
            "Stack" | "List" | "Deque" | "Map" | "Vec2" | "Vec3" | "Rect" | "std"
                if report.code == Code::UnknownName =>
            {
                report.help("to use `std`, write `#Import \"<std>\"` and `Using std..`")
            }
            _ => report,
        }
    }

    fn special<'a>(&self, c: &mut Checker<'a>, expr: &ast::Expr<'a>) -> Option<Entity<'a>> {
        operators::warn_of_loose_not(c, expr);
        Some(Entity::Value(match expr.kind {
            ExprKind::Unary(Operator { kind: UnaryOp::TypeOf, .. }, operand) => {
                self.type_of(c, operand)
            }
            ExprKind::Unary(Operator { kind: UnaryOp::AddressOf, .. }, operand) => {
                pointers::address_of(c, operand)
            }
            ExprKind::Binary(Operator { kind: BinaryOp::Is, .. }, object, class) => {
                conversions::test_class(c, object, class)
            }
            ExprKind::NewGrid { ty, lengths, elements } => self.new_array(c, ty, lengths, elements),
            ExprKind::Tuple(_) => {
                c.fail(Diagnostic::new(Code::Syntax, expr.span, "this does nothing").help(
                    "a statement is an assignment or a call, and a call needs its parentheses",
                ))
            }
            _ => return None,
        }))
    }

    fn literal(&self, c: &mut Checker, literal: Literal) -> Expr {
        match literal {
            Literal::Null => c.zero(Ty::Null),
            Literal::Bool(value) => c.constant(value),
            Literal::Integer(value) => numbers::bare(c.constant(value as i64)),
            Literal::Float(value) => numbers::bare(c.constant(value)),
            Literal::Text(bytes) => text(c, &String::from_utf8_lossy(bytes)),
            Literal::Unsigned(_) | Literal::Char(_) | Literal::Symbol(_) => {
                unreachable!("the lexer makes none")
            }
        }
    }

    fn convert(&self, c: &mut Checker, value: Expr, to: Ty) -> Result<Expr, Expr> {
        self.implicit(c, value, to)
    }

    fn conversion_hint(&self, c: &Checker, from: Ty, to: Ty) -> Option<String> {
        self.hint(c, from, to)
    }

    fn cast(&self, c: &mut Checker, arguments: Vec<Expr>, to: Ty) -> Option<Expr> {
        let [value] = <[Expr; 1]>::try_from(arguments).ok()?;
        self.explicit(c, value, to)
    }

    fn unary(&self, c: &mut Checker, op: UnaryOp, operand: Expr) -> Option<Expr> {
        self.unary_operator(c, op, operand)
    }

    fn binary(&self, c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Option<Expr> {
        self.binary_operator(c, op, left, right)
    }

    fn compound(&self, c: &mut Checker, op: BinaryOp, current: Expr, right: Expr) -> Option<Expr> {
        let right = self.compound_operand(c, op, &current, right)?;
        self.binary_operator(c, op, current, right)
    }

    fn assigning_method(&self, op: BinaryOp) -> Option<&'static str> {
        operators::method_keys(op)?.1
    }

    fn binary_hint(&self, _: &Checker, op: BinaryOp, left: Ty, right: Ty) -> Option<String> {
        operators::hint(op, left, right)
    }

    fn conditional(
        &self,
        c: &mut Checker,
        condition: Expr,
        then: Expr,
        otherwise: Expr,
    ) -> Option<Expr> {
        let arms = [then.ty, otherwise.ty];
        let [then, otherwise] =
            if arms.contains(&BOOL) && arms.iter().all(|ty| ty.scalar().is_some()) {
                [then, otherwise].map(|arm| c.coerce(arm, BOOL))
            } else {
                conversions::unify(c, then, otherwise)?
            };
        Some(c.choose(condition, then, otherwise))
    }

    fn member<'a>(
        &self,
        c: &mut Checker<'a>,
        subject: Entity<'a>,
        name: Name<'a>,
    ) -> Result<Entity<'a>, Entity<'a>> {
        let Some(ty) = subject.ty() else { return Err(subject) };
        Err(match name.key {
            "InstanceType" | "DynamicType" if conversions::is_interface(c, ty) => {
                let (value, object) = (c.value_of(subject, name.span), prelude_type(c, "object"));
                conversions::downcast(value, object).into()
            }
            "Length" | "Data" | "Slice" | "Resize"
                if matches!(self.brand(ty), Some(Brand::Grid(..))) =>
            {
                let grid = c.value_of(subject, name.span);
                arrays::flatten(c, grid).into()
            }
            _ => subject,
        })
    }

    fn index<'a>(
        &self,
        c: &mut Checker<'a>,
        subject: Entity<'a>,
        indices: &[ast::Expr<'a>],
    ) -> Result<Entity<'a>, Entity<'a>> {
        self.element(c, subject, indices)
    }

    fn built_in_call<'a>(
        &self,
        c: &mut Checker<'a>,
        function: FunctionId,
        receiver: Option<Entity<'a>>,
        arguments: Vec<Argument<'a>>,
    ) -> Expr {
        let mut values = c.plain_values(arguments);
        let receiver = receiver.map(|receiver| c.value_of(receiver, c.span()));
        match (c.ast(function).name.key, receiver) {
            _ if values.iter().any(Expr::is_error) => c.poison(),
            ("Assert" | "DebugAssert", _) => assert(c, values),
            ("#Join", _) => self.join_links(c, values.remove(0)),
            ("#Links", _) => self.links_of(c, values.remove(0)),
            ("GetSize", Some(array)) if values.len() == 1 => {
                arrays::size(c, array, values.remove(0))
            }
            ("CopyTo", Some(array)) if values.len() == 4 => arrays::copy(c, array, values),
            (key, _) => c.fail(Diagnostic::new(
                Code::Arguments,
                c.span(),
                format!("`{key}` cannot take {}", c.show_list(values.iter().map(|it| it.ty))),
            )),
        }
    }

    fn call_value(&self, c: &mut Checker, operands: Vec<Expr>, result: Ty) -> Expr {
        self.call_unless_null(c, operands, result)
    }

    fn iterate(&self, c: &mut Checker, collection: Expr, _variables: usize) -> Option<Iteration> {
        arrays::iterate(c, collection)
    }

    fn throwable(&self, c: &mut Checker) -> Ty {
        prelude_type(c, "throwable")
    }

    fn uncaught(&self, c: &mut Checker, thrown: Expr) -> Expr {
        let throwable = self.throwable(c);
        c.call_helper("#Uncaught", [thrown.wrap(throwable, |any| Kind::Unwrap(Box::new(any)))])
    }

    fn finish_body(&self, body: &mut Body, types: &mut Types) {
        pointers::move_addressed_locals(body, types);
    }

    fn print(&self, c: &mut Checker, value: Expr) -> Option<Expr> {
        let text = c.try_convert(value, STRING).ok()?;
        Some(c.call_helper("#Print", [text]))
    }

    fn usual_types(&self, _: &mut Checker) -> [Ty; 4] {
        [BOOL, INT, Ty::F64, STRING]
    }

    fn conversion_rule(&self, _: &Checker, op: BinaryOp, _: Ty, to: Ty) -> &'static str {
        match (op, to) {
            (_, STRING) => "beside a `String`, the other operand becomes one",
            (BinaryOp::AndThen | BinaryOp::OrElse, _) => {
                "`And` and `Or` take each operand as a `Bool`"
            }
            (BinaryOp::ShiftLeft | BinaryOp::ShiftRight, _) => {
                "a shift works in its left operand's type, widened to 32 bits"
            }
            _ => {
                "balancing picks the first of `Double`, `Float`, `ULong`, `Long`, `UInt` and `Int` that applies"
            }
        }
    }

    fn entry_point(&self, c: &mut Checker) -> Result<FunctionId, &'static str> {
        let mains =
            c.runnable_functions(|c, it| c.ast(it).name.key == "Main" && c.owner(it).is_none());
        // An imported file may have a `Main` of its own, in another namespace.
        mains.first().copied().ok_or("declare `Function Main()`")
    }

    fn complete(&self, c: &mut Checker) {
        let object = c.library_class("object", &[]);
        let method = c.method_named(object, "#Type").expect("the prelude declares it");
        c.override_everywhere(method, |c, class| self.type_info(c, Ty::Class(class)));
    }
}
