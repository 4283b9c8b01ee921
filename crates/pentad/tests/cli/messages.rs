//! `--message-format` applies to every message.

use serde_json::Value;

use crate::sandbox::*;

/// The one message of a command that fails.
fn json(dir: &Sandbox, arguments: &str, status: i32) -> Value {
    let ran = dir.pentad(&format!("{arguments} --message-format json"));
    assert_eq!((ran.status, ran.errors.lines().count()), (status, 1), "{ran:?}");
    serde_json::from_str(&ran.errors).unwrap()
}

#[test]
fn failures_outside_the_compiler_are_json_too() {
    let dir = Sandbox::new();
    dir.write("a.jf", jflat_main("int a = 0; print(1 / a);")).write("bad.pbc", "bad");
    assert_eq!(json(&dir, "check absent.zs", 2)["place"]["file"], "absent.zs");
    assert_eq!(json(&dir, "run bad.pbc", 1)["message"], "not a Pentad bytecode file");
    assert_eq!(json(&dir, "compile - --lang zscript", 2)["place"], Value::Null);
    let trap = json(&dir, "run a.jf", 1);
    assert_eq!((&trap["message"], &trap["place"]["line"]), (&"division by zero".into(), &1.into()));
    assert_eq!(trap["stack"][0]["file"], "a.jf");
}

#[test]
fn an_argument_of_the_program_does_not_choose_the_format() {
    Sandbox::new().pentad("run absent.zs -- --message-format json").fails(2, "Error: absent.zs");
}

#[test]
fn a_short_error_keeps_its_cause() {
    let dir = Sandbox::new();
    let ran = dir.write("a.zs", "#include \"b.zs\"").pentad("check --message-format short a.zs");
    ran.fails(1, "error: cannot include `b.zs`: no such file [");
}
