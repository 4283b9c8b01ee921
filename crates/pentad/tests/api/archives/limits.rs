//! The limits on a zip archive, at their edges and past them.

use std::io::Write;
use std::path::Path;

use pentad::{Archive, Loader};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::refusal;
use super::sparse::Sparse;

/// An archive of files of these names and sizes.
fn zipped(hole: u64, files: impl IntoIterator<Item = (impl ToString, usize)>) -> Sparse {
    let mut zip = ZipWriter::new(Sparse::after(hole));
    for (name, bytes) in files {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(&vec![b' '; bytes]).unwrap();
    }
    zip.finish().unwrap()
}

#[test]
fn an_archive_may_be_16_gib() {
    let after = |hole| zipped(hole, [("last", 3)]);
    let hole = (16 << 30) - (after(8 << 30).length() - (8 << 30));
    assert_eq!(after(hole).length(), 16 << 30);
    assert_eq!(Archive::open("a", after(hole)).unwrap().read(Path::new("a/last")).unwrap(), b"   ");
    assert!(refusal(after(hole + 1)).unwrap().contains("16 GiB"));
}

#[test]
fn a_directory_may_be_32_mib() {
    // The format has 46 bytes before each name, and 22 at the end.
    let taking = |bytes: usize| {
        let (full, rest) = ((bytes - 22) / 60_000, (bytes - 22) % 60_000);
        let sizes = std::iter::repeat_n(60_000, full).chain([rest]);
        zipped(0, sizes.enumerate().map(|(n, size)| (format!("{n:0>0$}", size - 46), 0)))
    };
    assert_eq!(refusal(taking(32 << 20)), None);
    assert!(refusal(taking((32 << 20) + 1)).unwrap().contains("32 MiB"));
}

#[test]
fn the_search_for_a_directory_ends() {
    assert!(refusal(Sparse::after(8 << 30)).unwrap().contains("directory is missing"));
}

#[test]
fn an_archive_may_have_500_000_files_and_folders() {
    let deep = || (0..5000).map(|n| (format!("{n}{}", "/x".repeat(99)), 0));
    assert_eq!(refusal(zipped(0, deep())), None);
    let one_more = deep().chain([("x".into(), 0)]);
    assert!(refusal(zipped(0, one_more)).unwrap().contains("500000 files and folders"));
}

#[test]
fn an_archive_may_unpack_to_256_mib() {
    let archive = Archive::open("a", zipped(0, [("mib", 1 << 20), ("byte", 1)])).unwrap();
    assert!((0..256).all(|_| archive.read(Path::new("a/mib")).is_ok()));
    assert!(archive.read(Path::new("a/byte")).unwrap_err().to_string().contains("256 MiB"));
}
