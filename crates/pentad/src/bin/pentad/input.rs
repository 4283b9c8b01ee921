//! Turns a file named on the command line into a module.

use std::path::Path;

use pentad::{Colour, Compilation, Disk, Language, Options, Root, Sources, Verified};

use crate::arguments::{Build, LanguageChoice};
use crate::shared::{self, Failure, Outcome};

fn is_bytecode(path: &Path, bytes: &[u8]) -> bool {
    bytes.starts_with(&pentad_bytecode::MAGIC)
        || path.extension().is_some_and(|it| it.eq_ignore_ascii_case("pbc"))
}

/// Compiles a source file, and shows its diagnostics.
pub(crate) fn compile(
    path: &Path,
    choice: LanguageChoice,
    options: Options,
) -> Outcome<Compilation> {
    let bytes = shared::read(path)?;
    if is_bytecode(path, &bytes) {
        return Err(Failure::Usage.at(path, "this is bytecode, not source"));
    }
    compile_bytes(path, &bytes, choice, options)
}

/// Loads a `.pbc` file or compiles a source file, whose text is then given too.
pub(crate) fn load(build: &Build) -> Outcome<(Verified, Option<Sources>)> {
    let bytes = shared::read(&build.file)?;
    if is_bytecode(&build.file, &bytes) {
        return Ok((shared::decode(&build.file, &bytes)?, None));
    }
    let Compilation { module, sources, .. } =
        compile_bytes(&build.file, &bytes, build.language, build.options())?;
    Ok((module.ok_or(Failure::Program)?, Some(sources)))
}

impl Build {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.optimisation = self.optimisation;
        options
    }
}

fn compile_bytes(
    path: &Path,
    bytes: &[u8],
    choice: LanguageChoice,
    options: Options,
) -> Outcome<Compilation> {
    let language = choice.lang.or_else(|| Language::from_path(path)).ok_or_else(|| {
        let known: Vec<_> = Language::ALL
            .iter()
            .flat_map(|it| it.extensions())
            .map(|it| format!(".{it}"))
            .collect();
        let advice =
            format!("cannot tell the language; pass --lang, or use one of {}", known.join(" "));
        Failure::Usage.at(path, advice)
    })?;
    let compilation =
        pentad::compile(Root { path: shared::display_name(path), bytes, language }, &Disk, options);
    let colour = if shared::errors_take_colour() { Colour::Ansi } else { Colour::Plain };
    shared::write_to_errors(pentad::render(&compilation, colour));
    if compilation.has_errors() { Err(Failure::Program) } else { Ok(compilation) }
}
