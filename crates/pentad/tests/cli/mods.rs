//! Programs laid out as mods, and `pentad test`.

use std::fs::File;
use std::io::Write;
use std::process::Command;

use crate::sandbox::*;

const MOD: [(&str, &str); 4] = [
    ("ZScript.txt", "version \"4.14\"\n#include \"Code/MAIN.zs\"\n"),
    ("zscript.extra", "version \"4.8\"\nconst FOREACH = 2;\n"),
    (
        "code/main.zs",
        "#include \"../LIB\\\\one.zs\"\nclass A { static void Main() { Console.Printf(\"%d\", ONE + 2); } static void Other() { Console.Printf(\"other\"); } }",
    ),
    ("lib/one.zs", "#include \"code/main.zs\"\nconst ONE = 1;"),
];

#[test]
fn a_mod_runs_from_a_folder_and_from_an_archive() {
    let dir = Sandbox::new();
    let mut archive = zip::ZipWriter::new(File::create(dir.path("mod.PK3")).unwrap());
    for (name, text) in MOD {
        dir.write(&format!("mod/{name}"), text);
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap();
    for path in ["mod", "mod/", "mod.PK3", "mod/ZScript.txt"] {
        assert_eq!(dir.pentad(&format!("run {path}")).succeeds(), "3\n");
    }
    dir.pentad("compile mod/ --entry a.other").succeeds();
    assert_eq!(dir.vm("mod.pbc").succeeds(), "other\n");
    dir.pentad("run mod --entry A.Missing").fails(1, "`A.Missing` cannot be the entry point");
    dir.pentad("compile mod.PK3 -o mod.PK3").fails(2, "would overwrite");
    dir.pentad("run mod/code").fails(2, "no root file");
    dir.write("broken.pk3", "text").pentad("run broken.pk3").fails(2, "broken.pk3");
}

#[test]
fn the_example_mod_is_tested_around_its_actors() {
    let pentad = |arguments: &[&str]| {
        Ran::of(
            Command::new(PENTAD)
                .args(arguments)
                .arg("examples/zscript/loot")
                .current_dir(repository()),
        )
    };
    assert!(pentad(&["test"]).succeeds().contains("test result: ok. 3 passed; 0 failed"));
    assert!(pentad(&["test", "--filter", "scatter"]).succeeds().contains("1 passed"));
    pentad(&["test", "--filter", "nothing"]).fails(1, "no test's name contains `nothing`");
    assert!(
        pentad(&["check", "--deny-warnings"]).errors.contains("2 functions could not be checked")
    );
    pentad(&["check", "--engine", "spec-tests/engine"]).succeeds();
}

#[test]
fn a_failure_shows_its_output_message_and_place() {
    let source = r#"version "4.14"
        class T {
            static void TestFails() { Console.Printf("so far"); ThrowAbortException("wanted %d", 3); }
            static void TestPasses() { Console.Printf("hidden"); }
            static void TestTakesArguments(int n) {}
            void TestNotStatic() {}
        }"#;
    let ran = Sandbox::new().write("t.zs", source).pentad("test t.zs");
    assert_eq!(ran.status, 1);
    insta::assert_snapshot!(ran.output.split("; finished in").next().unwrap());
}

#[test]
fn a_test_that_reaches_the_engine_gets_one_error() {
    let source = r#"version "4.14"
        class Pure { Actor owner; int n; void Hurt(Actor victim) { victim.Die(); } }
        class Imp : Actor { override void Tick() { Super.Tick(); } }
        class T {
            static void TestPure() { new("Pure").n = 1; }
            static void TestImp() { new("Imp").Tick(); }
        }"#;
    let dir = Sandbox::new();
    dir.write("t.zs", source).pentad("test t.zs --filter Pure").succeeds();
    let ran = dir.pentad("test t.zs");
    assert_eq!(ran.errors.matches("Error").count(), 1, "{ran:?}");
    ran.fails(1, "`Actor` needs the engine");
    dir.write("none.zs", "class T {}").pentad("test none.zs").fails(1, "no tests found");
}
