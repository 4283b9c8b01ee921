//! Includes from the file system.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::Loader;

/// Loads included files from the file system.
pub struct Disk;

impl Loader for Disk {
    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        fs::canonicalize(path)
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        // A device or a pipe might never end.
        if !fs::metadata(path)?.is_file() {
            return Err(io::Error::other("not an ordinary file"));
        }
        fs::read(path)
    }
}
