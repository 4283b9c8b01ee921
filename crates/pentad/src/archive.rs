//! Reads a program from a zip archive, such as a Doom mod's `.pk3`.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};

use zip::ZipArchive;

use crate::Loader;

/// The most that is unpacked from one archive, in bytes. Only source files count.
const MAX_UNPACKED_BYTES: u64 = 256 << 20;

/// Loads files from a zip archive, as if it were a folder.
pub struct Archive<R> {
    reader: RefCell<Reader<R>>,
    /// Each file's position in the archive.
    files: BTreeMap<PathBuf, usize>,
    folders: BTreeMap<PathBuf, BTreeSet<OsString>>,
}

struct Reader<R> {
    zip: ZipArchive<R>,
    bytes_left: u64,
}

impl<R: Read + Seek> Archive<R> {
    /// `path` is the name of the folder that the archive stands for.
    pub fn open(path: &Path, content: R) -> io::Result<Self> {
        let zip = ZipArchive::new(content)?;
        let (mut files, mut folders) = (BTreeMap::new(), BTreeMap::<_, BTreeSet<_>>::new());
        for position in 0..zip.len() {
            let name = zip.name_for_index(position).unwrap_or_default();
            let mut entry = path.to_owned();
            for part in name
                .split(['/', '\\'])
                .filter(|part| !matches!(*part, "" | "." | ".."))
                .take(MAX_DEPTH)
            {
                folders.entry(entry.clone()).or_default().insert(part.into());
                entry.push(part);
            }
            if !name.ends_with(['/', '\\']) {
                files.insert(entry, position);
            }
        }
        Ok(Self {
            reader: RefCell::new(Reader { zip, bytes_left: MAX_UNPACKED_BYTES }),
            files,
            folders,
        })
    }
}

/// Bounds the cost of indexing one entry's name.
const MAX_DEPTH: usize = 64;

impl<R: Read + Seek> Loader for Archive<R> {
    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        if self.files.contains_key(path) {
            Ok(path.into())
        } else {
            Err(io::ErrorKind::NotFound.into())
        }
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let &position = self.files.get(path).ok_or(io::ErrorKind::NotFound)?;
        let Reader { zip, bytes_left } = &mut *self.reader.borrow_mut();
        let mut bytes = Vec::new();
        zip.by_index(position)?.take(*bytes_left + 1).read_to_end(&mut bytes)?;
        let too_much = || {
            io::Error::other(format!(
                "the archive's sources unpack to more than {} MiB",
                MAX_UNPACKED_BYTES >> 20
            ))
        };
        *bytes_left =
            std::mem::take(bytes_left).checked_sub(bytes.len() as u64).ok_or_else(too_much)?;
        Ok(bytes)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        Ok(self.folders.get(folder).ok_or(io::ErrorKind::NotFound)?.iter().cloned().collect())
    }
}
