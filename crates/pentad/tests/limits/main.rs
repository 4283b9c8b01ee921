//! Programs that try to get past the limits on a run. Those in `../cli/faults/` once did.
//!
//! Nothing is timed. That a program is stopped soon is shown with fuel, which is checked where the
//! clock is. These tests are a program of their own, since a child's peak of memory starts at its
//! parent's.

#![cfg(all(target_os = "linux", feature = "cli"))]

#[path = "../cli/sandbox.rs"]
#[expect(dead_code, reason = "the tests of the commands use the rest")]
mod sandbox;

use std::fs::{self, File};
use std::process::Command;
use std::time::Duration;
use std::{iter, thread};

use wait4::Wait4;

use crate::sandbox::*;

/// What a run takes besides twice the limit and its code, in MiB. `docs/security.md` allows more.
const ALLOWANCE: u64 = 16;

/// Waits for a process to end; gives the most bytes of files that it had resident. Those are mostly its
/// own code, and how much of that the system maps at once differs from run to run.
fn most_of_files(process: u32) -> u64 {
    let kibibytes = || {
        thread::sleep(Duration::from_millis(1));
        let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
        status.split_once("RssFile:")?.1.split_whitespace().next()?.parse::<u64>().ok()
    };
    iter::from_fn(kibibytes).max().unwrap_or(0) << 10
}

/// Runs `pentad` with this much address space, in MiB, so that a failure cannot fill the machine.
fn confined(dir: &Sandbox, mebibytes: u64, arguments: &str) -> Command {
    let script = format!("ulimit -v {} && exec \"$0\" {arguments}", mebibytes << 10);
    let mut command = dir.command("sh", "-c");
    command.args([&script, PENTAD]);
    command
}

/// Runs with `--max-memory`, in MiB, and checks the most that was resident.
#[track_caller]
fn within(limit: u64, dir: &Sandbox, arguments: &str) -> Ran {
    let mut command = confined(dir, 2000, &format!("{arguments} --max-memory {limit}M"));
    let [output, errors] = ["out", "err"].map(|name| File::create(dir.path(name)).unwrap());
    let child = command.stdout(output).stderr(errors).spawn().unwrap();
    let (files, ended) = (most_of_files(child.id()), child.wait4().unwrap());
    let peak = ended.rusage.maxrss.saturating_sub(files) >> 20;
    assert!(peak <= 2 * limit + ALLOWANCE, "it held {peak} MiB");
    let [output, errors] = ["out", "err"].map(|name| fs::read_to_string(dir.path(name)).unwrap());
    Ran { status: ended.status.code().expect("killed by a signal"), output, errors }
}

fn joao(statements: &str) -> Sandbox {
    let dir = Sandbox::new();
    dir.write("a.jao", format!("/main() {{ {statements} }}"));
    dir
}

#[test]
fn pending_format_arguments_are_not_copies() {
    let dir = Sandbox::with_fault("format-arguments-escape-max-memory.zs");
    assert_eq!(within(8, &dir, "run a.zs").succeeds(), "0\n");
}

#[test]
fn the_record_of_a_throw_is_bounded() {
    let dir = Sandbox::with_fault("rethrow-escapes-max-memory.pbc");
    within(1, &dir, "run a.pbc --fuel 8000000").fails(1, "out of fuel");
}

#[test]
fn pinned_blocks_are_counted() {
    let dir = Sandbox::with_fault("pinned-blocks-escape-max-memory.jao");
    within(16, &dir, "run a.jao").fails(1, "out of memory");
}

#[test]
fn pages_that_large_cells_pin_are_given_back_or_counted() {
    let dir = joao(
        r#"Value kept = {};
        for(Value size = 1000; size < 2000000; size *= 6) {
            Value batch = {};
            for(Value i = 0; i < 24000000 / size; i += 1) { batch[i] = rep("x", size); }
            for(Value i = 0; i < #batch; i += 6) { batch[i] = rep("y", 300); kept[#kept] = batch[i]; }
        }
        print("done");"#,
    );
    assert_eq!(within(32, &dir, "run a.jao").succeeds(), "done\n");
}

#[test]
fn memory_that_held_small_cells_can_hold_a_large_one() {
    let dir = joao(
        r#"Value small = {};
        for(Value i = 0; i < 100000; i += 1) { small[i] = rep("x", 230); }
        small = 0;
        print(#rep("x", 33000000));"#,
    );
    assert_eq!(within(32, &dir, "run a.jao").succeeds(), "33000000\n");
}

#[test]
fn a_search_counts_its_table() {
    let dir = Sandbox::new();
    let main = r#"String s = String.Format("%30000000d", 1); s.IndexOf(s);"#;
    dir.write("a.zs", format!("class A {{ static void Main() {{ {main} }} }}"));
    within(32, &dir, "run a.zs").fails(1, "out of memory");
}

#[test]
fn comparisons_between_returns_are_stopped() {
    let dir = Sandbox::with_fault("compare-on-return-outruns-timeout.jao");
    dir.pentad("run a.jao --fuel 1000000").fails(1, "a.jao:4: out of fuel");
    dir.pentad("run a.jao --timeout 1s").fails(1, "out of time");
}

#[test]
fn the_search_for_a_catch_is_stopped() {
    let dir = Sandbox::with_fault("catch-search-outruns-timeout.pbc");
    // This much fuel would last for hours if each throw tried every catch.
    dir.vm("a.pbc --fuel 5000000").fails(1, "out of fuel");
    dir.vm("a.pbc --timeout 0.5").fails(1, "out of time");
}

#[test]
fn the_output_of_an_expression_is_not_held() {
    let expression = ["print(s)"; 300].join(",");
    let arguments =
        format!(r#"eval --lang joao --var 's=rep("x", 200000)' '#{{{expression}}}' >/dev/null"#);
    within(1, &Sandbox::new(), &arguments).succeeds();
}

#[test]
fn a_test_keeps_only_the_end_of_its_output() {
    let dir = Sandbox::with_fault("test-output-escapes-max-memory.zs");
    let ran = within(1, &dir, "test a.zs --fuel 8000000");
    assert!(ran.output.contains("earlier bytes of output are left out]\nxxx"), "{}", ran.errors);
    assert!(ran.output.contains("out of fuel") && ran.output.len() < 70_000);
}

#[test]
fn a_small_address_space_gives_a_message() {
    let dir = joao("Value sum = 0; for(Value i = 0; i < 300000; i += 1) { sum += i; } print(sum);");
    dir.pentad("compile a.jao").succeeds();
    let within_mebibytes =
        |arguments| Ran::of(confined(&dir, 140, arguments).env("RUST_BACKTRACE", "0"));
    within_mebibytes("run a.jao").fails(1, "the compiler needs 144 MiB of address space");
    assert_eq!(within_mebibytes("run --max-depth 100 a.pbc").succeeds(), "44999850000\n");
}
