//! Converts between the embedder's values and a script's.

use pentad_bytecode::{self as bytecode, Scalar, Type, Unit};

use super::Machine;
use super::frame::Operand;
use crate::{Trap, Value};

impl Machine<'_> {
    /// A value as a `ty`. It may allocate, but does not collect.
    #[inline]
    pub(super) fn import(&mut self, value: &Value, ty: Type) -> Result<Operand, Trap> {
        let scalar = |it: bytecode::Value, to| Some(Operand::value(it.convert(to)));
        let imported = match (value, ty) {
            (&Value::Float(it), Type::Scalar(to)) if to.is_float() => scalar(it.into(), to),
            (&Value::Bool(it), Type::Scalar(to)) => scalar(it.into(), to),
            (&Value::Int(it), Type::Scalar(to)) => {
                let fits = to.is_float()
                    || bytecode::Value::from(it).convert(to).convert(Scalar::I64) == it.into();
                scalar(it.into(), to).filter(|_| fits)
            }
            (Value::Nothing, Type::Any) => Some(Operand::reference(ty, None)),
            (&Value::Bool(it), Type::Any) => Some(Operand::from(it).to_any()),
            (&Value::Int(it), Type::Any) => Some(Operand::from(it).to_any()),
            (&Value::Float(it), Type::Any) => Some(Operand::from(it).to_any()),
            (Value::Text(text), _) => self.import_text(text, ty)?,
            _ => None,
        };
        imported.ok_or_else(|| self.misfit(value, ty))
    }

    #[cold]
    fn misfit(&self, value: &Value, ty: Type) -> Trap {
        Trap::Exchange(format!(
            "{value} cannot be passed as `{}`",
            self.program.verified.module().show(ty)
        ))
    }

    fn import_text(&mut self, text: &str, ty: Type) -> Result<Option<Operand>, Trap> {
        let bytes = match ty {
            Type::Any => {
                return Ok(self.import_text(text, Type::Str(Unit::Byte))?.map(Operand::to_any));
            }
            Type::Str(Unit::Byte) => text.into(),
            Type::Str(Unit::Wide) => text.encode_utf16().flat_map(u16::to_ne_bytes).collect(),
            _ if self.is_byte_array(ty) => [text.as_bytes(), &[0]].concat(),
            _ => return Ok(None),
        };
        let made = self.heap.packed(self.program.layouts.shape_of(ty), &bytes)?;
        Ok(Some(Operand::reference(ty, Some(made))))
    }

    fn is_byte_array(&self, ty: Type) -> bool {
        matches!(ty, Type::Array(_))
            && self.program.verified.module().packed_element(ty) == Some(Scalar::U8)
    }

    #[inline]
    pub(super) fn export(&mut self, operand: Operand) -> Result<Value, Trap> {
        let Type::Scalar(scalar) = operand.ty() else { return self.export_other(operand) };
        let value = bytecode::Value::from_bits(scalar, operand.slots()[0]);
        Ok(match scalar {
            Scalar::Bool => Value::Bool(value.get()),
            Scalar::F32 => Value::Float(value.get::<f32>().into()),
            Scalar::F64 => Value::Float(value.get()),
            _ => Value::Int(value.convert(Scalar::I64).get()),
        })
    }

    fn export_other(&mut self, operand: Operand) -> Result<Value, Trap> {
        let plain = [
            Scalar::I64.into(),
            Scalar::F64.into(),
            Type::BOOL,
            Type::Str(Unit::Byte),
            Type::Str(Unit::Wide),
        ];
        let text = match operand.ty() {
            Type::Any if operand.is_empty_any() => return Ok(Value::Nothing),
            Type::Any => {
                let content = plain.into_iter().find_map(|ty| operand.unwrap_any(ty, self.program));
                return self.export(
                    content.ok_or_else(|| {
                        Trap::Exchange("an object cannot be passed to Rust".into())
                    })?,
                );
            }
            Type::Str(Unit::Byte) => String::from_utf8_lossy(self.units(operand.text())?).into(),
            Type::Str(Unit::Wide) => String::from_utf16_lossy(self.units(operand.text())?),
            ty if self.is_byte_array(ty) => {
                let bytes = operand.bytes()?.split(|&byte| byte == 0).next();
                String::from_utf8_lossy(bytes.unwrap_or_default()).into()
            }
            ty => {
                return Err(Trap::Exchange(format!(
                    "`{}` cannot be passed to Rust",
                    self.program.verified.module().show(ty)
                )));
            }
        };
        Ok(Value::Text(text))
    }
}
