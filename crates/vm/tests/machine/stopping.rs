//! Work that spends no fuel, or a great deal at once, can still be stopped part of the way through.
//!
//! Nothing is timed: the program sets the interrupt flag by printing, and the flag is read wherever
//! the clock is.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use pentad_bytecode::Op::{self, *};
use pentad_bytecode::{CompareOp, Scalar, Type, verify};
use pentad_vm::{Collection, Fusion, Host, Instance, Limits, Program, Trap, Value};

use crate::assembler::*;

struct SetsFlag<'a>(&'a AtomicBool);

impl Write for SetsFlag<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.store(true, Ordering::Relaxed);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn with_instance(
    a: &Assembler,
    code: &[Op],
    limits: Limits,
    test: impl FnOnce(&mut Instance, &AtomicBool),
) {
    let program = Program::link(verify(a.finish(&[], code)).unwrap(), Fusion::On, &[]).unwrap();
    let flag = AtomicBool::new(false);
    let (mut output, mut host) = (SetsFlag(&flag), Host::default());
    (host.output, host.interrupt) = (&mut output, Some(&flag));
    test(&mut Instance::new(&program, host, limits).unwrap(), &flag);
}

#[track_caller]
fn is_interrupted(a: &Assembler, code: &[Op]) {
    with_instance(a, code, Limits::default(), |instance, _| {
        let ending = instance.run().map_err(|it| it.trap);
        assert!(matches!(ending, Err(Trap::Interrupted)), "{ending:?}");
    });
}

#[test]
fn a_long_run_without_a_jump() {
    let a = Assembler::new();
    is_interrupted(&a, &[vec![int(0), a.show, int(0)], [int(1), ADD].repeat(100_000)].concat());
}

#[test]
fn a_long_run_of_returns() {
    let mut a = Assembler::new();
    let this = a.module.functions.next_idx();
    let is_bottom = [get(0), Convert(Scalar::I32, Scalar::Bool), JumpIf(id(6))];
    let deeper = [get(0), int(-1), ADD, Call(this), Return];
    a.function(&[INT], &[], &[], &[&is_bottom[..], &[int(0), a.show, Return], &deeper].concat());
    is_interrupted(&a, &[int(1500), Call(this)]);
}

#[test]
fn comparisons_with_no_jump_between_them() {
    let mut a = Assembler::new();
    let fallback = a.function(&[Type::Any; 2], &[Type::BOOL], &[], &[Zero(BYTES), Abort]);
    let [text, twin] = [(); 2].map(|()| a.data(BYTES, &[1; 1 << 17]));
    let compare = [text, ToAny, twin, ToAny, AnyCompare(CompareOp::Eq, fallback)];
    is_interrupted(&a, &[vec![int(0), a.show], compare.repeat(8)].concat());
}

#[test]
fn a_format_of_many_directives() {
    let mut a = Assembler::new();
    let push = a.native("format.push_i32", &[INT], &[]);
    for name in ["format.printf", "format.stb"] {
        let (format, pattern) = (a.native(name, &[BYTES, INT], &[BYTES]), b"%1$g".repeat(500));
        let code = [int(0), a.show, int(1), push, a.data(BYTES, &pattern), int(1), format];
        is_interrupted(&a, &code);
    }
}

/// More often than there are marks, so that a stale one would come round.
#[test]
fn a_collection_that_is_given_up_loses_nothing() {
    let mut a = Assembler::new();
    let node = a.plain_class();
    let (next, number) = (a.field(node, Type::Object(node)), a.field(node, INT));
    let (nodes, bytes) = (a.list(&[Type::Object(node)]), a.list(&[Scalar::U8.into()]));
    let (head, ballast) = (a.global(Type::Object(node)), a.global(Type::Array(nodes)));
    let last = [GlobalGet(ballast), int(39_999)];
    let tail = [New(node), Dup, New(node), Dup, int(7), FieldSet(number), FieldSet(next)];
    let build =
        [&[int(40_000), ArrayNew(nodes), GlobalSet(ballast)], &last[..], &tail, &[ArraySet(0)]];
    let churn = [New(node), GlobalSet(head), New(node), GlobalSet(head), int(9), ArrayNew(bytes)];
    let read = [&churn[..], &last, &[ArrayGet(0), FieldGet(next), FieldGet(number), Return]];
    let read = a.function(&[], &[INT], &[], &read.concat());
    let mut limits = Limits::default();
    limits.collection = Collection::Constant;
    with_instance(&a, &build.concat(), limits, |instance, flag| {
        instance.run().unwrap();
        for interruptions in [1, 254, 255] {
            flag.store(true, Ordering::Relaxed);
            for _ in 0..interruptions {
                assert!(matches!(instance.call(read, &[]).unwrap_err().trap, Trap::Interrupted));
            }
            flag.store(false, Ordering::Relaxed);
            assert_eq!(instance.call(read, &[]).unwrap(), Value::Int(7));
        }
    });
}
