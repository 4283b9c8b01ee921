//! The common cases of some routines, which take their operands in registers.
//!
//! None spends fuel, collects or fails, so a call of one needs no frame. Each can give up, and the routine
//! is then run.

use crate::heap::{Any, Cell, CodeUnit, HashArray, Key, Table, TableEntry, Text};
use crate::machine::Machine;

/// What those that give a number give when they give up.
pub(super) const NO_ANSWER: i32 = i32::MIN;

/// The entry of a key that is not in a table's list. Null if there is none, or the search would be charged.
///
/// # Safety
/// They are a table and the slots of an `any`.
pub(super) unsafe extern "C" fn table_entry(
    table: Cell,
    tag: u64,
    payload: u64,
) -> *const TableEntry {
    // SAFETY: promised by the caller.
    let (table, key) = unsafe { (Table::new(table), Any::from_slots([tag, payload])) };
    if !key.is_plain_key() || key.text().is_some_and(Text::is_long) {
        return std::ptr::null();
    }
    table.position(key).map_or(std::ptr::null(), |position| table.entry_address(position))
}

/// # Safety
/// The cell is a table.
pub(super) unsafe extern "C" fn copy_table(machine: &mut Machine, source: Cell) -> u64 {
    // SAFETY: promised by the caller.
    let copy = machine.heap.try_copy_record(unsafe { Table::new(source) });
    copy.map_or(0, |copy| Any::from(copy).slots()[1])
}

/// Gives null if it gives up, which is also the join of two empty strings.
///
/// # Safety
/// The slots hold strings of this unit.
pub(super) unsafe extern "C" fn concatenate<U: CodeUnit>(
    machine: &mut Machine,
    left: u64,
    right: u64,
) -> u64 {
    // SAFETY: promised by the caller.
    let [left, right] = [left, right].map(|it| unsafe { Text::<U>::from_slot(it) });
    machine.try_concatenate(left, right).map_or(0, Text::to_slot)
}

/// # Safety
/// The slots hold strings of this unit.
pub(super) unsafe extern "C" fn order<U: CodeUnit>(left: u64, right: u64) -> i32 {
    // SAFETY: promised by the caller.
    let [left, right] = [left, right].map(|it| unsafe { Text::<U>::from_slot(it) });
    left.quick_order::<false>(right).unwrap_or(NO_ANSWER)
}

/// # Safety
/// The array's elements have this many slots, and start with a hash and such a key.
pub(super) unsafe extern "C" fn hash_find<K: Key>(array: u64, key: u64, element_slots: u32) -> i32 {
    // SAFETY: promised by the caller.
    let (array, key) =
        unsafe { (HashArray::new(Cell::from_slot(array), element_slots), K::from_slot(key)) };
    array.and_then(|array| array.quick_find(key)).unwrap_or(NO_ANSWER)
}
