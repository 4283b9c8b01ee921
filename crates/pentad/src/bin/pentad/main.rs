//! `pentad`: compiles, checks, explains, times and runs programs.

mod arguments;
mod bench;
mod explain;
mod formula;
mod input;
mod messages;
mod output;
mod repl;
#[path = "../shared/mod.rs"]
mod shared;
mod test;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use pentad::{FileNames, Goal, Options};
use pentad_bytecode::Listing;

use arguments::{Build, Command, Formula, Languages, Reading};
use shared::{Failure, Outcome};

fn main() -> ExitCode {
    shared::exit_code(match Command::parse() {
        Command::Run { build, arguments, limits } => input::load(&build)
            .and_then(|(module, _)| shared::run(&build.file, module, limits, arguments)),
        Command::Compile { build, output } => compile(&build, output),
        Command::Check { files, syntax_only, reading } => {
            check(&files, if syntax_only { Goal::Syntax } else { Goal::Check }, reading)
        }
        Command::Test { path, filter, reading, limits } => {
            test::run(&path, filter, reading, limits)
        }
        Command::Disasm { build } => disassemble(&build),
        Command::Eval { lang, formula, with_type, limits } => {
            formula::eval(&formula, lang, with_type, limits)
        }
        Command::Explain { lang: Languages::One(language), formula } => {
            explain::in_one(&formula, language)
        }
        Command::Explain { lang: Languages::All, formula } => explain::in_all(&formula),
        Command::Repl { file, lang, limits } => repl::run(file.as_deref(), lang, limits),
        Command::Bench { subject, variables, lang, filter, json } => {
            let format = if json { bench::Format::Json } else { bench::Format::Table };
            match (subject, lang) {
                (None, _) => bench::operators(&filter.unwrap_or_default(), format),
                (Some(text), Some(language)) if !Path::new(&text).is_file() => {
                    bench::expression(&Formula { text, variables }, language, format)
                }
                (Some(file), lang) => bench::program(file.into(), lang, format),
            }
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "pentad", &mut script);
            output::print(String::from_utf8_lossy(&script)).map(|()| ExitCode::SUCCESS)
        }
    })
}

fn compile(build: &Build, output: Option<PathBuf>) -> Outcome {
    if output.is_none() && build.file == Path::new("-") {
        return Err(Failure::Usage.report("pass -o to name the output when reading standard input"));
    }
    let mut options = build.options();
    options.file_names = FileNames::FromRoot;
    let compilation = input::compile(&build.file, build.reading, options)?;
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
fn check(files: &[PathBuf], goal: Goal, reading: Reading) -> Outcome {
    let mut options = Options::default();
    options.goal = goal;
    let worst =
        files.iter().filter_map(|file| input::compile(file, reading, options.clone()).err()).max();
    worst.map_or(Ok(ExitCode::SUCCESS), Err)
}

fn disassemble(build: &Build) -> Outcome {
    let (module, sources) = input::load(build)?;
    let source_line = |file, line| input::source_line(sources.as_ref()?, file, line);
    output::print(Listing { module: &module, source_line: &source_line })?;
    Ok(ExitCode::SUCCESS)
}
