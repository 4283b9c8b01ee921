//! Finds the program that a file is part of.

use std::path::{Path, PathBuf};

use pentad_compiler::{Language, Loader};

use super::program::{Program, Start};
use super::{Files, Settings};

/// How many folders above a file one that includes it is looked for.
const LEVELS: usize = 2;
/// How many files that mention it are tried, at each step towards the root.
const MAX_CANDIDATES: usize = 8;

/// That of the nearest folder with a root file, or else of the outermost file that includes it, or else
/// of the file alone. `key` is that of an open file.
pub(super) fn program_of(key: &Path, files: &Files, settings: &Settings) -> Program {
    let language = files.open[key].language;
    let load =
        |root: &Path, language| Program::load(Start::new(root, language, files, settings), files);
    let has_root_file = |folder: &&Path| {
        let is_file = |name| files.list(&folder.join(name)).is_err();
        files
            .list(folder)
            .unwrap_or_default()
            .iter()
            .any(|it| language.is_root_file(it.as_ref()) && is_file(it))
    };
    let packaged = key.ancestors().skip(1).find(has_root_file).map(|folder| load(folder, language));
    if let Some(program) = packaged.filter(|it| it.file(key).is_some()) {
        return program;
    }
    let (mut root, mut program) = (key.to_owned(), load(key, language));
    loop {
        let candidates = mentioning(&root, files).filter(|(path, _)| program.file(path).is_none());
        let outer = (candidates.take(MAX_CANDIDATES))
            .map(|(path, language)| (load(&path, language), path))
            .find(|(outer, _)| outer.includes(&program));
        let Some(outer) = outer else { return program };
        (program, root) = outer;
    }
}

/// The keys of the source files nearby that have a file's name in them, nearest first.
fn mentioning<'a>(
    file: &'a Path,
    files: &'a Files,
) -> impl Iterator<Item = (PathBuf, Language)> + 'a {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let listed = |folder: &Path| {
        let mut all: Vec<_> =
            files.list(folder).unwrap_or_default().iter().map(|it| folder.join(it)).collect();
        all.sort();
        all
    };
    file.ancestors().skip(1).take(1 + LEVELS).flat_map(listed).filter_map(move |path| {
        let language = Language::from_path(&path)?;
        let text = pentad_compiler::decode(&files.read(&path).ok()?);
        let mentions = |(at, _): (usize, &str)| {
            text[at + stem.len()..].starts_with(['.', '"'])
                && text[..at].ends_with(['"', '/', '\\'])
        };
        text.match_indices(&*stem).any(mentions).then(|| (files.key(&path), language))
    })
}
