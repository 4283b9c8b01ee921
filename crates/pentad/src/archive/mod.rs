//! Reads a program from an archive, such as a Doom mod's `.pk3`, with the names that GZDoom sees.
//!
//! Input is untrusted: any content gives files or an error, within the bounds in [`limits`].
//! Filter folders, short names and letter case are left to the compiler, since they apply to a
//! folder on disk too.

#[cfg(feature = "all-archives")]
mod codec;
mod container;
mod embedded;
mod error;
mod limits;
#[cfg(feature = "all-archives")]
mod sevenz;
mod tree;
#[cfg(feature = "all-archives")]
mod wad;
mod wrapper;
mod zip;

use std::cell::RefCell;
use std::ffi::OsString;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::Loader;
use container::{Container, Format};
use embedded::{EmbeddedWad, EmbeddedWads};
use limits::{Budget, Limit};
use tree::{FileIndex, Tree};
use wrapper::Wrapper;

/// Loads files from a zip, 7z or WAD archive, as if it were a folder.
///
/// Anything but a zip of stored or deflated files needs the `all-archives` feature.
///
/// - If one folder holds a whole Doom mod, its content is listed in its place. Paths that go
///   through that folder still lead to their files.
/// - A WAD is a flat folder of the lumps in its global namespace, named in upper case. The last
///   lump of a name is `NAME`, and those before it are `NAME.1`, `NAME.2` and so on.
/// - A `.wad` file at the top level of another archive is also such a folder.
pub struct Archive<R> {
    path: PathBuf,
    container: RefCell<Container<R>>,
    tree: Tree,
    /// The names as the archive's format spells them, if GZDoom changes any.
    stored_tree: Option<Tree>,
    embedded: EmbeddedWads,
    sources: Budget,
}

/// Whether content starts as a zip, 7z or WAD archive does. It is left rewound.
///
/// [`Archive::open`] also finds a zip that follows other data, which this does not.
pub fn is_archive(mut content: impl Read + Seek) -> io::Result<bool> {
    Ok(Format::of(&mut content)?.is_some())
}

impl<R: Read + Seek> Archive<R> {
    /// `path` is the name of the folder that the archive stands for. The content tells the format.
    pub fn open(path: impl Into<PathBuf>, content: R) -> io::Result<Self> {
        let (container, entries) = Container::open(content)?;
        let (wrapper, names) = (Wrapper::find(&entries), Budget::new(Limit::Names));
        let unwrapped = entries.iter().filter_map(|entry| match &wrapper {
            Some(wrapper) => Some((wrapper.strip(&entry.name)?, entry.node)),
            None => Some((&*entry.name, entry.node)),
        });
        let tree = Tree::new(unwrapped, &names)?;
        let stored = entries.iter().map(|entry| (entry.stored_name(), entry.node));
        let is_renamed = wrapper.is_some() || entries.iter().any(|it| it.stored_name.is_some());
        let stored_tree =
            is_renamed.then(|| Tree::new(stored, &Budget::new(Limit::Names))).transpose()?;
        Ok(Self {
            path: path.into(),
            container: RefCell::new(container),
            tree,
            stored_tree,
            embedded: EmbeddedWads::new(names),
            sources: Budget::new(Limit::Sources),
        })
    }

    fn relative<'a>(&self, path: &'a Path) -> io::Result<&'a Path> {
        path.strip_prefix(&self.path).map_err(|_| io::ErrorKind::NotFound.into())
    }

    /// The tree in which to look a path up.
    fn tree_of(&self, path: &Path) -> &Tree {
        self.stored_tree.as_ref().filter(|_| self.tree.node(path).is_none()).unwrap_or(&self.tree)
    }

    /// The embedded WAD that a path starts with, and the rest of the path.
    fn wad_on<'a>(&self, path: &'a Path) -> Option<io::Result<(Rc<EmbeddedWad>, &'a Path)>> {
        let mut parts = path.iter();
        let name = Path::new(parts.next()?);
        let is_wad = name.extension().is_some_and(|it| it.eq_ignore_ascii_case("wad"));
        let file = self.tree.file(name).ok().filter(|_| is_wad)?;
        let wad = self.embedded.open(name, file, &mut self.container.borrow_mut());
        Some(wad.map(|wad| (wad, parts.as_path())))
    }

    fn locate(&self, path: &Path) -> io::Result<Location> {
        let path = self.relative(path)?;
        self.tree_of(path).file(path).map(Location::File).or_else(|missing| {
            let (wad, name) = self.wad_on(path).ok_or(missing)??;
            let lump = wad.tree().file(name)?;
            Ok(Location::Lump(wad, lump))
        })
    }
}

enum Location {
    File(FileIndex),
    Lump(Rc<EmbeddedWad>, FileIndex),
}

impl<R: Read + Seek> Loader for Archive<R> {
    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        self.locate(path).map(|_| path.into())
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.locate(path)? {
            Location::File(file) => self.container.borrow_mut().read(file, &self.sources),
            Location::Lump(wad, lump) => wad.read(lump, &self.sources),
        }
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let folder = self.relative(folder)?;
        self.tree_of(folder).list(folder).or_else(|missing| {
            let (wad, rest) = self.wad_on(folder).ok_or(missing)??;
            wad.tree().list(rest)
        })
    }
}
