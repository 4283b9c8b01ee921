//! `pentad`: compiles, checks, lists and runs programs.

mod arguments;
mod input;
mod output;
#[path = "../shared/mod.rs"]
mod shared;
mod test;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use pentad::{FileNames, Goal, Options};
use pentad_bytecode::{FileId, Listing};

use arguments::{Build, Command, LanguageChoice};
use shared::{Failure, Outcome};

fn main() -> ExitCode {
    shared::exit_code(match Command::parse() {
        Command::Run { build, arguments } => {
            input::load(&build).and_then(|(module, _)| shared::run(&build.file, module, arguments))
        }
        Command::Compile { build, output } => compile(&build, output),
        Command::Check { files, syntax_only, language } => {
            check(&files, if syntax_only { Goal::Syntax } else { Goal::Check }, language)
        }
        Command::Test { path, filter, language } => test::run(&path, filter, language),
        Command::Disasm { build } => disassemble(&build),
    })
}

fn compile(build: &Build, output: Option<PathBuf>) -> Outcome {
    if output.is_none() && build.file == Path::new("-") {
        return Err(Failure::Usage.report("pass -o to name the output when reading standard input"));
    }
    let mut options = build.options();
    options.file_names = FileNames::FromRoot;
    let compilation = input::compile(&build.file, build.language, options)?;
    let module = compilation.module.ok_or(Failure::Program)?;
    let output = output.unwrap_or_else(|| default_output(&build.file));
    let inputs = compilation.sources.iter().map(|source| &*source.path).chain([&*build.file]);
    output::write_file(&output, &module.encode(), inputs)?;
    Ok(ExitCode::SUCCESS)
}

fn default_output(input: &Path) -> PathBuf {
    // A folder may be given as `.`, which has no name to change.
    let named = if input.file_name().is_some() {
        input.components().collect()
    } else {
        input.canonicalize().unwrap_or_default()
    };
    named.with_extension("pbc")
}

/// Goes on after a failure, and ends with the worst.
fn check(files: &[PathBuf], goal: Goal, language: LanguageChoice) -> Outcome {
    let mut options = Options::default();
    options.goal = goal;
    let worst =
        files.iter().filter_map(|file| input::compile(file, language, options.clone()).err()).max();
    worst.map_or(Ok(ExitCode::SUCCESS), Err)
}

fn disassemble(build: &Build) -> Outcome {
    let (module, sources) = input::load(build)?;
    let source_line = |file: FileId, line| {
        Some(sources.as_ref()?.iter().nth(file.index())?.line(line)?.to_owned())
    };
    output::print(Listing { module: &module, source_line: &source_line })?;
    Ok(ExitCode::SUCCESS)
}
