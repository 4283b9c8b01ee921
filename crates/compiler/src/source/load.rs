//! Parses the root file, the language's prelude, and everything that they include.

use super::host_source;
use pentad_parser::{Lexemes, Parsed};
use std::path::PathBuf;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use pentad_parser::ast::Item;
use pentad_parser::{Arena, Code, Diagnostic, FileId, Form, Privilege, Span};

use super::include::IncludedFile;
use super::{
    Contents, Frontend, Inclusion, Library, Provenance, SourceFile, Sources, TranslationUnit,
};
use crate::request::{Content, Request};
use crate::{Compilation, Goal, HostDeclarations, Language, Root, Variable};

/// The largest source file, in bytes.
pub const MAX_FILE_BYTES: usize = 64 << 20;

#[derive(Clone, Copy)]
pub(crate) struct ParsedFile<'a> {
    pub(crate) id: FileId,
    pub(crate) items: &'a [Item<'a>],
    /// The text that the items lack, because of syntax errors.
    pub(crate) skipped: &'a [Span],
    pub(crate) lexemes: Lexemes<'a>,
}

impl<'a> ParsedFile<'a> {
    pub(crate) fn of(id: FileId, parsed: &Parsed<'a>) -> Self {
        Self { id, items: parsed.items, skipped: parsed.skipped, lexemes: parsed.lexemes }
    }
}

/// What has been loaded, and so is not loaded again.
#[derive(Clone, Default)]
pub(crate) struct Loaded {
    /// With a host, each unit loads a file anew, and the unit is part of the key.
    pub(super) files: HashSet<(Option<TranslationUnit>, PathBuf)>,
    libraries: HashSet<&'static str>,
}

pub(super) struct Loading<'a, 'out> {
    pub(super) arena: &'a Arena,
    pub(super) request: Request<'out>,
    pub(super) frontend: &'static dyn Frontend,
    pub(super) out: &'out mut Compilation,
    pub(super) files: Vec<ParsedFile<'a>>,
    pub(super) loaded: &'out mut Loaded,
    /// In the order that they load. The program's own is there once something has needed it.
    pub(super) packages: Vec<(Provenance, Contents<'out>)>,
    pub(super) included: HashMap<FileId, IncludedFile>,
}

/// Gives the files in the order their declarations count: libraries first.
pub(crate) fn load<'a>(
    arena: &'a Arena,
    request: Request,
    loaded: &mut Loaded,
    out: &mut Compilation,
) -> Vec<ParsedFile<'a>> {
    let Request { environment, root, loader, options } = request;
    if out.sources.next_id() == Sources::ROOT {
        out.sources.has_host = environment.host.is_some();
        (out.sources.variant, out.sources.seed) =
            (environment.variant.map(Into::into), environment.seed);
        out.sources.symbols = environment.symbols.into();
    }
    let mut loading = Loading {
        arena,
        request,
        frontend: root.language.frontend(),
        out,
        files: Vec::new(),
        loaded,
        packages: Vec::new(),
        included: HashMap::default(),
    };
    match root.content {
        Content::File(bytes) => {
            let placement = Placement::root(Provenance::Program.into());
            _ = loader.identify(root.path).map(|it| loading.is_new(placement.unit, it));
            loading.add_file(root.path.into(), bytes, root.language, placement);
        }
        Content::Folder => loading.add_own_package(),
        Content::Expression(text, variables) => loading.add_expression(root, text, variables),
        Content::Repl(text) => loading.add_text(root.path.into(), text, root.language, Form::Repl),
    }
    if options.goal != Goal::Syntax {
        loading.add_library(loading.frontend.prelude(), root.language);
        loading.add_lent(&options.host, root.language);
        loading.add_environment();
        match loading.frontend.inclusion() {
            Inclusion::After => loading.follow_includes(),
            Inclusion::InPlace => loading.splice_includes(),
        }
        for library in loading.frontend.optional_libraries(&loading.out.sources, &options.goal) {
            loading.add_library(library, root.language);
        }
        loading.add_host_library();
        if environment.host.is_some() && options.goal != Goal::Check {
            loading.take_inventory();
        }
    }
    let mut files = loading.files;
    files.sort_by_key(|file| out.sources[file.id].unit);
    files
}

/// Where a file stands in a compilation.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    pub(super) unit: TranslationUnit,
    pub(super) privilege: Privilege,
    /// `None` if it is a root itself.
    pub(super) root: Option<FileId>,
}

impl Placement {
    pub(super) fn root(unit: TranslationUnit) -> Self {
        Self { unit, privilege: unit.origin.privilege(), root: None }
    }
}

impl Loading<'_, '_> {
    /// The expression is followed by each variable's name and, if it has one, its value.
    fn add_expression(&mut self, root: Root, text: &str, variables: &[Variable]) {
        let parts = variables.iter().flat_map(|variable| match *variable {
            Variable::Defined(name, value) => {
                vec![("<variable>".into(), name), (format!("<value of {name}>").into(), value)]
            }
            Variable::Passed(name, _) => vec![("<variable>".into(), name)],
        });
        for (path, text) in [(root.path.to_owned(), text)].into_iter().chain(parts) {
            self.add_text(path, text, root.language, Form::Expression);
        }
    }

    fn add_text(&mut self, path: PathBuf, text: &str, language: Language, form: Form) {
        self.add(SourceFile::typed(path, text, language, form, self.out.sources.next_id()));
    }

    fn add_lent(&mut self, host: &Arc<HostDeclarations>, language: Language) {
        if host.functions.is_empty() && host.classes.is_empty() {
            return;
        }
        let text = host_source::write(host, self.frontend.host_syntax());
        self.out.sources.lent = Some((self.out.sources.next_id(), host.clone()));
        self.add(SourceFile::new(
            "<host functions>".into(),
            text,
            language,
            Privilege::Library,
            self.out.sources.next_id(),
            Provenance::Library.into(),
        ));
    }

    /// Notes that a unit has the file of this identity; false if it had already.
    pub(super) fn is_new(&mut self, unit: TranslationUnit, identity: PathBuf) -> bool {
        let is_apart = self.out.sources.has_host && unit.origin != Provenance::Typed;
        self.loaded.files.insert((is_apart.then_some(unit), identity))
    }

    pub(super) fn add_file(
        &mut self,
        path: PathBuf,
        bytes: &[u8],
        language: Language,
        placement: Placement,
    ) {
        if bytes.len() > MAX_FILE_BYTES {
            let message = format!("the file is larger than {} MiB", MAX_FILE_BYTES >> 20);
            return self.report_file(path, Code::Limit, message);
        }
        let Placement { unit, privilege, root } = placement;
        let (text, root) =
            (pentad_parser::decode(bytes), root.unwrap_or(self.out.sources.next_id()));
        self.add(SourceFile::new(path, text, language, privilege, root, unit));
    }

    /// Reports a whole file, which is added as an empty one so that the report can name it.
    pub(super) fn report_file(&mut self, path: PathBuf, code: Code, message: String) {
        let start = Span::start_of(self.out.sources.next_id());
        self.out.diagnostics.push(Diagnostic::new(code, start, message));
        let placement = Placement::root(Provenance::Program.into());
        self.add_file(path, &[], self.request.root.language, placement);
    }

    pub(super) fn add_library(&mut self, Library { name, text }: Library, language: Language) {
        if self.loaded.libraries.insert(name) {
            self.add(SourceFile::new(
                name.into(),
                text.into(),
                language,
                Privilege::Library,
                self.out.sources.next_id(),
                Provenance::Library.into(),
            ));
        }
    }

    fn add(&mut self, source: SourceFile) {
        let file = self.out.sources.next_id();
        let input = source.input(self.arena, file);
        self.out.sources.add(source);
        let parsed = match self.request.options.goal {
            Goal::Syntax => self.frontend.parse_alone(input, &self.out.sources),
            _ => {
                let frontend = self.frontend;
                let spliced = frontend.parse_splicing(input, &mut |include| self.splice(include));
                spliced.unwrap_or_else(|| frontend.parse(input, &self.out.sources))
            }
        };
        self.files.push(ParsedFile::of(file, &parsed));
        self.out.diagnostics.extend(parsed.errors);
    }
}
