//! Hover, definitions, references, symbols, colours and hints.

use pentad_lsp::analysis::{Category, TokenKind};

use crate::*;

#[test]
fn hover_gives_the_declaration_and_its_comment() {
    for (line, code, comment) in [
        ("count = box.gr‸ow(1, 2);", "amount", "Makes it wider."),
        ("count = box.wi‸dth;", "width", "How wide it is."),
    ] {
        for (name, mut editor) in each(line) {
            let hover = editor.workspace.hover(&editor.path, editor.cursor).unwrap();
            assert!(hover.code.contains(code) && !hover.code.contains('{'), "{name}: {hover:?}");
            assert_eq!(hover.text, comment, "{name}");
        }
    }
    for (name, mut editor) in each_typed("count = b‸ox.width;") {
        let code = editor.workspace.hover(&editor.path, editor.cursor).unwrap().code;
        assert!(code.starts_with("box: ") && code.ends_with("Box"), "{name}: {code}");
    }
}

#[test]
fn hover_explains_an_operator_and_a_hint_shows_its_conversion() {
    for (name, text) in PROGRAMS {
        let body = if name == "a.monkey2" { "count = 2" } else { "{ count = 2; }" };
        let real = if name == "a.butter" { "2.5f" } else { "2.5" };
        let line = format!("if ({real} ‸* count + {real} > {real}) {body}");
        let mut editor = Editor::new(name, &text.replace("LINE", &line));
        let hover = editor.workspace.hover(&editor.path, editor.cursor).expect(name);
        assert!(
            hover.code == format!("{real} * count") && hover.text.contains("converted to"),
            "{name}: {hover:?}"
        );
        let line = Range { start: editor.cursor, end: Position { character: 99, ..editor.cursor } };
        let hints = editor.workspace.inlay_hints(&editor.path, line);
        let converted = hints.iter().map(|it| editor.text_at(Range { end: it.position, ..line }));
        assert_eq!(converted.collect::<Vec<_>>(), ["* count"], "{name}");
    }
    let mut editor =
        Editor::new("a.zs", "class A { int F(double d) { int n = d; return int(d); } }");
    let hints = editor
        .workspace
        .inlay_hints(&editor.path, Range { end: end_of(&editor.text), ..Range::default() });
    assert_eq!(
        hints.iter().map(|it| (it.position.character, &*it.ty)).collect::<Vec<_>>(),
        [(37, "int")]
    );
}

#[test]
fn a_name_leads_to_its_declaration_and_its_uses() {
    for (line, word) in [
        ("count = box.gr‸ow(count, 2);", "grow"),
        ("box.width = c‸ount;", "count"),
        ("box.wid‸th = count;", "width"),
    ] {
        for (name, mut editor) in each(line) {
            let declared = editor.workspace.definition(&editor.path, editor.cursor).unwrap();
            let first = end_of(editor.text.split(word).next().unwrap());
            assert_eq!(
                (declared.range.start, editor.text_at(declared.range)),
                (first, word.into()),
                "{name}"
            );
            for from in [editor.cursor, first] {
                let found = editor.workspace.references(&editor.path, from);
                assert_eq!(found.len(), editor.text.matches(word).count(), "{name}: {word}");
            }
        }
    }
}

#[test]
fn the_library_and_the_engine_can_be_read() {
    for (name, text, word) in [
        ("a.jf", "class A { public void f() { ma‸lloc(1); } }", "malloc"),
        ("a.zs", "class A { int F(String s) { return s.Len‸gth(); } }", "Length"),
        (
            "a.monkey2",
            "#Import \"<std>\"\nUsing std..\nGlobal all:=New Str‸ingStack\n",
            "StringStack",
        ),
        ("a.jao", "/f() { return sq‸rt(2); }", "sqrt"),
        ("a.butter", "void f () { pr‸f (1); }", "prf"),
    ] {
        let mut editor = Editor::new(name, text);
        let declared = editor.workspace.definition(&editor.path, editor.cursor).unwrap();
        let copy = fs::read_to_string(&declared.path).unwrap();
        assert_eq!(text_at(&copy, declared.range), word);
        assert!(fs::metadata(&declared.path).unwrap().permissions().readonly());
        editor.workspace.open(&declared.path, None, copy);
        assert!(
            editor
                .workspace
                .hover(&declared.path, declared.range.start)
                .unwrap()
                .code
                .contains(word)
        );
        assert_eq!(editor.errors(), []);
    }
    let mut editor = Editor::with_engine("class A : Ac‸tor { }");
    assert!(
        editor
            .workspace
            .definition(&editor.path, editor.cursor)
            .unwrap()
            .path
            .starts_with(spec_tests())
    );
}

#[test]
fn declarations_are_listed() {
    for (name, mut editor) in each("count = 2;") {
        let all = editor.workspace.document_symbols(&editor.path);
        assert_eq!(
            (all[0].category, &*all[0].children[0].name),
            (Category::Class, "width"),
            "{name}"
        );
        let found = editor.workspace.workspace_symbols("GRW");
        assert!(
            matches!(&found[..], [it] if it.category == Category::Method && it.name.ends_with("grow")),
            "{name}"
        );
    }
}

#[test]
fn words_are_coloured_by_what_they_are() {
    for (name, mut editor) in each("count = box.grow(count, 27);") {
        let tokens = editor.workspace.tokens(&editor.path);
        let kind = |word: &str| {
            tokens
                .iter()
                .rfind(|it| editor.text_at(it.range).to_lowercase().ends_with(word))
                .unwrap()
                .kind
        };
        let names = [
            ("grow", Category::Method),
            ("width", Category::Field),
            ("times", Category::Parameter),
            ("count", Category::Local),
            ("return", Category::Keyword),
        ];
        names.into_iter().for_each(|(word, category)| {
            assert_eq!(kind(word), TokenKind::Name(category), "{name}: {word}")
        });
        assert_eq!(kind("27"), TokenKind::Number);
        assert!(tokens.iter().any(
            |it| it.kind == TokenKind::Comment && editor.text_at(it.range).contains("How wide")
        ));
    }
}
