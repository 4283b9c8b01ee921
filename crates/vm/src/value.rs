//! Values as the embedder sees them, and the functions that it lends to scripts.

use std::fmt;
use std::sync::Arc;

use pentad_bytecode::ValueKind;

/// An argument or a result. It is converted to and from the type that the script declares.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// No result, or a dynamic null.
    #[default]
    Nothing,
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(String),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nothing => f.write_str("nothing"),
            Self::Bool(value) => value.fmt(f),
            Self::Int(value) => value.fmt(f),
            Self::Float(value) => write!(f, "{value:?}"),
            Self::Text(value) => write!(f, "{value:?}"),
        }
    }
}

mod sealed {
    use super::{Value, ValueKind};

    pub trait Data: Sized + Into<Value> {
        const KIND: ValueKind;
        fn from_value(value: &Value) -> Option<Self>;
    }

    pub trait Outcome {
        const KIND: ValueKind;
        fn into_result(self) -> Result<Value, String>;
    }

    pub trait Call<Params> {
        const PARAMS: &[ValueKind];
        const RESULT: ValueKind;
        fn call(&self, arguments: &[Value]) -> Result<Value, String>;
    }
}
use sealed::{Call, Data, Outcome};

/// A closure that scripts can call. Only Pentad implements it.
pub trait Callable<Params>: Call<Params> + Send + Sync + 'static {}

impl<Params, F: Call<Params> + Send + Sync + 'static> Callable<Params> for F {}

macro_rules! data {
    ($($ty:ty: $kind:ident, $own:pat => $into:expr, { $($pattern:pat => $from:expr),* };)*) => {$(
        impl From<$ty> for Value {
            fn from($own: $ty) -> Self {
                $into
            }
        }

        impl Data for $ty {
            const KIND: ValueKind = ValueKind::$kind;

            fn from_value(value: &Value) -> Option<Self> {
                match *value {
                    $($pattern => $from,)*
                    _ => None,
                }
            }
        }

        impl Outcome for $ty {
            const KIND: ValueKind = ValueKind::$kind;

            fn into_result(self) -> Result<Value, String> {
                Ok(self.into())
            }
        }
    )*};
}

data! {
    (): Nothing, () => Value::Nothing, { Value::Nothing => Some(()) };
    bool: Bool, it => Value::Bool(it), { Value::Bool(it) => Some(it), Value::Int(it) => Some(it != 0) };
    i32: Int, it => Value::Int(it.into()), { Value::Int(it) => it.try_into().ok() };
    i64: Int, it => Value::Int(it), { Value::Int(it) => Some(it) };
    f64: Float, it => Value::Float(it), { Value::Float(it) => Some(it) };
    String: Text, it => Value::Text(it), { Value::Text(ref it) => Some(it.clone()) };
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl<T: Data, E: fmt::Display> Outcome for Result<T, E> {
    const KIND: ValueKind = <T as Data>::KIND;

    fn into_result(self) -> Result<Value, String> {
        self.map(Into::into).map_err(|error| error.to_string())
    }
}

macro_rules! callable {
    ($(($($Param:ident $position:tt),*))*) => {$(
        impl<F: Fn($($Param),*) -> R, R: Outcome, $($Param: Data),*> Call<($($Param,)*)> for F {
            const PARAMS: &[ValueKind] = &[$($Param::KIND),*];
            const RESULT: ValueKind = R::KIND;

            fn call(&self, _arguments: &[Value]) -> Result<Value, String> {
                self($({
                    let given = _arguments.get($position).unwrap_or(&Value::Nothing);
                    $Param::from_value(given).ok_or_else(|| format!("it cannot take {given}"))?
                }),*)
                .into_result()
            }
        }
    )*};
}
callable! { () (A 0) (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3) (A 0, B 1, C 2, D 3, E 4) }

type Body = dyn Fn(&[Value]) -> Result<Value, String> + Send + Sync;

/// A Rust function that scripts can call by name.
#[derive(Clone)]
pub struct HostFunction {
    name: String,
    params: &'static [ValueKind],
    result: ValueKind,
    pub(crate) body: Arc<Body>,
}

impl HostFunction {
    pub fn new<Params, F: Callable<Params>>(name: &str, function: F) -> Self {
        Self {
            name: name.into(),
            params: F::PARAMS,
            result: F::RESULT,
            body: Arc::new(move |arguments| function.call(arguments)),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn params(&self) -> &[ValueKind] {
        self.params
    }

    pub fn result(&self) -> ValueKind {
        self.result
    }
}
