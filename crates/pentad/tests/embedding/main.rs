//! Typed calls, handles and host classes, each in both tiers and with collection at every allocation.

mod callbacks;
mod classes;
mod handles;
mod names;
#[cfg(feature = "serde")]
mod own_data;
mod values;

use std::fmt::Debug;

use pentad::{
    Arguments, Engine, Error, FromValue, Jit, Language, Limits, OwnedHost, OwnedVm, Runtime, Script,
};
use pentad_vm::Collection;

fn settings() -> impl Iterator<Item = Limits> {
    let tiers = [Jit::Off, Jit::AtOnce, Jit::Hasty].into_iter();
    tiers.flat_map(|jit| {
        [Collection::Paced, Collection::Constant].map(|collection| {
            let mut limits = Limits::default();
            (limits.jit, limits.collection) = (jit, collection);
            limits
        })
    })
}

fn compile(engine: &Engine, language: Language, source: &str) -> Script {
    let script = engine.compile(language, source).unwrap_or_else(|error| panic!("{error}"));
    // So all is shown to be in the file.
    engine.load(&script.to_bytes()).unwrap()
}

fn start(script: &Script, limits: Limits) -> OwnedVm {
    script.start_owned(OwnedHost::default(), limits).unwrap()
}

fn with(engine: &Engine, language: Language, source: &str, test: impl Fn(&mut OwnedVm)) {
    let script = compile(engine, language, source);
    settings().for_each(|limits| test(&mut start(&script, limits)));
}

fn plain(language: Language, source: &str, test: impl Fn(&mut OwnedVm)) {
    with(&Engine::new(), language, source, test);
}

fn attempt<A: Arguments, R: FromValue>(
    vm: &mut OwnedVm,
    name: &str,
    arguments: A,
) -> Result<R, Error> {
    vm.function::<A, R>(name)?.call(vm, arguments)
}

#[track_caller]
fn call<A: Arguments, R: FromValue>(vm: &mut OwnedVm, name: &str, arguments: A) -> R {
    match attempt(vm, name, arguments) {
        Ok(result) => result,
        Err(error) => panic!("{error}"),
    }
}

#[track_caller]
fn fails<T: Debug>(result: Result<T, Error>, complaint: &str) {
    let error = result.unwrap_err().to_string();
    assert!(error.contains(complaint), "{error}");
}
