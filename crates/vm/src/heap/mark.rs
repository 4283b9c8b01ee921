//! Marks everything reachable from the roots, with a work list instead of recursion.

use super::cell::{Cell, HEADER_BYTES, Sequence, SequenceCell};
use super::space::Space;
use super::text::{Holding, TextCell};
use super::{Any, Table, TableEntry, Text, with_unit};
use crate::Trap;
use crate::layout::{Element, Layouts, SLOT_BYTES, Shape, Traced, tag};
use crate::machine::Watch;

pub(crate) struct Marker<'a> {
    space: &'a Space,
    layouts: &'a Layouts,
    /// Marked cells whose contents have not been looked at.
    pending: Vec<Cell>,
    /// Absent if the collection must not be given up.
    watch: Option<&'a Watch<'a>>,
    given_up: Option<Trap>,
}

/// How much is marked between two looks at the watch.
const STRIDE_BYTES: usize = 64 << 10;
const STRIDE_ELEMENTS: usize = 1 << 10;

impl<'a> Marker<'a> {
    pub(super) fn new(
        space: &'a Space,
        layouts: &'a Layouts,
        watch: Option<&'a Watch<'a>>,
    ) -> Self {
        Self { space, layouts, pending: Vec::new(), watch, given_up: None }
    }

    /// Notes that this much has been visited; false if there is no point in visiting more.
    #[inline(never)]
    pub(crate) fn goes_on(&mut self, bytes: usize) -> bool {
        if let (Some(watch), None) = (self.watch, &self.given_up) {
            let fits = size_of_val(&self.pending[..]) <= self.space.footprint.room();
            self.given_up = if fits { watch.step(bytes).err() } else { Some(Trap::OutOfMemory) };
        }
        self.given_up.is_none()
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
        self.visit_cell(cell);
    }

    #[inline(always)]
    fn visit_cell(&mut self, cell: Option<Cell>) {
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
    pub(super) fn finish(mut self, mut meet: impl FnMut(Cell)) -> Result<usize, Trap> {
        let (mut live_bytes, mut next_look) = (0, STRIDE_BYTES);
        while let Some(cell) = self.pending.pop() {
            if live_bytes >= next_look {
                next_look = live_bytes + STRIDE_BYTES;
                if !self.goes_on(STRIDE_BYTES) {
                    break;
                }
            }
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
                // SAFETY: the shape says that it is a string of this unit.
                Shape::Text(unit) => self.text(with_unit!(unit, U => unsafe { Text::<U>::from_slot(cell.to_slot()) }.holding())),
                // SAFETY: the shape says that it is a table.
                Shape::Table => self.table(unsafe { Table::new(cell) }),
            };
        }
        self.given_up.map_or(Ok(live_bytes), Err)
    }

    /// Visits `count` elements of this size, unless the collection is given up meanwhile.
    #[inline(always)]
    fn each(&mut self, count: usize, bytes: usize, visit: impl Fn(&mut Self, usize)) {
        if count <= STRIDE_ELEMENTS {
            (0..count).for_each(|position| visit(self, position));
        } else {
            self.each_of_many(count, bytes, visit);
        }
    }

    #[inline(never)]
    fn each_of_many(&mut self, count: usize, bytes: usize, visit: impl Fn(&mut Self, usize)) {
        for first in (0..count).step_by(STRIDE_ELEMENTS) {
            (first..count.min(first + STRIDE_ELEMENTS)).for_each(|position| visit(self, position));
            if !self.goes_on(STRIDE_ELEMENTS * bytes) {
                break;
            }
        }
    }

    fn sequence(&mut self, sequence: Sequence, element: &Element) -> usize {
        sequence.buffer().into_iter().for_each(|buffer| _ = self.space.mark(buffer));
        let stride = element.stride();
        if let Element::Slots(slots) = element
            && !slots.traced.is_empty()
        {
            let data = sequence.data();
            // SAFETY: the index is in range, and every element has these slots.
            self.each(sequence.len() as usize, stride, move |marker, index| unsafe {
                marker.visit_all(data.add(index * stride).cast(), &slots.traced)
            });
        }
        size_of::<SequenceCell>() + sequence.fields().capacity as usize * stride
    }

    #[inline]
    fn text(&mut self, holding: Holding) -> usize {
        let held = match holding {
            Holding::Units(bytes) => bytes,
            Holding::Buffer(buffer, bytes) => bytes * usize::from(self.space.mark(buffer)),
            Holding::Strings(parts) => {
                parts.into_iter().for_each(|part| self.visit_cell(part));
                0
            }
        };
        size_of::<TextCell>() + held
    }

    #[inline(always)]
    pub(crate) fn visit_any(&mut self, value: Any) {
        if value.tag() >= tag::FIRST_TRACED {
            // SAFETY: an `Any` is valid by construction, and its tag says that it holds a reference.
            self.visit_cell(unsafe { Cell::from_slot(value.slots()[1]) });
        }
    }

    #[inline]
    fn table(&mut self, table: Table) -> usize {
        let (buffers, bytes) = table.storage();
        buffers.into_iter().flatten().for_each(|buffer| _ = self.space.mark(buffer));
        let (list, entries) = (table.list(), table.entries());
        self.each(list.len(), size_of::<Any>(), move |marker, index| marker.visit_any(list[index]));
        self.each(entries.len(), size_of::<TableEntry>(), move |marker, from_end| {
            let entry = &entries[entries.len() - 1 - from_end];
            marker.visit_any(entry.key());
            marker.visit_any(entry.value());
        });
        bytes
    }
}
