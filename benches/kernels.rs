//! Times each program under `kernels/LANGUAGE/`, and checks it against `kernels/NAME.out`.

use std::fs;
use std::path::{Path, PathBuf};

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use pentad::{Colour, Disk, Fusion, Host, Language, Limits, Options, Program, Root};

fn link(path: &Path, language: Language) -> Program {
    let bytes = fs::read(path).expect("the kernel is readable");
    let compilation =
        pentad::compile(Root::file(path, &bytes, language), &Disk, Options::default());
    let errors = pentad::render(&compilation, Colour::Plain);
    Program::link(compilation.module.expect(&errors), Fusion::On, &[]).expect("the kernel links")
}

fn run(program: &Program) -> Vec<u8> {
    let mut output = Vec::new();
    let mut host = Host::default();
    host.output = &mut output;
    program.run(host, Limits::default()).expect("the kernel runs");
    output
}

fn kernels(criterion: &mut Criterion) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("kernels");
    for &language in Language::ALL {
        // A dialect has no kernels of its own.
        let Ok(entries) = fs::read_dir(folder.join(language.name())) else { continue };
        let mut paths: Vec<PathBuf> =
            entries.map(|entry| entry.expect("the folder is readable").path()).collect();
        paths.sort();

        let mut group = criterion.benchmark_group(language.name());
        group.sample_size(10).sampling_mode(SamplingMode::Flat);
        for path in paths {
            let name = path.file_stem().expect("a kernel has a name");
            let wanted =
                fs::read(folder.join(name).with_extension("out")).expect("it has an output");
            let program = link(&path, language);
            group.bench_function(name.to_string_lossy(), |bencher| {
                bencher.iter(|| assert_eq!(run(&program), wanted));
            });
        }
    }
}

criterion_group!(benches, kernels);
criterion_main!(benches);
