//! What a beginner's mistake is answered with.

use crate::sandbox::*;

/// Each case is a source, and the pieces of text that its messages must have.
fn answers(language: &str, cases: &[(&str, &[&str])]) {
    let dir = Sandbox::new();
    for (source, pieces) in cases {
        let errors = dir.write("a", source).pentad(&format!("run a --lang {language}")).errors;
        for piece in *pieces {
            assert!(errors.contains(piece), "{source}\nlacks {piece}:\n{errors}");
        }
    }
}

#[test]
fn zscript_habits_get_its_own_spelling() {
    #[rustfmt::skip]
    answers("zscript", &[
        ("class A { static void Main() { println(1); } }", &["Console.Printf"]),
        ("class A { static void Main() { let a = new A(); } }", &["new(\"ClassName\")"]),
        ("int Twice(int n) { return n; }", &["belong in a class"]),
        ("class A {\n double speed = 1;\n}", &["no initial value"]),
        ("class A {\n public void F() {}\n}", &["a:2:2", "leave the word out"]),
        ("class A { void F() {\nforeach (v : a) {}\n} }", &["4.10"]),
        ("class A {\n void Main() {}\n}", &["a:2:7", "static void Main()"]),
    ]);
}

#[test]
fn monkey2_habits_get_its_own_spelling() {
    #[rustfmt::skip]
    answers("monkey2", &[
        ("Function Main()\ntotal = 1\nEnd", &["Local total:=value"]),
        ("For Local i:=0 Until 3\nNext", &["Function Main()"]),
        ("Function MAIN()\nEnd", &["a:1:10", "case matters"]),
        ("Function Main()\nPrint \"a\".length\nEnd", &["did you mean `Length`"]),
        ("Function F():Int\nEnd", &["follows the name"]),
        ("Function Main()\nPrint 1,2\nEnd", &["with `+`"]),
        ("Function Main()\nRepeat\nbreak\nForever\nEnd", &["`Exit`"]),
    ]);
}

#[test]
fn joao_habits_get_its_own_spelling() {
    #[rustfmt::skip]
    answers("joao", &[
        ("def main() { return; }", &["`/main() { }`"]),
        ("/main() { Value n = 1; print(n + \"th\"); }", &["write `..`"]),
        ("/main() { total = 1; }", &["Value total"]),
        ("/area(w, h) { return w * h; } /main() { area(2); }", &["`h` gets no argument"]),
        ("/main() { Value p; print(p == null || p.x); }", &["never skips"]),
        ("/main() { for(x in {1}) { print(x); } }", &["two names"]),
    ]);
}

#[test]
fn jflat_and_butter_habits_get_their_own_spelling() {
    #[rustfmt::skip]
    answers("jflat", &[
        (&jflat_main("\nCat c;\n"), &["`class Dog d`"]),
        (&jflat_main("int[] a = {1};"), &["|1, 2, 3|"]),
        (&jflat_main("char[] a = \"a\"; print(a != \"b\");"), &["compares addresses"]),
    ]);
    #[rustfmt::skip]
    answers("butter", &[
        ("#include <math.h>", &["no system headers"]),
        ("void main () { prf ((float) 1); }", &["no casts"]),
        ("int a[2] = {1, 2};", &["no list"]),
        ("void main () { puts (\"a\"); }", &["`prs`"]),
    ]);
}

#[test]
fn an_unclosed_block_is_shown_where_it_opens() {
    let dir = Sandbox::new();
    for (name, source, line) in [
        ("a.zs", "class A {\n void F() {\n  while (1) {\n   F();\n }\n void G() {}\n}", 3),
        ("a.butter", "void f () { }\nvoid main () {\n  f ();\n", 2),
        ("a.jao", "/main()\n{\n\tif(1)\n\t{\n\t\tprint(1);\n}\n", 4),
        ("a.monkey2", "Function F()\n\tWhile 1\n\t\tF()\nEnd\nFunction Main()\n\tF()\nEnd", 2),
    ] {
        let ran = dir.write(name, source).pentad(&format!("run {name} --message-format json"));
        let error: serde_json::Value = serde_json::from_str(&ran.errors).expect(&ran.errors);
        let mut labels = error["labels"].as_array().unwrap().iter();
        let label = labels.find(|it| it["message"] == "this block is not closed").expect(name);
        assert_eq!(label["place"]["line"], line, "{name}");
    }
}

#[test]
fn a_call_stack_leaves_out_the_library() {
    let dir = Sandbox::new();
    let ran = dir.write("a.jao", "/main() { Value t = {}; print(t + 1); }").pentad("run a.jao");
    assert_eq!(ran.errors.lines().skip(1).collect::<Vec<_>>(), ["    in main at a.jao:1"]);
}
