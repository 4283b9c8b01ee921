//! The table instructions that may allocate, and the others that take the slow path.

use pentad_bytecode::Op;

use super::Machine;
use super::frame::{Frame, Operand};
use crate::Trap;
use crate::heap::{Any, Table};

/// What `table.field` remembers at one place in the code.
pub(crate) struct FieldSite {
    pub(crate) key: Any,
    /// Where among the entries the key was last found.
    pub(crate) position: usize,
}

impl Machine<'_> {
    /// `None` if the machine stops.
    #[inline(never)]
    pub(crate) fn copy_table(&mut self, source: Table) -> Option<Table> {
        let room = self.make_room_keeping(source.copy_bytes(), &[source.into()]);
        let copy = room.and_then(|()| self.heap.copy_table(source, &mut self.meter));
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

    pub(super) fn perform_table_op(&mut self, op: Op, frame: &mut Frame) -> Result<(), Trap> {
        let pop_table = |frame: &mut Frame| frame.pop().any().table().ok_or(Trap::WrongType);
        let result: Operand = match op {
            Op::TableNew => {
                self.make_room(0)?;
                Any::from(self.heap.table(frame.pop().int())?).into()
            }
            Op::TableFind | Op::TableHas => {
                let (key, table) = (frame.pop().any(), pop_table(frame)?);
                self.meter.charge(key.key_bytes())?;
                let found = table.find(key);
                if op == Op::TableHas {
                    found.is_some().into()
                } else {
                    found.unwrap_or(Any::EMPTY).into()
                }
            }
            Op::TableKeys => {
                let table = pop_table(frame)?;
                self.make_room(2 * size_of_val(table.entries()))?;
                let keys = self.heap.table(0)?;
                table.keys().try_for_each(|key| self.heap.append(keys, key))?;
                Any::from(keys).into()
            }
            Op::TableRemove => {
                let (key, table) = (frame.pop().any(), pop_table(frame)?);
                self.meter.charge(key.key_bytes())?;
                self.charge_for_shift(table, key)?;
                table.remove(key);
                return Ok(());
            }
            _ => {
                let (value, key, table) = (frame.pop().any(), frame.pop().any(), pop_table(frame)?);
                self.meter.charge(key.key_bytes())?;
                if let Some(index) = table.index(key).filter(|_| op == Op::TableInsert) {
                    let end = table.list().len();
                    self.charge_for_shift(table, key)?;
                    self.add(table, Any::scalar(end as i64), value)?;
                    table.rotate(index, end);
                } else if !table.replace(key, value) {
                    self.add(table, key, value)?;
                }
                return Ok(());
            }
        };
        frame.push(result);
        Ok(())
    }

    fn charge_for_shift(&mut self, table: Table, key: Any) -> Result<(), Trap> {
        let moved = table.index(key).map(|index| &table.list()[index..]);
        self.meter.charge(moved.map_or(0, size_of_val))
    }
}
