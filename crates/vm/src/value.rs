//! Values as the embedder sees them, and the functions that it lends to scripts.

use std::any::Any;
use std::collections::BTreeMap;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use pentad_bytecode::{Form, Module, Scalar};

use crate::{Handle, HostCall, Plain, Trap};

/// An argument or a result. It is converted to and from the type that the script declares.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// No result, or null.
    #[default]
    Nothing,
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(String),
    /// An integer that is too large for [`Self::Int`].
    UInt(u64),
    /// A copy of an array, or the results of a function that has several.
    List(Vec<Value>),
    /// A copy of a map, a struct or a vector.
    Map(BTreeMap<String, Value>),
    Object(Handle),
    Function(Handle),
    Host(HostValue),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |position| if position == 0 { "" } else { ", " };
        match self {
            Self::Nothing => f.write_str("nothing"),
            Self::Bool(value) => value.fmt(f),
            Self::Int(value) => value.fmt(f),
            Self::UInt(value) => value.fmt(f),
            Self::Float(value) => write!(f, "{value:?}"),
            Self::Text(value) => write!(f, "{value:?}"),
            Self::List(all) => {
                f.write_str("[")?;
                all.iter().enumerate().try_for_each(|(at, it)| write!(f, "{}{it}", comma(at)))?;
                f.write_str("]")
            }
            Self::Map(all) => {
                f.write_str("{")?;
                for (at, (key, it)) in all.iter().enumerate() {
                    write!(f, "{}{key:?}: {it}", comma(at))?;
                }
                f.write_str("}")
            }
            Self::Object(_) => f.write_str("an object of the script's"),
            Self::Function(_) => f.write_str("a function"),
            Self::Host(value) => write!(f, "an object of the class `{}`", value.name),
        }
    }
}

macro_rules! from {
    ($($ty:ty: $given:pat => $value:expr;)*) => {$(
        impl From<$ty> for Value {
            #[inline]
            fn from($given: $ty) -> Self {
                $value
            }
        }
    )*};
}

from! {
    (): () => Self::Nothing;
    bool: it => Self::Bool(it);
    i32: it => Self::Int(it.into());
    i64: it => Self::Int(it);
    f64: it => Self::Float(it);
    String: it => Self::Text(it);
    &str: it => Self::Text(it.into());
}

/// A Rust value that scripts see as an object. Two are equal if they are the same value.
#[derive(Clone)]
pub struct HostValue {
    name: &'static str,
    shared: Arc<dyn Any + Send + Sync>,
}

impl HostValue {
    /// `name` is that of its class.
    #[doc(hidden)]
    pub fn new(name: &'static str, shared: Arc<dyn Any + Send + Sync>) -> Self {
        Self { name, shared }
    }

    #[doc(hidden)]
    pub fn downcast<T: Any + Send + Sync>(self) -> Result<Arc<T>, Self> {
        self.shared.downcast().map_err(|shared| Self { shared, ..self })
    }

    #[doc(hidden)]
    pub fn name(&self) -> &'static str {
        self.name
    }

    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.shared).addr()
    }

    /// What it counts as, with its places in the heap's tables. What it owns is not known.
    pub(crate) fn footprint(&self) -> usize {
        size_of_val(&*self.shared) + 128
    }
}

// It is behind a lock, and `Value` has always had these two.
impl UnwindSafe for HostValue {}
impl RefUnwindSafe for HostValue {}

impl PartialEq for HostValue {
    fn eq(&self, other: &Self) -> bool {
        self.address() == other.address()
    }
}

impl fmt::Debug for HostValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(self.name).finish_non_exhaustive()
    }
}

/// Why a value does not fit the type that is wanted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConversionError(Box<Misfit>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Misfit {
    /// The way to the part that does not fit, such as `[2].name`.
    path: String,
    problem: String,
}

impl ConversionError {
    #[cold]
    pub fn new(problem: impl fmt::Display) -> Self {
        Self(Box::new(Misfit { path: String::new(), problem: problem.to_string() }))
    }

    /// Such as "expected a colour, found 3".
    #[cold]
    pub fn expected(wanted: &str, found: &Value) -> Self {
        const LONGEST_QUOTED: usize = 60;
        let found = match found {
            Value::List(all) => format!("a list of {}", all.len()),
            Value::Map(_) => "a map".into(),
            Value::Text(text) if text.len() > LONGEST_QUOTED => "text".into(),
            other => other.to_string(),
        };
        Self::new(format_args!("expected {wanted}, found {found}"))
    }

    /// The same error, for the list that has the value at this index.
    #[must_use]
    pub fn at_index(mut self, index: usize) -> Self {
        self.0.path.insert_str(0, &format!("[{index}]"));
        self
    }

    /// The same error, for the map or struct that has the value under this key.
    #[must_use]
    pub fn at_key(mut self, key: &str) -> Self {
        self.0.path.insert_str(0, &format!(".{key}"));
        self
    }

    /// `subject` says which value it was, such as an argument.
    #[doc(hidden)]
    #[cold]
    pub fn about(self, subject: &str) -> Trap {
        let separator = if self.0.path.is_empty() { ":" } else { "," };
        Trap::Exchange(format!("{subject}{separator} {self}"))
    }
}

impl fmt::Display for ConversionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST_PATH: usize = 80;
        let Misfit { path, problem } = &*self.0;
        match path.char_indices().nth(LONGEST_PATH) {
            _ if path.is_empty() => f.write_str(problem),
            Some((end, _)) => write!(f, "at `{}...`: {problem}", &path[..end]),
            None => write!(f, "at `{path}`: {problem}"),
        }
    }
}

impl std::error::Error for ConversionError {}

/// What values of a form are, to follow the word "expected".
pub fn describe(form: &Form, module: &Module) -> String {
    match form {
        Form::Nothing => "nothing".into(),
        Form::Scalar(Scalar::Bool) => "a truth value".into(),
        Form::Scalar(Scalar::F32 | Scalar::F64) => "a number".into(),
        Form::Scalar(integer) => format!("an integer that fits `{integer}`"),
        Form::Text(_) | Form::TerminatedText(_) => "text".into(),
        Form::Scalars(..) | Form::List(..) | Form::Tuple(_) => "a list".into(),
        Form::Map(..) => "a map".into(),
        Form::Record(_) => "a struct".into(),
        Form::Object(class) => format!("an object of the class `{}`", module.classes[*class].name),
        Form::Function(..) => "a function of the declared type".into(),
        Form::Dynamic => "a value that the script can hold".into(),
        Form::Unsupported(name) => format!("`{name}` (which cannot cross)"),
    }
}

type Body = dyn Fn(&mut HostCall) -> Plain + Send + Sync;

/// Whether a host function gives a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gives {
    Nothing,
    Value,
}

/// A Rust function that scripts can call by name.
#[derive(Clone)]
pub struct HostFunction {
    name: String,
    pub(crate) params: usize,
    pub(crate) gives: Gives,
    pub(crate) body: Arc<Body>,
}

impl HostFunction {
    pub fn new(
        name: &str,
        params: usize,
        gives: Gives,
        body: impl Fn(&mut HostCall) -> Plain + Send + Sync + 'static,
    ) -> Self {
        Self { name: name.into(), params, gives, body: Arc::new(body) }
    }

    pub fn name(&self) -> &str {
        &self.name
    }
}
