//! The directory of a 7z archive: its blocks, the streams that they divide into, and the names.

use std::cell::RefCell;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use super::block::Block;
use super::fields::{Fields, damaged};
use crate::archive::limits::Limit;
use crate::archive::tree::{Entry, FileIndex, Node};
use crate::archive::{codec, error};

/// Offsets count from the end of the header at the archive's start.
const START_HEADER_BYTES: u64 = 32;

mod tag {
    pub(super) const END: u8 = 0;
    pub(super) const HEADER: u8 = 1;
    pub(super) const MAIN_STREAMS: u8 = 4;
    pub(super) const FILES: u8 = 5;
    pub(super) const PACK_INFO: u8 = 6;
    pub(super) const UNPACK_INFO: u8 = 7;
    pub(super) const SUBSTREAMS: u8 = 8;
    pub(super) const SIZES: u8 = 9;
    pub(super) const CHECKSUMS: u8 = 10;
    pub(super) const BLOCKS: u8 = 11;
    pub(super) const UNPACKED_SIZES: u8 = 12;
    pub(super) const STREAM_COUNTS: u8 = 13;
    pub(super) const EMPTY_STREAMS: u8 = 14;
    pub(super) const EMPTY_FILES: u8 = 15;
    pub(super) const NAMES: u8 = 17;
    pub(super) const ENCODED_HEADER: u8 = 23;
    /// Says that a list follows in place. No archiver stores one elsewhere.
    pub(super) const INLINE: u8 = 0;
}

/// A file's part of a block's output.
#[derive(Clone, Copy)]
pub(super) struct Stream {
    pub(super) block: usize,
    pub(super) start: u64,
    pub(super) size: u64,
    pub(super) checksum: Option<u32>,
}

impl Stream {
    /// Cannot overflow, being at most the size of the block.
    pub(super) fn end(self) -> u64 {
        self.start + self.size
    }
}

#[derive(Default)]
pub(super) struct Directory {
    pub(super) blocks: Vec<Block>,
    /// In the order of the blocks, and of their output.
    pub(super) streams: Vec<Stream>,
}

impl Directory {
    pub(super) fn read(
        content: &RefCell<impl Read + Seek>,
        length: u64,
    ) -> io::Result<(Self, Vec<Entry>)> {
        let mut bytes = read_stored(&mut *content.borrow_mut(), length)?;
        if let [tag::ENCODED_HEADER, rest @ ..] = &bytes[..] {
            bytes = Self::parse(&mut Fields(rest), length)?.unpack_whole(content)?;
        }
        if bytes.is_empty() {
            return Ok(Default::default());
        }
        let fields = &mut Fields(&bytes);
        fields.expect(tag::HEADER)?;
        let has_streams = fields.accept(tag::MAIN_STREAMS);
        let directory = if has_streams { Self::parse(fields, length)? } else { Self::default() };
        let has_files = fields.accept(tag::FILES);
        let entries =
            if has_files { entries(fields, directory.streams.len())? } else { Vec::new() };
        fields.expect(tag::END)?;
        Ok((directory, entries))
    }

    pub(super) fn streams_of(&self, block: usize) -> impl Iterator<Item = (FileIndex, Stream)> {
        let first = self.streams.partition_point(|stream| stream.block < block);
        let streams = self.streams[first..].iter().take_while(move |stream| stream.block == block);
        (first..).map(FileIndex).zip(streams.copied())
    }

    fn parse(fields: &mut Fields, length: u64) -> io::Result<Self> {
        let packed = if fields.accept(tag::PACK_INFO) {
            packed_streams(fields, length)?
        } else {
            Vec::new()
        };
        let blocks =
            if fields.accept(tag::UNPACK_INFO) { blocks(fields, packed)? } else { Vec::new() };
        // Without this part each block is one stream, just as if the part were empty.
        let substreams =
            if fields.accept(tag::SUBSTREAMS) { &mut *fields } else { &mut Fields(&[tag::END]) };
        let streams = streams(substreams, &blocks)?;
        fields.expect(tag::END)?;
        Ok(Self { blocks, streams })
    }

    /// The directory proper is usually packed, as the one stream of a small directory.
    fn unpack_whole(&self, content: &RefCell<impl Read + Seek>) -> io::Result<Vec<u8>> {
        let [stream] = self.streams[..] else {
            return Err(damaged("it is not packed in one piece"));
        };
        Limit::Directory.check(stream.size)?;
        let unpack = || {
            let mut bytes = Vec::new();
            self.blocks[stream.block].decoder(content)?.read_to_end(&mut bytes)?;
            codec::verify(&bytes, stream.size, stream.checksum).map(|()| bytes)
        };
        unpack().map_err(|cause| {
            error::explained("cannot unpack the 7z directory", &error::while_unpacking(cause))
        })
    }
}

/// The bytes that the start header points to.
fn read_stored(content: &mut (impl Read + Seek), length: u64) -> io::Result<Vec<u8>> {
    let mut header = [0; START_HEADER_BYTES as usize];
    within(0, START_HEADER_BYTES, length)?;
    content.read_exact(&mut header)?;
    let (version, mut fields) = (header[6], Fields(&header[8..]));
    if version != 0 {
        return Err(error::unsupported(format_args!("version {version} of the 7z format")));
    } else if fields.checksum()? != crc32fast::hash(fields.0) {
        return Err(error::invalid("the 7z header is damaged: the checksum does not match"));
    }
    let (offset, size, checksum) = (fields.fixed(8)?, fields.fixed(8)?, fields.checksum()?);
    let place = within(offset.saturating_add(START_HEADER_BYTES), size, length)?;
    Limit::Directory.check(size)?;
    let mut bytes = vec![0; size as usize];
    content.seek(SeekFrom::Start(place.start))?;
    content.read_exact(&mut bytes)?;
    codec::verify(&bytes, size, Some(checksum)).map_err(damaged)?;
    Ok(bytes)
}

fn within(start: u64, size: u64, length: u64) -> io::Result<Range<u64>> {
    let end = start.checked_add(size).filter(|&end| end <= length);
    Ok(start..end.ok_or_else(|| error::invalid("the 7z archive ends too soon"))?)
}

fn packed_streams(fields: &mut Fields, length: u64) -> io::Result<Vec<Range<u64>>> {
    let mut start = fields.number()?.saturating_add(START_HEADER_BYTES);
    let count = fields.count()?;
    fields.expect(tag::SIZES)?;
    let stream = |_| within(start, fields.number()?, length).inspect(|place| start = place.end);
    let streams = (0..count).map(stream).collect::<io::Result<_>>()?;
    if fields.accept(tag::CHECKSUMS) {
        fields.checksums(count)?;
    }
    fields.expect(tag::END).map(|()| streams)
}

fn blocks(fields: &mut Fields, packed: Vec<Range<u64>>) -> io::Result<Vec<Block>> {
    fields.expect(tag::BLOCKS)?;
    let (count, mut packed) = (fields.count()?, packed.into_iter());
    fields.expect(tag::INLINE)?;
    let mut blocks: Vec<_> =
        (0..count).map(|_| Block::parse(fields, &mut packed)).collect::<io::Result<_>>()?;
    fields.expect(tag::UNPACKED_SIZES)?;
    blocks.iter_mut().try_for_each(|block| block.parse_sizes(fields))?;
    if fields.accept(tag::CHECKSUMS) {
        for (block, checksum) in blocks.iter_mut().zip(fields.checksums(count)?) {
            block.checksum = checksum;
        }
    }
    fields.expect(tag::END).map(|()| blocks)
}

fn streams(fields: &mut Fields, blocks: &[Block]) -> io::Result<Vec<Stream>> {
    let mut counts = vec![1; blocks.len()];
    if fields.accept(tag::STREAM_COUNTS) {
        counts = blocks.iter().map(|_| fields.count()).collect::<io::Result<_>>()?;
    }
    Limit::Names.check(counts.iter().map(|&count| count as u64).sum())?;
    if !fields.accept(tag::SIZES) && counts.iter().any(|&count| count > 1) {
        return Err(damaged("it lacks the sizes of the files"));
    }
    let mut streams = Vec::new();
    for (index, (block, count)) in blocks.iter().zip(counts).enumerate() {
        let (mut start, checksum) = (0, block.checksum.filter(|_| count == 1));
        for position in 1..=count {
            let rest = block.size() - start;
            let size = if position == count { rest } else { fields.number()? };
            if size > rest {
                return Err(damaged("a file is larger than its block"));
            }
            streams.push(Stream { block: index, start, size, checksum });
            start += size;
        }
    }
    if fields.accept(tag::CHECKSUMS) {
        let unchecked: Vec<_> = streams.iter_mut().filter(|it| it.checksum.is_none()).collect();
        for (checksum, stream) in fields.checksums(unchecked.len())?.into_iter().zip(unchecked) {
            stream.checksum = checksum;
        }
    }
    fields.expect(tag::END).map(|()| streams)
}

/// Files take the streams in order. An empty file has none, and is given the number after the last.
fn entries(fields: &mut Fields, stream_count: usize) -> io::Result<Vec<Entry>> {
    let count = fields.count()?;
    let (mut empty_streams, mut empty_files, mut names) = (None, None, None);
    while !fields.accept(tag::END) {
        match (fields.byte()?, Fields(fields.sized()?)) {
            (tag::EMPTY_STREAMS, property) => empty_streams = Some(property),
            (tag::EMPTY_FILES, property) => empty_files = Some(property),
            (tag::NAMES, property) => names = Some(property),
            _ => {}
        }
    }
    let flags = |property: Option<Fields>, count| {
        property.map_or_else(|| Ok(vec![false; count]), |mut property| property.flags(count))
    };
    let empty_streams = flags(empty_streams, count)?;
    let empty_count = empty_streams.iter().filter(|&&is_empty| is_empty).count();
    if count - empty_count != stream_count {
        return Err(damaged("its files and its data differ in number"));
    }
    let mut empty_files = flags(empty_files, empty_count)?.into_iter();
    let Some(mut names) = names else { return Ok(Vec::new()) };
    names.expect(tag::INLINE)?;

    let mut streams = (0..).map(FileIndex);
    let entry = |is_empty: bool| {
        let file = match is_empty {
            false => streams.next(),
            true => (empty_files.next() == Some(true)).then_some(FileIndex(stream_count)),
        };
        let name = name(&mut names)?;
        Ok(Entry::new(name.clone(), file.map_or(Node::Folder, Node::File)).respelt(name.as_bytes()))
    };
    empty_streams.into_iter().map(entry).collect()
}

fn name(names: &mut Fields) -> io::Result<String> {
    let mut units = Vec::new();
    while let unit @ 1.. = names.fixed(2)? {
        units.push(unit as u16);
    }
    Ok(String::from_utf16_lossy(&units))
}
