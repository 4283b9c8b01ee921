//! The languages, and the one place that picks each one's modules.

mod butter;
mod jflat;
mod joao;
mod monkey2;
mod zscript;

use std::fmt;
use std::path::Path;
use std::rc::Rc;

use crate::check::Rules;
use crate::source::{Contents, FileRole, Frontend, Loader};
use butter::Butter;
use jflat::JFlat;
use joao::Joao;
use monkey2::Monkey2;
use zscript::ZScript;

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
    /// Makes the rules for one compilation.
    rules: fn() -> Rc<dyn Rules>,
}

impl Description {
    fn of<R: Rules + Default + 'static>(
        name: &'static str,
        extensions: &'static [&'static str],
        frontend: &'static dyn Frontend,
    ) -> Self {
        Self { name, extensions, frontend, rules: || Rc::new(R::default()) }
    }
}

impl Language {
    pub const ALL: &[Language] =
        &[Self::JFlat, Self::Dice, Self::ZScript, Self::Monkey2, Self::Joao, Self::Butter];

    fn description(self) -> Description {
        match self {
            Self::JFlat => Description::of::<JFlat>("jflat", &["jf"], &jflat::Files),
            Self::Dice => Description::of::<JFlat>("dice", &["dice"], &jflat::Files),
            Self::ZScript => {
                Description::of::<ZScript>("zscript", &["zs", "zsc", "zc"], &zscript::Files)
            }
            Self::Monkey2 => {
                Description::of::<Monkey2>("monkey2", &["monkey2", "wx"], &monkey2::Files)
            }
            Self::Joao => Description::of::<Joao>("joao", &["jao"], &joao::Files),
            Self::Butter => Description::of::<Butter>("butter", &["butter", "bf"], &butter::Files),
        }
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
        Self::ALL.iter().copied().find(|language| {
            let mut contents = Contents::unwrapped(folder, loader, language.frontend(), None);
            !contents.with_role(FileRole::Root).is_empty()
        })
    }

    pub(crate) fn frontend(self) -> &'static dyn Frontend {
        self.description().frontend
    }

    pub(crate) fn rules(self) -> Rc<dyn Rules> {
        (self.description().rules)()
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
