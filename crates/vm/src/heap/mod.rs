//! The garbage-collected heap: precise, non-moving, mark and lazy sweep.
//!
//! Allocating never collects. The machine first asks [`Heap::is_due`] and collects while its roots
//! are in order, so a cell under construction needs no protection.

mod any;
mod attachments;
mod cell;
mod footprint;
mod hash_array;
mod mark;
#[cfg(jit)]
pub(crate) mod offsets;
mod space;
mod table;
mod text;
mod weak;

pub(crate) use any::Any;
pub(crate) use cell::{Cell, HEADER_BYTES, Sequence, element_trap, usable};
pub(crate) use hash_array::{HashArray, Key, Probe, with_key};
pub(crate) use mark::Marker;
pub(crate) use space::{MAX_SMALL_BYTES, Space};
pub(crate) use table::{Table, TableEntry};
pub(crate) use text::{CodeUnit, Text, with_unit};
pub(crate) use weak::WEAK_ENTRY_BYTES;

use pentad_bytecode::{Type, Unit};

use crate::layout::{Element, Layouts, SLOT_BYTES, Shape, ShapeId};
use crate::machine::Watch;
use crate::{Collection, Limits, Trap};
use cell::SequenceCell;
use text::Letters;

/// The least that may be allocated between two collections.
const MIN_GROWTH_BYTES: usize = 4 << 20;

/// A heap doubles between two collections. A small one triples, as long as it grows by no more than this.
const MAX_QUICK_GROWTH_BYTES: usize = 16 << 20;

/// The least that may be allocated, once the heap has taken nearly all that it may from the system.
const CROWDED_GROWTH_BYTES: usize = 256 << 10;

pub(crate) struct Heap<'a> {
    space: Space,
    layouts: &'a Layouts,
    limits: Limits,
    /// The size at which the next collection is due.
    threshold: usize,
    /// The size after the last one.
    settled: usize,
    /// Below this size, none can be due for any reason.
    calm: usize,
    /// By unit.
    text_shapes: [ShapeId; 2],
    letters: Box<Letters>,
}

impl<'a> Heap<'a> {
    /// The cells of `space` must have the shapes that their headers name in `layouts`.
    pub(crate) fn new(space: Space, layouts: &'a Layouts, limits: Limits) -> Self {
        let text_shapes = [Unit::Byte, Unit::Wide].map(|unit| layouts.shape_of(Type::Str(unit)));
        let letters = Box::default();
        let mut heap = Self {
            space,
            layouts,
            limits,
            threshold: 0,
            settled: 0,
            calm: 0,
            text_shapes,
            letters,
        };
        heap.space.footprint.limit = limits.heap_bytes;
        heap.pace();
        heap
    }

    pub(crate) fn into_space(self) -> Space {
        self.space
    }

    fn pace(&mut self) {
        let live = self.space.used_bytes;
        self.settled = live;
        self.threshold = match self.limits.collection {
            Collection::Paced => {
                let quick = live.saturating_mul(2).clamp(MIN_GROWTH_BYTES, MAX_QUICK_GROWTH_BYTES);
                live.saturating_add(live.max(quick)).min(self.limits.heap_bytes)
            }
            Collection::Constant => 0,
        };
        // New cells never take twice their size, but for the rest of a chunk.
        self.calm = self.threshold.min(live.saturating_add(self.space.headroom() / 2));
    }

    /// A quick test that, if true, spares the asking of [`Self::is_due`].
    #[inline(always)]
    pub(crate) fn is_calm(&self, bytes: usize) -> bool {
        self.space.used_bytes.saturating_add(bytes) < self.calm
    }

    /// Whether to collect before allocating `bytes`.
    #[inline]
    pub(crate) fn is_due(&self, bytes: usize) -> bool {
        let wanted = self.space.used_bytes.saturating_add(bytes);
        wanted >= self.threshold
            || (wanted >= self.settled + CROWDED_GROWTH_BYTES && self.space.is_crowded(bytes))
    }

    /// On reachable bytes.
    pub(crate) fn limit(&self) -> usize {
        self.limits.heap_bytes
    }

    /// What may be held outside the heap.
    #[inline]
    pub(crate) fn room(&self) -> usize {
        self.space.footprint.room()
    }

    /// Whether that is too little for the longest result that the heap could take.
    #[inline]
    pub(crate) fn is_cramped(&self) -> bool {
        self.room() < self.limits.heap_bytes.min(usize::MAX / 4)
    }

    pub(crate) fn may_have_much_garbage(&self) -> bool {
        self.space.used_bytes - self.settled > CROWDED_GROWTH_BYTES.max(self.limits.heap_bytes / 8)
    }

    /// Gives the system what is not in use.
    pub(crate) fn shrink(&mut self) {
        self.space.shrink();
    }

    /// Says how much is held outside the heap now.
    #[inline]
    pub(crate) fn set_aside(&mut self, bytes: usize) {
        self.space.footprint.aside_bytes = bytes;
    }

    /// Frees every cell that `visit_roots` does not lead to, and shows the others to `meet`; gives
    /// the bytes to charge. `visit_roots` gives the size of the roots.
    ///
    /// If the watch stops it, nothing is freed.
    pub(crate) fn collect(
        &mut self,
        watch: &Watch,
        visit_roots: impl FnOnce(&mut Marker) -> usize,
        meet: impl FnMut(Cell),
    ) -> Result<usize, Trap> {
        *self.letters = Letters::default();
        let may_give_up = self.space.begin_collection();
        let mut marker = Marker::new(&self.space, self.layouts, may_give_up.then_some(watch));
        let root_bytes = visit_roots(&mut marker);
        let live_bytes = marker.finish(meet)? + self.space.drop_dead_weak();
        // Their destructors are the host's code, so they run only once the heap is in order.
        let (_detached, attached_bytes) = self.space.detach_dead();
        let live_bytes = live_bytes + attached_bytes;
        let swept_bytes = self.space.end_collection(live_bytes);
        self.pace();
        Ok(live_bytes.max(root_bytes).max(swept_bytes))
    }

    /// The fast path of `new`: a zeroed record, if one is ready.
    ///
    /// # Safety
    /// `bytes` is the size of a record of that shape, and at most [`MAX_SMALL_BYTES`].
    #[inline(always)]
    pub(crate) unsafe fn try_record(&mut self, shape: ShapeId, bytes: usize) -> Option<Cell> {
        // SAFETY: a record is a header and whole slots.
        let cell = unsafe { self.space.bump(bytes) }?;
        cell.header().shape = shape;
        Some(cell)
    }

    pub(crate) fn record_bytes(slots: u32) -> usize {
        HEADER_BYTES + (slots * SLOT_BYTES) as usize
    }

    pub(crate) fn record(&mut self, shape: ShapeId) -> Result<Cell, Trap> {
        let cell = self.allocate(Self::record_bytes(self.layouts.record_slots(shape)))?;
        cell.header().shape = shape;
        Ok(cell)
    }

    /// An array of `length` zero elements.
    pub(crate) fn sequence(&mut self, shape: ShapeId, length: usize) -> Result<Sequence, Trap> {
        let length = i32::try_from(length).map_err(|_| Trap::OutOfMemory)? as u32;
        let whole =
            self.element_bytes(shape, length as usize).saturating_add(size_of::<SequenceCell>());
        let is_inline = whole <= MAX_SMALL_BYTES;
        let cell = self.allocate(if is_inline { whole } else { size_of::<SequenceCell>() })?;
        cell.header().shape = shape;
        // SAFETY: `element_bytes` checked that the shape is a sequence.
        let sequence = unsafe { Sequence::new(cell) };
        sequence.fields().data = sequence.inline_data();
        if is_inline {
            sequence.fields().capacity = length;
        } else {
            self.move_elements(sequence, length)?;
        }
        sequence.fields().length = length;
        Ok(sequence)
    }

    /// A string or packed array whose elements are these native-endian bytes.
    pub(crate) fn packed(&mut self, shape: ShapeId, bytes: &[u8]) -> Result<Cell, Trap> {
        match self.layouts.shapes[shape] {
            Shape::Text(Unit::Byte) => self.text(bytes).map(Text::cell),
            Shape::Text(Unit::Wide) => {
                let units = bytes.as_chunks().0.iter().map(|&pair| u16::from_ne_bytes(pair));
                let fill =
                    |room: &mut [u16]| room.iter_mut().zip(units).for_each(|(to, unit)| *to = unit);
                self.text_with(bytes.len() / 2, fill).map(Text::cell)
            }
            Shape::Sequence(Element::Packed(element)) => {
                let array = self.sequence(shape, bytes.len().div_ceil(element.size() as usize))?;
                // SAFETY: the new array has room for the bytes, and does not overlap them.
                unsafe { array.data().copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
                Ok(array.cell())
            }
            _ => unreachable!("only scalars can be made from bytes"),
        }
    }

    /// The capacity to grow to, if `length` elements do not fit.
    pub(crate) fn capacity_for(array: Sequence, length: u32) -> Option<u32> {
        let capacity = array.fields().capacity;
        (length > capacity)
            .then(|| length.max(capacity.saturating_mul(2).min(i32::MAX as u32)).max(4))
    }

    pub(crate) fn resize(&mut self, array: Sequence, length: u32) -> Result<(), Trap> {
        if let Some(capacity) = Self::capacity_for(array, length) {
            self.move_elements(array, capacity)?;
        } else if length < array.len() {
            let [kept, all] = [length, array.len()]
                .map(|count| self.element_bytes(array.cell().shape(), count as usize));
            // SAFETY: both offsets are within the array's elements.
            unsafe { array.data().add(kept).write_bytes(0, all - kept) };
        }
        array.fields().length = length;
        Ok(())
    }

    fn move_elements(&mut self, sequence: Sequence, capacity: u32) -> Result<(), Trap> {
        let shape = sequence.cell().shape();
        let bytes = self.element_bytes(shape, capacity as usize);
        let data = self.allocate(bytes.saturating_add(HEADER_BYTES))?.slot(0).cast::<u8>();
        let used = self.element_bytes(shape, sequence.len() as usize);
        // SAFETY: the new buffer is fresh, and larger than the old one.
        unsafe { data.copy_from_nonoverlapping(sequence.data(), used) };
        let fields = sequence.fields();
        (fields.data, fields.capacity) = (data, capacity);
        Ok(())
    }

    pub(crate) fn element_bytes(&self, shape: ShapeId, count: usize) -> usize {
        self.layouts.element(shape).expect("the shape is a sequence").stride().saturating_mul(count)
    }

    /// Why this much cannot be allocated now, if that is so.
    #[inline]
    pub(crate) fn refusal(&self, bytes: usize) -> Option<Trap> {
        let is_over = self.space.used_bytes.saturating_add(bytes) > self.limits.heap_bytes;
        if is_over { Some(Trap::OutOfMemory) } else { None }
    }

    #[inline]
    fn allocate(&mut self, bytes: usize) -> Result<Cell, Trap> {
        if let Some(trap) = self.refusal(bytes) {
            return Err(trap);
        }
        let Some(cell) = self.space.allocate(bytes) else { return Err(Trap::OutOfMemory) };
        Ok(cell)
    }
}
