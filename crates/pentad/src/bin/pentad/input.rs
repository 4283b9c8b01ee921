//! Turns a path on the command line into a module. It may name a file, a folder or a zip archive.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use pentad::{
    Archive, Compilation, Disk, Goal, Language, Loader, Options, Root, Sources, Verified,
};
use pentad_bytecode::FileId;

use crate::arguments::{Build, Reading};
use crate::messages;
use crate::shared::{self, Failure, Outcome};

pub(crate) enum Input {
    Source(Vec<u8>),
    Bytecode(Vec<u8>),
    Folder(Box<dyn Loader>),
}

impl Input {
    pub(crate) fn open(path: &Path) -> Outcome<Self> {
        let has_extension =
            |wanted| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(wanted));
        if path.is_dir() {
            return Ok(Self::Folder(Box::new(Disk)));
        } else if ["pk3", "ipk3", "zip"].into_iter().any(has_extension) {
            let archive =
                File::open(path).and_then(|file| Archive::open(path, BufReader::new(file)));
            return Ok(Self::Folder(Box::new(
                archive.map_err(|error| Failure::Usage.at(path, error))?,
            )));
        }
        let bytes = shared::read(path)?;
        let is_bytecode = bytes.starts_with(&pentad_bytecode::MAGIC) || has_extension("pbc");
        Ok(if is_bytecode { Self::Bytecode(bytes) } else { Self::Source(bytes) })
    }

    /// Where compiling it starts, and where its includes come from.
    pub(crate) fn root<'a>(
        &'a self,
        path: &'a Path,
        language: Option<Language>,
    ) -> Outcome<(Root<'a>, &'a dyn Loader)> {
        match self {
            Self::Bytecode(_) => Err(Failure::Usage.at(path, "this is bytecode, not source")),
            Self::Source(bytes) => {
                let language = language.or_else(|| Language::from_path(path));
                let language = language.ok_or_else(|| unknown_language(path))?;
                Ok((Root::file(shared::display_name(path), bytes, language), &Disk))
            }
            Self::Folder(loader) => {
                let language = language.or_else(|| Language::from_folder(path, &**loader));
                let language = language.ok_or_else(|| {
                    Failure::Usage.at(path, "it has no root file, such as `zscript.zs`")
                })?;
                Ok((Root::folder(path, language), &**loader))
            }
        }
    }

    /// Compiles it, and shows the diagnostics.
    fn compile(&self, path: &Path, reading: Reading, options: Options) -> Outcome<Compilation> {
        let (root, loader) = self.root(path, reading.lang)?;
        messages::report(pentad::compile(root, loader, options), reading)
    }
}

pub(crate) fn source_line(sources: &Sources, file: FileId, line: u32) -> Option<String> {
    Some(sources.iter().nth(file.index())?.line(line)?.to_owned())
}

fn unknown_language(path: &Path) -> Failure {
    let known: Vec<_> =
        Language::ALL.iter().flat_map(|it| it.extensions()).map(|it| format!(".{it}")).collect();
    Failure::Usage.at(
        path,
        format!("cannot tell the language; pass --lang, or use one of {}", known.join(" ")),
    )
}

pub(crate) fn compile(path: &Path, reading: Reading, options: Options) -> Outcome<Compilation> {
    Input::open(path)?.compile(path, reading, options)
}

/// Loads a `.pbc` file or compiles source, whose text is then given too.
pub(crate) fn load(build: &Build) -> Outcome<(Verified, Option<Sources>)> {
    match Input::open(&build.file)? {
        Input::Bytecode(_) if build.entry.is_some() => {
            Err(Failure::Usage.at(&build.file, "its entry point was fixed when it was compiled"))
        }
        Input::Bytecode(bytes) => Ok((shared::decode(&build.file, &bytes)?, None)),
        input => {
            let Compilation { module, sources, .. } =
                input.compile(&build.file, build.reading, build.options())?;
            Ok((module.ok_or(Failure::Program)?, Some(sources)))
        }
    }
}

impl Build {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.optimisation = self.optimisation;
        options.goal = self.entry.clone().map_or(Goal::Program, Goal::Function);
        options
    }
}
