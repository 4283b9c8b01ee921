//! WADs: a list of lumps with short names, which need not be unique.
//!
//! Only lumps in the global namespace are given names, since source is looked for nowhere else.

use std::collections::HashMap;
use std::io::{self, Read, Seek, SeekFrom};

use super::error;
use super::limits::{Budget, Limit};
use super::tree::{Entry, FileIndex, Node, SEPARATORS};

const HEADER_BYTES: usize = 12;
const RECORD_BYTES: usize = 16;

/// What may come before `_START` and `_END`, for each namespace.
const NAMESPACES: [&[&str]; 8] = [
    &["A", "AA"],
    &["C", "CC"],
    &["F", "FF"],
    &["HI"],
    &["S", "SS"],
    &["TX"],
    &["V", "VV"],
    &["VX"],
];

pub(super) struct Wad<R> {
    content: R,
    length: u64,
    lumps: Vec<Lump>,
}

struct Lump {
    start: u64,
    size: u64,
    storage: Storage,
}

#[derive(PartialEq, Eq)]
enum Storage {
    Plain,
    /// As on the Atari Jaguar.
    Lzss,
}

/// WADs from some consoles are big-endian.
#[derive(Clone, Copy)]
enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    fn number(self, bytes: &[u8], at: usize) -> u64 {
        let bytes = std::array::from_fn(|index| bytes[at + index]);
        u64::from(match self {
            Self::Little => u32::from_le_bytes(bytes),
            Self::Big => u32::from_be_bytes(bytes),
        })
    }
}

impl<R: Read + Seek> Wad<R> {
    pub(super) fn open(mut content: R, length: u64) -> io::Result<(Self, Vec<Entry>)> {
        if length < HEADER_BYTES as u64 {
            return Err(error::invalid("the WAD ends inside its header"));
        }
        let mut header = [0; HEADER_BYTES];
        content.read_exact(&mut header)?;
        let (order, count, start) = [ByteOrder::Little, ByteOrder::Big]
            .map(|order| (order, order.number(&header, 4), order.number(&header, 8)))
            .into_iter()
            .find(|(_, count, start)| start + count * RECORD_BYTES as u64 <= length)
            .ok_or_else(|| error::invalid("the WAD ends before its directory does"))?;
        Limit::Names.check(count)?;

        let mut directory = vec![0; count as usize * RECORD_BYTES];
        content.seek(SeekFrom::Start(start))?;
        content.read_exact(&mut directory)?;
        let lump = |record: &[u8]| {
            let (name, storage) = name_and_storage(&record[8..]);
            (name, Lump { start: order.number(record, 0), size: order.number(record, 4), storage })
        };
        let (names, lumps): (Vec<_>, _) = directory.chunks(RECORD_BYTES).map(lump).unzip();
        Ok((Self { content, length, lumps }, entries(&names)))
    }

    pub(super) fn read(
        &mut self,
        FileIndex(index): FileIndex,
        budget: &Budget,
    ) -> io::Result<Vec<u8>> {
        let lump = &self.lumps[index];
        if lump.storage == Storage::Lzss {
            return Err(error::unsupported("a compressed lump"));
        } else if lump.size > self.length.saturating_sub(lump.start) {
            return Err(error::invalid("the WAD ends before the lump does"));
        }
        budget.spend(lump.size)?;
        let mut bytes = vec![0; lump.size as usize];
        self.content.seek(SeekFrom::Start(lump.start))?;
        self.content.read_exact(&mut bytes)?;
        Ok(bytes)
    }
}

/// The top bit of a name's first byte, if no other byte has it, marks a compressed lump.
fn name_and_storage(field: &[u8]) -> (String, Storage) {
    let mut bytes = field.to_ascii_uppercase();
    let mut storage = Storage::Plain;
    if !field[0].is_ascii() && field[1..].is_ascii() {
        (bytes[0], storage) = ((field[0] & 0x7F).to_ascii_uppercase(), Storage::Lzss);
    }
    bytes.truncate(bytes.iter().position(|&byte| byte == 0).unwrap_or(field.len()));
    (String::from_utf8_lossy(&bytes).into(), storage)
}

fn entries(names: &[String]) -> Vec<Entry> {
    // A name that reads as a path cannot be included, and might be taken for another lump's.
    let is_plain =
        |name: &str| !name.is_empty() && !name.contains('.') && !name.contains(SEPARATORS);
    let lumps = names.iter().enumerate().zip(are_global(names));
    let lumps: Vec<_> = lumps
        .filter_map(|(lump, is_global)| (is_global && is_plain(lump.1)).then_some(lump))
        .collect();
    let last: HashMap<_, _> = lumps.iter().map(|&(index, name)| (name, index)).collect();
    let mut counts = HashMap::new();
    let entry = |(index, name): (usize, &String)| {
        let count = counts.entry(last[name]).and_modify(|count| *count += 1).or_insert(1);
        let name = if index == last[name] { name.clone() } else { format!("{name}.{count}") };
        Entry::new(name, Node::File(FileIndex(index)))
    };
    lumps.into_iter().map(entry).collect()
}

fn are_global(names: &[String]) -> Vec<bool> {
    // A player's skin makes the whole WAD a namespace.
    let is_skin = names.iter().any(|name| name.starts_with("S_SKIN"));
    let mut global = vec![!is_skin; names.len()];
    for prefixes in NAMESPACES {
        let mut last = None;
        for (index, name) in names.iter().enumerate() {
            let marker = name.split_once('_').filter(|(prefix, _)| prefixes.contains(prefix));
            match (marker, last) {
                (Some((_, "START")), None | Some(Marker::End(_))) => {
                    last = Some(Marker::Start(index))
                }
                // An end that follows an end extends the namespace.
                (Some((_, "END")), Some(Marker::Start(from) | Marker::End(from))) => {
                    global[from..=index].fill(false);
                    last = Some(Marker::End(index));
                }
                _ => {}
            }
        }
        if let Some(Marker::Start(from)) = last {
            global[from..].fill(false);
        }
    }
    global
}

/// Where a namespace starts or ends, by the number of the lump.
#[derive(Clone, Copy)]
enum Marker {
    Start(usize),
    End(usize),
}
