//! Zip archives.

use std::io::{self, Read, Seek};

use zip::read::ZipFile;
use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

#[cfg(feature = "all-archives")]
use super::codec;
use super::error;
use super::limits::{Budget, Limit, Ration, Rationed};
use super::tree::{Entry, FileIndex, Node, SEPARATORS};

pub(super) struct Zip<R>(ZipArchive<Rationed<R>>);

impl<R: Read + Seek> Zip<R> {
    pub(super) fn open(content: R, length: u64) -> io::Result<(Self, Vec<Entry>)> {
        let ration = Ration::for_directory();
        let zip = ZipArchive::new(ration.apply(content));
        ration.check()?;
        let zip = Self(zip.map_err(|cause| match cause {
            ZipError::InvalidArchive(problem) => {
                error::invalid(format_args!("the zip directory is missing or damaged ({problem})"))
            }
            other => other.into(),
        })?);
        Limit::Directory.check(length.saturating_sub(zip.0.central_directory_start()))?;
        ration.renew_for_files(0);
        let entries = (0..zip.0.len()).map(|index| zip.entry(index)).collect::<Result<_, _>>()?;
        Ok((zip, entries))
    }

    fn entry(&self, index: usize) -> Result<Entry, ZipError> {
        let file = self.0.by_index_data(index)?;
        let name = file.name()?;
        let is_folder = name.ends_with(SEPARATORS);
        let node = if is_folder { Node::Folder } else { Node::File(FileIndex(index)) };
        let entry = Entry::new(name.as_ref().into(), node);
        Ok(if name.is_ascii() { entry } else { entry.respelt(file.name_raw()) })
    }

    pub(super) fn read(
        &mut self,
        FileIndex(index): FileIndex,
        budget: &Budget,
    ) -> io::Result<Vec<u8>> {
        let file = self.0.by_index_raw(index)?;
        if file.encrypted() {
            return Err(error::encrypted());
        }
        let method = match file.compression() {
            CompressionMethod::STORE | CompressionMethod::DEFLATE => {
                budget.check(file.size())?;
                drop(file);
                return budget.read(self.0.by_index(index)?).map_err(error::while_unpacking);
            }
            CompressionMethod::BZIP2 => Method::Bzip2,
            CompressionMethod::LZMA => Method::Lzma,
            CompressionMethod::XZ => Method::Xz,
            other => {
                #[expect(deprecated, reason = "nothing else gives the number")]
                let number = other.to_u16();
                return Err(error::unsupported(format_args!("zip compression method {number}")));
            }
        };
        method.unpack(file, budget).map_err(error::while_unpacking)
    }
}

/// The methods that are decoded here, since the `zip` crate would not bound their memory.
#[derive(Clone, Copy)]
enum Method {
    Bzip2,
    Lzma,
    Xz,
}

impl Method {
    #[cfg(feature = "all-archives")]
    fn unpack(self, file: ZipFile<impl Read>, budget: &Budget) -> io::Result<Vec<u8>> {
        let (size, checksum) = (file.size(), file.crc32());
        budget.check(size)?;
        let mut packed = io::BufReader::new(file);
        let bytes = match self {
            Self::Bzip2 => budget.read(bzip2::bufread::BzDecoder::new(packed)),
            Self::Lzma => {
                // Two bytes of version and two of length come before the properties.
                let mut header = [0; 9];
                packed.read_exact(&mut header)?;
                let memory = Budget::new(Limit::Dictionary);
                budget.read(codec::lzma(packed, &header[4..], size, &memory)?)
            }
            Self::Xz => codec::read_xz(packed, budget),
        }?;
        codec::verify(&bytes, size, Some(checksum))?;
        Ok(bytes)
    }

    #[cfg(not(feature = "all-archives"))]
    fn unpack(self, _: ZipFile<impl Read>, _: &Budget) -> io::Result<Vec<u8>> {
        Err(error::needs_feature(match self {
            Self::Bzip2 => "a file packed with bzip2",
            Self::Lzma => "a file packed with LZMA",
            Self::Xz => "a file packed with XZ",
        }))
    }
}
