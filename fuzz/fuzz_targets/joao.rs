#![no_main]

libfuzzer_sys::fuzz_target!(|source: &[u8]| {
    pentad_fuzz::compile_and_run(pentad::Language::Joao, source);
});
