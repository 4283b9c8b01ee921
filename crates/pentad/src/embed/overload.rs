//! Chooses among functions of one name, by how near each parameter is to its argument.

use pentad_bytecode::{Export, ExportId, Form, FormId, Scalar};
use pentad_compiler::ValueType;
use pentad_vm::Program;

use crate::{ConversionError, Trap, Value};

/// How far an argument is from a parameter that takes it.
#[derive(Clone, Copy)]
enum Distance {
    Same = 0,
    /// Another width, or a type that only the value can tell.
    Kin = 1,
    /// Such as an integer for a real.
    Converted = 3,
}

/// What a value's type would be in a script, as far as its first parts tell.
pub(super) fn type_of(value: &Value) -> ValueType {
    let shallow = |first: Option<&Value>| match first {
        None | Some(Value::List(_) | Value::Map(_)) => Box::new(ValueType::Unknown),
        Some(first) => Box::new(type_of(first)),
    };
    match value {
        Value::Bool(_) => ValueType::Scalar(Scalar::Bool),
        &Value::Int(it) => {
            ValueType::Scalar(if it as i32 as i64 == it { Scalar::I32 } else { Scalar::I64 })
        }
        Value::UInt(_) => ValueType::Scalar(Scalar::U64),
        Value::Float(_) => ValueType::Scalar(Scalar::F64),
        Value::Text(_) => ValueType::Text,
        Value::List(all) => ValueType::List(shallow(all.first())),
        Value::Map(all) => ValueType::Map(shallow(all.values().next())),
        Value::Nothing | Value::Object(_) => ValueType::Object,
        Value::Host(host) => ValueType::Named(host.name()),
        _ => ValueType::Unknown,
    }
}

/// Of those that are equally near, the first. If none takes the arguments, the one that comes closest
/// to their number, whose error then says most. `values` is empty if they are not known yet.
pub(super) fn nearest(
    program: &Program,
    candidates: &[ExportId],
    types: &[ValueType],
    values: &[Value],
) -> ExportId {
    let interface = &program.exports().interface;
    let cost = |&id: &ExportId| {
        let export = &interface.exports[id];
        let one = |(position, (ty, param)): (usize, (_, &pentad_bytecode::Member))| match (
            values.get(position),
            &interface.forms[param.form],
        ) {
            (Some(Value::Object(handle)), &Form::Object(class)) => {
                program.generations(handle, class)
            }
            _ => distance(program, ty, param.form).map(|it| it as usize),
        };
        let total: Option<usize> = types.iter().zip(&export.params).enumerate().map(one).sum();
        let unused = export.params.len().abs_diff(types.len());
        (!takes(export, types.len()), total.unwrap_or(usize::MAX), unused)
    };
    candidates.iter().copied().min_by_key(cost).expect("there are several")
}

fn takes(export: &Export, count: usize) -> bool {
    (export.required as usize..=export.params.len()).contains(&count)
}

/// Finds now what every call with arguments of these types would find.
pub(super) fn require_fit(
    program: &Program,
    id: ExportId,
    types: &[ValueType],
    name: &str,
) -> Result<(), Trap> {
    let interface = &program.exports().interface;
    let export = &interface.exports[id];
    if !takes(export, types.len()) {
        return Err(Trap::Exchange(export.describe_count(types.len(), name)));
    }
    let mut pairs = types.iter().zip(&export.params);
    let Some(position) = pairs.position(|(ty, it)| distance(program, ty, it.form).is_none()) else {
        return Ok(());
    };
    let wanted = pentad_vm::describe(
        &interface.forms[export.params[position].form],
        program.module().module(),
    );
    let error =
        ConversionError::new(format_args!("expected {wanted}, but its Rust type is another"));
    Err(error.about(&export.describe_argument(position, name)))
}

fn distance(program: &Program, ty: &ValueType, form: FormId) -> Option<Distance> {
    use ValueType as T;
    let module = program.module().module();
    let own = &program.exports().interface.forms[form];
    let element = own.carrier().and_then(|it| module.packed_element(it));
    Some(match (ty, own) {
        (_, Form::Unsupported(_)) => return None,
        (T::Optional(inner), _) => return distance(program, inner, form),
        (&T::Scalar(from), &Form::Scalar(to)) => return between(from, to),
        (T::Text, Form::Text(_) | Form::TerminatedText(_)) | (T::Object, Form::Object(_)) => {
            Distance::Same
        }
        (T::Function(..), Form::Function(..)) => Distance::Same,
        (T::Named(name), Form::Object(class)) if module.classes[*class].name == *name => {
            Distance::Same
        }
        (T::Vector(_, size), Form::Record(fields)) if *size == fields.len() => Distance::Kin,
        (T::List(inner) | T::Vector(inner, _), &Form::List(part, _))
        | (T::Map(inner), &Form::Map(_, part, _)) => {
            return distance(program, inner, part);
        }
        (T::List(inner) | T::Vector(inner, _), Form::Scalars(..) | Form::TerminatedText(_)) => {
            match **inner {
                T::Scalar(from) => return between(from, element?),
                T::Unknown | T::Named(_) | T::Optional(_) => Distance::Kin,
                _ => return None,
            }
        }
        (T::Named(_) | T::Map(_), Form::Record(_)) | (T::Unknown, _) | (_, Form::Dynamic) => {
            Distance::Kin
        }
        (T::Text, Form::Scalars(..)) if element == Some(Scalar::U8) => Distance::Converted,
        // Its own conversion may give anything.
        (T::Named(_), _) | (T::List(_), Form::Record(_)) => Distance::Converted,
        _ => return None,
    })
}

fn between(from: Scalar, to: Scalar) -> Option<Distance> {
    match (from.is_float(), to.is_float()) {
        _ if from == to => Some(Distance::Same),
        (true, false) => None,
        (false, true) => Some(Distance::Converted),
        _ if from == Scalar::Bool || to == Scalar::Bool => Some(Distance::Converted),
        _ => Some(Distance::Kin),
    }
}
