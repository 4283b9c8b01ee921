//! How a mod's files are laid out.

use crate::source::HostSyntax;
use std::path::{Path, PathBuf};

use pentad_parser::ast::{Item, Version};
use pentad_parser::zscript::{self, LATEST, OLDEST, declared_version};
use pentad_parser::{FileId, Form, Input, Parsed, Privilege};

use super::engine;
use crate::Goal;
use crate::source::{FileRole, Frontend, Included, Library, Provenance, Sources};

pub(crate) struct Files;

/// A file has the version of the root file that includes it.
pub(super) fn version(sources: &Sources, file: FileId) -> Version {
    let root = &sources[sources[file].root];
    let implied = if root.form == Form::File { OLDEST } else { LATEST };
    *root.version.get_or_init(|| declared_version(&root.text).unwrap_or(implied))
}

pub(super) const USUAL_GAME: &str = "doom.id.doom2";

/// Pictures, sounds, models and maps are most of a mod, and no script reads them.
const MEDIA_FOLDERS: &str = "sprites flats textures patches hires voxels sounds music voices maps";
const MEDIA_EXTENSIONS: &str = "png jpg jpeg tga dds webp pcx gif bmp psd xcf ogg wav flac mp3 opus mid mus it xm \
    s3m mod sf2 wopn md2 md3 iqm kvx obj blend ttf otf hex wad pk3 pk7 zip 7z pbc exe dll";

macro_rules! library {
    ($path:literal) => {
        Library { name: $path, text: include_str!(concat!("prelude/", $path)) }
    };
}

/// What needs none of the engine's files, each with a word that a program must have to use it.
const SERVICES: [(&str, Library); 3] = [
    ("random", library!("services/random.zs")),
    ("quat", library!("services/quat.zs")),
    ("dictionary", library!("services/dictionary.zs")),
];

/// What runs in place of the engine's natives.
const STAND_INS: [Library; 17] = [
    library!("stand_ins/actions.zs"),
    library!("stand_ins/actors.zs"),
    library!("stand_ins/console.zs"),
    library!("stand_ins/damage.zs"),
    library!("stand_ins/defaults.zs"),
    library!("stand_ins/dictionary.zs"),
    library!("stand_ins/events.zs"),
    library!("stand_ins/geometry.zs"),
    library!("stand_ins/inventory.zs"),
    library!("stand_ins/lumps.zs"),
    library!("stand_ins/missiles.zs"),
    library!("stand_ins/players.zs"),
    library!("stand_ins/presentation.zs"),
    library!("stand_ins/states.zs"),
    library!("stand_ins/thinkers.zs"),
    library!("stand_ins/weapons.zs"),
    library!("stand_ins/world.zs"),
];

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

    fn optional_libraries(&self, sources: &Sources, goal: &Goal) -> Vec<Library> {
        let own =
            sources.iter().filter(|it| it.privilege != Privilege::Library && !sources.has_host);
        let texts: Vec<String> = own.map(|it| it.text.to_ascii_lowercase()).collect();
        let is_mentioned =
            |word: &str| sources.has_host || texts.iter().any(|text| text.contains(word));
        let services =
            SERVICES.into_iter().filter(|(word, _)| is_mentioned(word)).map(|(_, library)| library);
        services
            .chain(STAND_INS.into_iter().filter(|_| sources.has_host && *goal != Goal::Check))
            .collect()
    }

    fn is_overlay_folder(&self, name: &str) -> bool {
        name == "filter"
    }

    fn is_data(&self, name: &str) -> bool {
        let (folder, extension) = (
            name.split_once('/').unwrap_or_default().0,
            name.rsplit_once('.').unwrap_or_default().1,
        );
        !(MEDIA_FOLDERS.split(' ').any(|it| it == folder)
            || MEDIA_EXTENSIONS.split(' ').any(|it| it == extension))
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

    fn argument_name_suffix(&self) -> Option<&'static str> {
        Some(": ")
    }

    fn host_syntax(&self) -> &dyn HostSyntax {
        self
    }
}
