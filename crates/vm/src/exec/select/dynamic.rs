//! Builds the linked instructions for `any` and tables.

use pentad_bytecode::{BinaryOp, CompareOp, Scalar, Type};

use super::{Bank, Direction, Operand, Producer, instr, producer};
use crate::exec::dynamic::{self, AnySource, Bare, JumpIf, Outcome, Produce, Whole};
use crate::exec::place::{Constant, Register, Slot};
use crate::exec::{Handler, Instr, handler, table};
use crate::layout::tag;

/// An operand that a handler treats as an `any`.
#[derive(Clone, Copy)]
pub(crate) enum DynamicOperand {
    /// Its first slot.
    Whole(u32),
    Integer(Operand),
    Double(Operand),
}

impl DynamicOperand {
    fn operand(self) -> Operand {
        match self {
            Self::Whole(slot) => Operand::Slot(slot),
            Self::Integer(operand) | Self::Double(operand) => operand,
        }
    }
}

/// Evaluates an expression with a name bound to the way that an operand is read.
macro_rules! with_source {
    ($position:literal, $operand:expr, $M:ident => $body:expr) => {
        match $operand {
            DynamicOperand::Whole(_) => { type $M = Whole<$position>; $body }
            DynamicOperand::Integer(it) => with_places!(@at $position, it, P => { type $M = Bare<i64, P>; $body }),
            DynamicOperand::Double(it) => with_places!(@at $position, it, P => { type $M = Bare<f64, P>; $body }),
        }
    };
}

/// Likewise for two operands, of which one at least is whole.
macro_rules! with_pair {
    ($a:expr, $b:expr, $A:ident, $B:ident => $body:expr) => {
        match $a {
            DynamicOperand::Whole(_) => { type $A = Whole<0>; with_source!(1, $b, $B => $body) }
            a => { type $B = Whole<1>; with_source!(0, a, $A => $body) }
        }
    };
}

/// An instruction whose result has two slots, and so is always stored.
fn pair_producer(handler: Handler, extra: u32, operands: &[Operand]) -> Producer {
    producer([handler; 2], extra, operands)
}

pub(crate) fn wrap(ty: Type, value: Operand) -> Producer {
    let handlers =
        with_bank!(Bank::of(ty), T => with_places!(value, A => both!(dynamic::wrap::<T, A>)));
    let is_nullable = !matches!(ty, Type::Scalar(_) | Type::Str(_));
    pair_producer(handlers[usize::from(!is_nullable)], tag::of(ty) as u32, &[value])
}

/// Wraps the constant that is in this slot of the globals.
pub(crate) fn constant(ty: Type, global: u32) -> Producer {
    pair_producer(handler!(dynamic::constant), global, &[Operand::Constant(tag::of(ty))])
}

/// For a scalar or a string.
pub(crate) fn unwrap(ty: Type, any: u32) -> Producer {
    producer(
        with_bank!(Bank::of(ty), T => both!(dynamic::unwrap::<T>)),
        tag::of(ty) as u32,
        &[Operand::Slot(any)],
    )
}

pub(crate) fn number(to: Scalar, any: u32) -> Producer {
    let handlers = if to == Scalar::F64 {
        both!(dynamic::number::<f64>)
    } else {
        both!(dynamic::number::<i64>)
    };
    producer(handlers, 0, &[Operand::Slot(any)])
}

pub(crate) fn binary(op: BinaryOp, a: DynamicOperand, b: DynamicOperand) -> Producer {
    fn places<const OP: usize>(a: DynamicOperand, b: DynamicOperand) -> Handler {
        with_pair!(a, b, A, B => handler!(dynamic::binary::<OP, A, B>))
    }
    let handler = with_operator!(op, BinaryOp::{Add, Sub, Mul, Div, Rem}, OP => places::<OP>(a, b));
    pair_producer(handler, 0, &[a.operand(), b.operand()])
}

#[derive(Clone, Copy)]
pub(crate) enum Test {
    Truth(u32),
    Compare(CompareOp, DynamicOperand, DynamicOperand),
}

impl Test {
    fn instr<O: Outcome>(self) -> Instr {
        fn places<const OP: usize, O: Outcome>(a: DynamicOperand, b: DynamicOperand) -> Handler {
            with_pair!(a, b, A, B => handler!(dynamic::compare::<OP, A, B, O>))
        }
        match self {
            Self::Truth(any) => instr(handler!(dynamic::truth::<O>), 0, &[Operand::Slot(any)]),
            Self::Compare(CompareOp::Gt, a, b) => Self::Compare(CompareOp::Lt, b, a).instr::<O>(),
            Self::Compare(CompareOp::Ge, a, b) => Self::Compare(CompareOp::Le, b, a).instr::<O>(),
            Self::Compare(op, a, b) => {
                let handler =
                    with_operator!(op, CompareOp::{Eq, Ne, Lt, Le}, OP => places::<OP, O>(a, b));
                instr(handler, 0, &[a.operand(), b.operand()])
            }
        }
    }

    pub(crate) fn value(self) -> Producer {
        let instr = self.instr::<Produce>();
        Producer { without_store: super::SkipStore(instr.handler.get()), instr }
    }

    /// Jumps if the test gives `when`.
    pub(crate) fn branch(self, when: bool, direction: Direction) -> Instr {
        match (when, direction) {
            (true, Direction::Forward) => self.instr::<JumpIf<true, 0>>(),
            (true, Direction::Backward) => self.instr::<JumpIf<true, 1>>(),
            (false, Direction::Forward) => self.instr::<JumpIf<false, 0>>(),
            (false, Direction::Backward) => self.instr::<JumpIf<false, 1>>(),
        }
    }
}

pub(crate) fn table_kind(any: u32) -> Producer {
    producer(both!(table::kind), 0, &[Operand::Slot(any)])
}

pub(crate) fn table_len(any: u32) -> Producer {
    producer(both!(table::len), 0, &[Operand::Slot(any)])
}

pub(crate) fn table_copy(table: u32) -> Producer {
    pair_producer(handler!(table::copy), 0, &[Operand::Slot(table)])
}

pub(crate) fn table_get(table: u32, key: DynamicOperand) -> Producer {
    pair_producer(
        with_source!(0, key, K => handler!(table::get::<K>)),
        0,
        &[key.operand(), Operand::Slot(table)],
    )
}

pub(crate) fn table_set(table: u32, key: DynamicOperand, value: DynamicOperand) -> Instr {
    fn places<K: AnySource>(value: DynamicOperand) -> Handler {
        with_source!(1, value, V => handler!(table::set::<K, V>))
    }
    Instr {
        to: table,
        ..instr(with_source!(0, key, K => places::<K>(value)), 0, &[key.operand(), value.operand()])
    }
}

pub(crate) fn table_field(table: u32, site: usize) -> Producer {
    pair_producer(
        handler!(table::field),
        0,
        &[Operand::Constant(site as u64), Operand::Slot(table)],
    )
}

pub(crate) fn table_set_field(table: u32, site: usize, value: DynamicOperand) -> Instr {
    let handler = with_source!(1, value, V => handler!(table::set_field::<V>));
    Instr { to: table, ..instr(handler, 0, &[Operand::Constant(site as u64), value.operand()]) }
}
