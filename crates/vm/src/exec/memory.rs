//! Handlers for slots, globals, fields and elements.
//!
//! A value that is only moved is read as `u64`, `f32` or `f64`: that picks its register.

use pentad_bytecode::arith::Bits;

use super::place::{Place, Slot};
use super::{Cpu, Flow, Position, Step, like_a_handler};
use crate::Trap;
use crate::heap::{Cell, Sequence, element_trap};
use crate::layout::ShapeId;
use crate::machine::{Location, Machine};

/// Leaves the registers alone, so it can come between a result and its use.
#[inline(always)]
pub(super) unsafe fn copy<T: Bits, A: Place, Next: Step>(cpu: Cpu) -> Flow {
    // SAFETY: the handler contract.
    unsafe {
        cpu.slot(cpu.instr().to).write(A::read::<T>(&cpu).to_slot());
        cpu.then::<Next>()
    }
}

/// Two loads, since one wide load would wait for the two stores that came before it.
#[inline(always)]
pub(super) unsafe fn read_pair(first: *const u64) -> [u64; 2] {
    // SAFETY: the caller passes two slots.
    unsafe { [first.read_volatile(), first.add(1).read()] }
}

/// Copies the two slots from slot `extra`.
#[inline(always)]
pub(super) unsafe fn copy_pair(cpu: Cpu) -> Flow {
    // SAFETY: the handler contract.
    unsafe {
        let pair = read_pair(cpu.slot(cpu.instr().extra));
        cpu.produce_pair(pair)
    }
}

#[inline(always)]
pub(super) unsafe fn global_get_pair(cpu: Cpu) -> Flow {
    // SAFETY: `extra` is the first slot of a global that has two.
    unsafe {
        let pair = read_pair(cpu.machine.global(cpu.instr().extra));
        cpu.produce_pair(pair)
    }
}

/// Makes a borrow of slot `extra`: no owner, and an absolute address. The stack never moves.
#[inline(always)]
pub(super) unsafe fn slot_address(cpu: Cpu) -> Flow {
    // SAFETY: the two slots from `to` are the borrow's home.
    unsafe {
        let address = cpu.slot(cpu.instr().extra) as u64;
        cpu.slot(cpu.instr().to).cast::<[u64; 2]>().write([0, address]);
        cpu.next()
    }
}

/// How many slots [`clear_few`] writes; every frame has that much to spare.
pub(super) const FEW_SLOTS: u32 = 8;

/// Zeroes locals as a function starts. The slots above them hold nothing yet.
#[inline(always)]
pub(super) unsafe fn clear_few(cpu: Cpu) -> Flow {
    // SAFETY: the stack has `FEW_SLOTS` of slack after the largest frame.
    unsafe {
        cpu.slot(cpu.instr().to).write_bytes(0, FEW_SLOTS as usize);
        cpu.next()
    }
}

#[inline(always)]
pub(super) unsafe fn clear_many(cpu: Cpu) -> Flow {
    // SAFETY: the `extra` slots from `to` are the function's locals.
    unsafe {
        cpu.slot(cpu.instr().to).write_bytes(0, cpu.instr().extra as usize);
        cpu.next()
    }
}

/// For a frame so large that clearing it is charged.
#[inline(always)]
pub(super) unsafe fn clear_charged(mut cpu: Cpu) -> Flow {
    if !cpu.charge(cpu.instr().extra as usize * size_of::<u64>()) {
        return Flow::Stop;
    }
    // SAFETY: the handler contract.
    unsafe { clear_many(cpu) }
}

#[inline(always)]
pub(super) unsafe fn global_get<T: Bits, const STORE: bool>(cpu: Cpu) -> Flow {
    // SAFETY: `extra` is the slot of a global that the verifier looked up.
    unsafe {
        let value = cpu.machine.global(cpu.instr().extra).read();
        cpu.produce::<T, STORE>(T::from_slot(value))
    }
}

#[inline(always)]
pub(super) unsafe fn global_set<T: Bits, A: Place>(cpu: Cpu) -> Flow {
    // SAFETY: as above, and the value has the global's type.
    unsafe {
        cpu.machine.global(cpu.instr().extra).write(A::read::<T>(&cpu).to_slot());
        cpu.next()
    }
}

/// Evaluates to the cell of a reference, or leaves the handler if it is null or deleted.
macro_rules! usable_or_fail {
    ($cpu:ident, $slot:expr) => {
        match Cell::from_slot($slot) {
            None => return $cpu.fail(|| Trap::Null),
            Some(cell) if cell.is_deleted() => return $cpu.fail(|| Trap::Deleted),
            Some(cell) => cell,
        }
    };
}
pub(super) use usable_or_fail;

#[inline(always)]
pub(super) unsafe fn field_get<T: Bits, Object: Place, Next: Step, const STORE: bool>(
    cpu: Cpu,
) -> Flow {
    // SAFETY: the verifier proved that the object's class has the field, which is at slot `extra`
    // in that class and every descendant.
    unsafe {
        let object = usable_or_fail!(cpu, Object::read(&cpu));
        let value = object.slot(cpu.instr().extra).read();
        cpu.produce_then::<T, Next, STORE>(T::from_slot(value))
    }
}

#[inline(always)]
pub(super) unsafe fn field_set<T: Bits, Object: Place, Value: Place, Next: Step>(cpu: Cpu) -> Flow {
    // SAFETY: as above, and the value has the field's type.
    unsafe {
        let object = usable_or_fail!(cpu, Object::read(&cpu));
        object.slot(cpu.instr().extra).write(Value::read::<T>(&cpu).to_slot());
        cpu.then::<Next>()
    }
}

/// Makes a small object: `extra` is its shape, and the first operand its size. When no cell is
/// ready, the machine makes one and stores it in the result's slot.
#[inline(always)]
pub(super) unsafe fn new<const STORE: bool>(cpu: Cpu) -> Flow {
    let (shape, bytes) = (ShapeId::from_raw(cpu.instr().extra), cpu.instr().operands[0]);
    // SAFETY: `select::new_object` pairs a shape with its size, and only a small one.
    unsafe {
        match cpu.machine.heap.try_record(shape, bytes as usize) {
            Some(object) => cpu.produce::<u64, STORE>(object.to_slot()),
            None => new_slowly(cpu.registers.at, cpu.registers.fuel, cpu.machine),
        }
    }
}

like_a_handler! {
    #[cold]
    #[inline(never)]
    unsafe fn new_slowly(at: Position, fuel: u64, machine: &mut Machine) -> Flow {
        let mut cpu = Cpu::resumed(at, fuel, machine);
        let shape = ShapeId::from_raw(cpu.instr().extra);
        match cpu.on_machine(|machine| machine.new_object(shape)) {
            // SAFETY: the linker expects no other register to survive a `new`.
            Some(object) => unsafe { cpu.produce::<u64, true>(object.to_slot()) },
            None => Flow::Stop,
        }
    }
}

/// The address of an element, if the array is not null and the index is in range.
#[inline(always)]
unsafe fn element<T>(array: u64, index: i32) -> Option<*mut T> {
    // SAFETY: the caller passes an array, of elements of `T`'s size.
    unsafe {
        let array = Sequence::new(Cell::from_slot(array)?);
        let index = index as u32;
        (index < array.len()).then(|| array.data().cast::<T>().add(index as usize))
    }
}

#[inline(always)]
pub(super) unsafe fn element_get<
    T: Bits,
    Array: Place,
    Index: Place,
    Next: Step,
    const STORE: bool,
>(
    cpu: Cpu,
) -> Flow {
    // SAFETY: the verifier proved the array's type, from which `T` was chosen.
    unsafe {
        let (array, index) = (Array::read(&cpu), Index::read(&cpu));
        match element::<T>(array, index) {
            Some(element) => cpu.produce_then::<T, Next, STORE>(element.read()),
            None => cpu.fail(move || element_trap(array, index)),
        }
    }
}

/// The array is in slot `extra`.
#[inline(always)]
pub(super) unsafe fn element_set<T: Bits, Index: Place, Value: Place, Next: Step>(
    cpu: Cpu,
) -> Flow {
    // SAFETY: as above, and the value has the element's type.
    unsafe {
        let (array, index) = (cpu.slot(cpu.instr().extra).read(), Index::read(&cpu));
        match element::<T>(array, index) {
            Some(element) => element.write(Value::read(&cpu)),
            None => return cpu.fail(move || element_trap(array, index)),
        }
        cpu.then::<Next>()
    }
}

/// The slot of one member of an element. `layout` holds the slots of a whole element in its high
/// half, and the member's slot in its low half.
#[inline(always)]
unsafe fn member(array: u64, index: i32, layout: u32) -> Option<*mut u64> {
    // SAFETY: the caller passes an array whose elements are laid out so.
    unsafe {
        let (array, index) = (Sequence::new(Cell::from_slot(array)?), index as u32);
        let slot = index as usize * (layout >> 16) as usize + (layout & 0xFFFF) as usize;
        (index < array.len()).then(|| array.data().cast::<u64>().add(slot))
    }
}

/// The layout is in `extra`.
#[inline(always)]
pub(super) unsafe fn member_get<T: Bits, Array: Place, Index: Place, const STORE: bool>(
    cpu: Cpu,
) -> Flow {
    // SAFETY: the verifier proved the array's type, from which the layout was taken.
    unsafe {
        let (array, index) = (Array::read(&cpu), Index::read(&cpu));
        match member(array, index, cpu.instr().extra) {
            Some(slot) => cpu.produce::<T, STORE>(T::from_slot(slot.read())),
            None => cpu.fail(move || element_trap(array, index)),
        }
    }
}

/// The array is in slot `extra`, and the layout in `to`.
#[inline(always)]
pub(super) unsafe fn member_set<T: Bits, Index: Place, Value: Place>(cpu: Cpu) -> Flow {
    // SAFETY: as above, and the value has the member's type.
    unsafe {
        let (array, index) = (cpu.slot(cpu.instr().extra).read(), Index::read(&cpu));
        match member(array, index, cpu.instr().to) {
            Some(slot) => slot.write(Value::read::<T>(&cpu).to_slot()),
            None => return cpu.fail(move || element_trap(array, index)),
        }
        cpu.next()
    }
}

#[inline(always)]
pub(super) unsafe fn array_len<Array: Place, const STORE: bool>(cpu: Cpu) -> Flow {
    // SAFETY: the verifier proved that the operand is an array.
    unsafe {
        let array = Sequence::new(usable_or_fail!(cpu, Array::read(&cpu)));
        cpu.produce::<u32, STORE>(array.len())
    }
}

#[inline(always)]
pub(super) unsafe fn same_reference<const STORE: bool>(cpu: Cpu) -> Flow {
    // SAFETY: the verifier proved that both operands are references.
    unsafe {
        let (a, b) =
            (Cell::from_slot(Slot::<0>::read(&cpu)), Cell::from_slot(Slot::<1>::read(&cpu)));
        match a.zip(b) {
            Some((a, b)) if a.is_deleted() || b.is_deleted() => cpu.fail(|| Trap::Deleted),
            _ => cpu.produce::<bool, STORE>(a == b),
        }
    }
}

#[inline(always)]
pub(super) unsafe fn weaken<Object: Place, const STORE: bool>(cpu: Cpu) -> Flow {
    // SAFETY: the verifier proved that the operand is an object.
    unsafe {
        let object = Cell::from_slot(Object::read(&cpu)).filter(|object| !object.is_retired());
        cpu.produce::<u64, STORE>(object.map_or(0, Cell::to_slot))
    }
}

#[inline(always)]
pub(super) unsafe fn count<Text: Place, const STORE: bool>(cpu: Cpu) -> Flow {
    // SAFETY: the verifier proved that the operand is a string or an array.
    unsafe {
        let length = Cell::from_slot(Text::read(&cpu)).map_or(0, |cell| cell.count());
        cpu.produce::<u32, STORE>(length)
    }
}

/// Adds to the length of an array, if it has the room. Otherwise the routine that follows does it, and
/// is given the operands in the slots from `to`.
#[inline(always)]
pub(super) unsafe fn grow<Array: Place, Length: Place>(mut cpu: Cpu) -> Flow {
    // SAFETY: the verifier proved the operands' types, and the linker put the routine next.
    unsafe {
        let (array, length) = (Array::read::<u64>(&cpu), Length::read::<u32>(&cpu));
        if Cell::from_slot(array).is_some_and(|cell| Sequence::new(cell).try_grow(length)) {
            cpu.registers.at.ip = cpu.registers.at.ip.add(1);
            cpu.next()
        } else {
            cpu.produce_pair([array, length.into()])
        }
    }
}

/// Makes a pointer to the field that lies `extra` bytes into an object.
#[inline(always)]
pub(super) unsafe fn field_address<Object: Place>(cpu: Cpu) -> Flow {
    // SAFETY: the verifier proved that the operand is an object that has the field.
    unsafe {
        let pointer =
            [usable_or_fail!(cpu, Object::read(&cpu)).to_slot(), cpu.instr().extra.into()];
        cpu.produce_pair(pointer)
    }
}

#[inline(always)]
pub(super) unsafe fn check<Object: Place>(cpu: Cpu) -> Flow {
    // SAFETY: the verifier proved that the operand is an object.
    unsafe {
        usable_or_fail!(cpu, Object::read(&cpu));
        cpu.next()
    }
}

/// Finds member slot `extra` of the target of the pointer that starts at the first operand's slot.
#[inline(always)]
unsafe fn pointer_target(cpu: &mut Cpu) -> Option<Location> {
    let member = cpu.instr().extra;
    // SAFETY: the verifier proved that the operand is a pointer.
    unsafe {
        let [owner, offset] = cpu.slot(cpu.instr().operands[0] as u32).cast::<[u64; 2]>().read();
        if owner == 0 && offset != 0 {
            return Some(Location {
                address: (offset as *mut u64).add(member as usize).cast(),
                packed: None,
            });
        }
        cpu.machine.saved.at = cpu.registers.at;
        cpu.machine.locate(owner, offset, member)
    }
}

#[inline(always)]
pub(super) unsafe fn pointer_get<T: Bits, const STORE: bool>(mut cpu: Cpu) -> Flow {
    // SAFETY: the target is a `T`, which starts its slot if it is not packed.
    unsafe {
        let Some(target) = pointer_target(&mut cpu) else { return Flow::Stop };
        cpu.produce::<T, STORE>(target.address.cast::<T>().read())
    }
}

#[inline(always)]
pub(super) unsafe fn pointer_set<T: Bits, Value: Place>(mut cpu: Cpu) -> Flow {
    // SAFETY: the target takes a `T`, as a whole slot unless it is packed.
    unsafe {
        let value = Value::read::<T>(&cpu);
        match pointer_target(&mut cpu) {
            None => return Flow::Stop,
            Some(Location { address, packed: Some(_) }) => address.cast::<T>().write(value),
            Some(Location { address, packed: None }) => {
                address.cast::<u64>().write(value.to_slot())
            }
        }
        cpu.next()
    }
}
