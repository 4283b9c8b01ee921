//! Builds linked instructions: picks the instance of a handler for the types and places given, and
//! lays out its operands as that handler reads them.

use pentad_bytecode::arith::{Bits, Number};
use pentad_bytecode::{
    BinaryOp, CompareOp, MethodId, Scalar, Type, UnaryOp, Unit, with_number, with_scalar,
};

use super::place::{Constant, Register, Slot};
use super::{Dispatch, Handler, HandlerCell, Instr, call, handler, hash, memory, scalar, text};
use crate::heap::{HEADER_BYTES, MAX_SMALL_BYTES, with_key, with_unit};
use crate::layout::{SLOT_BYTES, ShapeId};
use crate::machine::Routine;

/// Slots past the end of a frame that a handler may write.
pub(crate) const FRAME_SLACK: u32 = memory::FEW_SLOTS;

/// The fuel of a call covers the clearing of this many locals.
pub(crate) const FREE_SLOTS: u32 = 512;

/// Where an operand will be when its instruction runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    Slot(u32),
    Constant(u64),
    Register,
}

/// Which register holds values of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bank {
    Integer,
    Single,
    Double,
    /// A value of two slots, which no register holds.
    Pair,
}

impl Bank {
    pub(crate) fn of(ty: Type) -> Self {
        match ty {
            Type::Scalar(Scalar::F32) => Self::Single,
            Type::Scalar(Scalar::F64) => Self::Double,
            _ if ty.slots() == 2 => Self::Pair,
            _ => Self::Integer,
        }
    }
}

/// What an instruction is, for those that can share a handler with a neighbour. The type is that of
/// the operands, or of the value that is moved.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(
    any(not(tail_calls), debug_assertions),
    expect(dead_code, reason = "only threaded code is paired")
)]
pub(crate) enum Form {
    Binary(Scalar, BinaryOp, Operand, Operand),
    Branch(Test, bool),
    /// The step, and a test of the counter.
    Count(Operand, Test),
    Copy(Scalar, Operand),
    FieldGet(Scalar, Operand),
    FieldSet(Scalar, Operand, Operand),
    /// The array and the index.
    ElementGet(Scalar, Operand, Operand),
    /// The index and the value.
    ElementSet(Scalar, Operand, Operand),
    Call,
    Return(Scalar, Operand),
}

/// The scalar that handlers move a value of one slot as.
pub(crate) fn moved_as(ty: Type) -> Option<Scalar> {
    if let Type::Scalar(scalar) = ty {
        Some(scalar)
    } else {
        ty.is_reference().then_some(Scalar::U64)
    }
}

/// Orders the operands of an operator that does not care: a register first, a constant last.
pub(crate) fn canonical(a: Operand, b: Operand) -> [Operand; 2] {
    if b == Operand::Register || matches!(a, Operand::Constant(_)) { [b, a] } else { [a, b] }
}

/// An instruction that leaves a result in a register and a slot.
pub(crate) struct Producer {
    pub(crate) instr: Instr,
    pub(crate) without_store: SkipStore,
}

/// Turns a [`Producer`]'s instruction into one that leaves its result only in the register.
#[derive(Clone, Copy)]
pub(crate) struct SkipStore(Handler);

impl SkipStore {
    pub(crate) fn apply(self, instr: &mut Instr) {
        instr.handler.set(self.0);
    }
}

fn instr(handler: Handler, extra: u32, operands: &[Operand]) -> Instr {
    let encode = |position: usize| match operands.get(position) {
        Some(&Operand::Slot(slot)) => slot.into(),
        Some(&Operand::Constant(bits)) => bits,
        Some(Operand::Register) | None => 0,
    };
    Instr { handler: HandlerCell::new(handler), to: 0, extra, operands: [encode(0), encode(1)] }
}

fn producer([storing, skipping]: [Handler; 2], extra: u32, operands: &[Operand]) -> Producer {
    Producer { instr: instr(storing, extra, operands), without_store: SkipStore(skipping) }
}

/// The two instances of a handler whose last parameter is a `bool`: true, then false.
macro_rules! both {
    ($module:ident::$name:ident $(::<$($argument:tt),*>)?) => {
        [
            handler!($module::$name::<$($($argument,)*)? true>),
            handler!($module::$name::<$($($argument,)*)? false>),
        ]
    };
}

/// Evaluates an expression with a name bound to the place of each operand.
macro_rules! with_places {
    ($operand:expr, $P:ident => $body:expr) => {
        with_places!(@at 0, $operand, $P => $body)
    };
    ($a:expr, $b:expr, $A:ident, $B:ident => $body:expr) => {
        with_places!(@at 0, $a, $A => with_places!(@at 1, $b, $B => $body))
    };
    (@at $position:literal, $operand:expr, $P:ident => $body:expr) => {
        match $operand {
            Operand::Slot(_) => { type $P = Slot<$position>; $body }
            Operand::Constant(_) => { type $P = Constant<$position>; $body }
            Operand::Register => { type $P = Register; $body }
        }
    };
}

/// Evaluates an expression with a constant bound to the discriminant of one of the listed operators.
macro_rules! with_operator {
    ($op:expr, $Operator:ident::{$($variant:ident),*}, $OP:ident => $body:expr) => {
        match $op {
            $($Operator::$variant => { const $OP: usize = $Operator::$variant as usize; $body })*
            #[allow(unreachable_patterns)]
            other => unreachable!("{other:?} has no handler for this type"),
        }
    };
}

macro_rules! with_bank {
    ($bank:expr, $T:ident => $body:expr) => {
        match $bank {
            Bank::Integer | Bank::Pair => {
                type $T = u64;
                $body
            }
            Bank::Single => {
                type $T = f32;
                $body
            }
            Bank::Double => {
                type $T = f64;
                $body
            }
        }
    };
}

// After the macros, which it uses.
pub(crate) mod dynamic;

/// The type whose handlers serve an operator. Most are the same to the processor for either sign.
pub(crate) fn computed_as(op: BinaryOp, ty: Scalar) -> Scalar {
    match (op, ty) {
        (BinaryOp::Div | BinaryOp::Rem | BinaryOp::Shr, _) => ty,
        (_, Scalar::U32) => Scalar::I32,
        (_, Scalar::U64) => Scalar::I64,
        _ => ty,
    }
}

pub(crate) fn binary(op: BinaryOp, ty: Scalar, a: Operand, b: Operand) -> Producer {
    fn places<T: Number, const OP: usize>(a: Operand, b: Operand) -> [Handler; 2] {
        with_places!(a, b, A, B => both!(scalar::binary::<T, OP, A, B, Dispatch>))
    }
    fn integer<T: Number>(op: BinaryOp, a: Operand, b: Operand) -> [Handler; 2] {
        with_operator!(op, BinaryOp::{Add, Sub, Mul, Div, Rem, And, Or, Xor, Shl, Shr},
            OP => places::<T, OP>(a, b))
    }
    fn unsigned<T: Number>(op: BinaryOp, a: Operand, b: Operand) -> [Handler; 2] {
        with_operator!(op, BinaryOp::{Div, Rem, Shr}, OP => places::<T, OP>(a, b))
    }
    fn float<T: Number>(op: BinaryOp, a: Operand, b: Operand) -> [Handler; 2] {
        with_operator!(op, BinaryOp::{Add, Sub, Mul, Div, Rem, Pow}, OP => places::<T, OP>(a, b))
    }
    fn double(op: BinaryOp, a: Operand, b: Operand) -> [Handler; 2] {
        with_operator!(op, BinaryOp::{DivChecked, ModChecked, Atan2}, OP => places::<f64, OP>(a, b))
    }
    let select = match computed_as(op, ty) {
        _ if op.types() == [Scalar::F64] => double,
        Scalar::F32 => float::<f32>,
        Scalar::F64 => float::<f64>,
        Scalar::I64 => integer::<i64>,
        Scalar::U64 => unsigned::<u64>,
        Scalar::U32 => unsigned::<u32>,
        _ => integer::<i32>,
    };
    producer(select(op, a, b), 0, &[a, b])
}

pub(crate) fn unary(op: UnaryOp, ty: Scalar, a: Operand) -> Producer {
    fn places<T: Number, const OP: usize>(a: Operand) -> [Handler; 2] {
        with_places!(a, A => both!(scalar::unary::<T, OP, A>))
    }
    let handlers = if op.types() == [Scalar::F64] {
        with_operator!(op, UnaryOp::{
            Abs, Floor, Ceil, Round, Trunc, Sqrt, Exp, Log, Log2, Log10, Sin, Cos, Tan, Asin, Acos,
            Atan, Sinh, Cosh, Tanh, SqrtNewton, SinTable, CosTable
        }, OP => places::<f64, OP>(a))
    } else {
        with_number!(ty, T => {
            with_operator!(op, UnaryOp::{Neg, Complement, Not}, OP => places::<T, OP>(a))
        })
    };
    producer(handlers, 0, &[a])
}

pub(crate) fn convert(from: Scalar, to: Scalar, a: Operand) -> Producer {
    fn places<From: Bits, To: Bits>(a: Operand) -> [Handler; 2] {
        with_places!(a, A => both!(scalar::convert::<From, To, A>))
    }
    producer(with_number!(from, From => with_scalar!(to, To => places::<From, To>(a))), 0, &[a])
}

/// A comparison of two operands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Test {
    pub(crate) op: CompareOp,
    pub(crate) ty: Scalar,
    pub(crate) a: Operand,
    pub(crate) b: Operand,
}

impl Test {
    /// The same test without `>` or `>=`, which so need no handlers.
    pub(super) fn ascending(self) -> Self {
        let (op, [a, b]) = match self.op {
            CompareOp::Gt => (CompareOp::Lt, [self.b, self.a]),
            CompareOp::Ge => (CompareOp::Le, [self.b, self.a]),
            CompareOp::Eq | CompareOp::Ne => (self.op, canonical(self.a, self.b)),
            _ => return self,
        };
        Self { op, a, b, ..self }
    }

    /// Rewrites "jump if this gives `when`" to jump on true, unless a NaN would tell them apart.
    pub(crate) fn affirmed(self, when: bool) -> (Self, bool) {
        let op = match self.op {
            _ if when || self.ty.is_float() => return (self, when),
            CompareOp::Eq => CompareOp::Ne,
            CompareOp::Ne => CompareOp::Eq,
            CompareOp::Lt => CompareOp::Ge,
            CompareOp::Le => CompareOp::Gt,
            CompareOp::Gt => CompareOp::Le,
            CompareOp::Ge => CompareOp::Lt,
        };
        (Self { op, ..self }, true)
    }
}

/// Evaluates to the operands of a [`Test`] and the two instances of a handler for it.
macro_rules! for_test {
    ($test:expr, $module:ident::$name:ident) => {{
        fn places<T: Bits, const OP: usize>(a: Operand, b: Operand) -> [Handler; 2] {
            with_places!(a, b, A, B => both!($module::$name::<T, OP, A, B>))
        }
        let Test { op, ty, a, b } = $test.ascending();
        let handlers = with_number!(ty, T => {
            with_operator!(op, CompareOp::{Eq, Ne, Lt, Le}, OP => places::<T, OP>(a, b))
        });
        ([a, b], handlers)
    }};
}

pub(crate) fn compare(test: Test) -> Producer {
    let (operands, handlers) = for_test!(test, scalar::compare);
    producer(handlers, 0, &operands)
}

/// Of a jump in the bytecode. The discriminant is the fuel that it costs when taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward = 0,
    Backward = 1,
}

/// Jumps if the test gives `when`.
pub(crate) fn branch(test: Test, when: bool, direction: Direction) -> Instr {
    let (operands, [if_true, if_false]) = for_test!(test, scalar::branch);
    instr(if when { if_true } else { if_false }, direction as u32, &operands)
}

/// Adds `step` to the counter and jumps back if `test`, whose first operand is the counter, is true.
/// `None` for floats.
pub(crate) fn step_and_branch(counter: u32, step: Operand, test: Test) -> Option<Instr> {
    fn select<T: Number>(step: Operand, Test { op, b: limit, .. }: Test) -> Handler {
        fn places<T: Number, const OP: usize>(step: Operand, limit: Operand) -> Handler {
            with_places!(step, limit, A, B => handler!(scalar::step_and_branch::<T, OP, A, B>))
        }
        with_operator!(op, CompareOp::{Eq, Ne, Lt, Le, Gt, Ge}, OP => places::<T, OP>(step, limit))
    }
    let handler = match test.ty {
        Scalar::I32 => select::<i32>(step, test),
        Scalar::U32 => select::<u32>(step, test),
        Scalar::U64 => select::<u64>(step, test),
        Scalar::I64 => select::<i64>(step, test),
        _ => return None,
    };
    Some(instr(handler, counter, &[step, test.b]))
}

pub(crate) fn jump(direction: Direction) -> Instr {
    instr(handler!(scalar::jump), direction as u32, &[])
}

pub(crate) fn copy(to: u32, bank: Bank, from: Operand) -> Instr {
    let handler =
        with_bank!(bank, T => with_places!(from, A => handler!(memory::copy::<T, A, Dispatch>)));
    Instr { to, ..instr(handler, 0, &[from]) }
}

pub(crate) fn copy_pair(to: u32, from: u32) -> Instr {
    Instr { to, ..instr(handler!(memory::copy_pair), from, &[]) }
}

pub(crate) fn slot_address(to: u32, slot: u32) -> Instr {
    Instr { to, ..instr(handler!(memory::slot_address), slot, &[]) }
}

/// Zeroes `count` slots from `first`, and perhaps some above them.
pub(crate) fn clear(first: u32, count: u32) -> Instr {
    let handler = match count {
        ..=memory::FEW_SLOTS => handler!(memory::clear_few),
        _ if count <= FREE_SLOTS => handler!(memory::clear_many),
        _ => handler!(memory::clear_charged),
    };
    Instr { to: first, ..instr(handler, count, &[]) }
}

pub(crate) fn global_get(bank: Bank, global: u32) -> Producer {
    let handlers = match bank {
        Bank::Pair => [handler!(memory::global_get_pair); 2],
        _ => with_bank!(bank, T => both!(memory::global_get::<T>)),
    };
    producer(handlers, global, &[])
}

pub(crate) fn global_set(bank: Bank, global: u32, value: Operand) -> Instr {
    let handler =
        with_bank!(bank, T => with_places!(value, A => handler!(memory::global_set::<T, A>)));
    instr(handler, global, &[value])
}

pub(crate) fn field_get(bank: Bank, field: u32, object: Operand) -> Producer {
    let handlers = with_bank!(bank, T => with_places!(object, A => both!(memory::field_get::<T, A, Dispatch>)));
    producer(handlers, field, &[object])
}

pub(crate) fn field_set(bank: Bank, field: u32, object: Operand, value: Operand) -> Instr {
    let handler = with_bank!(bank, T => {
        with_places!(object, value, A, B => handler!(memory::field_set::<T, A, B, Dispatch>))
    });
    instr(handler, field, &[object, value])
}

/// `None` if the object is too large for the fast path.
pub(crate) fn new_object(shape: ShapeId, bytes: usize) -> Option<Producer> {
    let size = Operand::Constant(bytes as u64);
    (bytes <= MAX_SMALL_BYTES).then(|| producer(both!(memory::new), shape.raw(), &[size]))
}

/// An element of one slot that is not a scalar is moved as a `U64`.
pub(crate) fn element_get(element: Scalar, array: Operand, index: Operand) -> Producer {
    fn places<T: Bits>(array: Operand, index: Operand) -> [Handler; 2] {
        with_places!(array, index, A, B => both!(memory::element_get::<T, A, B, Dispatch>))
    }
    producer(with_scalar!(element, T => places::<T>(array, index)), 0, &[array, index])
}

pub(crate) fn element_set(element: Scalar, array: u32, index: Operand, value: Operand) -> Instr {
    fn places<T: Bits>(index: Operand, value: Operand) -> Handler {
        with_places!(index, value, A, B => handler!(memory::element_set::<T, A, B, Dispatch>))
    }
    instr(with_scalar!(element, T => places::<T>(index, value)), array, &[index, value])
}

/// Where a member of one slot lies in an element of several.
#[derive(Clone, Copy)]
pub(crate) struct MemberLayout {
    pub(crate) element_slots: u32,
    pub(crate) slot: u32,
}

impl MemberLayout {
    fn packed(self) -> u32 {
        self.element_slots << 16 | self.slot
    }
}

pub(crate) fn member_get(
    bank: Bank,
    layout: MemberLayout,
    array: Operand,
    index: Operand,
) -> Producer {
    let handlers = with_bank!(bank, T => with_places!(array, index, A, B => both!(memory::member_get::<T, A, B>)));
    producer(handlers, layout.packed(), &[array, index])
}

pub(crate) fn member_set(
    bank: Bank,
    layout: MemberLayout,
    array: u32,
    index: Operand,
    value: Operand,
) -> Instr {
    let handler = with_bank!(bank, T => with_places!(index, value, A, B => handler!(memory::member_set::<T, A, B>)));
    Instr { to: layout.packed(), ..instr(handler, array, &[index, value]) }
}

pub(crate) fn array_len(array: Operand) -> Producer {
    producer(with_places!(array, A => both!(memory::array_len::<A>)), 0, &[array])
}

pub(crate) fn check(object: Operand) -> Instr {
    instr(with_places!(object, A => handler!(memory::check::<A>)), 0, &[object])
}

pub(crate) fn pointer_get(target: Scalar, pointer: u32, member_slot: u32) -> Producer {
    producer(
        with_scalar!(target, T => both!(memory::pointer_get::<T>)),
        member_slot,
        &[Operand::Slot(pointer)],
    )
}

pub(crate) fn pointer_set(target: Scalar, pointer: u32, member_slot: u32, value: Operand) -> Instr {
    fn places<T: Bits>(value: Operand) -> Handler {
        with_places!(@at 1, value, A => handler!(memory::pointer_set::<T, A>))
    }
    instr(
        with_scalar!(target, T => places::<T>(value)),
        member_slot,
        &[Operand::Slot(pointer), value],
    )
}

pub(crate) fn weaken(object: Operand) -> Producer {
    producer(with_places!(object, A => both!(memory::weaken::<A>)), 0, &[object])
}

/// The length of a string or array, which may be null.
pub(crate) fn count(sequence: Operand) -> Producer {
    producer(with_places!(sequence, A => both!(memory::count::<A>)), 0, &[sequence])
}

pub(crate) fn string_at(unit: Unit, string: Operand, index: Operand) -> Producer {
    let handlers =
        with_unit!(unit, U => with_places!(string, index, A, B => both!(text::at::<U, A, B>)));
    producer(handlers, 0, &[string, index])
}

pub(crate) fn concatenate(unit: Unit, a: Operand, b: Operand) -> Producer {
    let handlers =
        with_unit!(unit, U => with_places!(a, b, A, B => both!(text::concatenate::<U, A, B>)));
    producer(handlers, 0, &[a, b])
}

/// What the user of a comparison of strings wants to know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Question {
    Order,
    Equality,
}

pub(crate) fn compare_strings(unit: Unit, question: Question, a: Operand, b: Operand) -> Producer {
    let handlers = with_unit!(unit, U => with_places!(a, b, A, B => match question {
        Question::Order => both!(text::compare::<U, A, B, false>),
        Question::Equality => both!(text::compare::<U, A, B, true>),
    }));
    producer(handlers, 0, &[a, b])
}

pub(crate) fn hash_find(ty: Type, element_slots: u32, array: Operand, key: Operand) -> Producer {
    let handlers =
        with_key!(ty, K => with_places!(array, key, A, B => both!(hash::find::<K, A, B>)));
    producer(handlers, element_slots, &[array, key])
}

/// Must be followed by the routine of `array.resize`, with its operands from slot `operands`.
pub(crate) fn grow(array: Operand, length: Operand, operands: u32) -> Instr {
    let handler = with_places!(array, length, A, B => handler!(memory::grow::<A, B>));
    Instr { to: operands, ..instr(handler, 0, &[array, length]) }
}

pub(crate) fn field_address(field: u32, object: Operand) -> Producer {
    let handler = with_places!(object, A => handler!(memory::field_address::<A>));
    producer([handler; 2], HEADER_BYTES as u32 + field * SLOT_BYTES, &[object])
}

pub(crate) fn same_reference(a: u32, b: u32) -> Producer {
    producer(both!(memory::same_reference), 0, &[Operand::Slot(a), Operand::Slot(b)])
}

/// Must be aimed at the function's start.
pub(crate) fn call_direct(frame: u32) -> Instr {
    instr(handler!(call::direct), frame, &[])
}

/// How a method's function is found.
#[derive(Clone, Copy, Debug)]
pub(crate) enum MethodLookup {
    /// The call must be aimed at the function's start.
    Sole,
    /// By position in the class's table.
    Virtual(u32),
    Interface(MethodId),
}

pub(crate) fn call_method(frame: u32, receiver: Operand, lookup: MethodLookup) -> Instr {
    fn places<L: call::Lookup>(receiver: Operand) -> Handler {
        with_places!(receiver, A => handler!(call::method::<L, A>))
    }
    let (handler, method) = match lookup {
        MethodLookup::Sole => (places::<call::Sole>(receiver), 0),
        MethodLookup::Virtual(position) => (places::<call::Virtual>(receiver), position),
        MethodLookup::Interface(method) => (places::<call::Interface>(receiver), method.raw()),
    };
    instr(handler, frame, &[receiver, Operand::Constant(method.into())])
}

pub(crate) fn call_value(frame: u32, argument_slots: u32) -> Instr {
    instr(handler!(call::value), frame, &[Operand::Constant(argument_slots.into())])
}

pub(crate) fn return_none() -> Instr {
    instr(handler!(call::return_none), 0, &[])
}

pub(crate) fn return_one(bank: Bank, result: Operand) -> Instr {
    let handler =
        with_bank!(bank, T => with_places!(result, A => handler!(call::return_one::<T, A>)));
    instr(handler, 0, &[result])
}

pub(crate) fn return_many(first: u32, count: u32) -> Instr {
    let handler =
        if count == 2 { handler!(call::return_pair) } else { handler!(call::return_many) };
    Instr { to: first, ..instr(handler, count, &[]) }
}

pub(crate) fn checkpoint() -> Instr {
    instr(handler!(call::checkpoint), 0, &[])
}

pub(crate) fn halt() -> Instr {
    instr(handler!(call::halt), 0, &[])
}

/// Runs a routine on the slots from `operands`.
pub(crate) fn routine(routine: Routine, operands: u32) -> Instr {
    let fields = [routine.run as usize as u64, routine.immediate.into()].map(Operand::Constant);
    Instr {
        to: routine.result.is_some().into(),
        ..instr(handler!(call::routine), operands, &fields)
    }
}

/// Has the machine perform the program's slow instruction number `site`.
pub(crate) fn perform(site: u32) -> Instr {
    instr(handler!(call::perform), site, &[])
}
