//! Archives of each format, as a `Loader` presents them.
//!
//! 7-Zip 25.01 made the archives in `files/`, each from the files of [`sample`] and an empty folder.

mod limits;
mod names;
#[cfg(feature = "all-archives")]
mod seven_zip;
mod sparse;
#[cfg(feature = "all-archives")]
mod wad;
mod zip_methods;

use std::io::{self, Cursor, Read, Seek, Write};
use std::path::Path;

use pentad::{Archive, Loader};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

fn fixture(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/api/archives/files");
    std::fs::read(folder.join(name)).unwrap()
}

fn sample() -> [(&'static str, Vec<u8>); 4] {
    let main = "class A { static void Main() { Console.Printf(\"hi\"); } }";
    [
        ("zscript.zs", "version \"4.14\"\n#include \"zscript/é.zs\"\n".into()),
        ("zscript/é.zs", (main.to_owned() + &"\n".repeat(101)).into()),
        ("sounds/noise", (0..400).chain(0..400).map(|n: u32| (n * n / 7) as u8).collect()),
        ("empty", Vec::new()),
    ]
}

fn stored_zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, options).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn open(bytes: Vec<u8>) -> Archive<Cursor<Vec<u8>>> {
    Archive::open("a", Cursor::new(bytes)).unwrap()
}

fn refusal(content: impl Read + Seek) -> Option<String> {
    Archive::open("a", content).err().map(|error| error.to_string())
}

fn read(archive: &impl Loader, path: &str) -> io::Result<Vec<u8>> {
    archive.read(&Path::new("a").join(path))
}

/// A file's text, or why it cannot be read.
fn text(archive: &impl Loader, path: &str) -> String {
    read(archive, path).map_or_else(|error| error.to_string(), |it| String::from_utf8(it).unwrap())
}

/// The names in a folder, or why it cannot be listed.
fn listing(archive: &impl Loader, folder: &str) -> String {
    match archive.list(&Path::new("a").join(folder)) {
        Ok(names) => names.join(" ".as_ref()).into_string().unwrap(),
        Err(error) => error.to_string(),
    }
}

#[track_caller]
fn assert_has(found: impl AsRef<str>, wanted: &str) {
    assert!(found.as_ref().contains(wanted), "`{}` lacks `{wanted}`", found.as_ref());
}

fn assert_holds_sample(name: &str) {
    assert!(pentad::is_archive(Cursor::new(fixture(name))).unwrap(), "{name}");
    let archive = open(fixture(name));
    assert_eq!(listing(&archive, ""), "bare empty sounds zscript zscript.zs", "{name}");
    assert_eq!(listing(&archive, "bare"), "", "{name}");
    for (path, bytes) in sample() {
        assert_eq!(read(&archive, path).map_err(|it| it.to_string()), Ok(bytes), "{name}: {path}");
    }
}

/// Reads what it can of a damaged sample, and counts the files that it cannot.
fn failures(damaged: &[u8]) -> usize {
    let Ok(archive) = Archive::open("a", Cursor::new(damaged)) else { return sample().len() };
    let outcomes =
        sample().map(|(path, bytes)| read(&archive, path).map(|it| assert_eq!(it, bytes)));
    outcomes.iter().filter(|outcome| outcome.is_err()).count()
}

fn assert_damage_is_never_misread(name: &str) {
    let whole = fixture(name);
    let mut noticed = 0;
    for at in 0..whole.len() {
        assert_eq!(failures(&whole[..at]), sample().len(), "{name} cut to {at} bytes");
        let mut damaged = whole.clone();
        damaged[at] ^= 1 << (at % 8);
        noticed += failures(&damaged);
    }
    assert_ne!(noticed, 0, "{name}");
}

#[test]
fn text_is_no_archive() {
    for text in ["", "PK", "7z", "PWAD", "IWAD = 1; // a variable"] {
        assert!(!pentad::is_archive(Cursor::new(text)).unwrap());
        assert_has(refusal(Cursor::new(text)).unwrap(), "not a zip, 7z or WAD archive");
    }
}

#[cfg(not(feature = "all-archives"))]
#[test]
fn the_feature_that_is_lacking_is_named() {
    for content in [fixture("lzma.7z"), b"PWAD\0\0\0\0\0\0\0\0".into()] {
        assert_has(refusal(Cursor::new(content)).unwrap(), "`all-archives` feature");
    }
    for name in ["bzip2.zip", "lzma.zip", "xz.zip"] {
        assert_has(text(&open(fixture(name)), "sounds/noise"), "`all-archives` feature");
    }
}
