//! Completion and signature help, on lines that are not finished.

use crate::*;

impl Editor {
    fn labels(&mut self) -> Vec<String> {
        self.workspace.completions(&self.path, self.cursor).into_iter().map(|it| it.label).collect()
    }

    #[track_caller]
    fn offers(&mut self, wanted: &[&str], unwanted: &[&str]) {
        let labels = self.labels();
        let has = |word: &&str| labels.iter().any(|it| it.eq_ignore_ascii_case(word));
        assert!(wanted.iter().all(has) && !unwanted.iter().any(has), "{}\n{labels:?}", self.text);
    }
}

#[test]
fn members_follow_a_dot() {
    for line in
        ["box.‸", "count = box.‸", "count = box.grow(box.‸", "count = box.‸ + 1;", "if (box.‸"]
    {
        each(line)
            .for_each(|(_, mut editor)| editor.offers(&["width", "grow"], &["count", "while"]));
    }
    each("box.wi‸").for_each(|(_, mut editor)| editor.offers(&["width"], &["grow"]));
    let source =
        "class A { private int hidden; int shown; } class B { void F(A a, Vector3 v) { LINE } }";
    Editor::new("a.zs", &source.replace("LINE", "a.‸")).offers(&["shown"], &["hidden"]);
    Editor::new("a.zs", &source.replace("LINE", "v.‸")).offers(&["z", "Length"], &[]);
}

#[test]
fn names_are_those_in_scope() {
    each("count = ‸")
        .for_each(|(_, mut editor)| editor.offers(&["box", "count", "null"], &["amount", "width"]));
    // A syntax error elsewhere changes nothing.
    each("count = * 2;\ncount = b‸")
        .for_each(|(_, mut editor)| editor.offers(&["box"], &["count"]));
    Editor::new("a.monkey2", "Class Box\nEnd\nFunction F( n:Int )\nLocal it:B‸")
        .offers(&["Box"], &[]);
}

#[test]
fn the_signature_shows_which_argument_is_due() {
    for (line, active) in [("box.grow(‸", 0), ("count = box.grow(box.grow(1, 2), ‸);", 1)] {
        for (name, mut editor) in each(line) {
            let help = editor.workspace.signature_help(&editor.path, editor.cursor).unwrap();
            let signature = &help.signatures[help.active_signature];
            assert_eq!(
                signature.params[help.active_parameter].0,
                ["amount", "times"][active],
                "{name}"
            );
            assert_eq!(signature.documentation, "Makes it wider.");
        }
    }
    let source =
        "Function F( a:Int )\nEnd\nFunction F( a:Int,b:Int )\nEnd\nFunction G()\nF( 1,‸\nEnd\n";
    let mut editor = Editor::new("a.monkey2", source);
    let help = editor.workspace.signature_help(&editor.path, editor.cursor).unwrap();
    assert_eq!((help.signatures.len(), help.active_signature), (2, 1));
}

#[test]
fn zscript_has_named_arguments() {
    let source = "class A { void F(int a = 0, int b = 0, int c = 0) { F(LINE } }";
    Editor::new("a.zs", &source.replace("LINE", "‸\n")).offers(&["a:", "c:"], &[]);
    let mut editor = Editor::new("a.zs", &source.replace("LINE", "b: 1, ‸);"));
    assert_eq!(
        editor.workspace.signature_help(&editor.path, editor.cursor).unwrap().active_parameter,
        2
    );
}

#[test]
fn zscript_offers_what_can_be_overridden() {
    let source = "class A { virtual int Hurt(int n = 1) { return n; } void Heal() { } }\nclass B : A {\nLINE\n}";
    for (line, text) in [("override ‸", "int Hurt(int n)"), ("override int H‸", "Hurt(int n)")]
    {
        let mut editor = Editor::new("a.zs", &source.replace("LINE", line));
        let offered = editor.workspace.completions(&editor.path, editor.cursor);
        let hurt = offered.iter().find(|it| it.label == "Hurt").unwrap();
        assert!(
            hurt.text.as_deref() == Some(text) && offered.iter().all(|it| it.label != "Heal"),
            "{offered:?}"
        );
    }
}

#[test]
fn an_actor_has_properties_flags_labels_and_actions() {
    let actor = |member: &str| {
        Editor::with_engine(&format!(
            "class Imp : Actor {{ int mood; property Mood: mood; flagdef Shy: mood, 0; void A_Bite() {{ }}
            States {{ Spawn: TNT1 A -1; Stop; Sulk: TNT1 A -1; Stop; }}\n}}\nclass Boss : Imp {{\n{member}\n}}"
        ))
    };
    actor("Default {\n‸\n}").offers(&["Imp.Mood", "Radius"], &["Imp.Shy"]);
    actor("Default {\nImp.‸\n}").offers(&["Mood"], &["Radius"]);
    actor("Default {\n+‸\n}").offers(&["Imp.Shy", "SOLID"], &["Radius"]);
    actor("States { See: TNT1 A 1;\nGoto ‸\n}").offers(&["Sulk", "See"], &["A_Bite"]);
    actor("void F() { FindState(\"S‸\"); }").offers(&["Sulk"], &["while"]);
    actor("States { See:\nTNT1 A 1 A_‸\nStop; }").offers(&["A_Bite"], &["Sulk"]);
}
