//! One program: its parsed files, and what checking them has found.

use std::collections::{BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{Duration, Instant};

use pentad_compiler::analysis::{Findings, Focus, Project};
use pentad_compiler::{Code, FileId, Language, Loader, Root};

use super::{Files, Game, Settings, write_read_only};

/// A program that takes longer to check has the file that is being edited checked first.
const QUICK: Duration = Duration::from_millis(100);

/// Where a program starts, and what it is loaded into.
pub(super) struct Start {
    pub(super) root: PathBuf,
    is_folder: bool,
    language: Language,
    /// `Err` says why it is checked without one.
    pub(super) game: Result<Box<dyn Game>, String>,
}

impl Start {
    pub(super) fn new(root: &Path, language: Language, files: &Files, settings: &Settings) -> Self {
        let game = files.system.open_game(root, language, settings);
        Self { root: root.into(), is_folder: files.list(root).is_ok(), language, game }
    }

    fn load(&self, loader: &dyn Loader) -> Project {
        let bytes =
            if self.is_folder { Vec::new() } else { loader.read(&self.root).unwrap_or_default() };
        let root = match self.is_folder {
            true => Root::folder(&self.root, self.language),
            false => Root::file(&self.root, &bytes, self.language),
        };
        Project::load(
            &self.game.as_ref().map(|it| it.environment()).unwrap_or_default(),
            root,
            loader,
        )
    }
}

pub(super) struct Program {
    pub(super) start: Start,
    pub(super) project: Project,
    /// Those that are on the disk or in the editor, by key.
    ids: HashMap<PathBuf, FileId>,
    /// The others, as far as they have been shown, by the key of each one's copy.
    copied: HashMap<PathBuf, FileId>,
    /// The files whose text has changed since the project was made.
    changed: BTreeSet<PathBuf>,
    whole: Option<Rc<Findings>>,
    latest_file: Option<(FileId, Rc<Findings>)>,
    is_slow: bool,
}

impl Program {
    pub(super) fn load(start: Start, files: &Files) -> Self {
        let project = start.load(files);
        let (copied, changed) = Default::default();
        let ids = ids(&project, files);
        Self {
            start,
            project,
            ids,
            copied,
            changed,
            whole: None,
            latest_file: None,
            is_slow: false,
        }
    }

    pub(super) fn file(&self, key: &Path) -> Option<FileId> {
        self.ids.get(key).copied()
    }

    pub(super) fn copied_to(&self, key: &Path) -> Option<FileId> {
        self.copied.get(key).copied()
    }

    /// Whether all the other's own files are this one's too.
    pub(super) fn includes(&self, other: &Self) -> bool {
        let is_own =
            |it: &Self, key: &Path| it.file(key).is_some_and(|file| it.project.is_own(file));
        other.ids.keys().filter(|key| is_own(other, key)).all(|key| is_own(self, key))
    }

    pub(super) fn may_lack_files(&self) -> bool {
        let mut found = self.whole.iter().flat_map(|it| &it.diagnostics);
        !self.is_slow || found.any(|it| it.code == Code::Include)
    }

    pub(super) fn is_slow(&self) -> bool {
        self.is_slow
    }

    pub(super) fn note_change(&mut self, key: &Path) {
        if self.ids.contains_key(key) {
            self.changed.insert(key.into());
        }
    }

    pub(super) fn refresh(&mut self, files: &Files) {
        let text = |key: &PathBuf| {
            Some((self.file(key)?, pentad_compiler::decode(&files.read(key).ok()?)))
        };
        let mut texts: Option<Vec<_>> = self.changed.iter().map(text).collect();
        self.changed.clear();
        texts
            .iter_mut()
            .for_each(|all| all.retain(|(file, text)| self.project.sources()[*file].text != *text));
        if texts.as_ref().is_some_and(Vec::is_empty) {
            return;
        }
        (self.whole, self.latest_file) = (None, None);
        match texts.and_then(|texts| self.edited(&texts)) {
            Some(project) => self.project = project,
            None => {
                self.project = self.start.load(files);
                self.ids = ids(&self.project, files);
                let project = &self.project;
                let find = |key: PathBuf| {
                    let is_named_so =
                        |&it: &FileId| project.sources()[it].path.file_name() == key.file_name();
                    let file = project
                        .file_ids()
                        .filter(is_named_so)
                        .find(|&it| key.ends_with(copy_name(project, it)))?;
                    Some((key, file))
                };
                self.copied =
                    std::mem::take(&mut self.copied).into_keys().filter_map(find).collect();
            }
        }
    }

    fn edited(&self, texts: &[(FileId, String)]) -> Option<Project> {
        texts
            .iter()
            .try_fold(self.project.clone(), |project, (file, text)| project.with_text(*file, text))
    }

    /// The program as it would be with these texts.
    pub(super) fn draft(&self, texts: &[(FileId, String)], files: &Files) -> Project {
        let path = |(file, text): &(FileId, String)| {
            (self.project.sources()[*file].path.clone(), text.clone())
        };
        self.edited(texts).unwrap_or_else(|| {
            self.start.load(&Draft { files, texts: texts.iter().map(path).collect() })
        })
    }

    /// `None` if it has been cancelled.
    pub(super) fn check_all(&mut self, is_cancelled: &dyn Fn() -> bool) -> Option<Rc<Findings>> {
        if self.whole.is_none() {
            let started = Instant::now();
            self.whole = self.project.check(Focus::Program, is_cancelled).map(Rc::new);
            self.is_slow = started.elapsed() > QUICK || (self.is_slow && self.whole.is_none());
        }
        self.whole.clone()
    }

    pub(super) fn check_file(&mut self, file: FileId) -> Rc<Findings> {
        self.latest_file.take_if(|(latest, _)| *latest != file);
        let check = || (file, Rc::new(check(&self.project, Focus::File(file))));
        self.latest_file.get_or_insert_with(check).1.clone()
    }

    /// Findings that have the references at one place, at the least cost.
    pub(super) fn check_near(&self, file: FileId, offset: u32) -> Rc<Findings> {
        let latest =
            self.latest_file.as_ref().filter(|(latest, _)| *latest == file).map(|(_, it)| it);
        let known = latest.or(self.whole.as_ref().filter(|_| self.project.is_own(file)));
        known.cloned().unwrap_or_else(|| check(&self.project, Focus::Place(file, offset)).into())
    }

    /// What the editor knows a file by. One that is in an archive or in Pentad itself is copied out.
    pub(super) fn path(&mut self, file: FileId, files: &Files, copies: Option<&Path>) -> PathBuf {
        let source = &self.project.sources()[file];
        let key = files.key(&source.path);
        match copies.filter(|_| !self.ids.contains_key(&key) && !self.project.is_own(file)) {
            None => files.open.get(&key).map_or(&source.path, |it| &it.path).clone(),
            Some(copies) => {
                let copy = copies.join(copy_name(&self.project, file));
                if !copy.exists() {
                    // Without it, the editor says that there is no such file.
                    _ = write_read_only(&copy, &source.text);
                }
                self.copied.insert(files.key(&copy), file);
                copy
            }
        }
    }
}

pub(super) fn check(project: &Project, focus: Focus) -> Findings {
    project.check(focus, &|| false).expect("nothing has cancelled it")
}

/// It depends on the text, so a copy is never out of date.
fn copy_name(project: &Project, file: FileId) -> PathBuf {
    let (source, mut hasher) = (&project.sources()[file], DefaultHasher::new());
    source.text.hash(&mut hasher);
    Path::new(&format!("{:x}", hasher.finish())).join(source.path.file_name().unwrap_or_default())
}

fn ids(project: &Project, files: &Files) -> HashMap<PathBuf, FileId> {
    let key = |file| Some((files.identify(&project.sources()[file].path).ok()?, file));
    let mut all: Vec<_> =
        project.file_ids().filter(|&file| !project.is_library(file)).filter_map(key).collect();
    // Of a file that is loaded twice, the first counts.
    all.reverse();
    all.into_iter().collect()
}

struct Draft<'f> {
    files: &'f Files,
    texts: HashMap<PathBuf, String>,
}

impl Loader for Draft<'_> {
    fn identify(&self, path: &Path) -> std::io::Result<PathBuf> {
        self.files.identify(path)
    }

    fn read(&self, path: &Path) -> std::io::Result<Vec<u8>> {
        self.texts.get(path).map_or_else(|| self.files.read(path), |text| Ok(text.clone().into()))
    }

    fn list(&self, folder: &Path) -> std::io::Result<Vec<std::ffi::OsString>> {
        self.files.list(folder)
    }
}
