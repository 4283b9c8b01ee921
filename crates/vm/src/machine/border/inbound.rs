//! Converts Rust's values to a script's.

use std::collections::BTreeMap;

use pentad_bytecode::{
    Extent, Form, FormId, HostInstance, ListId, Member, Scalar, Type, Unit, with_scalar,
};

use super::{MAX_DEPTH, Referent, Refusal, deeper, unsupported};
use crate::heap::{Any, Table};
use crate::machine::Machine;
use crate::machine::frame::Operand;
use crate::value::describe;
use crate::{ConversionError, Handle, HostValue, Plain, Trap, Value};

/// About how much of the heap a value will take.
#[inline]
pub(super) fn footprint(value: &Value) -> usize {
    fn measure(value: &Value, depth: usize) -> usize {
        const TABLE_BYTES: usize = 64;
        let part = |it| 4 * size_of::<Any>() + measure(it, depth + 1);
        match value {
            _ if depth > MAX_DEPTH => 0,
            Value::Text(text) => 2 * text.len(),
            Value::List(all) => TABLE_BYTES + all.iter().map(part).sum::<usize>(),
            Value::Map(all) => {
                TABLE_BYTES + all.iter().map(|(key, it)| key.len() + part(it)).sum::<usize>()
            }
            Value::Host(host) => host.footprint(),
            _ => 0,
        }
    }
    match value {
        Value::Int(_) | Value::Float(_) | Value::Bool(_) | Value::Nothing => 0,
        _ => measure(value, 0),
    }
}

/// The slot of a number or a truth value, if it fits the type.
fn scalar_slot(value: &Value, to: Scalar) -> Option<u64> {
    match *value {
        Value::UInt(it) if to == Scalar::U64 || to.is_float() => {
            Some(pentad_bytecode::Value::from(it).convert(to).bits())
        }
        Value::UInt(it) => Plain::int(it.try_into().ok()?).to_scalar(to),
        _ => Plain::of(value).to_scalar(to),
    }
}

impl Machine<'_> {
    /// A value as the type that carries this form.
    pub(super) fn take_in(
        &mut self,
        value: &Value,
        form: &Form,
        depth: usize,
    ) -> Result<Operand, Refusal> {
        let program = self.program;
        let misfit =
            || ConversionError::expected(&describe(form, program.verified.module()), value);
        let ty = form.carrier().ok_or_else(misfit)?;
        let null = Operand::reference(ty, None);
        let operand = match (form, value) {
            (&Form::Scalar(scalar), _) => scalar_slot(value, scalar)
                .map(|slot| Operand::value(pentad_bytecode::Value::from_bits(scalar, slot))),
            (Form::Unsupported(name), _) => return Err(unsupported(name)),
            (Form::Dynamic, _) => self.take_in_dynamic(value, depth)?,
            (_, Value::Nothing) => form_has_null(form).then_some(null),

            (Form::Text(unit), Value::Text(text)) => Some(self.text_of(text, *unit)?),
            (Form::TerminatedText(_), Value::Text(text)) => {
                Some(self.new_packed(ty, &[text.as_bytes(), &[0]].concat())?)
            }
            (Form::Scalars(_, extent), Value::Text(text))
                if program.verified.module().packed_element(ty) == Some(Scalar::U8) =>
            {
                let is_null = check_length(*extent, text.len())?;
                Some(if is_null { null } else { self.new_packed(ty, text.as_bytes())? })
            }
            (&Form::TerminatedText(element), Value::List(all)) => {
                Some(self.take_in_scalars(all, element)?)
            }
            (&Form::Scalars(element, extent), Value::List(all)) => {
                let is_null = check_length(extent, all.len())?;
                Some(if is_null { null } else { self.take_in_scalars(all, element)? })
            }
            (&Form::List(element, extent), Value::List(all)) => {
                let (is_null, forms) =
                    (check_length(extent, all.len())?, std::iter::repeat(element));
                Some(if is_null { null } else { self.take_in_parts(all, forms, depth)? })
            }
            (Form::Tuple(members), Value::List(all)) => {
                check_length(Extent::Exactly(members.len() as u32), all.len())?;
                Some(self.take_in_parts(all, members.iter().copied(), depth)?)
            }
            (Form::Record(fields), Value::List(all)) => {
                check_length(Extent::Exactly(fields.len() as u32), all.len())?;
                Some(self.take_in_parts(all, fields.iter().map(|it| it.form), depth)?)
            }
            (Form::Record(fields), Value::Map(all)) => {
                Some(self.take_in_record(all, fields, depth)?)
            }
            (&Form::Map(key, element, _), Value::Map(all)) => {
                Some(self.take_in_map(all, [key, element], depth)?)
            }

            (Form::Object(_), Value::Object(handle)) => self.held(handle)?.unwrap_any(ty, program),
            (Form::Object(_), Value::Host(host)) => self.attach(host)?.unwrap_any(ty, program),
            (&Form::Function(_, caller), Value::Function(handle)) => {
                let function = self.held(handle)?.unwrap_any(ty, program);
                function.filter(|_| handle.referent() == Referent::Function(caller))
            }
            _ => None,
        };
        Ok(operand.ok_or_else(misfit)?)
    }

    fn take_in_dynamic(&mut self, value: &Value, depth: usize) -> Result<Option<Operand>, Refusal> {
        Ok(Some(match value {
            Value::Nothing => Any::EMPTY.into(),
            &Value::Bool(it) => Any::scalar(it).into(),
            &Value::Int(it) => Any::scalar(it).into(),
            &Value::UInt(it) => return Ok(i64::try_from(it).ok().map(|it| Any::scalar(it).into())),
            &Value::Float(it) => Any::scalar(it).into(),
            Value::Text(text) => self.text_of(text, Unit::Byte)?.to_any(),
            Value::List(all) => {
                let (table, depth) = (self.heap.table(0)?, deeper(depth)?);
                for (index, element) in all.iter().enumerate() {
                    let appended = self.append(table, element, &Form::Dynamic, depth);
                    appended.map_err(|it| it.map(|it| it.at_index(index)))?;
                }
                Any::from(table).into()
            }
            Value::Map(all) => {
                let (table, depth) = (self.heap.table(0)?, deeper(depth)?);
                for (key, element) in all {
                    let element = self.take_in(element, &Form::Dynamic, depth);
                    let element = element.map_err(|it| it.map(|it| it.at_key(key)))?.any();
                    let key = self.text_of(key, Unit::Byte)?.to_any().any();
                    self.heap.add(table, key, element, &mut self.meter)?;
                }
                Any::from(table).into()
            }
            Value::Object(handle) | Value::Function(handle) => self.held(handle)?,
            Value::Host(host) => self.attach(host)?,
        }))
    }

    fn take_in_scalars(&mut self, all: &[Value], element: ListId) -> Result<Operand, Refusal> {
        let (ty, module) = (Type::Array(element), self.program.verified.module());
        let scalar = module.packed_element(ty).expect("the verifier has checked the form");
        let mut bytes = Vec::with_capacity(all.len() * scalar.size() as usize);
        for (index, value) in all.iter().enumerate() {
            let misfit =
                || ConversionError::expected(&describe(&Form::Scalar(scalar), module), value);
            let slot = scalar_slot(value, scalar).ok_or_else(|| misfit().at_index(index))?;
            bytes.extend(&slot.to_le_bytes()[..with_scalar!(scalar, T => size_of::<T>())]);
        }
        Ok(self.new_packed(ty, &bytes)?)
    }

    fn take_in_parts(
        &mut self,
        all: &[Value],
        forms: impl Iterator<Item = FormId>,
        depth: usize,
    ) -> Result<Operand, Refusal> {
        let (table, depth) = (self.heap.table(0)?, deeper(depth)?);
        for (index, (value, form)) in all.iter().zip(forms).enumerate() {
            let appended = self.append(table, value, self.part(form), depth);
            appended.map_err(|it| it.map(|it| it.at_index(index)))?;
        }
        Ok(Any::from(table).into())
    }

    fn take_in_record(
        &mut self,
        all: &BTreeMap<String, Value>,
        fields: &[Member],
        depth: usize,
    ) -> Result<Operand, Refusal> {
        let exports = self.program.exports();
        let is_field = |key: &&String| fields.iter().any(|it| exports.is_same(&it.name, key));
        if let Some(stray) = all.keys().find(|key| !is_field(key)) {
            return Err(ConversionError::new(format!("the struct has no field `{stray}`")).into());
        }
        let (table, depth) = (self.heap.table(0)?, deeper(depth)?);
        for Member { name, form } in fields {
            let found = all.iter().find(|(key, _)| exports.is_same(name, key));
            let missing = || ConversionError::new(format!("the field `{name}` is missing"));
            let appended =
                self.append(table, found.ok_or_else(missing)?.1, self.part(*form), depth);
            appended.map_err(|it| it.map(|it| it.at_key(name)))?;
        }
        Ok(Any::from(table).into())
    }

    fn take_in_map(
        &mut self,
        all: &BTreeMap<String, Value>,
        forms: [FormId; 2],
        depth: usize,
    ) -> Result<Operand, Refusal> {
        let (table, depth) = (self.heap.table(0)?, deeper(depth)?);
        for (key, value) in all {
            for (part, form) in [&Value::Text(key.clone()), value].into_iter().zip(forms) {
                let appended = self.append(table, part, self.part(form), depth);
                appended.map_err(|it| it.map(|it| it.at_key(key)))?;
            }
        }
        Ok(Any::from(table).into())
    }

    fn append(
        &mut self,
        table: Table,
        value: &Value,
        form: &Form,
        depth: usize,
    ) -> Result<(), Refusal> {
        let part = self.take_in(value, form, depth)?;
        let part = if part.ty() == Type::Any { part } else { part.to_any() };
        Ok(self.heap.append(table, part.any())?)
    }

    pub(super) fn text_of(&mut self, text: &str, unit: Unit) -> Result<Operand, Trap> {
        match unit {
            Unit::Byte => self.new_packed(Type::Str(unit), text.as_bytes()),
            Unit::Wide => {
                let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_ne_bytes).collect();
                self.new_packed(Type::Str(unit), &bytes)
            }
        }
    }

    fn new_packed(&mut self, ty: Type, bytes: &[u8]) -> Result<Operand, Trap> {
        let cell = self.heap.packed(self.program.layouts.shape_of(ty), bytes)?;
        Ok(Operand::reference(ty, Some(cell)))
    }

    /// The `any` that a handle refers to.
    pub(super) fn held(&self, handle: &Handle) -> Result<Operand, ConversionError> {
        // SAFETY: this machine made the handle of a valid `any`, which has been a root ever since.
        Ok(unsafe { Any::from_slots(self.border.roots.slots(handle)?) }.into())
    }

    /// The `any` that stands for a host's value: the same one for as long as the script keeps it.
    fn attach(&mut self, host: &HostValue) -> Result<Operand, Refusal> {
        if let Some(known) = self.heap.stand_in_for(host) {
            return Ok(known.into());
        }
        let classes = &self.program.exports().interface.host_classes;
        let class = classes.iter().find(|it| it.name == host.name()).ok_or_else(|| {
            ConversionError::new(format!("the script was compiled without `{}`", host.name()))
        })?;
        let made = match class.instance {
            HostInstance::Object(class) => self.zeroed(Type::Object(class))?.to_any().any(),
            HostInstance::Table(kind) => self.heap.table(kind as i32)?.into(),
        };
        self.heap.attach(made, host.clone())?;
        Ok(made.into())
    }

    pub(super) fn zeroed(&mut self, object: Type) -> Result<Operand, Trap> {
        let cell = self.heap.record(self.program.layouts.shape_of(object))?;
        Ok(Operand::reference(object, Some(cell)))
    }
}

fn form_has_null(form: &Form) -> bool {
    match form {
        Form::Scalars(_, extent) | Form::List(_, extent) | Form::Map(.., extent) => {
            matches!(extent, Extent::AnyOrNull | Extent::NullIfEmpty)
        }
        _ => matches!(form, Form::TerminatedText(_) | Form::Object(_) | Form::Function(..)),
    }
}

/// Gives whether a collection of this length is null.
fn check_length(extent: Extent, length: usize) -> Result<bool, ConversionError> {
    match extent {
        Extent::Exactly(wanted) if wanted as usize != length => {
            Err(ConversionError::new(format!("expected {wanted} values, found {length}")))
        }
        _ => Ok(extent == Extent::NullIfEmpty && length == 0),
    }
}
