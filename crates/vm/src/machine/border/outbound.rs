//! Converts a script's values to Rust's.
//!
//! The copy is charged as fuel, and may be as large as the heap may: a few tables that share their
//! parts could otherwise fill the host's memory.

use std::collections::BTreeMap;

use pentad_bytecode::arith::Bits;
use pentad_bytecode::{ClassId, Extent, Form, FormId, Scalar, Type, Unit};

use super::{Referent, Refusal, deeper, unsupported};
use crate::heap::{Any, Table, usable};
use crate::layout::tag;
use crate::machine::Machine;
use crate::machine::frame::Operand;
use crate::{ConversionError, Plain, Trap, Value};

fn scalar_value(scalar: Scalar, slot: u64) -> Value {
    let plain = Plain::of_scalar(scalar, slot);
    if plain.is_other() { Value::UInt(slot) } else { plain.to_value() }
}

/// One conversion.
struct Copy<'m, 'a> {
    machine: &'m mut Machine<'a>,
    /// How many more bytes it may take.
    room: usize,
}

impl Machine<'_> {
    /// The value that starts at `slots`.
    ///
    /// # Safety
    /// It has the type that carries the form, unless that is unsupported.
    pub(super) unsafe fn give_out(
        &mut self,
        slots: *mut u64,
        form: &Form,
    ) -> Result<Value, Refusal> {
        match (form, form.carrier()) {
            (Form::Unsupported(name), _) => Err(unsupported(name)),
            (_, None) => Ok(Value::Nothing),
            (_, Some(ty)) => {
                // SAFETY: promised by the caller. Nothing collects while it is read.
                let operand = unsafe { Operand::read(slots, ty) };
                Copy { room: self.heap.limit(), machine: self }.value(operand, form, 0)
            }
        }
    }
}

impl Copy<'_, '_> {
    fn spend(&mut self, bytes: usize) -> Result<(), Trap> {
        self.room = self.room.checked_sub(bytes).ok_or(Trap::OutOfMemory)?;
        self.machine.meter.charge(bytes)?;
        self.machine.meter.watch.step(bytes)
    }

    /// The operand has the type that carries the form.
    fn value(&mut self, operand: Operand, form: &Form, depth: usize) -> Result<Value, Refusal> {
        let is_null = operand.slots()[0] == 0;
        Ok(match form {
            Form::Nothing => Value::Nothing,
            &Form::Scalar(scalar) => scalar_value(scalar, operand.slots()[0]),
            Form::Unsupported(name) => return Err(unsupported(name)),
            Form::Text(unit) => Value::Text(self.text(operand, *unit)?),
            Form::Scalars(_, Extent::NullIfEmpty) | Form::List(_, Extent::NullIfEmpty)
                if is_null =>
            {
                Value::List(Vec::new())
            }
            _ if is_null => Value::Nothing,

            Form::Dynamic => self.dynamic(operand, depth)?,
            Form::TerminatedText(_) => {
                let bytes = operand.bytes()?.split(|&byte| byte == 0).next().unwrap_or_default();
                self.spend(bytes.len())?;
                Value::Text(String::from_utf8_lossy(bytes).into())
            }
            Form::Scalars(..) => self.scalars(operand)?,
            &Form::List(element, _) => self.list(operand, std::iter::repeat(element), depth)?,
            Form::Tuple(members) => self.list(operand, members.iter().copied(), depth)?,
            Form::Record(fields) => {
                let (parts, depth) = (self.parts(operand)?, deeper(depth)?);
                let mut record = BTreeMap::new();
                for (field, &part) in fields.iter().zip(parts) {
                    self.spend(field.name.len())?;
                    let value = self.part(part, field.form, depth);
                    let value = value.map_err(|it| it.map(|it| it.at_key(&field.name)))?;
                    record.insert(field.name.clone(), value);
                }
                Value::Map(record)
            }
            &Form::Map(key_form, value_form, _) => {
                let (parts, depth) = (self.parts(operand)?, deeper(depth)?);
                let mut map = BTreeMap::new();
                for &[key, value] in parts.as_chunks().0 {
                    let key = text_key(self.part(key, key_form, depth)?)?;
                    let value = self.part(value, value_form, depth);
                    let value = value.map_err(|it| it.map(|it| it.at_key(&key)))?;
                    map.insert(key, value);
                }
                Value::Map(map)
            }
            Form::Object(_) => self.object(operand.to_any().any())?,
            &Form::Function(_, caller) => {
                let roots = &mut self.machine.border.roots;
                Value::Function(roots.add(operand.to_any().slots(), Referent::Function(caller)))
            }
        })
    }

    fn text(&mut self, text: Operand, unit: Unit) -> Result<String, Trap> {
        Ok(match unit {
            Unit::Byte => {
                self.spend(text.text::<u8>().size())?;
                String::from_utf8_lossy(self.machine.units(text.text())?).into()
            }
            Unit::Wide => {
                self.spend(text.text::<u16>().size())?;
                String::from_utf16_lossy(self.machine.units(text.text())?)
            }
        })
    }

    fn scalars(&mut self, operand: Operand) -> Result<Value, Trap> {
        let element = self.machine.program.verified.module().packed_element(operand.ty());
        let (scalar, (array, _)) =
            (element.expect("the verifier has checked the form"), operand.array()?);
        self.spend(array.len() as usize * size_of::<Value>())?;
        // SAFETY: its type says that the elements are packed scalars of this type.
        let all = pentad_bytecode::with_scalar!(scalar, T => unsafe { array.as_slice::<T>() }
            .iter()
            .map(|it| scalar_value(scalar, it.to_slot()))
            .collect());
        Ok(Value::List(all))
    }

    /// What the table in an `any` lists.
    fn parts<'t>(&mut self, operand: Operand) -> Result<&'t [Any], Trap> {
        let parts = operand.any().table().ok_or(Trap::WrongType)?.list();
        self.spend(parts.len() * size_of::<Value>()).map(|()| parts)
    }

    fn part(&mut self, part: Any, form: FormId, depth: usize) -> Result<Value, Refusal> {
        let (form, part) = (self.machine.part(form), Operand::from(part));
        let content = match form.carrier() {
            None | Some(Type::Any) => part,
            Some(ty) if part.is_empty_any() => Operand::reference(ty, None),
            Some(ty) => part.unwrap_any(ty, self.machine.program).ok_or(Trap::WrongType)?,
        };
        self.value(content, form, depth)
    }

    fn list(
        &mut self,
        operand: Operand,
        forms: impl Iterator<Item = FormId>,
        depth: usize,
    ) -> Result<Value, Refusal> {
        let (parts, depth) = (self.parts(operand)?, deeper(depth)?);
        let element = |(index, (&part, form))| {
            self.part(part, form, depth).map_err(|it| it.map(|it| it.at_index(index)))
        };
        parts.iter().zip(forms).enumerate().map(element).collect::<Result<_, _>>().map(Value::List)
    }

    fn dynamic(&mut self, operand: Operand, depth: usize) -> Result<Value, Refusal> {
        const COPIED: [Form; 5] = [
            Form::Scalar(Scalar::I64),
            Form::Scalar(Scalar::F64),
            Form::Scalar(Scalar::Bool),
            Form::Text(Unit::Byte),
            Form::Text(Unit::Wide),
        ];
        let (program, any) = (self.machine.program, operand.any());
        for form in &COPIED {
            if let Some(content) = form.carrier().and_then(|ty| operand.unwrap_any(ty, program)) {
                return self.value(content, form, depth);
            }
        }
        let caller = (any.tag() == tag::of(Type::I32)).then(|| program.dynamic_caller()).flatten();
        match (any.table(), caller) {
            (Some(table), _) if table.kind() == 0 => self.table(table, deeper(depth)?),
            (_, Some(caller)) => Ok(Value::Function(
                self.machine.border.roots.add(any.slots(), Referent::Function(caller)),
            )),
            _ => Ok(self.object(any)?),
        }
    }

    fn table(&mut self, table: Table, depth: usize) -> Result<Value, Refusal> {
        let (list, entries) = (table.list(), table.entries());
        self.spend((list.len() + 2 * entries.len()) * size_of::<Value>())?;
        let mut map = BTreeMap::new();
        for entry in entries.iter().filter(|it| it.key().tag() != tag::EMPTY) {
            let key = text_key(self.value(entry.key().into(), &Form::Dynamic, depth)?)?;
            let value = self.value(entry.value().into(), &Form::Dynamic, depth);
            let value = value.map_err(|it| it.map(|it| it.at_key(&key)))?;
            map.insert(key, value);
        }
        if map.is_empty() {
            let element = |(index, &part): (usize, &Any)| {
                let value = self.value(part.into(), &Form::Dynamic, depth);
                value.map_err(|it| it.map(|it| it.at_index(index)))
            };
            list.iter().enumerate().map(element).collect::<Result<_, _>>().map(Value::List)
        } else if list.is_empty() {
            Ok(Value::Map(map))
        } else {
            Err(ConversionError::new("the table is a list, but has named entries too").into())
        }
    }

    fn object(&mut self, any: Any) -> Result<Value, Trap> {
        let referent = match any.cell() {
            Some(cell) if any.tag() == tag::of(Type::Object(ClassId::new(0))) => {
                Referent::Object(ClassId::new(usable(Some(cell))?.shape().index()))
            }
            _ => Referent::Dynamic,
        };
        Ok(match any.cell().and_then(|cell| self.machine.heap.attached_to(cell)) {
            Some(host) => Value::Host(host.clone()),
            None => Value::Object(self.machine.border.roots.add(any.slots(), referent)),
        })
    }
}

fn text_key(key: Value) -> Result<String, ConversionError> {
    match key {
        Value::Text(key) => Ok(key),
        _ => Err(ConversionError::expected("text as a key", &key)),
    }
}
