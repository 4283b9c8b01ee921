//! 7z archives: their methods, solid blocks, limits and damage.

use std::cell::Cell;
use std::io::{Cursor, SeekFrom};

use super::sparse::Sparse;
use super::*;

const READABLE: [&str; 9] = [
    "copy.7z",
    "lzma.7z",
    "lzma2.7z",
    "ppmd.7z",
    "separate.7z",
    "bcj2.7z",
    "delta.7z",
    "x86.7z",
    "filters.7z",
];

/// The description of a block that is not compressed.
const COPY: &[u8] = &[1, 1, 0];

fn number(value: u64) -> Vec<u8> {
    [&[0xFF], &value.to_le_bytes()[..]].concat()
}

/// Describes one block, whose packed data is first in the archive.
fn block(coders: &[u8], packed: u64, unpacked: u64) -> Vec<u8> {
    [&[6, 0, 1, 9], &*number(packed), &[0, 7, 11, 1, 0], coders, &[12], &number(unpacked), &[0]]
        .concat()
}

/// The directory of one block, which holds files of these names and sizes.
fn directory(coders: &[u8], packed: u64, files: &[(&str, u64)]) -> Vec<u8> {
    let block = block(coders, packed, files.iter().map(|file| file.1).sum());
    let count = number(files.len() as u64);
    let sizes: Vec<_> = files[..files.len() - 1].iter().flat_map(|file| number(file.1)).collect();
    let units = files.iter().flat_map(|file| file.0.encode_utf16().chain([0]));
    let names: Vec<_> = [0].into_iter().chain(units.flat_map(u16::to_le_bytes)).collect();
    let streams = [&[4], &*block, &[8, 13], &count, &[9], &sizes, &[0, 0]].concat();
    [&[1], &*streams, &[5], &count, &[17], &number(names.len() as u64), &names, &[0, 0]].concat()
}

fn start_header(packed: u64, directory: &[u8]) -> Vec<u8> {
    let checksum = |bytes| crc32fast::hash(bytes).to_le_bytes();
    let size = directory.len() as u64;
    let fields = [&packed.to_le_bytes()[..], &size.to_le_bytes(), &checksum(directory)].concat();
    [&b"7z\xBC\xAF\x27\x1C\0\x04"[..], &checksum(&fields), &fields].concat()
}

fn assembled(packed: &[u8], directory: &[u8]) -> Vec<u8> {
    [&start_header(packed.len() as u64, directory), packed, directory].concat()
}

pub(super) fn solid(files: &[(&str, &[u8])]) -> Vec<u8> {
    let packed = files.iter().map(|file| file.1).collect::<Vec<_>>().concat();
    let sizes: Vec<_> = files.iter().map(|&(name, bytes)| (name, bytes.len() as u64)).collect();
    assembled(&packed, &directory(COPY, packed.len() as u64, &sizes))
}

/// A solid archive of files of zeros, which take no memory.
fn zeros(files: &[(&str, u64)]) -> Archive<Sparse> {
    let packed = files.iter().map(|file| file.1).sum();
    let directory = directory(COPY, packed, files);
    let content = Sparse::between(start_header(packed, &directory), packed, directory);
    Archive::open("a", content).unwrap()
}

#[test]
fn each_method_is_read() {
    READABLE.into_iter().for_each(assert_holds_sample);
}

#[test]
fn an_archive_may_be_empty() {
    assert_eq!(listing(&open(assembled(&[], &[])), ""), "");
}

#[test]
fn a_file_that_cannot_be_unpacked_says_why_when_it_is_read() {
    assert_has(text(&open(fixture("encrypted.7z")), "zscript.zs"), "it is encrypted");
    assert_has(text(&open(fixture("bzip2.7z")), "zscript.zs"), "method 0x40202 is not supported");
    let hidden = refusal(Cursor::new(fixture("encrypted-names.7z"))).unwrap();
    assert_has(hidden, "cannot unpack the 7z directory: it is encrypted");
}

#[test]
fn damage_is_never_misread() {
    READABLE.into_iter().for_each(assert_damage_is_never_misread);
}

#[test]
fn damage_is_named() {
    let mut bytes = fixture("copy.7z");
    assert_has(refusal(Cursor::new(&bytes[..100])).unwrap(), "the 7z archive ends too soon");
    bytes[32] ^= 1;
    assert_has(text(&open(bytes.clone()), "sounds/noise"), "the packed data is damaged");
    *bytes.last_mut().unwrap() ^= 1;
    assert_has(refusal(Cursor::new(bytes)).unwrap(), "the 7z directory is damaged");
}

/// A checksum hides most changes from the parser, so here it is made to match.
#[test]
fn a_directory_with_any_byte_changed_gives_errors_or_the_right_files() {
    for whole in ["lzma2.7z", "bcj2.7z"].map(fixture) {
        let packed = u64::from_le_bytes(whole[12..20].try_into().unwrap());
        let (packed, directory) = whole[32..].split_at(packed as usize);
        assert_eq!(failures(&assembled(packed, directory)), 0);
        for at in 0..directory.len() {
            for byte in [0, 1, 2, 3, 0x21, 0x7F, 0x80, 0xE0, 0xFF] {
                let mut directory = directory.to_vec();
                directory[at] = byte;
                let Ok(archive) = Archive::open("a", Cursor::new(assembled(packed, &directory)))
                else {
                    continue;
                };
                // The change may give a name to another file.
                for bytes in sample().iter().filter_map(|(path, _)| read(&archive, path).ok()) {
                    assert!(sample().iter().any(|file| file.1 == bytes));
                }
            }
        }
    }
}

#[test]
fn files_before_the_damage_in_a_block_are_read() {
    let archive = open(assembled(b"onetw", &directory(COPY, 5, &[("1", 3), ("2", 3)])));
    assert_eq!(text(&archive, "1"), "one");
    assert_eq!(text(&archive, "2"), "the packed data is damaged: it ends too soon");
    assert_eq!(text(&archive, "1"), "one");
}

struct Counted<'a>(Cursor<&'a [u8]>, &'a Cell<usize>);

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|count| self.1.update(|before| before + count))
    }
}

impl Seek for Counted<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

#[test]
fn a_solid_block_is_passed_over_only_a_few_times_in_any_order() {
    let content = |n: usize| format!("{}{n}", ["\0", " "][n % 2].repeat(16_000));
    let files: Vec<_> = (0..1000).map(|n| (n.to_string(), content(n))).collect();
    let bytes =
        solid(&files.iter().map(|(name, text)| (&**name, text.as_bytes())).collect::<Vec<_>>());
    for step in [1, 999, 377] {
        let count = Cell::new(0);
        let archive = Archive::open("a", Counted(Cursor::new(&bytes), &count)).unwrap();
        for (name, wanted) in (0..1000).map(|n| &files[n * step % 1000]) {
            assert!(text(&archive, name) == *wanted, "file {name}");
        }
        assert!(count.get() < 5 * bytes.len(), "{count:?} bytes in steps of {step}");
    }
}

#[test]
fn other_files_in_the_way_may_take_4_gib() {
    let behind = |bytes| zeros(&[("media", bytes), ("source", 1)]);
    assert_eq!(text(&behind(4 << 30), "source"), "\0");
    assert_has(text(&behind((4 << 30) + 1), "source"), "more than 4 GiB of other files");
    assert_eq!(text(&zeros(&[("source", 1), ("media", 8 << 30)]), "source"), "\0");
}

#[test]
fn sources_may_take_256_mib() {
    let archive = zeros(&[("mib", 1 << 20), ("byte", 1)]);
    assert!((0..256).all(|_| read(&archive, "mib").is_ok()));
    assert_has(text(&archive, "byte"), "256 MiB");
}

#[test]
fn a_dictionary_may_be_512_mib() {
    // LZMA2 that asks for 4 GiB, and a chunk of one stored byte.
    let lzma2 = |block_size: u64| {
        let directory =
            directory(&[1, 0x21, 0x21, 1, 40], 5, &[("f", 1), ("rest", block_size - 1)]);
        text(&open(assembled(b"\x01\0\0x\0", &directory)), "f")
    };
    assert_eq!(lzma2(512 << 20), "x");
    assert_has(lzma2((512 << 20) + 1), "dictionary of more than 512 MiB");
    // LZMA and PPMd.
    for method in [1, 4] {
        let coder = [1, 0x23, 3, method, 1, 5, 6, 1, 0, 0, 0x20];
        let archive = open(assembled(&[], &directory(&coder, 0, &[("f", 1), ("rest", 1 << 30)])));
        assert_has(text(&archive, "f"), "dictionary of more than 512 MiB");
    }
}

#[test]
fn a_directory_may_be_32_mib_whether_packed_or_not() {
    let outcomes = |size: u64| {
        let directory = [vec![1], vec![0; size as usize - 1]].concat();
        let packed = [&[23], &*block(COPY, size, size), &[0]].concat();
        [assembled(&[], &directory), assembled(&directory, &packed)].map(Cursor::new).map(refusal)
    };
    assert_eq!(outcomes(32 << 20), [None, None]);
    outcomes((32 << 20) + 1).into_iter().for_each(|it| assert_has(it.unwrap(), "32 MiB"));
}

#[test]
fn an_archive_may_have_500_000_files() {
    let having = |count: u64| {
        let empty = vec![0xFF; count.div_ceil(8) as usize];
        let property = [&[14], &*number(empty.len() as u64), &empty].concat();
        refusal(Cursor::new(assembled(
            &[],
            &[&[1, 5], &*number(count), &property, &[0, 0]].concat(),
        )))
    };
    assert_eq!(having(500_000), None);
    assert_has(having(500_001).unwrap(), "500000 files");
}
