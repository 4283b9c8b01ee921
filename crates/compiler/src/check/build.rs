//! Builds typed nodes at the checker's current site. Nothing here checks or converts: the operands
//! must have the right types already.

use pentad_bytecode::{BinaryOp, CompareOp, Op, Scalar, UnaryOp, Value};
use pentad_parser::{Span, ast};

use super::Checker;
use crate::program::Constant;
use crate::tree::{Expr, Kind, LabelId, LocalId, Place, Site};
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
    /// Charges the nodes built from now on to `span`, and their run-time errors to `anchor`'s line.
    pub(super) fn locate(&mut self, span: Span, anchor: Span) {
        self.site = Site { span, anchor: anchor.start };
    }

    pub(crate) fn node(&self, ty: Ty, kind: Kind) -> Expr {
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

    pub(crate) fn apply<const N: usize>(&self, op: Op, operands: [Expr; N], result: Ty) -> Expr {
        self.node(result, Kind::Apply(op, operands.into()))
    }

    pub(crate) fn unary(&self, op: UnaryOp, operand: Expr) -> Expr {
        let scalar = scalar_of(&operand);
        self.apply(Op::Unary(op, scalar), [operand], Ty::Scalar(scalar))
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
        self.node(self.context.locals.types[local], Kind::Read(Place::Local(local)))
    }

    pub(crate) fn store(&self, place: Place, value: Expr) -> Expr {
        self.node(Ty::Void, Kind::Assign(place, Box::new(value)))
    }

    /// Adds a step that runs `value` now, and gives an expression that repeats its result later.
    pub(crate) fn save(&mut self, value: Expr, steps: &mut Vec<Expr>) -> Expr {
        if value.is_fixed() {
            return value;
        }
        let (local, site) = (self.temporary(value.ty), value.site);
        steps.push(self.store(Place::Local(local), value));
        Expr { site, ..self.read_local(local) }
    }

    /// Runs `body` with each index from 0 up to `count`, which must be repeatable.
    pub(crate) fn for_each_index(
        &mut self,
        count: Expr,
        body: impl FnOnce(&mut Self, Expr) -> Expr,
    ) -> Expr {
        let (index, top, test) = (self.temporary(Ty::I32), self.new_label(), self.new_label());
        let next = self.arithmetic(BinaryOp::Add, self.read_local(index), self.constant(1));
        let steps = vec![
            self.store(Place::Local(index), self.constant(0)),
            self.goto(test),
            self.label(top),
            body(self, self.read_local(index)),
            self.store(Place::Local(index), next),
            self.label(test),
            self.goto_if(self.compare(CompareOp::Lt, self.read_local(index), count), top),
        ];
        self.block(steps)
    }
}
