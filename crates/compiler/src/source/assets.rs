//! Loads the files of data that a program includes.

use std::path::Path;

use pentad_parser::ast::Include;
use pentad_parser::{Code, Diagnostic};

use super::MAX_FILE_BYTES;
use super::files::Asset;
use super::include::failure;
use super::load::Loading;

const MAX_ASSETS: usize = 10_000;
/// A link could lead round in a circle.
const MAX_FOLDER_DEPTH: usize = 16;

impl Loading<'_, '_> {
    /// A file keeps its own name inside `folder`. A folder's contents go there, and its name is dropped.
    pub(super) fn add_assets(
        &mut self,
        include: Include,
        path: &Path,
        folder: &str,
    ) -> Result<(), Diagnostic> {
        let loader = self.request.loader;
        let join = |folder: &str, name: &std::ffi::OsStr| {
            format!("{folder}/{}", name.to_string_lossy()).trim_start_matches('/').to_owned()
        };
        let name = match loader.list(path) {
            Ok(_) => folder.into(),
            Err(_) => join(folder, path.file_name().unwrap_or_default()),
        };
        let mut total: usize = self.out.sources.assets.iter().map(|it| it.bytes.len()).sum();
        let (mut pending, mut visits) =
            (vec![(path.to_owned(), name, 0)], self.out.sources.assets.len());
        while let Some((path, name, depth)) = pending.pop() {
            visits += 1;
            match loader.list(&path) {
                Ok(mut entries) => {
                    entries.sort();
                    pending.extend(
                        entries.iter().map(|it| (path.join(it), join(&name, it), depth + 1)),
                    );
                }
                Err(_) => {
                    let bytes = loader.read(&path).map_err(|error| failure(include, error))?;
                    total += bytes.len();
                    self.out.sources.assets.push(Asset { name, bytes }.into());
                }
            }
            if total > MAX_FILE_BYTES || visits > MAX_ASSETS || depth > MAX_FOLDER_DEPTH {
                let message = format!(
                    "a program's data can be at most {MAX_ASSETS} files of {} MiB in all, {MAX_FOLDER_DEPTH} folders deep",
                    MAX_FILE_BYTES >> 20
                );
                return Err(Diagnostic::new(Code::Limit, include.span, message));
            }
        }
        Ok(())
    }
}
