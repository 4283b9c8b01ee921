//! Rust types that scripts see as classes.

use std::fmt;
use std::marker::PhantomData;
use std::sync::{Arc, Mutex, MutexGuard, TryLockError};

use pentad_compiler::{HostRole, ValueType};

use super::Lent;
use super::callable::Outcome;
use super::convert::{convert, misfit};
use crate::{ConversionError, Error, FromValue, HostValue, IntoValue, Method, Value};

/// A Rust type that scripts see as a class, once it is given to [`Engine::class`](crate::Engine::class).
///
/// Only Rust makes its objects. Pass a value to give it away, or a [`Shared`] to keep using it.
///
/// ```
/// use pentad::{Engine, HostClass, Language, Limits, Members, OwnedHost, Runtime, Shared};
///
/// struct Door { is_open: bool }
///
/// impl HostClass for Door {
///     const NAME: &'static str = "Door";
///
///     fn members(class: &mut Members<Self>) {
///         class.getter("isOpen", |door| door.is_open);
///         class.method("Toggle", |door: &mut Door| door.is_open ^= true);
///     }
/// }
///
/// let source = "class Lever { static void Use(Door door) { if (!door.isOpen) door.Toggle(); } }";
/// let script = Engine::new().class::<Door>().compile(Language::ZScript, source)?;
/// let mut vm = script.start_owned(OwnedHost::default(), Limits::default())?;
///
/// let door = Shared::new(Door { is_open: false });
/// vm.function::<Shared<Door>, ()>("Lever.Use")?.call(&mut vm, door.clone())?;
/// assert!(door.lock()?.is_open);
/// # Ok::<(), pentad::Error>(())
/// ```
pub trait HostClass: Sized + Send + 'static {
    /// What scripts call it.
    const NAME: &'static str;

    fn members(class: &mut Members<Self>);
}

/// The methods and properties of a [`HostClass`].
pub struct Members<T> {
    lent: Vec<Lent>,
    class: PhantomData<fn(&mut T)>,
}

impl<T: HostClass> Members<T> {
    pub(crate) fn all() -> Vec<Lent> {
        let mut members = Self { lent: Vec::new(), class: PhantomData };
        T::members(&mut members);
        members.lent
    }

    /// Adds a method, such as `|this: &mut Self, amount: i32| this.health -= amount`.
    pub fn method<Params>(&mut self, name: &str, method: impl Method<T, Params>) -> &mut Self {
        self.add(Lent::new(name, HostRole::Method(T::NAME), method))
    }

    /// Adds a property that scripts can read. It gives what a [`Callable`](crate::Callable) may.
    pub fn getter<R: Outcome>(
        &mut self,
        name: &str,
        get: impl Fn(&T) -> R + Send + Sync + 'static,
    ) -> &mut Self {
        let get = move |this: &mut T| get(this);
        self.add(Lent::new::<(T,), (), _>(name, HostRole::Getter(T::NAME), get))
    }

    /// Lets scripts assign to a property. It gives `()`, perhaps in a `Result`.
    pub fn setter<V: FromValue, R: Outcome>(
        &mut self,
        name: &str,
        set: impl Fn(&mut T, V) -> R + Send + Sync + 'static,
    ) -> &mut Self {
        self.add(Lent::new::<(T,), (V,), _>(name, HostRole::Setter(T::NAME), set))
    }

    fn add(&mut self, member: Lent) -> &mut Self {
        self.lent.push(member);
        self
    }
}

/// A value of a [`HostClass`] that Rust and scripts can both hold. It is dropped when Rust has no
/// clone left, and each VM that was given it has collected it or is gone.
pub struct Shared<T>(Arc<Mutex<T>>);

impl<T: HostClass> Shared<T> {
    pub fn new(value: T) -> Self {
        Self(Arc::new(Mutex::new(value)))
    }

    /// It never waits: while one of the value's methods runs, or another guard exists, it fails.
    #[inline]
    pub fn lock(&self) -> Result<MutexGuard<'_, T>, Error> {
        match self.0.try_lock() {
            Ok(guard) => Ok(guard),
            Err(TryLockError::Poisoned(after_panic)) => Ok(after_panic.into_inner()),
            Err(TryLockError::WouldBlock) => Err(Error::InUse(T::NAME)),
        }
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// Two are equal if they share one value.
impl<T> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Eq for Shared<T> {}

impl<T: fmt::Debug> fmt::Debug for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

convert! {
    into [T: HostClass] T = ValueType::Named(T::NAME), |it| Shared::new(it).into_value();
    into [T: HostClass] Shared<T> = ValueType::Named(T::NAME),
        |it| Ok(Value::Host(HostValue::new(T::NAME, it.0)));
}

convert! {
    from [T: HostClass] Shared<T> = ValueType::Named(T::NAME), |value| {
        let refuse = |other| misfit(&format!("an object of the host's class `{}`", T::NAME), other);
        match value {
            Value::Host(host) => host.downcast().map(Self).or_else(|other| refuse(Value::Host(other))),
            other => refuse(other),
        }
    };
}
