//! Finds room for cells, and takes back those that a collection left unmarked.
//!
//! Small cells live in blocks, each of one cell size. Allocation bumps a pointer through a run of
//! free cells; when the run is used up we sweep just far enough to find the next, and zero it. A
//! block with no marked cell goes back to the pool unswept, and one with no other is not swept either.

use super::attachments::Attachments;
use crate::HostValue;
use std::alloc::{self, Layout};
use std::ops::Range;
use std::ptr::NonNull;

use super::cell::{Cell, Header, LARGE};
use super::footprint::{Footprint, LARGE_OVERHEAD_BYTES};
use super::weak::{WEAK_ENTRY_BYTES, WeakTable};
use crate::Collection;

const BLOCK_BYTES: usize = 16 << 10;
const BLOCK_HEADER_BYTES: usize = size_of::<BlockHeader>();
const CHUNK_BLOCKS: usize = 32;
/// Blocks are bought in bulk, with one more to align them by. If the allocator aligned them, it would
/// touch every page to zero it.
const CHUNK: Layout = Layout::new::<[u8; (CHUNK_BLOCKS + 1) * BLOCK_BYTES]>();

/// More than a crowded heap can take between two collections.
const MARGIN_BYTES: usize = 3 * CHUNK.size();

pub(crate) const MAX_SMALL_BYTES: usize = 256;

/// The start of a block.
#[repr(C, align(8))]
struct BlockHeader {
    /// The last collection that reached one of its cells; 0 for none.
    mark: u8,
    /// How many that reached.
    marked_cells: u32,
}

impl BlockHeader {
    /// # Safety
    /// The address lies in a block that is in use. No other reference to its header exists.
    #[inline(always)]
    unsafe fn around<'a>(address: usize) -> &'a mut Self {
        // SAFETY: blocks are aligned to their size, and are zeroed before use.
        unsafe { &mut *((address & !(BLOCK_BYTES - 1)) as *mut Self) }
    }
}

fn cells_per_block(bytes: usize) -> usize {
    (BLOCK_BYTES - BLOCK_HEADER_BYTES) / bytes
}

/// Memory from the system allocator, given back on drop.
struct Allocation(NonNull<u8>, Layout);

impl Allocation {
    fn addresses(&self) -> Range<usize> {
        self.0.addr().get()..self.0.addr().get() + self.1.size()
    }
}

impl Drop for Allocation {
    fn drop(&mut self) {
        // SAFETY: the pointer came from the global allocator with this layout.
        unsafe { alloc::dealloc(self.0.as_ptr(), self.1) }
    }
}

/// The blocks of one cell size. Addresses are kept as integers.
#[derive(Default)]
pub(super) struct SizeClass {
    /// Zeroed free cells.
    pub(super) run: Range<usize>,
    /// What is left to sweep of the current block.
    sweeping: Range<usize>,
    blocks: Vec<usize>,
    /// The first this many blocks have not been swept since the last collection.
    unswept: usize,
}

pub(crate) struct Space {
    pub(super) classes: [SizeClass; MAX_SMALL_BYTES / 8 + 1],
    empty_blocks: Vec<usize>,
    /// The first this many of those are still zero.
    untouched_blocks: usize,
    chunks: Vec<Allocation>,
    large: Vec<Allocation>,
    pub(super) weak: WeakTable,
    pub(super) attachments: Attachments,
    /// The mark of the cells that survived the last collection. Never 0.
    epoch: u8,
    /// How many have begun since one last ended.
    unfinished_collections: u8,
    longest_run: usize,
    /// Bytes that survived the last collection or were handed out since.
    pub(super) used_bytes: usize,
    pub(super) footprint: Footprint,
    /// Whether [`Self::shrink`] could find nothing new.
    is_shrunk: bool,
}

impl Space {
    pub(crate) fn new(collection: Collection) -> Self {
        let longest_run = match collection {
            Collection::Paced => usize::MAX,
            // Every allocation then takes the slow path.
            Collection::Constant => 0,
        };
        Self {
            classes: std::array::from_fn(|_| SizeClass::default()),
            empty_blocks: Vec::new(),
            untouched_blocks: 0,
            chunks: Vec::new(),
            large: Vec::new(),
            weak: WeakTable::default(),
            attachments: Attachments::default(),
            epoch: 1,
            unfinished_collections: 0,
            longest_run,
            used_bytes: 0,
            footprint: Footprint::default(),
            is_shrunk: true,
        }
    }

    /// A zeroed cell from the current run, if that has one.
    ///
    /// # Safety
    /// `bytes` is a multiple of 8 in `8..=MAX_SMALL_BYTES`.
    #[inline(always)]
    pub(super) unsafe fn bump(&mut self, bytes: usize) -> Option<Cell> {
        // SAFETY: there is a class for each such size.
        let run = unsafe { &mut self.classes.get_unchecked_mut(bytes / 8).run };
        if run.start == run.end {
            return None;
        }
        let address = run.start;
        run.start += bytes;
        // SAFETY: a run that is not empty lies in a block.
        Some(Cell(unsafe { NonNull::new_unchecked(address as *mut Header) }))
    }

    /// A zeroed cell of `bytes`, header included; `None` if the system or the footprint has no room.
    #[inline(always)]
    pub(super) fn allocate(&mut self, bytes: usize) -> Option<Cell> {
        let bytes = bytes.max(1).checked_next_multiple_of(8)?;
        if bytes > MAX_SMALL_BYTES || cfg!(feature = "separate-cells") {
            return self.allocate_large(bytes);
        }
        while self.classes[bytes / 8].run.is_empty() {
            self.advance(bytes)?;
        }
        // SAFETY: the size was rounded and bounded above.
        unsafe { self.bump(bytes) }
    }

    #[inline(never)]
    fn allocate_large(&mut self, bytes: usize) -> Option<Cell> {
        let layout = Layout::from_size_align(bytes, 8).ok()?;
        self.make_way(bytes + LARGE_OVERHEAD_BYTES)?;
        self.large.try_reserve(1).ok()?;
        // SAFETY: the size is not zero.
        let memory = NonNull::new(unsafe { alloc::alloc_zeroed(layout) })?;
        self.footprint.large_bytes += bytes + LARGE_OVERHEAD_BYTES;
        self.large.push(Allocation(memory, layout));
        self.used_bytes += bytes;
        let cell = Cell(memory.cast());
        cell.header().flags = LARGE;
        Some(cell)
    }

    /// Takes one step toward a new run: sweeps on, or moves to another block.
    #[inline(never)]
    fn advance(&mut self, bytes: usize) -> Option<()> {
        let cells_of = |block: usize| {
            let start = block + BLOCK_HEADER_BYTES;
            start..start + cells_per_block(bytes) * bytes
        };
        let class = &mut self.classes[bytes / 8];
        if !class.sweeping.is_empty() {
            class.run = next_free_run(&mut class.sweeping, bytes, self.epoch, self.longest_run);
            // SAFETY: the run is a range of dead cells within one block.
            unsafe { (class.run.start as *mut u8).write_bytes(0, class.run.len()) };
        } else if class.unswept > 0 {
            class.unswept -= 1;
            let block = class.blocks[class.unswept];
            // SAFETY: the block is in use.
            if unsafe { BlockHeader::around(block) }.marked_cells as usize != cells_per_block(bytes)
            {
                class.sweeping = cells_of(block);
            }
        } else {
            let block = self.zeroed_block()?;
            let class = &mut self.classes[bytes / 8];
            class.blocks.push(block);
            let target = if self.longest_run > 0 { &mut class.run } else { &mut class.sweeping };
            *target = cells_of(block);
        }
        self.used_bytes += self.classes[bytes / 8].run.len();
        Some(())
    }

    fn zeroed_block(&mut self) -> Option<usize> {
        if self.empty_blocks.is_empty() {
            self.make_way(CHUNK.size())?;
            // SAFETY: the size is not zero.
            let chunk = NonNull::new(unsafe { alloc::alloc_zeroed(CHUNK) })?;
            self.footprint.chunk_bytes += CHUNK.size();
            self.chunks.push(Allocation(chunk, CHUNK));
            let start = (chunk.as_ptr() as usize).next_multiple_of(BLOCK_BYTES);
            self.empty_blocks.extend((0..CHUNK_BLOCKS).rev().map(|it| start + it * BLOCK_BYTES));
            self.untouched_blocks = CHUNK_BLOCKS;
        }
        let block = self.empty_blocks.pop()?;
        if self.empty_blocks.len() < self.untouched_blocks {
            self.untouched_blocks -= 1;
        } else {
            // SAFETY: the block lies in one of our chunks and holds no live cell.
            unsafe { (block as *mut u8).write_bytes(0, BLOCK_BYTES) };
        }
        Some(block)
    }

    /// How much more may be taken from the system before the heap is crowded.
    pub(super) fn headroom(&self) -> usize {
        self.footprint.share_left().saturating_sub(MARGIN_BYTES)
    }

    /// Whether allocating `bytes`, and a little after them, might pass the limit on the footprint.
    #[inline]
    pub(super) fn is_crowded(&self, bytes: usize) -> bool {
        bytes >= self.headroom()
            && (bytes > MAX_SMALL_BYTES / 2 || self.empty_blocks.len() < CHUNK_BLOCKS)
    }

    /// `None` if this much more may not be taken from the system.
    fn make_way(&mut self, bytes: usize) -> Option<()> {
        if !self.footprint.can_take(bytes) {
            self.shrink();
        }
        self.footprint.can_take(bytes).then_some(())
    }

    /// Frees the chunks whose blocks are all empty, and trims the footprint.
    #[cold]
    pub(super) fn shrink(&mut self) {
        if std::mem::replace(&mut self.is_shrunk, true) {
            return;
        }
        let blocks = &mut self.empty_blocks;
        blocks.sort_unstable();
        self.untouched_blocks = 0;
        let mut is_freed = vec![false; blocks.len()];
        self.chunks.retain(|chunk| {
            let [first, end] = [chunk.addresses().start, chunk.addresses().end]
                .map(|address| blocks.partition_point(|&block| block < address));
            let is_empty = end - first == CHUNK_BLOCKS;
            is_freed[first..end].fill(is_empty);
            !is_empty
        });
        let mut is_freed = is_freed.into_iter();
        blocks.retain(|_| is_freed.next() == Some(false));
        let kept = self.chunks.len() * CHUNK.size();
        self.footprint.note_freed(self.footprint.chunk_bytes - kept);
        self.footprint.chunk_bytes = kept;
        self.footprint.trim();
    }

    /// Unmarks every cell, by changing what counts as a mark. A dead cell that was never swept may
    /// look marked again when the count wraps; that only delays its reuse.
    ///
    /// Nothing is swept until the collection ends, so it may be given up half way. Gives false if it
    /// must not be, since the count would come round to a mark that live cells still have.
    pub(super) fn begin_collection(&mut self) -> bool {
        self.epoch = self.epoch.checked_add(1).unwrap_or(1);
        for class in &mut self.classes {
            (class.sweeping, class.unswept) = (0..0, 0);
        }
        self.unfinished_collections += 1;
        self.unfinished_collections < u8::MAX / 2
    }

    /// Marks a cell; false if it was marked already.
    #[inline]
    pub(super) fn mark(&self, cell: Cell) -> bool {
        let header = cell.header();
        if header.mark == self.epoch {
            return false;
        }
        header.mark = self.epoch;
        if header.flags & LARGE == 0 {
            // SAFETY: a small cell lies in a block.
            let block = unsafe { BlockHeader::around(cell.to_slot() as usize) };
            let earlier = if block.mark == self.epoch { block.marked_cells } else { 0 };
            (block.mark, block.marked_cells) = (self.epoch, earlier.wrapping_add(1));
        }
        true
    }

    /// For when all is marked. Gives the size of what is left.
    pub(super) fn drop_dead_weak(&mut self) -> usize {
        let is_live = |cell: &Cell| cell.header().mark == self.epoch;
        self.weak.retain(|holder, target| is_live(holder) && is_live(target));
        self.weak.shrink_to(2 * self.weak.len());
        self.weak.len() * WEAK_ENTRY_BYTES
    }

    /// Once all is marked. Gives the host's values that nothing holds, and the size of the others.
    pub(super) fn detach_dead(&mut self) -> (Vec<HostValue>, usize) {
        self.attachments.take_dead(|cell| cell.header().mark == self.epoch)
    }

    /// Gives the size of the lists that it went through.
    pub(super) fn end_collection(&mut self, live_bytes: usize) -> usize {
        let epoch = self.epoch;
        let blocks: usize = self.classes.iter().map(|class| class.blocks.len()).sum();
        for class in &mut self.classes {
            // SAFETY: the block is in use.
            let is_empty = |block: &mut usize| unsafe { BlockHeader::around(*block) }.mark != epoch;
            self.empty_blocks.extend(class.blocks.extract_if(.., is_empty));
            (class.run, class.unswept) = (0..0, class.blocks.len());
        }
        self.large.retain(|memory| Cell(memory.0.cast()).header().mark == epoch);
        self.footprint.recount_large(self.large.iter().map(Allocation::addresses));
        (self.used_bytes, self.unfinished_collections, self.is_shrunk) = (live_bytes, 0, false);
        if self.is_crowded(MAX_SMALL_BYTES) {
            self.shrink();
        }
        blocks * size_of::<usize>()
    }
}

/// Takes live cells off the front of `cells`, then takes and gives the dead ones that follow.
fn next_free_run(
    cells: &mut Range<usize>,
    bytes: usize,
    epoch: u8,
    longest: usize,
) -> Range<usize> {
    // SAFETY: every cell of a block in use starts with a header, if only a zeroed one.
    let is_live = |address: usize| unsafe { (*(address as *const Header)).mark } == epoch;
    while cells.start < cells.end && is_live(cells.start) {
        cells.start += bytes;
    }
    let start = cells.start;
    while cells.start < cells.end && cells.start - start <= longest && !is_live(cells.start) {
        cells.start += bytes;
    }
    start..cells.start
}
