//! The handler of `hash.find`.

use super::place::Place;
use super::{Cpu, Flow, Position, like_a_handler};
use crate::heap::{Cell, HashArray};
use crate::machine::{ChargedKey, Machine};

/// `extra` counts the slots of an element. No register survives.
#[inline(always)]
pub(super) unsafe fn find<K: ChargedKey, Array: Place, Key: Place, const STORE: bool>(
    cpu: Cpu,
) -> Flow {
    like_a_handler! {
        #[inline(never)]
        unsafe fn at_length<K: ChargedKey>(
            at: Position,
            fuel: u64,
            machine: &mut Machine,
            array: Option<Cell>,
            key: K,
        ) -> Flow {
            let mut cpu = Cpu::resumed(at, fuel, machine);
            let element_slots = cpu.instr().extra;
            // SAFETY: as for `find`.
            unsafe {
                match cpu.on_machine(|machine| search(machine, array, element_slots, key)) {
                    Some(position) => cpu.produce::<i32, true>(position),
                    None => Flow::Stop,
                }
            }
        }
    }
    /// All of it fits in registers this way, so the calling handler lends out no local.
    #[inline(never)]
    unsafe fn search<K: ChargedKey>(
        machine: &mut Machine,
        array: Option<Cell>,
        element_slots: u32,
        key: K,
    ) -> Option<i32> {
        // SAFETY: as for `find`.
        unsafe { HashArray::new(array, element_slots) }
            .map_or(Some(-1), |array| machine.find_key(array, key))
    }
    // SAFETY: the verifier proved that the elements start with a hash and such a key.
    unsafe {
        let (array, key) = (Cell::from_slot(Array::read(&cpu)), K::from_slot(Key::read(&cpu)));
        match HashArray::new(array, cpu.instr().extra).and_then(|array| array.quick_find(key)) {
            Some(position) => cpu.produce::<i32, STORE>(position),
            None => at_length(cpu.registers.at, cpu.registers.fuel, cpu.machine, array, key),
        }
    }
}
