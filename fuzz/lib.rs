//! What the fuzz targets share. Any input may be refused or may trap; none may crash or hang.

use pentad::{
    Code, Colour, Fusion, Host, Language, Limits, NoFiles, Options, Program, Root, Verified,
};

pub fn compile_and_run(language: Language, bytes: &[u8]) {
    let compilation =
        pentad::compile(Root::file("input", bytes, language), &NoFiles, Options::default());
    let report = pentad::render(&compilation, Colour::Plain);
    assert!(compilation.diagnostics.iter().all(|it| it.code != Code::Internal), "{report}");
    if let Some(module) = compilation.module {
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
    let mut limits = Limits::default();
    (limits.fuel, limits.call_depth, limits.heap_bytes) = (10_000, 100, 1 << 20);
    if let Err(error) = program.run(host, limits) {
        assert!(!error.to_string().is_empty());
    }
}
