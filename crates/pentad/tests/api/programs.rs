//! In each language, a random program does the same with every optimisation as with none, and in
//! either tier.

use pentad::Report;
use pentad_compiler::{Language, NoFiles, Optimisation, Options, Root};
use pentad_vm::{Collection, Fusion, Host, Jit, Limits, Program};

use crate::{LANGUAGES, grammar};

const INTERPRETED: (Jit, Collection) = (Jit::Off, Collection::Paced);

fn transcript(
    language: Language,
    source: &str,
    optimisation: Optimisation,
    fusion: Fusion,
    (jit, collection): (Jit, Collection),
) -> String {
    let (root, options) = (
        Root::file("random", source.as_bytes(), language),
        Options { optimisation, ..Options::default() },
    );
    let compilation = pentad_compiler::compile(root, &NoFiles, options);
    assert!(!compilation.has_errors(), "{source}\n{}", Report::of(&compilation));
    let (mut output, mut host) = (Vec::new(), Host::default());
    host.output = &mut output;
    let program = Program::link(compilation.module.unwrap(), fusion, &[]).unwrap();
    let mut limits = Limits::default();
    (limits.jit, limits.collection) = (jit, collection);
    let ending = program.run(host, limits).map_err(|error| error.to_string());
    format!("{}{ending:?}", String::from_utf8_lossy(&output))
}

#[test]
fn optimising_changes_nothing() {
    for (language, seed) in LANGUAGES.into_iter().flat_map(|it| (0..60).map(move |seed| (it, seed)))
    {
        let source = grammar::program(language, seed);
        assert_eq!(
            transcript(language, &source, Optimisation::On, Fusion::On, INTERPRETED),
            transcript(language, &source, Optimisation::Off, Fusion::Off, INTERPRETED),
            "{source}"
        );
    }
}

#[test]
fn compiling_to_machine_code_changes_nothing() {
    let ways = [
        (Jit::AtOnce, Collection::Paced),
        (Jit::Hasty, Collection::Paced),
        (Jit::AtOnce, Collection::Constant),
    ];
    for (language, seed) in
        LANGUAGES.into_iter().flat_map(|it| (100..120).map(move |seed| (it, seed)))
    {
        let source = grammar::program(language, seed);
        let run = |way| transcript(language, &source, Optimisation::On, Fusion::On, way);
        let interpreted = run(INTERPRETED);
        ways.into_iter().for_each(|way| assert_eq!(run(way), interpreted, "{way:?}\n{source}"));
    }
}
