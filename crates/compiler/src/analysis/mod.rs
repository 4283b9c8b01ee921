//! What an editor asks of the compiler: a program that stays parsed, and what its names stand for.
//!
//! Nothing is kept of the checker. Each question checks again, but only the part that it is about.

mod findings;
mod outline;

use std::path::Path;
use std::rc::Rc;

use foldhash::HashMap;
use pentad_parser::ast::Item;
use pentad_parser::{Arena, Diagnostic, FileId, Lexeme, Privilege, Span};

use crate::request::Request;
use crate::source::{self, Inclusion, Loaded, ParsedFile, SourceFile, tolerance};
use crate::{
    Compilation, Environment, Goal, Language, Loader, Options, Root, STACK_BYTES, Sources, check,
};
pub use findings::{Category, Completion, Findings, Focus, Reference};
pub use outline::Declaration;
pub(crate) use outline::{heading, identifier};

type Files<'a> = Vec<ParsedFile<'a>>;

self_cell::self_cell!(
    struct Trees {
        owner: Arena,
        #[covariant]
        dependent: Files,
    }
);

/// A program's sources and trees, with all that it is loaded with. Clones share them.
#[derive(Clone)]
pub struct Project {
    language: Language,
    sources: Sources,
    loaded: Rc<Trees>,
    /// These take the places of those that were loaded.
    edited: HashMap<FileId, Rc<Trees>>,
    /// What loading and parsing have found.
    diagnostics: Vec<Diagnostic>,
}

impl Project {
    pub fn load(environment: &Environment, root: Root, loader: &dyn Loader) -> Self {
        let options = &Options { goal: Goal::Check, ..Options::default() };
        let (request, mut out) =
            (Request { environment, root, loader, options }, Compilation::default());
        let loaded = stacker::grow(STACK_BYTES, || {
            Trees::new(Arena::new(), |arena| {
                source::load(arena, request, &mut Loaded::default(), &mut out)
            })
        });
        let Compilation { sources, diagnostics, .. } = out;
        Self {
            language: root.language,
            sources,
            loaded: loaded.into(),
            edited: HashMap::default(),
            diagnostics,
        }
    }

    /// The same program with another text in one file. `None` if that may change what else is loaded,
    /// or how it is read.
    pub fn with_text(&self, file: FileId, text: &str) -> Option<Self> {
        let (frontend, old) = (self.language.frontend(), &self.sources[file]);
        let is_loaded_once = self.sources.iter().filter(|it| it.path == old.path).count() == 1;
        if matches!(frontend.inclusion(), Inclusion::InPlace)
            || !is_loaded_once
            || text.len() > source::MAX_FILE_BYTES
        {
            return None;
        }
        let mut next = self.clone();
        let text = pentad_parser::decode(text.as_bytes());
        next.sources.replace(
            file,
            SourceFile::new(
                old.path.clone(),
                text,
                old.language,
                old.privilege,
                old.root,
                old.unit,
            ),
        );
        let was_sound = |it: &Diagnostic| {
            it.span.file != file || tolerance::may_check_after(std::slice::from_ref(it))
        };
        let may_replace = next.diagnostics.iter().all(was_sound);
        next.diagnostics.retain(|it| it.span.file != file);
        let trees = stacker::grow(STACK_BYTES, || {
            Trees::new(Arena::new(), |arena| {
                let parsed = frontend.parse(next.sources[file].input(arena, file), &next.sources);
                let tree = ParsedFile::of(file, &parsed);
                next.diagnostics.extend(parsed.errors);
                vec![tree]
            })
        });
        next.edited.insert(file, trees.into());
        let libraries = |it: &Self| -> Vec<_> {
            frontend
                .optional_libraries(&it.sources, &Goal::Check)
                .iter()
                .map(|it| it.name)
                .collect()
        };
        let is_alike = self.includes(file) == next.includes(file)
            && old.version.get() == next.sources[file].version.get()
            && libraries(self) == libraries(&next);
        (may_replace && is_alike).then_some(next)
    }

    fn includes(&self, file: FileId) -> Vec<&str> {
        let items = self.parts_of(file).flat_map(|part| part.items);
        items
            .filter_map(|item| if let Item::Include(it) = item { Some(it.path) } else { None })
            .collect()
    }

    /// In the order that their declarations count.
    fn files(&self) -> impl Iterator<Item = ParsedFile<'_>> {
        self.loaded.borrow_dependent().iter().map(|file| match self.edited.get(&file.id) {
            Some(edited) => edited.borrow_dependent()[0],
            None => *file,
        })
    }

    fn parts_of(&self, file: FileId) -> impl Iterator<Item = ParsedFile<'_>> {
        self.files().filter(move |it| it.id == file)
    }

    /// Checks what is in focus. `None` if `is_cancelled` has said so meanwhile.
    pub fn check(&self, focus: Focus, is_cancelled: &dyn Fn() -> bool) -> Option<Findings> {
        let files: Vec<_> = self.files().collect();
        let rules = self.language.rules();
        let mut findings = stacker::grow(STACK_BYTES, || {
            check::analyse(rules, &self.sources, &files, focus, is_cancelled)
        })?;
        let found = &mut findings.diagnostics;
        if !tolerance::may_check_after(&self.diagnostics) {
            found.clear();
        }
        tolerance::drop_consequences(found, &files, &self.sources);
        found.extend(self.diagnostics.iter().cloned());
        found.sort_by_key(|it| (it.span.file, it.span.start));
        found.dedup();
        Some(findings)
    }

    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    pub fn file_ids(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.sources.next_id().0).map(FileId)
    }

    /// Whether a file is the program's own, and not a library's or a dependency's.
    pub fn is_own(&self, file: FileId) -> bool {
        self.sources[file].privilege == Privilege::Program
    }

    pub fn is_library(&self, file: FileId) -> bool {
        self.sources[file].privilege == Privilege::Library
    }

    pub fn syntax_errors(&self, file: FileId) -> usize {
        self.diagnostics.iter().filter(|it| it.span.file == file && it.is_error()).count()
    }

    pub fn text(&self, span: Span) -> &str {
        &self.sources[span.file].text[span.range()]
    }

    /// A file's tokens, but for its line ends.
    pub fn lexemes(&self, file: FileId) -> impl Iterator<Item = Lexeme> {
        let mut outer = file;
        while let Some(include) = self.sources[outer].spliced_at {
            outer = include.file;
        }
        let all = self.parts_of(outer).next().map(|it| it.lexemes).unwrap_or_default().iter();
        all.filter(move |it| it.span.file == file && !self.text(it.span).trim().is_empty())
    }

    /// As they are usually written.
    pub fn keywords(&self) -> impl Iterator<Item = String> {
        let all = self.files().next().map_or(&[][..], |it| it.lexemes.keywords());
        all.iter().map(|word| self.language.frontend().spell_keyword(word))
    }

    /// What may follow an unfinished line, so that it parses. The likeliest is first.
    pub fn line_endings(&self) -> &'static [&'static str] {
        self.language.frontend().line_endings()
    }

    /// What follows the name of a named argument, if the language has them.
    pub fn argument_name_suffix(&self) -> Option<&'static str> {
        self.language.frontend().argument_name_suffix()
    }

    /// Whether other files than its sources may name a program's classes.
    pub fn is_embedded(&self) -> bool {
        self.language.rules().policy().is_embedded
    }
}

impl Language {
    /// Whether a file of this name starts the program in its folder. For Pentad's own tools.
    #[doc(hidden)]
    pub fn is_root_file(self, path: &Path) -> bool {
        self.frontend().is_root_file(path)
    }
}
