//! The command line's grammar.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser};
use pentad::{Language, Optimisation};

/// Compiles small languages to one verified bytecode, and runs it.
#[derive(Parser)]
#[command(name = "pentad", version)]
pub(crate) enum Command {
    /// Run a source file or a .pbc file
    Run {
        #[command(flatten)]
        build: Build,
        /// Arguments for the program; put -- before any that start with -
        arguments: Vec<OsString>,
    },
    /// Compile a source file to a .pbc file
    Compile {
        #[command(flatten)]
        build: Build,
        /// Where to write it [default: FILE with the extension .pbc]
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
    },
    /// Report errors without running anything; no entry point is needed
    Check {
        /// Source files, or - for standard input
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Only parse each file, and do not follow its includes
        #[arg(long)]
        syntax_only: bool,
        #[command(flatten)]
        language: LanguageChoice,
    },
    /// Run every `static void Test...()` of a ZScript file or mod
    Test {
        /// A file, a mod's folder or a .pk3
        #[arg(default_value = ".")]
        path: PathBuf,
        /// Run only the tests whose Class.Method name contains this text
        #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
        filter: String,
        #[command(flatten)]
        language: LanguageChoice,
    },
    /// List the bytecode of a source file or a .pbc file
    Disasm {
        #[command(flatten)]
        build: Build,
    },
}

#[derive(Args)]
pub(crate) struct Build {
    /// The file, a mod's folder or .pk3, or - for standard input
    pub(crate) file: PathBuf,
    /// Start at this function instead of the usual entry point
    #[arg(long, value_name = "CLASS.METHOD")]
    pub(crate) entry: Option<String>,
    #[command(flatten)]
    pub(crate) language: LanguageChoice,
    /// 0 turns off optional optimisation
    #[arg(short = 'O', value_name = "LEVEL", default_value = "1", value_parser = optimisation())]
    pub(crate) optimisation: Optimisation,
}

#[derive(Args, Clone, Copy)]
pub(crate) struct LanguageChoice {
    /// The source language [default: by the file's extension]
    #[arg(long, value_parser = language())]
    pub(crate) lang: Option<Language>,
}

fn optimisation() -> impl TypedValueParser<Value = Optimisation> {
    PossibleValuesParser::new(["0", "1"])
        .map(|level| if level == "0" { Optimisation::Off } else { Optimisation::On })
}

fn language() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.iter().map(|language| language.name())).map(|name| {
        *Language::ALL
            .iter()
            .find(|language| language.name() == name)
            .expect("clap checked the name")
    })
}
