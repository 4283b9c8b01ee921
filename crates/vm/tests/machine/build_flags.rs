//! Tail calls are chosen only under flags that are known to keep them.

#[path = "../../build/flags.rs"]
mod flags;

#[test]
fn flags_override_the_profile_and_instrumentation_rules_tail_calls_out() {
    let keeps = |level, flags: &str| flags::keep_tail_calls(level, &flags.replace(' ', "\x1f"));
    for flags in ["", "-Ctarget-cpu=native -D warnings", "-C link-arg=-s", "-Copt-level=0 -O"] {
        assert!(keeps("3", flags), "{flags}");
    }
    for flags in [
        "-Copt-level=0",
        "-C opt-level=1",
        "--codegen=opt_level=z",
        "-Cinstrument-coverage",
        "-C profile-generate=x",
        "-Zsanitizer=address",
        "-Cpasses=sancov-module",
        "-Cno-prepopulate-passes",
    ] {
        assert!(!keeps("3", flags), "{flags}");
    }
    assert!(!keeps("0", "") && keeps("0", "-Copt-level=2"));
}
