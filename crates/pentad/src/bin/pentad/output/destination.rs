//! Writes the file that `-o` names, and loses nothing that was there and cannot be made again.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use pentad::{Language, is_archive};

use crate::shared::{Failure, Outcome};

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

enum Destination {
    StandardOutput,
    /// A device, a pipe or an open descriptor. It is written to, never replaced.
    Stream(PathBuf),
    /// No link, and perhaps not there yet.
    File(PathBuf),
}

/// Writes a file atomically; `-` is standard output. It must not be one of the `inputs`, or
/// any other source.
pub(crate) fn write_file(path: &Path, bytes: &[u8], inputs: &[PathBuf]) -> Outcome<()> {
    let cannot_write = |error| Failure::Usage.at(path, format_args!("cannot write it: {error}"));
    match resolve(path).map_err(cannot_write)? {
        Destination::StandardOutput => return super::to_standard_output(bytes),
        Destination::Stream(stream) => {
            File::options().append(true).open(stream).and_then(|mut it| it.write_all(bytes))
        }
        Destination::File(target) => {
            let is_input = |input: &PathBuf| fs::canonicalize(input).is_ok_and(|it| it == target);
            if inputs.iter().any(is_input) || is_source(path) || is_source(&target) {
                return Err(Failure::Usage.at(path, "the output would overwrite a source file"));
            }
            replace(&target, bytes)
        }
    }
    .map_err(cannot_write)
}

/// Follows links one by one: the last may lead nowhere yet, or be a descriptor.
fn resolve(path: &Path) -> io::Result<Destination> {
    if path == Path::new("-") {
        return Ok(Destination::StandardOutput);
    }
    let descriptors = fs::canonicalize("/dev/fd").ok();
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let (folder, name) =
            path.parent().zip(path.file_name()).ok_or(io::ErrorKind::IsADirectory)?;
        let folder = fs::canonicalize(folder)?;
        let here = folder.join(name);
        let is_descriptor = Some(&folder) == descriptors.as_ref();
        match fs::read_link(&here) {
            _ if is_descriptor && name == "1" => return Ok(Destination::StandardOutput),
            Ok(next) if !is_descriptor => path = folder.join(next),
            _ if is_descriptor || fs::metadata(&here).is_ok_and(|it| !it.is_file()) => {
                return Ok(Destination::Stream(here));
            }
            _ => return Ok(Destination::File(here)),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Whether it is an archive, or has the name of source and does not hold bytecode.
fn is_source(path: &Path) -> bool {
    let mut start = [0; 4];
    let is_bytecode = File::open(path).and_then(|mut it| it.read_exact(&mut start)).is_ok()
        && start == pentad_bytecode::MAGIC;
    let is_root = path.file_stem().is_some_and(|it| it.eq_ignore_ascii_case("zscript"))
        && path.extension().is_none_or(|it| it != "pbc");
    path.is_file()
        && !is_bytecode
        && (is_root
            || Language::from_path(path).is_some()
            || File::open(path).and_then(is_archive).unwrap_or(false))
}

fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = target.parent().unwrap_or(Path::new("."));
    // An ordinary file, rather than the owner-only one that `tempfile` would make.
    let mut draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Ok(existing) = fs::metadata(target) {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.write_all(bytes)?;
    draft.persist(target)?;
    Ok(())
}
