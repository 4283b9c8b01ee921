//! Times the release binary on a real mod and a real engine, which the arguments name by their
//! absolute paths: `cargo bench --bench mods -- ENGINE MOD`.

use std::env;
use std::ffi::OsString;

use pentad_benches::process::{Job, interleave, release_binaries};

const ROUNDS: usize = 9;

fn main() {
    let paths: Vec<OsString> = env::args_os().skip(1).filter(|it| it != "--bench").collect();
    let [engine, subject] = &paths[..] else {
        return eprintln!("skipped: name gzdoom.pk3 and a mod");
    };
    let pentad = release_binaries().join("pentad");
    let check = [pentad.as_os_str(), "check".as_ref(), "--engine".as_ref(), engine, subject];
    for cost in interleave(vec![Some(Job::with_any_output(&check))], ROUNDS).into_iter().flatten() {
        println!("check: {:.2} s of CPU, {:.0} MB", cost.seconds, cost.bytes / 1e6);
    }
}
