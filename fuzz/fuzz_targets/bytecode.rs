//! The input is a file's body. We add a correct header, so that mutations get past the checksum.

#![no_main]

use pentad_bytecode::{FORMAT_VERSION, Listing, MAGIC, Verified};

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    let (length, checksum) =
        ((body.len() as u32).to_le_bytes(), crc32fast::hash(body).to_le_bytes());
    let file = [&MAGIC[..], &FORMAT_VERSION.to_le_bytes(), &length, &checksum, body].concat();
    if let Ok(module) = Verified::decode(&file) {
        std::hint::black_box(Listing { module: &module, source_line: &|_, _| None }.to_string());
        pentad_fuzz::run(module);
    }
});
