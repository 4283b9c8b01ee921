//! The first byte picks a language, and the rest is inputs of a session, between blank lines.

#![no_main]

use pentad_compiler::{Arena, Language, NoFiles, Session};
use pentad_vm::{Collection, FileAccess, Host, Limits, Value};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&first, text)) = input.split_first() else { return };
    let (arena, language) = (Arena::new(), Language::ALL[usize::from(first) % Language::ALL.len()]);
    let mut session = Session::new(&arena, language);
    let mut vm = pentad_vm::Session::new(FileAccess::Denied, Collection::Paced);
    for typed in String::from_utf8_lossy(text).split("\n\n").take(12) {
        let (compilation, pending) = session.enter(session.input("input", typed), &NoFiles);
        let Some((module, pending)) = pentad_fuzz::module_of(compilation).zip(pending) else {
            continue;
        };
        vm.advance(module).expect("an input only adds to the last");
        let mut call = |function, limits| vm.call(function, Host::default(), limits);
        let steps = pending.steps.iter();
        let finished = steps.take_while(|&&it| call(it, pentad_fuzz::limits()).is_ok()).count();
        let state_dump =
            match pending.state_dump.map(|it| call(it, Limits::default()).expect("it runs")) {
                Some(Value::Text(text)) => text,
                _ => String::new(),
            };
        session = pending.conclude(finished, &state_dump);
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    pentad_fuzz::mutate_source(data, size, max_size, seed)
});
