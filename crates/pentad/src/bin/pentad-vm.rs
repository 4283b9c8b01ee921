//! `pentad-vm`: runs a `.pbc` file. It contains no parser and no compiler.

mod shared;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

/// Runs a bytecode file made by `pentad compile`.
#[derive(Parser)]
#[command(name = "pentad-vm", version)]
struct Arguments {
    /// The .pbc file, or - for standard input
    file: PathBuf,
    /// Arguments for the program; put -- before any that start with -
    arguments: Vec<OsString>,
}

fn main() -> ExitCode {
    let Arguments { file, arguments } = Arguments::parse();
    let module = shared::read(&file).and_then(|bytes| shared::decode(&file, &bytes));
    shared::exit_code(module.and_then(|module| shared::run(&file, module, arguments)))
}
