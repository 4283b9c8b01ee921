//! The open files, the programs that they belong to, and what can be asked about them.

mod completion;
mod diagnostics;
mod navigation;
mod positions;
mod program;
mod rename;
mod roots;
mod tokens;

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

use pentad_compiler::{Environment, FileId, Language, Loader};
use serde::Deserialize;

pub use completion::{Signature, SignatureHelp};
pub use diagnostics::{Diagnostic, Edit};
pub use navigation::{Hover, Symbol};
pub use pentad_compiler::analysis::{Category, Completion};
pub use positions::{Location, Position, Range};
use program::Program;
pub use tokens::{InlayHint, Token, TokenKind};

/// What the editor says a ZScript mod is loaded with. What it leaves out is found as `check` finds it.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(default)]
pub struct Settings {
    pub engine: Option<PathBuf>,
    pub with: Vec<PathBuf>,
    pub game: Option<String>,
}

/// What a program is loaded into.
pub trait Game {
    fn environment(&self) -> Environment<'_>;
}

/// The world outside the editor.
pub trait System {
    fn disk(&self) -> &dyn Loader;

    /// `root` is a program's first file, or its folder. `Err` says what could not be opened.
    fn open_game(
        &self,
        root: &Path,
        language: Language,
        settings: &Settings,
    ) -> Result<Box<dyn Game>, String>;
}

struct Document {
    /// As the editor names it.
    path: PathBuf,
    text: String,
    language: Language,
}

/// The disk, with the editor's text in place of each open file.
struct Files {
    system: Box<dyn System>,
    /// By [key](Files::key).
    open: HashMap<PathBuf, Document>,
}

impl Files {
    /// The one name of a file, whether or not it has been saved.
    fn key(&self, path: &Path) -> PathBuf {
        let disk = self.system.disk();
        let in_folder = || Some(disk.identify(path.parent()?).ok()?.join(path.file_name()?));
        disk.identify(path).ok().or_else(in_folder).unwrap_or_else(|| path.into())
    }
}

impl Loader for Files {
    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        let unsaved =
            |error| Some(self.key(path)).filter(|it| self.open.contains_key(it)).ok_or(error);
        self.system.disk().identify(path).or_else(unsaved)
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let open = self.open.get(&self.key(path));
        open.map_or_else(|| self.system.disk().read(path), |it| Ok(it.text.clone().into()))
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        self.system.disk().list(folder)
    }
}

pub struct Workspace {
    files: Files,
    settings: Settings,
    /// Each has an open file.
    programs: Vec<Program>,
    /// Where files that are not on the disk are copied to, so that an editor can show them.
    copies: Option<tempfile::TempDir>,
}

/// One file of one program, which is up to date.
struct View<'w> {
    program: &'w mut Program,
    files: &'w Files,
    copies: Option<&'w Path>,
    file: FileId,
}

impl Workspace {
    pub fn new(system: impl System + 'static) -> Self {
        Self {
            files: Files { system: Box::new(system), open: HashMap::new() },
            settings: Settings::default(),
            programs: Vec::new(),
            copies: tempfile::Builder::new().prefix("pentad-").tempdir().ok(),
        }
    }

    pub fn configure(&mut self, settings: Settings) {
        if settings != self.settings {
            self.settings = settings;
            self.reload();
        }
    }

    /// Forgets all that has been read, since the disk has changed.
    pub fn reload(&mut self) {
        self.programs.clear();
    }

    /// `language` is what the editor takes it for; the file's name says more.
    pub fn open(&mut self, path: &Path, language: Option<Language>, text: String) {
        let Some(language) = Language::from_path(path).or(language) else { return };
        let document = Document { path: path.into(), text: String::new(), language };
        self.files.open.insert(self.files.key(path), document);
        self.change(path, text);
    }

    pub fn change(&mut self, path: &Path, text: String) {
        let key = self.files.key(path);
        if let Some(document) = self.files.open.get_mut(&key) {
            self.programs.iter_mut().for_each(|program| program.note_change(&key));
            document.text = text;
        }
    }

    /// A saved file may be what an include was missing, or what a program's root now includes.
    pub fn note_saved(&mut self) {
        self.programs.retain(|program| !program.may_lack_files());
    }

    pub fn close(&mut self, path: &Path) {
        let key = self.files.key(path);
        self.files.open.remove(&key);
        let open = &self.files.open;
        self.programs.retain(|program| open.keys().any(|it| program.file(it).is_some()));
        self.programs.iter_mut().for_each(|program| program.note_change(&key));
    }

    /// Gives every open file a program, and every program its latest text.
    fn refresh(&mut self) {
        self.programs.iter_mut().for_each(|program| program.refresh(&self.files));
        let mut keys: Vec<&PathBuf> = self.files.open.keys().collect();
        keys.sort();
        for key in keys {
            let is_copy =
                self.copies.as_ref().is_some_and(|it| key.starts_with(self.files.key(it.path())));
            if !is_copy && self.programs.iter().all(|program| program.file(key).is_none()) {
                self.programs.push(roots::program_of(key, &self.files, &self.settings));
            }
        }
        // A file that stood alone may have become part of another program.
        let mut position = 0;
        while position < self.programs.len() {
            let program = self.programs.remove(position);
            if self.programs.iter().all(|other| !other.includes(&program)) {
                self.programs.insert(position, program);
                position += 1;
            }
        }
    }

    fn view(&mut self, path: &Path) -> Option<View<'_>> {
        self.refresh();
        let (key, files) = (self.files.key(path), &self.files);
        let copies = self.copies.as_ref().map(|it| it.path());
        self.programs.iter_mut().find_map(|program| {
            let file = program.file(&key).or_else(|| program.copied_to(&key))?;
            Some(View { program, files, copies, file })
        })
    }
}

/// Writes a file that an editor will not let anyone change.
fn write_read_only(path: &Path, text: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::write(path, text)?;
    let mut permissions = fs::metadata(path)?.permissions();
    permissions.set_readonly(true);
    fs::set_permissions(path, permissions)
}
