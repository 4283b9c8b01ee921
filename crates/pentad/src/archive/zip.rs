//! Zip archives.

use std::io::{self, Read, Seek};

use zip::ZipArchive;
use zip::result::ZipError;

use super::error;
use super::limits::{Budget, Limit, Ration, Rationed};
use super::tree::{Entry, FileIndex, Node, SEPARATORS};

pub(super) struct Zip<R>(ZipArchive<Rationed<R>>);

impl<R: Read + Seek> Zip<R> {
    pub(super) fn open(content: R, length: u64) -> io::Result<(Self, Vec<Entry>)> {
        let ration = Ration::for_directory();
        let zip = ZipArchive::new(ration.apply(content));
        ration.check()?;
        let mut zip = Self(zip.map_err(|cause| match cause {
            ZipError::InvalidArchive(problem) => {
                error::invalid(format_args!("the zip directory is missing or damaged ({problem})"))
            }
            other => other.into(),
        })?);
        Limit::Directory.check(length.saturating_sub(zip.0.central_directory_start()))?;
        ration.renew_for_files();
        let entries = (0..zip.0.len()).map(|index| zip.entry(index)).collect();
        Ok((zip, entries))
    }

    fn entry(&mut self, index: usize) -> Entry {
        let name = self.0.name_for_index(index).unwrap_or_default();
        let is_folder = name.ends_with(SEPARATORS);
        let node = if is_folder { Node::Folder } else { Node::File(FileIndex(index)) };
        let entry = Entry::new(name.into(), node);
        // Getting at a name's bytes costs a seek. If that fails, so will reading the file.
        if !name.is_ascii()
            && let Ok(file) = self.0.by_index_raw(index)
        {
            return entry.respelt(file.name_raw());
        }
        entry
    }

    pub(super) fn read(
        &mut self,
        FileIndex(index): FileIndex,
        budget: &Budget,
    ) -> io::Result<Vec<u8>> {
        budget.read(self.0.by_index(index)?)
    }
}
