//! Strings.
//!
//! A short string has its units in its own cell, followed by zeros up to a whole word. A long one is
//! a view of a [`buffer`], which several may share. Null is the empty string.

mod buffer;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;

use foldhash::fast::FixedState;
use pentad_bytecode::arith::Bits;
use pentad_bytecode::{Type, Unit};

use super::cell::{FIXED_HASH, Header, SEEDED_HASH};
use super::{Any, Cell, Heap, MAX_SMALL_BYTES};
use crate::Trap;
use crate::layout::tag;
pub(super) use buffer::Holding;

/// `u8` or `u16`.
pub(crate) trait CodeUnit: Bits + Ord + Hash + From<u8> + Into<u16> {
    const UNIT: Unit;
}

impl CodeUnit for u8 {
    const UNIT: Unit = Unit::Byte;
}

impl CodeUnit for u16 {
    const UNIT: Unit = Unit::Wide;
}

/// Evaluates an expression with a name bound to the [`CodeUnit`] of a [`Unit`].
macro_rules! with_unit {
    ($unit:expr, $U:ident => $body:expr) => {
        match $unit {
            pentad_bytecode::Unit::Byte => {
                type $U = u8;
                $body
            }
            pentad_bytecode::Unit::Wide => {
                type $U = u16;
                $body
            }
        }
    };
}
pub(crate) use with_unit;

/// Its length and data lie where an array's do.
#[repr(C)]
pub(super) struct TextCell {
    header: Header,
    pub(super) length: u32,
    /// Valid if the header says which kind it is.
    hash: u32,
    /// Null while the string is [displaced](buffer).
    pub(super) data: *mut u8,
}

/// The most that a short string holds.
pub(crate) const SHORT_BYTES: usize = MAX_SMALL_BYTES - size_of::<TextCell>();

/// Making one is the unsafe step, as for a [`Cell`].
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Text<U>(Option<Cell>, PhantomData<U>);

impl<U: CodeUnit> Text<U> {
    pub(crate) const EMPTY: Self = Self(None, PhantomData);

    /// # Safety
    /// `slot` holds a string of `U`s, which stays reachable while this is in use.
    #[inline(always)]
    pub(crate) unsafe fn from_slot(slot: u64) -> Self {
        // SAFETY: promised by the caller.
        Self(unsafe { Cell::from_slot(slot) }, PhantomData)
    }

    #[inline(always)]
    pub(crate) fn to_slot(self) -> u64 {
        self.0.map_or(0, Cell::to_slot)
    }

    /// Of a string that the heap has just made.
    pub(super) fn cell(self) -> Cell {
        self.0.expect("a new string has a cell")
    }

    #[inline(always)]
    fn fields<'a>(self) -> Option<&'a mut TextCell> {
        // SAFETY: as for `Cell::header`, and `from_slot` was promised a string.
        self.0.map(|cell| unsafe { cell.0.cast().as_mut() })
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.fields().map_or(0, |fields| fields.length as usize)
    }

    #[inline(always)]
    pub(crate) fn size(self) -> usize {
        self.len() * size_of::<U>()
    }

    /// Work on a string that is not long is bounded, and it is never displaced.
    #[inline(always)]
    pub(crate) fn is_long(self) -> bool {
        self.size() > SHORT_BYTES
    }

    /// `None` until a displaced string has been [restored](Heap::restore). No caller keeps the units
    /// across a [join](Heap::join).
    #[inline(always)]
    pub(crate) fn try_units<'a>(self) -> Option<&'a [U]> {
        let Some(&mut TextCell { data, length, .. }) = self.fields() else { return Some(&[]) };
        // SAFETY: `data` holds `length` units, which only a join can overwrite.
        (!data.is_null())
            .then(|| unsafe { std::slice::from_raw_parts(data.cast(), length as usize) })
    }

    #[inline(always)]
    pub(crate) fn units<'a>(self) -> &'a [U] {
        self.try_units().expect("a long string is restored before it is read")
    }

    /// The units of a short string, and the zeros after them.
    #[inline(always)]
    fn words<'a>(self) -> Option<&'a [u64]> {
        let Some(cell) = self.0 else { return Some(&[]) };
        let data = cell.0.as_ptr().cast::<TextCell>().wrapping_add(1);
        // SAFETY: a short string's cell is a whole number of words, and ends with its units.
        (!self.is_long())
            .then(|| unsafe { std::slice::from_raw_parts(data.cast(), self.size().div_ceil(8)) })
    }

    /// `None` if that depends on the units of long strings.
    #[inline(always)]
    pub(crate) fn quick_eq(self, other: Self) -> Option<bool> {
        if self.len() != other.len() {
            return Some(false);
        } else if self.0 == other.0 {
            return Some(true);
        }
        Some(self.words()?.iter().zip(other.words()?).all(|(a, b)| a == b))
    }

    /// `None` if either is long.
    #[inline(always)]
    pub(crate) fn quick_cmp(self, other: Self) -> Option<Ordering> {
        let difference = self.words()?.iter().zip(other.words()?).find(|(a, b)| a != b);
        Some(difference.map_or(self.len().cmp(&other.len()), |(&a, &b)| {
            let bits = 8 * size_of::<U>() as u32;
            let shift = (a ^ b).trailing_zeros() & !(bits - 1);
            U::from_slot(a >> shift).cmp(&U::from_slot(b >> shift))
        }))
    }

    /// -1, 0 or 1, of which only 0 means anything if `EQUALITY`.
    #[inline(always)]
    pub(crate) fn quick_order<const EQUALITY: bool>(self, other: Self) -> Option<i32> {
        Some(if EQUALITY { (!self.quick_eq(other)?).into() } else { self.quick_cmp(other)? as i32 })
    }

    /// Neither may be displaced.
    #[inline(always)]
    pub(crate) fn is_equal(self, other: Self) -> bool {
        self.quick_eq(other).unwrap_or_else(|| self.units() == other.units())
    }

    #[inline(always)]
    fn known_hash(self, kind: u8) -> Option<u32> {
        self.fields().filter(|it| it.header.flags & kind != 0).map(|it| it.hash)
    }

    #[inline(never)]
    fn new_hash(self, kind: u8, hasher: &impl BuildHasher) -> u32 {
        let hash = hasher.hash_one(self.units()) as u32;
        if let Some(fields) = self.fields() {
            fields.header.flags = fields.header.flags & !(FIXED_HASH | SEEDED_HASH) | kind;
            fields.hash = hash;
        }
        hash
    }

    /// A hash that every run agrees on, if the string has kept it.
    #[inline(always)]
    pub(crate) fn known_fixed_hash(self) -> Option<u32> {
        self.known_hash(FIXED_HASH)
    }

    #[inline(always)]
    pub(crate) fn fixed_hash(self) -> u32 {
        self.known_fixed_hash().unwrap_or_else(|| self.new_hash(FIXED_HASH, &FixedState::default()))
    }

    /// A hash that no script can predict.
    #[inline(always)]
    pub(super) fn seeded_hash(self) -> u32 {
        self.known_hash(SEEDED_HASH)
            .unwrap_or_else(|| self.new_hash(SEEDED_HASH, super::any::hasher()))
    }
}

impl<U: CodeUnit> From<Text<U>> for Any {
    #[inline(always)]
    fn from(text: Text<U>) -> Self {
        // SAFETY: the tag is that of the string's type.
        unsafe { Any::from_slots([tag::of(Type::Str(U::UNIT)), text.to_slot()]) }
    }
}

/// The strings of one small unit that have been made since the last collection.
#[repr(transparent)]
pub(super) struct Letters([[Option<Cell>; 256]; 2]);

impl Default for Letters {
    fn default() -> Self {
        Self([[None; 256]; 2])
    }
}

/// Most strings are a few units long, and a call of `memcpy` would take longer than the copy.
///
/// # Safety
/// `to` has room for the units, and does not overlap them.
#[inline(always)]
unsafe fn copy_short<U>(units: &[U], to: *mut U) {
    /// Copies the first and the last `T`, which together are all.
    #[inline(always)]
    unsafe fn ends<T>(from: *const u8, to: *mut u8, size: usize) {
        for offset in [0, size - size_of::<T>()] {
            // SAFETY: both lie within `size`.
            unsafe {
                to.add(offset)
                    .cast::<T>()
                    .write_unaligned(from.add(offset).cast::<T>().read_unaligned())
            };
        }
    }
    let (from, to, size) = (units.as_ptr().cast::<u8>(), to.cast::<u8>(), size_of_val(units));
    // SAFETY: promised by the caller.
    unsafe {
        match size {
            17.. => to.copy_from_nonoverlapping(from, size),
            8.. => ends::<u64>(from, to, size),
            4.. => ends::<u32>(from, to, size),
            2.. => ends::<u16>(from, to, size),
            1 => to.write(from.read()),
            0 => {}
        }
    }
}

fn short_cell_bytes(size: usize) -> usize {
    (size_of::<TextCell>() + size).next_multiple_of(8)
}

impl Heap<'_> {
    /// # Safety
    /// The cell is fresh, and large enough for a short string of this length.
    #[inline(always)]
    unsafe fn start_short<U: CodeUnit>(&self, cell: Cell, length: usize) -> (Text<U>, *mut U) {
        let fields = cell.0.cast::<TextCell>().as_ptr();
        let data = fields.wrapping_add(1).cast::<u8>();
        // SAFETY: promised by the caller.
        unsafe {
            (*fields).header.shape = self.text_shapes[U::UNIT as usize];
            ((*fields).length, (*fields).data) = (length as u32, data);
        }
        (Text(Some(cell), PhantomData), data.cast())
    }

    /// The fast path for new strings: these parts joined, if that is short and a cell is ready.
    #[inline(always)]
    pub(crate) fn try_text<U: CodeUnit, const N: usize>(
        &mut self,
        parts: [&[U]; N],
    ) -> Option<Text<U>> {
        let length: usize = parts.iter().map(|part| part.len()).sum();
        if length > SHORT_BYTES / size_of::<U>() {
            return None;
        }
        // SAFETY: the size is rounded and small, and the new cell has room for all the parts.
        unsafe {
            let cell = self.space.bump(short_cell_bytes(length * size_of::<U>()))?;
            let (text, mut end) = self.start_short::<U>(cell, length);
            for part in parts {
                copy_short(part, end);
                end = end.add(part.len());
            }
            Some(text)
        }
    }

    /// A string of `length` units, which `fill` is given as zeros.
    #[inline]
    pub(crate) fn text_with<U: CodeUnit>(
        &mut self,
        length: usize,
        fill: impl FnOnce(&mut [U]),
    ) -> Result<Text<U>, Trap> {
        let size = i32::try_from(length).map_err(|_| Trap::OutOfMemory)? as usize * size_of::<U>();
        let (text, data) = if size <= SHORT_BYTES {
            let cell = self.allocate(short_cell_bytes(size))?;
            // SAFETY: the cell was made for this.
            unsafe { self.start_short(cell, length) }
        } else {
            self.start_long(length)?
        };
        // SAFETY: the units are zeroed, and nothing else knows of them yet.
        fill(unsafe { std::slice::from_raw_parts_mut(data, length) });
        Ok(text)
    }

    pub(crate) fn text<U: CodeUnit>(&mut self, units: &[U]) -> Result<Text<U>, Trap> {
        self.text_with(units.len(), |room| room.copy_from_slice(units))
    }

    /// The string of this one unit, if there is one to share.
    #[inline(always)]
    pub(crate) fn known_letter<U: CodeUnit>(&self, unit: U) -> Option<Text<U>> {
        let known = self.letters.0[U::UNIT as usize].get(usize::from(unit.into()));
        Some(Text(Some((*known?)?), PhantomData))
    }

    /// Offers a string of one unit for sharing.
    pub(crate) fn note_letter<U: CodeUnit>(&mut self, letter: Text<U>) {
        let unit = usize::from(letter.units()[0].into());
        if let Some(known) = self.letters.0[U::UNIT as usize].get_mut(unit) {
            *known = letter.0;
        }
    }
}
