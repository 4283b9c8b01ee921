//! The commands for expressions, and the options for messages and limits.

use std::process::Command;

use crate::sandbox::*;

fn pentad(arguments: &[&str]) -> Ran {
    Ran::of(Command::new(PENTAD).args(arguments))
}

#[test]
fn eval_prints_as_each_language_does() {
    for (language, text, printed) in [
        ("jflat", "1 + 3.0", "4\n"),
        ("zscript", "2 ** 3 ** 2", "64.00000\n"),
        ("joao", "2 ^ 3 ^ 2", "512\n"),
        ("butter", "2 ^ 3", "1\n"),
        ("monkey2", "1 <=> 2", "-1\n"),
    ] {
        let ran = pentad(&["eval", "--lang", language, text]);
        assert_eq!((ran.status, &*ran.output), (0, printed), "{language}");
    }
    let typed = pentad(&[
        "eval",
        "--lang",
        "monkey2",
        "--type",
        "--var",
        "b=200:UByte",
        "--var",
        "n=b+1",
        "-1*n",
    ]);
    assert_eq!(typed.succeeds(), "4294967095 : UInt\n");
    pentad(&["eval", "--lang", "butter", "1 / 0"]).fails(1, "division by zero");
    pentad(&["eval", "--lang", "butter", "--var", "1=2", "1"]).fails(1, "variable's name");
}

#[test]
fn explain_shows_grouping_types_conversions_and_code() {
    insta::assert_snapshot!(
        pentad(&["explain", "--lang", "zscript", "--var", "x=3", "-x + 3.5 * 2 > 1"]).succeeds()
    );
}

#[test]
fn bench_times_operators_expressions_and_programs() {
    let json = |arguments: &[&str]| {
        serde_json::from_str::<serde_json::Value>(
            &pentad(&[&["bench", "--json"], arguments].concat()).succeeds(),
        )
        .unwrap()
    };
    let names = |filter| {
        json(&["--filter", filter])
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["operation"].to_string())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(names("div.i64"), r#""div.i64" "any div.i64""#);
    assert_eq!(names("call"), r#""call" "call.method" "call.value""#);
    assert_eq!(names(" str8"), r#""hash.find str8" "table.get str8" "table.set str8""#);
    assert_eq!(names("cross"), r#""vector3 a cross b""#);
    let row = &json(&["--filter", "sin.f64"])[0];
    assert_eq!(row["compiled_nanoseconds"].is_f64(), pentad::Jit::IS_BUILT);
    assert!(json(&["--lang", "joao", "--var", "s=1", "s .. s"])[0]["nanoseconds"].is_f64());
    let example = repository().join("examples/butter/stack.butter");
    assert!(json(&[example.to_str().unwrap()])["runs"].as_u64() >= Some(3));
}

#[test]
fn messages_come_in_three_formats_and_warnings_can_be_denied() {
    let dir = Sandbox::new();
    dir.write("a.butter", "void main () {\n\tint i; i = 1, 2;\n}");
    let short =
        "a.butter:2:16: warning: an assignment takes the last value of a sequence [W1003]\n";
    let ran = dir.pentad("check --message-format short a.butter");
    assert_eq!((ran.status, &*ran.errors), (0, short));
    dir.pentad("compile --deny-warnings --message-format short a.butter").fails(1, short);
    assert!(!dir.path("a.pbc").exists());
    let message: serde_json::Value =
        serde_json::from_str(&dir.pentad("check --message-format json a.butter").errors).unwrap();
    assert_eq!((&message["code"], &message["place"]["column"]), (&"W1003".into(), &16.into()));
}

#[test]
fn both_binaries_take_limits() {
    let dir = Sandbox::new();
    let source = "/main(args) {\nif(#args == 0) { print(/file/New().open(\"made\")); return; }\nValue t = {}; while(true) { if(args[0] == \"grow\") { t = {t}; } elseif(args[0] == \"deep\") { main(args); } }\n}";
    dir.write("a.jao", source).pentad("compile a.jao").succeeds();
    for run in [
        |dir: &Sandbox, rest: &str| dir.pentad(&format!("run a.jao {rest}")),
        |dir: &Sandbox, rest: &str| dir.vm(&format!("a.pbc {rest}")),
    ] {
        run(&dir, "--fuel 50000 spin").fails(1, "a.jao:3: out of fuel");
        run(&dir, "--timeout 0.05 spin").fails(1, "a.jao:3: out of time");
        run(&dir, "--max-memory 1M grow").fails(1, "a.jao:3: out of memory");
        run(&dir, "--max-depth 100 deep").fails(1, "the call stack is exhausted");
        run(&dir, "--max-memory lots").fails(2, "K, M or G");
        assert_eq!(run(&dir, "--no-files").succeeds(), "0\n");
    }
    assert!(!dir.path("made").exists());
}

#[test]
fn odd_paths_work_and_are_shown_safely() {
    let dir = Sandbox::new();
    dir.write("my café/a b.butter", "#include \"é.butter\"")
        .write("my café/é.butter", "void main () { pri (1); }")
        .write("\x1b[31m.butter", "x");
    assert_eq!(Ran::of(dir.command(PENTAD, "run").arg("my café/a b.butter")).succeeds(), "1");
    for format in ["human", "short", "json"] {
        let ran = dir.pentad(&format!("check --message-format {format} \x1b[31m.butter"));
        assert!(ran.status == 1 && !ran.errors.contains('\x1b'), "{ran:?}");
    }
}

#[test]
fn completions_know_the_commands() {
    assert!(pentad(&["completions", "bash"]).succeeds().contains("--max-memory"));
}
