//! Tables: a list for the keys from 0 up, and entries, oldest first, for all others.
//!
//! A few entries are searched in turn. More are chained from buckets, which follow them in their
//! buffer. The entries never hold the key that would extend the list.

use std::ptr::NonNull;
use std::slice;

use super::cell::Header;
use super::{Any, Cell, HEADER_BYTES, Heap, MAX_SMALL_BYTES};
use crate::Trap;
use crate::layout::tag;
use crate::machine::Meter;

/// Up to this many entries have no buckets. More room than this is a power of two.
const FEW_ENTRIES: u32 = 8;
const MAX_CAPACITY: u32 = 1 << 30;

#[repr(C)]
struct TableCell {
    header: Header,
    length: u32,
    capacity: u32,
    list: *mut Any,
    /// Counts removed entries too.
    used: u32,
    room: u32,
    entries: *mut TableEntry,
    kind: i32,
    /// The size of this cell, with the parts that were made inside it.
    bytes: u16,
    /// Whether each part is the body of a cell of its own.
    has_list_buffer: bool,
    has_entry_buffer: bool,
}

/// Once removed, both its tags are empty, and it is in no chain.
#[derive(Clone, Copy)]
pub(crate) struct TableEntry {
    key: u64,
    value: u64,
    /// One more than the position of the next entry in the chain; 0 for none.
    next: u32,
    key_tag: u8,
    value_tag: u8,
}

impl TableEntry {
    #[inline(always)]
    pub(crate) fn key(&self) -> Any {
        // SAFETY: these are the two parts of an `any`, which the table keeps alive.
        unsafe { Any::from_slots([self.key_tag.into(), self.key]) }
    }

    #[inline(always)]
    pub(crate) fn value(&self) -> Any {
        // SAFETY: as above.
        unsafe { Any::from_slots([self.value_tag.into(), self.value]) }
    }

    #[inline(always)]
    fn set(&mut self, value: Any) {
        (self.value_tag, self.value) = (value.tag() as u8, value.slots()[1]);
    }

    fn is_live(&self) -> bool {
        u64::from(self.key_tag) != tag::EMPTY
    }
}

fn entry_bytes(room: u32) -> usize {
    room as usize
        * (size_of::<TableEntry>() + if room > FEW_ENTRIES { size_of::<u32>() } else { 0 })
}

#[derive(Clone, Copy)]
pub(crate) struct Table(Cell);

impl Table {
    /// # Safety
    /// The cell's shape is that of tables.
    #[inline(always)]
    pub(crate) unsafe fn new(cell: Cell) -> Self {
        Self(cell)
    }

    #[inline(always)]
    pub(super) fn cell(self) -> Cell {
        self.0
    }

    #[inline(always)]
    fn fields<'a>(self) -> &'a mut TableCell {
        // SAFETY: as for `Cell::header`, and `new` was promised a table.
        unsafe { self.0.0.cast().as_mut() }
    }

    #[inline(always)]
    pub(crate) fn kind(self) -> i32 {
        self.fields().kind
    }

    /// No caller keeps this, or the entries, across a change of them.
    #[inline(always)]
    pub(crate) fn list<'a>(self) -> &'a [Any] {
        let TableCell { list, length, .. } = *self.fields();
        // SAFETY: `list` holds `length` values.
        unsafe { slice::from_raw_parts(list, length as usize) }
    }

    /// Private, as is [`Self::entries_mut`]: each use ends before the table is looked at again.
    #[inline(always)]
    fn list_mut<'a>(self) -> &'a mut [Any] {
        let TableCell { list, length, .. } = *self.fields();
        // SAFETY: as above.
        unsafe { slice::from_raw_parts_mut(list, length as usize) }
    }

    #[inline(always)]
    pub(crate) fn entries<'a>(self) -> &'a [TableEntry] {
        let TableCell { entries, used, .. } = *self.fields();
        // SAFETY: `entries` holds `used` entries.
        unsafe { slice::from_raw_parts(entries, used as usize) }
    }

    #[inline(always)]
    fn entries_mut<'a>(self) -> &'a mut [TableEntry] {
        let TableCell { entries, used, .. } = *self.fields();
        // SAFETY: as above.
        unsafe { slice::from_raw_parts_mut(entries, used as usize) }
    }

    /// The head of a key's chain, if the table has chains.
    fn bucket<'a>(self, key: Any) -> Option<&'a mut u32> {
        let TableCell { room, entries, .. } = *self.fields();
        // SAFETY: `room` buckets follow that many entries.
        (room > FEW_ENTRIES).then(|| unsafe {
            &mut *entries
                .add(room as usize)
                .cast::<u32>()
                .add((key.hash() as u32 & (room - 1)) as usize)
        })
    }

    /// The position of a key in the list.
    #[inline(always)]
    pub(crate) fn index(self, key: Any) -> Option<usize> {
        // Compared before it is narrowed, since a `usize` may be too short for a key.
        let index = key.integer()? as u64;
        (index < self.fields().length.into()).then_some(index as usize)
    }

    #[inline(always)]
    pub(crate) fn set_element(self, index: usize, value: Any) {
        self.list_mut()[index] = value;
    }

    #[inline(always)]
    pub(crate) fn set_entry(self, position: usize, value: Any) {
        self.entries_mut()[position].set(value);
    }

    /// Moves the element at `last` down to `first`, and those between them up.
    pub(crate) fn rotate(self, first: usize, last: usize) {
        self.list_mut()[first..=last].rotate_right(1);
    }

    /// The position of a key among the entries.
    #[inline]
    pub(crate) fn position(self, key: Any) -> Option<usize> {
        let entries = self.entries();
        let is_match = |&position: &usize| {
            entries[position].key().is_same_key(key) && entries[position].is_live()
        };
        let follow = |link: u32| (link as usize).checked_sub(1);
        match self.bucket(key) {
            Some(head) => {
                std::iter::successors(follow(*head), |&it| follow(entries[it].next)).find(is_match)
            }
            None => (0..entries.len()).find(is_match),
        }
    }

    /// Like [`Self::position`], but the entry takes this very string as its key, so that next time
    /// comparing addresses is enough.
    pub(crate) fn adopt_key(self, key: Any) -> Option<usize> {
        self.position(key).inspect(|&position| self.entries_mut()[position].key = key.slots()[1])
    }

    #[inline]
    pub(crate) fn find(self, key: Any) -> Option<Any> {
        self.index(key)
            .map(|it| self.list()[it])
            .or_else(|| Some(self.entries()[self.position(key)?].value()))
    }

    /// Stores under a key that the table has; false if it lacks it.
    #[inline]
    pub(crate) fn replace(self, key: Any, value: Any) -> bool {
        self.index(key)
            .map(|it| self.set_element(it, value))
            .or_else(|| self.position(key).map(|it| self.set_entry(it, value)))
            .is_some()
    }

    /// Extends the list if that takes neither room nor a look at the entries.
    #[inline(always)]
    pub(crate) fn try_append(self, key: Any, value: Any) -> bool {
        let TableCell { length, capacity, used, .. } = *self.fields();
        let fits = key.integer() == Some(length.into()) && length < capacity && used == 0;
        if fits {
            self.push(value);
        }
        fits
    }

    /// There must be capacity.
    #[inline(always)]
    fn push(self, value: Any) {
        let fields = self.fields();
        debug_assert!(fields.length < fields.capacity);
        // SAFETY: each caller has made sure of the capacity.
        unsafe { fields.list.add(fields.length as usize).write(value) };
        fields.length += 1;
    }

    fn push_entry(self, mut entry: TableEntry) {
        let TableCell { used, room, entries, .. } = *self.fields();
        assert!(used < room);
        entry.next = self.bucket(entry.key()).map_or(0, |head| std::mem::replace(head, used + 1));
        // SAFETY: there is room.
        unsafe { entries.add(used as usize).write(entry) };
        self.fields().used += 1;
    }

    fn take_entry(self, key: Any) -> Option<Any> {
        let position = self.position(key)?;
        let (entries, own_link) = (self.entries_mut(), position as u32 + 1);
        let entry = entries[position];
        if let Some(mut link) = self.bucket(key) {
            while *link != own_link {
                let next = *link as usize - 1;
                link = &mut entries[next].next;
            }
            *link = entry.next;
        }
        entries[position] = TableEntry { key: 0, value: 0, key_tag: 0, value_tag: 0, next: 0 };
        Some(entry.value())
    }

    pub(crate) fn remove(self, key: Any) {
        match self.index(key) {
            Some(index) => {
                self.list_mut().copy_within(index + 1.., index);
                self.fields().length -= 1;
            }
            None => _ = self.take_entry(key),
        }
    }

    pub(crate) fn keys(self) -> impl Iterator<Item = Any> {
        self.entries().iter().filter(|entry| entry.is_live()).map(TableEntry::key)
    }

    /// The size of a copy.
    #[inline]
    pub(crate) fn copy_bytes(self) -> usize {
        size_of::<TableCell>() + size_of_val(self.list()) + entry_bytes(self.copy_room())
    }

    fn copy_room(self) -> u32 {
        let TableCell { used, room, .. } = *self.fields();
        if room > FEW_ENTRIES { room } else { used }
    }

    /// About how much adding one key may allocate.
    pub(crate) fn growth_bytes(self) -> usize {
        let TableCell { length, capacity, used, room, .. } = *self.fields();
        2 * (usize::from(length == capacity) * size_of_val(self.list())
            + usize::from(used == room) * entry_bytes(room))
    }

    /// The cells that hold its parts, and the bytes of all of it.
    pub(super) fn storage(self) -> ([Option<Cell>; 2], usize) {
        let fields = self.fields();
        let parts = [
            (
                fields.has_list_buffer,
                fields.list.cast::<u8>(),
                fields.capacity as usize * size_of::<Any>(),
            ),
            (fields.has_entry_buffer, fields.entries.cast(), entry_bytes(fields.room)),
        ];
        let buffers = parts.map(|(is_apart, data, _)| {
            NonNull::new(data.wrapping_sub(HEADER_BYTES).cast()).filter(|_| is_apart).map(Cell)
        });
        (
            buffers,
            usize::from(fields.bytes)
                + parts.iter().filter(|part| part.0).map(|part| part.2).sum::<usize>(),
        )
    }
}

impl Heap<'_> {
    /// An empty table with room inside it for this much.
    #[inline]
    fn table_with(&mut self, kind: i32, capacity: u32, room: u32) -> Result<Table, Trap> {
        let bytes =
            size_of::<TableCell>() + capacity as usize * size_of::<Any>() + entry_bytes(room);
        let table = Table(self.allocate(bytes)?);
        table.0.header().shape = self.layouts.table_shape();
        let fields = table.fields();
        fields.list = table.0.0.as_ptr().cast::<TableCell>().wrapping_add(1).cast();
        fields.entries = fields.list.wrapping_add(capacity as usize).cast();
        (fields.kind, fields.capacity, fields.room, fields.bytes) =
            (kind, capacity, room, bytes as u16);
        Ok(table)
    }

    pub(crate) fn table(&mut self, kind: i32) -> Result<Table, Trap> {
        self.table_with(kind, 0, 0)
    }

    #[inline]
    pub(crate) fn copy_table(&mut self, source: Table, meter: &mut Meter) -> Result<Table, Trap> {
        let (length, room) = (source.fields().length, source.copy_room());
        if source.copy_bytes() <= MAX_SMALL_BYTES {
            let copy = self.table_with(source.kind(), length, room)?;
            source.list().iter().for_each(|&value| copy.push(value));
            source.entries().iter().for_each(|&entry| copy.push_entry(entry));
            return Ok(copy);
        }
        let copy = self.table(source.kind())?;
        self.move_list(copy, source.list(), length)?;
        self.move_entries(copy, source.entries(), room, meter)?;
        Ok(copy)
    }

    fn buffer<T>(&mut self, count: u32, bytes: usize) -> Result<*mut T, Trap> {
        if count > MAX_CAPACITY {
            return Err(Trap::OutOfMemory);
        }
        Ok(self.allocate(HEADER_BYTES + bytes)?.slot(0).cast())
    }

    fn move_list(&mut self, table: Table, values: &[Any], capacity: u32) -> Result<(), Trap> {
        let list = self.buffer(capacity, capacity as usize * size_of::<Any>())?;
        let fields = table.fields();
        (fields.list, fields.length, fields.capacity, fields.has_list_buffer) =
            (list, 0, capacity, true);
        values.iter().for_each(|&value| table.push(value));
        Ok(())
    }

    fn move_entries(
        &mut self,
        table: Table,
        old: &[TableEntry],
        room: u32,
        meter: &mut Meter,
    ) -> Result<(), Trap> {
        let entries = self.buffer(room, entry_bytes(room))?;
        let replace_entries = |new| {
            let fields = table.fields();
            let last = (fields.entries, fields.used, fields.room, fields.has_entry_buffer);
            (fields.entries, fields.used, fields.room, fields.has_entry_buffer) = new;
            last
        };
        let before = replace_entries((entries, 0, room, true));
        // Each key is hashed anew, and keys that share a buffer may add up to far more than the heap.
        let moved = old.iter().filter(|entry| entry.is_live()).try_for_each(|&entry| {
            if room > FEW_ENTRIES {
                meter.charge(entry.key().key_bytes())?;
            }
            table.push_entry(entry);
            Ok(())
        });
        moved.inspect_err(|_| _ = replace_entries(before))
    }

    /// Extends the list by a value, and by those of the entries that then follow on.
    pub(crate) fn append(&mut self, table: Table, value: Any) -> Result<(), Trap> {
        let mut next = Some(value);
        while let Some(value) = next {
            let TableCell { length, capacity, .. } = *table.fields();
            if length == capacity {
                self.move_list(table, table.list(), (2 * length).max(4))?;
            }
            table.push(value);
            next = table.take_entry(Any::scalar(i64::from(length) + 1));
        }
        Ok(())
    }

    /// Stores under a key that the table lacks.
    pub(crate) fn add(
        &mut self,
        table: Table,
        key: Any,
        value: Any,
        meter: &mut Meter,
    ) -> Result<(), Trap> {
        let TableCell { length, used, room, .. } = *table.fields();
        if key.integer() == Some(length.into()) {
            return self.append(table, value);
        } else if key.tag() == tag::EMPTY {
            return Err(Trap::WrongType);
        } else if used == room {
            let live = table.keys().count() as u32;
            self.move_entries(
                table,
                table.entries(),
                (live + live / 2 + 1).next_power_of_two().max(2),
                meter,
            )?;
        }
        let mut entry = TableEntry {
            key: key.slots()[1],
            key_tag: key.tag() as u8,
            value: 0,
            value_tag: 0,
            next: 0,
        };
        entry.set(value);
        table.push_entry(entry);
        Ok(())
    }
}
