//! How a mod's files are laid out.

use std::path::Path;

use pentad_parser::zscript::{self, Version};
use pentad_parser::{FileId, Form, Input, Parsed};

use crate::source::{Frontend, Included, Library, Sources};

pub(crate) struct Files;

/// A file has the version of the root file that includes it.
pub(super) fn version(sources: &Sources, file: FileId) -> Version {
    let root = &sources[sources[file].root];
    let &[major, minor, revision] = root.version.get_or_init(|| {
        let implied = if root.form == Form::File { Version::OLDEST } else { Version::LATEST };
        let Version(major, minor, revision) = Version::declared_in(&root.text).unwrap_or(implied);
        [major, minor, revision]
    });
    Version(major, minor, revision)
}

impl Frontend for Files {
    fn parse<'a>(&self, input: Input<'a>, sources: &Sources) -> Parsed<'a> {
        zscript::parse(input, version(sources, input.file))
    }

    /// A file that could be included takes its version from a root that we have not seen.
    fn parse_alone<'a>(&self, input: Input<'a>, sources: &Sources) -> Parsed<'a> {
        let as_root = self.parse(input, sources);
        let is_root = Version::declared_in(input.text).is_some()
            || self.is_root_file(&sources[input.file].path);
        if is_root || as_root.errors.is_empty() {
            as_root
        } else {
            zscript::parse(input, Version::LATEST)
        }
    }

    fn prelude(&self) -> Library {
        let text = concat!(
            include_str!("prelude/core.zs"),
            include_str!("prelude/math.zs"),
            include_str!("prelude/string.zs"),
            include_str!("prelude/containers.zs"),
        );
        Library { name: "prelude.zs", text }
    }

    fn include(&self, path: &str, from: &Path, root: &Path) -> Included {
        let path = path.replace('\\', "/");
        let beside = if path.starts_with("./") || path.starts_with("../") { from } else { root };
        Included::IgnoringCase {
            folder: beside.parent().unwrap_or(beside).into(),
            path: path.into(),
        }
    }

    fn is_root_file(&self, path: &Path) -> bool {
        let is_output = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("pbc"));
        !is_output && path.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case("zscript"))
    }

    fn usual_types(&self) -> [&'static str; 5] {
        ["void", "bool", "int", "double", "String"]
    }
}
