//! Parses the root file, the language's prelude, and everything that they include.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io;
use std::path::{Component, Path, PathBuf};

use foldhash::{HashMap, HashSet};
use pentad_bytecode::HOST_PREFIX;
use pentad_parser::ast::{Include, Item};
use pentad_parser::{Arena, Code, Diagnostic, FileId, Form, Privilege, Span};

use super::{Frontend, Included, Inclusion, Library, Loader, SourceFile};
use crate::request::Content;
use crate::{Compilation, Goal, HostDeclaration, Language, Options, Root, Variable};

/// The largest source file, in bytes.
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// How long a chain of files, each included by the one before, may be.
const MAX_INCLUDE_DEPTH: usize = 200;

#[derive(Clone, Copy)]
pub(crate) struct ParsedFile<'a> {
    pub(crate) id: FileId,
    pub(crate) items: &'a [Item<'a>],
}

/// What has been loaded, and so is not loaded again.
#[derive(Clone, Default)]
pub(crate) struct Loaded {
    files: HashSet<PathBuf>,
    libraries: HashSet<&'static str>,
}

struct Loading<'a, 'out> {
    arena: &'a Arena,
    loader: &'out dyn Loader,
    frontend: &'static dyn Frontend,
    goal: &'out Goal,
    out: &'out mut Compilation,
    files: Vec<ParsedFile<'a>>,
    loaded: &'out mut Loaded,
    /// How many includes led to each file that one did.
    depths: HashMap<FileId, usize>,
    /// The names in each folder that has been searched, in lower case and as they are.
    listings: HashMap<PathBuf, BTreeSet<(OsString, OsString)>>,
}

/// Gives the files in the order their declarations count: libraries first.
pub(crate) fn load<'a>(
    arena: &'a Arena,
    root: Root,
    loader: &dyn Loader,
    options: &Options,
    loaded: &mut Loaded,
    out: &mut Compilation,
) -> Vec<ParsedFile<'a>> {
    loaded.files.extend(loader.identify(root.path));
    let goal = &options.goal;
    let mut loading = Loading {
        arena,
        loader,
        frontend: root.language.frontend(),
        goal,
        out,
        files: Vec::new(),
        loaded,
        depths: HashMap::default(),
        listings: HashMap::default(),
    };
    match root.content {
        Content::File(bytes) => loading.add_program(root.path.into(), bytes, root.language, None),
        Content::Folder => loading.add_folder(root.path, root.language),
        Content::Expression(text, variables) => loading.add_expression(root, text, variables),
        Content::Repl(text) => loading.add_text(root.path.into(), text, root.language, Form::Repl),
    }
    if *goal != Goal::Syntax {
        loading.add_library(loading.frontend.prelude(), root.language);
        loading.add_host_functions(&options.host_functions, root.language);
        match loading.frontend.inclusion() {
            Inclusion::After => loading.follow_includes(),
            Inclusion::InPlace => loading.splice_includes(),
        }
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

    /// Follows includes depth first, and cuts each file around those that it is the first to make.
    fn splice_includes(&mut self) {
        let mut pending: Vec<ParsedFile> = self.files.drain(..).rev().collect();
        let mut parts = Vec::new();
        while let Some(ParsedFile { id, items }) = pending.pop() {
            let end = items
                .iter()
                .position(|item| matches!(item, Item::Include(_)))
                .unwrap_or(items.len());
            parts.push(ParsedFile { id, items: &items[..end] });
            if let [Item::Include(include), rest @ ..] = &items[end..] {
                pending.push(ParsedFile { id, items: rest });
                if let Err(error) = self.include(*include) {
                    self.out.diagnostics.push(error);
                }
                pending.append(&mut self.files);
            }
        }
        self.files = parts;
    }

    fn include(&mut self, Include { path: spelled, span }: Include) -> Result<(), Diagnostic> {
        let includer = &self.out.sources[span.file];
        let (language, root) = (includer.language, includer.root);
        let candidates =
            match self.frontend.include(spelled, &includer.path, &self.out.sources[root].path) {
                Included::IgnoringCase { folder, path } => vec![self.match_case(folder, &path)],
                Included::Library(library) => {
                    self.add_library(library, language);
                    return Ok(());
                }
                Included::Unsupported(help) => {
                    return Err(Diagnostic::new(
                        Code::Unsupported,
                        span,
                        format!("`{spelled}` is outside what Pentad supports"),
                    )
                    .help(help));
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
            if self.loaded.files.insert(identity) {
                let depth = self.depths.get(&span.file).map_or(1, |outer| outer + 1);
                if depth > MAX_INCLUDE_DEPTH {
                    return Err(Diagnostic::new(
                        Code::Limit,
                        span,
                        format!("includes nest more than {MAX_INCLUDE_DEPTH} deep"),
                    ));
                }
                self.depths.insert(self.out.sources.next_id(), depth);
                let bytes = self.loader.read(path).map_err(|error| failure(error.to_string()))?;
                let dialect = Language::from_path(path).filter(|it| it.is_akin_to(language));
                self.add_program(path.clone(), &bytes, dialect.unwrap_or(language), Some(root));
            }
            return Ok(());
        }
        let mut tried: Vec<String> =
            candidates.iter().map(|path| format!("`{}`", path.display())).collect();
        tried.dedup();
        Err(failure("no such file".into()).help(format!("looked for {}", tried.join(" and "))))
    }

    /// Spells a path inside a folder as the files there are spelt, as far as they exist.
    fn match_case(&mut self, mut found: PathBuf, path: &Path) -> PathBuf {
        for component in path.components() {
            match component {
                Component::Normal(name) => {
                    let listing = self.listings.entry(found.clone()).or_insert_with_key(|folder| {
                        let names = self.loader.list(folder).unwrap_or_default();
                        names.into_iter().map(|name| (name.to_ascii_lowercase(), name)).collect()
                    });
                    let key = name.to_ascii_lowercase();
                    let exact = listing.get(&(key.clone(), name.into()));
                    let alike = || listing.range((key.clone(), OsString::new())..).next();
                    let listed = exact.or_else(alike).filter(|(lower, _)| *lower == key);
                    found.push(listed.map_or(name, |(_, spelt)| spelt));
                }
                Component::ParentDir if found.file_name().is_some() => _ = found.pop(),
                Component::ParentDir => found.push(component),
                _ => {}
            }
        }
        found
    }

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

    fn add_host_functions(&mut self, functions: &[HostDeclaration], language: Language) {
        if functions.is_empty() {
            return;
        }
        let declare = |(name, params, result): &HostDeclaration| {
            let params: Vec<_> = params
                .iter()
                .zip('a'..)
                .map(|(&kind, name)| (self.frontend.usual_type(kind), name))
                .collect();
            self.frontend.declaration(
                name,
                &params,
                self.frontend.usual_type(*result),
                &format!("{HOST_PREFIX}{name}"),
            ) + "\n"
        };
        let text = functions.iter().map(declare).collect();
        self.add(SourceFile::new(
            "<host functions>".into(),
            text,
            language,
            Privilege::Library,
            self.out.sources.next_id(),
        ));
    }

    fn add_folder(&mut self, folder: &Path, language: Language) {
        let mut names = self.loader.list(folder).unwrap_or_default();
        names.sort();
        for path in names.into_iter().map(|name| folder.join(name)) {
            if self.frontend.is_root_file(&path) && self.loader.list(&path).is_err() {
                self.loaded.files.extend(self.loader.identify(&path));
                match self.loader.read(&path) {
                    Ok(bytes) => self.add_program(path, &bytes, language, None),
                    Err(error) => self.refuse(
                        path,
                        language,
                        Code::Include,
                        format!("cannot read the file: {error}"),
                    ),
                }
            }
        }
        if self.files.is_empty() {
            self.refuse(
                folder.into(),
                language,
                Code::Include,
                format!("there is no {language} root file here"),
            );
        }
    }

    fn add_program(
        &mut self,
        path: PathBuf,
        bytes: &[u8],
        language: Language,
        root: Option<FileId>,
    ) {
        if bytes.len() > MAX_FILE_BYTES {
            return self.refuse(
                path,
                language,
                Code::Limit,
                format!("the file is larger than {} MiB", MAX_FILE_BYTES >> 20),
            );
        }
        let root = root.unwrap_or(self.out.sources.next_id());
        self.add(SourceFile::new(
            path,
            pentad_parser::decode(bytes),
            language,
            Privilege::Program,
            root,
        ));
    }

    /// Reports a whole file, which is added as an empty one so that the report can name it.
    fn refuse(&mut self, path: PathBuf, language: Language, code: Code, message: String) {
        self.out.diagnostics.push(Diagnostic::new(
            code,
            Span::start_of(self.out.sources.next_id()),
            message,
        ));
        self.add_program(path, &[], language, None);
    }

    fn add_library(&mut self, Library { name, text }: Library, language: Language) {
        if self.loaded.libraries.insert(name) {
            self.add(SourceFile::new(
                name.into(),
                text.into(),
                language,
                Privilege::Library,
                self.out.sources.next_id(),
            ));
        }
    }

    fn add(&mut self, source: SourceFile) {
        let file = self.out.sources.next_id();
        let input = source.input(self.arena, file);
        self.out.sources.add(source);
        let parsed = match self.goal {
            Goal::Syntax => self.frontend.parse_alone(input, &self.out.sources),
            _ => self.frontend.parse(input, &self.out.sources),
        };
        self.out.diagnostics.extend(parsed.errors);
        self.files.push(ParsedFile { id: file, items: parsed.items });
    }
}
