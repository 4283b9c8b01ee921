//! What the heap takes from the system, which can be far more than its cells hold: one survivor
//! keeps a block to its size, a chunk from being freed, and a page resident.
//!
//! A run has a budget of twice its limit on reachable bytes. The heap may take three quarters of
//! that. What the heap has not taken is there for a native or the collector to work in.

use std::ops::Range;

/// Added to the budget, so that the smallest limit still has a few blocks for each size of cell.
const SLACK_BYTES: usize = 4 << 20;
/// What the allocator and our own list spend on a cell that is allocated by itself.
pub(super) const LARGE_OVERHEAD_BYTES: usize = 48;
const PAGE_BYTES: usize = 4 << 10;

#[derive(Default)]
pub(super) struct Footprint {
    /// On reachable bytes.
    pub(super) limit: usize,
    pub(super) chunk_bytes: usize,
    pub(super) large_bytes: usize,
    /// Given back to the allocator, which may have kept it.
    freed_bytes: usize,
    /// Held outside the heap for the moment.
    pub(super) aside_bytes: usize,
}

impl Footprint {
    fn held(&self) -> usize {
        self.chunk_bytes + self.large_bytes
    }

    fn budget(&self) -> usize {
        self.limit.saturating_mul(2).saturating_add(SLACK_BYTES).saturating_sub(self.aside_bytes)
    }

    /// How much more the heap may take, once what it has freed is [trimmed](Self::trim).
    pub(super) fn share_left(&self) -> usize {
        let share = self.limit.saturating_add(self.limit / 2 + SLACK_BYTES);
        share.min(self.budget()).saturating_sub(self.held())
    }

    pub(super) fn can_take(&self, bytes: usize) -> bool {
        bytes.saturating_add(self.freed_bytes) <= self.share_left()
    }

    /// What is left of the budget.
    #[inline]
    pub(super) fn room(&self) -> usize {
        self.budget().saturating_sub(self.held().saturating_add(self.freed_bytes))
    }

    pub(super) fn note_freed(&mut self, bytes: usize) {
        self.freed_bytes = self.freed_bytes.saturating_add(bytes);
    }

    /// Has the allocator give its free pages to the system. Others than glibc's do so unasked.
    pub(super) fn trim(&mut self) {
        if std::mem::take(&mut self.freed_bytes) > 0 {
            #[cfg(all(target_os = "linux", target_env = "gnu"))]
            {
                // SAFETY: this is glibc's signature, and the function accepts any argument.
                unsafe extern "C" {
                    safe fn malloc_trim(pad: usize) -> std::ffi::c_int;
                }
                malloc_trim(0);
            }
        }
    }

    /// Counts anew the large cells, given their addresses, after some have been freed.
    pub(super) fn recount_large(
        &mut self,
        cells: impl ExactSizeIterator<Item = Range<usize>> + Clone,
    ) {
        let count = cells.len();
        let mut bytes: usize = cells.clone().map(|cell| cell.len()).sum();
        // Sorting is worth its time only if scattered cells could bring the heap near its share.
        if count.saturating_mul(2 * PAGE_BYTES).saturating_add(bytes) > self.limit / 2 {
            bytes = pages_touched(cells.collect()) * PAGE_BYTES;
        }
        bytes += count * LARGE_OVERHEAD_BYTES;
        self.note_freed(self.large_bytes.saturating_sub(bytes));
        self.large_bytes = bytes;
    }
}

fn pages_touched(mut cells: Vec<Range<usize>>) -> usize {
    cells.sort_unstable_by_key(|cell| cell.start);
    let mut counted_to = 0;
    let new_pages = |cell: &Range<usize>| {
        let first = (cell.start / PAGE_BYTES).max(counted_to);
        counted_to = cell.end.div_ceil(PAGE_BYTES);
        counted_to - first
    };
    cells.iter().map(new_pages).sum()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_page_is_counted_once_however_many_cells_touch_it() {
        let cells = vec![40_000..40_300, 0..300, 300..4097, 5000..8192];
        assert_eq!(super::pages_touched(cells), 3);
    }
}
