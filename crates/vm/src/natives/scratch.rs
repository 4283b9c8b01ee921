//! The memory that a native works in, outside the heap.
//!
//! Whatever grows with an operand is taken from here, which counts it and watches the clock.

use std::cell::Cell;

use crate::Trap;
use crate::machine::Watch;

/// A result up to this size, such as the digits of a number, need not be counted.
const SHORT_BYTES: usize = 4 << 10;

pub(crate) struct Scratch<'a> {
    pub(crate) watch: Watch<'a>,
    /// What the current call may still take.
    room: Cell<usize>,
    /// What it could take at first.
    allowed: usize,
    /// No longer result could be copied to the heap.
    heap_bytes: usize,
}

impl Scratch<'_> {
    pub(super) fn new(heap_bytes: usize) -> Self {
        Self {
            watch: Watch::default(),
            room: Cell::new(heap_bytes),
            allowed: heap_bytes,
            heap_bytes,
        }
    }

    /// Starts a call that may take this much.
    #[inline]
    pub(crate) fn allow(&mut self, bytes: usize) {
        (self.room, self.allowed) = (bytes.into(), bytes);
    }

    /// Whether the call may have made a result of this size.
    pub(super) fn has_counted(&self, bytes: usize) -> bool {
        bytes <= SHORT_BYTES.max(self.allowed - self.room.get())
    }

    /// Counts memory that is about to be allocated.
    pub(super) fn claim(&self, bytes: usize) -> Result<(), Trap> {
        let Some(left) = self.room.get().checked_sub(bytes) else { return Err(Trap::OutOfMemory) };
        self.room.set(left);
        Ok(())
    }

    /// Room for a result of `length` items.
    pub(super) fn buffer<T>(&self, length: usize) -> Result<Vec<T>, Trap> {
        let mut buffer = Vec::new();
        self.reserve(&mut buffer, length).map(|()| buffer)
    }

    pub(super) fn copy<T: Copy>(&self, items: &[T]) -> Result<Vec<T>, Trap> {
        let mut buffer = Vec::new();
        self.append(&mut buffer, items).map(|()| buffer)
    }

    #[inline(always)]
    pub(super) fn append<T: Copy>(&self, buffer: &mut Vec<T>, items: &[T]) -> Result<(), Trap> {
        self.reserve(buffer, items.len()).map(|()| buffer.extend_from_slice(items))
    }

    #[inline(always)]
    pub(super) fn reserve<T>(&self, buffer: &mut Vec<T>, more: usize) -> Result<(), Trap> {
        if more > buffer.capacity() - buffer.len() {
            self.grow(buffer, buffer.len().saturating_add(more))?;
        }
        self.watch.step(more)
    }

    fn grow<T>(&self, buffer: &mut Vec<T>, length: usize) -> Result<(), Trap> {
        let (old, unit) = (buffer.capacity(), size_of::<T>());
        let most = (self.heap_bytes.min(self.room.get().saturating_add(old * unit)) / unit)
            .min(i32::MAX as usize);
        if length > most {
            return Err(Trap::OutOfMemory);
        }
        let capacity = (2 * old).max(120).clamp(length, most);
        self.claim((capacity - old) * unit)?;
        buffer.try_reserve_exact(capacity - buffer.len()).map_err(|_| Trap::OutOfMemory)
    }
}
