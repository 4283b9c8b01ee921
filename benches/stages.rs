//! Times each stage from source to linked code, on about 10,000 lines of each language.

use std::time::{Duration, Instant};

use criterion::{BatchSize, Criterion, Throughput, criterion_group, criterion_main};
use pentad_benches::{LANGUAGES, synthetic};
use pentad_bytecode::verify;
use pentad_compiler::{Compilation, Goal, NoFiles, Options, Root};
use pentad_vm::{Fusion, Program};

fn time<T>(work: impl FnOnce() -> T) -> Duration {
    let started = Instant::now();
    std::hint::black_box(work());
    started.elapsed()
}

fn stages(criterion: &mut Criterion) {
    for language in LANGUAGES {
        let source = synthetic(language, 400, 4);
        let compile = |goal| -> Compilation {
            let options = Options { goal, ..Options::default() };
            pentad_compiler::compile(
                Root::file("synthetic", source.as_bytes(), language),
                &NoFiles,
                options,
            )
        };
        let module = compile(Goal::Program).module.expect("it compiles").module().clone();
        let verified = || verify(module.clone()).expect("it verifies");
        let time_verify = || {
            let copy = module.clone();
            time(|| verify(copy))
        };
        // The compiler always starts from the text, so a later stage is the difference of two runs.
        let check = || time(|| compile(Goal::Check)).saturating_sub(time(|| compile(Goal::Syntax)));
        let emit = || {
            time(|| compile(Goal::Program))
                .saturating_sub(time(|| compile(Goal::Check)) + time_verify())
        };

        let mut group = criterion.benchmark_group(language.name());
        group.throughput(Throughput::Elements(source.lines().count() as u64)).sample_size(20);
        group.bench_function("parse", |bencher| bencher.iter(|| compile(Goal::Syntax)));
        group.bench_function("check", |bencher| {
            bencher.iter_custom(|runs| (0..runs).map(|_| check()).sum())
        });
        group.bench_function("emit", |bencher| {
            bencher.iter_custom(|runs| (0..runs).map(|_| emit()).sum())
        });
        group.bench_function("verify", |bencher| {
            bencher.iter_custom(|runs| (0..runs).map(|_| time_verify()).sum())
        });
        group.bench_function("link", |bencher| {
            bencher.iter_batched(
                verified,
                |it| Program::link(it, Fusion::On, &[]),
                BatchSize::LargeInput,
            )
        });
    }
}

criterion_group!(benches, stages);
criterion_main!(benches);
