//! How names are spelt, and the folder that wraps a mod.

use super::{listing, open, stored_zip, text};

fn top_level(paths: &[&str]) -> String {
    let files: Vec<_> = paths.iter().map(|&path| (path, &b""[..])).collect();
    listing(&open(stored_zip(&files)), "")
}

#[test]
fn a_folder_that_holds_a_whole_mod_is_stripped() {
    assert_eq!(top_level(&["m/zscript.zs", "m/code/a.zs"]), "code zscript.zs");
    assert_eq!(top_level(&["M\\DECORATE", "m/a"]), "DECORATE a");
    assert_eq!(top_level(&["m/maps/e1.wad", "m/credits"]), "credits maps");
    assert_eq!(top_level(&["m/a", "m/sub/mapinfo"]), "a sub");
    assert_eq!(top_level(&["m/a", "m/filter/doom/zscript"]), "a filter");
}

#[test]
fn nested_folders_are_stripped_if_the_first_files_own_holds_all() {
    assert_eq!(top_level(&["x/m/a", "x/m/zscript/b"]), "a zscript");
    assert_eq!(top_level(&["x/m/zscript", "x/m/code/a"]), "m");
}

#[test]
fn programs_and_metadata_beside_a_wrapper_are_ignored() {
    assert_eq!(top_level(&["m/zscript", "__MACOSX/m/._zscript", "run.bat", "a.EXE"]), "zscript");
}

#[test]
fn other_folders_are_kept() {
    assert_eq!(top_level(&["m/zscript", "readme"]), "m readme");
    assert_eq!(top_level(&["m/zscript", "n/zscript"]), "m n");
    assert_eq!(top_level(&["library/one.zs", "library/two.zs"]), "library");
    assert_eq!(top_level(&["filter/doom/zscript"]), "filter");
}

#[test]
fn a_path_through_the_wrapper_still_leads_to_its_file() {
    let archive = open(stored_zip(&[("m/zscript", b"outer"), ("m/m/a", b"inner")]));
    assert_eq!(text(&archive, "zscript"), "outer");
    assert_eq!(text(&archive, "m/zscript"), "outer");
    assert_eq!(text(&archive, "m/m/a"), "inner");
    assert_eq!(listing(&archive, "m"), "a");
}

/// A zip without the UTF-8 flag, whose one file has these three bytes for a name.
fn named(name: &[u8; 3]) -> Vec<u8> {
    let mut zip = stored_zip(&[("???", b"hi")]);
    while let Some(at) = zip.windows(3).position(|it| it == b"???") {
        zip[at..at + 3].copy_from_slice(name);
    }
    zip
}

#[test]
fn a_name_is_utf_8_without_the_flag() {
    let archive = open(named(b"a\xC3\xA9"));
    assert_eq!([listing(&archive, ""), text(&archive, "aé")], ["aé", "hi"]);
}

#[test]
fn a_name_that_is_not_utf_8_is_masked_and_also_found_by_code_page_437() {
    let archive = open(named(b"a\x82b"));
    assert_eq!(listing(&archive, ""), "a@b");
    assert_eq!([text(&archive, "a@b"), text(&archive, "aéb")], ["hi", "hi"]);
}

#[cfg(feature = "all-archives")]
#[test]
fn an_accent_is_joined_to_its_letter() {
    assert_eq!(listing(&open(named(b"e\xCC\x81")), ""), "\u{E9}");
}
