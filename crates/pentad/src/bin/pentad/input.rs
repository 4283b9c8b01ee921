//! Turns a path on the command line into something to compile or load. It may name a file, a folder or a zip archive.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use pentad::{Archive, Disk, Language, Loader, Root};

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
}

fn unknown_language(path: &Path) -> Failure {
    let known: Vec<_> =
        Language::ALL.iter().flat_map(|it| it.extensions()).map(|it| format!(".{it}")).collect();
    Failure::Usage.at(
        path,
        format!("cannot tell the language; pass --lang, or use one of {}", known.join(" ")),
    )
}
