//! Handlers for tables. Each tries the list, or the position that worked last time, and leaves all
//! else to a function that is out of line.
//!
//! A read has its table in the second operand's slot, and a write in slot `to`.

use super::dynamic::{AnySource, Whole};
use super::{Cpu, Flow, Position, like_a_handler};
use crate::Trap;
use crate::heap::{Any, Table};
use crate::machine::{FieldSite, Machine};

/// False if the machine stops.
#[inline(always)]
fn read_key(cpu: &mut Cpu, key: Any) -> bool {
    let long = key.text().filter(|text| text.is_long());
    long.is_none_or(|text| cpu.on_machine(|machine| machine.prepare(text)))
}

#[inline(always)]
unsafe fn written_table(cpu: &Cpu) -> Option<Table> {
    // SAFETY: the caller is a handler that writes.
    unsafe { Any::read(cpu.slot(cpu.instr().to).cast()) }.table()
}

#[inline(always)]
pub(super) unsafe fn kind<const STORE: bool>(cpu: Cpu) -> Flow {
    // SAFETY: the handler contract.
    unsafe {
        let kind = Whole::<0>::read(&cpu).table().map_or(-1, Table::kind);
        cpu.produce::<i32, STORE>(kind)
    }
}

#[inline(always)]
pub(super) unsafe fn len<const STORE: bool>(cpu: Cpu) -> Flow {
    // SAFETY: the handler contract.
    unsafe {
        let length = Whole::<0>::read(&cpu).table().map_or(0, |table| table.list().len());
        cpu.produce::<i64, STORE>(length as i64)
    }
}

#[inline(always)]
pub(super) unsafe fn copy(mut cpu: Cpu) -> Flow {
    // SAFETY: the handler contract.
    unsafe {
        let Some(source) = Whole::<0>::read(&cpu).table() else {
            return cpu.fail(|| Trap::WrongType);
        };
        match cpu.on_machine(|machine| machine.copy_table(source)) {
            Some(copy) => cpu.produce_pair(Any::from(copy).slots()),
            None => Flow::Stop,
        }
    }
}

#[inline(always)]
pub(super) unsafe fn get<Key: AnySource>(cpu: Cpu) -> Flow {
    // SAFETY: the handler contract.
    unsafe {
        let (key, Some(table)) = (Key::read(&cpu), Whole::<1>::read(&cpu).table()) else {
            return cpu.divert();
        };
        match table.index(key) {
            Some(index) => cpu.produce_pair(Any::read(&table.list()[index]).slots()),
            None if key.is_plain_key() => {
                get_entry(cpu.registers.at, cpu.registers.fuel, cpu.machine, key)
            }
            None => cpu.divert(),
        }
    }
}

like_a_handler! {
    #[inline(never)]
    unsafe fn get_entry(at: Position, fuel: u64, machine: &mut Machine, key: Any) -> Flow {
        #[cfg(jit)]
        machine.note_miss(at.ip);
        let mut cpu = Cpu::resumed(at, fuel, machine);
        // The key may have come in this register.
        cpu.set_register(key.slots()[1]);
        if !read_key(&mut cpu, key) {
            return Flow::Stop;
        }
        // SAFETY: `get` found a table there.
        unsafe {
            let table = Whole::<1>::read(&cpu).table().unwrap_unchecked();
            give(cpu, table, table.position(key))
        }
    }
}

#[inline(always)]
unsafe fn give(cpu: Cpu, table: Table, position: Option<usize>) -> Flow {
    // SAFETY: the caller is a handler that reads.
    unsafe {
        match position {
            Some(position) => cpu.produce_pair(table.entries()[position].value().slots()),
            None if table.kind() == 0 => cpu.produce_pair(Any::EMPTY.slots()),
            None => cpu.divert(),
        }
    }
}

/// Neither key nor value is in a register.
#[inline(always)]
pub(super) unsafe fn set<Key: AnySource, Value: AnySource>(cpu: Cpu) -> Flow {
    // SAFETY: the handler contract.
    unsafe {
        let (key, Some(table)) = (Key::read(&cpu), written_table(&cpu)) else {
            return cpu.divert();
        };
        if let Some(index) = table.index(key) {
            table.set_element(index, Value::read(&cpu));
        } else if !(table.kind() == 0 && table.try_append(key, Value::read(&cpu))) {
            return set_entry::<Key, Value>(
                cpu.registers.at,
                cpu.registers.fuel,
                cpu.machine,
                table,
            );
        }
        cpu.next()
    }
}

like_a_handler! {
    #[inline(never)]
    unsafe fn set_entry<Key: AnySource, Value: AnySource>(
        at: Position,
        fuel: u64,
        machine: &mut Machine,
        table: Table,
    ) -> Flow {
        #[cfg(jit)]
        machine.note_miss(at.ip);
        let mut cpu = Cpu::resumed(at, fuel, machine);
        // SAFETY: as for `set`.
        unsafe {
            let (key, value) = (Key::read(&cpu), Value::read(&cpu));
            if !read_key(&mut cpu, key) {
                return Flow::Stop;
            }
            if key.is_plain_key() {
                store(cpu, table, table.position(key), key, value)
            } else {
                cpu.divert()
            }
        }
    }
}

#[inline(always)]
unsafe fn store(mut cpu: Cpu, table: Table, position: Option<usize>, key: Any, value: Any) -> Flow {
    match position {
        Some(position) => table.set_entry(position, value),
        // SAFETY: the caller is a handler that writes.
        None if table.kind() != 0 => return unsafe { cpu.divert() },
        None if !cpu.on_machine(|it| it.add_to_table(table, key, value)) => return Flow::Stop,
        None => {}
    }
    // SAFETY: as above.
    unsafe { cpu.next() }
}

/// The cache that the first operand names.
#[inline(always)]
unsafe fn site<'a>(cpu: &'a mut Cpu) -> &'a mut FieldSite {
    let site = cpu.instr().operands[0] as usize;
    // SAFETY: the machine has one for each that the linker numbered.
    unsafe { cpu.machine.field_sites.get_unchecked_mut(site) }
}

#[inline(always)]
pub(super) unsafe fn field(mut cpu: Cpu) -> Flow {
    like_a_handler! {
        #[inline(never)]
        unsafe fn missed(at: Position, fuel: u64, machine: &mut Machine, table: Table) -> Flow {
            let mut cpu = Cpu::resumed(at, fuel, machine);
            // SAFETY: as for `field`.
            unsafe {
                let key = site(&mut cpu).key;
                if !read_key(&mut cpu, key) {
                    return Flow::Stop;
                }
                let position = site(&mut cpu).recache(table);
                give(cpu, table, position)
            }
        }
    }
    // SAFETY: the handler contract.
    unsafe {
        let Some(table) = Whole::<1>::read(&cpu).table() else { return cpu.divert() };
        match site(&mut cpu).cached(table) {
            Some(entry) => cpu.produce_pair(entry.value().slots()),
            None => missed(cpu.registers.at, cpu.registers.fuel, cpu.machine, table),
        }
    }
}

/// The value is not in a register.
#[inline(always)]
pub(super) unsafe fn set_field<Value: AnySource>(mut cpu: Cpu) -> Flow {
    like_a_handler! {
        #[inline(never)]
        unsafe fn missed<Value: AnySource>(
            at: Position,
            fuel: u64,
            machine: &mut Machine,
            table: Table,
        ) -> Flow {
            let mut cpu = Cpu::resumed(at, fuel, machine);
            // SAFETY: as for `set_field`.
            unsafe {
                let key = site(&mut cpu).key;
                if !read_key(&mut cpu, key) {
                    return Flow::Stop;
                }
                let (position, value) = (site(&mut cpu).recache(table), Value::read(&cpu));
                store(cpu, table, position, key, value)
            }
        }
    }
    // SAFETY: the handler contract.
    unsafe {
        let Some(table) = written_table(&cpu) else { return cpu.divert() };
        let site = site(&mut cpu);
        match site.cached(table).map(|_| site.position) {
            Some(position) => table.set_entry(position, Value::read(&cpu)),
            None => {
                return missed::<Value>(cpu.registers.at, cpu.registers.fuel, cpu.machine, table);
            }
        }
        cpu.next()
    }
}
