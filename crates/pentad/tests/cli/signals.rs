//! A run that is interrupted writes its output, says where it was, and dies of the signal.

use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::sandbox::*;

/// Whether the process has a handler for the signal, which it installs just before the run.
fn catches(process: u32, signal: i32) -> bool {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
    u64::from_str_radix(mask.trim(), 16).unwrap() >> (signal - 1) & 1 == 1
}

/// Gives its output and its errors.
fn interrupt(binary: &str, arguments: &str, dir: &Sandbox, signal: i32) -> (String, String) {
    let mut command = dir.command(binary, arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let _input_stays_open = child.stdin.take();
    while !catches(child.id(), signal) {
        assert!(child.try_wait().unwrap().is_none(), "it ended by itself");
        sleep(Duration::from_millis(10));
    }
    let kill = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    assert_eq!(child.wait().unwrap().signal(), Some(signal));
    let text = |stream: &mut dyn Read| std::io::read_to_string(stream).unwrap();
    (text(&mut child.stdout.unwrap()), text(&mut child.stderr.unwrap()))
}

#[test]
fn a_busy_run_is_stopped_at_a_line() {
    let dir = Sandbox::with_fault("interrupt-drops-output.zs");
    dir.pentad("compile a.zs").succeeds();
    for (binary, arguments, signal) in [(PENTAD, "run a.zs", SIGINT), (PENTAD_VM, "a.pbc", SIGTERM)]
    {
        // The time limit only ends a test that has failed.
        let (output, errors) =
            interrupt(binary, &format!("{arguments} --timeout 1m"), &dir, signal);
        assert_eq!(output, "started\n");
        assert!(errors.starts_with("Error: a.zs:1: interrupted"), "{errors}");
    }
}

#[test]
fn a_wait_for_input_or_for_a_full_pipe_does_not_outlast_a_signal() {
    let dir = Sandbox::new();
    dir.write("reads.jf", jflat_main(r#"print("name? "); input();"#));
    let (output, errors) = interrupt(PENTAD, "run reads.jf", &dir, SIGINT);
    assert!(output == "name? " && errors.contains("interrupted"), "{output} {errors}");

    dir.write("writes.jao", r#"/main() { print(rep("x", 200000)); while(true) { /n = 1; } }"#);
    let (_, errors) = interrupt(PENTAD, "run writes.jao", &dir, SIGTERM);
    assert!(errors.contains("interrupted"), "{errors}");
}
