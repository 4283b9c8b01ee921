//! The value of an `any`.

use std::hash::BuildHasher;
use std::sync::OnceLock;

use foldhash::fast::RandomState;
use pentad_bytecode::arith::Bits;

use super::{Cell, Table, Text};
use crate::layout::tag;

/// Seeded anew in each process, so that no script can pick keys that collide.
#[inline(always)]
pub(super) fn hasher() -> &'static RandomState {
    static HASHER: OnceLock<RandomState> = OnceLock::new();
    // Out of line, since it lends out a local, which a handler must not.
    #[cold]
    #[inline(never)]
    fn first() -> &'static RandomState {
        HASHER.get_or_init(RandomState::default)
    }
    HASHER.get().unwrap_or_else(first)
}

/// Making one is the unsafe step, as for a [`Cell`]: its payload is then known to match its tag.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Any {
    tag: u64,
    pub(super) payload: u64,
}

impl Any {
    pub(crate) const EMPTY: Self = Self { tag: tag::EMPTY, payload: 0 };

    /// # Safety
    /// They are the slots of an `any` that stays reachable while this is in use.
    #[inline(always)]
    pub(crate) unsafe fn from_slots([tag, payload]: [u64; 2]) -> Self {
        Self { tag, payload }
    }

    /// # Safety
    /// As for [`Self::from_slots`].
    #[inline(always)]
    pub(crate) unsafe fn read(from: *const Any) -> Self {
        // Two loads, since one wide load would wait for the two stores that came before it.
        // SAFETY: promised by the caller.
        unsafe { Self { tag: (&raw const (*from).tag).read_volatile(), payload: (*from).payload } }
    }

    #[inline(always)]
    pub(crate) fn scalar<T: Bits>(value: T) -> Self {
        Self { tag: tag::of(T::TYPE.into()), payload: value.to_slot() }
    }

    #[inline(always)]
    pub(crate) fn slots(self) -> [u64; 2] {
        [self.tag, self.payload]
    }

    #[inline(always)]
    pub(crate) fn tag(self) -> u64 {
        self.tag
    }

    #[inline(always)]
    pub(crate) fn integer(self) -> Option<i64> {
        (self.tag == tag::INTEGER).then_some(self.payload as i64)
    }

    /// An `f64`, or an `i64` as one.
    #[inline(always)]
    pub(crate) fn number(self) -> Option<f64> {
        if self.tag == tag::DOUBLE {
            Some(f64::from_slot(self.payload))
        } else {
            self.integer().map(|it| it as f64)
        }
    }

    #[inline(always)]
    pub(crate) fn text(self) -> Option<Text<u8>> {
        // SAFETY: the tag says that it is a string of bytes.
        (self.tag == tag::BYTES).then(|| unsafe { Text::from_slot(self.payload) })
    }

    #[inline(always)]
    pub(crate) fn cell(self) -> Option<Cell> {
        // SAFETY: the tag says that it holds a reference.
        (self.tag >= tag::FIRST_TRACED).then(|| unsafe { Cell::from_slot(self.payload) })?
    }

    /// Whether `table.get` and `table.set` look for it themselves.
    #[inline(always)]
    pub(crate) fn is_plain_key(self) -> bool {
        matches!(self.tag, tag::INTEGER | tag::BYTES)
    }

    #[inline(always)]
    pub(crate) fn table(self) -> Option<Table> {
        // SAFETY: the tag says that it is a table, and none is null.
        (self.tag == tag::TABLE)
            .then(|| unsafe { Table::new(Cell::from_slot(self.payload).unwrap_unchecked()) })
    }

    #[inline(always)]
    pub(super) fn hash(self) -> u32 {
        match self.text() {
            Some(text) => text.seeded_hash(),
            None => hasher().hash_one(self.payload) as u32,
        }
    }
}

impl From<Table> for Any {
    #[inline(always)]
    fn from(table: Table) -> Self {
        Self { tag: tag::TABLE, payload: table.cell().to_slot() }
    }
}
