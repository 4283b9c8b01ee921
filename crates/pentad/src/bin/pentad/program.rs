//! `pentad run`, `compile` and `check`, which use the library as an embedder would.

use std::cell::RefCell;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use pentad::{Engine, Entry, Error, FileNames, Loader, Options, Root, Script};

use crate::arguments::{Build, GameOptions, Reading};
use crate::input::Input;
use crate::shared::{self, Failure, LimitOptions, Outcome};
use crate::{messages, output};

impl Build {
    pub(crate) fn open(&self) -> Outcome<Input> {
        match Input::open(&self.file)? {
            Input::Bytecode(_) if self.entry.is_some() => {
                Err(Failure::Usage.at(&self.file, "its entry point was fixed when it was compiled"))
            }
            Input::Bytecode(_) if !self.world.is_empty() => Err(Failure::Usage
                .at(&self.file, "its game and its seed were fixed when it was compiled")),
            Input::Bytecode(_) if !self.symbols.defined.is_empty() => {
                Err(Failure::Usage.at(&self.file, "its symbols were fixed when it was compiled"))
            }
            input => Ok(input),
        }
    }

    /// Loads a `.pbc` file, or compiles source.
    pub(crate) fn script(&self) -> Outcome<Script> {
        match self.open()? {
            Input::Bytecode(bytes) => Engine::new().load(&bytes).map_err(|it| self.failure(it)),
            input => {
                let (root, loader) =
                    input.root(&self.file, self.world.game.language(&input, self.reading.lang))?;
                self.compile(root, loader, FileNames::AsGiven)
            }
        }
    }

    fn compile(&self, root: Root, loader: &dyn Loader, file_names: FileNames) -> Outcome<Script> {
        let mut options = Options::default();
        options.entry = self.entry.clone().map_or(Entry::Required, Entry::Named);
        (options.optimisation, options.file_names) = (self.optimisation, file_names);
        let game = self.world.open(&self.file, root.language())?;
        let script = (self.symbols.engine())
            .compile_in(&game, root, loader, options)
            .map_err(|it| self.failure(it))?;
        messages::show(script.warnings(), self.reading).map(|()| script)
    }

    pub(crate) fn failure(&self, error: Error) -> Failure {
        match error {
            Error::Compile(report) => _ = messages::show(&report, self.reading),
            Error::Run(error) => _ = Failure::Program.report(error),
            other => _ = Failure::Program.at(&self.file, other),
        }
        Failure::Program
    }
}

pub(crate) fn run(build: &Build, limits: LimitOptions, arguments: Vec<OsString>) -> Outcome {
    let script = build.script()?;
    shared::signals::start_watchdog();
    let ending = shared::with_host(&build.file, arguments, limits, |host| {
        script.start(host, limits.limits()).map(|vm| vm.status())
    });
    match ending {
        Ok(status) => shared::conclude(Ok(status)),
        Err(Error::Run(error)) => shared::conclude(Err(error)),
        Err(other) => Err(build.failure(other)),
    }
}

/// Notes the files that are read through it.
struct Recorder<'a> {
    loader: &'a dyn Loader,
    paths: RefCell<Vec<PathBuf>>,
}

impl Loader for Recorder<'_> {
    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        self.loader.identify(path)
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.paths.borrow_mut().push(path.into());
        self.loader.read(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        self.loader.list(folder)
    }
}

pub(crate) fn compile(build: &Build, output: Option<PathBuf>) -> Outcome {
    if output.is_none() && build.file == Path::new("-") {
        return Err(Failure::Usage.report("pass -o to name the output when reading standard input"));
    }
    let input = Input::open(&build.file)?;
    let (root, loader) =
        input.root(&build.file, build.world.game.language(&input, build.reading.lang))?;
    let recorder = Recorder { loader, paths: vec![build.file.clone()].into() };
    let script = build.compile(root, &recorder, FileNames::FromRoot)?;
    let output = output.unwrap_or_else(|| default_output(&build.file));
    output::write_file(&output, &script.to_bytes(), &recorder.paths.into_inner())?;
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

#[derive(Clone, Copy)]
pub(crate) enum Depth {
    Syntax,
    Whole,
}

/// Goes on after a failure, and ends with the worst.
pub(crate) fn check(
    engine: &Engine,
    files: &[PathBuf],
    depth: Depth,
    game: &GameOptions,
    reading: Reading,
) -> Outcome {
    let check = |file: &PathBuf| {
        let input = Input::open(file)?;
        let (root, loader) = input.root(file, game.language(&input, reading.lang))?;
        let report = match depth {
            Depth::Syntax => engine.check_syntax(root, loader),
            Depth::Whole => engine.check_in(&game.open(file, root.language())?, root, loader),
        };
        messages::show(&report, reading)
    };
    files.iter().filter_map(|file| check(file).err()).max().map_or(Ok(ExitCode::SUCCESS), Err)
}
