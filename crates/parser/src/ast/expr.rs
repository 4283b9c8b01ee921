use super::{Function, Name, Type};
use crate::Span;

#[derive(Clone, Copy, Debug)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    Literal(Literal<'a>),
    Name(Name<'a>),
    /// A name that is looked up in the outermost scope alone.
    Global(Name<'a>),
    /// A member of the class that is this many levels above the method's own.
    Ancestor(usize, Name<'a>),
    This,
    /// The receiver, as an object of its base class.
    Super,
    Member(&'a Expr<'a>, Name<'a>),
    Index {
        target: &'a Expr<'a>,
        bracket: Span,
        indices: &'a [Expr<'a>],
    },
    Call {
        callee: &'a Expr<'a>,
        arguments: &'a [Expr<'a>],
    },
    Unary(Operator<UnaryOp>, &'a Expr<'a>),
    Binary(Operator<BinaryOp>, &'a Expr<'a>, &'a Expr<'a>),
    /// Plain, or compound with the given operator.
    Assign(Operator<Option<BinaryOp>>, &'a Expr<'a>, &'a Expr<'a>),
    New {
        ty: &'a Type<'a>,
        arguments: &'a [Expr<'a>],
    },
    /// An array with one length, or an array of arrays with several, the outermost first.
    NewArray {
        element: &'a Type<'a>,
        lengths: &'a [Expr<'a>],
    },
    ArrayLiteral(&'a [Expr<'a>]),
    /// Values side by side, such as the components of a vector.
    Tuple(&'a [Expr<'a>]),
    /// The condition, then the two arms.
    Conditional(&'a [Expr<'a>; 3]),
    Cast(&'a Type<'a>, &'a Expr<'a>),
    /// `++` or `--`: an assignment that adds or subtracts 1.
    Step(Operator<BinaryOp>, Fixity, &'a Expr<'a>),
    /// An argument that names its parameter.
    Named(Name<'a>, &'a Expr<'a>),
    /// An argument that is left out, so that its default serves.
    Omitted,
    /// A type in the place of an operand.
    Type(&'a Type<'a>),
    /// A generic type or function with its arguments.
    Instance(&'a Expr<'a>, &'a [Type<'a>]),
    Lambda(&'a Function<'a>),
    /// An array of the given type, with its lengths, its elements or both.
    NewGrid {
        ty: &'a Type<'a>,
        lengths: &'a [Expr<'a>],
        elements: Option<&'a [Expr<'a>]>,
    },
    /// Runs the second expression only if the first, which it knows by the name, is true.
    Guarded(Name<'a>, &'a [Expr<'a>; 2]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// Gives the new value.
    Prefix,
    /// Gives the old value.
    Postfix,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Literal<'a> {
    Null,
    Bool(bool),
    /// The low 64 bits of the number written.
    Integer(u64),
    Unsigned(u64),
    Float(f64),
    Char(u8),
    /// With its escapes resolved.
    Text(&'a [u8]),
    /// An interned name.
    Symbol(&'a str),
}

/// An operator and where it was written. Messages quote its spelling from the source.
#[derive(Clone, Copy, Debug)]
pub struct Operator<T> {
    pub kind: T,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Negate,
    Not,
    Delete,
    Plus,
    Complement,
    SizeOf,
    AlignOf,
    AddressOf,
    TypeOf,
    Length,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Remainder,
    Power,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    BitAnd,
    BitOr,
    BitXor,
    Concatenate,
    Dot,
    Cross,
    /// Gives -1, 0 or 1.
    ThreeWay,
    NearlyEqual,
    /// Whether a value selects a case.
    Matches,
    /// The left operand if it is true, else the right one.
    Otherwise,
    /// Tests an object's class.
    Is,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// Skips its right operand when the left one decides.
    AndThen,
    OrElse,
    /// Logical, but always evaluates both operands.
    EagerAnd,
    EagerOr,
    EagerXor,
    /// Evaluates both operands, and gives the right one.
    Then,
}

impl Expr<'_> {
    /// Whether it is an operation in parentheses, which are then part of its span.
    pub fn is_parenthesised(&self) -> bool {
        match self.kind {
            ExprKind::Unary(op, _) => op.span.start != self.span.start,
            ExprKind::Binary(_, first, _) | ExprKind::Assign(_, first, _) => {
                first.span.start != self.span.start
            }
            _ => false,
        }
    }
}
