//! The file system by path, and the environment. Where files are denied, nothing seems to exist.

use std::fs::{self, Metadata};
use std::time::UNIX_EPOCH;

use super::System;
use super::abi::{NativeInfo, table};
use crate::error::Stop;

pub(super) const NATIVES: &[NativeInfo] = table! {
    System;
    "path.kind" (&[u8]) -> i32, "Gives 0 if nothing is there, 1 for a file, 2 for a folder, and otherwise 3.",
        |system, path| Ok(metadata(system, path).map_or(0, kind));
    "path.size" (&[u8]) -> i64, "In bytes; 0 if nothing is there.",
        |system, path| Ok(metadata(system, path).map_or(0, |it| it.len() as i64));
    "path.modified" (&[u8]) -> i64, "The time of the last change, in seconds since 1970; 0 if nothing is there.",
        |system, path| Ok(metadata(system, path).and_then(modified).unwrap_or(0));
    "path.real" (&[u8]) -> Vec<u8>, "The absolute path, without links; empty if nothing is there.",
        real;
    "path.list" (&[u8]) -> Vec<u8>, "The names in a folder, each followed by `/`, in no particular order.",
        list;
    "path.create_folder" (&[u8]) -> bool, "Makes one folder; gives whether it did.",
        |system, path| Ok(system.process.files.path(path).is_some_and(|it| fs::create_dir(it).is_ok()));
    "path.remove" (&[u8]) -> bool, "Removes a file, a link or an empty folder; gives whether it did.",
        |system, path| Ok(system.process.files.path(path).is_some_and(|it| fs::remove_file(it).or_else(|_| fs::remove_dir(it)).is_ok()));
    "process.variable" (&[u8]) -> Vec<u8>, "Gives `=` and the value of an environment variable; empty if it is not set, or files are denied.",
        variable;
};

fn metadata(system: &System, path: &[u8]) -> Option<Metadata> {
    fs::metadata(system.process.files.path(path)?).ok()
}

fn kind(metadata: Metadata) -> i32 {
    match (metadata.is_file(), metadata.is_dir()) {
        (true, _) => 1,
        (_, true) => 2,
        _ => 3,
    }
}

fn modified(metadata: Metadata) -> Option<i64> {
    Some(metadata.modified().ok()?.duration_since(UNIX_EPOCH).ok()?.as_secs() as i64)
}

fn real(system: &mut System, path: &[u8]) -> Result<Vec<u8>, Stop> {
    let real =
        system.process.files.path(path).and_then(|it| it.canonicalize().ok()).unwrap_or_default();
    let bytes = real.as_os_str().as_encoded_bytes();
    // Windows writes it in a form that takes no `/`.
    Ok(system.scratch.copy(bytes.strip_prefix(br"\\?\").unwrap_or(bytes))?)
}

fn list(system: &mut System, path: &[u8]) -> Result<Vec<u8>, Stop> {
    let (mut names, entries) = (Vec::new(), system.process.files.path(path).map(fs::read_dir));
    for entry in entries.into_iter().flatten().flatten().map_while(Result::ok) {
        system.scratch.append(&mut names, entry.file_name().as_encoded_bytes())?;
        system.scratch.append(&mut names, b"/")?;
    }
    Ok(names)
}

fn variable(system: &mut System, name: &[u8]) -> Result<Vec<u8>, Stop> {
    let mut text = Vec::new();
    if let Some(value) = system.process.files.path(name).and_then(std::env::var_os) {
        system.scratch.append(&mut text, b"=")?;
        system.scratch.append(&mut text, value.as_encoded_bytes())?;
    }
    Ok(text)
}
