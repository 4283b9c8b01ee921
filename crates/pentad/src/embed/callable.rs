//! Makes Rust closures into functions that scripts can call.

use std::fmt::Display;

use pentad_compiler::{HostRole, ValueType};
use pentad_vm::{Gives, HostCall, HostFunction, Plain};

use super::Caller;
use crate::{FromValue, HostClass, IntoValue, Shared, Trap};

mod sealed {
    use super::{HostCall, Plain, ValueType};

    /// What a closure gives.
    pub trait Outcome {
        fn value_type() -> ValueType;
        fn give(self, call: &mut HostCall) -> Plain;
    }

    /// `Object` is `()` for a function, and `(T,)` for a method of `T`.
    pub trait Call<Object, Params> {
        /// The parameters that a script passes, and the result.
        fn signature() -> (Vec<ValueType>, ValueType);
        /// `Err` is how a failure has finished the call.
        fn call(&self, call: &mut HostCall) -> Result<Plain, Plain>;
    }

    /// Among the parameters, it stands for `&mut Caller`.
    pub struct WithCaller;
}
pub(super) use sealed::Outcome;
use sealed::{Call, WithCaller};

/// A closure that scripts can call. Only Pentad implements it.
///
/// It takes up to eight [`FromValue`]s, perhaps after a `&mut` [`Caller`]. It gives `()` or an
/// [`IntoValue`], perhaps in a `Result`, whose error ends the call into the script.
pub trait Callable<Params>: Call<(), Params> + Send + Sync + 'static {}

impl<Params, F: Call<(), Params> + Send + Sync + 'static> Callable<Params> for F {}

/// Like a [`Callable`], but it takes a `&mut T` before the script's arguments.
pub trait Method<T, Params>: Call<(T,), Params> + Send + Sync + 'static {}

impl<T, Params, F: Call<(T,), Params> + Send + Sync + 'static> Method<T, Params> for F {}

impl Outcome for () {
    fn value_type() -> ValueType {
        ValueType::Nothing
    }

    #[inline(always)]
    fn give(self, _: &mut HostCall) -> Plain {
        Plain::NOTHING
    }
}

impl<T: IntoValue> Outcome for T {
    fn value_type() -> ValueType {
        <T as IntoValue>::value_type()
    }

    #[inline(always)]
    fn give(self, call: &mut HostCall) -> Plain {
        let plain = self.as_plain();
        if !plain.is_other() {
            return plain;
        }
        let subject = || format!("the result of `{}`", call.name());
        call.finish(self.into_value().map_err(|error| error.about(&subject())))
    }
}

impl<T: Outcome, E: Display> Outcome for Result<T, E> {
    fn value_type() -> ValueType {
        T::value_type()
    }

    #[inline(always)]
    fn give(self, call: &mut HostCall) -> Plain {
        match self {
            Ok(result) => result.give(call),
            Err(error) => failure(call, &error),
        }
    }
}

#[cold]
fn failure(call: &mut HostCall, error: &dyn Display) -> Plain {
    call.finish(Err(Trap::Host(call.name().into(), error.to_string())))
}

/// `subject` says which it is.
#[inline(always)]
fn argument<T: FromValue>(call: &mut HostCall, subject: &str) -> Result<T, Plain> {
    call.next_plain(T::from_plain).map_or_else(|| converted_argument(call, subject), Ok)
}

#[inline(never)]
fn converted_argument<T: FromValue>(call: &mut HostCall, subject: &str) -> Result<T, Plain> {
    let value = call.next_argument().map_err(|trap| call.finish(Err(trap)))?;
    T::from_value(value).map_err(|error| failure(call, &error.about(subject)))
}

macro_rules! callables {
    ($(($($Param:ident $name:ident $position:tt),*))*) => {$(
        callables!(@each [$($Param $name $position),*] [] () ($($Param,)*), Fn($($Param),*),
            |own, call| own($($name),*));
        callables!(@each [$($Param $name $position),*] [] () (WithCaller, $($Param,)*),
            Fn(&mut Caller, $($Param),*), |own, call| own(&mut Caller::new(call), $($name),*));
        callables!(@each [$($Param $name $position),*] [this T] (T,) ($($Param,)*),
            Fn(&mut T, $($Param),*), |own, call| own(&mut this, $($name),*));
        callables!(@each [$($Param $name $position),*] [this T] (T,) (WithCaller, $($Param,)*),
            Fn(&mut Caller, &mut T, $($Param),*),
            |own, call| own(&mut Caller::new(call), &mut this, $($name),*));
    )*};
    (@each [$($Param:ident $name:ident $position:tt),*] [$($this:ident $T:ident)?] $Object:tt $Params:tt,
        Fn $inputs:tt, |$own:ident, $call:ident| $run:expr) => {
        impl<Own: Fn $inputs -> R, R: Outcome, $($T: HostClass,)? $($Param: FromValue),*>
            Call<$Object, $Params> for Own
        {
            fn signature() -> (Vec<ValueType>, ValueType) {
                (vec![$($Param::value_type()),*], R::value_type())
            }

            #[inline(always)]
            fn call(&self, $call: &mut HostCall) -> Result<Plain, Plain> {
                $(let shared: Shared<$T> = converted_argument($call, "its object")?;)?
                $(let $name = argument($call, concat!("argument ", $position))?;)*
                $(let mut $this = shared.lock().map_err(|error| failure($call, &error))?;)?
                let $own = self;
                Ok($run.give($call))
            }
        }
    };
}

callables! {
    ()
    (A a 1)
    (A a 1, B b 2)
    (A a 1, B b 2, C c 3)
    (A a 1, B b 2, C c 3, D d 4)
    (A a 1, B b 2, C c 3, D d 4, E e 5)
    (A a 1, B b 2, C c 3, D d 4, E e 5, F f 6)
    (A a 1, B b 2, C c 3, D d 4, E e 5, F f 6, G g 7)
    (A a 1, B b 2, C c 3, D d 4, E e 5, F f 6, G g 7, H h 8)
}

/// A function of the host's: what the compiler needs to know of it, and what the VM runs.
#[derive(Clone)]
pub(crate) struct Lent {
    pub(crate) declaration: pentad_compiler::HostFunction,
    pub(crate) body: HostFunction,
}

impl Lent {
    pub(crate) fn new<Object, Params, F>(name: &str, role: HostRole, function: F) -> Self
    where
        F: Call<Object, Params> + Send + Sync + 'static,
    {
        let (params, result) = F::signature();
        let count = params.len() + usize::from(role != HostRole::Function);
        let gives = if result == ValueType::Nothing { Gives::Nothing } else { Gives::Value };
        let declaration = pentad_compiler::HostFunction { name: name.into(), params, result, role };
        let run = move |call: &mut HostCall| function.call(call).unwrap_or_else(|failed| failed);
        Self { body: HostFunction::new(&declaration.import_name(), count, gives, run), declaration }
    }
}
