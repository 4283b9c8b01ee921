//! In each language, a random program does the same with every optimisation as with none.

use pentad::Report;
use pentad_compiler::{Language, NoFiles, Optimisation, Options, Root};
use pentad_vm::{Fusion, Host, Limits, Program};

use crate::{LANGUAGES, grammar};

fn transcript(
    language: Language,
    source: &str,
    optimisation: Optimisation,
    fusion: Fusion,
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
    let ending = program.run(host, Limits::default()).map_err(|error| error.to_string());
    format!("{}{ending:?}", String::from_utf8_lossy(&output))
}

#[test]
fn optimising_changes_nothing() {
    for (language, seed) in LANGUAGES.into_iter().flat_map(|it| (0..60).map(move |seed| (it, seed)))
    {
        let source = grammar::program(language, seed);
        assert_eq!(
            transcript(language, &source, Optimisation::On, Fusion::On),
            transcript(language, &source, Optimisation::Off, Fusion::Off),
            "{source}"
        );
    }
}
