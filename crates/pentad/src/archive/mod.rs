//! Reads a program from an archive, such as a Doom mod's `.pk3`.
//!
//! Input is untrusted: any content gives files or an error, within the bounds in [`limits`].
//! Filter folders, short names and letter case are left to the compiler, since they apply to a
//! folder on disk too.

mod error;
mod limits;
mod tree;
mod zip;

use std::cell::RefCell;
use std::ffi::OsString;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};

use self::zip::Zip;
use crate::Loader;
use limits::{Budget, Limit};
use tree::{FileIndex, Tree};

/// Loads files from a zip archive, as if it were a folder.
pub struct Archive<R> {
    path: PathBuf,
    container: RefCell<Zip<R>>,
    tree: Tree,
    sources: Budget,
}

impl<R: Read + Seek> Archive<R> {
    /// `path` is the name of the folder that the archive stands for.
    pub fn open(path: impl Into<PathBuf>, mut content: R) -> io::Result<Self> {
        let length = content.seek(io::SeekFrom::End(0))?;
        Limit::Size.check(length)?;
        let (container, entries) = Zip::open(content, length)?;
        let paths = entries.iter().map(|entry| (&*entry.name, entry.node));
        let tree = Tree::new(paths, &Budget::new(Limit::Names))?;
        Ok(Self {
            path: path.into(),
            container: RefCell::new(container),
            tree,
            sources: Budget::new(Limit::Sources),
        })
    }

    fn relative<'a>(&self, path: &'a Path) -> io::Result<&'a Path> {
        path.strip_prefix(&self.path).map_err(|_| io::ErrorKind::NotFound.into())
    }

    fn locate(&self, path: &Path) -> io::Result<FileIndex> {
        let path = self.relative(path)?;
        self.tree.file(path)
    }
}

impl<R: Read + Seek> Loader for Archive<R> {
    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        self.locate(path).map(|_| path.into())
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.container.borrow_mut().read(self.locate(path)?, &self.sources)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let folder = self.relative(folder)?;
        self.tree.list(folder)
    }
}
