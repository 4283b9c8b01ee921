//! The languages, and the one place that picks each one's modules.

mod jflat;

use std::fmt;
use std::path::{Path, PathBuf};

use pentad_parser::{Input, Parsed};

use crate::check::Rules;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    JFlat,
    Dice,
}

struct Description {
    name: &'static str,
    extensions: &'static [&'static str],
    frontend: &'static dyn Frontend,
}

impl Language {
    pub const ALL: &[Language] = &[Self::JFlat, Self::Dice];

    fn description(self) -> Description {
        let (name, extensions, frontend): (_, &[&str], &dyn Frontend) = match self {
            Self::JFlat => ("jflat", &["jf"], &jflat::JFlat),
            Self::Dice => ("dice", &["dice"], &jflat::JFlat),
        };
        Description { name, extensions, frontend }
    }

    /// The name that selects it on the command line.
    pub fn name(self) -> &'static str {
        self.description().name
    }

    pub fn extensions(self) -> &'static [&'static str] {
        self.description().extensions
    }

    /// The language that a file's name says it is in. Letter case is ignored.
    pub fn from_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        let claims = |language: &Self| {
            language.extensions().iter().any(|it| extension.eq_ignore_ascii_case(it))
        };
        Self::ALL.iter().copied().find(claims)
    }

    pub(crate) fn frontend(self) -> &'static dyn Frontend {
        self.description().frontend
    }

    pub(crate) fn rules(self) -> Box<dyn Rules> {
        self.frontend().rules()
    }

    /// Whether files of the two can be parts of one program.
    pub(crate) fn is_akin_to(self, other: Self) -> bool {
        self.frontend().prelude().name == other.frontend().prelude().name
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Source code that is built into the compiler.
#[derive(Clone, Copy)]
pub(crate) struct Library {
    pub(crate) name: &'static str,
    pub(crate) text: &'static str,
}

pub(crate) enum Included {
    Library(Library),
    /// The first of these files that exists.
    FirstOf(Vec<PathBuf>),
}

/// How a language's files are found and read.
pub(crate) trait Frontend {
    fn parse<'a>(&self, input: Input<'a>, dialect: Language) -> Parsed<'a>;

    /// The library that every program has.
    fn prelude(&self) -> Library;

    /// What an include of `path` in the file `from` stands for.
    fn include(&self, path: &str, from: &Path) -> Included;

    /// The rules for one compilation.
    fn rules(&self) -> Box<dyn Rules>;
}
