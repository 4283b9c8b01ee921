//! Lists all the files of the packages, for a program that looks through them while it runs.

use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::load::Loading;
use super::{FileRole, Frontend, Loader};

/// The most bytes that are kept of all files together.
const MAX_BYTES: usize = 64 << 20;

pub(crate) struct PackagedFile {
    /// The position of its package in the load order.
    pub(crate) package: usize,
    /// Inside its package, in lower case and with `/` between the parts.
    pub(crate) name: String,
    /// `None` for a picture, a sound or the like, and for a file that cannot be read.
    pub(crate) bytes: Option<Vec<u8>>,
}

impl Loading<'_, '_> {
    pub(super) fn take_inventory(&mut self) {
        let (mut files, mut room) = (Vec::new(), MAX_BYTES);
        for (package, (_, contents)) in self.packages.iter().enumerate() {
            // A lone script may lie in a folder of anything, which is not worth reading to its end.
            let mut bytes_read = 0;
            for layer in contents.layers() {
                for (name, path) in files_below(layer, contents.loader, self.frontend) {
                    let is_wanted = bytes_read < 2 * MAX_BYTES && self.frontend.is_data(&name);
                    let bytes = is_wanted.then(|| contents.loader.read(&path).ok()).flatten();
                    bytes_read += bytes.as_ref().map_or(0, Vec::len);
                    let bytes = bytes.filter(|it| it.len() <= room).inspect(|it| room -= it.len());
                    files.push(PackagedFile { package, name, bytes });
                }
            }
        }
        self.out.sources.inventory = files.into();
    }
}

/// Each file's name and path, in the order of the names.
fn files_below(top: &Path, loader: &dyn Loader, frontend: &dyn Frontend) -> Vec<(String, PathBuf)> {
    let (mut files, mut seen) = (Vec::new(), HashSet::default());
    let mut pending = vec![(String::new(), top.to_owned())];
    while let Some((name, path)) = pending.pop() {
        let is_archive = !name.is_empty() && frontend.role_of(&path) == Some(FileRole::Archive);
        let Some(entries) = loader.list(&path).ok().filter(|_| !is_archive) else {
            files.push((name, path));
            continue;
        };
        // A link may lead back to a folder above it.
        if frontend.is_overlay_folder(&name)
            || !seen.insert(loader.identify(&path).unwrap_or(path.clone()))
        {
            continue;
        }
        for entry in entries.into_iter().filter(|it| !it.as_encoded_bytes().starts_with(b".")) {
            let own = entry.to_string_lossy().to_lowercase();
            pending.push((
                if name.is_empty() { own } else { format!("{name}/{own}") },
                path.join(entry),
            ));
        }
    }
    files.sort();
    files
}
