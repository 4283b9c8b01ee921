//! Archives of each format, as a `Loader` presents them.

mod limits;
mod names;
mod sparse;

use std::io::{self, Cursor, Read, Seek, Write};
use std::path::Path;

use pentad::{Archive, Loader};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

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
