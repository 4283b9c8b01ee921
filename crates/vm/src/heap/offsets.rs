//! What compiled code must know of the heap: where things lie, in bytes, and a few constants.

use std::mem::offset_of;
use std::ops::Range;

use super::cell::{self, Header, SequenceCell};
use super::space::{SizeClass, Space};
use super::table::TableCell;
use super::text::{self, TextCell};
use super::{Any, Heap, TableEntry, hash_array};

pub(crate) const SHAPE: usize = offset_of!(Header, shape);
pub(crate) const IS_DELETED: usize = offset_of!(Header, is_deleted);
pub(crate) const POSED_GENERATIONS: usize = offset_of!(Header, posed_generations);
pub(crate) const FLAGS: usize = offset_of!(Header, flags);
pub(crate) const RETIRED: u8 = cell::RETIRED;

/// These two are the same for an array, a string and a table's list.
pub(crate) const LENGTH: usize = offset_of!(SequenceCell, length);
pub(crate) const DATA: usize = offset_of!(SequenceCell, data);
/// The same for an array and a table's list.
pub(crate) const CAPACITY: usize = offset_of!(SequenceCell, capacity);
const _: () = assert!(
    offset_of!(TextCell, length) == LENGTH
        && offset_of!(TextCell, data) == DATA
        && offset_of!(TableCell, length) == LENGTH
        && offset_of!(TableCell, list) == DATA
        && offset_of!(TableCell, capacity) == CAPACITY
);

/// Where a short string's units start.
pub(crate) const SHORT_UNITS: usize = size_of::<TextCell>();
pub(crate) const SHORT_TEXT_BYTES: usize = text::SHORT_BYTES;

pub(crate) const PAYLOAD: usize = offset_of!(Any, payload);

pub(crate) mod table {
    use super::*;

    pub(crate) const USED: usize = offset_of!(TableCell, used);
    pub(crate) const ENTRIES: usize = offset_of!(TableCell, entries);
    pub(crate) const KIND: usize = offset_of!(TableCell, kind);
    pub(crate) const ENTRY_BYTES: usize = size_of::<TableEntry>();
    pub(crate) const KEY: usize = offset_of!(TableEntry, key);
    pub(crate) const KEY_TAG: usize = offset_of!(TableEntry, key_tag);
    pub(crate) const VALUE: usize = offset_of!(TableEntry, value);
    pub(crate) const VALUE_TAG: usize = offset_of!(TableEntry, value_tag);
}

pub(crate) mod hashing {
    use super::*;

    pub(crate) const IN_USE: u32 = hash_array::IN_USE;
    pub(crate) const FOLD: u32 = hash_array::FOLD;
    pub(crate) const MIX: u32 = hash_array::MIX;
    pub(crate) const SHIFT: u32 = hash_array::SHIFT;
}

/// Where a [`Heap`] has the start and the end of its run of free cells of this size.
pub(crate) fn free_run(bytes: usize) -> [usize; 2] {
    let classes = offset_of!(Heap, space) + offset_of!(Space, classes);
    let run = classes + bytes / 8 * size_of::<SizeClass>() + offset_of!(SizeClass, run);
    [run + offset_of!(Range<usize>, start), run + offset_of!(Range<usize>, end)]
}

/// Where a [`Heap`] has the address of its strings of one unit: 256 cells or nulls for each [`Unit`].
///
/// [`Unit`]: pentad_bytecode::Unit
pub(crate) const LETTERS: usize = offset_of!(Heap, letters);
