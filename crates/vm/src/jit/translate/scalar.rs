//! Arithmetic, comparisons and conversions. What the processor has no instruction for is computed by
//! [`pentad_bytecode::arith`], as in the interpreter.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I8, I16, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use pentad_bytecode::{BinaryOp, CompareOp, Scalar, UnaryOp};

use super::{Translator, scalar_type};
use crate::jit::helpers::{self, Fault};

/// The types that are narrower than 32 bits are held, and compared, as `i32`s.
fn is_signed(ty: Scalar) -> bool {
    !matches!(ty, Scalar::U32 | Scalar::U64)
}

impl Translator<'_, '_, '_> {
    pub(super) fn binary(&mut self, op: BinaryOp, ty: Scalar) {
        let (b, a) = (self.pop(), self.pop());
        if matches!(op, BinaryOp::DivChecked | BinaryOp::ModChecked) {
            self.check_divisor(ty, b);
        }
        let result = if ty.is_float() {
            self.float_binary(op, ty, a, b)
        } else {
            self.integer_binary(op, ty, a, b)
        };
        self.push(result);
    }

    fn check_divisor(&mut self, ty: Scalar, divisor: Value) {
        if self.b.known(divisor).is_none_or(|known| known == 0) {
            let is_not_zero = self.is_not_zero(ty, divisor);
            self.check(is_not_zero, Fault::DivisionByZero);
        }
    }

    pub(super) fn integer_binary(&mut self, op: BinaryOp, ty: Scalar, a: Value, b: Value) -> Value {
        if matches!(op, BinaryOp::Div | BinaryOp::Rem) {
            if is_signed(ty) {
                return self.signed_division(op, a, b);
            }
            self.check_divisor(ty, b);
        }
        let ins = self.b.ins();
        match op {
            BinaryOp::Add => ins.iadd(a, b),
            BinaryOp::Sub => ins.isub(a, b),
            BinaryOp::Mul => ins.imul(a, b),
            BinaryOp::Div => ins.udiv(a, b),
            BinaryOp::Rem => ins.urem(a, b),
            BinaryOp::And => ins.band(a, b),
            BinaryOp::Or => ins.bor(a, b),
            BinaryOp::Xor => ins.bxor(a, b),
            BinaryOp::Shl => ins.ishl(a, b),
            BinaryOp::Shr if is_signed(ty) => ins.sshr(a, b),
            BinaryOp::Shr => ins.ushr(a, b),
            _ => unreachable!("not in the instruction table"),
        }
    }

    /// One test sets aside both divisors that the processor could fault on: 0 and -1.
    fn signed_division(&mut self, op: BinaryOp, a: Value, b: Value) -> Value {
        if self.b.known(b).is_some_and(|divisor| (1..=i32::MAX as u64).contains(&divisor)) {
            return if op == BinaryOp::Div {
                self.b.ins().sdiv(a, b)
            } else {
                self.b.ins().srem(a, b)
            };
        }
        let ty = self.b.type_of(a);
        let (done, [unusual, by_minus_one]) =
            (self.b.block(&[ty]), [(); 2].map(|()| self.b.cold_block()));
        let finish = |it: &mut Self, mut result| {
            if op == BinaryOp::Rem {
                // Cranelift's own remainder has a test of its own, and jumps on the usual path.
                let whole = it.b.ins().imul(result, b);
                result = it.b.ins().isub(a, whole);
            }
            it.b.go(done, &[result]);
        };
        self.b.need_that(b, IntCC::SignedGreaterThan, 0, unusual);
        if ty == I64 {
            // Most such numbers are small, and a narrow division is quicker.
            let both = self.b.ins().bor(a, b);
            let high = self.b.ins().ushr_imm_u(both, 32);
            self.b.need_that(high, IntCC::Equal, 0, unusual);
            let [a, b] = [a, b].map(|it| self.b.ins().ireduce(I32, it));
            let narrow =
                if op == BinaryOp::Div { self.b.ins().udiv(a, b) } else { self.b.ins().urem(a, b) };
            let result = self.b.bits(narrow);
            self.b.go(done, &[result]);
        } else {
            let quotient = self.b.ins().sdiv(a, b);
            finish(self, quotient);
        }

        self.b.enter(unusual);
        self.check(b, Fault::DivisionByZero);
        self.b.need_that(b, IntCC::NotEqual, -1, by_minus_one);
        let quotient = self.b.ins().sdiv(a, b);
        finish(self, quotient);
        self.b.enter(by_minus_one);
        let negated = self.b.ins().ineg(a);
        finish(self, negated);
        self.b.enter(done)[0]
    }

    pub(super) fn float_binary(&mut self, op: BinaryOp, ty: Scalar, a: Value, b: Value) -> Value {
        match op {
            BinaryOp::Add => self.b.ins().fadd(a, b),
            BinaryOp::Sub => self.b.ins().fsub(a, b),
            // The sum is the same, and is ready sooner.
            BinaryOp::Mul if self.b.is_two(a) => self.b.ins().fadd(b, b),
            BinaryOp::Mul if self.b.is_two(b) => self.b.ins().fadd(a, a),
            BinaryOp::Mul => self.b.ins().fmul(a, b),
            BinaryOp::Div | BinaryOp::DivChecked => self.b.ins().fdiv(a, b),
            _ => self.computed(helpers::binary as *const (), [op as i64, ty as i64], &[a, b], ty),
        }
    }

    /// Calls a helper that takes two discriminants and the operands' slots.
    fn computed(
        &mut self,
        helper: *const (),
        choice: [i64; 2],
        operands: &[Value],
        result: Scalar,
    ) -> Value {
        let mut arguments = choice.map(|it| self.b.word(it)).to_vec();
        arguments.extend(operands.iter().map(|&operand| self.b.bits(operand)));
        let bits = self.b.call_host(helper, &arguments, Some(I64))[0];
        self.b.of_bits(scalar_type(result), bits)
    }

    pub(super) fn unary(&mut self, op: UnaryOp, ty: Scalar) {
        let a = self.pop();
        let result = match op {
            UnaryOp::Neg if ty.is_float() => self.b.ins().fneg(a),
            UnaryOp::Neg => self.b.ins().ineg(a),
            UnaryOp::Complement => self.b.ins().bnot(a),
            UnaryOp::Not => {
                let is_false = self.b.ins().icmp_imm_u(IntCC::Equal, a, 0);
                self.b.flag(is_false)
            }
            UnaryOp::Abs => self.b.ins().fabs(a),
            UnaryOp::Floor => self.b.ins().floor(a),
            UnaryOp::Ceil => self.b.ins().ceil(a),
            UnaryOp::Trunc => self.b.ins().trunc(a),
            UnaryOp::Sqrt => self.b.ins().sqrt(a),
            _ => {
                let op = self.b.word(op as i64);
                self.b.call_host(helpers::unary as *const (), &[op, a], Some(F64))[0]
            }
        };
        self.push(result);
    }

    pub(super) fn compare(&mut self, op: CompareOp, ty: Scalar) {
        let (b, a) = (self.pop(), self.pop());
        let holds = self.holds(op, ty, a, b);
        self.push(holds);
    }

    pub(super) fn holds(&mut self, op: CompareOp, ty: Scalar, a: Value, b: Value) -> Value {
        let (signed, float) = match op {
            CompareOp::Eq => (IntCC::Equal, FloatCC::Equal),
            CompareOp::Ne => (IntCC::NotEqual, FloatCC::NotEqual),
            CompareOp::Lt => (IntCC::SignedLessThan, FloatCC::LessThan),
            CompareOp::Le => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
            CompareOp::Gt => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
            CompareOp::Ge => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
        };
        let test = match ty {
            _ if ty.is_float() => self.b.ins().fcmp(float, a, b),
            _ => self.b.ins().icmp(if is_signed(ty) { signed } else { signed.unsigned() }, a, b),
        };
        self.b.flag(test)
    }

    fn is_not_zero(&mut self, ty: Scalar, value: Value) -> Value {
        let zero = self.b.constant(scalar_type(ty), 0);
        self.holds(CompareOp::Ne, ty, value, zero)
    }

    pub(super) fn convert(&mut self, from: Scalar, to: Scalar) {
        let (a, target) = (self.pop(), scalar_type(to));
        let source = self.b.type_of(a);
        let result = match (from.is_float(), to) {
            _ if from == to => a,
            (_, Scalar::Bool) => self.is_not_zero(from, a),
            (true, Scalar::F32) => self.b.ins().fdemote(target, a),
            (true, Scalar::F64) => self.b.ins().fpromote(target, a),
            (true, Scalar::I32 | Scalar::I64) => self.b.ins().fcvt_to_sint_sat(target, a),
            (true, Scalar::U32 | Scalar::U64) => self.b.ins().fcvt_to_uint_sat(target, a),
            (true, _) => {
                self.computed(helpers::convert as *const (), [from as i64, to as i64], &[a], to)
            }
            (false, _) if to.is_float() && is_signed(from) => {
                self.b.ins().fcvt_from_sint(target, a)
            }
            (false, _) if to.is_float() => self.b.ins().fcvt_from_uint(target, a),
            (false, _) if to.size() < 4 => {
                let low = self.b.ins().ireduce(if to.size() == 1 { I8 } else { I16 }, a);
                match to {
                    Scalar::I8 | Scalar::I16 => self.b.ins().sextend(I32, low),
                    _ => self.b.ins().uextend(I32, low),
                }
            }
            _ if source == target => a,
            _ if target == I32 => self.b.ins().ireduce(I32, a),
            _ if is_signed(from) => self.b.ins().sextend(I64, a),
            _ => self.b.ins().uextend(I64, a),
        };
        self.push(result);
    }
}
