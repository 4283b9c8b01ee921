//! What each command does with files, arguments and exit statuses.

use std::fs::{self, File};
use std::io::Read;
use std::process::Stdio;

use crate::sandbox::*;

#[test]
fn a_program_runs_from_source_and_from_bytecode_with_its_arguments() {
    let dir = Sandbox::new();
    dir.write("echo.JF", jflat_main("print(args.length, args[1], args[2]); exit(7);"));
    dir.pentad("compile echo.JF").succeeds();
    for ran in [
        dir.pentad("run echo.JF -- a -b"),
        dir.pentad("run echo.pbc -- a -b"),
        dir.vm("echo.pbc a é"),
    ] {
        assert!(ran.status == 7 && matches!(&*ran.output, "3a-b" | "3aé"), "{ran:?}");
    }
}

#[test]
fn lang_overrides_the_extension_and_a_dash_is_standard_input() {
    let dir = Sandbox::new();
    dir.write("sum.jf", jflat_main("print(1 + 3.5);"));
    assert_eq!(dir.pentad("run sum.jf").output, "4");
    let piped = Ran::of(
        dir.command(PENTAD, "run --lang dice -").stdin(File::open(dir.path("sum.jf")).unwrap()),
    );
    assert_eq!(piped.succeeds(), "4.500000");
    dir.pentad("run -").fails(2, "pass --lang");
}

#[test]
fn wrong_usage_is_2_and_a_wrong_program_is_1() {
    let dir = Sandbox::new();
    dir.write("bad.jf", "class").write("bad.pbc", "text").write("library.jf", "class A {}");
    dir.pentad("run missing.jf").fails(2, "missing.jf");
    dir.pentad("run --lang cobol bad.jf").fails(2, "possible values");
    dir.pentad("check bad.pbc").fails(2, "bytecode, not source");
    dir.pentad("run bad.jf").fails(1, "bad.jf:1");
    dir.vm("bad.pbc").fails(1, "bad.pbc: not a Pentad bytecode file");
    dir.pentad("run library.jf").fails(1, "no entry point");
    dir.pentad("check library.jf").succeeds();
    dir.pentad("check bad.jf missing.jf library.jf").fails(2, "bad.jf:1");
}

#[test]
fn syntax_only_neither_checks_nor_includes() {
    let dir = Sandbox::new();
    dir.write("a.jf", format!("include(\"gone.jf\"); {}", jflat_main("x = 1;")));
    dir.pentad("check --syntax-only a.jf").succeeds();
    dir.pentad("check a.jf").fails(1, "cannot include `gone.jf`");
}

#[test]
fn the_same_source_gives_the_same_bytes_wherever_it_lies() {
    let dir = Sandbox::new();
    let source = format!(
        "include(\"stdlib\"); {}",
        jflat_main("print(new Integer(5).toString().string());")
    );
    dir.write("one/a.jf", &source).write("other/place/a.jf", &source);
    dir.pentad("compile one/a.jf").succeeds();
    dir.pentad("compile other/place/a.jf -o a.out").succeeds();
    assert_eq!(dir.read("one/a.pbc"), dir.read("a.out"));
}

#[test]
fn compile_loses_no_file() {
    let dir = Sandbox::new();
    let good = format!("include(\"part.jf\"); {}", jflat_main(""));
    dir.write("good.jf", &good)
        .write("part.jf", "class Part {}")
        .write("bad.jf", "class")
        .write("old.pbc", "old");
    dir.pentad("compile bad.jf -o old.pbc").fails(1, "bad.jf:1");
    dir.pentad("compile good.jf -o ./good.jf").fails(2, "would overwrite a source file");
    dir.pentad("compile good.jf -o part.jf").fails(2, "would overwrite a source file");
    dir.pentad("compile good.jf -o nowhere/a.pbc").fails(2, "cannot write");
    assert_eq!((dir.read("old.pbc"), dir.read("good.jf")), (b"old".into(), good.into()));
    assert_eq!(fs::read_dir(dir.path("")).unwrap().count(), 4);
}

#[test]
fn a_program_reads_and_writes_files() {
    let dir = Sandbox::new();
    let statements = r#"
        class File f = new File("data", true);
        print(f.readfile(2), f.writefile("X", 1), f.writefile("end", 0), f.writefile("<", -1));
        f.closefile();
        f.closefile();
        print(" ", open("missing", 0), " ", write(open("data", 0), "x", 1), " ");
        new File("missing", false);"#;
    dir.write("data", "abcd")
        .write("files.jf", format!("include(\"stdlib\"); {}", jflat_main(statements)));
    let ran = dir.pentad("run files.jf");
    assert_eq!((ran.status, &*ran.output), (1, "ab131close failed -1 -1 open failed"));
    assert_eq!(dir.read("data"), b"<Xcdend");
}

#[test]
fn a_closed_pipe_ends_a_run_quietly() {
    let dir = Sandbox::new();
    dir.write("yes.jf", jflat_main("while (true) print('y');"));
    let mut child = dir
        .command(PENTAD, "run yes.jf")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let ran = child.wait_with_output().unwrap();
    assert!(ran.status.success() && ran.stderr.is_empty(), "{ran:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let dir = Sandbox::new();
    dir.write("a.jf", jflat_main("print(1);"));
    let full = File::options().write(true).open("/dev/full").unwrap();
    Ran::of(dir.command(PENTAD, "run a.jf").stdout(full)).fails(1, "cannot write the output");
}

#[test]
fn the_vm_binary_holds_no_parser_and_no_compiler() {
    for crate_name in ["pentad_parser", "pentad_compiler"] {
        let is_in =
            |binary| String::from_utf8_lossy(&fs::read(binary).unwrap()).contains(crate_name);
        assert!(is_in(PENTAD) && !is_in(PENTAD_VM), "{crate_name}");
    }
}

#[test]
fn the_examples_compile_and_run_outside_the_checkout() {
    let dir = Sandbox::new();
    for (example, last_line) in [
        ("butter/stack.butter", "1 freed"),
        ("jflat/palindrome.jf", "lever reads the same backwards: false"),
        ("jflat/shapes.jf", "0 + 3.5 is 3, but 3.5 + 0 is 3.500000"),
        ("joao/zoo.jao", "3\texpected an Integer or a Double, found String"),
        ("monkey2/money.monkey2", "total: 12.50"),
        ("zscript/damage.zs", "Cacodemon: 28"),
    ] {
        dir.write(example, fs::read(repository().join("examples").join(example)).unwrap());
        dir.pentad(&format!("compile --deny-warnings {example} -o a.pbc")).succeeds();
        assert_eq!(dir.vm("a.pbc").succeeds().lines().last(), Some(last_line));
    }
}

#[test]
fn a_newcomers_guesses_work_or_get_a_tip() {
    let dir = Sandbox::new();
    dir.write("a.jao", "/main() { return; }");
    assert_eq!(dir.pentad("eval --lang ZScript 1+2").succeeds(), "3\n");
    assert!(dir.pentad("explain 1+2").succeeds().starts_with("Language"));
    assert_eq!(crate::repl::feed(&dir, "Butter", "1 + 2").succeeds(), "3\n");
    dir.pentad("a.jao").fails(2, "use `pentad run FILE`");
    dir.pentad("bench 1+2").fails(2, "pass --lang");
    dir.vm("a.jao").fails(1, "use `pentad run`");
}

#[test]
fn a_hot_loop_fails_alike_with_and_without_the_compiled_tier() {
    let dir = Sandbox::new();
    dir.write("a.jao", "/ratio(n) {\n  return 7 // (300000 - n);\n}\n/main() {\n  for(Value i = 0; true; i += 1) { ratio(i); }\n}");
    dir.pentad("compile a.jao").succeeds();
    let interpreted = dir.pentad("run --no-jit a.pbc");
    for ran in [dir.pentad("run a.pbc"), dir.vm("a.pbc"), dir.vm("--no-jit a.pbc")] {
        assert_eq!(ran, interpreted);
    }
    interpreted.fails(3, "in ratio at a.jao:2\n    in main at a.jao:5");
}

#[test]
fn a_stray_byte_garbles_nothing_else() {
    let dir = Sandbox::with_fault("one-legacy-byte-garbles-utf8.zs");
    assert_eq!(dir.pentad("run a.zs").succeeds(), "é 2\n");

    let dir = Sandbox::with_fault("repl-legacy-byte-ends-session.txt");
    let entries = std::fs::File::open(dir.path("a.txt")).unwrap();
    let ran = Ran::of(dir.command(PENTAD, "repl --lang zscript").stdin(entries));
    assert_eq!(ran.succeeds(), "2\ncafé\n6\n");
}
