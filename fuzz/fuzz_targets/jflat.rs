#![no_main]

libfuzzer_sys::fuzz_target!(|source: &[u8]| {
    pentad_fuzz::compile_and_run(pentad::Language::JFlat, source);
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    pentad_fuzz::mutate_source(data, size, max_size, seed)
});
