//! How a mod's files are laid out.

use std::path::{Path, PathBuf};

use pentad_parser::ast::{Item, Version};
use pentad_parser::zscript::{self, LATEST, OLDEST, declared_version};
use pentad_parser::{FileId, Form, Input, Parsed};

use super::engine;
use crate::source::{FileRole, Frontend, Included, Library, Provenance, Sources};

pub(crate) struct Files;

/// A file has the version of the root file that includes it.
pub(super) fn version(sources: &Sources, file: FileId) -> Version {
    let root = &sources[sources[file].root];
    let implied = if root.form == Form::File { OLDEST } else { LATEST };
    *root.version.get_or_init(|| declared_version(&root.text).unwrap_or(implied))
}

const USUAL_GAME: &str = "doom.id.doom2";

/// The name that a file at the top of a mod has as a lump.
pub(super) fn short_name(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    stem.chars().take(8).flat_map(char::to_lowercase).collect()
}

/// Whether a file is part of a mod, and not a script by itself.
pub(super) fn is_in_mod(sources: &Sources, file: FileId) -> bool {
    Files.is_root_file(&sources[sources[file].root].path)
}

impl Frontend for Files {
    fn parse<'a>(&self, input: Input<'a>, sources: &Sources) -> Parsed<'a> {
        let origin = sources[input.file].unit.origin;
        if origin == Provenance::Companion {
            return zscript::parse_decorate(input);
        }
        let mut parsed = zscript::parse(input, version(sources, input.file));
        if origin == Provenance::Host {
            parsed.items = engine::adapt(input.arena, parsed.items);
        }
        // An engine has its own idea of what is too new, and that is asked later.
        let objection = |version| {
            (version > LATEST && !sources.has_host)
                .then(|| format!("the newest that is supported is {LATEST}"))
        };
        let error = zscript::check_version(input.file, input.text, objection);
        parsed.errors.extend(error.filter(|_| input.form == Form::File));
        parsed
    }

    /// A file that could be included takes its version from a root that we have not seen.
    fn parse_alone<'a>(&self, input: Input<'a>, sources: &Sources) -> Parsed<'a> {
        let as_root = self.parse(input, sources);
        let is_root =
            declared_version(input.text).is_some() || self.is_root_file(&sources[input.file].path);
        if is_root || as_root.errors.is_empty() { as_root } else { zscript::parse(input, LATEST) }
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

    fn include(&self, path: &str, _from: &Path, _root: &Path) -> Included {
        let path = path.replace('\\', "/");
        match path.starts_with("./") || path.starts_with("../") {
            true => Included::PackagedBeside(path.into()),
            false => Included::Packaged(path.into()),
        }
    }

    fn role_of(&self, name: &Path) -> Option<FileRole> {
        let extension = name.extension().unwrap_or_default().to_ascii_lowercase();
        Some(match (&*short_name(name), extension.to_str()?) {
            (_, "wad") => FileRole::Archive,
            (_, "pbc" | "bat" | "exe") => return None,
            ("zscript", _) => FileRole::Root,
            ("decorate", _) => FileRole::Companion,
            ("cvarinfo" | "fontdefs" | "textures" | "x11r6rgb", _) => FileRole::Resource,
            ("fonts", "") => FileRole::Catalogue,
            _ => return None,
        })
    }

    fn overlays(&self, game: Option<&str>) -> Vec<PathBuf> {
        let game = game.unwrap_or(USUAL_GAME).to_lowercase();
        let kinds: &[&str] = match game.split('.').next() {
            Some("heretic" | "blasphemer") => &["heretic", "raven"],
            Some("hexen") => &["hexen", "raven"],
            Some("strife") => &["strife", "doomstrifechex"],
            Some("chex") => &["chex", "doomchex", "doomstrifechex"],
            _ => &["doom", "doomchex", "doomstrifechex"],
        };
        let mut names: Vec<String> =
            kinds.iter().rev().map(|kind| format!("game-{kind}")).collect();
        for (end, _) in game.match_indices('.').chain([(game.len(), "")]) {
            // The games of id were once `doom.doom2` and the like.
            let former = game[..end].strip_prefix("doom.id.").map(|rest| format!("doom.{rest}"));
            names.extend(former.into_iter().chain([game[..end].into()]));
        }
        names.iter().map(|name| Path::new("filter").join(name)).collect()
    }

    fn answers_to(&self, name: &Path, included: &Path) -> bool {
        included
            .to_str()
            .is_some_and(|it| !it.contains(['.', '/']) && it.to_lowercase() == short_name(name))
    }

    fn host_library(&self, items: &[&Item]) -> Result<Library, &'static str> {
        engine::library(items)
    }

    fn usual_types(&self) -> [&'static str; 5] {
        ["void", "bool", "int", "double", "String"]
    }
}
