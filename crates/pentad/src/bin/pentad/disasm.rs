//! `pentad disasm`.

use std::process::ExitCode;

use pentad_bytecode::{FileId, Listing};
use pentad_compiler::{Environment, Goal, Options, Sources};

use crate::arguments::Build;
use crate::input::Input;
use crate::shared::{self, Failure, Outcome};
use crate::{messages, output};

pub(crate) fn source_line(sources: &Sources, file: FileId, line: u32) -> Option<String> {
    Some(sources.iter().nth(file.index())?.line(line)?.to_owned())
}

pub(crate) fn run(build: &Build) -> Outcome {
    let (module, sources) = match build.open()? {
        Input::Bytecode(bytes) => (shared::decode(&build.file, &bytes)?, Sources::default()),
        input => {
            let (root, loader) =
                input.root(&build.file, build.world.game.language(&input, build.reading.lang))?;
            let game = build.world.open(&build.file, root.language())?;
            let environment = Environment { symbols: &build.symbols.defined, ..game.environment() };
            let goal = build.entry.clone().map_or(Goal::Program, Goal::Function);
            let options = Options { goal, optimisation: build.optimisation, ..Options::default() };
            let compilation = messages::report(
                pentad_compiler::compile_in(&environment, root, loader, options),
                build.reading,
            )?;
            (compilation.module.ok_or(Failure::Program)?, compilation.sources)
        }
    };
    let source_line = |file, line| source_line(&sources, file, line);
    output::print(Listing { module: &module, source_line: &source_line })?;
    Ok(ExitCode::SUCCESS)
}
