//! What a compilation is asked for: where it starts, and how far it goes.

use std::path::Path;
use std::sync::Arc;

use pentad_bytecode::ValueKind;

use crate::source::Loader;
use crate::{HostDeclarations, Language};

/// Where a compilation starts.
#[derive(Clone, Copy)]
pub struct Root<'a> {
    pub(crate) path: &'a Path,
    pub(crate) content: Content<'a>,
    pub(crate) language: Language,
}

#[derive(Clone, Copy)]
pub(crate) enum Content<'a> {
    File(&'a [u8]),
    Folder,
    Expression(&'a str, &'a [Variable<'a>]),
    /// What was typed at a prompt.
    Repl(&'a str),
}

/// A variable of an expression, by name.
#[derive(Clone, Copy, Debug)]
pub enum Variable<'a> {
    /// It has the type and the value of this other expression.
    Defined(&'a str, &'a str),
    /// It is an argument of each evaluation, of the language's usual type for this kind.
    Passed(&'a str, ValueKind),
}

impl<'a> Root<'a> {
    /// A source file. Its path names it in messages, and says where to look for what it includes.
    pub fn file(
        path: &'a (impl AsRef<Path> + ?Sized),
        bytes: &'a [u8],
        language: Language,
    ) -> Self {
        Self { path: path.as_ref(), content: Content::File(bytes), language }
    }

    /// A folder, which the [`Loader`] can list, that holds the language's root files.
    pub fn folder(path: &'a (impl AsRef<Path> + ?Sized), language: Language) -> Self {
        Self { path: path.as_ref(), content: Content::Folder, language }
    }

    /// One expression. The module's entry point prepares the library, and its
    /// [exports](crate::Compilation::exports) depend on the goal, which must be one for expressions.
    #[doc(hidden)]
    pub fn expression(text: &'a str, variables: &'a [Variable<'a>], language: Language) -> Self {
        Self {
            path: Path::new("<expression>"),
            content: Content::Expression(text, variables),
            language,
        }
    }

    pub fn language(self) -> Language {
        self.language
    }
}

/// A folder or an archive, with the loader that can list it.
#[derive(Clone, Copy)]
pub struct Package<'a> {
    pub path: &'a Path,
    pub loader: &'a dyn Loader,
}

/// What a program is loaded into, where its language is embedded in a host application.
#[derive(Clone, Default)]
pub struct Environment<'a> {
    /// The host's own scripts. With them, the verdict on a program is the host's.
    pub host: Option<Package<'a>>,
    /// What is loaded between the host and the program, in order.
    pub earlier: Vec<Package<'a>>,
    /// Which of the host's variants runs, if not the usual one. A package may have files for each.
    pub variant: Option<&'a str>,
    /// What the host's random number generators start from.
    pub seed: u32,
    /// The names and values that a preprocessor is given.
    pub symbols: &'a [(String, String)],
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub goal: Goal,
    pub optimisation: Optimisation,
    pub file_names: FileNames,
    pub host: Arc<HostDeclarations>,
}

/// How far to go.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Goal {
    /// Parse the root file alone.
    Syntax,
    /// Find every error but a missing entry point.
    Check,
    /// Make a module that starts at the language's entry point.
    #[default]
    Program,
    /// Make a module that starts at the function of this name, such as `Class.Method`.
    Function(String),
    /// Make a module of the tests whose names contain `filter`, in any letter case. Only the code
    /// that they reach is checked. If it has an entry point, that must run before each.
    Tests { filter: String },
    /// Make a module whose functions are for the embedder to call. Its entry point gives the globals
    /// their values, and goes on to the language's own entry point if there is one.
    Library,
    /// For an expression: export a function of the passed variables that gives its value.
    Evaluate,
    /// For an expression: export a function that writes its value on a line, as the language would.
    Print,
    /// For an expression: export two functions of a count. The first evaluates it that many times
    /// [`REPEATS`], and the second runs the same loop around nothing.
    Repeat,
}

/// The name that the interface of [`Goal::Evaluate`] exports.
pub const EXPRESSION: &str = "expression";

/// How many evaluations there are in each pass of the loop of [`Goal::Repeat`].
pub const REPEATS: usize = 16;

/// Whether to inline, and to fold where the language does not demand it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimisation {
    Off,
    #[default]
    On,
}

/// How a module names its source files in run-time errors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileNames {
    /// As messages of the compiler do.
    #[default]
    AsGiven,
    /// From the root file's folder, so that the bytes do not depend on where the source lies.
    FromRoot,
}

/// All that a compilation is given.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) environment: &'a Environment<'a>,
    pub(crate) root: Root<'a>,
    pub(crate) loader: &'a dyn Loader,
    pub(crate) options: &'a Options,
}
