//! Loads whole packages: the program's own, the host's, and those between.

use std::io;
use std::path::{Path, PathBuf};

use pentad_parser::Code;

use super::load::{Loading, Placement};
use super::{Contents, FileRole, MAX_FILE_BYTES, Provenance, Resource, TranslationUnit};
use crate::request::Content;
use crate::{Goal, Package};

impl<'out> Loading<'_, 'out> {
    /// The folder that was given, or the one that holds the root file.
    pub(super) fn own_package(&mut self) -> &mut Contents<'out> {
        if self.packages.last().is_none_or(|&(origin, _)| origin != Provenance::Program) {
            let (root, loader) = (self.request.root, self.request.loader);
            let (frontend, variant) = (self.frontend, self.request.environment.variant);
            let contents = match root.content {
                Content::Folder => Contents::unwrapped(root.path, loader, frontend, variant),
                _ => {
                    Contents::of(root.path.parent().unwrap_or(root.path), loader, frontend, variant)
                }
            };
            self.packages.push((Provenance::Program, contents));
        }
        &mut self.packages.last_mut().expect("it is there now").1
    }

    pub(super) fn add_own_package(&mut self) {
        self.own_package();
        self.add_units(0, FileRole::Root, Provenance::Program);
        let root = self.request.root;
        if self.files.is_empty() {
            let message = format!("there is no {} root file here", root.language);
            self.report_file(root.path.into(), Code::Include, message);
        }
        let is_verdict = self.request.options.goal == Goal::Check;
        for (path, error) in
            std::mem::take(&mut self.own_package().unreadable).into_iter().filter(|_| is_verdict)
        {
            let message = match error.kind() {
                io::ErrorKind::NotADirectory => {
                    "an archive inside a folder is not searched for scripts".into()
                }
                _ => format!("any scripts in this archive are left out: {error}"),
            };
            self.report_file(path, Code::Unchecked, message);
        }
    }

    pub(super) fn add_environment(&mut self) {
        let (environment, root) = (self.request.environment, self.request.root);
        let earlier = environment.earlier.iter().enumerate();
        let all = (environment.host.iter().map(|host| (Provenance::Host, host)))
            .chain(earlier.map(|(position, package)| (Provenance::Earlier(position), package)));
        for (position, (origin, &Package { path, loader })) in all.enumerate() {
            let contents = Contents::unwrapped(path, loader, self.frontend, environment.variant);
            self.packages.insert(position, (origin, contents));
            self.add_units(position, FileRole::Root, origin);
        }

        // Any other file may lie among things that have nothing to do with it.
        if matches!(root.content, Content::Folder) || self.frontend.is_root_file(root.path) {
            self.own_package();
        }
        for package in 0..self.packages.len() {
            if environment.host.is_some() {
                self.add_units(package, FileRole::Companion, Provenance::Companion);
            }
            self.add_resources(package);
        }
    }

    /// Adds the files of a package that have this role, each as the root of a unit.
    fn add_units(&mut self, package: usize, role: FileRole, origin: Provenance) {
        let loader = self.packages[package].1.loader;
        for (position, path) in self.packages[package].1.with_role(role).into_iter().enumerate() {
            // Companions see each other, in whatever order they come.
            let position = if role == FileRole::Root { position } else { 0 };
            let unit = TranslationUnit { origin, position };
            _ = loader.identify(&path).map(|identity| self.is_new(unit, identity));
            if let Some(bytes) = self.read(package, &path) {
                self.add_file(path, &bytes, self.request.root.language, Placement::root(unit));
            }
        }
    }

    fn read(&mut self, package: usize, path: &Path) -> Option<Vec<u8>> {
        let problem = match self.packages[package].1.loader.read(path) {
            Ok(bytes) => return Some(bytes),
            Err(error) => format!("cannot read the file: {error}"),
        };
        self.report_file(path.into(), Code::Include, problem);
        None
    }

    fn add_resources(&mut self, package: usize) {
        let name =
            |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        for path in self.packages[package].1.with_role(FileRole::Resource) {
            let bytes = match self.out.sources.has_host {
                true => self.read(package, &path),
                false => self.packages[package].1.loader.read(&path).ok(),
            };
            let bytes = bytes.unwrap_or_default();
            let text = pentad_parser::decode(&bytes[..bytes.len().min(MAX_FILE_BYTES)]);
            self.out.sources.resources.push(Resource { name: name(&path), text }.into());
        }
        let contents = &mut self.packages[package].1;
        for folder in contents.with_role(FileRole::Catalogue) {
            for entry in contents.loader.list(&folder).unwrap_or_default() {
                let name = format!("{}/{}", name(&folder), name(&PathBuf::from(entry)));
                self.out.sources.resources.push(Resource { name, text: String::new() }.into());
            }
        }
    }

    pub(super) fn add_host_library(&mut self) {
        let Some(host) = self.request.environment.host else { return };
        let sources = self.out.sources.clone();
        let is_of_host = |id| sources[id].unit.origin == Provenance::Host;
        let files = self.files.iter().filter(|file| is_of_host(file.id));
        let items: Vec<_> = files.flat_map(|file| file.items).collect();
        match self.frontend.host_library(&items) {
            Ok(library) => self.add_library(library, self.request.root.language),
            Err(why) => {
                // Whatever else is wrong with it is beside the point.
                self.out.diagnostics.retain(|it| !is_of_host(it.span.file));
                let message = format!("this cannot serve as the engine: {why}");
                self.report_file(host.path.into(), Code::Include, message);
            }
        }
    }
}
