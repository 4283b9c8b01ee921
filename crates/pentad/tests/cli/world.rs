//! Running and testing a mod with an engine: seeds, reports, and the commands that take `--engine`.

use std::process::Command;

use crate::sandbox::*;

const ROLL: &str = r#"Console.Printf("%d", Random[dice](0, 1000000));"#;

#[test]
fn the_example_with_actors_passes_its_tests() {
    let arguments =
        ["test", "--engine", "spec-tests/engine", "--deny-warnings", "examples/zscript/bounty"];
    let ran = Ran::of(Command::new(PENTAD).args(arguments).current_dir(repository()));
    assert!(ran.succeeds().contains("3 passed; 0 failed"));
}

#[test]
fn the_seed_decides_the_numbers() {
    let dir = Sandbox::new();
    dir.write_root("a.zs", &format!("class A {{ static void Main() {{ {ROLL} }} }}"));
    let seeded = format!("class B {{ static void Main() {{ SetRandomSeed[dice](7); {ROLL} }} }}");
    let by_call = dir.write_root("b.zs", &seeded).pentad("run b.zs").succeeds();
    assert_eq!(dir.pentad("run --seed 7 a.zs").succeeds(), by_call);
    assert_eq!(dir.in_game("run --seed 7 a.zs").succeeds(), by_call);
    assert_ne!(dir.pentad("run a.zs").succeeds(), by_call);

    dir.pentad("compile --seed 7 a.zs").succeeds();
    assert_eq!(dir.vm("a.pbc").succeeds(), by_call);
    dir.pentad("run --seed 8 a.pbc").fails(2, "fixed when it was compiled");
    dir.write("c.jf", jflat_main("")).pentad("run --seed 8 c.jf").fails(2, "for ZScript");
}

#[test]
fn each_test_has_a_new_world_and_new_generators() {
    let body = r#"{
        let pawn = players[0].mo;
        pawn.health -= 10;
        ThrowAbortException("saw %d and %d", pawn.health, Random(0, 1000000));
    }"#;
    let source = format!(
        "class T {{ static play void TestOne() {body} static play void TestTwo() {body} }}"
    );
    let output = Sandbox::new().write_root("t.zs", &source).in_game("test t.zs").output;
    let seen: Vec<_> = output.lines().filter_map(|line| line.split_once("saw 90 and ")).collect();
    assert!(matches!(seen[..], [(_, first), (_, second)] if first == second), "{output}");
}

#[test]
fn tests_are_listed_and_reported_as_junit() {
    let source = r#"class T
{
    static ui void TestPasses() {}
    static void TestFails() { Console.Printf("\cg<seen>"); ThrowAbortException("a & b"); }
    void TestForgotStatic() {}
    static void TestWith(int n) {}
    static bool TestGives() { return true; }
}"#;
    let dir = Sandbox::new();
    let listed = dir.write_root("t.zs", source).pentad("test --list t.zs");
    assert_eq!(listed.output, "T.TestPasses\nT.TestFails\n");
    for why in ["it is not static", "it has parameters", "it has a result"] {
        assert!(listed.errors.contains(why), "{}", listed.errors);
    }

    assert!(dir.pentad("test --junit report.xml t.zs").output.contains("1 passed; 1 failed"));
    let report = String::from_utf8(dir.read("report.xml")).unwrap();
    for part in [
        r#"<testsuite name="pentad" tests="2" failures="1""#,
        r#"<testcase classname="T" name="TestPasses""#,
        r#"<failure message="t.zs:5: a &#38; b">"#,
        "<system-out>\u{fffd}g&#60;seen&#62;\n</system-out>",
    ] {
        assert!(report.contains(part), "{report}");
    }
    dir.pentad("test --junit t.zs t.zs").fails(2, "source file");
}

#[test]
fn a_missing_stand_in_is_charged_to_its_caller() {
    let source = "class T play { static void Main() {\n players[0].mo.A_ChangeLinkFlags(); } }";
    Sandbox::new()
        .write_root("t.zs", source)
        .in_game("run t.zs")
        .fails(1, "t.zs:3: `Actor.A_ChangeLinkFlags` is native");
}

#[test]
fn an_earlier_mod_runs_too() {
    let dir = Sandbox::new();
    dir.write_root("base/zscript.zs", "class Crate : Actor { Default { Health 12; } }");
    dir.write("base/filter/heretic/prices.txt", "elves")
        .write("base/filter/doom/prices.txt", "imps");
    let main = r#"Console.Printf("%d %s", Actor.Spawn("Crate").health, Wads.ReadLump(Wads.FindLump("PRICES")));"#;
    dir.write_root("t.zs", &format!("class T play {{ static void Main() {{ {main} }} }}"));
    assert_eq!(dir.in_game("run --with base t.zs").succeeds(), "12 imps\n");
    assert_eq!(dir.in_game("run --with base --game heretic t.zs").succeeds(), "12 elves\n");
}

#[test]
fn the_repl_keeps_its_world_while_classes_are_added() {
    let inputs = "let imp = Actor.Spawn(\"DoomImp\");\nimp.health -= 5;\n\
        class Pot : Actor { Default { Health 7; } States { Spawn: POT1 A 3; Stop; } }\n\
        let pot = Actor.Spawn(\"Pot\");\nimp.health + pot.health + pot.tics\n";
    let dir = Sandbox::new();
    let inputs = std::fs::File::open(dir.write("inputs", inputs).path("inputs")).unwrap();
    let engine = repository().join("spec-tests/engine");
    assert_eq!(
        Ran::of(dir.command(PENTAD, "repl --engine").arg(engine).stdin(inputs)).succeeds(),
        "65\n"
    );
}
