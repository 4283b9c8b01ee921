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

/// Each case is a statement of the entry point, and a piece of its messages.
fn answers_in_main(language: &str, cases: &[(&str, &str)]) {
    for (statement, piece) in cases {
        let source = match language {
            "zscript" => format!("class A {{ static void Main() {{\n{statement}\n}} }}"),
            "monkey2" => format!("Function Main()\n{statement}\nEnd"),
            "joao" => format!("/main() {{\n{statement}\n}}"),
            "jflat" => jflat_main(statement),
            _ => format!("void main () {{\n{statement}\n}}"),
        };
        answers(language, &[(&source, &[piece])]);
    }
}

#[test]
fn a_foreign_construct_is_known_by_its_shape() {
    #[rustfmt::skip]
    answers_in_main("zscript", &[
        ("-- note", "starts with `//`"),
        ("int n = (int) 2.5;", "`int(x)`"),
        ("for (int n in all) {}", "foreach (x : values)"),
        ("if n > 1 {}", "in parentheses"),
    ]);
    #[rustfmt::skip]
    answers_in_main("monkey2", &[
        ("Print True ? 1 : 2", "a Else b"),
        ("Local all:=[1,2]", "New Int[]("),
        ("For Local n In all\nNext", "Eachin"),
        ("For i=1 To 3\nNext", "Local i:="),
        ("Int n=1", "follows the name"),
        ("Print 'a'", "double quotes"),
    ]);
    answers_in_main("joao", &[("# note", "`##`"), ("if(1) print(1);", "in braces")]);
    answers_in_main("jflat", &[("int n = (int) 2.5;", "no casts"), ("int a[3];", "new int[3]")]);
    answers_in_main("butter", &[("int *p;", "no pointers"), ("pri (\"a\");", "`prs` prints")]);
}

#[test]
fn a_foreign_symbol_word_or_member_is_found_anywhere_in_a_statement() {
    #[rustfmt::skip]
    answers_in_main("zscript", &[
        ("if (1 ~= 2) {}", "`!=`"),
        ("if (not true) {}", "is written `!`"),
        ("if (1) {} elif (2) {}", "`else if`"),
        ("Array<int> all; int n = all.length;", "array.Size()"),
        ("Strng text;", "did you mean `string`"),
    ]);
    answers_in_main("monkey2", &[("If 1==1 Print 1", "equality is written `=`")]);
    #[rustfmt::skip]
    answers_in_main("joao", &[
        ("print(2 ** 3);", "`^`"),
        ("print(True);", "write `true`"),
        ("Value all = {}; all.push(1);", "list[#list]"),
    ]);
    answers_in_main("butter", &[("if (1 and 2) {}", "`&&`")]);
}

#[test]
fn a_missing_semicolon_gets_no_hint_that_is_beside_the_point() {
    let dir = Sandbox::new();
    for source in ["/main() {\nprint(1)\nprint(2);\n}", "/main() { print(1 true); }"] {
        let errors = dir.write("a.jao", source).pentad("run a.jao").errors;
        assert!(errors.contains("E0004") && !errors.contains("Help"), "{errors}");
    }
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
