//! Arranges an archive's flat list of names into folders.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::io;
use std::path::Path;

use super::limits::Budget;

pub(super) const SEPARATORS: [char; 2] = ['/', '\\'];

/// What a container knows a file by.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct FileIndex(pub(super) usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Node {
    File(FileIndex),
    Folder,
}

/// An item of an archive's directory.
pub(super) struct Entry {
    /// The whole path, as GZDoom spells it but for letter case.
    pub(super) name: String,
    /// As the archive's format spells it, if that differs.
    pub(super) stored_name: Option<String>,
    pub(super) node: Node,
}

impl Entry {
    pub(super) fn new(name: String, node: Node) -> Self {
        Self { name, stored_name: None, node }
    }

    /// Names the entry as GZDoom does, which takes bytes for UTF-8 whatever the archive says.
    pub(super) fn respelt(self, bytes: &[u8]) -> Self {
        let masked = |&byte: &u8| if byte.is_ascii() { char::from(byte) } else { '@' };
        let name = match str::from_utf8(bytes) {
            // macOS stores an accent apart from its letter, and editors do not.
            #[cfg(feature = "all-archives")]
            Ok(name) => unicode_normalization::UnicodeNormalization::nfc(name).collect(),
            #[cfg(not(feature = "all-archives"))]
            Ok(name) => name.to_owned(),
            Err(_) => bytes.iter().map(masked).collect::<String>(),
        };
        Self { stored_name: (name != self.name).then_some(self.name), name, node: self.node }
    }

    pub(super) fn stored_name(&self) -> &str {
        self.stored_name.as_ref().unwrap_or(&self.name)
    }
}

pub(super) struct Tree {
    /// The number of each file or folder, by that of its folder and by its name.
    numbers: BTreeMap<(usize, OsString), usize>,
    /// By number. The root is number 0.
    nodes: Vec<Node>,
}

impl Tree {
    /// Of two files with one path, the later is kept.
    pub(super) fn new<'a>(
        paths: impl Iterator<Item = (&'a str, Node)>,
        names: &Budget,
    ) -> io::Result<Self> {
        let (mut numbers, mut nodes) = (BTreeMap::new(), vec![Node::Folder]);
        for (path, node) in paths {
            let mut number = 0;
            for part in path.split(SEPARATORS).filter(|part| !matches!(*part, "" | "." | "..")) {
                number = *numbers.entry((number, part.into())).or_insert(nodes.len());
                if number == nodes.len() {
                    names.spend(1)?;
                    nodes.push(Node::Folder);
                }
            }
            if number != 0 && node != Node::Folder {
                nodes[number] = node;
            }
        }
        Ok(Self { numbers, nodes })
    }

    fn number(&self, path: &Path) -> Option<usize> {
        let inside = |folder, name: &OsStr| self.numbers.get(&(folder, name.into())).copied();
        path.iter().try_fold(0, inside)
    }

    pub(super) fn node(&self, path: &Path) -> Option<Node> {
        self.number(path).map(|number| self.nodes[number])
    }

    pub(super) fn file(&self, path: &Path) -> io::Result<FileIndex> {
        match self.node(path) {
            Some(Node::File(file)) => Ok(file),
            _ => Err(io::ErrorKind::NotFound.into()),
        }
    }

    pub(super) fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let folder = self.number(folder).filter(|&number| self.nodes[number] == Node::Folder);
        let folder = folder.ok_or(io::ErrorKind::NotFound)?;
        let inside = self.numbers.range((folder, OsString::new())..(folder + 1, OsString::new()));
        Ok(inside.map(|((_, name), _)| name.clone()).collect())
    }
}
