//! What can be done with a VM, between two calls or from inside a host function.

use std::any::TypeId;

use pentad_bytecode::Role;
use pentad_vm::Access;

use super::handles::Subject;
use crate::{Arguments, Error, FromValue, Function, IntoValue, RuntimeError, Value};

pub(super) mod sealed {
    pub trait HasAccess {
        fn access(&mut self) -> &mut dyn super::Access;
    }
}

/// A [`Vm`](crate::Vm), an [`OwnedVm`](crate::OwnedVm) or a [`Caller`]. Only Pentad implements it.
///
/// Names follow the script's language: `name`, `Class.name` or `namespace.name`, in any letter case
/// in ZScript.
///
/// ```
/// use pentad::{Engine, Language, Limits, OwnedHost, Runtime};
///
/// let source = "Global score:=0\nFunction Add:Int( points:Int=1 )\nscore+=points\nReturn score\nEnd";
/// let script = Engine::new().compile(Language::Monkey2, source)?;
/// let mut vm = script.start_owned(OwnedHost::default(), Limits::default())?;
///
/// let add = vm.function::<(), i32>("Add")?;
/// vm.set_global("score", 10)?;
/// assert_eq!(add.call(&mut vm, ())?, 11);
/// assert_eq!(vm.global::<u8>("score")?, 11);
/// # Ok::<(), pentad::Error>(())
/// ```
pub trait Runtime: sealed::HasAccess {
    /// Looks up a function, to be called any number of times. Of several with this name, it is the
    /// one that is nearest to `A`. Parameters that have defaults may be left out of `A`.
    fn function<A: Arguments, R: FromValue>(
        &mut self,
        name: &str,
    ) -> Result<Function<A, R>, Error> {
        Function::named(self.access(), name)
    }

    /// Looks up a function and calls it, with values whose types are known only as the program runs.
    /// A method runs on a zeroed object.
    fn call(&mut self, name: &str, arguments: &[Value]) -> Result<Value, Error> {
        Subject::Script.invoke(self.access(), Role::Call, name, arguments, None)
    }

    /// Reads a global, a static field or a constant.
    fn global<T: FromValue>(&mut self, name: &str) -> Result<T, Error> {
        Subject::Script.get(self.access(), name)
    }

    fn set_global(&mut self, name: &str, value: impl IntoValue) -> Result<(), Error> {
        Subject::Script.set(self.access(), name, value)
    }

    /// This VM's own `T`, which starts as the default. Host functions reach it through their [`Caller`].
    fn state<T: Default + Send + 'static>(&mut self) -> &mut T {
        let state = self.access().states().entry(TypeId::of::<T>());
        state.or_insert_with(|| Box::<T>::default()).downcast_mut().expect("it is kept by its type")
    }

    /// Frees now what the script can no longer reach, and drops the host's values among it.
    fn collect_garbage(&mut self) -> Result<(), Error> {
        Ok(self.access().collect_garbage().map_err(RuntimeError::from)?)
    }
}

impl<T: sealed::HasAccess> Runtime for T {}

/// The VM that is calling a host function, which gets it by taking `&mut Caller` first.
///
/// What it calls spends the fuel and time of the call that is in progress. If that reaches a limit,
/// the whole call ends, whatever the host function then gives.
///
/// ```
/// use pentad::{Caller, Engine, Function, Language, Limits, OwnedHost, Runtime};
///
/// let engine = Engine::new().function("twice", |vm: &mut Caller, f: Function<i32, i32>, n: i32| {
///     *vm.state::<u32>() += 1;
///     let once = f.call(vm, n)?;
///     f.call(vm, once)
/// });
/// let source = "Function Run:Int()\nReturn twice( Lambda:Int( n:Int )\nReturn n*n\nEnd,3 )\nEnd";
/// let script = engine.compile(Language::Monkey2, source)?;
/// let mut vm = script.start_owned(OwnedHost::default(), Limits::default())?;
///
/// assert_eq!(vm.call("Run", &[])?, 81.into());
/// assert_eq!(*vm.state::<u32>(), 1);
/// # Ok::<(), pentad::Error>(())
/// ```
pub struct Caller<'a>(&'a mut dyn Access);

impl<'a> Caller<'a> {
    pub(super) fn new(access: &'a mut dyn Access) -> Self {
        Self(access)
    }
}

impl sealed::HasAccess for Caller<'_> {
    #[inline]
    fn access(&mut self) -> &mut dyn Access {
        self.0
    }
}
