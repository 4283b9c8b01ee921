//! The work on tables that may allocate, or must be charged.

use super::Machine;
use crate::Trap;
use crate::heap::{Any, Table, TableEntry};
use crate::layout::tag;

/// What `table.field` remembers at one place in the code.
pub(crate) struct FieldSite {
    pub(crate) key: Any,
    /// Where among the entries the key was last found.
    pub(crate) position: usize,
}

impl FieldSite {
    /// The entry, if it is where it was last time.
    #[inline(always)]
    pub(crate) fn cached<'a>(&self, table: Table) -> Option<&'a TableEntry> {
        let entry = table.entries().get(self.position);
        entry.filter(|entry| entry.key().slots() == [tag::BYTES, self.key.slots()[1]])
    }

    /// The key must have been [read](Machine::read_key).
    #[inline(never)]
    pub(crate) fn recache(&mut self, table: Table) -> Option<usize> {
        table.adopt_key(self.key).inspect(|&position| self.position = position)
    }
}

impl Machine<'_> {
    /// `None` if the machine stops.
    #[inline(always)]
    pub(crate) fn copy_table(&mut self, source: Table) -> Option<Table> {
        self.heap.try_copy_record(source).or_else(|| self.copy_any_table(source))
    }

    #[inline(never)]
    fn copy_any_table(&mut self, source: Table) -> Option<Table> {
        let room = self.make_room_keeping(source.copy_bytes(), &[source.into()]);
        let copy = room.and_then(|_| self.heap.copy_table(source, &mut self.meter));
        self.or_stop(copy)
    }

    /// Stores under a key that the table lacks; false if the machine stops.
    #[inline(always)]
    pub(crate) fn add_to_table(&mut self, table: Table, key: Any, value: Any) -> bool {
        // All of it fits in registers this way, so the calling handler lends out no local.
        #[inline(never)]
        fn add(machine: &mut Machine, table: Table, key: Any, value: Any) -> bool {
            let added = machine.add(table, key, value);
            machine.or_stop(added).is_some()
        }
        add(self, table, key, value)
    }

    fn add(&mut self, table: Table, key: Any, value: Any) -> Result<(), Trap> {
        self.make_room_keeping(table.growth_bytes(), &[table.into(), key, value])?;
        self.heap.add(table, key, value, &mut self.meter)
    }

    pub(super) fn new_table(&mut self, kind: i32) -> Result<Table, Trap> {
        self.make_room(0)?;
        self.heap.table(kind)
    }

    pub(super) fn keys(&mut self, table: Table) -> Result<Table, Trap> {
        self.make_room(size_of_val(table.entries()))?;
        self.heap.keys(table, &mut self.meter)
    }

    pub(super) fn put(&mut self, table: Table, key: Any, value: Any) -> Result<(), Trap> {
        self.read_key(key)?;
        if table.replace(key, value) { Ok(()) } else { self.add(table, key, value) }
    }

    pub(super) fn insert(&mut self, table: Table, key: Any, value: Any) -> Result<(), Trap> {
        let Some(index) = table.index(key) else { return self.put(table, key, value) };
        let end = table.list().len();
        self.charge_for_shift(table, key)?;
        self.add(table, Any::scalar(end as i64), value)?;
        table.rotate(index, end);
        Ok(())
    }

    pub(super) fn remove(&mut self, table: Table, key: Any) -> Result<(), Trap> {
        self.read_key(key)?;
        self.charge_for_shift(table, key)?;
        table.remove(key);
        Ok(())
    }

    fn charge_for_shift(&mut self, table: Table, key: Any) -> Result<(), Trap> {
        let moved = table.index(key).map(|index| &table.list()[index..]);
        self.meter.charge(moved.map_or(0, size_of_val))
    }
}
