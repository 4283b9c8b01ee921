//! The `.pbc` file: a fixed header, then the module.
//!
//! | Offset | Bytes | Holds |
//! |---|---|---|
//! | 0 | 4 | [`MAGIC`] |
//! | 4 | 2 | the format version |
//! | 6 | 4 | the length of the body |
//! | 10 | 4 | the CRC-32 of the body |
//!
//! All are little-endian. The first two fields keep their place in every version.

use crate::wire::{Malformed, Wire};
use crate::{Module, Verified, VerifyError, verify};

/// The first bytes of a `.pbc` file. No text file starts with them.
pub const MAGIC: [u8; 4] = *b"\0PBC";

/// The newest version. A file is written in the oldest that has all that it uses.
///
/// 1. The first.
/// 2. Adds `hash.find`, `hash.add`, `weak.set` and `weak.get`, and the [interface](crate::Interface).
pub const FORMAT_VERSION: u16 = 2;

const INTERFACE_VERSION: u16 = 2;

/// Why bytes were refused as a module.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    #[error("not a Pentad bytecode file")]
    NotBytecode,
    #[error(
        "the file has format version {0}, but this Pentad reads versions 1 to {FORMAT_VERSION}"
    )]
    Version(u16),
    #[error("the file is truncated")]
    Truncated,
    #[error("the file is corrupt: its checksum does not match")]
    Checksum,
    #[error("the file is malformed near byte {offset}: {reason}")]
    Malformed { offset: usize, reason: &'static str },
    #[error("the bytecode is invalid: {0}")]
    Invalid(#[from] VerifyError),
}

impl Verified {
    /// The module as a `.pbc` file. Equal modules give equal bytes.
    pub fn encode(&self) -> Vec<u8> {
        let mut body = Vec::new();
        self.module().encode(&mut body);
        let length = u32::try_from(body.len()).expect("a module is smaller than 4 GiB");
        let checksum = crc32fast::hash(&body);
        let version = oldest_version(self.module());
        [&MAGIC[..], &version.to_le_bytes(), &length.to_le_bytes(), &checksum.to_le_bytes(), &body]
            .concat()
    }

    /// Decodes and verifies a `.pbc` file. Any bytes give a module or an error.
    pub fn decode(file: &[u8]) -> Result<Self, LoadError> {
        let mut rest = file.strip_prefix(&MAGIC).ok_or(LoadError::NotBytecode)?;
        let version = u16::from_le_bytes(take(&mut rest)?);
        if !(1..=FORMAT_VERSION).contains(&version) {
            return Err(LoadError::Version(version));
        }
        let length = u32::from_le_bytes(take(&mut rest)?);
        let checksum = u32::from_le_bytes(take(&mut rest)?);
        let body = rest.get(..length as usize).ok_or(LoadError::Truncated)?;
        if crc32fast::hash(body) != checksum {
            return Err(LoadError::Checksum);
        }
        let reason = match Module::decode(&mut rest) {
            Ok(module) if module.interface.0.is_some() && version < INTERFACE_VERSION => {
                "bytes follow the module"
            }
            Ok(module) if oldest_version(&module) > version => {
                "an instruction is newer than the file's version"
            }
            Ok(module) if rest.is_empty() => return Ok(verify(module)?),
            Ok(_) => "bytes follow the module",
            Err(Malformed(reason)) => reason,
        };
        Err(LoadError::Malformed { offset: file.len() - rest.len(), reason })
    }
}

fn oldest_version(module: &Module) -> u16 {
    let code = module.functions.iter().flat_map(|function| &function.code);
    let interface = module.interface.0.as_ref().map(|_| INTERFACE_VERSION);
    code.map(|op| op.format_version()).chain(interface).max().unwrap_or(1)
}

fn take<const N: usize>(input: &mut &[u8]) -> Result<[u8; N], LoadError> {
    let (field, rest) = input.split_first_chunk().ok_or(LoadError::Truncated)?;
    *input = rest;
    Ok(*field)
}
