//! The files of the loaded packages as the engine's lumps, which `Wads` looks through.

use foldhash::HashMap;

use crate::check::Checker;
use crate::languages::zscript::runtime::tables;
use crate::languages::zscript::{ZScript, files};
use crate::source::{PackagedFile, Sources};

/// The folders whose files have short names, with the engine's number for each namespace. Files at
/// the top are in namespace 0.
const NAMESPACES: [(&str, i32); 12] = [
    ("sprites", 1),
    ("flats", 2),
    ("colormaps", 3),
    ("acs", 4),
    ("textures", 5),
    ("voices", 9),
    ("hires", 10),
    ("voxels", 11),
    ("sounds", 13),
    ("patches", 14),
    ("graphics", 15),
    ("music", 16),
];
const HIDDEN: i32 = -1;

fn namespace(file: &PackagedFile) -> i32 {
    let Some((folder, _)) = file.name.split_once('/') else { return 0 };
    NAMESPACES.iter().find(|it| it.0 == folder).map_or(HIDDEN, |it| it.1)
}

fn short_name(file: &PackagedFile) -> String {
    match namespace(file) {
        HIDDEN => String::new(),
        _ => files::short_name(file.name.as_ref()).to_ascii_uppercase().replace('^', "\\"),
    }
}

/// The files at the top that have this short name, in the order that they load.
pub(super) fn named<'s>(
    sources: &'s Sources,
    name: &str,
) -> impl DoubleEndedIterator<Item = &'s PackagedFile> {
    sources
        .inventory
        .iter()
        .filter(move |it| namespace(it) == 0 && short_name(it).eq_ignore_ascii_case(name))
}

pub(super) fn text_of(file: &PackagedFile) -> String {
    pentad_parser::decode(file.bytes.as_deref().unwrap_or_default())
}

impl ZScript {
    pub(super) fn define_lump_tables(&self, c: &mut Checker) {
        let all = c.sources().inventory.clone();
        let column = |key, c: &mut Checker, value: fn(&PackagedFile) -> i32| {
            self.define_once(c, key, 0, |c, _| {
                tables::integers(c, all.iter().map(value).collect())
            });
        };
        column("#lumpnamespaces", c, namespace);
        column("#lumpcontainers", c, |it| it.package as i32);
        column("#lumpisreadable", c, |it| it.bytes.is_some().into());
        self.define_once(c, "#lumpshortname", 0, |c, lump| {
            tables::row(c, all.iter().map(short_name), lump)
        });
        self.define_once(c, "#lumpfullname", 0, |c, lump| {
            tables::row(c, all.iter().map(|it| &it.name), lump)
        });
        self.define_once(c, "#lumpcontent", 0, |c, lump| {
            tables::row(c, all.iter().map(|it| it.bytes.as_deref().unwrap_or_default()), lump)
        });
        self.define_once(c, "#lastlumpat", 0, |c, key| {
            tables::look_up(c, all.iter().map(|it| it.name.as_bytes()).zip(0..), key)
        });
        self.define_once(c, "#lastlumpnamed", 0, |c, key| {
            let names: Vec<String> = all.iter().map(short_name).collect();
            tables::look_up(c, names.iter().map(String::as_bytes).zip(0..), key)
        });
        self.define_once(c, "#lumpnamesakes", 0, |c, _| {
            let mut last = HashMap::default();
            tables::integers(
                c,
                all.iter()
                    .zip(0..)
                    .map(|(it, lump)| last.insert(short_name(it), lump).unwrap_or(-1))
                    .collect(),
            )
        });
    }
}
