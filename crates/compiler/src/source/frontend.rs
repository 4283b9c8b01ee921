//! What loading asks a language.

use super::HostSyntax;
use std::path::{Path, PathBuf};

use pentad_parser::ast::Item;
use pentad_parser::{Fetch, Input, Parsed};

use super::Sources;
use crate::Goal;

/// Source code that is built into the compiler.
#[derive(Clone, Copy)]
pub(crate) struct Library {
    pub(crate) name: &'static str,
    pub(crate) text: &'static str,
}

pub(crate) enum Included {
    Library(Library),
    /// Something that the language can include but Pentad cannot, and what it can instead.
    Unsupported(&'static str),
    /// A file of data, or a folder of them; and the folder that the program is to find them in.
    Data(PathBuf, String),
    /// The first of these files that exists.
    FirstOf(Vec<PathBuf>),
    /// The file at this path in the last package that has one, in any letter case.
    Packaged(PathBuf),
    /// Likewise, but the path starts at the folder of the including file.
    PackagedBeside(PathBuf),
}

/// What a file at the top of a package is to its language.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FileRole {
    /// It starts a unit.
    Root,
    /// It declares names, in a notation of its own. It counts only with a host.
    Companion,
    Resource,
    /// A folder, of which only the names in it matter.
    Catalogue,
    /// An archive whose files count as the package's own.
    Archive,
}

/// Where an included file's declarations count.
pub(crate) enum Inclusion {
    After,
    InPlace,
}

/// How a language's files are found and read.
pub(crate) trait Frontend {
    /// The file is among the `sources` already.
    fn parse<'a>(&self, input: Input<'a>, sources: &Sources) -> Parsed<'a>;

    /// Takes the place of [`Self::parse`] where an include may stand for any run of tokens.
    fn parse_splicing<'a>(&self, _input: Input<'a>, _fetch: Fetch<'_, 'a>) -> Option<Parsed<'a>> {
        None
    }

    /// Parses a file by itself, not knowing whether some other file includes it.
    fn parse_alone<'a>(&self, input: Input<'a>, sources: &Sources) -> Parsed<'a> {
        self.parse(input, sources)
    }

    /// The library that every program has.
    fn prelude(&self) -> Library;

    /// The parts of the library that a program has only if its sources may need them.
    fn optional_libraries(&self, _sources: &Sources, _goal: &Goal) -> Vec<Library> {
        Vec::new()
    }

    /// What an include of `path` stands for in the file `from`, which the file `root` led to.
    fn include(&self, path: &str, from: &Path, root: &Path) -> Included;

    fn inclusion(&self) -> Inclusion {
        Inclusion::After
    }

    fn role_of(&self, _name: &Path) -> Option<FileRole> {
        None
    }

    /// Whether a file of this name starts the program in its folder.
    fn is_root_file(&self, path: &Path) -> bool {
        self.role_of(path) == Some(FileRole::Root)
    }

    /// The folders of a package whose files count as if they were at its top, in the order that
    /// they do.
    fn overlays(&self, _variant: Option<&str>) -> Vec<PathBuf> {
        Vec::new()
    }

    /// Whether this folder of a package holds the overlays of all variants.
    fn is_overlay_folder(&self, _name: &str) -> bool {
        false
    }

    /// Whether a running program may read this file of a package.
    fn is_data(&self, _name: &str) -> bool {
        false
    }

    /// Whether an include that names no path may mean this file at the top of a package.
    fn answers_to(&self, _name: &Path, _included: &Path) -> bool {
        false
    }

    /// What the library has besides, given the host's declarations. `Err` says why they are not
    /// those of a host.
    fn host_library(&self, _items: &[&Item]) -> Result<Library, &'static str> {
        Err("this language has no engine")
    }

    /// A part of a heading in the library, without the spellings that only the library may use.
    fn respell_library(&self, heading: &str) -> String {
        heading.replace(" _", " ").replace("(_", "(").trim_start_matches('_').into()
    }

    /// What comments start and end with, longest first.
    fn comment_marks(&self) -> &'static [&'static str] {
        &["/*", "*/", "/", "*"]
    }

    /// What may follow an unfinished line, so that it parses. The likeliest is first.
    fn line_endings(&self) -> &'static [&'static str] {
        &[";", "", " {}", " m() {}", "() {}", " m;"]
    }

    fn spell_keyword(&self, word: &str) -> String {
        word.into()
    }

    /// What follows the name of a named argument, if the language has them.
    fn argument_name_suffix(&self) -> Option<&'static str> {
        None
    }

    fn host_syntax(&self) -> &dyn HostSyntax;
}
