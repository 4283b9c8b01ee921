//! A folder or archive as a language sees it: one tree of files, whose names ignore letter case.

use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Component, Path, PathBuf};

use foldhash::HashMap;

use super::{FileRole, Frontend, Loader};

/// The names in a folder, in lower case and as they are.
type Listing = BTreeSet<(String, OsString)>;

pub(crate) struct Contents<'a> {
    pub(super) loader: &'a dyn Loader,
    frontend: &'static dyn Frontend,
    /// The folders whose files are at the top of the tree. A later one's hide an earlier one's.
    layers: Vec<PathBuf>,
    listings: HashMap<PathBuf, Listing>,
    /// The inner archives that could not be listed, and why.
    pub(super) unreadable: Vec<(PathBuf, io::Error)>,
}

fn folded(name: &OsStr) -> String {
    name.to_string_lossy().to_lowercase()
}

impl<'a> Contents<'a> {
    pub(crate) fn of(
        folder: &Path,
        loader: &'a dyn Loader,
        frontend: &'static dyn Frontend,
        variant: Option<&str>,
    ) -> Self {
        let (layers, listings) = (vec![folder.into()], HashMap::default());
        let mut contents = Self { loader, frontend, layers, listings, unreadable: Vec::new() };
        for overlay in frontend.overlays(variant) {
            let (overlay, exists) = contents.spelt(folder.into(), &overlay);
            contents.layers.extend(exists.then_some(overlay));
        }
        for archive in contents.with_role(FileRole::Archive) {
            match loader.list(&archive) {
                Ok(_) => contents.layers.push(archive),
                Err(error) => contents.unreadable.push((archive, error)),
            }
        }
        contents
    }

    /// Like [`Self::of`], but for the folder inside if that is all there is, as in a download.
    pub(crate) fn unwrapped(
        folder: &Path,
        loader: &'a dyn Loader,
        frontend: &'static dyn Frontend,
        variant: Option<&str>,
    ) -> Self {
        let mut outer = Self::of(folder, loader, frontend, variant);
        let inner = match &outer.top_level()[..] {
            [only] if frontend.role_of(only).is_none() => only.clone(),
            _ => return outer,
        };
        let mut inner = Self::of(&inner, loader, frontend, variant);
        if inner.with_role(FileRole::Root).is_empty() { outer } else { inner }
    }

    pub(super) fn folder(&self) -> &Path {
        &self.layers[0]
    }

    pub(super) fn layers(&self) -> &[PathBuf] {
        &self.layers
    }

    fn listing(&mut self, folder: &Path) -> &Listing {
        self.listings.entry(folder.into()).or_insert_with(|| {
            let names = self.loader.list(folder).unwrap_or_default();
            names.into_iter().map(|name| (folded(&name), name)).collect()
        })
    }

    /// What is at the top, hidden or not, in the order that it is loaded.
    fn top_level(&mut self) -> Vec<PathBuf> {
        let mut all = Vec::new();
        for layer in self.layers.clone() {
            let mut names: Vec<_> = self.listing(&layer).iter().cloned().collect();
            // Of the lumps of one name in a WAD, all but the last have a number for an extension.
            let is_wad = self.frontend.role_of(&layer) == Some(FileRole::Archive);
            if is_wad {
                names.sort_by_key(|(key, _)| {
                    key.rsplit_once('.').and_then(|(_, it)| it.parse().ok()).unwrap_or(usize::MAX)
                });
            }
            all.extend(names.into_iter().map(|(_, name)| layer.join(name)));
        }
        all
    }

    pub(crate) fn with_role(&mut self, role: FileRole) -> Vec<PathBuf> {
        let mut paths = self.top_level();
        let is_file = |path: &Path| self.loader.list(path).is_err();
        let must_be_file = !matches!(role, FileRole::Catalogue | FileRole::Archive);
        paths
            .retain(|it| self.frontend.role_of(it) == Some(role) && (!must_be_file || is_file(it)));
        paths
    }

    /// The file at a path in the tree.
    pub(super) fn find(&mut self, path: &Path) -> Option<PathBuf> {
        let mut layers = self.layers.clone().into_iter().rev();
        layers.find_map(|layer| {
            let (found, _) = self.spelt(layer, path);
            let is_absent = |error: io::Error| error.kind() == io::ErrorKind::NotFound;
            (!self.loader.identify(&found).is_err_and(is_absent)).then_some(found)
        })
    }

    /// The last file at the top that an include may mean by a name alone.
    pub(super) fn find_by_name(&mut self, included: &Path) -> Option<PathBuf> {
        let mut all = self.top_level().into_iter();
        all.rfind(|it| self.frontend.answers_to(it, included) && self.loader.list(it).is_err())
    }

    /// Spells a path inside a folder as the files there are spelt, as far as they exist; and says
    /// whether all of it does.
    pub(super) fn spelt(&mut self, mut found: PathBuf, path: &Path) -> (PathBuf, bool) {
        let mut exists = true;
        for component in path.components() {
            match component {
                Component::Normal(name) => {
                    let (listing, key) = (self.listing(&found), folded(name));
                    let exact = listing.get(&(key.clone(), name.into()));
                    let alike = || listing.range((key.clone(), OsString::new())..).next();
                    let listed = exact.or_else(alike).filter(|(lower, _)| *lower == key);
                    exists = listed.is_some();
                    found.push(listed.map_or(name, |(_, spelt)| spelt));
                }
                Component::ParentDir if found.file_name().is_some() => _ = found.pop(),
                Component::ParentDir => found.push(component),
                _ => {}
            }
        }
        (found, exists)
    }
}
