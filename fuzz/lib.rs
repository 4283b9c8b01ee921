//! What the fuzz targets share. Any input may be refused or may trap; none may crash or hang.

mod mutate;

use pentad::Report;
use pentad_bytecode::Verified;
use pentad_compiler::{Code, Compilation, Language, NoFiles, Options, Root};
use pentad_vm::{Fusion, Host, Limits, Program};

/// For `fuzz_mutator!`. One time in eight, it leaves the work to libFuzzer.
pub fn mutate_source(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let mut random = fastrand::Rng::with_seed(seed.into());
    if random.u8(..8) == 0 {
        return libfuzzer_sys::fuzzer_mutate(data, size, max_size);
    }
    let mut mutated = mutate::mutate(&data[..size], &mut random);
    mutated.truncate(max_size);
    data[..mutated.len()].copy_from_slice(&mutated);
    mutated.len()
}

pub fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.fuel, limits.call_depth, limits.heap_bytes) = (10_000, 100, 1 << 20);
    limits
}

/// Draws the diagnostics, none of which may be a fault of the compiler's own.
pub fn module_of(compilation: Compilation) -> Option<Verified> {
    let report = Report::of(&compilation).to_string();
    assert!(compilation.diagnostics.iter().all(|it| it.code != Code::Internal), "{report}");
    compilation.module
}

pub fn compile_and_run(language: Language, bytes: &[u8]) {
    let root = Root::file("input", bytes, language);
    if let Some(module) = module_of(pentad_compiler::compile(root, &NoFiles, Options::default())) {
        run(Verified::decode(&module.encode()).expect("what was encoded decodes"));
    }
}

pub fn run(module: Verified) {
    let Ok(program) = Program::link(module, Fusion::On, &[]) else { return };
    let mut input = &b"some input\n"[..];
    let arguments = [b"input".to_vec()];
    let mut host = Host::default();
    host.input = &mut input;
    host.arguments = &arguments;
    if let Err(error) = program.run(host, limits()) {
        assert!(!error.to_string().is_empty());
    }
}
