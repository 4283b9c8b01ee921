//! Tables: a list for the keys from 0 up, and entries, oldest first, for all others.
//!
//! A few entries are searched in turn. More are chained from buckets, which follow them in their
//! buffer. The entries never hold the key that would extend the list. A key that is a long string
//! must have been restored, and is pinned when it is stored.

use std::ptr::NonNull;
use std::slice;

use super::cell::Header;
use super::{Any, Cell, HEADER_BYTES, Heap, MAX_SMALL_BYTES, Text};
use crate::Trap;
use crate::layout::tag;
use crate::machine::Meter;

/// Up to this many entries have no buckets. More room than this is a power of two.
const FEW_ENTRIES: u32 = 8;
const MAX_CAPACITY: u32 = 1 << 30;

#[repr(C)]
pub(super) struct TableCell {
    header: Header,
    pub(super) length: u32,
    pub(super) capacity: u32,
    pub(super) list: *mut Any,
    /// Counts removed entries too.
    pub(super) used: u32,
    room: u32,
    pub(super) entries: *mut TableEntry,
    pub(super) kind: i32,
    /// The size of this cell, with the parts that were made inside it.
    bytes: u16,
    /// Whether each part is the body of a cell of its own.
    has_list_buffer: bool,
    has_entry_buffer: bool,
}

/// Once removed, both its tags are empty, and it is in no chain.
#[derive(Clone, Copy)]
pub(crate) struct TableEntry {
    pub(super) key: u64,
    pub(super) value: u64,
    /// One more than the position of the next entry in the chain; 0 for none.
    next: u32,
    pub(super) key_tag: u8,
    pub(super) value_tag: u8,
    /// The top of the key's hash, which spares reading most of the strings that differ.
    check: u16,
}

impl TableEntry {
    const REMOVED: Self = Self { key: 0, value: 0, next: 0, key_tag: 0, value_tag: 0, check: 0 };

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

#[inline(always)]
fn check_of(hash: u32) -> u16 {
    (hash >> 16) as u16
}

fn room_for(entries: u32) -> u32 {
    (entries + entries / 2 + 1).next_power_of_two().max(2)
}

fn entry_bytes(room: u32) -> usize {
    room as usize
        * (size_of::<TableEntry>() + if room > FEW_ENTRIES { size_of::<u32>() } else { 0 })
}

#[derive(Clone, Copy)]
#[repr(transparent)]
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

    /// For compiled code, which may write the entry's value.
    #[cfg(jit)]
    pub(crate) fn entry_address(self, position: usize) -> *const TableEntry {
        self.fields().entries.wrapping_add(position)
    }

    /// The head of a key's chain, if the table has chains.
    #[inline(always)]
    fn bucket<'a>(self, hash: impl FnOnce() -> u32) -> Option<&'a mut u32> {
        let TableCell { room, entries, .. } = *self.fields();
        // SAFETY: `room` buckets follow that many entries.
        (room > FEW_ENTRIES).then(|| unsafe {
            &mut *entries.add(room as usize).cast::<u32>().add((hash() & (room - 1)) as usize)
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
    #[inline(always)]
    pub(crate) fn position(self, key: Any) -> Option<usize> {
        match key.text() {
            _ if key.tag() == tag::EMPTY => None,
            None => self.search(|| key.hash(), |entry| entry.key().slots() == key.slots()),
            Some(text) => self.position_of_text(text),
        }
    }

    #[inline(never)]
    fn position_of_text(self, key: Text<u8>) -> Option<usize> {
        let hash = key.seeded_hash();
        let is_match = |entry: &TableEntry| {
            entry.check == check_of(hash) && entry.key().text().is_some_and(|it| it.is_equal(key))
        };
        self.search(|| hash, is_match)
    }

    #[inline(always)]
    fn search(
        self,
        hash: impl FnOnce() -> u32,
        is_match: impl Fn(&TableEntry) -> bool,
    ) -> Option<usize> {
        let entries = self.entries();
        let Some(&mut head) = self.bucket(hash) else { return entries.iter().position(is_match) };
        let mut position = (head as usize).wrapping_sub(1);
        while !is_match(entries.get(position)?) {
            position = (entries[position].next as usize).wrapping_sub(1);
        }
        Some(position)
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
        entry.next =
            self.bucket(|| entry.key().hash()).map_or(0, |head| std::mem::replace(head, used + 1));
        // SAFETY: there is room.
        unsafe { entries.add(used as usize).write(entry) };
        self.fields().used += 1;
    }

    fn take_entry(self, key: Any) -> Option<Any> {
        let position = self.position(key)?;
        let (entries, own_link) = (self.entries_mut(), position as u32 + 1);
        let entry = entries[position];
        if let Some(mut link) = self.bucket(|| key.hash()) {
            while *link != own_link {
                let next = *link as usize - 1;
                link = &mut entries[next].next;
            }
            *link = entry.next;
        }
        entries[position] = TableEntry::REMOVED;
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

    fn keys(self) -> impl Iterator<Item = Any> {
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
    #[inline(always)]
    pub(super) fn storage(self) -> ([Option<Cell>; 2], usize) {
        let fields = self.fields();
        if !(fields.has_list_buffer || fields.has_entry_buffer) {
            return ([None; 2], fields.bytes.into());
        }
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

    /// The fast path for a copy: of a small table with no list and no buckets, if a cell is ready.
    #[inline(always)]
    pub(crate) fn try_copy_record(&mut self, source: Table) -> Option<Table> {
        let TableCell { length, used, entries, kind, .. } = *source.fields();
        if length > 0 || source.fields().room > FEW_ENTRIES {
            return None;
        }
        const {
            assert!(
                size_of::<TableCell>() + FEW_ENTRIES as usize * size_of::<TableEntry>()
                    <= MAX_SMALL_BYTES
            )
        };
        let bytes = size_of::<TableCell>() + used as usize * size_of::<TableEntry>();
        // SAFETY: the size is whole words, and small. The new cell has room for the entries.
        unsafe {
            let copy = Table(self.space.bump(bytes)?);
            let inside = copy.0.0.as_ptr().cast::<TableCell>().add(1).cast::<TableEntry>();
            let fields = copy.fields();
            (fields.header.shape, fields.list, fields.entries) =
                (source.0.shape(), inside.cast(), inside);
            (fields.used, fields.room, fields.kind, fields.bytes) =
                (used, used, kind, bytes as u16);
            // Volatile, or this would become a call of `memcpy`, which costs more than so few do.
            for at in 0..used as usize * size_of::<TableEntry>() / 8 {
                inside.cast::<u64>().add(at).write_volatile(entries.cast::<u64>().add(at).read());
            }
            Some(copy)
        }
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

    /// A table that lists the keys of the entries.
    pub(crate) fn keys(&mut self, table: Table, meter: &mut Meter) -> Result<Table, Trap> {
        let count = table.keys().count() as u32;
        // The next walk should not have to pass all the removed entries again.
        if table.fields().used / 4 > count.max(FEW_ENTRIES) {
            self.move_entries(table, table.entries(), room_for(count), meter)?;
        }
        let is_small =
            count as usize <= (MAX_SMALL_BYTES - size_of::<TableCell>()) / size_of::<Any>();
        let keys = self.table_with(0, if is_small { count } else { 0 }, 0)?;
        if !is_small {
            self.move_list(keys, &[], count)?;
        }
        table.keys().for_each(|key| keys.push(key));
        Ok(keys)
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
        // A key may be hashed anew, and keys that share a buffer may add up to far more than the heap.
        let moved = old.iter().filter(|entry| entry.is_live()).try_for_each(|&entry| {
            if room > FEW_ENTRIES {
                meter.charge(entry.key().text().map_or(0, Text::size))?;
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
            let following = Any::scalar(i64::from(length) + 1);
            next = if table.fields().used > 0 { table.take_entry(following) } else { None };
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
            self.move_entries(table, table.entries(), room_for(live), meter)?;
        }
        key.text().into_iter().for_each(Text::pin);
        let check = key.text().map_or(0, |text| check_of(text.seeded_hash()));
        let mut entry = TableEntry {
            key: key.slots()[1],
            key_tag: key.tag() as u8,
            check,
            ..TableEntry::REMOVED
        };
        entry.set(value);
        table.push_entry(entry);
        Ok(())
    }
}
