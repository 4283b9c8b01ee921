//! The instruction table. It yields [`Op`], the encoder, the decoder, the disassembler's names,
//! the operand types that the verifier accepts and the reference in `docs/bytecode.md`.
//!
//! Opcodes are never renumbered or reused. A typed row takes one opcode per type in its set,
//! counting up from its number, so a set never changes either.

mod generate;

pub use generate::InstructionInfo;
use generate::instructions;

use crate::Scalar::{self, *};
use crate::wire::Wire;
use crate::{
    ClassId, ConstantId, FieldId, FunctionId, GlobalId, ListId, LocalId, MethodId, NativeId, OpId,
    Signature, Type,
};

const NUMBERS: &[Scalar] = &[I32, U32, I64, U64, F32, F64];
const INTEGERS: &[Scalar] = &[I32, U32, I64, U64];
const FLOATS: &[Scalar] = &[F32, F64];
const DOUBLE: &[Scalar] = &[F64];
const BITWISE: &[Scalar] = &[I32, U32, I64, U64, Bool];
const LOGICAL: &[Scalar] = &[Bool];
const EQUATABLE: &[Scalar] = &[I32, U32, I64, U64, F32, F64, Bool];

instructions! {
    constant {
        0x00 "const" "-- value" "Pushes `value`.";
    }

    plain {
        0x0C "const.zero" Zero(ty: Type) "-- value" "Pushes the zero value of `ty`: null, or an empty string or `any`.";
        0x0D "const.data" Data(constant: ConstantId) "-- reference" "Pushes the constant's string or array, the same one each time.";
        0x0E "drop" Drop "value --" "Discards a value.";
        0x0F "dup" Dup "value -- value value" "Copies a value.";

        0x10 "local.get" LocalGet(local: LocalId) "-- value" "Reads a parameter or local.";
        0x11 "local.set" LocalSet(local: LocalId) "value --" "Writes a parameter or local.";
        0x12 "global.get" GlobalGet(global: GlobalId) "-- value" "Reads a global.";
        0x13 "global.set" GlobalSet(global: GlobalId) "value --" "Writes a global.";

        0x14 "jump" Jump(to: OpId) "--" "Continues at `to`.";
        0x15 "jump.if" JumpIf(to: OpId) "bool --" "Continues at `to` if the operand is true.";
        0x16 "jump.unless" JumpUnless(to: OpId) "bool --" "Continues at `to` if the operand is false.";
        0x17 "return" Return "results --" "Returns, discarding anything below the results.";
        0x18 "throw" Throw "any --" "Continues at the innermost catch, here or in a caller. Traps if there is none.";
        0x19 "abort" Abort "str8 --" "Traps with the string as its message.";
        0x1A "rethrow" Rethrow "any --" "As `throw`, but the place of the latest `throw` is remembered rather than this one.";
        0x1B "abort.thrown" AbortThrown "str8 i32 --" "Traps at the place of the latest `throw`, with a message and an exit status.";

        0x1C "call" Call(function: FunctionId) "arguments -- results" "Calls a function.";
        0x1D "call.native" CallNative(native: NativeId) "arguments -- results" "Calls a function of the VM.";
        0x1E "call.method" CallMethod(method: MethodId) "object arguments -- results" "Calls the function that the object's class binds to `method`.";
        0x1F "call.value" CallValue(signature: Signature) "function arguments -- results" "Calls a function value.";
        0x20 "function.new" FunctionNew(function: FunctionId) "-- function" "Makes a function value.";
        0x21 "closure.new" ClosureNew(function: FunctionId, signature: Signature) "reference -- function" "Makes a function value that passes the reference as the first argument.";
        0x22 "closure.environment" Environment(function: FunctionId) "function -- reference" "Gives the reference of a closure that was made from `function`, else null.";
        0x23 "function.eq" SameFunction "function function -- bool" "Tests whether they run the same function with the same reference, or are both null.";

        0x24 "new" New(class: ClassId) "-- object" "Makes an object whose fields are zero.";
        0x25 "field.get" FieldGet(field: FieldId) "object -- value" "Reads a field.";
        0x26 "field.set" FieldSet(field: FieldId) "object value --" "Writes a field.";
        0x27 "delete" Delete "reference --" "Marks an object or array as deleted. Null is ignored.";
        0x28 "ref.is_null" IsNull "reference -- bool" "Tests for null. A deleted reference is not null.";
        0x29 "ref.eq" SameRef "reference reference -- bool" "Tests identity. Traps if one is deleted and the other is not null.";
        0x2A "ref.to" Upcast(class: ClassId) "object -- object" "Converts to a base class or an interface.";
        0x2B "ref.as" Downcast(class: ClassId) "object -- object" "Gives the object if it is a `class`, else null.";
        0x2C "ref.retire" Retire "object --" "Makes `ref.weaken` give null for the object from now on. It stays usable.";
        0x2D "ref.weaken" Weaken "object -- object" "Gives null for a retired object, and any other reference unchanged.";
        0x2E "ref.check" Check "object --" "Traps if it is null or deleted.";
        0x2F "ref.order" RefOrder "reference reference -- i32" "Gives -1, 0 or 1, in an order that is arbitrary but lasts the run.";

        0x30 "array.new" ArrayNew(members: ListId) "i32 -- array" "Makes an array of that many zero elements.";
        0x31 "array.len" ArrayLen "array -- i32" "Gives the number of elements.";
        0x32 "array.get" ArrayGet(member: u8) "array i32 -- value" "Reads one member of an element.";
        0x33 "array.set" ArraySet(member: u8) "array i32 value --" "Writes one member of an element.";
        0x34 "array.resize" ArrayResize "array i32 --" "Sets the length; new elements are zero. Growth takes amortised constant time.";
        0x35 "array.copy" ArrayCopy "array i32 array i32 i32 --" "Copies elements: target, its start, source, its start, count. The ranges may overlap.";
        0x36 "array.count" ArrayCount "array -- i32" "As `array.len`, but gives 0 for a null or deleted array.";

        0x38 "str.len" StrLen "str -- i32" "Gives the number of units.";
        0x39 "str.at" StrAt "str i32 -- unit" "Reads a unit, as a `u8` or `u16`.";
        0x3A "str.concat" StrConcat "str str -- str" "Joins two strings.";
        0x3B "str.compare" StrCompare "str str -- i32" "Gives -1, 0 or 1 by unsigned units, a prefix first.";

        0x40 "to.any" ToAny "value -- any" "Wraps a scalar, string or reference. Null becomes the empty `any`.";
        0x41 "any.is" AnyIs(ty: Type) "any -- bool" "Tests whether it holds a `ty`. The empty `any` holds nothing.";
        0x42 "any.to" AnyTo(ty: Type) "any -- value" "Unwraps a `ty`, or the empty `any` as null. Traps otherwise.";
        0x43 "any.is_empty" AnyIsEmpty "any -- bool" "Tests for the empty `any`.";
        0x44 "any.binary" AnyBinary(op: BinaryOp, fallback: FunctionId) "dynamic dynamic -- any" "Applies `add`, `sub`, `mul`, `div` or `rem` to two `i64`s, but for a zero divisor; and all but `rem` to other pairs of numbers, as `f64`s. Else falls back.";
        0x45 "any.compare" AnyCompare(op: CompareOp, fallback: FunctionId) "dynamic dynamic -- bool" "Compares two numbers likewise, or two `str8`s. `eq` and `ne` also compare the bits of two values of any other one type, or of an empty one with anything. Else falls back.";
        0x46 "any.number" AnyNumber(to: Scalar, fallback: FunctionId) "any -- number" "Unwraps an `i64`; or for `f64`, converts any number. Else falls back.";
        0x47 "any.truth" AnyTruth "any -- bool" "False for the empty `any` and for `false`, else true.";

        0x48 "local.address" LocalAddress(local: LocalId, members: ListId) "-- borrow" "Points at the run of locals that starts at `local`.";
        0x49 "global.address" GlobalAddress(global: GlobalId, members: ListId) "-- pointer" "Points at a run of globals.";
        0x4A "field.address" FieldAddress(field: FieldId, members: ListId) "object -- pointer" "Points at a run of one class's fields.";
        0x4B "array.address" ElementAddress(member: u8, members: ListId) "array i32 -- pointer" "Points at a run of an element's members. The index is checked at each use.";
        0x4C "pointer.narrow" PointerNarrow(member: u8, members: ListId) "pointer -- pointer" "Points at a run within the target.";
        0x4D "pointer.step" PointerStep "pointer i32 -- pointer" "Moves by whole elements. Outside an array, any step but 0 traps.";
        0x4E "pointer.get" PointerGet(member: u8) "pointer -- value" "Reads one member of the target.";
        0x4F "pointer.set" PointerSet(member: u8) "pointer value --" "Writes one member of the target.";
        0x50 "pointer.to.borrow" ToBorrow "pointer -- borrow" "Converts a pointer to a borrow.";
        0x51 "pointer.diff" PointerDiff "pointer pointer -- i32" "Within one array, the distance in elements. Otherwise 0 if they are equal, else -1 or 1.";

        0x54 "pose" Pose(class: ClassId) "object --" "Makes the object run this class's versions of this class's methods, until it poses as its own class again.";

        0x55 "hash.find" HashFind "array key -- i32" "Gives the position of a key in a [hash array](#hash-arrays), or -1. A null array has no keys.";
        0x56 "hash.add" HashAdd "array key -- i32" "Stores a key in the free element where `hash.find` would stop, and gives its position; -1 if none is free.";

        0x57 "weak.set" WeakSet "object object --" "Makes the first object refer to the second, without keeping it alive. The second may be null.";
        0x58 "weak.get" WeakGet "object object -- object" "Gives what the first object refers to so, if that is alive and has the second's type; else the second.";

        0xF0 "table.new" TableNew "i32 -- any" "Makes an empty table of that kind.";
        0xF1 "table.copy" TableCopy "any -- any" "Makes a table of the same kind with the same keys and values.";
        0xF2 "table.kind" TableKind "any -- i32" "Gives a table's kind, or -1 for anything else.";
        0xF3 "table.len" TableLen "any -- i64" "Gives the length of a table's list, or 0 for anything else.";
        0xF4 "table.get" TableGet(fallback: FunctionId) "any dynamic -- any" "Reads an `i64` or `str8` key that the table has; in kind 0, one that it lacks is empty. Else falls back.";
        0xF5 "table.set" TableSet(fallback: FunctionId) "any dynamic dynamic --" "Writes an `i64` or `str8` key that the table has; in kind 0, also one that it lacks. Else falls back.";
        0xF6 "table.field" TableField(key: ConstantId, fallback: FunctionId) "any -- any" "As `table.get`, with a constant `str8` key.";
        0xF7 "table.set_field" TableSetField(key: ConstantId, fallback: FunctionId) "any dynamic --" "As `table.set`, likewise.";
        0xF8 "table.find" TableFind "any any -- any" "Reads a key of any type; empty if the table lacks it.";
        0xF9 "table.has" TableHas "any any -- bool" "Tests for a key.";
        0xFA "table.put" TablePut "any any any --" "Writes a key of any type. Traps if the key is empty.";
        0xFB "table.remove" TableRemove "any any --" "Removes a key. In the list, later values move down.";
        0xFC "table.insert" TableInsert "any any any --" "As `table.put`, but in the list, that and later values move up.";
        0xFD "table.keys" TableKeys "any -- any" "Makes a table of kind 0 that lists the keys outside the list, oldest first.";

        0x5F "convert" Convert(from: Scalar, to: Scalar) "from -- to" "Listed as `i32.to.f64` and so on. Integers wrap; floats round to nearest; a float to an integer truncates and saturates, with NaN as 0; to `bool` is \"not zero\".";
    }

    typed {
        /// Takes two operands of one type and gives that type.
        Binary(BinaryOp) "T T -- T" {
            0x60 "add" Add NUMBERS "Adds. Integers wrap.";
            0x66 "sub" Sub NUMBERS "Subtracts. Integers wrap.";
            0x6C "mul" Mul NUMBERS "Multiplies. Integers wrap.";
            0x72 "div" Div NUMBERS "Divides. Integers truncate toward zero, wrap, and trap on a zero divisor.";
            0x78 "rem" Rem NUMBERS "Gives the remainder, with the dividend's sign. Integers trap on a zero divisor.";
            0x7E "pow" Pow FLOATS "Raises to a power, as C's `pow`.";
            0x80 "and" And BITWISE "Bitwise and.";
            0x85 "or" Or BITWISE "Bitwise or.";
            0x8A "xor" Xor BITWISE "Bitwise exclusive or.";
            0x8F "shl" Shl INTEGERS "Shifts left by the count modulo the width.";
            0x93 "shr" Shr INTEGERS "Shifts right by the count modulo the width; signed types keep their sign.";
            0x97 "div_checked" DivChecked DOUBLE "Divides; traps on a zero divisor.";
            0x98 "mod_checked" ModChecked DOUBLE "Gives `a - floor(a / b) * b`; traps on a zero divisor.";
            0x99 "atan2" Atan2 DOUBLE "As C's `atan2`.";
        }

        /// Takes two operands of one type and gives a `bool`.
        Compare(CompareOp) "T T -- bool" {
            0xA0 "eq" Eq EQUATABLE "Equal. False with a NaN.";
            0xA7 "ne" Ne EQUATABLE "Not equal. True with a NaN.";
            0xAE "lt" Lt NUMBERS "Less. False with a NaN.";
            0xB4 "le" Le NUMBERS "Less or equal. False with a NaN.";
            0xBA "gt" Gt NUMBERS "Greater. False with a NaN.";
            0xC0 "ge" Ge NUMBERS "Greater or equal. False with a NaN.";
        }

        /// Takes one operand and gives its type.
        Unary(UnaryOp) "T -- T" {
            0xC8 "neg" Neg NUMBERS "Negates. Integers wrap.";
            0xCE "complement" Complement INTEGERS "Flips every bit.";
            0xD2 "not" Not LOGICAL "Logical not.";
            0xD3 "abs" Abs DOUBLE "Drops the sign.";
            0xD4 "floor" Floor DOUBLE "Rounds down.";
            0xD5 "ceil" Ceil DOUBLE "Rounds up.";
            0xD6 "round" Round DOUBLE "Rounds halves away from zero.";
            0xD7 "trunc" Trunc DOUBLE "Rounds toward zero.";
            0xD8 "sqrt" Sqrt DOUBLE "As C's `sqrt`.";
            0xD9 "exp" Exp DOUBLE "As C's `exp`.";
            0xDA "log" Log DOUBLE "As C's `log`.";
            0xDB "log2" Log2 DOUBLE "As C's `log2`.";
            0xDC "log10" Log10 DOUBLE "As C's `log10`.";
            0xDD "sin" Sin DOUBLE "As C's `sin`.";
            0xDE "cos" Cos DOUBLE "As C's `cos`.";
            0xDF "tan" Tan DOUBLE "As C's `tan`.";
            0xE0 "asin" Asin DOUBLE "As C's `asin`.";
            0xE1 "acos" Acos DOUBLE "As C's `acos`.";
            0xE2 "atan" Atan DOUBLE "As C's `atan`.";
            0xE3 "sinh" Sinh DOUBLE "As C's `sinh`.";
            0xE4 "cosh" Cosh DOUBLE "As C's `cosh`.";
            0xE5 "tanh" Tanh DOUBLE "As C's `tanh`.";
            0xE6 "sqrt_newton" SqrtNewton DOUBLE "The root as the Cephes library finds it, in three Newton steps; 0 for a negative operand.";
            0xE7 "sin_table" SinTable DOUBLE "The sine of an angle in degrees, interpolated in a table of 8192 binary32 steps.";
            0xE8 "cos_table" CosTable DOUBLE "The cosine, likewise.";
        }
    }
}

impl Op {
    /// The instruction that is listed as `text`, such as `floor.f64`, if it has no immediates.
    pub fn named(text: &str) -> Option<Self> {
        let opcode =
            INSTRUCTIONS.iter().find_map(|row| match text.strip_prefix(row.mnemonic)? {
                "" => Some(row.opcode),
                suffix => {
                    let suffix = suffix.strip_prefix('.')?;
                    Some(
                        row.opcode
                            + row.types.iter().position(|ty| ty.to_string() == suffix)? as u8,
                    )
                }
            })?;
        Self::decode(&mut &[opcode][..]).ok()
    }

    /// The oldest format that has this instruction.
    pub(crate) fn format_version(self) -> u16 {
        match self {
            Op::HashFind | Op::HashAdd | Op::WeakSet | Op::WeakGet => 2,
            _ => 1,
        }
    }

    /// Where a jump continues.
    pub fn target_mut(&mut self) -> Option<&mut OpId> {
        match self {
            Op::Jump(to) | Op::JumpIf(to) | Op::JumpUnless(to) => Some(to),
            _ => None,
        }
    }

    /// Whether the next instruction can run after this one.
    pub fn falls_through(self) -> bool {
        !matches!(
            self,
            Op::Jump(_) | Op::Return | Op::Throw | Op::Rethrow | Op::Abort | Op::AbortThrown
        )
    }
}
