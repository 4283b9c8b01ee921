//! Marks everything reachable from the roots, with a work list instead of recursion.

use super::cell::{Cell, HEADER_BYTES, Sequence, SequenceCell};
use super::space::Space;
use super::{Any, Table};
use crate::layout::{Element, Layouts, SLOT_BYTES, Shape, Traced, tag};

pub(crate) struct Marker<'a> {
    space: &'a Space,
    layouts: &'a Layouts,
    /// Marked cells whose contents have not been looked at.
    pending: Vec<Cell>,
}

impl<'a> Marker<'a> {
    pub(super) fn new(space: &'a Space, layouts: &'a Layouts) -> Self {
        Self { space, layouts, pending: Vec::new() }
    }

    /// Marks what one value refers to.
    ///
    /// # Safety
    /// `slots` holds a valid value of the kind, and at the place, that `value` names.
    #[inline]
    pub(crate) unsafe fn visit(&mut self, slots: *const u64, value: Traced) {
        // SAFETY: promised by the caller. The tag of an `any` says when its payload is a reference.
        let cell = unsafe {
            let read = |slot: u32| slots.add(slot as usize).read();
            match value {
                Traced::Reference(slot) => Cell::from_slot(read(slot)),
                Traced::Any(slot) if read(slot) >= tag::FIRST_TRACED => {
                    Cell::from_slot(read(slot + 1))
                }
                Traced::Any(_) => None,
            }
        };
        if let Some(cell) = cell
            && self.space.mark(cell)
        {
            self.pending.push(cell);
        }
    }

    /// # Safety
    /// As for [`Self::visit`], for each value.
    #[inline]
    pub(crate) unsafe fn visit_all(&mut self, slots: *const u64, values: &[Traced]) {
        // Last first, so that cells come off the work list in the order they were usually made.
        for &value in values.iter().rev() {
            // SAFETY: promised by the caller.
            unsafe { self.visit(slots, value) };
        }
    }

    /// Follows the visited roots to the end, showing each cell to `meet`; gives the bytes reached.
    pub(super) fn finish(mut self, mut meet: impl FnMut(Cell)) -> usize {
        let mut live_bytes = 0;
        while let Some(cell) = self.pending.pop() {
            meet(cell);
            live_bytes += match &self.layouts.shapes[cell.shape()] {
                Shape::Record(slots) => {
                    if !cell.is_deleted() {
                        // SAFETY: the cell was made with this shape, and verified code stores
                        // only values of each field's type.
                        unsafe { self.visit_all(cell.slot(0), &slots.traced) };
                    }
                    HEADER_BYTES + (slots.count * SLOT_BYTES) as usize
                }
                // SAFETY: the shape says that it is a sequence.
                Shape::Sequence(element) => self.sequence(unsafe { Sequence::new(cell) }, element),
                // SAFETY: the shape says that it is a table.
                Shape::Table => self.table(unsafe { Table::new(cell) }),
            };
        }
        live_bytes
    }

    fn sequence(&mut self, sequence: Sequence, element: &Element) -> usize {
        let is_counted = sequence.buffer().is_some_and(|buffer| !self.space.mark(buffer));
        let stride = element.stride();
        if let Element::Slots(slots) = element {
            for index in 0..sequence.len() as usize {
                // SAFETY: the index is in range, and every element has these slots.
                unsafe {
                    self.visit_all(sequence.data().add(index * stride).cast(), &slots.traced)
                };
            }
        }
        size_of::<SequenceCell>()
            + if is_counted { 0 } else { sequence.fields().capacity as usize * stride }
    }

    #[inline]
    pub(crate) fn visit_any(&mut self, value: Any) {
        // SAFETY: an `Any` is valid by construction.
        unsafe { self.visit(value.slots().as_ptr(), Traced::Any(0)) }
    }

    fn table(&mut self, table: Table) -> usize {
        let (buffers, bytes) = table.storage();
        buffers.into_iter().flatten().for_each(|buffer| _ = self.space.mark(buffer));
        table.list().iter().for_each(|&value| self.visit_any(value));
        for entry in table.entries().iter().rev() {
            self.visit_any(entry.key());
            self.visit_any(entry.value());
        }
        bytes
    }
}
