//! Parses the root file, the language's prelude, and everything that they include.

use std::io;
use std::path::{Path, PathBuf};

use foldhash::HashSet;
use pentad_parser::ast::{Include, Item};
use pentad_parser::{Arena, Code, Diagnostic, FileId, Input, Privilege, Span};

use crate::languages::{Frontend, Included, Library};
use crate::{Compilation, Goal, Language, Root, SourceFile};

/// The largest source file, in bytes.
const MAX_FILE_BYTES: usize = 64 << 20;

/// Gives the compiler the files that a program includes.
pub trait Loader {
    /// The one name of the file that `path` leads to, so that it is loaded only once.
    fn identify(&self, path: &Path) -> io::Result<PathBuf>;
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
}

/// A loader that has no files.
pub struct NoFiles;

impl Loader for NoFiles {
    fn identify(&self, _: &Path) -> io::Result<PathBuf> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct ParsedFile<'a> {
    pub(crate) id: FileId,
    pub(crate) items: &'a [Item<'a>],
}

struct Loading<'a, 'out> {
    arena: &'a Arena,
    loader: &'out dyn Loader,
    frontend: &'static dyn Frontend,
    out: &'out mut Compilation,
    files: Vec<ParsedFile<'a>>,
    seen_files: HashSet<PathBuf>,
    seen_libraries: HashSet<&'static str>,
}

/// Gives the files in the order their declarations count: libraries first.
pub(crate) fn load<'a>(
    arena: &'a Arena,
    root: Root,
    loader: &dyn Loader,
    goal: Goal,
    out: &mut Compilation,
) -> Vec<ParsedFile<'a>> {
    let mut loading = Loading {
        arena,
        loader,
        frontend: root.language.frontend(),
        out,
        files: Vec::new(),
        seen_files: loader.identify(root.path).into_iter().collect(),
        seen_libraries: HashSet::default(),
    };
    loading.add_program(root.path.into(), root.bytes, root.language);
    if goal != Goal::Syntax {
        loading.add_library(loading.frontend.prelude(), root.language);
        loading.follow_includes();
    }
    let mut files = loading.files;
    files.sort_by_key(|file| out.sources[file.id].privilege == Privilege::Program);
    files
}

impl Loading<'_, '_> {
    fn follow_includes(&mut self) {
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

    fn include(&mut self, Include { path: spelled, span }: Include) -> Result<(), Diagnostic> {
        let includer = &self.out.sources[span.file];
        let language = includer.language;
        let candidates = match self.frontend.include(spelled, &includer.path) {
            Included::Library(library) => {
                self.add_library(library, language);
                return Ok(());
            }
            Included::FirstOf(candidates) => candidates,
        };
        let failure = |reason: String| {
            Diagnostic::new(Code::Include, span, format!("cannot include `{spelled}`")).here(reason)
        };
        for path in &candidates {
            let identity = match self.loader.identify(path) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
                other => other.map_err(|error| failure(error.to_string()))?,
            };
            if self.seen_files.insert(identity) {
                let bytes = self.loader.read(path).map_err(|error| failure(error.to_string()))?;
                let dialect = Language::from_path(path).filter(|it| it.is_akin_to(language));
                self.add_program(path.clone(), &bytes, dialect.unwrap_or(language));
            }
            return Ok(());
        }
        let mut tried: Vec<String> =
            candidates.iter().map(|path| format!("`{}`", path.display())).collect();
        tried.dedup();
        Err(failure("no such file".into()).help(format!("looked for {}", tried.join(" and "))))
    }

    fn add_program(&mut self, path: PathBuf, bytes: &[u8], language: Language) {
        let fits = bytes.len() <= MAX_FILE_BYTES;
        let text = if fits { pentad_parser::decode(bytes) } else { String::new() };
        let id = self.add(SourceFile::new(path, text, language, Privilege::Program));
        if !fits {
            let message = format!("the file is larger than {} MiB", MAX_FILE_BYTES >> 20);
            self.out.diagnostics.push(Diagnostic::new(Code::Limit, Span::start_of(id), message));
        }
    }

    fn add_library(&mut self, Library { name, text }: Library, language: Language) {
        if self.seen_libraries.insert(name) {
            self.add(SourceFile::new(name.into(), text.into(), language, Privilege::Library));
        }
    }

    fn add(&mut self, source: SourceFile) -> FileId {
        let text = self.arena.alloc_str(&source.text);
        let (language, privilege) = (source.language, source.privilege);
        let file = self.out.sources.add(source);
        let parsed =
            self.frontend.parse(Input { arena: self.arena, file, text, privilege }, language);
        self.out.diagnostics.extend(parsed.errors);
        self.files.push(ParsedFile { id: file, items: parsed.items });
        file
    }
}
