//! The ways that a zip packs a file.

use std::io::Cursor;

use super::*;

const READABLE: &[&str] = if cfg!(feature = "all-archives") {
    &["stored.zip", "deflate.zip", "bzip2.zip", "lzma.zip", "xz.zip"]
} else {
    &["stored.zip", "deflate.zip"]
};

#[test]
fn each_method_is_read() {
    READABLE.iter().for_each(|name| assert_holds_sample(name));
}

#[test]
fn damage_is_never_misread() {
    READABLE.iter().for_each(|name| assert_damage_is_never_misread(name));
}

#[test]
fn damage_is_named() {
    let mut zip = stored_zip(&[("f", b"text")]);
    assert_has(refusal(Cursor::new(&zip[..40])).unwrap(), "zip directory is missing or damaged");
    zip[31] = b'n';
    assert_has(text(&open(zip), "f"), "the packed data is damaged");
}

#[test]
fn a_zip_may_follow_other_data() {
    let zip = [b"#!/bin/sh\n".into(), stored_zip(&[("f", b"text")])].concat();
    assert_eq!(text(&open(zip), "f"), "text");
}

#[test]
fn a_file_that_cannot_be_unpacked_says_why_when_it_is_read() {
    assert_has(text(&open(fixture("encrypted.zip")), "zscript.zs"), "it is encrypted");
    assert_has(text(&open(fixture("ppmd.zip")), "sounds/noise"), "method 98 is not supported");
}

#[cfg(feature = "all-archives")]
#[test]
fn an_xz_dictionary_may_be_512_mib() {
    let asking = |code: u8| {
        let mut zip = fixture("xz.zip");
        // The first block's header follows the stream's, and ends with its checksum.
        let start = zip.windows(5).position(|it| it == b"\xFD7zXZ").unwrap() + 12;
        let end = start + 4 * usize::from(zip[start]);
        let filter = zip[start..end].windows(2).position(|it| it == [0x21, 1]).unwrap();
        zip[start + filter + 2] = code;
        let checksum = crc32fast::hash(&zip[start..end]);
        zip[end..end + 4].copy_from_slice(&checksum.to_le_bytes());
        read(&open(zip), "sounds/noise")
    };
    assert_eq!(asking(34).unwrap().len(), 800);
    assert_has(asking(35).unwrap_err().to_string(), "dictionary of more than 512 MiB");
}
