//! Handles to heap cells.
//!
//! Making a handle is the unsafe step: the maker promises that the cell is live and of the right
//! kind, and that the handle is not used after a collection in which the cell was unreachable.
//! Cells never move.

use std::ptr::NonNull;

use crate::Trap;
use crate::layout::{SLOT_BYTES, ShapeId};

/// The first word of every cell. All zeros is a valid header.
#[repr(C, align(8))]
pub(super) struct Header {
    pub(super) shape: ShapeId,
    /// The last collection that reached the cell; 0 for none.
    pub(super) mark: u8,
    pub(super) is_deleted: bool,
    /// For an object that poses as an ancestor, how far up that is.
    pub(super) posed_generations: u8,
    pub(super) flags: u8,
}

pub(super) const RETIRED: u8 = 1;
/// Allocated on its own rather than in a block.
pub(super) const LARGE: u8 = 2;
/// A string keeps a hash of one of these two kinds, or none.
pub(super) const FIXED_HASH: u8 = 4;
pub(super) const SEEDED_HASH: u8 = 8;
/// The strings of a buffer have been added to at the front.
pub(super) const GROWS_BOTH_WAYS: u8 = 16;

pub(crate) const HEADER_BYTES: usize = size_of::<Header>();

/// The cell of an array.
#[repr(C)]
pub(super) struct SequenceCell {
    header: Header,
    pub(super) length: u32,
    pub(super) capacity: u32,
    /// The elements: either right after this struct, or in the body of a cell of their own.
    /// Those past `length` are zero.
    pub(super) data: *mut u8,
}

/// Any cell.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub(crate) struct Cell(pub(super) NonNull<Header>);

impl Cell {
    /// # Safety
    /// `slot` is 0 or the address of a live cell.
    #[inline(always)]
    pub(crate) unsafe fn from_slot(slot: u64) -> Option<Self> {
        NonNull::new(slot as *mut Header).map(Self)
    }

    #[inline(always)]
    pub(crate) fn to_slot(self) -> u64 {
        self.0.as_ptr() as u64
    }

    #[inline(always)]
    pub(super) fn header<'a>(self) -> &'a mut Header {
        // SAFETY: the cell is live, and no caller holds the reference across another call.
        unsafe { &mut *self.0.as_ptr() }
    }

    #[inline(always)]
    pub(crate) fn shape(self) -> ShapeId {
        self.header().shape
    }

    /// # Safety
    /// `shape` describes the cell's contents in the layouts that it will be used with.
    pub(crate) unsafe fn set_shape(self, shape: ShapeId) {
        self.header().shape = shape;
    }

    #[inline(always)]
    pub(crate) fn is_deleted(self) -> bool {
        self.header().is_deleted
    }

    pub(crate) fn delete(self) {
        self.header().is_deleted = true;
    }

    #[inline(always)]
    pub(crate) fn is_retired(self) -> bool {
        self.header().flags & RETIRED != 0
    }

    pub(crate) fn retire(self) {
        self.header().flags |= RETIRED;
    }

    #[inline(always)]
    pub(crate) fn posed_generations(self) -> u8 {
        self.header().posed_generations
    }

    pub(crate) fn pose(self, generations: u8) {
        self.header().posed_generations = generations;
    }

    /// The length of an array or string.
    ///
    /// # Safety
    /// The cell is one of those.
    #[inline(always)]
    pub(crate) unsafe fn count(self) -> u32 {
        // SAFETY: both start with a header and a length.
        unsafe { self.slot(0).cast::<u32>().read() }
    }

    /// The address of a record's slot. Using it is the caller's affair.
    #[inline(always)]
    pub(crate) fn slot(self, slot: u32) -> *mut u64 {
        self.0.as_ptr().wrapping_add(1).cast::<u64>().wrapping_add(slot as usize)
    }
}

const _: () = assert!(HEADER_BYTES == SLOT_BYTES as usize);

/// The cell, unless the reference is null or deleted.
pub(crate) fn usable(cell: Option<Cell>) -> Result<Cell, Trap> {
    match cell {
        None => Err(Trap::Null),
        Some(cell) if cell.is_deleted() => Err(Trap::Deleted),
        Some(cell) => Ok(cell),
    }
}

/// Says why there is no such element.
///
/// # Safety
/// The slot holds an array.
pub(crate) unsafe fn element_trap(array: u64, index: i32) -> Trap {
    // SAFETY: promised by the caller.
    match unsafe { usable(Cell::from_slot(array)).map(|cell| Sequence::new(cell)) } {
        Ok(array) => Trap::Index { index: index.into(), length: array.len() },
        Err(trap) => trap,
    }
}

/// An array.
#[derive(Clone, Copy)]
pub(crate) struct Sequence(Cell);

impl Sequence {
    /// # Safety
    /// The cell's shape is a sequence.
    #[inline(always)]
    pub(crate) unsafe fn new(cell: Cell) -> Self {
        Self(cell)
    }

    pub(crate) fn cell(self) -> Cell {
        self.0
    }

    #[inline(always)]
    pub(super) fn fields<'a>(self) -> &'a mut SequenceCell {
        // SAFETY: as for `Cell::header`, and `new` was promised a sequence.
        unsafe { self.0.0.cast().as_mut() }
    }

    /// A deleted array has length 0, so its bounds check also catches its deletion.
    #[inline(always)]
    pub(crate) fn len(self) -> u32 {
        self.fields().length
    }

    #[inline(always)]
    pub(crate) fn data(self) -> *mut u8 {
        self.fields().data
    }

    /// Makes it longer, if that takes no more room.
    #[inline(always)]
    pub(crate) fn try_grow(self, length: u32) -> bool {
        let fields = self.fields();
        let fits = length > fields.length && length <= fields.capacity;
        if fits {
            fields.length = length;
        }
        fits
    }

    /// Lets go of the elements.
    pub(crate) fn delete(self) {
        self.0.delete();
        let data = self.inline_data();
        let fields = self.fields();
        (fields.length, fields.capacity, fields.data) = (0, 0, data);
    }

    pub(super) fn inline_data(self) -> *mut u8 {
        self.0.0.as_ptr().cast::<SequenceCell>().wrapping_add(1).cast()
    }

    /// The separate cell that holds the elements, if there is one.
    pub(super) fn buffer(self) -> Option<Cell> {
        let data = self.data();
        if data == self.inline_data() {
            return None;
        }
        NonNull::new(data.wrapping_sub(HEADER_BYTES).cast()).map(Cell)
    }

    /// # Safety
    /// The elements are `T`s, and nothing else touches them while the slice is in use.
    pub(crate) unsafe fn as_slice<'a, T>(self) -> &'a [T] {
        // SAFETY: `data` holds `length` initialised elements, aligned to a slot.
        unsafe { std::slice::from_raw_parts(self.data().cast(), self.len() as usize) }
    }

    /// # Safety
    /// As for [`Self::as_slice`].
    pub(crate) unsafe fn as_mut_slice<'a, T>(self) -> &'a mut [T] {
        // SAFETY: as above.
        unsafe { std::slice::from_raw_parts_mut(self.data().cast(), self.len() as usize) }
    }
}
