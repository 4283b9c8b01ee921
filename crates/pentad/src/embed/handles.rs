//! A script's objects and functions, as Rust holds them.

use std::fmt;
use std::marker::PhantomData;

use pentad_bytecode::{Export, Role};
use pentad_compiler::ValueType;
use pentad_vm::{Access, Invocation, Target};

use super::convert::{convert, misfit};
use super::overload;
use crate::{
    Arguments, ConversionError, Error, FromValue, Handle, IntoValue, Runtime, RuntimeError, Trap,
    Value,
};

/// An object of a script's, which lives at least as long as this does. It works only with its own VM.
///
/// ```
/// use pentad::{Engine, Language, Limits, Object, OwnedHost, Runtime};
///
/// let source = "class Counter { int count; void Add(int n) { count += n; }
///     static Counter Make() { return new('Counter'); } }";
/// let script = Engine::new().compile(Language::ZScript, source)?;
/// let mut vm = script.start_owned(OwnedHost::default(), Limits::default())?;
///
/// let counter = vm.function::<(), Object>("Counter.Make")?.call(&mut vm, ())?;
/// counter.set(&mut vm, "count", 40)?;
/// counter.call_method::<()>(&mut vm, "Add", 2)?;
/// assert_eq!(counter.get::<i32>(&mut vm, "count")?, 42);
/// # Ok::<(), pentad::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Object(Handle);

impl Object {
    /// Reads a field or a property.
    pub fn get<T: FromValue>(&self, vm: &mut impl Runtime, name: &str) -> Result<T, Error> {
        Subject::Object(&self.0).get(vm.access(), name)
    }

    pub fn set(
        &self,
        vm: &mut impl Runtime,
        name: &str,
        value: impl IntoValue,
    ) -> Result<(), Error> {
        Subject::Object(&self.0).set(vm.access(), name, value)
    }

    /// Calls the method that the object's own class has, or else the nearest that it inherits.
    pub fn call_method<R: FromValue>(
        &self,
        vm: &mut impl Runtime,
        name: &str,
        arguments: impl Arguments,
    ) -> Result<R, Error> {
        let (subject, types) = (Subject::Object(&self.0), types_of(&arguments));
        let about = |(position, error): (usize, ConversionError)| {
            refusal(error, &format!("argument {} of `{name}`", position + 1))
        };
        let values = arguments.into_values().map_err(about)?;
        let result = subject.invoke(vm.access(), Role::Call, name, values.as_ref(), Some(types))?;
        R::from_value(result).map_err(|error| refusal(error, &format!("the result of `{name}`")))
    }
}

fn types_of<A: Arguments>(_: &A) -> fn() -> Vec<ValueType> {
    A::value_types
}

#[cold]
fn refusal(error: ConversionError, subject: &str) -> Error {
    RuntimeError::from(error.about(subject)).into()
}

/// What a name is looked up in.
#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Script,
    Object(&'a Handle),
}

impl Subject<'_> {
    pub(super) fn get<T: FromValue>(self, vm: &mut dyn Access, name: &str) -> Result<T, Error> {
        let value = self.invoke(vm, Role::Get, name, &[], None)?;
        T::from_value(value).map_err(|error| refusal(error, &format!("the value of `{name}`")))
    }

    pub(super) fn set(
        self,
        vm: &mut dyn Access,
        name: &str,
        value: impl IntoValue,
    ) -> Result<(), Error> {
        let about = |error| refusal(error, &format!("the new value of `{name}`"));
        self.invoke(vm, Role::Set, name, &[value.into_value().map_err(about)?], None).map(drop)
    }

    /// `types` gives those of the arguments, if they say more than their values do.
    pub(super) fn invoke(
        self,
        vm: &mut dyn Access,
        role: Role,
        name: &str,
        arguments: &[Value],
        types: Option<fn() -> Vec<ValueType>>,
    ) -> Result<Value, Error> {
        let types =
            || types.map_or_else(|| arguments.iter().map(overload::type_of).collect(), |it| it());
        let target = &self.find(vm, role, name, types, arguments)?;
        Ok(vm.invoke(Invocation { target, name, arguments })?)
    }

    fn find(
        self,
        vm: &dyn Access,
        role: Role,
        name: &str,
        types: impl FnOnce() -> Vec<ValueType>,
        values: &[Value],
    ) -> Result<Target, Error> {
        let (program, machine) = (vm.program(), vm.id());
        let receiver = if let Self::Object(handle) = self { Some(handle.clone()) } else { None };
        if let Some(handle) = &receiver {
            handle
                .require_of(machine)
                .map_err(|it| refusal(it, &format!("the object of `{name}`")))?;
        }
        let candidates = |role| match self {
            Self::Script => program.find(name, role),
            Self::Object(handle) => program.find_member(handle, name, role),
        };
        let export = match (&candidates(role)[..], role) {
            (&[only], _) => only,
            ([], Role::Call) => return Err(Error::NoSuchFunction(name.into())),
            ([], Role::Set) if !candidates(Role::Get).is_empty() => {
                return Err(refusal(ConversionError::new("it is read-only"), &format!("`{name}`")));
            }
            ([], _) => return Err(Error::NoSuchVariable(name.into())),
            (all, _) => overload::nearest(program, all, &types(), values),
        };
        Ok(Target::new(machine, export, receiver))
    }
}

/// A script's function, or a function value that it has given, which then lives at least as long as
/// this does. It takes `A` and gives `R`, and works only with its own VM.
pub struct Function<A, R> {
    target: Target,
    name: Box<str>,
    /// Covariant, so that a `Function<&'static str, _>` takes any `&str`.
    signature: PhantomData<fn() -> (A, R)>,
}

impl<A: Arguments, R: FromValue> Function<A, R> {
    pub(super) fn named(vm: &dyn Access, name: &str) -> Result<Self, Error> {
        let mut target = Subject::Script.find(vm, Role::Call, name, A::value_types, &[])?;
        let fit = overload::require_fit(vm.program(), target.export(), &A::value_types(), name);
        fit.map_err(RuntimeError::from)?;
        vm.prepare(&mut target);
        Ok(Self { target, name: name.into(), signature: PhantomData })
    }

    /// Fuel and time start anew, unless `vm` is a [`Caller`](crate::Caller).
    #[inline]
    pub fn call(&self, vm: &mut impl Runtime, arguments: A) -> Result<R, Error> {
        let (vm, plains) = (vm.access(), arguments.as_plains());
        if plains.as_ref().iter().any(|it| it.is_other()) {
            return self.call_with_values(vm, arguments);
        }
        let (call, mut rest) = (
            Invocation { target: &self.target, name: &self.name, arguments: plains.as_ref() },
            None,
        );
        let plain = vm.invoke_plainly(&call, &mut rest);
        match (R::from_plain(plain), rest) {
            (Some(result), None) => Ok(result),
            (_, rest) => self.convert(vm, rest.map_or_else(|| Ok(plain.to_value()), |it| *it)),
        }
    }

    fn call_with_values(&self, vm: &mut dyn Access, arguments: A) -> Result<R, Error> {
        let (target, name) = (&self.target, &*self.name);
        let values = arguments.into_values().map_err(|(position, error)| {
            self.refusal(vm, error, &|export| export.describe_argument(position, name))
        })?;
        let outcome = vm.invoke(Invocation { target, name, arguments: values.as_ref() });
        self.convert(vm, outcome)
    }

    #[inline(never)]
    fn convert(&self, vm: &dyn Access, outcome: Result<Value, RuntimeError>) -> Result<R, Error> {
        R::from_value(outcome?)
            .map_err(|error| self.refusal(vm, error, &|it| it.describe_result(&self.name)))
    }

    #[cold]
    fn refusal(
        &self,
        vm: &dyn Access,
        error: ConversionError,
        subject: &dyn Fn(&Export) -> String,
    ) -> Error {
        let export = vm.program().exports().interface.exports.get(self.target.export());
        match export.filter(|_| self.target.require_of(vm.id()).is_ok()) {
            Some(export) => refusal(error, &subject(export)),
            None => RuntimeError::from(Trap::Exchange(error.to_string())).into(),
        }
    }
}

impl<A, R> Clone for Function<A, R> {
    fn clone(&self) -> Self {
        Self { target: self.target.clone(), name: self.name.clone(), signature: PhantomData }
    }
}

impl<A, R> fmt::Debug for Function<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Function").field(&self.name).finish()
    }
}

fn function_type<A: Arguments, R: FromValue>() -> ValueType {
    ValueType::Function(A::value_types(), R::value_type().into())
}

convert! {
    into [] Object = ValueType::Object, |it| Ok(Value::Object(it.0));
    into [A: Arguments, R: FromValue] Function<A, R> = function_type::<A, R>(), |it| {
        let problem = || format!("`{}` was looked up by name, and is not a value", it.name);
        it.target.receiver().cloned().map(Value::Function).ok_or_else(|| ConversionError::new(problem()))
    };
}

convert! {
    from [] Object = ValueType::Object, |value| match value {
        Value::Object(handle) => Ok(Self(handle)),
        other => misfit("an object of the script's", other),
    };
    from [A: Arguments, R: FromValue] Function<A, R> = function_type::<A, R>(), |value| {
        let target = if let Value::Function(handle) = &value { handle.as_target() } else { None };
        let function = |target| Self { target, name: "the callback".into(), signature: PhantomData };
        target.map(function).map_or_else(|| misfit("a function", value), Ok)
    };
}
