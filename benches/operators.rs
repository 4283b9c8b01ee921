//! Times operators in each language, and overloaded ones beside the same arithmetic by hand.

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use pentad::Engine;
use pentad_compiler::{Goal, Language, NoFiles, Options, REPEATS, Root, Variable, compile};
use pentad_vm::{Fusion, Host, Instance, Limits, Program};

const PASSES: i32 = 1000;

fn operators(criterion: &mut Criterion) {
    let cases: [(Language, &str, &[&str]); 7] = [
        (Language::JFlat, "7", &["a + b", "a * b", "a / b", "a < b", "1.0 * a"]),
        (Language::JFlat, "7.5", &["a + b", "a * b", "a / b", "a < b", "0 + a"]),
        (Language::ZScript, "7", &["a >>> b", "a ** b", "a <>= b"]),
        (Language::ZScript, "(1, 2, 3)", &["a + b", "a dot b", "a cross b"]),
        (Language::Monkey2, "7:Long", &["a Mod b", "a Shl b", "a<=>b"]),
        (Language::Joao, "7", &["a + b", "a // b", "a ^ b", "a .. b"]),
        (Language::Butter, "7.5f", &["a + b", "a % b", "a &&& b"]),
    ];
    for (language, value, texts) in cases {
        let mut group = criterion.benchmark_group(format!("{language} {value}"));
        group.throughput(Throughput::Elements(PASSES as u64 * REPEATS as u64));
        for &text in texts {
            let variables = ["a", "b"].map(|name| Variable::Defined(name, value));
            let options = Options { goal: Goal::Repeat, ..Options::default() };
            let compilation =
                compile(Root::expression(text, &variables, language), &NoFiles, options);
            let program = Program::link(compilation.module.expect("it compiles"), Fusion::On, &[])
                .expect("it links");
            let mut instance =
                Instance::new(&program, Host::default(), Limits::default()).expect("it starts");
            instance.run().expect("its library is prepared");
            group.bench_function(text, |bencher| {
                bencher.iter(|| {
                    instance.call(compilation.exports[0], &[PASSES.into()]).expect("it runs")
                })
            });
        }
    }
}

fn overloading(criterion: &mut Criterion) {
    let script = Engine::new()
        .compile(Language::Monkey2, include_str!("overloading.monkey2"))
        .expect("it compiles");
    let mut limits = Limits::default();
    // With no heap at all, any allocation would fail.
    limits.heap_bytes = 0;
    let mut vm = script.start(Host::default(), limits).expect("it starts");
    let arguments = [100_000.into(), 0.015625.into()];
    let wanted = vm.call("ByHand", &arguments).expect("it runs");
    let mut group = criterion.benchmark_group("overloading");
    for name in ["ByHand", "Overloaded", "ByHandWide", "OverloadedStd"] {
        group.bench_function(name, |bencher| {
            bencher.iter(|| assert_eq!(vm.call(name, &arguments).expect("it runs"), wanted))
        });
    }
}

criterion_group!(benches, operators, overloading);
criterion_main!(benches);
