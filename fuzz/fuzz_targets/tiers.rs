//! A program must do the same in the interpreter and compiled: output, errors, call stacks and fuel.
//!
//! The first byte picks a language for the rest, or has it steer the generator of modules.

#![no_main]

#[path = "../../crates/vm/tests/machine/assembler.rs"]
#[expect(dead_code, reason = "the VM's own tests use the rest")]
mod assembler;
#[path = "../../crates/vm/tests/machine/generator.rs"]
mod generator;

use pentad_bytecode::{Module, Op};
use pentad_compiler::{Language, NoFiles, Options, Root};
use pentad_vm::Collection;

const LANGUAGES: [Language; 5] =
    [Language::JFlat, Language::ZScript, Language::Monkey2, Language::Joao, Language::Butter];

fn language(first: u8) -> Option<Language> {
    LANGUAGES.get(usize::from(first % 8)).copied()
}

/// Two runs may differ by the clock, by chance, or by where their cells lie.
fn is_repeatable(module: &Module) -> bool {
    let mut code = module.functions.iter().flat_map(|function| &function.code);
    !module
        .natives
        .iter()
        .any(|it| ["process.entropy", "process.milliseconds"].contains(&&*it.name))
        && !code.any(|op| matches!(op, Op::RefOrder | Op::PointerDiff))
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&first, rest)) = input.split_first() else { return };
    let module = match language(first) {
        Some(language) => {
            let root = Root::file("input", rest, language);
            let compilation = pentad_compiler::compile(root, &NoFiles, Options::default());
            compilation.module.map(|it| it.module().clone()).filter(is_repeatable)
        }
        None => Some(generator::module(rest)),
    };
    let mut limits = pentad_fuzz::limits();
    limits.call_depth = 2000;
    limits.collection = if first & 8 == 0 { Collection::Paced } else { Collection::Constant };
    module.into_iter().for_each(|module| _ = assembler::tiers_agree(&module, limits));
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    if size > 0 && max_size > 1 && language(data[0]).is_some() {
        1 + pentad_fuzz::mutate_source(&mut data[1..], size - 1, max_size - 1, seed)
    } else {
        libfuzzer_sys::fuzzer_mutate(data, size, max_size)
    }
});
