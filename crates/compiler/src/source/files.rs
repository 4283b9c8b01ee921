//! The text of every file in a compilation.

use std::ops::Index;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use pentad_parser::ast::Version;
use pentad_parser::{Arena, FileId, Form, Input, Privilege, Span};

use super::PackagedFile;
use crate::{HostDeclarations, Language};

/// A root file with all that it includes. Units are loaded in ascending order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TranslationUnit {
    pub(crate) origin: Provenance,
    /// Among the units of that origin.
    pub(crate) position: usize,
}

/// Where a unit comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Provenance {
    Library,
    Host,
    /// The package at this position among those between the host and the program.
    Earlier(usize),
    Program,
    /// A file of any package that is not code, but declares names.
    Companion,
    /// Text that comes from no file.
    Typed,
}

impl Provenance {
    pub(super) fn privilege(self) -> Privilege {
        match self {
            Self::Library => Privilege::Library,
            Self::Host | Self::Earlier(_) | Self::Companion => Privilege::Dependency,
            Self::Program | Self::Typed => Privilege::Program,
        }
    }
}

impl From<Provenance> for TranslationUnit {
    fn from(origin: Provenance) -> Self {
        Self { origin, position: 0 }
    }
}

/// A file of some package that is not source, but that the language's rules consult.
pub(crate) struct Resource {
    /// Inside its package, in lower case and with `/` between the parts.
    pub(crate) name: String,
    /// Empty if it only matters that the file exists.
    pub(crate) text: String,
}

/// A file of data that the program has included, and carries with it.
pub(crate) struct Asset {
    /// With `/` between the parts.
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
}

pub struct SourceFile {
    pub path: PathBuf,
    /// Decoded; spans count its bytes.
    pub text: String,
    pub language: Language,
    pub(crate) privilege: Privilege,
    pub(crate) form: Form,
    /// The root file whose includes led to it; a root's or a library's is itself.
    pub(crate) root: FileId,
    pub(crate) unit: TranslationUnit,
    /// The include that stands for it, if its tokens have become part of another file's.
    pub(crate) spliced_at: Option<Span>,
    /// The version of its language that it is written for, once its front end has looked.
    pub(crate) version: OnceLock<Version>,
    line_starts: Vec<u32>,
    /// How many characters come before each block. A line may be a whole file, with an error in
    /// every word.
    block_starts: OnceLock<Vec<u32>>,
}

const BLOCK_BYTES: usize = 1024;

fn characters(bytes: &[u8]) -> u32 {
    bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count() as u32
}

impl SourceFile {
    pub(crate) fn new(
        path: PathBuf,
        text: String,
        language: Language,
        privilege: Privilege,
        root: FileId,
        unit: TranslationUnit,
    ) -> Self {
        let after_newlines = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        let line_starts = std::iter::once(0).chain(after_newlines).collect();
        Self {
            path,
            text,
            language,
            privilege,
            form: Form::File,
            root,
            unit,
            line_starts,
            spliced_at: None,
            version: OnceLock::new(),
            block_starts: OnceLock::new(),
        }
    }

    /// Text that comes from no file.
    pub(crate) fn typed(
        path: PathBuf,
        text: &str,
        language: Language,
        form: Form,
        id: FileId,
    ) -> Self {
        let text = pentad_parser::decode(text.as_bytes());
        Self {
            form,
            ..Self::new(path, text, language, Privilege::Program, id, Provenance::Typed.into())
        }
    }

    pub(crate) fn input<'a>(&self, arena: &'a Arena, file: FileId) -> Input<'a> {
        let text = arena.alloc_str(&self.text);
        Input { arena, file, text, privilege: self.privilege, form: self.form }
    }

    /// The line that holds a byte, counting from 1.
    pub fn line_of(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    /// The position of a byte's character in its line, counting from 1.
    pub fn column_of(&self, offset: u32) -> u32 {
        let start = self.line_starts[self.line_of(offset) as usize - 1];
        self.characters_before(offset as usize) - self.characters_before(start as usize) + 1
    }

    fn characters_before(&self, offset: usize) -> u32 {
        let (bytes, block) = (self.text.as_bytes(), offset / BLOCK_BYTES);
        let block_starts = self.block_starts.get_or_init(|| {
            let ends = bytes.chunks(BLOCK_BYTES).scan(0, |total, block| {
                *total += characters(block);
                Some(*total)
            });
            std::iter::once(0).chain(ends).collect()
        });
        block_starts[block] + characters(&bytes[block * BLOCK_BYTES..offset])
    }

    /// The text of a line, counting from 1.
    pub fn line(&self, line: u32) -> Option<&str> {
        let start = *self.line_starts.get(line.checked_sub(1)? as usize)?;
        self.text[start as usize..].lines().next()
    }
}

/// The files of a compilation. A module made from them numbers its files the same way.
#[derive(Clone, Default)]
pub struct Sources {
    files: Vec<Arc<SourceFile>>,
    /// In the order of their packages.
    pub(crate) resources: Vec<Arc<Resource>>,
    pub(crate) assets: Vec<Arc<Asset>>,
    /// Whether the host application's own scripts are among the files.
    pub(crate) has_host: bool,
    /// Every file of every package, in the order that they load, if the program is to run in a host.
    pub(crate) inventory: Arc<[PackagedFile]>,
    /// These are the [environment](crate::Environment)'s.
    pub(crate) variant: Option<String>,
    pub(crate) seed: u32,
    pub(crate) symbols: Arc<[(String, String)]>,
    /// What the embedder lends, and the file that has been written to declare it.
    pub(crate) lent: Option<(FileId, Arc<HostDeclarations>)>,
}

impl Sources {
    pub const ROOT: FileId = FileId(0);

    pub(crate) fn next_id(&self) -> FileId {
        FileId(self.files.len() as u32)
    }

    pub(crate) fn add(&mut self, file: SourceFile) {
        self.files.push(Arc::new(file));
    }

    pub(crate) fn replace(&mut self, id: FileId, file: SourceFile) {
        self.files[id.0 as usize] = Arc::new(file);
    }

    pub fn iter(&self) -> impl Iterator<Item = &SourceFile> + Clone {
        self.files.iter().map(|file| &**file)
    }
}

impl Index<FileId> for Sources {
    type Output = SourceFile;

    fn index(&self, file: FileId) -> &SourceFile {
        &self.files[file.0 as usize]
    }
}
