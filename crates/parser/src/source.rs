//! Source text, and places in it.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// One of the files of a compilation, in the order they were loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

/// A range of bytes of decoded text, on character boundaries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn start_of(file: FileId) -> Self {
        Self { file, start: 0, end: 0 }
    }

    /// From the start of this span to the end of `last`, if that is in the same file.
    pub fn to(self, last: Self) -> Self {
        if last.file != self.file {
            return self;
        }
        Self { end: last.end.max(self.start), ..self }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Reads a file as people save it, so that lexers see only UTF-8 with `\n` line ends.
///
/// A byte-order mark names the encoding. Without one, what is not UTF-8 is Windows-1252. A `#!` first
/// line is emptied.
pub fn decode(bytes: &[u8]) -> String {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
    let (mut text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if malformed && encoding == UTF_8 {
        text = decode_mixed(&bytes[mark..]).into();
    }
    let mut text = text.into_owned();
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if text.starts_with("#!") {
        text.drain(..text.find('\n').unwrap_or(text.len()));
    }
    text
}

/// A UTF-8 file may have a few stray bytes, pasted from an older one. If they far outnumber its other
/// accented characters, it is rather those that are an accident, and all of it is Windows-1252.
fn decode_mixed(bytes: &[u8]) -> String {
    const STRAYS_PER_CHARACTER: usize = 4;
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let strays: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let characters =
        bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|it| !it.is_ascii());
    if strays > STRAYS_PER_CHARACTER * characters.count() {
        return legacy(bytes).into_owned();
    }
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]).collect()
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_common_encoding_gives_the_same_text() {
        let utf16 = |to_bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            "\u{feff}é€\n".encode_utf16().flat_map(to_bytes).collect()
        };
        assert_eq!(decode("é€\n".as_bytes()), "é€\n");
        assert_eq!(decode("\u{feff}é€\n".as_bytes()), "é€\n");
        assert_eq!(decode(&utf16(u16::to_le_bytes)), "é€\n");
        assert_eq!(decode(&utf16(u16::to_be_bytes)), "é€\n");
        assert_eq!(decode(b"\xe9\x80\n"), "é€\n");
    }

    #[test]
    fn the_commoner_encoding_wins_in_a_mixed_file() {
        assert_eq!(decode(b"caf\xe9 \xc3\xa9"), "café é");
        assert_eq!(decode(b"\xe9 \xe9 \xe9 \xe9 \x93CAF\xc9\x94"), "é é é é “CAFÉ”");
    }

    #[test]
    fn line_ends_are_unified_and_a_shebang_keeps_its_line() {
        assert_eq!(decode(b"#!/bin/pentad\r\na\rb\r\n\r\nc"), "\na\nb\n\nc");
    }
}
