//! Builds typed nodes at the checker's current site. Nothing here checks or converts: the operands
//! must have the right types already.

use pentad_bytecode::{BinaryOp, CompareOp, Op, Scalar, UnaryOp, Value};
use pentad_parser::{Span, ast};

use super::{Checker, ErrorLine, NODE};
use crate::program::Constant;
use crate::tree::{Expr, Kind, LabelId, LocalId, Place, Root, Site};
use crate::types::Ty;

/// The instruction that usually performs an arithmetic operator.
pub(crate) fn arithmetic_op(op: ast::BinaryOp) -> Option<BinaryOp> {
    Some(match op {
        ast::BinaryOp::Add => BinaryOp::Add,
        ast::BinaryOp::Subtract => BinaryOp::Sub,
        ast::BinaryOp::Multiply => BinaryOp::Mul,
        ast::BinaryOp::Divide => BinaryOp::Div,
        ast::BinaryOp::Remainder => BinaryOp::Rem,
        _ => return None,
    })
}

/// The instruction that usually performs a bitwise operator.
pub(crate) fn bitwise_op(op: ast::BinaryOp) -> Option<BinaryOp> {
    Some(match op {
        ast::BinaryOp::BitAnd => BinaryOp::And,
        ast::BinaryOp::BitOr => BinaryOp::Or,
        ast::BinaryOp::BitXor => BinaryOp::Xor,
        _ => return None,
    })
}

pub(crate) fn shift_op(op: ast::BinaryOp) -> Option<BinaryOp> {
    Some(match op {
        ast::BinaryOp::ShiftLeft => BinaryOp::Shl,
        ast::BinaryOp::ShiftRight => BinaryOp::Shr,
        _ => return None,
    })
}

/// The instruction that usually performs a comparison operator.
pub(crate) fn comparison_op(op: ast::BinaryOp) -> Option<CompareOp> {
    Some(match op {
        ast::BinaryOp::Equal => CompareOp::Eq,
        ast::BinaryOp::NotEqual => CompareOp::Ne,
        ast::BinaryOp::Less => CompareOp::Lt,
        ast::BinaryOp::LessOrEqual => CompareOp::Le,
        ast::BinaryOp::Greater => CompareOp::Gt,
        ast::BinaryOp::GreaterOrEqual => CompareOp::Ge,
        _ => return None,
    })
}

fn scalar_of(operand: &Expr) -> Scalar {
    operand.ty.scalar().expect("rules apply scalar operators to scalars")
}

impl Checker<'_> {
    /// Charges the nodes built from now on to an expression, whose operation is at `anchor`.
    pub(super) fn locate(&mut self, span: Span, anchor: Span) {
        self.site.span = span;
        if self.policy.error_line == ErrorLine::OfOperation {
            self.site.anchor = anchor.start;
        }
    }

    pub(super) fn locate_statement(&mut self, span: Span) {
        self.site = Site::start_of(span);
    }

    pub(crate) fn node(&self, ty: Ty, kind: Kind) -> Expr {
        // Each member of a struct takes instructions of its own.
        self.spend(match ty {
            Ty::Struct(class) => (NODE + self.classes[class].depth) * self.program.types.width(ty),
            _ => NODE,
        });
        Expr { kind, ty, site: self.site }
    }

    pub(crate) fn constant(&self, value: impl Into<Value>) -> Expr {
        let value = value.into();
        self.node(Ty::Scalar(value.ty()), Kind::Const(value))
    }

    pub(crate) fn zero(&self, ty: Ty) -> Expr {
        self.node(ty, Kind::Zero)
    }

    pub(crate) fn nothing(&self) -> Expr {
        self.zero(Ty::Void)
    }

    /// A new string or array, made once.
    pub(crate) fn data(&mut self, ty: Ty, bytes: Vec<u8>) -> Expr {
        let constant = self.program.constants.push(Constant { ty, bytes });
        self.node(ty, Kind::Data(constant))
    }

    /// A string constant, from the little-endian bytes of its units. Equal ones are shared.
    pub(crate) fn string(&mut self, ty: Ty, bytes: &[u8]) -> Expr {
        if bytes.is_empty() {
            return self.zero(ty);
        }
        self.shared_data(ty, bytes)
    }

    /// A string or array that is made once, however often it is written.
    pub(crate) fn shared_data(&mut self, ty: Ty, bytes: &[u8]) -> Expr {
        self.spend(bytes.len() / 4);
        let constants = &mut self.program.constants;
        let constant = self
            .strings
            .entry((ty, bytes.into()))
            .or_insert_with(|| constants.push(Constant { ty, bytes: bytes.into() }));
        Expr { kind: Kind::Data(*constant), ty, site: self.site }
    }

    /// The bytes of a string constant.
    pub(crate) fn string_constant(&self, value: &Expr) -> Option<&[u8]> {
        match (value.ty, &value.kind) {
            (Ty::Str(_), Kind::Zero) => Some(&[]),
            (Ty::Str(_), &Kind::Data(constant)) => {
                let bytes = &self.program.constants[constant].bytes;
                self.spend(bytes.len() / 4);
                Some(bytes)
            }
            _ => None,
        }
    }

    pub(crate) fn apply<const N: usize>(&self, op: Op, operands: [Expr; N], result: Ty) -> Expr {
        self.node(result, Kind::Apply(op, operands.into()))
    }

    pub(crate) fn unary(&self, op: UnaryOp, operand: Expr) -> Expr {
        let scalar = scalar_of(&operand);
        self.apply(Op::Unary(op, scalar), [operand], Ty::Scalar(scalar))
    }

    /// Gives `null` the type that its context asks for. Any other value is unchanged.
    pub(crate) fn null_as(&self, value: Expr, ty: Ty) -> Expr {
        match (value.ty, &value.kind) {
            (Ty::Null, Kind::Zero) => value.retyped(ty),
            (Ty::Null, _) => self.after(vec![value], self.zero(ty)),
            _ => value,
        }
    }

    pub(crate) fn to_any(&self, value: Expr) -> Expr {
        match value.ty {
            Ty::Any | Ty::Error => value,
            Ty::Null => self.null_as(value, Ty::Any),
            _ => self.apply(Op::ToAny, [value], Ty::Any),
        }
    }

    pub(crate) fn not(&self, condition: Expr) -> Expr {
        self.unary(UnaryOp::Not, condition)
    }

    pub(crate) fn arithmetic(&self, op: BinaryOp, left: Expr, right: Expr) -> Expr {
        let scalar = scalar_of(&left);
        self.apply(Op::Binary(op, scalar), [left, right], Ty::Scalar(scalar))
    }

    pub(crate) fn compare(&self, op: CompareOp, left: Expr, right: Expr) -> Expr {
        self.apply(Op::Compare(op, scalar_of(&left)), [left, right], Ty::BOOL)
    }

    /// Whether two references are the same. Either may be a null constant.
    pub(crate) fn identical(&self, left: Expr, right: Expr) -> Expr {
        match (&left.kind, &right.kind) {
            (_, Kind::Zero) => self.apply(Op::IsNull, [left], Ty::BOOL),
            (Kind::Zero, _) => self.apply(Op::IsNull, [right], Ty::BOOL),
            _ => self.apply(Op::SameRef, [left, right], Ty::BOOL),
        }
    }

    pub(crate) fn choose(&self, condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        self.node(then.ty, Kind::If(Box::new([condition, then, otherwise])))
    }

    pub(crate) fn and_then(&self, left: Expr, right: Expr) -> Expr {
        self.choose(left, right, self.constant(false))
    }

    pub(crate) fn or_else(&self, left: Expr, right: Expr) -> Expr {
        self.choose(left, self.constant(true), right)
    }

    /// Runs the steps for their effects.
    pub(crate) fn block(&self, mut steps: Vec<Expr>) -> Expr {
        match steps.pop_if(|only| only.ty == Ty::Void) {
            Some(only) if steps.is_empty() => only,
            last => self.node(Ty::Void, Kind::Sequence(steps.into_iter().chain(last).collect())),
        }
    }

    /// Runs the steps, then gives `value`.
    pub(crate) fn after(&self, mut steps: Vec<Expr>, value: Expr) -> Expr {
        if steps.is_empty() {
            return value;
        }
        let ty = value.ty;
        steps.push(value);
        self.node(ty, Kind::Sequence(steps))
    }

    pub(super) fn label(&self, label: LabelId) -> Expr {
        self.node(Ty::Void, Kind::Label(label))
    }

    pub(super) fn goto(&self, label: LabelId) -> Expr {
        self.node(Ty::Void, Kind::Goto(label))
    }

    pub(super) fn goto_if(&self, condition: Expr, label: LabelId) -> Expr {
        self.choose(condition, self.goto(label), self.nothing())
    }

    pub(crate) fn read_local(&self, local: LocalId) -> Expr {
        self.node(self.context.locals.types[local], Kind::Read(Root::Local(local).into()))
    }

    pub(crate) fn store(&self, place: impl Into<Place>, value: Expr) -> Expr {
        self.node(Ty::Void, Kind::Assign(place.into(), Box::new(value)))
    }

    /// Assigns to the place that `target` reads.
    pub(crate) fn store_in(&self, target: &Expr, value: Expr) -> Expr {
        let Kind::Read(place) = &target.kind else { unreachable!("not a place") };
        self.store(place.clone(), value)
    }

    /// The element of an array, which may be branded.
    pub(crate) fn element(&self, array: Expr, index: Expr) -> Expr {
        let types = &self.program.types;
        let element = types.element(types.unbranded(array.ty)).unwrap_or(Ty::Error);
        self.node(element, Kind::Read(Root::Element(Box::new([array, index])).into()))
    }

    /// The place that a pointer or borrow points at.
    pub(crate) fn target(&self, address: Expr) -> Expr {
        let (Ty::Pointer(target) | Ty::Borrow(target)) = address.ty else {
            unreachable!("not an address")
        };
        self.node(
            self.program.types.elements[target],
            Kind::Read(Root::Target(Box::new(address)).into()),
        )
    }

    /// Like [`Self::save`], but leaves a local as it is. Nothing that runs meanwhile may assign it.
    pub(crate) fn hold(&mut self, value: Expr, steps: &mut Vec<Expr>) -> Expr {
        if value.is_repeatable() { value } else { self.save(value, steps) }
    }

    /// Runs `step` only if the condition holds.
    pub(crate) fn when(&self, condition: Expr, step: Expr) -> Expr {
        self.choose(condition, self.block(vec![step]), self.nothing())
    }

    /// The first operand if it compares true with the second, else the second.
    pub(crate) fn pick(&mut self, op: CompareOp, a: Expr, b: Expr) -> Expr {
        let mut steps = Vec::new();
        let (a, b) = (self.save(a, &mut steps), self.save(b, &mut steps));
        self.after(steps, self.choose(self.compare(op, a.clone(), b.clone()), a, b))
    }

    /// -1, 0 or 1 as the first operand is less than, unordered with or equal to, or greater than the
    /// second.
    pub(crate) fn three_way(&mut self, a: Expr, b: Expr) -> Expr {
        let mut steps = Vec::new();
        let (a, b) = (self.save(a, &mut steps), self.save(b, &mut steps));
        let [greater, less] = [CompareOp::Gt, CompareOp::Lt]
            .map(|op| self.compare(op, a.clone(), b.clone()).convert(Ty::I32));
        self.after(steps, self.arithmetic(BinaryOp::Sub, greater, less))
    }

    /// Compares two strings by their units.
    pub(crate) fn compare_strings(&self, op: CompareOp, left: Expr, right: Expr) -> Expr {
        self.compare(op, self.apply(Op::StrCompare, [left, right], Ty::I32), self.constant(0))
    }

    /// Adds a step that runs `value` now, and gives an expression that repeats its result later.
    pub(crate) fn save(&mut self, value: Expr, steps: &mut Vec<Expr>) -> Expr {
        if value.is_fixed() {
            return value;
        }
        let (local, site) = (self.temporary(value.ty), value.site);
        steps.push(self.store(Root::Local(local), value));
        Expr { site, ..self.read_local(local) }
    }
}
