//! Turns a path on the command line into something to compile or load. It may name a file, a folder or an archive.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::Path;

use pentad::{Archive, Disk, Language, Loader, Root, is_archive};

use crate::shared::{self, Failure, Outcome};

/// A file of such a name is an archive or a mistake, and never source.
const ARCHIVE_EXTENSIONS: [&str; 8] = ["pk3", "ipk3", "zip", "pk7", "ipk7", "7z", "wad", "iwad"];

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
        } else if ARCHIVE_EXTENSIONS.into_iter().any(has_extension) || is_archive_file(path) {
            return Self::archive(path, File::open(path).map(BufReader::new));
        }
        let bytes = shared::read(path)?;
        if is_archive(Cursor::new(&bytes)).unwrap_or(false) {
            return Self::archive(path, Ok(Cursor::new(bytes)));
        }
        let is_bytecode = bytes.starts_with(&pentad_bytecode::MAGIC) || has_extension("pbc");
        Ok(if is_bytecode { Self::Bytecode(bytes) } else { Self::Source(bytes) })
    }

    fn archive(path: &Path, content: io::Result<impl Read + Seek + 'static>) -> Outcome<Self> {
        let archive = content.and_then(|content| Archive::open(path, content));
        Ok(Self::Folder(Box::new(archive.map_err(|error| Failure::Usage.at(path, error))?)))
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

/// Leaves pipes and standard input alone, as they can be read only once.
fn is_archive_file(path: &Path) -> bool {
    path != Path::new("-")
        && path.is_file()
        && File::open(path).and_then(is_archive).unwrap_or(false)
}

fn unknown_language(path: &Path) -> Failure {
    let known: Vec<_> =
        Language::ALL.iter().flat_map(|it| it.extensions()).map(|it| format!(".{it}")).collect();
    Failure::Usage.at(
        path,
        format!("cannot tell the language; pass --lang, or use one of {}", known.join(" ")),
    )
}
