//! Handlers that run two neighbouring instructions with one dispatch.
//!
//! Only the first instruction's handler changes, so a jump may still land on the second. A pair is
//! two of the ordinary handlers, composed. To bound their number, both must work in one type, with
//! their operands in the usual places; but a loop's step also pairs with a store of any type.

use std::marker::PhantomData;

use pentad_bytecode::arith::{Bits, Number};
use pentad_bytecode::{BinaryOp, CompareOp, Scalar};

use super::place::{self, Place};
use super::select::{Form, Operand, Test};
use super::{Cpu, Flow, Handler, Step, call, handler, memory, scalar};

/// Declares each handler as a type. A result is always stored, since that is never wrong.
macro_rules! steps {
    ($($name:ident<$($param:ident: $bound:ident),* $(; $(const $constant:ident: $ty:ty),*)?> => $run:expr;)*) => {$(
        struct $name<$($param,)* $($(const $constant: $ty),*)?>(PhantomData<($($param,)*)>);

        impl<$($param: $bound,)* $($(const $constant: $ty),*)?> Step for $name<$($param,)* $($($constant),*)?> {
            #[inline(always)]
            unsafe fn run<Next: Step>(cpu: Cpu) -> Flow {
                // SAFETY: `handler` chose this type for the form of the current instruction.
                unsafe { $run(cpu) }
            }
        }
    )*};
}

steps! {
    Binary<T: Number, A: Place, B: Place; const OP: usize> => scalar::binary::<T, OP, A, B, Next, true>;
    Branch<T: Bits, A: Place, B: Place; const OP: usize, const WHEN: bool> => scalar::branch::<T, OP, A, B, WHEN>;
    Count<T: Number, A: Place, B: Place; const OP: usize> => scalar::step_and_branch::<T, OP, A, B>;
    Move<T: Bits, A: Place> => memory::copy::<T, A, Next>;
    FieldGet<T: Bits, A: Place> => memory::field_get::<T, A, Next, true>;
    FieldSet<T: Bits, A: Place, B: Place> => memory::field_set::<T, A, B, Next>;
    ElementGet<T: Bits, A: Place, B: Place> => memory::element_get::<T, A, B, Next, true>;
    ElementSet<T: Bits, A: Place, B: Place> => memory::element_set::<T, A, B, Next>;
    Call<> => call::direct;
    Return<T: Bits, A: Place> => call::return_one::<T, A>;
}

/// A place by its initial, as a type or as a pattern.
macro_rules! at {
    (type S $position:literal) => { place::Slot<$position> };
    (type C $position:literal) => { place::Constant<$position> };
    (type R $position:literal) => { place::Register };
    (pattern S) => { Operand::Slot(_) };
    (pattern C) => { Operand::Constant(_) };
    (pattern R) => { Operand::Register };
}

/// Binds names to the places of the operands, if they are among those listed; else gives `None`.
macro_rules! among {
    ($a:expr, [$($p:ident),*], $A:ident => $body:expr) => {
        match $a {
            $(at!(pattern $p) => { type $A = at!(type $p 0); $body })*
            #[allow(unreachable_patterns)]
            _ => None,
        }
    };
    ($a:expr, $b:expr, [$($p:ident $q:ident),*], $A:ident, $B:ident => $body:expr) => {
        match ($a, $b) {
            $((at!(pattern $p), at!(pattern $q)) => { type $A = at!(type $p 0); type $B = at!(type $q 1); $body })*
            _ => None,
        }
    };
}

/// Likewise for an operator.
macro_rules! one_of {
    ($op:expr, $Operator:ident::{$($variant:ident),*}, $OP:ident => $body:expr) => {
        match $op {
            $($Operator::$variant => { const $OP: usize = $Operator::$variant as usize; $body })*
            _ => None,
        }
    };
}

/// Something to do with a form, once it is known as a type.
trait Visitor {
    fn visit<S: Step>(self) -> Option<Handler>;
}

/// Visits the second instruction of a pair.
struct After<First>(PhantomData<First>);

impl<First: Step> Visitor for After<First> {
    fn visit<Second: Step>(self) -> Option<Handler> {
        Some(handler!(First::run::<Second>))
    }
}

/// Visits the first instruction, given a second that works in `T`.
struct Before<T>(Form, PhantomData<T>);

impl<T: Number> Visitor for Before<T> {
    fn visit<First: Step>(self) -> Option<Handler> {
        second::<T>(self.0, After::<First>(PhantomData))
    }
}

/// Visits the first instruction, given the step and test of a loop.
struct BeforeCount(Operand, Test);

impl Visitor for BeforeCount {
    fn visit<First: Step>(self) -> Option<Handler> {
        fn count<T: Number>(by: Operand, test: Test, visitor: impl Visitor) -> Option<Handler> {
            one_of!(test.op, CompareOp::{Lt, Le}, OP => among!(by, test.b, [S S, S C, C S, C C], A, B => visitor.visit::<Count<T, A, B, OP>>()))
        }
        let (Self(by, test), visitor) = (self, After::<First>(PhantomData));
        match test.ty {
            Scalar::I32 => count::<i32>(by, test, visitor),
            Scalar::I64 => count::<i64>(by, test, visitor),
            _ => None,
        }
    }
}

/// Whether values of type `ty` can be moved, and tested for equality, as `T`s.
fn is_like<T: Bits>(ty: Scalar) -> bool {
    ty == T::TYPE
        || matches!((ty, T::TYPE), (Scalar::U32, Scalar::I32) | (Scalar::U64, Scalar::I64))
}

fn arithmetic<T: Number>(
    op: BinaryOp,
    a: Operand,
    b: Operand,
    visitor: impl Visitor,
) -> Option<Handler> {
    match op {
        BinaryOp::Sub if b == Operand::Register => {
            among!(a, b, [S R], A, B => visitor.visit::<Binary<T, A, B, { BinaryOp::Sub as usize }>>())
        }
        BinaryOp::Rem | BinaryOp::And if const { !T::TYPE.is_float() } => {
            one_of!(op, BinaryOp::{Rem, And}, OP => among!(a, b, [S S, S C, R C], A, B => visitor.visit::<Binary<T, A, B, OP>>()))
        }
        _ => {
            one_of!(op, BinaryOp::{Add, Sub, Mul}, OP => among!(a, b, [S S, S C, R S, R C], A, B => visitor.visit::<Binary<T, A, B, OP>>()))
        }
    }
}

fn first<T: Number>(form: Form, visitor: impl Visitor) -> Option<Handler> {
    match form {
        Form::Binary(ty, op, a, b) if ty == T::TYPE => arithmetic::<T>(op, a, b, visitor),
        Form::FieldGet(ty, a) if is_like::<T>(ty) => {
            among!(a, [S, R], A => visitor.visit::<FieldGet<T, A>>())
        }
        Form::ElementGet(ty, a, b) if is_like::<T>(ty) => {
            among!(a, b, [S S, S R, R S], A, B => visitor.visit::<ElementGet<T, A, B>>())
        }
        Form::ElementGet(Scalar::Bool | Scalar::U8, a, b)
            if const { matches!(T::TYPE, Scalar::I32 | Scalar::I64) } =>
        {
            among!(a, b, [S S], A, B => visitor.visit::<ElementGet<u8, A, B>>())
        }
        _ => None,
    }
}

fn branch<T: Number>(test: Test, when: bool, visitor: impl Visitor) -> Option<Handler> {
    fn order<T: Number, const WHEN: bool>(
        Test { op, a, b, .. }: Test,
        visitor: impl Visitor,
    ) -> Option<Handler> {
        one_of!(op, CompareOp::{Lt, Le}, OP => among!(a, b, [S S, S C, C S, R S, R C, S R, C R], A, B => visitor.visit::<Branch<T, A, B, OP, WHEN>>()))
    }
    let Test { op, ty, a, b } = test;
    match op {
        CompareOp::Eq | CompareOp::Ne if const { !T::TYPE.is_float() } && when => {
            one_of!(op, CompareOp::{Eq, Ne}, OP => among!(a, b, [S S, S C, R S, R C], A, B => visitor.visit::<Branch<T, A, B, OP, true>>()))
        }
        _ if ty != T::TYPE => None,
        _ if when => order::<T, true>(test, visitor),
        _ if const { T::TYPE.is_float() } => order::<T, false>(test, visitor),
        _ => None,
    }
}

fn second<T: Number>(form: Form, visitor: impl Visitor) -> Option<Handler> {
    match form {
        Form::Binary(ty, op, a, b) if ty == T::TYPE => arithmetic::<T>(op, a, b, visitor),
        Form::Branch(test, when) => branch::<T>(test.ascending(), when, visitor),
        Form::Copy(_, a) => among!(a, [S], A => visitor.visit::<Move<u64, A>>()),
        Form::FieldGet(_, a) => among!(a, [S], A => visitor.visit::<FieldGet<T, A>>()),
        Form::FieldSet(_, a, b) => {
            among!(a, b, [S R], A, B => visitor.visit::<FieldSet<T, A, B>>())
        }
        Form::ElementGet(_, a, b) => {
            among!(a, b, [S S, S R], A, B => visitor.visit::<ElementGet<T, A, B>>())
        }
        Form::ElementSet(_, a, b) => {
            among!(a, b, [S R], A, B => visitor.visit::<ElementSet<T, A, B>>())
        }
        Form::Return(_, a) => among!(a, [R], A => visitor.visit::<Return<T, A>>()),
        Form::Call => visitor.visit::<Call>(),
        _ => None,
    }
}

/// The usual ends of a loop's body.
fn last_in_loop<T: Number>(form: Form, visitor: impl Visitor) -> Option<Handler> {
    match form {
        Form::Binary(ty, BinaryOp::Add, a, b) if ty == T::TYPE => {
            among!(a, b, [S S, S C, R S, R C], A, B => visitor.visit::<Binary<T, A, B, { BinaryOp::Add as usize }>>())
        }
        Form::ElementSet(_, a, b) => element_store::<T>(a, b, visitor),
        Form::Copy(_, a) => among!(a, [S], A => visitor.visit::<Move<u64, A>>()),
        _ => None,
    }
}

fn element_store<T: Bits>(
    index: Operand,
    value: Operand,
    visitor: impl Visitor,
) -> Option<Handler> {
    among!(index, value, [S S, S C, S R], A, B => visitor.visit::<ElementSet<T, A, B>>())
}

fn type_of(form: Form) -> Option<Scalar> {
    match form {
        Form::Branch(Test { ty, .. }, _)
        | Form::Binary(ty, ..)
        | Form::Copy(ty, _)
        | Form::Return(ty, _) => Some(ty),
        Form::FieldGet(ty, _)
        | Form::FieldSet(ty, ..)
        | Form::ElementGet(ty, ..)
        | Form::ElementSet(ty, ..) => Some(ty),
        Form::Call | Form::Count(..) => None,
    }
}

/// Evaluates an expression with a name bound to the type that `ty` [is like](is_like), if any.
macro_rules! with_likeness {
    ($ty:expr, $T:ident => $body:expr) => {
        match $ty {
            Scalar::I32 | Scalar::U32 => {
                type $T = i32;
                $body
            }
            Scalar::I64 | Scalar::U64 => {
                type $T = i64;
                $body
            }
            Scalar::F32 => {
                type $T = f32;
                $body
            }
            Scalar::F64 => {
                type $T = f64;
                $body
            }
            _ => None,
        }
    };
}

pub(super) fn handler(own: Form, next: Form) -> Option<Handler> {
    match (own, next) {
        (Form::ElementSet(Scalar::Bool | Scalar::U8, index, value), Form::Count(by, test)) => {
            element_store::<u8>(index, value, BeforeCount(by, test))
        }
        (_, Form::Count(by, test)) => {
            with_likeness!(type_of(own)?, T => last_in_loop::<T>(own, BeforeCount(by, test)))
        }
        _ => {
            with_likeness!(type_of(next).or(type_of(own))?, T => first::<T>(own, Before::<T>(next, PhantomData)))
        }
    }
}
