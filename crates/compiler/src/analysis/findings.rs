//! What checking has found out, as plain data.

use std::rc::Rc;

use foldhash::HashMap;
use pentad_parser::{Diagnostic, FileId, Span};

use crate::{Conversion, Explanation};

/// Which function bodies are checked. Declarations always are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Focus {
    /// All that `check` would.
    Program,
    File(FileId),
    /// Only the function that has this byte.
    Place(FileId, u32),
    /// Likewise, where the byte is part of a name that is being typed.
    Completion(FileId, u32),
}

/// What kind of thing a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Category {
    Local,
    Parameter,
    Field,
    Property,
    Method,
    Constructor,
    Function,
    Global,
    Constant,
    Label,
    Class,
    Struct,
    Interface,
    Enum,
    Alias,
    Namespace,
    Keyword,
}

/// A name, and the declaration that it stands for.
#[derive(Clone, Debug)]
pub struct Reference {
    pub span: Span,
    /// The name in the declaration. For that name itself, this is `span`.
    pub target: Span,
    pub category: Category,
    /// Of a variable, in the language's words.
    pub ty: Option<Rc<str>>,
    /// False if the name is looked up as the program runs, and may find something else.
    pub is_certain: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub category: Category,
    /// A signature or a type.
    pub detail: Option<String>,
    /// What to write, if that is more than the label.
    pub text: Option<String>,
}

#[derive(Default)]
pub struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    /// In source order.
    pub references: Vec<Reference>,
    /// For a name that stands for several functions: the name of each.
    pub overloads: HashMap<Span, Vec<Span>>,
    /// Names of declarations that must stay alike, such as a method and its override.
    pub ties: Vec<[Span; 2]>,
    /// The implicit ones in a file that is in focus, in source order.
    pub conversions: Vec<(Span, Conversion)>,
    /// Of the operation whose operator is the place in focus.
    pub explanation: Option<(Span, Explanation)>,
    pub completions: Vec<Completion>,
}

impl Findings {
    /// The reference that has this byte, or that ends just before it.
    pub fn reference_at(&self, file: FileId, offset: u32) -> Option<&Reference> {
        let after =
            self.references.partition_point(|it| (it.span.file, it.span.start) <= (file, offset));
        self.references[..after].last().filter(|it| it.span.file == file && offset <= it.span.end)
    }
}
