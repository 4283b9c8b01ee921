//! Files by descriptor, in the manner of POSIX. Descriptors 0, 1 and 2 are the standard streams.

use std::fs::{File, OpenOptions};
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::Path;

use super::System;
use super::abi::{NativeInfo, table};
use super::print::terminated;
use crate::error::Stop;
use crate::{FileAccess, Trap};

pub(super) const NATIVES: &[NativeInfo] = table! {
    System;
    "file.open" (&mut [u8], i32) -> i32,
        "Opens the existing file named by the bytes before the first 0, to read (0), write (1) or both (2). Gives a descriptor, or -1.",
        |system, path, mode| Ok(system.process.files.open(terminated(path), mode).unwrap_or(FAILED));
    "file.create" (&[u8], i32) -> i32,
        "Opens a file to read and write, making it if need be, and emptying it unless the number is 0. Gives a descriptor, or -1.",
        |system, path, empties| Ok(system.process.files.open_with(path, File::options().read(true).write(true).create(true).truncate(empties != 0)).unwrap_or(FAILED));
    "file.read_text" (i32, i32) -> Vec<u8>, "Reads that many bytes, or as many as there are.",
        read_text;
    "file.write_text" (i32, &[u8]) -> i32, "Writes a string's bytes. Gives 0, or -1.",
        |system, descriptor, text| Ok(if write_all(system, descriptor, text)? { 0 } else { FAILED });
    "file.close" (i32) -> i32, "Gives 0, or -1.",
        |system, descriptor| Ok(system.process.files.slot(descriptor).and_then(Option::take).map_or(FAILED, |_| 0));
    "file.read" (i32, &mut [u8], i32) -> i32,
        "Reads at most that many bytes into the array. Gives how many, or -1. Traps if the array is too short.",
        read;
    "file.write" (i32, &mut [u8], i32) -> i32,
        "Writes that many bytes from the array. Gives how many, or -1. Traps if the array is too short.",
        write;
    "file.seek" (i32, i32, i32) -> i32,
        "Moves by an offset from the start (0), the position (1) or the end (2). Gives the new position, or -1.",
        |system, descriptor, offset, whence| Ok(system.process.files.seek(descriptor, offset, whence).unwrap_or(FAILED));
};

const FAILED: i32 = -1;
/// No system takes a longer one, and it would be copied to be refused.
const MAX_PATH_BYTES: usize = 128 << 10;

enum Stream {
    Input,
    Output,
    Errors,
    File(File),
}

pub(super) struct Files {
    access: FileAccess,
    /// By descriptor; `None` once closed.
    streams: Vec<Option<Stream>>,
}

impl Files {
    pub(super) fn new(access: FileAccess) -> Self {
        Self {
            access,
            streams: vec![Some(Stream::Input), Some(Stream::Output), Some(Stream::Errors)],
        }
    }

    /// The path that these bytes name, if files may be touched at all.
    pub(super) fn path<'p>(&self, bytes: &'p [u8]) -> Option<&'p Path> {
        as_path(bytes)
            .filter(|_| self.access == FileAccess::Allowed && bytes.len() <= MAX_PATH_BYTES)
    }

    fn slot(&mut self, descriptor: i32) -> Option<&mut Option<Stream>> {
        self.streams.get_mut(usize::try_from(descriptor).ok()?)
    }

    fn stream(&mut self, descriptor: i32) -> Option<&mut Stream> {
        self.slot(descriptor)?.as_mut()
    }

    fn open(&mut self, path: &[u8], mode: i32) -> Option<i32> {
        (0..=2)
            .contains(&mode)
            .then(|| self.open_with(path, File::options().read(mode != 1).write(mode != 0)))?
    }

    fn open_with(&mut self, path: &[u8], options: &OpenOptions) -> Option<i32> {
        let file = options.open(self.path(path)?).ok()?;
        let descriptor = self.streams.iter().position(Option::is_none).unwrap_or_else(|| {
            self.streams.push(None);
            self.streams.len() - 1
        });
        self.streams[descriptor] = Some(Stream::File(file));
        descriptor.try_into().ok()
    }

    fn seek(&mut self, descriptor: i32, offset: i32, whence: i32) -> Option<i32> {
        let Stream::File(file) = self.stream(descriptor)? else { return None };
        let target = match whence {
            0 => SeekFrom::Start(offset.try_into().ok()?),
            1 => SeekFrom::Current(offset.into()),
            2 => SeekFrom::End(offset.into()),
            _ => return None,
        };
        file.seek(target).ok()?.try_into().ok()
    }
}

#[cfg(unix)]
fn as_path(bytes: &[u8]) -> Option<&Path> {
    use std::os::unix::ffi::OsStrExt;
    Some(Path::new(std::ffi::OsStr::from_bytes(bytes)))
}

#[cfg(not(unix))]
fn as_path(bytes: &[u8]) -> Option<&Path> {
    std::str::from_utf8(bytes).ok().map(Path::new)
}

fn first(buffer: &mut [u8], count: i32) -> Result<&mut [u8], Trap> {
    let available = buffer.len() as u32;
    buffer.get_mut(..count as usize).ok_or(Trap::Count { count, available })
}

fn read(system: &mut System, descriptor: i32, buffer: &mut [u8], count: i32) -> Result<i32, Stop> {
    let buffer = first(buffer, count)?;
    let moved = match system.process.files.stream(descriptor) {
        Some(Stream::Input) => system.read_input(buffer)?,
        Some(Stream::File(file)) => file.read(buffer),
        _ => return Ok(FAILED),
    };
    Ok(moved.map_or(FAILED, |moved| moved as i32))
}

fn read_text(system: &mut System, descriptor: i32, count: i32) -> Result<Vec<u8>, Stop> {
    let (mut text, mut chunk) = (Vec::new(), [0; 4096]);
    loop {
        let wanted = (count - text.len() as i32).clamp(0, chunk.len() as i32);
        let moved @ 1.. = read(system, descriptor, &mut chunk, wanted)? else { return Ok(text) };
        system.scratch.append(&mut text, &chunk[..moved as usize])?;
    }
}

fn write(system: &mut System, descriptor: i32, buffer: &mut [u8], count: i32) -> Result<i32, Stop> {
    Ok(if write_all(system, descriptor, first(buffer, count)?)? { count } else { FAILED })
}

/// False if it fails.
fn write_all(system: &mut System, descriptor: i32, bytes: &[u8]) -> Result<bool, Stop> {
    Ok(match system.process.files.stream(descriptor) {
        Some(Stream::Output) => system.print(bytes).map(|()| true)?,
        Some(Stream::Errors) => system.errors()?.write_all(bytes).is_ok(),
        Some(Stream::File(file)) => file.write_all(bytes).is_ok(),
        _ => false,
    })
}
