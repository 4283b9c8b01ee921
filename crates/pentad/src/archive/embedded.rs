//! WADs inside another archive. Each is unpacked whole, when it is first looked into.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, Cursor, Read, Seek};
use std::path::Path;
use std::rc::Rc;

use super::container::{Container, Format};
use super::error;
use super::limits::{Budget, Limit};
use super::tree::{FileIndex, Tree};

pub(super) struct EmbeddedWads {
    /// Failures too, so that trying again costs nothing.
    opened: RefCell<BTreeMap<FileIndex, io::Result<Rc<EmbeddedWad>>>>,
    bytes: Budget,
    /// Shared with the outer archive.
    names: Budget,
}

impl EmbeddedWads {
    pub(super) fn new(names: Budget) -> Self {
        Self { opened: RefCell::default(), bytes: Budget::new(Limit::EmbeddedWads), names }
    }

    pub(super) fn open(
        &self,
        name: &Path,
        file: FileIndex,
        outer: &mut Container<impl Read + Seek>,
    ) -> io::Result<Rc<EmbeddedWad>> {
        let open = || EmbeddedWad::open(outer.read(file, &self.bytes)?, &self.names).map(Rc::new);
        match self.opened.borrow_mut().entry(file).or_insert_with(open) {
            Ok(wad) => Ok(wad.clone()),
            Err(cause) => Err(error::explained(format_args!("in `{}`", name.display()), cause)),
        }
    }
}

pub(super) struct EmbeddedWad {
    container: RefCell<Container<Cursor<Vec<u8>>>>,
    tree: Tree,
}

impl EmbeddedWad {
    fn open(bytes: Vec<u8>, names: &Budget) -> io::Result<Self> {
        let mut content = Cursor::new(bytes);
        if Format::of(&mut content)? != Some(Format::Wad) {
            return Err(error::invalid("this is not a WAD"));
        }
        let (container, lumps) = Container::open(content)?;
        let tree = Tree::new(lumps.iter().map(|lump| (&*lump.name, lump.node)), names)?;
        Ok(Self { container: RefCell::new(container), tree })
    }

    pub(super) fn tree(&self) -> &Tree {
        &self.tree
    }

    pub(super) fn read(&self, lump: FileIndex, budget: &Budget) -> io::Result<Vec<u8>> {
        self.container.borrow_mut().read(lump, budget)
    }
}
