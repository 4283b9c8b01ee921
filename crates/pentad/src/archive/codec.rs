//! Starts decoders, once the memory that their headers ask for is known to be within bounds.

use std::io::{self, Read};

use lzma_rust2::{Lzma2Reader, LzmaReader, XzReader};
use ppmd_rust::Ppmd7Decoder;

use super::error;
use super::limits::{Budget, Limit};

/// Data cannot refer further back than its own size, so a larger dictionary is of no use.
fn dictionary(wanted: u32, size: u64, memory: &Budget) -> io::Result<u32> {
    let needed = wanted.min(size.try_into().unwrap_or(u32::MAX)).max(lzma_rust2::DICT_SIZE_MIN);
    memory.spend(needed.into()).map(|()| needed)
}

/// The properties of LZMA and of PPMd: a byte for the model, and a size in memory.
fn model_and_memory(properties: &[u8]) -> io::Result<(u8, u32)> {
    match *properties {
        [model, a, b, c, d, ..] => Ok((model, u32::from_le_bytes([a, b, c, d]))),
        _ => Err(bad_properties()),
    }
}

pub(super) fn bad_properties() -> io::Error {
    error::invalid("the compression method has invalid properties")
}

pub(super) fn lzma<R: Read>(
    packed: R,
    properties: &[u8],
    size: u64,
    memory: &Budget,
) -> io::Result<LzmaReader<R>> {
    let (model, wanted) = model_and_memory(properties)?;
    LzmaReader::new_with_props(packed, size, model, dictionary(wanted, size, memory)?, None)
}

pub(super) fn lzma2<R: Read>(
    packed: R,
    properties: &[u8],
    size: u64,
    memory: &Budget,
) -> io::Result<Lzma2Reader<R>> {
    let wanted = match *properties {
        [code @ 0..40] => (2 + u32::from(code % 2)) << (code / 2 + 11),
        [40] => u32::MAX,
        _ => return Err(bad_properties()),
    };
    Ok(Lzma2Reader::new(packed, dictionary(wanted, size, memory)?, None))
}

pub(super) fn ppmd<R: Read>(
    packed: R,
    properties: &[u8],
    memory: &Budget,
) -> io::Result<Ppmd7Decoder<R>> {
    let (order, wanted) = model_and_memory(properties)?;
    memory.spend(wanted.into())?;
    Ppmd7Decoder::new(packed, order.into(), wanted).map_err(error::invalid)
}

/// XZ names its dictionary in each block, so the decoder applies the limit as it reads.
pub(super) fn read_xz(packed: impl Read, budget: &Budget) -> io::Result<Vec<u8>> {
    let kib = lzma_rust2::lzma2_get_memory_usage(Limit::Dictionary.max() as u32);
    budget.read(XzReader::new_mem_limit(packed, false, kib)).map_err(|error| match error.kind() {
        io::ErrorKind::OutOfMemory => Limit::Dictionary.error(),
        _ => error,
    })
}

pub(super) fn verify(bytes: &[u8], size: u64, checksum: Option<u32>) -> io::Result<()> {
    if bytes.len() as u64 != size {
        Err(error::invalid(format_args!("there are {} bytes, not {size}", bytes.len())))
    } else if checksum.is_some_and(|checksum| checksum != crc32fast::hash(bytes)) {
        Err(error::invalid("the checksum does not match"))
    } else {
        Ok(())
    }
}
