//! Each run-time limit, at its edge and one past it.

use pentad_bytecode::Op::*;
use pentad_bytecode::{Catch, CompareOp, Module, Scalar, Type, verify};
use pentad_vm::{Fusion, Limits, Program};

use crate::assembler::*;

fn run_with(module: &Module, adjust: impl Fn(&mut Limits)) -> String {
    let mut limits = Limits::default();
    adjust(&mut limits);
    tiers_agree(module, limits);
    transcript(module.clone(), Fusion::On, limits)
}

#[test]
fn fuel_counts_the_jumps_taken() {
    let less = Compare(CompareOp::Lt, Scalar::I32);
    let code = [get(0), int(1), ADD, set(0), get(0), int(11), less, JumpIf(id(0))];
    let module = Assembler::new().finish(&[INT], &code);
    assert_eq!(run_with(&module, |limits| limits.fuel = 10), "");
    assert_eq!(run_with(&module, |limits| limits.fuel = 9), "out of fuel");
}

#[test]
fn a_catch_that_throws_to_itself_runs_out_of_fuel() {
    let mut module = Assembler::new().finish(&[], &[Zero(Type::Any), Throw]);
    let entry = module.functions.last_mut().unwrap();
    entry.catches.push(Catch { start: id(0), end: id(2), target: id(1) });
    assert_eq!(run_with(&module, |limits| limits.fuel = 1000), "out of fuel");
}

#[test]
fn call_depth_counts_the_entry_function() {
    let a = Assembler::new();
    let module = a.finish(&[], &[int(1), a.show]);
    assert_eq!(run_with(&module, |limits| limits.call_depth = 2), "1");
    assert_eq!(run_with(&module, |limits| limits.call_depth = 1), "the call stack is exhausted");
}

#[test]
fn the_heap_limit_counts_only_what_is_reachable() {
    let mut a = Assembler::new();
    let bytes = a.list(&[Scalar::U8.into()]);
    let make = [int(600_000), ArrayNew(bytes)];
    let one_at_a_time = a.finish(&[], &[&make[..], &[Drop]].concat().repeat(10));
    assert_eq!(run_with(&one_at_a_time, |limits| limits.heap_bytes = 1 << 20), "");
    let two_at_once = a.finish(&[], &make.repeat(2));
    assert_eq!(run_with(&two_at_once, |limits| limits.heap_bytes = 1 << 20), "out of memory");
}

#[test]
fn a_native_must_exist_with_that_signature() {
    for (name, complaint) in
        [("print.f64", "wrong signature"), ("print.poem", "which this VM lacks")]
    {
        let mut a = Assembler::new();
        a.native(name, &[INT], &[]);
        let error =
            Program::link(verify(a.finish(&[], &[])).unwrap(), Fusion::On, &[]).err().unwrap();
        assert!(error.to_string().contains(complaint), "{error}");
    }
}
