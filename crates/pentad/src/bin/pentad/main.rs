//! `pentad`: compiles, checks, explains, times and runs programs.

mod arguments;
mod bench;
mod codes;
mod disasm;
mod explain;
mod formula;
mod game;
mod input;
mod junit;
mod lsp;
mod messages;
mod output;
mod program;
mod repl;
#[path = "../shared/mod.rs"]
mod shared;
mod tail;
mod test;

use std::path::Path;
use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, Parser};

use arguments::{Command, Formula, Languages};
use program::Depth;
use shared::Failure;

fn main() -> ExitCode {
    shared::exit_code(match command() {
        Command::Run { build, arguments, limits } => program::run(&build, limits, arguments),
        Command::Compile { build, output } => program::compile(&build, output),
        Command::Check { files, syntax_only, game, symbols, reading } => {
            let depth = if syntax_only { Depth::Syntax } else { Depth::Whole };
            program::check(&symbols.engine(), &files, depth, &game, reading)
        }
        Command::Test(tests) => test::run(&tests),
        Command::Disasm { build } => disasm::run(&build),
        Command::Eval { lang, formula, with_type, limits } => {
            formula::eval(&formula, lang, with_type, limits)
        }
        Command::Explain { lang, formula } => match (codes::describe(&formula.text), lang) {
            (Some(text), _) if formula.variables.is_empty() => {
                output::print(text).map(|()| ExitCode::SUCCESS)
            }
            (_, Languages::One(language)) => explain::in_one(&formula, language),
            (_, Languages::All) => explain::in_all(&formula),
        },
        Command::Repl { file, lang, world, symbols, limits } => {
            repl::run(file.as_deref(), lang, &world, &symbols, limits)
        }
        Command::Bench { subject, variables, lang, filter, json } => {
            let format = if json { bench::Format::Json } else { bench::Format::Table };
            match (subject, lang) {
                (None, _) => bench::operators(&filter.unwrap_or_default(), format),
                (Some(text), Some(language)) if !Path::new(&text).is_file() => {
                    bench::expression(&Formula { text, variables }, language, format)
                }
                (Some(text), None) if !Path::new(&text).exists() && text != "-" => {
                    Err(Failure::Usage
                        .at(text.as_ref(), "no such file; for an expression, pass --lang"))
                }
                (Some(file), lang) => bench::program(file.into(), lang, format),
            }
        }
        Command::Lsp { .. } => lsp::run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "pentad", &mut script);
            output::print(String::from_utf8_lossy(&script)).map(|()| ExitCode::SUCCESS)
        }
    })
}

/// Other interpreters take a file without a command, so that gets a tip.
fn command() -> Command {
    Command::try_parse().unwrap_or_else(|mut error| {
        if let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand)
            && Path::new(word).is_file()
        {
            let tip = "to run a file, use `pentad run FILE`".into();
            error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip]));
        }
        error.exit()
    })
}
