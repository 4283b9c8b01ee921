//! Builds typed nodes. Nothing here checks or converts: the operands must have the right types already.

use pentad_bytecode::{BinaryOp, CompareOp, Op, Scalar, UnaryOp, Value};

use super::{Base, Expr, Kind, LabelId, LocalId, Place, Ty, Types};

/// Up to this many cases are tried in turn; more are halved first.
const FEW_CASES: usize = 4;

fn scalar_of(operand: &Expr) -> Scalar {
    operand.ty.scalar().expect("rules apply scalar operators to scalars")
}

/// The interface through which the checker and the languages make nodes.
pub(crate) trait Build {
    /// A node that comes from the builder's current place in the source.
    fn node(&self, ty: Ty, kind: Kind) -> Expr;

    fn types(&self) -> &Types;

    /// A nameless local that lives to the end of the statement.
    fn temporary(&mut self, ty: Ty) -> LocalId;

    fn local_type(&self, local: LocalId) -> Ty;

    fn constant(&self, value: impl Into<Value>) -> Expr {
        let value = value.into();
        self.node(Ty::Scalar(value.ty()), Kind::Const(value))
    }

    fn zero(&self, ty: Ty) -> Expr {
        self.node(ty, Kind::Zero)
    }

    /// Stands for an expression whose error has been reported.
    fn poison(&self) -> Expr {
        self.node(Ty::Error, Kind::Zero)
    }

    fn nothing(&self) -> Expr {
        self.zero(Ty::Void)
    }

    fn apply<const N: usize>(&self, op: Op, operands: [Expr; N], result: Ty) -> Expr {
        self.node(result, Kind::Apply(op, operands.into()))
    }

    fn unary(&self, op: UnaryOp, operand: Expr) -> Expr {
        let scalar = scalar_of(&operand);
        self.apply(Op::Unary(op, scalar), [operand], Ty::Scalar(scalar))
    }

    /// Gives `null` the type that its context asks for. Any other value is unchanged.
    fn null_as(&self, value: Expr, ty: Ty) -> Expr {
        match (value.ty, &value.kind) {
            (Ty::Null, Kind::Zero) => value.retyped(ty),
            (Ty::Null, _) => self.after(vec![value], self.zero(ty)),
            _ => value,
        }
    }

    fn to_any(&self, value: Expr) -> Expr {
        match value.ty {
            Ty::Any | Ty::Error => value,
            Ty::Null => self.null_as(value, Ty::Any),
            _ => self.apply(Op::ToAny, [value], Ty::Any),
        }
    }

    fn not(&self, condition: Expr) -> Expr {
        self.unary(UnaryOp::Not, condition)
    }

    fn arithmetic(&self, op: BinaryOp, left: Expr, right: Expr) -> Expr {
        let scalar = scalar_of(&left);
        self.apply(Op::Binary(op, scalar), [left, right], Ty::Scalar(scalar))
    }

    fn compare(&self, op: CompareOp, left: Expr, right: Expr) -> Expr {
        self.apply(Op::Compare(op, scalar_of(&left)), [left, right], Ty::BOOL)
    }

    /// Whether two references are the same. Either may be a null constant.
    fn identical(&self, left: Expr, right: Expr) -> Expr {
        match (&left.kind, &right.kind) {
            (_, Kind::Zero) => self.apply(Op::IsNull, [left], Ty::BOOL),
            (Kind::Zero, _) => self.apply(Op::IsNull, [right], Ty::BOOL),
            _ => self.apply(Op::SameRef, [left, right], Ty::BOOL),
        }
    }

    fn choose(&self, condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        self.node(then.ty, Kind::If(Box::new([condition, then, otherwise])))
    }

    fn and_then(&self, left: Expr, right: Expr) -> Expr {
        self.choose(left, right, self.constant(false))
    }

    fn or_else(&self, left: Expr, right: Expr) -> Expr {
        self.choose(left, self.constant(true), right)
    }

    /// Runs the steps for their effects.
    fn block(&self, mut steps: Vec<Expr>) -> Expr {
        match steps.pop_if(|only| only.ty == Ty::Void) {
            Some(only) if steps.is_empty() => only,
            last => self.node(Ty::Void, Kind::Sequence(steps.into_iter().chain(last).collect())),
        }
    }

    /// Runs the steps, then gives `value`.
    fn after(&self, mut steps: Vec<Expr>, value: Expr) -> Expr {
        if steps.is_empty() {
            return value;
        }
        let ty = value.ty;
        steps.push(value);
        self.node(ty, Kind::Sequence(steps))
    }

    fn label(&self, label: LabelId) -> Expr {
        self.node(Ty::Void, Kind::Label(label))
    }

    fn goto(&self, label: LabelId) -> Expr {
        self.node(Ty::Void, Kind::Goto(label))
    }

    fn goto_if(&self, condition: Expr, label: LabelId) -> Expr {
        self.choose(condition, self.goto(label), self.nothing())
    }

    fn read_local(&self, local: LocalId) -> Expr {
        self.node(self.local_type(local), Kind::Read(Base::Local(local).into()))
    }

    fn store(&self, place: impl Into<Place>, value: Expr) -> Expr {
        self.node(Ty::Void, Kind::Assign(place.into(), Box::new(value)))
    }

    /// Assigns to the place that `target` reads.
    fn store_in(&self, target: &Expr, value: Expr) -> Expr {
        let Kind::Read(place) = &target.kind else { unreachable!("not a place") };
        self.store(place.clone(), value)
    }

    /// The element of an array, which may be branded.
    fn element(&self, array: Expr, index: Expr) -> Expr {
        let types = self.types();
        let element = types.element(types.unbranded(array.ty)).unwrap_or(Ty::Error);
        self.node(element, Kind::Read(Base::Element(Box::new([array, index])).into()))
    }

    /// The members of a place that holds a tuple.
    fn members_of_place(&self, whole: &Expr) -> Vec<Expr> {
        let types = self.types();
        let mut offset = 0;
        let member = |ty| {
            offset += types.width(ty);
            whole.clone().member(offset - types.width(ty), ty)
        };
        types.members(types.unbranded(whole.ty)).into_iter().map(member).collect()
    }

    /// The place that a pointer or borrow points at.
    fn target(&self, address: Expr) -> Expr {
        let (Ty::Pointer(target) | Ty::Borrow(target)) = address.ty else {
            unreachable!("not an address")
        };
        self.node(self.types()[target], Kind::Read(Base::Target(Box::new(address)).into()))
    }

    /// Like [`Self::save`], but leaves a local as it is. Nothing that runs meanwhile may assign it.
    fn hold(&mut self, value: Expr, steps: &mut Vec<Expr>) -> Expr {
        if value.is_repeatable() { value } else { self.save(value, steps) }
    }

    /// Runs `step` only if the condition holds.
    fn when(&self, condition: Expr, step: Expr) -> Expr {
        self.choose(condition, self.block(vec![step]), self.nothing())
    }

    /// The first operand if it compares true with the second, else the second.
    fn pick(&mut self, op: CompareOp, a: Expr, b: Expr) -> Expr {
        let mut steps = Vec::new();
        let (a, b) = (self.save(a, &mut steps), self.save(b, &mut steps));
        self.after(steps, self.choose(self.compare(op, a.clone(), b.clone()), a, b))
    }

    /// -1, 0 or 1 as the first operand is less than, unordered with or equal to, or greater than the
    /// second.
    fn three_way(&mut self, a: Expr, b: Expr) -> Expr {
        let mut steps = Vec::new();
        let (a, b) = (self.save(a, &mut steps), self.save(b, &mut steps));
        let [greater, less] = [CompareOp::Gt, CompareOp::Lt]
            .map(|op| self.compare(op, a.clone(), b.clone()).convert(Ty::I32));
        self.after(steps, self.arithmetic(BinaryOp::Sub, greater, less))
    }

    /// Compares two strings by their units.
    fn compare_strings(&self, op: CompareOp, left: Expr, right: Expr) -> Expr {
        self.compare(op, self.apply(Op::StrCompare, [left, right], Ty::I32), self.constant(0))
    }

    /// Adds a step that runs `value` now, and gives an expression that repeats its result later.
    fn save(&mut self, value: Expr, steps: &mut Vec<Expr>) -> Expr {
        if value.is_fixed() {
            return value;
        }
        let (local, site) = (self.temporary(value.ty), value.site);
        steps.push(self.store(Base::Local(local), value));
        Expr { site, ..self.read_local(local) }
    }

    /// Runs the `arm` of the case that a repeatable value equals, or else `default`. The cases are
    /// in ascending order.
    fn search<T>(
        &self,
        value: &Expr,
        cases: &[(i32, T)],
        arm: &dyn Fn(&Self, &T) -> Expr,
        default: &Expr,
    ) -> Expr {
        let test = |op, case: i32| self.compare(op, value.clone(), self.constant(case));
        match cases {
            [] => default.clone(),
            [(case, first), rest @ ..] if cases.len() <= FEW_CASES => self.choose(
                test(CompareOp::Eq, *case),
                arm(self, first),
                self.search(value, rest, arm, default),
            ),
            _ => {
                let (low, high) = cases.split_at(cases.len() / 2);
                let [low_half, high_half] =
                    [low, high].map(|half| self.search(value, half, arm, default));
                self.choose(test(CompareOp::Lt, high[0].0), low_half, high_half)
            }
        }
    }
}
