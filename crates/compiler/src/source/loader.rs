//! Where files come from. The compiler does no I/O of its own.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

/// Gives the compiler the files that a program includes.
pub trait Loader {
    /// The one name of the file that `path` leads to, so that it is loaded only once.
    fn identify(&self, path: &Path) -> io::Result<PathBuf>;
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
    /// The names of the files and folders in a folder.
    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>>;
}

/// A loader that has no files.
pub struct NoFiles;

impl Loader for NoFiles {
    fn identify(&self, _: &Path) -> io::Result<PathBuf> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn list(&self, _: &Path) -> io::Result<Vec<OsString>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }
}
