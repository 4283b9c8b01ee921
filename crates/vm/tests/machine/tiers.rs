//! Nothing but the speed tells compiled code from the interpreter.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};

use pentad_bytecode::Op::{self, *};
use pentad_bytecode::{
    BinaryOp, Catch, CompareOp, FunctionId, Module, Scalar, Type, UnaryOp, Value, verify,
};
use pentad_vm::{Fusion, Gives, Host, HostFunction, Instance, Jit, Limits, Plain, Program, Trap};

use crate::assembler::*;

const LESS: Op = Compare(CompareOp::Lt, Scalar::I32);
const IS_NOT_ZERO: Op = Convert(Scalar::I32, Scalar::Bool);

fn link(module: &Module, host: &[HostFunction]) -> Program {
    Program::link(verify(module.clone()).unwrap(), Fusion::On, host).unwrap()
}

/// Runs `body`, which has no jumps, `count` times. Local 0 counts.
fn repeated(count: i32, body: &[Op]) -> Vec<Op> {
    [body, &[get(0), int(1), ADD, set(0), get(0), int(count), LESS, JumpIf(id(0))]].concat()
}

/// A function that calls itself as many times as its argument says, and then runs `bottom`.
fn descent(a: &mut Assembler, bottom: &[Op]) -> FunctionId {
    let this = a.module.functions.next_idx();
    let deeper = [
        get(0),
        IS_NOT_ZERO,
        JumpUnless(id(10)),
        get(0),
        int(-1),
        ADD,
        Call(this),
        int(1),
        ADD,
        Return,
    ];
    a.function(&[INT], &[INT], &[], &[&deeper[..], bottom].concat())
}

#[test]
fn only_hot_code_is_compiled() {
    let mut a = Assembler::new();
    let idle = a.function(&[], &[], &[], &[Return]);
    for (count, jit, compiled) in
        [(1000, Jit::On, 0), (200_000, Jit::On, 2), (200_000, Jit::Off, 0)]
    {
        let program = link(
            &a.finish(&[INT], &[repeated(count, &[Call(idle)]), vec![get(0), a.show]].concat()),
            &[],
        );
        assert!(record(&program, limits_with(jit)).starts_with(&format!("{count} ")));
        assert_eq!(program.compiled_count(), compiled, "{count} passes, {jit:?}");
    }
}

#[test]
fn many_short_calls_from_outside_make_a_function_hot() {
    let mut a = Assembler::new();
    let function = a.function(&[], &[], &[INT], &[repeated(10, &[]), vec![Return]].concat());
    let program = link(&a.finish(&[], &[]), &[]);
    let mut instance = Instance::new(&program, Host::default(), Limits::default()).unwrap();
    (0..10_000).for_each(|_| _ = instance.call(function, &[]).unwrap());
    assert_eq!(program.compiled_count(), 1);
}

/// Values at which the processor's instructions and the bytecode's might part.
fn edges(ty: Scalar) -> Vec<Value> {
    let floats = [-0.0, 0.5, 2.0, -2.5, 255.5, 3e9, -3e9, 1e19, 1e-310, f64::INFINITY, f64::NAN];
    let integers = [
        0,
        1,
        -1,
        7,
        -7,
        33,
        64,
        128,
        1 << 31,
        (1 << 32) - 1,
        1 << 32,
        (1 << 53) + 1,
        i64::MIN,
        i64::MAX,
    ];
    let floats = floats.into_iter().filter(|_| ty.is_float()).map(Value::from);
    floats
        .chain(
            integers[..if ty.is_float() { 3 } else { integers.len() }]
                .iter()
                .copied()
                .map(Value::from),
        )
        .map(|it| it.convert(ty))
        .collect()
}

#[test]
fn compiled_arithmetic_agrees_with_the_folder_at_the_edges() {
    let mut cases: Vec<(Op, Vec<Value>, Value)> = Vec::new();
    for (ty, a) in
        Scalar::ALL.into_iter().flat_map(|ty| edges(ty).into_iter().map(move |a| (ty, a)))
    {
        cases.extend(Scalar::ALL.map(|to| (Convert(ty, to), vec![a], a.convert(to))));
        let unary = UnaryOp::ALL.iter().filter(|op| op.types().contains(&ty));
        cases.extend(unary.map(|&op| (Unary(op, ty), vec![a], a.unary(op))));
        for b in edges(ty) {
            let binary = BinaryOp::ALL.iter().filter(|op| op.types().contains(&ty));
            cases.extend(
                binary.filter_map(|&op| Some((Binary(op, ty), vec![a, b], a.binary(op, b)?))),
            );
            let compare = CompareOp::ALL.iter().filter(|op| op.types().contains(&ty));
            cases.extend(compare.map(|&op| (Compare(op, ty), vec![a, b], a.compare(op, b).into())));
        }
    }
    cases.sort_by_cached_key(|case| format!("{:?}", case.0));

    // The operands are arguments, so that nothing is folded; but a divisor is also tried as a constant.
    for cases in cases.chunk_by(|a, b| a.0 == b.0) {
        let mut a = Assembler::new();
        let (op, result) = (cases[0].0, cases[0].2.ty());
        let params: Vec<Type> = cases[0].1.iter().map(|it| it.ty().into()).collect();
        let show = match result {
            Scalar::F32 | Scalar::F64 => vec![
                Convert(result, Scalar::F64),
                a.native("bits.of_f64", &[Scalar::F64.into()], &[Scalar::I64.into()]),
            ],
            _ => vec![Convert(result, Scalar::I64)],
        };
        let print = [
            a.native("str8.of_i64", &[Scalar::I64.into()], &[BYTES]),
            a.native("print.line", &[BYTES], &[]),
        ];
        let tail = [&[op], &show[..], &print, &[Return]].concat();
        let general = a.function(
            &params,
            &[],
            &[],
            &[(0..params.len()).map(get).collect(), tail.clone()].concat(),
        );
        let (mut code, mut wanted) = (Vec::new(), Vec::new());
        for (_, operands, value) in cases {
            code.extend(operands.iter().copied().map(Const).chain([Call(general)]));
            wanted.push((operands, value));
            if matches!(op, Binary(BinaryOp::Div | BinaryOp::Rem, _)) && operands[0].bits() % 8 == 1
            {
                let by_constant = a.function(
                    &params[..1],
                    &[],
                    &[],
                    &[&[get(0), Const(operands[1])], &tail[..]].concat(),
                );
                code.extend([Const(operands[0]), Call(by_constant)]);
                wanted.push((operands, value));
            }
        }
        let printed = transcript(a.finish(&[], &code), Fusion::On, limits_with(Jit::AtOnce));
        assert_eq!(printed.lines().count(), wanted.len(), "{op:?}: {printed}");
        for (line, (operands, value)) in printed.lines().zip(wanted) {
            let (found, wide) = (
                line.parse::<i64>().unwrap() as u64,
                if result.is_float() { Scalar::F64 } else { Scalar::I64 },
            );
            let are_nans = result.is_float()
                && f64::from_bits(found).is_nan()
                && value.convert(wide).get::<f64>().is_nan();
            assert!(
                found == value.convert(wide).bits() || are_nans,
                "{op:?} of {operands:?} gave {line}"
            );
        }
    }
}

#[test]
fn the_limit_on_calls_is_exact() {
    let mut a = Assembler::new();
    let down = descent(&mut a, &[int(0), Return]);
    for depth in [1, 50, 5000, 199_998] {
        let (module, mut limits) =
            (a.finish(&[], &[int(depth), Call(down), a.show]), Limits::default());
        limits.call_depth = depth as u32 + 2;
        assert!(tiers_agree(&module, limits).starts_with(&format!("{depth} ")));
        limits.call_depth -= 1;
        assert!(tiers_agree(&module, limits).contains("the call stack is exhausted"));
    }
}

#[test]
fn a_call_that_ends_at_its_first_test_meets_the_same_limits() {
    let mut a = Assembler::new();
    let this = a.module.functions.next_idx();
    let guard = [get(0), int(2), LESS, JumpUnless(id(6)), get(0), Return];
    let less = |by: i32| [get(0), int(-by), ADD, Call(this)];
    let fib =
        a.function(&[INT], &[INT], &[], &[&guard[..], &less(1), &less(2), &[ADD, Return]].concat());
    let module = a.finish(&[], &[int(9), Call(fib), a.show]);
    let finishes = |limits| tiers_agree(&module, limits).starts_with("34 ");

    // There are 109 calls, at most 9 deep, and then the three that show the result.
    for fuel in 95..120 {
        let mut limits = Limits::default();
        limits.fuel = fuel;
        assert_eq!(finishes(limits), fuel >= 112, "{fuel}");
    }
    for depth in 5..15 {
        let mut limits = Limits::default();
        limits.call_depth = depth;
        assert_eq!(finishes(limits), depth >= 10, "{depth}");
    }
}

#[test]
fn the_deepest_recursion_fits_a_small_thread() {
    let mut a = Assembler::new();
    let down = descent(&mut a, &[int(0), Return]);
    let module = a.finish(&[], &[int(199_998), Call(down), a.show]);
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    let run = thread.spawn(move || tiers_agree(&module, Limits::default()));
    assert!(run.unwrap().join().unwrap().starts_with("199998 "));
}

#[test]
fn fuel_runs_out_at_the_same_place() {
    let mut a = Assembler::new();
    let down = descent(&mut a, &[int(0), Return]);
    let module = a.finish(&[INT], &repeated(6, &[get(0), Call(down), a.show]));
    let mut limits = Limits::default();
    let endings = (0..50).map(|fuel| {
        limits.fuel = fuel;
        tiers_agree(&module, limits).contains("out of fuel")
    });
    // Each pass makes a call, 0 to 5 deeper ones, and three to show the result. All but the last jump back.
    assert_eq!(endings.filter(|&ran_out| ran_out).count(), 6 + 15 + 18 + 5);
}

/// The deeper throws start in the interpreter, and pass compiled frames.
#[test]
fn a_throw_passes_frames_of_both_tiers() {
    let mut a = Assembler::new();
    let down = descent(&mut a, &[int(7), ToAny, Throw]);
    for depth in [0, 3, 100_000] {
        let body = [int(depth), Call(down), ToAny, AnyTo(INT), get(1), ADD, set(1)];
        let mut module =
            a.finish(&[INT, INT], &[repeated(4, &body), vec![get(1), a.show]].concat());
        assert!(tiers_agree(&module, Limits::default()).contains("in f1"));
        let catch = Catch { start: id(0), end: id(2), target: id(3) };
        module.functions.last_mut().unwrap().catches.push(catch);
        assert!(tiers_agree(&module, Limits::default()).starts_with("28 "));
    }
}

#[test]
fn a_compiled_loop_heeds_the_interrupt() {
    static FLAG: AtomicBool = AtomicBool::new(false);
    let mut a = Assembler::new();
    let signal = a.native("host.signal", &[INT], &[]);
    let function = HostFunction::new("signal", 1, Gives::Nothing, |call| {
        FLAG.store(call.next_plain(Plain::as_int) > Some(100_000), Ordering::Relaxed);
        Plain::NOTHING
    });
    let program = link(&a.finish(&[INT], &repeated(i32::MAX, &[get(0), signal])), &[function]);
    let mut host = Host::default();
    host.interrupt = Some(&FLAG);
    assert!(matches!(program.run(host, Limits::default()).unwrap_err().trap, Trap::Interrupted));
    assert_eq!(program.compiled_count(), 1);
}

#[test]
fn a_panic_of_the_host_passes_compiled_frames() {
    let mut a = Assembler::new();
    let explode = a.native("host.explode", &[], &[]);
    let (failing, sound) =
        (descent(&mut a, &[explode, int(0), Return]), descent(&mut a, &[int(0), Return]));
    let function = HostFunction::new("explode", 0, Gives::Nothing, |_| {
        std::panic::resume_unwind(Box::new(42_u8))
    });
    let program = link(&a.finish(&[], &[]), &[function]);
    let mut instance = Instance::new(&program, Host::default(), limits_with(Jit::AtOnce)).unwrap();
    for depth in [3, 100_000] {
        let panic =
            catch_unwind(AssertUnwindSafe(|| instance.call(failing, &[depth.into()]))).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&42_u8));
        assert_eq!(instance.call(sound, &[depth.into()]).unwrap(), depth.into());
    }
}

#[test]
fn threads_share_the_code_and_nothing_else() {
    let mut a = Assembler::new();
    let (sum, down) = (a.global(INT), descent(&mut a, &[int(0), Return]));
    let body = [GlobalGet(sum), int(3), Call(down), ADD, GlobalSet(sum)];
    let program = link(
        &a.finish(&[INT], &[repeated(50_000, &body), vec![GlobalGet(sum), a.show]].concat()),
        &[],
    );
    std::thread::scope(|scope| {
        for jit in [Jit::On, Jit::Off, Jit::Hasty, Jit::On, Jit::Off] {
            let program = &program;
            scope.spawn(move || {
                assert_eq!(record(program, limits_with(jit)), "150000 \nstatus 0, 250002 fuel")
            });
        }
    });
    assert!(program.compiled_count() >= 2);
}

#[test]
fn a_small_limit_on_memory_leaves_long_code_in_the_interpreter() {
    let a = Assembler::new();
    let divisions = [get(0), int(1), ADD, Binary(BinaryOp::Div, Scalar::I32)].repeat(500);
    let module = a.finish(&[INT], &[vec![int(7)], divisions, vec![a.show]].concat());
    for (heap_bytes, compiled) in [(1 << 16, 1), (32 << 20, 2)] {
        let (program, mut limits) = (link(&module, &[]), limits_with(Jit::AtOnce));
        limits.heap_bytes = heap_bytes;
        assert!(record(&program, limits).starts_with("7 "));
        assert_eq!(program.compiled_count(), compiled);
    }
}

#[test]
fn a_function_that_is_too_large_stays_in_the_interpreter() {
    let a = Assembler::new();
    let program = link(
        &a.finish(&[], &[vec![int(0)], [int(1), ADD].repeat(3000), vec![a.show]].concat()),
        &[],
    );
    assert!(record(&program, limits_with(Jit::AtOnce)).starts_with("3000 "));
    assert_eq!(program.compiled_count(), 1, "only the function that shows");
}

/// The other tests compile too, so only a large growth would mean anything.
#[cfg(target_os = "linux")]
#[test]
fn code_is_never_writable_and_goes_with_its_program() {
    let executable_pages = || -> usize {
        let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
        assert!(!maps.contains(" rwx"), "{maps}");
        let anonymous =
            maps.lines().filter(|line| line.contains(" r-x") && line.trim_end().ends_with(" 0"));
        let ranges = anonymous
            .map(|line| line.split([' ', '-']).map(|it| usize::from_str_radix(it, 16).unwrap()));
        ranges.map(|mut ends| ends.next().unwrap().abs_diff(ends.next().unwrap()) >> 12).sum()
    };
    let mut a = Assembler::new();
    (0..1500).for_each(|_| _ = a.function(&[], &[], &[], &[Return]));
    let program = link(&a.finish(&[], &[]), &[]);
    record(&program, limits_with(Jit::AtOnce));
    assert!(executable_pages() > 1500);
    drop(program);
    assert!(executable_pages() < 750);
}
