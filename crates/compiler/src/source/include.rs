//! Follows includes.

use std::io;
use std::path::{Path, PathBuf};

use pentad_parser::ast::{Include, Item};
use pentad_parser::{Code, Diagnostic, Input};

use super::load::{Loading, Placement};
use super::{Included, MAX_FILE_BYTES, ParsedFile, Provenance, SourceFile};
use crate::Language;

/// How long a chain of files, each included by the one before, may be.
const MAX_INCLUDE_DEPTH: usize = 200;

/// How many includes a program may have inside blocks.
const MAX_SPLICES: usize = 1000;

/// How a file was reached, if an include led to it.
pub(super) struct IncludedFile {
    /// How many includes did.
    depth: usize,
    /// Inside its package.
    folder: PathBuf,
}

/// A file that an include has found.
struct Found {
    path: PathBuf,
    /// Its package's position, unless the language has no use for packages.
    package: Option<usize>,
    folder: PathBuf,
}

impl<'a> Loading<'a, '_> {
    pub(super) fn follow_includes(&mut self) {
        let mut next = 0;
        while let Some(&file) = self.files.get(next) {
            next += 1;
            for item in file.items {
                if let Item::Include(include) = *item
                    && let Err(error) = self.include(include)
                {
                    self.out.diagnostics.push(error);
                }
            }
        }
    }

    /// Follows includes depth first, and cuts each file around those that it is the first to make.
    pub(super) fn splice_includes(&mut self) {
        let mut pending: Vec<ParsedFile> = self.files.drain(..).rev().collect();
        let mut parts = Vec::new();
        while let Some(file @ ParsedFile { items, .. }) = pending.pop() {
            let end = items
                .iter()
                .position(|item| matches!(item, Item::Include(_)))
                .unwrap_or(items.len());
            parts.push(ParsedFile { items: &items[..end], ..file });
            if let [Item::Include(include), rest @ ..] = &items[end..] {
                pending.push(ParsedFile { items: rest, skipped: &[], ..file });
                if let Err(error) = self.include(*include) {
                    self.out.diagnostics.push(error);
                }
                pending.append(&mut self.files);
            }
        }
        self.files = parts;
    }

    fn include(&mut self, include: Include) -> Result<(), Diagnostic> {
        let includer = &self.out.sources[include.span.file];
        let (language, root) = (includer.language, &self.out.sources[includer.root]);
        let found = match self.frontend.include(include.path, &includer.path, &root.path) {
            Included::Library(library) => {
                self.add_library(library, language);
                return Ok(());
            }
            Included::Unsupported(help) => {
                let message = format!("`{}` is outside what Pentad supports", include.path);
                return Err(Diagnostic::new(Code::Unsupported, include.span, message).help(help));
            }
            Included::Data(path, folder) => return self.add_assets(include, &path, &folder),
            Included::FirstOf(candidates) => self.first_of(candidates),
            Included::Packaged(path) => self.packaged(&path),
            Included::PackagedBeside(path) => {
                let folder = self.included.get(&include.span.file).map(|it| &*it.folder);
                self.packaged(&folder.unwrap_or(Path::new("")).join(path))
            }
        };
        self.add_included(include, found.map_err(|tried| absence(include, &tried))?)
    }

    /// Loads a file whose tokens take the place of an include, however often it has been loaded.
    pub(super) fn splice(&mut self, include: Include) -> Result<Input<'a>, Diagnostic> {
        let sources = &self.out.sources;
        let includer = &sources[include.span.file];
        let Included::FirstOf(candidates) =
            self.frontend.include(include.path, &includer.path, &sources[includer.root].path)
        else {
            return Err(failure(include, "only a file can be included here"));
        };
        let path = self.first_of(candidates).map_err(|tried| absence(include, &tried))?.path;
        let bytes = self.request.loader.read(&path).map_err(|error| failure(include, error))?;
        let earlier = sources.iter().filter(|it| it.spliced_at.is_some());
        if earlier.clone().count() >= MAX_SPLICES
            || earlier.map(|it| it.text.len()).sum::<usize>() + bytes.len() > MAX_FILE_BYTES
        {
            let message = format!(
                "includes inside blocks number more than {MAX_SPLICES}, or pass {} MiB",
                MAX_FILE_BYTES >> 20
            );
            let error = Diagnostic::new(Code::Limit, include.span, message);
            return Err(error.help("does a file include itself?"));
        }
        let (text, id) = (pentad_parser::decode(&bytes), sources.next_id());
        let SourceFile { language, privilege, root, unit, .. } = *includer;
        let mut file = SourceFile::new(path, text, language, privilege, root, unit);
        file.spliced_at = Some(include.span);
        let input = file.input(self.arena, id);
        self.out.sources.add(file);
        Ok(input)
    }

    /// `Err` holds the paths that were tried.
    fn first_of(&self, candidates: Vec<PathBuf>) -> Result<Found, Vec<PathBuf>> {
        let is_absent = |error: io::Error| error.kind() == io::ErrorKind::NotFound;
        let exists = |path: &&PathBuf| !self.request.loader.identify(path).is_err_and(is_absent);
        let path = candidates.iter().find(exists).cloned().ok_or(candidates)?;
        Ok(Found { path, package: None, folder: PathBuf::new() })
    }

    fn packaged(&mut self, wanted: &Path) -> Result<Found, Vec<PathBuf>> {
        let own = self.own_package();
        let (tried, _) = own.spelt(own.folder().into(), wanted);
        let mut positions = (0..self.packages.len()).rev();
        let (package, path) = (positions
            .clone()
            .find_map(|it| Some((it, self.packages[it].1.find(wanted)?))))
        .or_else(|| positions.find_map(|it| Some((it, self.packages[it].1.find_by_name(wanted)?))))
        .ok_or(vec![tried])?;
        Ok(Found { path, package: Some(package), folder: wanted.parent().unwrap_or(wanted).into() })
    }

    fn add_included(&mut self, include: Include, found: Found) -> Result<(), Diagnostic> {
        let Found { path, package, folder } = found;
        let includer = &self.out.sources[include.span.file];
        let (language, root, unit) = (includer.language, Some(includer.root), includer.unit);
        let (origin, loader) = match package.map(|position| &self.packages[position]) {
            Some((origin, contents)) => (*origin, contents.loader),
            None => (Provenance::Program, self.request.loader),
        };
        if unit.origin == Provenance::Host && origin != Provenance::Host {
            let message = "this file takes the place of one of the engine's own scripts".into();
            self.report_file(path, Code::Include, message);
            return Ok(());
        }
        let identity = loader.identify(&path).map_err(|error| failure(include, error))?;
        if !self.is_new(unit, identity) {
            return Ok(());
        }
        let depth = self.included.get(&include.span.file).map_or(1, |outer| outer.depth + 1);
        if depth > MAX_INCLUDE_DEPTH {
            let message = format!("includes nest more than {MAX_INCLUDE_DEPTH} deep");
            return Err(Diagnostic::new(Code::Limit, include.span, message));
        }
        let bytes = loader.read(&path).map_err(|error| failure(include, error))?;
        self.included.insert(self.out.sources.next_id(), IncludedFile { depth, folder });
        // What the program includes becomes its own code, and so does what it puts in another's place.
        let privilege = match unit.origin {
            Provenance::Earlier(_) => origin.privilege(),
            other => other.privilege(),
        };
        let dialect = Language::from_path(&path).filter(|it| it.is_akin_to(language));
        self.add_file(
            path,
            &bytes,
            dialect.unwrap_or(language),
            Placement { unit, privilege, root },
        );
        Ok(())
    }
}

fn absence(include: Include, tried: &[PathBuf]) -> Diagnostic {
    let mut tried: Vec<_> = tried.iter().map(|it| format!("`{}`", it.display())).collect();
    tried.dedup();
    failure(include, "no such file").help(format!("looked for {}", tried.join(" and ")))
}

pub(super) fn failure(include: Include, reason: impl ToString) -> Diagnostic {
    Diagnostic::new(Code::Include, include.span, format!("cannot include `{}`", include.path))
        .here(reason.to_string())
}
