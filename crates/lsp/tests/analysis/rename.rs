//! Renaming, and when it is refused.

use crate::*;

impl Editor {
    /// The open file's new text.
    fn rename(&mut self, new: &str) -> Result<String, String> {
        let mut lines: Vec<String> = self.text.lines().map(String::from).collect();
        for edit in self.workspace.rename(&self.path, self.cursor, new)?.iter().rev() {
            let Range { start, end } = edit.location.range;
            lines[start.line as usize]
                .replace_range(start.character as usize..end.character as usize, &edit.text);
        }
        Ok(lines.join("\n"))
    }

    #[track_caller]
    fn refuses(&mut self, new: &str, reason: &str) {
        let refusal = self.rename(new).unwrap_err();
        assert!(refusal.contains(reason), "{refusal}");
    }
}

#[test]
fn every_use_is_renamed() {
    for (name, mut editor) in each("cou‸nt = box.grow(count, 2);") {
        assert_eq!(
            editor.rename("n").unwrap(),
            editor.text.trim_end().replace("count", "n"),
            "{name}"
        );
    }
    for (name, mut editor) in each_typed("box.wid‸th = 2;") {
        assert_eq!(
            editor.rename("breadth").unwrap(),
            editor.text.trim_end().replace("width", "breadth"),
            "{name}"
        );
    }
    for (name, source) in [
        (
            "a.zs",
            "class A { virtual void O‸ld() { } } class B : A { override void Old() { Super.Old(); } }",
        ),
        ("a.zs", "class O‸ld { } extend class Old { static Old Make() { return new('Old'); } }"),
        ("a.zs", "class A { void F(int a = 0, int O‸ld = 0) { F(Old: Old); } }"),
        ("a.butter", "struct O‸ld { int n; Old () { } }\nOld make () { return new Old (); }"),
        ("a.jao", "/O‸ld() { return /Old(); } /f() { return Old(); }"),
        (
            "a.monkey2",
            "Interface I\nMethod O‸ld()\nEnd\nClass A Implements I\nMethod Old()\nOld()\nEnd\nEnd",
        ),
        ("a.monkey2", "Function F( O‸ld:Int )\nLocal f:=Lambda:Int()\nReturn Old+Old\nEnd\nEnd"),
    ] {
        let mut editor = Editor::new(name, source);
        assert_eq!(editor.rename("Fresh"), Ok(editor.text.replace("Old", "Fresh")));
    }
}

#[test]
fn a_change_of_meaning_is_refused() {
    for (_, mut editor) in each("cou‸nt = box.grow(count, 2);") {
        editor.refuses("9lives", "is not a name");
        editor.refuses("while", "would make an error");
        assert!(editor.rename("box").is_err());
    }
    Editor::new("a.zs", "class A { int size; int F(int ‸n) { return n + size; } }")
        .refuses("size", "would then mean something else");
    Editor::new("a.zs", "class A { static void Ma‸in() { } }").refuses("Start", "entry point");
    Editor::new("a.zs", "class A { int F(String s) { return s.Len‸gth(); } }")
        .refuses("Size", "outside the program");
    Editor::new("a.zs", "class I‸mp { void F() { String name = \"imp\"; } }")
        .refuses("Demon", "may mean it too");
    Editor::new("a.zs", "class I‸mp { void F() { int = ; } }").refuses("Demon", "syntax errors");
    Editor::new("a.monkey2", "Global o‸ld:=1\n#If False\nGlobal b:=old\n#End\nGlobal c:=2\n")
        .refuses("fresh", "may mean it too");
    Editor::new("a.jao", "/a { Value w‸idth; } /f(it) { return it.width; }")
        .refuses("breadth", "as the program runs");
    let saved = [("zscript.zs", ""), ("mapinfo.txt", "DoomEdNums { 1 = Imp }")];
    Editor::among(&saved, "zscript.zs", "class I‸mp { }").refuses("Demon", "mapinfo.txt");
}
