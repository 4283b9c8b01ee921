//! How the commands tell an archive from other files.

use std::fs::File;

use crate::sandbox::*;

const ZIP: &[u8] = include_bytes!("../api/archives/files/lzma.zip");
const SEVEN_ZIP: &[u8] = include_bytes!("../api/archives/files/lzma.7z");
/// One lump, of 56 bytes at offset 28.
const WAD: &[u8] = b"PWAD\x01\0\0\0\x0C\0\0\0\x1C\0\0\0\x38\0\0\0ZSCRIPT\0\
    class A { static void Main() { Console.Printf(\"hi\"); } }";

#[test]
fn an_archive_is_told_by_its_content() {
    let dir = Sandbox::new();
    for content in [ZIP, SEVEN_ZIP, WAD] {
        for name in ["mod", "mod.pk3", "mod.wad", "mod.zs"] {
            assert_eq!(dir.write(name, content).pentad(&format!("run {name}")).succeeds(), "hi\n");
        }
        let input = File::open(dir.path("mod")).unwrap();
        assert_eq!(Ran::of(dir.command(PENTAD, "run -").stdin(input)).succeeds(), "hi\n");
    }
}

#[test]
fn a_file_with_the_name_of_an_archive_must_be_one() {
    let dir = Sandbox::new();
    for name in ["a.pk3", "a.zip", "a.pk7", "a.7z", "a.WAD"] {
        let ran = dir.write(name, "text").pentad(&format!("run {name}"));
        ran.fails(2, &format!("{name}: this is not a zip, 7z or WAD archive"));
    }
}

#[test]
fn source_that_starts_like_a_wad_is_source() {
    Sandbox::new().write("a.zs", "PWAD is no keyword").pentad("check a.zs").fails(1, "a.zs:1:1");
}
