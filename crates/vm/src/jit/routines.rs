//! The rest of the instructions that have handlers, for when compiled code does not do them itself.
//!
//! Each calls on the machine just as its handler does, so that both spend the same fuel. Those that have
//! a fallback take all their operands as `any`s, and may decline.

use pentad_bytecode::arith::{self, Bits};
use pentad_bytecode::{CompareOp, Type, Unit};

use crate::Trap;
use crate::exec::select::Question;
use crate::heap::{Any, Cell, CodeUnit, HashArray, Key, Table, Text, with_key, with_unit};
use crate::layout::ShapeId;
use crate::machine::{InSlots, Machine, Routine, Run, routine};

/// Like `routine!`, for a body that gives `None` once it has stopped the machine, or to decline.
macro_rules! partial {
    (|$machine:ident, $given:pat_param $(, $operand:ident: $ty:ty)*| $body:expr) => {
        |$machine: &mut Machine, operands: *mut u64, $given: u32| {
            let mut _next = operands;
            $(
                // SAFETY: the translator stored operands of these types.
                let Ok($operand) = (unsafe { <$ty as InSlots>::read(_next) }) else { return false };
                _next = _next.wrapping_add(<$ty as InSlots>::SLOTS);
            )*
            let Some(result) = inlined(#[inline(always)] || $body) else { return false };
            for (position, slot) in IntoIterator::into_iter(result).enumerate() {
                // SAFETY: as in `routine!`.
                unsafe { operands.add(position).write_volatile(slot) };
            }
            true
        }
    };
}

/// Gives `?` a function to leave.
#[inline(always)]
fn inlined<T>(body: impl FnOnce() -> T) -> T {
    body()
}

pub(super) fn new_object(ty: Type, shape: ShapeId) -> Routine {
    let run = partial!(|machine, shape| {
        machine.new_object(ShapeId::from_raw(shape)).map(|object| [object.to_slot()])
    });
    Routine { run, immediate: shape.raw(), operands: 0, result: Some(ty) }
}

pub(super) fn string_at(unit: Unit) -> Routine {
    with_unit!(unit, U => routine!(Some(unit.scalar().into()), 0, |machine, _, text: Text<U>, index: i32| {
        text.try_units().map_or_else(|| machine.read(text), Ok).and_then(|units| {
            let unit = units.get(index as usize).map(|unit| [unit.to_slot()]);
            unit.ok_or(Trap::Index { index: index.into(), length: units.len() as u32 })
        })
    }))
}

pub(super) fn concatenate(unit: Unit) -> Routine {
    let run: Run = with_unit!(unit, U => partial!(|machine, _, left: Text<U>, right: Text<U>| {
        machine.concatenate(left, right).map(|joined| [joined.to_slot()])
    }));
    Routine { run, immediate: 0, operands: 2, result: Some(Type::Str(unit)) }
}

#[inline(always)]
fn order<U: CodeUnit>(
    machine: &mut Machine,
    question: Question,
    left: Text<U>,
    right: Text<U>,
) -> Option<i32> {
    let quick = match question {
        Question::Equality => left.quick_order::<true>(right),
        Question::Order => left.quick_order::<false>(right),
    };
    quick.or_else(|| machine.compare_long(left, right).map(|order| order as i32))
}

pub(super) fn compare_strings(unit: Unit, question: Question) -> Routine {
    let run: Run = with_unit!(unit, U => partial!(|machine, is_equality, left: Text<U>, right: Text<U>| {
        let question = if is_equality != 0 { Question::Equality } else { Question::Order };
        order(machine, question, left, right).map(|order| [order.to_slot()])
    }));
    let immediate = (question == Question::Equality).into();
    Routine { run, immediate, operands: 2, result: Some(Type::I32) }
}

pub(super) fn hash_find(key: Type, element_slots: u32) -> Routine {
    let run: Run = with_key!(key, K => partial!(|machine, element_slots, array: Option<Cell>, key: u64| {
        // SAFETY: the verifier proved that the elements start with a hash and such a key.
        let (array, key) = unsafe { (HashArray::new(array, element_slots), <K as Key>::from_slot(key)) };
        array.map_or(Some(-1), |array| machine.find_key(array, key)).map(|it| [it.to_slot()])
    }));
    Routine { run, immediate: element_slots, operands: 2, result: Some(Type::I32) }
}

pub(super) fn table_copy() -> Routine {
    let run = partial!(|machine, _, source: Any| {
        let Some(source) = source.table() else { return machine.or_stop(Err(Trap::WrongType)) };
        machine.copy_table(source).map(|copy| Any::from(copy).slots())
    });
    Routine { run, immediate: 0, operands: 1, result: Some(Type::Any) }
}

/// For an instruction whose every other case is done in line.
pub(super) const DECLINE: Run = |_, _, _| false;

/// Its immediate is the operator's discriminant.
pub(super) const COMPARE_TEXTS: Run = partial!(|machine, op, left: Any, right: Any| {
    let op = CompareOp::ALL[op as usize];
    let is_equality = matches!(op, CompareOp::Eq | CompareOp::Ne);
    let question = if is_equality { Question::Equality } else { Question::Order };
    let order = order(machine, question, left.text()?, right.text()?)?;
    Some([arith::compare(op, order, 0).to_slot()])
});

pub(super) const TABLE_GET: Run = partial!(|machine, _, table: Table, key: Any| {
    match table.index(key) {
        Some(index) => Some(table.list()[index].slots()),
        None => entry_value(table, find_entry(machine, table, key)?),
    }
});

pub(super) const TABLE_SET: Run = partial!(|machine, _, table: Table, key: Any, value: Any| {
    if let Some(index) = table.index(key) {
        table.set_element(index, value);
    } else if !(table.kind() == 0 && table.try_append(key, value)) {
        let position = find_entry(machine, table, key)?;
        set_entry(machine, table, position, key, value)?;
    }
    Some([])
});

/// The immediate of these two is the number of the cache.
pub(super) const TABLE_FIELD: Run = partial!(|machine, site, table: Table| {
    entry_value(table, find_field(machine, table, site as usize)?)
});

pub(super) const TABLE_SET_FIELD: Run =
    partial!(|machine, site, table: Table, key: Any, value: Any| {
        let position = find_field(machine, table, site as usize)?;
        set_entry(machine, table, position, key, value).map(|()| [])
    });

/// The inner option is the position, if the table has the key.
#[inline(always)]
fn find_entry(machine: &mut Machine, table: Table, key: Any) -> Option<Option<usize>> {
    if !key.is_plain_key()
        || key.text().is_some_and(|text| text.is_long() && !machine.prepare(text))
    {
        return None;
    }
    Some(table.position(key))
}

#[inline(always)]
fn find_field(machine: &mut Machine, table: Table, site: usize) -> Option<Option<usize>> {
    let cache = &machine.field_sites[site];
    if cache.cached(table).is_some() {
        return Some(Some(cache.position));
    }
    let read = machine.read_key(cache.key);
    machine.or_stop(read).map(|()| machine.field_sites[site].recache(table))
}

#[inline(always)]
fn entry_value(table: Table, position: Option<usize>) -> Option<[u64; 2]> {
    let value = position.map(|position| table.entries()[position].value());
    value.or((table.kind() == 0).then_some(Any::EMPTY)).map(Any::slots)
}

#[inline(always)]
fn set_entry(
    machine: &mut Machine,
    table: Table,
    position: Option<usize>,
    key: Any,
    value: Any,
) -> Option<()> {
    match position {
        Some(position) => table.set_entry(position, value),
        None => (table.kind() == 0 && machine.add_to_table(table, key, value)).then_some(())?,
    }
    Some(())
}
