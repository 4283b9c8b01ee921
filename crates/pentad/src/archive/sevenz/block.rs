//! A 7z block: a tree of coders that turns packed streams into the bytes of consecutive files.
//!
//! The methods are those that GZDoom reads.

use std::cell::RefCell;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;

use lzma_rust2::filter::bcj::BcjReader;
use lzma_rust2::filter::bcj2::Bcj2Reader;
use lzma_rust2::filter::delta::DeltaReader;

use super::fields::{Fields, damaged};
use crate::archive::limits::{Budget, Limit};
use crate::archive::{codec, error};

/// The most that 7-Zip uses is 8 coders with 11 inputs, for an encrypted program.
const MAX_INPUTS: usize = 16;

type Decoder<'a> = Box<dyn Read + 'a>;

pub(super) struct Block {
    /// Parsed again when it is needed, as a [`Graph`] takes many times the memory.
    description: Box<[u8]>,
    /// Where its packed streams are in the archive.
    packed: Vec<Range<u64>>,
    /// The size of each coder's output.
    sizes: Vec<u64>,
    /// The coder whose output is the block's.
    root: usize,
    pub(super) checksum: Option<u32>,
}

impl Block {
    pub(super) fn parse(
        fields: &mut Fields,
        packed: &mut impl Iterator<Item = Range<u64>>,
    ) -> io::Result<Self> {
        let start = fields.0;
        let graph = Graph::parse(fields)?;
        let packed: Vec<_> = packed.take(graph.packed_count).collect();
        if packed.len() < graph.packed_count {
            return Err(damaged("a block lacks its packed data"));
        }
        let description = start[..start.len() - fields.0.len()].into();
        let sizes = vec![0; graph.coders.len()];
        Ok(Self { description, packed, sizes, root: graph.root, checksum: None })
    }

    /// The sizes come after the descriptions of all the blocks.
    pub(super) fn parse_sizes(&mut self, fields: &mut Fields) -> io::Result<()> {
        self.sizes.iter_mut().try_for_each(|size| fields.number().map(|number| *size = number))
    }

    pub(super) fn size(&self) -> u64 {
        self.sizes[self.root]
    }

    pub(super) fn decoder<'a>(
        &self,
        content: &'a RefCell<impl Read + Seek>,
    ) -> io::Result<Decoder<'a>> {
        let graph = Graph::parse(&mut Fields(&self.description))?;
        if graph.coders.iter().any(|coder| coder.method == Method::AES) {
            return Err(error::encrypted());
        }
        self.output_of(self.root, &graph, content, &Budget::new(Limit::Dictionary))
    }

    /// Ends, since no coder feeds two inputs and the root feeds none.
    fn output_of<'a>(
        &self,
        index: usize,
        graph: &Graph,
        content: &'a RefCell<impl Read + Seek>,
        memory: &Budget,
    ) -> io::Result<Decoder<'a>> {
        let (coder, size) = (&graph.coders[index], self.sizes[index]);
        let input = |source: &Source| match *source {
            Source::Packed(index) => {
                let Range { start, end } = self.packed[index];
                let stream = PackedStream { content, position: start }.take(end - start);
                Ok(Box::new(BufReader::new(stream)) as Decoder)
            }
            // Nothing would bound the work of an inner decoder whose output yields nothing.
            Source::Coder(_) if coder.method.is_compression() => {
                Err(error::unsupported("7z data that is compressed twice"))
            }
            Source::Coder(index) => self.output_of(index, graph, content, memory),
        };
        let inputs = graph.sources[coder.inputs.clone()].iter().map(input);
        let decoder = coder.decoder(inputs.collect::<io::Result<_>>()?, size, memory)?;
        Ok(Box::new(decoder.take(size)))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Method(u64);

impl Method {
    const COPY: Self = Self(0x00);
    const DELTA: Self = Self(0x03);
    const ARM64: Self = Self(0x0A);
    const LZMA2: Self = Self(0x21);
    const LZMA: Self = Self(0x03_0101);
    const PPMD: Self = Self(0x03_0401);
    const X86: Self = Self(0x0303_0103);
    const BCJ2: Self = Self(0x0303_011B);
    const POWERPC: Self = Self(0x0303_0205);
    const IA64: Self = Self(0x0303_0401);
    const ARM: Self = Self(0x0303_0501);
    const THUMB: Self = Self(0x0303_0701);
    const SPARC: Self = Self(0x0303_0805);
    const AES: Self = Self(0x06F1_0701);

    fn is_compression(self) -> bool {
        matches!(self, Self::LZMA | Self::LZMA2 | Self::PPMD)
    }
}

struct Coder<'a> {
    method: Method,
    properties: &'a [u8],
    /// Inputs are numbered through all the coders of a block.
    inputs: Range<usize>,
}

impl<'a> Coder<'a> {
    const ID_LENGTH: u8 = 0x0F;
    const HAS_STREAM_COUNTS: u8 = 0x10;
    const HAS_PROPERTIES: u8 = 0x20;

    fn parse(fields: &mut Fields<'a>, first_input: usize) -> io::Result<Self> {
        let flags = fields.byte()?;
        let id = fields.bytes((flags & Self::ID_LENGTH).into())?;
        let method = Method(id.iter().fold(0, |high, &low| high << 8 | u64::from(low)));
        let (inputs, outputs) = match flags & Self::HAS_STREAM_COUNTS {
            0 => (1, 1),
            _ => (fields.number()?, fields.number()?),
        };
        if id.len() > 8
            || outputs != 1
            || !(1..=(MAX_INPUTS - first_input) as u64).contains(&inputs)
        {
            return Err(damaged("a block has an invalid coder"));
        }
        let properties = if flags & Self::HAS_PROPERTIES == 0 { &[] } else { fields.sized()? };
        Ok(Self { method, properties, inputs: first_input..first_input + inputs as usize })
    }

    fn decoder<'r>(
        &self,
        inputs: Vec<Decoder<'r>>,
        size: u64,
        memory: &Budget,
    ) -> io::Result<Decoder<'r>> {
        if self.method == Method::BCJ2 {
            return Ok(Box::new(Bcj2Reader::try_new(inputs, size)?));
        }
        let Method(id) = self.method;
        let unsupported = || error::unsupported(format_args!("7z compression method {id:#x}"));
        let [input] = inputs.try_into().map_err(|_| unsupported())?;
        Ok(match (self.method, self.properties) {
            (Method::COPY, _) => input,
            (Method::LZMA, properties) => Box::new(codec::lzma(input, properties, size, memory)?),
            (Method::LZMA2, properties) => Box::new(codec::lzma2(input, properties, size, memory)?),
            (Method::PPMD, properties) => Box::new(codec::ppmd(input, properties, memory)?),
            (Method::DELTA, &[distance]) => {
                Box::new(DeltaReader::new(input, usize::from(distance) + 1))
            }
            (Method::X86, []) => Box::new(BcjReader::new_x86(input, 0)),
            (Method::POWERPC, []) => Box::new(BcjReader::new_ppc(input, 0)),
            (Method::IA64, []) => Box::new(BcjReader::new_ia64(input, 0)),
            (Method::ARM, []) => Box::new(BcjReader::new_arm(input, 0)),
            (Method::THUMB, []) => Box::new(BcjReader::new_arm_thumb(input, 0)),
            (Method::ARM64, []) => Box::new(BcjReader::new_arm64(input, 0)),
            (Method::SPARC, []) => Box::new(BcjReader::new_sparc(input, 0)),
            _ => return Err(unsupported()),
        })
    }
}

/// What feeds an input of a coder, by its number in the block.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    Packed(usize),
    Coder(usize),
}

struct Graph<'a> {
    coders: Vec<Coder<'a>>,
    /// By input. Each is there once.
    sources: Vec<Source>,
    root: usize,
    packed_count: usize,
}

impl<'a> Graph<'a> {
    fn parse(fields: &mut Fields<'a>) -> io::Result<Self> {
        let miswired = || damaged("a block's coders are not connected properly");
        let (mut coders, mut input_count) = (Vec::new(), 0);
        for _ in 0..fields.number()? {
            let coder = Coder::parse(fields, input_count)?;
            input_count = coder.inputs.end;
            coders.push(coder);
        }
        let mut number_below = |end: usize| match fields.number()? {
            number if number < end as u64 => Ok(number as usize),
            _ => Err(miswired()),
        };

        let mut sources = vec![None; input_count];
        let mut unbound: Vec<_> = (0..coders.len()).collect();
        for _ in 1..coders.len() {
            let (input, coder) = (number_below(input_count)?, number_below(coders.len())?);
            sources[input] = Some(Source::Coder(coder));
            unbound.retain(|&it| it != coder);
        }
        let [root] = unbound[..] else { return Err(miswired()) };

        let packed_count = input_count + 1 - coders.len();
        for packed in 0..packed_count {
            // A lone packed stream feeds the input that is left, so its number is not stored.
            let input = match packed_count {
                1 => sources.iter().position(Option::is_none).ok_or_else(miswired)?,
                _ => number_below(input_count)?,
            };
            sources[input] = Some(Source::Packed(packed));
        }
        // An input that was named twice leaves another without a source.
        let sources = sources.into_iter().collect::<Option<_>>().ok_or_else(miswired)?;
        Ok(Self { coders, sources, root, packed_count })
    }
}

/// Reads on from its own place in the archive, wherever others have read meanwhile.
struct PackedStream<'a, R> {
    content: &'a RefCell<R>,
    position: u64,
}

impl<R: Read + Seek> Read for PackedStream<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut content = self.content.borrow_mut();
        content.seek(SeekFrom::Start(self.position))?;
        content.read(buffer).inspect(|&count| self.position += count as u64)
    }
}

/// So many bytes of a block. It is an error if there are fewer.
pub(super) struct Exact<R>(io::Take<R>);

impl<R: Read> Exact<R> {
    pub(super) fn new(block: R, size: u64) -> Self {
        Self(block.take(size))
    }
}

impl<R: Read> Read for Exact<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.read(buffer)? {
            0 if self.0.limit() > 0 && !buffer.is_empty() => {
                Err(error::invalid("it ends too soon"))
            }
            count => Ok(count),
        }
    }
}
