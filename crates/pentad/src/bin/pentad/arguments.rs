//! The command line's grammar.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, ValueEnum};
use pentad::Engine;
use pentad::{Language, Optimisation};

use crate::shared::LimitOptions;

/// Compiles small languages to one verified bytecode, and runs it.
#[derive(Parser)]
#[command(name = "pentad", version)]
#[command(after_help = "Examples:\n  pentad run game.monkey2\n  pentad explain --lang all '2 ^ 3'")]
pub(crate) enum Command {
    /// Run a source file or a .pbc file
    #[command(
        after_help = "Examples:\n  pentad run main.jao -- first second\n  pentad run --timeout 2 --no-files untrusted.pbc"
    )]
    Run {
        #[command(flatten)]
        build: Build,
        /// Arguments for the program; put -- before any that start with -
        arguments: Vec<OsString>,
        #[command(flatten)]
        limits: LimitOptions,
    },
    /// Compile a source file to a .pbc file
    #[command(after_help = "Example:\n  pentad compile main.butter -o main.pbc")]
    Compile {
        #[command(flatten)]
        build: Build,
        /// Where to write it [default: FILE with the extension .pbc]
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
    },
    /// Report errors without running anything; no entry point is needed
    #[command(
        after_help = "Examples:\n  pentad check --engine gzdoom.pk3 mymod\n  pentad check --deny-warnings --message-format short mymod.pk3"
    )]
    Check {
        /// Source files, mods' folders or archives, or - for standard input
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Only parse each file, and do not follow its includes
        #[arg(long)]
        syntax_only: bool,
        #[command(flatten)]
        game: GameOptions,
        #[command(flatten)]
        symbols: Symbols,
        #[command(flatten)]
        reading: Reading,
    },
    /// Run every `static void Test...()` of a ZScript file or mod
    #[command(
        after_help = "Examples:\n  pentad test mymod --filter Loot\n  pentad test --engine gzdoom.pk3 --junit report.xml mymod"
    )]
    Test(Tests),

    /// List the bytecode of a source file or a .pbc file
    #[command(after_help = "Example:\n  pentad disasm -O0 main.jf")]
    Disasm {
        #[command(flatten)]
        build: Build,
    },
    /// Print the value of an expression
    #[command(
        after_help = "Examples:\n  pentad eval --lang zscript '2 ** 3 ** 2'\n  pentad eval --lang monkey2 --type --var b=200:UByte 'b-201'"
    )]
    Eval {
        /// The expression's language
        #[arg(long, value_parser = language(), ignore_case = true)]
        lang: Language,
        #[command(flatten)]
        formula: Formula,
        /// Print its type too
        #[arg(long = "type")]
        with_type: bool,
        #[command(flatten)]
        limits: LimitOptions,
    },
    /// Show how an expression groups, converts and compiles, or what a message's code means
    #[command(
        after_help = "Examples:\n  pentad explain --lang jflat '1 + 3.5 * 2'\n  pentad explain --lang all '6 & 3 == 2'\n  pentad explain E0101"
    )]
    Explain {
        /// The language, or all of them side by side
        #[arg(long, value_parser = languages(), ignore_case = true, default_value = "all")]
        lang: Languages,
        #[command(flatten)]
        formula: Formula,
    },
    /// Try statements, declarations and expressions, one after another
    #[command(after_help = "Examples:\n  pentad repl --lang monkey2\n  pentad repl mymod")]
    Repl {
        /// A file, a mod's folder or an archive whose declarations to start with; or a language's name
        file: Option<PathBuf>,
        /// The source language [default: by the file's extension]
        #[arg(long, value_parser = language(), ignore_case = true, required_unless_present_any = ["file", "engine"])]
        lang: Option<Language>,
        #[command(flatten)]
        world: WorldOptions,
        #[command(flatten)]
        symbols: Symbols,
        #[command(flatten)]
        limits: LimitOptions,
    },
    /// Time every operator, one expression, or a program
    #[command(
        after_help = "Examples:\n  pentad bench\n  pentad bench --lang zscript --var 'v=(1,2,3)' 'v dot v'\n  pentad bench main.jao"
    )]
    Bench {
        /// A file; with --lang, an expression unless a file has that name
        #[arg(value_name = "FILE|EXPR", allow_hyphen_values = true)]
        subject: Option<String>,
        /// Bind a variable of the expression, typed as that value is
        #[arg(long = "var", value_name = "NAME=VALUE", value_parser = binding, requires = "lang")]
        variables: Vec<(String, String)>,
        /// The language [default: by the file's extension]
        #[arg(long, value_parser = language(), ignore_case = true, requires = "subject")]
        lang: Option<Language>,
        /// Time only the operators whose names contain this text
        #[arg(long, value_name = "TEXT", conflicts_with = "subject")]
        filter: Option<String>,
        /// Write JSON instead of a table
        #[arg(long)]
        json: bool,
    },
    /// Serve an editor, by the Language Server Protocol on the standard streams
    #[command(after_help = "Example, as an editor's command:\n  pentad lsp")]
    Lsp {
        /// Some editors pass it; it changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Write a script that completes these commands in a shell
    #[command(
        after_help = "Example:\n  pentad completions bash > ~/.local/share/bash-completion/completions/pentad"
    )]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub(crate) struct Tests {
    /// A file, a mod's folder or an archive
    #[arg(default_value = ".")]
    pub(crate) path: PathBuf,
    /// Run only the tests whose Class.Method name contains this text
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    pub(crate) filter: String,
    /// Name the tests, and run none
    #[arg(long, conflicts_with = "junit")]
    pub(crate) list: bool,
    /// Also write the results to this file, as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub(crate) junit: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) world: WorldOptions,
    #[command(flatten)]
    pub(crate) reading: Reading,
    #[command(flatten)]
    pub(crate) limits: LimitOptions,
}

#[derive(Args)]
pub(crate) struct Formula {
    /// In quotes, so that the shell leaves it alone
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    pub(crate) text: String,
    /// Bind a variable, typed as that value is
    #[arg(long = "var", value_name = "NAME=VALUE", value_parser = binding)]
    pub(crate) variables: Vec<(String, String)>,
}

#[derive(Clone, Copy)]
pub(crate) enum Languages {
    One(Language),
    All,
}

#[derive(Args)]
pub(crate) struct Build {
    /// The file, a mod's folder or archive, or - for standard input
    pub(crate) file: PathBuf,
    /// Start at this function instead of the usual entry point
    #[arg(long, value_name = "CLASS.METHOD")]
    pub(crate) entry: Option<String>,
    #[command(flatten)]
    pub(crate) world: WorldOptions,
    #[command(flatten)]
    pub(crate) reading: Reading,
    #[command(flatten)]
    pub(crate) symbols: Symbols,
    /// 0 turns off optional optimisation
    #[arg(short = 'O', value_name = "LEVEL", default_value = "1", value_parser = optimisation())]
    pub(crate) optimisation: Optimisation,
}

#[derive(Args, Default)]
pub(crate) struct Symbols {
    /// Set a symbol of Monkey2's preprocessor; without a value, to true
    #[arg(short = 'D', long = "define", value_name = "NAME=VALUE", value_parser = symbol)]
    pub(crate) defined: Vec<(String, String)>,
}

impl Symbols {
    pub(crate) fn engine(&self) -> Engine {
        self.defined.iter().fold(Engine::new(), |engine, (name, value)| engine.define(name, value))
    }
}

/// How source is read, and what is said about it.
#[derive(Args, Clone, Copy, Default)]
pub(crate) struct Reading {
    /// The source language [default: by the file's extension]
    #[arg(long, value_parser = language(), ignore_case = true)]
    pub(crate) lang: Option<Language>,
    /// Fail if there is a warning
    #[arg(long)]
    pub(crate) deny_warnings: bool,
    /// How to write errors and warnings
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    pub(crate) message_format: MessageFormat,
}

/// What a ZScript mod is loaded into. What is left out comes from the mod's `pentad.toml`.
#[derive(Args, Clone, Default)]
pub(crate) struct GameOptions {
    /// The engine's scripts: gzdoom.pk3, or a folder like it [default: $PENTAD_ENGINE]
    #[arg(long, value_name = "PATH")]
    pub(crate) engine: Option<PathBuf>,
    /// A mod that is loaded first; may be repeated
    #[arg(long, value_name = "MOD")]
    pub(crate) with: Vec<PathBuf>,
    /// The game whose filter/ folders count [default: doom.id.doom2]
    #[arg(long, value_name = "NAME")]
    pub(crate) game: Option<String>,
}

/// What a ZScript program runs in.
#[derive(Args, Clone, Default)]
pub(crate) struct WorldOptions {
    #[command(flatten)]
    pub(crate) game: GameOptions,
    /// What ZScript's Random starts from [default: 0]
    #[arg(long, value_name = "N")]
    pub(crate) seed: Option<u32>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub(crate) enum MessageFormat {
    /// With the source drawn
    #[default]
    Human,
    /// FILE:LINE:COL: and the message
    Short,
    /// One object on each line
    Json,
}

fn binding(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(name, value)| (name.into(), value.into()))
        .ok_or("expected NAME=VALUE")
}

fn symbol(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').unwrap_or((text, "true"));
    let is_name = !name.is_empty() && name.chars().all(|it| it.is_alphanumeric() || it == '_');
    is_name.then(|| (name.into(), value.trim_matches('"').into())).ok_or("expected NAME=VALUE")
}

fn optimisation() -> impl TypedValueParser<Value = Optimisation> {
    PossibleValuesParser::new(["0", "1"])
        .map(|level| if level == "0" { Optimisation::Off } else { Optimisation::On })
}

pub(crate) fn named(name: &str) -> Option<Language> {
    Language::ALL.iter().copied().find(|language| language.name().eq_ignore_ascii_case(name))
}

fn language() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.iter().map(|language| language.name()))
        .map(|name| named(&name).expect("clap checked the name"))
}

fn languages() -> impl TypedValueParser<Value = Languages> {
    let names = Language::ALL.iter().map(|language| language.name()).chain(["all"]);
    PossibleValuesParser::new(names).map(|name| named(&name).map_or(Languages::All, Languages::One))
}
