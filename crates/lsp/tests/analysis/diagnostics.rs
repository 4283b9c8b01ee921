//! Errors, their fixes, and the program that a file is checked in.

use pentad_lsp::analysis::Edit;

use crate::*;

fn codes(editor: &mut Editor) -> Vec<String> {
    editor.errors().into_iter().map(|(code, _)| code).collect()
}

#[test]
fn errors_follow_the_unsaved_text() {
    for (name, mut editor) in each("count = box.grow(cuont, 2);") {
        let code = if name == "a.jao" { "W1004" } else { "E0101" };
        assert_eq!(editor.errors(), [(code.into(), "cuont".into())], "{name}");
        let found = editor.workspace.file_diagnostics(&editor.path);
        let [Edit { location, text }] = &found[0].fixes[..] else { panic!("{name}: {found:?}") };
        assert_eq!((&*editor.text_at(location.range), &**text), ("cuont", "count"));
        editor.write(&editor.text.replace("cuont", "count"));
        assert_eq!(editor.errors(), [], "{name}");
    }
}

#[test]
fn a_syntax_error_hides_no_other_and_causes_none() {
    for (name, mut editor) in each_typed("count = * 2;\ncount = box.depth;") {
        assert_eq!(codes(&mut editor), ["E0004", "E0102"], "{name}");
        editor.write(&editor.text.replace("* 2", "2 `"));
        assert_eq!(codes(&mut editor), ["E0001", "E0102"], "{name}");
    }
    for (name, mut editor) in each_typed("count = box.grow(1, 2) + box.depth;") {
        editor.write(
            &editor
                .text
                .replace("\nwidth+", "\n\twidth+")
                .replace("\nReturn", "\n\tReturn")
                .replacen("amount", "amount amount", 1),
        );
        assert_eq!(codes(&mut editor), ["E0004", "E0102"], "{name}");
    }
    let mut editor = Editor::new(
        "a.monkey2",
        "Function Main()\n\tIf 1>\n\t\tPrint 1\n\tEndif\n\tPrint absent\nEnd\n",
    );
    assert_eq!(codes(&mut editor), ["E0004", "E0101"]);
}

#[test]
fn each_rewrite_of_a_hint_is_a_fix() {
    let mut editor =
        Editor::new("a.monkey2", "Function F:Bool( a:Bool,b:Bool )\nReturn Not a=b\nEnd\n");
    let found = editor.workspace.file_diagnostics(&editor.path).remove(0);
    let fixes: Vec<_> =
        found.fixes.iter().map(|it| (editor.text_at(it.location.range), &*it.text)).collect();
    assert_eq!(fixes, [("a=b".into(), "(a=b)"), ("Not a".into(), "(Not a)")]);
}

#[test]
fn a_file_is_checked_with_the_root_that_includes_it() {
    for (root, root_text, part, text) in [
        (
            "main.jf",
            "include(\"lib/part.jf\");\nclass A { }",
            "lib/part.jf",
            "class B { public class A a; }",
        ),
        ("zscript.txt", "#include \"lib/part.zs\"\nclass A { }", "lib/part.zs", "class B : A { }"),
        (
            "main.monkey2",
            "#Import \"lib/part\"\nClass A\nEnd\n",
            "lib/part.monkey2",
            "Class B Extends A\nEnd\n",
        ),
        (
            "main.jao",
            "include \"lib/part.jao\"\n/helper() { return 1; }",
            "lib/part.jao",
            "/f() { return helper(); }",
        ),
        (
            "main.butter",
            "struct A { int n; }\n#include \"lib/part.butter\"",
            "lib/part.butter",
            "A a;",
        ),
    ] {
        let mut editor = Editor::among(&[(root, root_text), (part, "")], part, text);
        assert_eq!(editor.errors(), [], "{root}");
        let names: Vec<_> =
            editor.workspace.workspace_symbols("").into_iter().map(|it| it.location.path).collect();
        assert!(names.iter().any(|it| it.ends_with(root)), "{root}");
    }
}

#[test]
fn an_edit_shows_its_errors_in_other_files() {
    let saved =
        [("zscript.zs", "#include \"b.zs\"\nclass A { int F(B b) { return b.n; } }"), ("b.zs", "")];
    let mut editor = Editor::among(&saved, "b.zs", "class B { int n; }");
    assert_eq!(editor.errors(), []);
    editor.write("class B { int other; }");
    let found = editor.workspace.diagnostics(&|| false).unwrap();
    assert!(found.keys().map(|it| it.file_name().unwrap()).eq(["zscript.zs"]));
    editor.write("class B { int n; }");
    assert!(editor.workspace.diagnostics(&|| true).is_none());
    assert_eq!(editor.errors(), []);
}

#[test]
fn positions_are_the_editors() {
    let text =
        "\u{feff}/* 𝄞é */ class A { int F() { return o‸ne; } }\r\n/* 𝄞 */ const one = two;\r\n";
    let mut editor = Editor::new("a.zs", text);
    assert_eq!(editor.errors(), [("E0101".into(), "two".into())]);
    let hover = editor.workspace.hover(&editor.path, editor.cursor).unwrap();
    let declared = editor.workspace.definition(&editor.path, editor.cursor).unwrap();
    assert_eq!([hover.range, declared.range].map(|it| editor.text_at(it)), ["one", "one"]);
    assert_eq!(declared.range.start, Position { line: 1, character: 15 });
}
