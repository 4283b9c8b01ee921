//! What loading asks a language.

use std::path::{Path, PathBuf};

use pentad_bytecode::ValueKind;
use pentad_parser::{Input, Parsed};

use super::Sources;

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
    /// The first of these files that exists.
    FirstOf(Vec<PathBuf>),
    /// The file at `path` inside `folder`, in any letter case.
    IgnoringCase {
        folder: PathBuf,
        path: PathBuf,
    },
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

    /// Parses a file by itself, not knowing whether some other file includes it.
    fn parse_alone<'a>(&self, input: Input<'a>, sources: &Sources) -> Parsed<'a> {
        self.parse(input, sources)
    }

    /// The library that every program has.
    fn prelude(&self) -> Library;

    /// What an include of `path` stands for in the file `from`, which the file `root` led to.
    fn include(&self, path: &str, from: &Path, root: &Path) -> Included;

    fn inclusion(&self) -> Inclusion {
        Inclusion::After
    }

    /// Whether a file of this name starts the program in its folder.
    fn is_root_file(&self, _path: &Path) -> bool {
        false
    }

    /// How the library writes the types for nothing, a truth value, an integer, a real and text.
    fn usual_types(&self) -> [&'static str; 5];

    fn usual_type(&self, kind: ValueKind) -> &'static str {
        self.usual_types()[kind as usize]
    }

    /// How the library declares a native, given each parameter's type and name.
    fn declaration(
        &self,
        name: &str,
        params: &[(&str, char)],
        result: &str,
        native: &str,
    ) -> String {
        format!("{result} {name}({}) = {native:?};", c_parameters(params))
    }
}

/// A list of parameters as C writes it.
pub(crate) fn c_parameters(params: &[(&str, char)]) -> String {
    params.iter().map(|(ty, name)| format!("{ty} {name}")).collect::<Vec<_>>().join(", ")
}
