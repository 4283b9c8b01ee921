//! Converts between Rust's types and [`Value`]s.

use std::collections::{BTreeMap, HashMap};
use std::hash::BuildHasher;

use pentad_bytecode::Scalar;
use pentad_compiler::ValueType;
use pentad_vm::Plain;

use crate::{ConversionError, Value};

/// A Rust value that can be given to a script.
///
/// It is implemented for numbers, `bool`, text, `Option`, slices, arrays, `Vec`, maps whose keys are
/// text, handles and [host classes](crate::HostClass). For a struct of your own, give a
/// [`Value::Map`] of its fields. In the signature of a host function, such a type stands for the
/// script's struct of the same name.
///
/// ```
/// use pentad::{ConversionError, Engine, IntoValue, Language, Limits, OwnedHost, Runtime, Value};
///
/// struct Size { width: i32, height: i32 }
///
/// impl IntoValue for Size {
///     fn into_value(self) -> Result<Value, ConversionError> {
///         [("width", self.width), ("height", self.height)]
///             .into_iter()
///             .collect::<std::collections::HashMap<_, _>>()
///             .into_value()
///     }
/// }
///
/// let script = Engine::new().compile(Language::Joao, "/area(it) { return it.width * it.height; }")?;
/// let mut vm = script.start_owned(OwnedHost::default(), Limits::default())?;
/// let area = vm.function::<Size, i32>("area")?;
/// assert_eq!(area.call(&mut vm, Size { width: 3, height: 4 })?, 12);
/// # Ok::<(), pentad::Error>(())
/// ```
pub trait IntoValue {
    fn into_value(self) -> Result<Value, ConversionError>;

    #[doc(hidden)]
    #[inline(always)]
    fn as_plain(&self) -> Plain {
        Plain::OTHER
    }

    #[doc(hidden)]
    fn value_type() -> ValueType {
        named::<Self>()
    }
}

/// A Rust value that a script can give. It has the same implementations as [`IntoValue`], but for
/// borrowed types. A tuple takes several results, and `()` drops any.
pub trait FromValue: Sized {
    fn from_value(value: Value) -> Result<Self, ConversionError>;

    #[doc(hidden)]
    #[inline(always)]
    fn from_plain(_: Plain) -> Option<Self> {
        None
    }

    #[doc(hidden)]
    fn value_type() -> ValueType {
        named::<Self>()
    }
}

/// The script's struct that has the name of a Rust type.
pub(super) fn named<T: ?Sized>() -> ValueType {
    let name = std::any::type_name::<T>().rsplit("::").next().unwrap_or_default();
    let is_plain = name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    if is_plain { ValueType::Named(name) } else { ValueType::Unknown }
}

/// Implements either trait, given the type as a script sees it, the conversion, and perhaps its quick form.
macro_rules! convert {
    ($(into [$($generics:tt)*] $ty:ty = $kind:expr, |$own:ident| $into:expr $(, |$lent:ident| $quick:expr)?;)*) => {$(
        impl<$($generics)*> IntoValue for $ty {
            #[inline(always)]
            fn into_value(self) -> Result<Value, ConversionError> {
                let $own = self;
                $into
            }

            $(#[inline(always)]
            fn as_plain(&self) -> Plain {
                let $lent = self;
                $quick
            })?

            fn value_type() -> ValueType {
                $kind
            }
        }
    )*};
    ($(from [$($generics:tt)*] $ty:ty = $kind:expr, |$given:ident| $from:expr $(, |$plain:ident| $quick:expr)?;)*) => {$(
        impl<$($generics)*> FromValue for $ty {
            #[inline(always)]
            fn from_value($given: Value) -> Result<Self, ConversionError> {
                $from
            }

            $(#[inline(always)]
            fn from_plain($plain: Plain) -> Option<Self> {
                $quick
            })?

            fn value_type() -> ValueType {
                $kind
            }
        }
    )*};
}
pub(super) use convert;

#[cold]
pub(super) fn misfit<T>(wanted: &str, found: Value) -> Result<T, ConversionError> {
    Err(ConversionError::expected(wanted, &found))
}

macro_rules! integers {
    ($($ty:ident: $scalar:ident),*) => {$(
        convert! {
            into [] $ty = ValueType::Scalar(Scalar::$scalar), |it| {
                let wide = || u64::try_from(it).map(Value::UInt);
                let too_wide = |_| ConversionError::new(format_args!("{it} takes more than 64 bits"));
                i64::try_from(it).map(Value::Int).or_else(|_| wide().map_err(too_wide))
            }, |it| i64::try_from(*it).map_or(Plain::OTHER, Plain::int);
        }
        convert! {
            from [] $ty = ValueType::Scalar(Scalar::$scalar), |value| {
                let narrowed = match value {
                    Value::Int(it) => $ty::try_from(it).ok(),
                    Value::UInt(it) => $ty::try_from(it).ok(),
                    _ => None,
                };
                let wanted = concat!("an integer that fits `", stringify!($ty), "`");
                narrowed.map_or_else(|| misfit(wanted, value), Ok)
            }, |plain| plain.as_int()?.try_into().ok();
        }
    )*};
}
integers!(i8: I8, u8: U8, i16: I16, u16: U16, i32: I32, u32: U32, i64: I64, u64: U64);
integers!(isize: I64, usize: I64, i128: I64, u128: U64);

convert! {
    into [] Value = ValueType::Unknown, |it| Ok(it);
    into [] bool = ValueType::Scalar(Scalar::Bool), |it| Ok(Value::Bool(it)), |it| Plain::bool(*it);
    into [] f32 = ValueType::Scalar(Scalar::F32), |it| Ok(Value::Float(it.into())),
        |it| Plain::float((*it).into());
    into [] f64 = ValueType::Scalar(Scalar::F64), |it| Ok(Value::Float(it)), |it| Plain::float(*it);
    into [] String = ValueType::Text, |it| Ok(Value::Text(it));
    into [] &str = ValueType::Text, |it| Ok(Value::Text(it.into()));
    into [T: IntoValue] Option<T> = ValueType::Optional(T::value_type().into()),
        |it| it.map_or(Ok(Value::Nothing), T::into_value);
    into [T: IntoValue] Vec<T> = ValueType::List(T::value_type().into()), |it| list(it);
    into [T: IntoValue + Clone] &[T] = ValueType::List(T::value_type().into()),
        |it| list(it.iter().cloned());
    into [T: IntoValue, const N: usize] [T; N] = ValueType::Vector(T::value_type().into(), N),
        |it| list(it);
    into [K: Into<String>, T: IntoValue] BTreeMap<K, T> = ValueType::Map(T::value_type().into()),
        |it| map(it);
    into [K: Into<String>, T: IntoValue, S] HashMap<K, T, S> = ValueType::Map(T::value_type().into()),
        |it| map(it);
}

convert! {
    from [] Value = ValueType::Unknown, |value| Ok(value);
    from [] () = ValueType::Nothing, |_value| Ok(()), |plain| (!plain.is_other()).then_some(());
    from [] bool = ValueType::Scalar(Scalar::Bool), |value| match value {
        Value::Bool(it) => Ok(it),
        // butter has no other truth values.
        Value::Int(it) => Ok(it != 0),
        _ => misfit("a truth value", value),
    }, |plain| plain.as_bool();
    from [] f32 = ValueType::Scalar(Scalar::F32), |value| f64::from_value(value).map(|it| it as f32),
        |plain| plain.as_float().map(|it| it as f32);
    from [] f64 = ValueType::Scalar(Scalar::F64), |value| match value {
        Value::Float(it) => Ok(it),
        Value::Int(it) => Ok(it as f64),
        Value::UInt(it) => Ok(it as f64),
        _ => misfit("a number", value),
    }, |plain| plain.as_float();
    from [] String = ValueType::Text,
        |value| if let Value::Text(text) = value { Ok(text) } else { misfit("text", value) };
    from [T: FromValue] Option<T> = ValueType::Optional(T::value_type().into()),
        |value| (!matches!(value, Value::Nothing)).then(|| T::from_value(value)).transpose();
    from [T: FromValue] Vec<T> = ValueType::List(T::value_type().into()), |value| {
        let element = |(index, it)| T::from_value(it).map_err(|error| error.at_index(index));
        elements(value, None)?.into_iter().enumerate().map(element).collect()
    };
    from [T: FromValue, const N: usize] [T; N] = ValueType::Vector(T::value_type().into(), N), |value| {
        let all = Vec::from_value(Value::List(elements(value, Some(N))?))?;
        Ok(all.try_into().unwrap_or_else(|_| unreachable!("they have been counted")))
    };
    from [T: FromValue] BTreeMap<String, T> = ValueType::Map(T::value_type().into()),
        |value| entries(value);
    from [T: FromValue, S: BuildHasher + Default] HashMap<String, T, S> =
        ValueType::Map(T::value_type().into()), |value| entries(value);
}

fn list(all: impl IntoIterator<Item: IntoValue>) -> Result<Value, ConversionError> {
    let all = all.into_iter().enumerate();
    let all = all.map(|(index, it)| it.into_value().map_err(|error| error.at_index(index)));
    all.collect::<Result<_, _>>().map(Value::List)
}

fn map<K: Into<String>, T: IntoValue>(
    all: impl IntoIterator<Item = (K, T)>,
) -> Result<Value, ConversionError> {
    let entry = |(key, it): (K, T)| {
        let key = key.into();
        it.into_value().map_err(|error| error.at_key(&key)).map(|it| (key, it))
    };
    all.into_iter().map(entry).collect::<Result<_, _>>().map(Value::Map)
}

/// Of a list, or of a vector if their number is given.
pub(super) fn elements(value: Value, count: Option<usize>) -> Result<Vec<Value>, ConversionError> {
    let axes = count.and_then(|count| ["x", "y", "z", "w"].get(..count));
    match (value, axes) {
        (Value::List(all), _) if count.is_none_or(|count| count == all.len()) => Ok(all),
        (Value::Map(mut all), Some(axes))
            if all.len() == axes.len() && axes.iter().all(|&axis| all.contains_key(axis)) =>
        {
            Ok(axes.iter().filter_map(|&axis| all.remove(axis)).collect())
        }
        (other, _) => misfit(&count.map_or("a list".into(), |it| format!("a list of {it}")), other),
    }
}

fn entries<T: FromValue, M: FromIterator<(String, T)>>(value: Value) -> Result<M, ConversionError> {
    let entry = |(key, it): (String, Value)| {
        T::from_value(it).map_err(|error| error.at_key(&key)).map(|it| (key, it))
    };
    match value {
        Value::Map(all) => all.into_iter().map(entry).collect(),
        // An empty table is both.
        Value::List(all) if all.is_empty() => Ok(M::from_iter([])),
        other => misfit("a map", other),
    }
}

pub(super) mod sealed {
    use super::{ConversionError, Plain, Value, ValueType};

    pub trait IntoValues {
        type Values: AsRef<[Value]>;
        type Plains: AsRef<[Plain]>;
        fn value_types() -> Vec<ValueType>;
        fn as_plains(&self) -> Self::Plains;
        /// An error comes with the position of its argument.
        fn into_values(self) -> Result<Self::Values, (usize, ConversionError)>;
    }
}

/// The arguments of a call: `()`, one [`IntoValue`], or a tuple of up to 12. Only Pentad implements it.
pub trait Arguments: sealed::IntoValues {}

impl<T: sealed::IntoValues> Arguments for T {}

impl<T: IntoValue> sealed::IntoValues for T {
    type Values = [Value; 1];
    type Plains = [Plain; 1];

    #[inline(always)]
    fn as_plains(&self) -> Self::Plains {
        [self.as_plain()]
    }

    fn value_types() -> Vec<ValueType> {
        vec![T::value_type()]
    }

    #[inline(always)]
    fn into_values(self) -> Result<Self::Values, (usize, ConversionError)> {
        (self,).into_values()
    }
}

macro_rules! tuple {
    ($count:literal $(, $T:ident $position:tt)*) => {
        impl<$($T: IntoValue),*> sealed::IntoValues for ($($T,)*) {
            type Values = [Value; $count];
            type Plains = [Plain; $count];

            #[inline(always)]
            fn as_plains(&self) -> Self::Plains {
                [$(self.$position.as_plain()),*]
            }

            fn value_types() -> Vec<ValueType> {
                vec![$($T::value_type()),*]
            }

            #[inline(always)]
            fn into_values(self) -> Result<Self::Values, (usize, ConversionError)> {
                Ok([$(self.$position.into_value().map_err(|error| ($position, error))?),*])
            }
        }
    };
}

macro_rules! tuples {
    ($(($count:literal $(, $T:ident $position:tt)*))*) => {$(
        tuple!($count $(, $T $position)*);
        convert! {
            from [$($T: FromValue),*] ($($T,)*) = ValueType::Unknown, |value| {
                let mut all = elements(value, Some($count))?.into_iter();
                let mut next = || all.next().unwrap_or_default();
                Ok(($($T::from_value(next()).map_err(|error| error.at_index($position))?,)*))
            };
        }
    )*};
}

tuple!(0);
tuples! {
    (1, A 0)
    (2, A 0, B 1)
    (3, A 0, B 1, C 2)
    (4, A 0, B 1, C 2, D 3)
    (5, A 0, B 1, C 2, D 3, E 4)
    (6, A 0, B 1, C 2, D 3, E 4, F 5)
    (7, A 0, B 1, C 2, D 3, E 4, F 5, G 6)
    (8, A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7)
    (9, A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8)
    (10, A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9)
    (11, A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10)
    (12, A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10, L 11)
}
