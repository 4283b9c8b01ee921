//! The three pieces of machine code that every program's compiled code shares.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::abi::{self, REGISTER_ARGUMENTS, REGISTER_RESULTS, machine};
use super::helpers;
use super::translate::Builder;

/// Their addresses.
#[derive(Clone, Copy)]
pub(super) struct Stubs {
    /// Called from Rust, as a `transitions::Enter`.
    pub(super) enter: usize,
    /// Stands in for any compiled function, and has the interpreter run it.
    pub(super) interpret: usize,
    /// See [`abi::cold_signature`].
    pub(super) perform_cold: usize,
}

fn read_slots(b: &mut Builder, frame: Value, count: usize) -> Vec<Value> {
    (0..count).map(|slot| b.load(I64, frame, 8 * slot)).collect()
}

pub(super) fn enter(b: &mut Builder) {
    let params = b.start(abi::signature(b.host_convention(), abi::words(5), [I64]));
    let (this, code, registers) = (params[0], params[1], &params[2..]);
    // Rust expects a callee to keep this register.
    let outer = b.machine();
    b.ins().set_pinned_reg(this);
    let arguments = [registers, &read_slots(b, registers[0], REGISTER_ARGUMENTS)].concat();
    let signature = abi::compiled_signature(REGISTER_ARGUMENTS, REGISTER_RESULTS);
    let results = b.call(signature, code, &arguments);
    for (slot, &result) in results[1..].iter().enumerate() {
        b.store(result, this, machine::RESULTS + 8 * slot);
    }
    b.ins().set_pinned_reg(outer);
    b.ins().return_(&results[..1]);
}

pub(super) fn interpret(b: &mut Builder) {
    let params = b.start(abi::compiled_signature(REGISTER_ARGUMENTS, REGISTER_RESULTS));
    let (frame, next_call, fuel) = (params[0], params[1], params[2]);
    for (slot, &argument) in params[3..].iter().enumerate() {
        b.store(argument, frame, 8 * slot);
    }
    let this = b.machine();
    b.store(fuel, this, machine::FUEL);
    b.store(frame, this, machine::FRAME);
    b.store(next_call, this, machine::NEXT_CALL);
    b.call_host(helpers::interpret as *const (), &[this], None);
    let fuel = b.load(I64, this, machine::FUEL);
    let results = [vec![fuel], read_slots(b, frame, REGISTER_RESULTS)].concat();
    b.ins().return_(&results);
}

pub(super) fn perform_cold(b: &mut Builder) {
    let params = b.start(abi::cold_signature());
    let arguments = [&[b.machine()], &params[..]].concat();
    b.call_host(helpers::perform as *const (), &arguments, None);
    b.ins().return_(&[]);
}
