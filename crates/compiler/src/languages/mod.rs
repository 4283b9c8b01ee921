//! The languages, and the one place that picks each one's modules.

mod butter;
mod jflat;
mod joao;
mod monkey2;
mod zscript;

use std::fmt;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use pentad_bytecode::ValueKind;
use pentad_parser::{Input, Parsed};

use crate::check::Rules;
use crate::{Loader, Sources};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    JFlat,
    Dice,
    ZScript,
    Monkey2,
    Joao,
    Butter,
}

struct Description {
    name: &'static str,
    extensions: &'static [&'static str],
    frontend: &'static dyn Frontend,
}

impl Language {
    pub const ALL: &[Language] =
        &[Self::JFlat, Self::Dice, Self::ZScript, Self::Monkey2, Self::Joao, Self::Butter];

    fn description(self) -> Description {
        let (name, extensions, frontend): (_, &[&str], &dyn Frontend) = match self {
            Self::JFlat => ("jflat", &["jf"], &jflat::JFlat),
            Self::Dice => ("dice", &["dice"], &jflat::JFlat),
            Self::ZScript => ("zscript", &["zs", "zsc", "zc"], &zscript::Files),
            Self::Monkey2 => ("monkey2", &["monkey2"], &monkey2::Files),
            Self::Joao => ("joao", &["jao"], &joao::Files),
            Self::Butter => ("butter", &["butter"], &butter::Butter),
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
        let extension = path.extension().unwrap_or_default();
        let has_extension = |language: &Self| {
            language.extensions().iter().any(|it| extension.eq_ignore_ascii_case(it))
        };
        let mut all = Self::ALL.iter().copied();
        all.clone()
            .find(has_extension)
            .or_else(|| all.find(|language| language.frontend().is_root_file(path)))
    }

    /// The language of the program that a folder holds, if it has a root file of one.
    pub fn from_folder(folder: &Path, loader: &dyn Loader) -> Option<Self> {
        let names = loader.list(folder).ok()?;
        Self::ALL.iter().copied().find(|language| {
            names.iter().any(|name| language.frontend().is_root_file(name.as_ref()))
        })
    }

    pub(crate) fn frontend(self) -> &'static dyn Frontend {
        self.description().frontend
    }

    pub(crate) fn rules(self) -> Rc<dyn Rules> {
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

    /// The rules for one compilation.
    fn rules(&self) -> Rc<dyn Rules>;
}

fn c_parameters(params: &[(&str, char)]) -> String {
    params.iter().map(|(ty, name)| format!("{ty} {name}")).collect::<Vec<_>>().join(", ")
}
