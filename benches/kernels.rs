//! Times each kernel in each language, and checks its output.

use std::fs;

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use pentad::{Disk, Engine, Entry, Host, Limits, Options, Root, Script};
use pentad_benches::{KERNELS, Kernel, LANGUAGES, MORE_KERNELS};

fn run(script: &Script) -> Vec<u8> {
    let (mut output, mut host) = (Vec::new(), Host::default());
    host.output = &mut output;
    script.start(host, Limits::default()).expect("the kernel runs");
    output
}

fn kernels(criterion: &mut Criterion) {
    for language in LANGUAGES {
        let mut group = criterion.benchmark_group(language.name());
        group.sample_size(10).sampling_mode(SamplingMode::Flat);
        for name in KERNELS.into_iter().chain(MORE_KERNELS) {
            let Some(kernel) = Kernel::of(language, name) else { continue };
            let source = fs::read(&kernel.path).expect("the kernel is readable");
            let (root, mut options) =
                (Root::file(&kernel.path, &source, language), Options::default());
            options.entry = Entry::Required;
            let script = Engine::new().compile_from(root, &Disk, options).expect("it compiles");
            group.bench_function(name, |bencher| {
                bencher.iter(|| assert_eq!(run(&script), kernel.output))
            });
        }
    }
}

criterion_group!(benches, kernels);
criterion_main!(benches);
