//! The input steers a generator of well-formed modules, which must run the same fused and unfused.

#![no_main]

#[path = "../../crates/vm/tests/machine/assembler.rs"]
#[expect(dead_code, reason = "the VM's own tests use the rest")]
mod assembler;
#[path = "../../crates/vm/tests/machine/generator.rs"]
mod generator;

use pentad_vm::{Collection, Fusion, Limits};

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    let (module, mut collecting) = (generator::module(choices), Limits::default());
    collecting.collection = Collection::Constant;
    let fused = assembler::transcript(module.clone(), Fusion::On, collecting);
    assert_eq!(fused, assembler::transcript(module, Fusion::Off, Limits::default()));
});
