//! Routines: the common instructions that are too long to be handlers.
//!
//! The linker picks one for the types at hand, so it looks nothing up as it runs. Its operands are in
//! consecutive slots, where they are roots, and its result takes their place.

use pentad_bytecode::arith::Bits;
use pentad_bytecode::{ClassId, Op, StackId, Type, Verified};

use super::Machine;
use super::border::call_host;
use crate::Trap;
use crate::error::Stop;
use crate::heap::{
    Any, Cell, CodeUnit, HashArray, Heap, Key, Sequence, Table, Text, usable, with_key,
};
use crate::layout::{Layouts, ShapeId};
use crate::natives::Import;

/// Takes the address of the first operand, and an immediate; gives false if the machine stops.
///
/// # Safety
/// The operands and the immediate are those of the instruction that it was picked for, and the
/// machine's saved position is at that instruction's safepoint.
pub(crate) type Run = unsafe fn(&mut Machine, *mut u64, u32) -> bool;

#[derive(Clone, Copy)]
pub(crate) struct Routine {
    pub(crate) run: Run,
    pub(crate) immediate: u32,
    /// How many values it takes off the stack.
    pub(crate) operands: usize,
    pub(crate) result: Option<Type>,
}

/// A value that a routine takes or gives.
pub(crate) trait InSlots: Sized {
    const SLOTS: usize = 1;

    /// # Safety
    /// A value of this type starts at `slots`, and is a root.
    unsafe fn read(slots: *const u64) -> Result<Self, Trap>;
}

impl InSlots for i32 {
    #[inline(always)]
    unsafe fn read(slots: *const u64) -> Result<Self, Trap> {
        // SAFETY: promised by the caller.
        Ok(Self::from_slot(unsafe { slots.read() }))
    }
}

impl InSlots for u64 {
    #[inline(always)]
    unsafe fn read(slots: *const u64) -> Result<Self, Trap> {
        // SAFETY: promised by the caller.
        Ok(unsafe { slots.read() })
    }
}

impl InSlots for Option<Cell> {
    #[inline(always)]
    unsafe fn read(slots: *const u64) -> Result<Self, Trap> {
        // SAFETY: promised by the caller.
        Ok(unsafe { Cell::from_slot(slots.read()) })
    }
}

impl<U: CodeUnit> InSlots for Text<U> {
    #[inline(always)]
    unsafe fn read(slots: *const u64) -> Result<Self, Trap> {
        // SAFETY: promised by the caller.
        Ok(unsafe { Text::from_slot(slots.read()) })
    }
}

impl InSlots for Any {
    const SLOTS: usize = 2;

    #[inline(always)]
    unsafe fn read(slots: *const u64) -> Result<Self, Trap> {
        // SAFETY: promised by the caller.
        Ok(unsafe { Any::read(slots.cast()) })
    }
}

impl InSlots for Table {
    const SLOTS: usize = 2;

    #[inline(always)]
    unsafe fn read(slots: *const u64) -> Result<Self, Trap> {
        // SAFETY: promised by the caller.
        let Some(table) = unsafe { Any::read(slots.cast()) }.table() else {
            return Err(Trap::WrongType);
        };
        Ok(table)
    }
}

/// Makes a routine of a closure that takes the machine, an immediate and typed operands, and gives
/// the slots of its result.
macro_rules! routine {
    ($result:expr, $immediate:expr, |$machine:pat_param, $given:pat_param $(, $operand:ident: $ty:ty)*| $body:expr) => {
        Routine {
            run: |machine, operands, $given| machine.attempt(|$machine| {
                let mut _next = operands;
                $(
                    // SAFETY: the verifier proved that the instruction has operands of these types.
                    let $operand = unsafe { <$ty as InSlots>::read(_next) }?;
                    _next = _next.wrapping_add(<$ty as InSlots>::SLOTS);
                )*
                let result: Result<_, Trap> = $body;
                for (position, slot) in IntoIterator::into_iter(result?).enumerate() {
                    // SAFETY: the frame has room for the result. The stores are apart, as the loads
                    // that follow will be.
                    unsafe { operands.add(position).write_volatile(slot) };
                }
                Ok(())
            }),
            immediate: $immediate,
            operands: [$(stringify!($operand)),*].len(),
            result: $result,
        }
    };
}
#[cfg(jit)]
pub(crate) use routine;

impl Routine {
    /// For an instruction that finds this stack. `None` if it has a handler, or takes the slow path.
    pub(crate) fn of(
        op: Op,
        stack: StackId,
        verified: &Verified,
        layouts: &Layouts,
        natives: &[Import],
    ) -> Option<Self> {
        let (module, any) = (verified.module(), Some(Type::Any));
        Some(match op {
            Op::CallNative(id) => {
                let signature = module.natives[id].signature;
                let result = module.lists[signature.results].first().copied();
                let shape = result.filter(|ty| ty.is_reference()).map(|ty| layouts.shape_of(ty));
                let operands = module.lists[signature.params].len();
                let (run, immediate) = match natives[id.index()] {
                    Import::BuiltIn(native) => (native.run, shape.map_or(0, ShapeId::raw)),
                    Import::Host(_) => (call_host as Run, id.raw()),
                };
                Self { run, immediate, operands, result }
            }
            Op::Downcast(class) => routine!(
                Some(Type::Object(class)),
                class.raw(),
                |machine, class, object: Option<Cell>| {
                    let is_instance =
                        |&it: &Cell| machine.program.is_instance(it, ClassId::from_raw(class));
                    Ok([object.filter(is_instance).map_or(0, Cell::to_slot)])
                }
            ),
            Op::ArrayNew(members) => {
                let ty = Type::Array(members);
                routine!(Some(ty), layouts.shape_of(ty).raw(), |machine, shape, count: i32| {
                    machine
                        .new_array(ShapeId::from_raw(shape), length(count)?)
                        .map(|it| [it.cell().to_slot()])
                })
            }
            Op::ArrayResize => routine!(None, 0, |machine, _, array: Option<Cell>, count: i32| {
                // SAFETY: the verifier proved that it is an array.
                let (length, array) = (length(count)?, unsafe { Sequence::new(usable(array)?) });
                machine.resize(array, length).map(|()| [])
            }),
            Op::HashAdd => {
                let mut types = verified.values(stack).map(|value| value.ty);
                let (Some(key), Some(Type::Array(members))) = (types.next(), types.next()) else {
                    unreachable!("verified code has its operands")
                };
                Self::hash_add(key, layouts.list_slots(members))
            }
            Op::TableNew => routine!(any, 0, |machine, _, kind: i32| {
                machine.new_table(kind).map(|table| Any::from(table).slots())
            }),
            Op::TableFind => routine!(any, 0, |machine, _, table: Table, key: Any| {
                machine.read_key(key).map(|()| table.find(key).unwrap_or(Any::EMPTY).slots())
            }),
            Op::TableHas => routine!(Some(Type::BOOL), 0, |machine, _, table: Table, key: Any| {
                machine.read_key(key).map(|()| [table.find(key).is_some().to_slot()])
            }),
            Op::TableKeys => routine!(any, 0, |machine, _, table: Table| {
                machine.keys(table).map(|keys| Any::from(keys).slots())
            }),
            Op::TablePut => routine!(None, 0, |machine, _, table: Table, key: Any, value: Any| {
                machine.put(table, key, value).map(|()| [])
            }),
            Op::TableInsert => {
                routine!(None, 0, |machine, _, table: Table, key: Any, value: Any| {
                    machine.insert(table, key, value).map(|()| [])
                })
            }
            Op::TableRemove => routine!(None, 0, |machine, _, table: Table, key: Any| {
                machine.remove(table, key).map(|()| [])
            }),
            _ => return None,
        })
    }

    fn hash_add(key: Type, element_slots: u32) -> Self {
        with_key!(key, K => routine!(
            Some(Type::I32),
            element_slots,
            |machine, element_slots, array: Option<Cell>, key: u64| {
                // SAFETY: the verifier proved that the elements start with a hash and such a key.
                let (array, key) = unsafe {
                    (HashArray::new(array, element_slots), <K as Key>::from_slot(key))
                };
                array.map_or(Ok(-1), |array| machine.add_key(array, key)).map(|it| [it.to_slot()])
            }
        ))
    }
}

fn length(count: i32) -> Result<u32, Trap> {
    count.try_into().map_err(|_| Trap::NegativeLength(count))
}

impl Machine<'_> {
    /// Does a routine's work; false if the machine stops.
    #[inline(always)]
    pub(crate) fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Result<(), Stop>) -> bool {
        let done = work(self);
        self.or_stop(done).is_some()
    }

    #[inline]
    fn new_array(&mut self, shape: ShapeId, length: u32) -> Result<Sequence, Trap> {
        self.make_room(self.heap.element_bytes(shape, length as usize))?;
        self.heap.sequence(shape, length as usize)
    }

    #[inline]
    fn resize(&mut self, array: Sequence, length: u32) -> Result<(), Trap> {
        let capacity = Heap::capacity_for(array, length);
        let bytes = |count: u32| self.heap.element_bytes(array.cell().shape(), count as usize);
        match capacity {
            Some(capacity) => self.make_room(bytes(capacity))?,
            None => self.meter.charge(bytes(array.len().saturating_sub(length)))?,
        }
        self.heap.resize(array, length)
    }
}
