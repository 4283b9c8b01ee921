//! `pentad-vm`: runs a `.pbc` file. It contains no parser and no compiler.

mod shared;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

/// Runs a bytecode file made by `pentad compile`.
#[derive(Parser)]
#[command(
    name = "pentad-vm",
    version,
    after_help = "Example:\n  pentad-vm --timeout 5 --no-files game.pbc -- --level 3"
)]
struct Arguments {
    /// The .pbc file, or - for standard input
    file: PathBuf,
    /// Arguments for the program; put -- before any that start with -
    arguments: Vec<OsString>,
    #[command(flatten)]
    limits: shared::LimitOptions,
}

fn main() -> ExitCode {
    let Arguments { file, arguments, limits } = Arguments::parse();
    shared::exit_code(run(&file, arguments, limits))
}

fn run(file: &Path, arguments: Vec<OsString>, limits: shared::LimitOptions) -> shared::Outcome {
    let bytes = shared::read(file)?;
    let module = shared::decode(file, &bytes).inspect_err(|_| {
        if !bytes.starts_with(&pentad_bytecode::MAGIC) {
            shared::write_to_errors("To run source, use `pentad run`.\n");
        }
    })?;
    let program = shared::link(file, module)?;
    shared::conclude(shared::with_host(file, arguments, limits, |host| {
        program.run(host, limits.limits())
    }))
}
