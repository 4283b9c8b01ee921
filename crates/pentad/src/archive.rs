//! Reads a program from a zip archive, such as a Doom mod's `.pk3`.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use zip::ZipArchive;

use crate::Loader;

const MAX_ARCHIVE_BYTES: u64 = 16 << 30;
/// From the start of the directory to the end of the archive.
const MAX_DIRECTORY_BYTES: u64 = 32 << 20;
/// Files and folders together.
const MAX_NAMES: usize = 500_000;
/// Only source files count, since nothing else is unpacked.
const MAX_UNPACKED_BYTES: u64 = 256 << 20;
/// What finding a directory or a file may read, besides the thing itself.
const SEARCH_BYTES: u64 = 1 << 20;

/// Loads files from a zip archive, as if it were a folder.
pub struct Archive<R> {
    path: PathBuf,
    zip: RefCell<ZipArchive<Rationed<R>>>,
    unpacked_bytes: Cell<u64>,
    /// The number of each file or folder, by that of its folder and by its name.
    numbers: BTreeMap<(usize, OsString), usize>,
    /// By number: a file's position in the archive. The archive itself is number 0.
    positions: Vec<Option<usize>>,
}

/// Stops a damaged archive from being read without end.
struct Rationed<R> {
    content: R,
    bytes_left: Rc<Cell<u64>>,
}

impl<R: Read> Read for Rationed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.bytes_left.get() == 0 {
            return Err(too_much_to_unpack());
        }
        let count = self.content.read(buffer)?;
        self.bytes_left.update(|left| left.saturating_sub(count as u64));
        Ok(count)
    }
}

impl<R: Seek> Seek for Rationed<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.content.seek(to)
    }

    fn stream_position(&mut self) -> io::Result<u64> {
        self.content.stream_position()
    }
}

fn too_much_to_unpack() -> io::Error {
    let limit = MAX_UNPACKED_BYTES >> 20;
    io::Error::other(format!("the archive's sources take more than {limit} MiB"))
}

impl<R: Read + Seek> Archive<R> {
    /// `path` is the name of the folder that the archive stands for.
    pub fn open(path: impl Into<PathBuf>, mut content: R) -> io::Result<Self> {
        let length = content.seek(SeekFrom::End(0))?;
        if length > MAX_ARCHIVE_BYTES {
            let limit = MAX_ARCHIVE_BYTES >> 30;
            return Err(io::Error::other(format!("the archive is larger than {limit} GiB")));
        }
        let bytes_left = Rc::new(Cell::new(MAX_DIRECTORY_BYTES + SEARCH_BYTES));
        let zip = ZipArchive::new(Rationed { content, bytes_left: bytes_left.clone() });
        let start = zip.as_ref().map_or(length, ZipArchive::central_directory_start);
        if bytes_left.get() == 0 || length.saturating_sub(start) > MAX_DIRECTORY_BYTES {
            let limit = MAX_DIRECTORY_BYTES >> 20;
            let problem = format!("the archive's directory is missing, or larger than {limit} MiB");
            return Err(io::Error::other(problem));
        }
        bytes_left.set(MAX_UNPACKED_BYTES + SEARCH_BYTES);

        let zip = zip?;
        let (mut numbers, mut positions) = (BTreeMap::new(), vec![None]);
        for position in 0..zip.len() {
            let (name, mut number) = (zip.name_for_index(position).unwrap_or_default(), 0);
            for part in name.split(['/', '\\']).filter(|part| !matches!(*part, "" | "." | "..")) {
                number = *numbers.entry((number, part.into())).or_insert(positions.len());
                positions.resize(numbers.len() + 1, None);
            }
            if numbers.len() > MAX_NAMES {
                let problem = format!("the archive has more than {MAX_NAMES} files and folders");
                return Err(io::Error::other(problem));
            } else if number != 0 && !name.ends_with(['/', '\\']) {
                positions[number] = Some(position);
            }
        }
        let (path, zip) = (path.into(), RefCell::new(zip));
        Ok(Self { path, zip, unpacked_bytes: Cell::new(0), numbers, positions })
    }

    fn number(&self, path: &Path) -> Option<usize> {
        let inside = |folder, name: &OsStr| self.numbers.get(&(folder, name.into())).copied();
        path.strip_prefix(&self.path).ok()?.iter().try_fold(0, inside)
    }

    fn position(&self, file: &Path) -> io::Result<usize> {
        let position = self.number(file).and_then(|number| self.positions[number]);
        Ok(position.ok_or(io::ErrorKind::NotFound)?)
    }
}

impl<R: Read + Seek> Loader for Archive<R> {
    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        self.position(path).map(|_| path.into())
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let (position, mut bytes) = (self.position(path)?, Vec::new());
        let room = (MAX_UNPACKED_BYTES + 1).saturating_sub(self.unpacked_bytes.get());
        let read = self.zip.borrow_mut().by_index(position)?.take(room).read_to_end(&mut bytes);
        self.unpacked_bytes.update(|before| before + bytes.len() as u64);
        if self.unpacked_bytes.get() > MAX_UNPACKED_BYTES {
            return Err(too_much_to_unpack());
        }
        read.map(|_| bytes)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let folder = self.number(folder).filter(|&number| self.positions[number].is_none());
        let folder = folder.ok_or(io::ErrorKind::NotFound)?;
        let inside = self.numbers.range((folder, OsString::new())..(folder + 1, OsString::new()));
        Ok(inside.map(|((_, name), _)| name.clone()).collect())
    }
}
