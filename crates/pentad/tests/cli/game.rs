//! A mod in a game: `--engine`, `--with`, `--game` and `pentad.toml`; and the verdict without them.

use crate::sandbox::*;

const VERSION: &str = "version \"4.14\"\n";

impl Sandbox {
    /// Runs a command with the tests' own engine.
    pub(crate) fn in_game(&self, arguments: &str) -> Ran {
        let engine = repository().join("spec-tests/engine");
        Ran::of(self.command(PENTAD, arguments).env("PENTAD_ENGINE", engine))
    }

    pub(crate) fn write_root(&self, name: &str, source: &str) -> &Self {
        self.write(name, format!("{VERSION}{source}"))
    }

    /// The least that passes for an engine, with more `Actor` members and declarations.
    fn write_engine(&self, version: &str, members: &str, more: &str) -> &Self {
        let base = "class Object native {} struct State native {}";
        self.write(
            "engine/zscript.txt",
            format!("version \"{version}\" {base} class Actor native {{ {members} }} {more}"),
        )
    }
}

#[test]
fn the_engines_errors_and_warnings_come_together() {
    let source = r#"class Sentry : Actor replaces DoomImpp
{
    Default { Helth 40; +NOGRAVTY +LOWGRAVITY DropItem "Clipp"; Speed "fast"; }
    States
    {
    Spawn:
        SENT A 5 A_Lok;
        SENT B 5 NoDelay;
        Goto Spawm;
    }
    override void Tick()
    {
        helth -= 1;
        health = 2.5;
        if (globalfreeze);
        Spawn("BulletPuf", pos + (0, 0, Randon(1, 2)));
        Color shade = "blurple", known = "dark blue", hex = "ff 80 00";
        String text;
        for (int i = 0; i < text.Length(); i++) {}
    }
    ui void Draw() { A_Pain(); }
}
class Sling : Pistol
{
    int tension;
    action void A_Draw() { tension++; }
    Default { +UNDROPPABLE +Inventory.PICKUPFLASH }
}"#;
    let ran = Sandbox::new().write_root("m.zs", source).in_game("check m.zs");
    assert_eq!(ran.status, 1);
    insta::assert_snapshot!(ran.errors);
}

#[test]
fn without_an_engine_the_verdict_says_what_it_lacks() {
    let source = r#"class Sentry : Actor
{
    int charges;
    void Fire(double spread) { chargs--; A_Pain(sperad); }
    States { Spawn: SENT A 5 { Fier(1); } Loop; }
}
class Key { static int total; static void Main() { Console.Printf("ran"); } }"#;
    let dir = Sandbox::new();
    let ran = dir.write_root("m.zs", source).pentad("check --message-format short m.zs");
    assert_eq!(ran.status, 0);
    insta::assert_snapshot!(ran.errors);
    assert_eq!(dir.pentad("run m.zs").output, "ran\n");
    dir.in_game("check m.zs").fails(1, "a field cannot be `static`");
}

#[test]
fn a_note_is_no_warning() {
    let dir = Sandbox::new();
    dir.write_root("m.zs", "class A : Actor { void F() { A_Pain(); } }");
    dir.pentad("check --deny-warnings --message-format json m.zs").fails(0, r#""severity":"note""#);
}

#[test]
fn an_earlier_mod_is_seen_but_not_judged() {
    let dir = Sandbox::new();
    dir.write_root(
        "base/zscript.zs",
        "class Base : Actor { internal readonly int n; void F() { oops(); } }",
    );
    dir.write("base/decorate.txt", "actor Old : Base { States { Spawn: OLDY A 1 } }");
    dir.write("base/cvarinfo", "server string base_name = \"\"; server int base_rate = 2;");
    dir.write_root(
        "mod/zscript.zs",
        r#"class Mine : Base { int G() { Spawn("Old"); return n + base_rate; } }"#,
    );
    dir.in_game("check --with base mod").succeeds();
    dir.in_game("check mod").fails(1, "unknown type `Base`");
    dir.write_root("mod/zscript.zs", "class Mine : Base { void G() { n = 1; } }");
    dir.in_game("check --with base mod").fails(1, "`n` is read-only");
}

#[test]
fn a_mod_may_replace_an_earlier_mods_file_but_not_the_engines() {
    let dir = Sandbox::new();
    dir.write_root("base/zscript.zs", "#include \"part.zs\"").write("base/part.zs", "const A = 1;");
    dir.write_root("mod/zscript.zs", "const C = B;").write("mod/part.zs", "const B = 2;");
    dir.in_game("check --with base mod").succeeds();
    dir.write("mod/zscript/actor.zs", "")
        .in_game("check --with base mod")
        .fails(1, "engine's own scripts");
}

#[test]
fn the_game_chooses_the_filter_folders() {
    let dir = Sandbox::new();
    dir.write_root("mod/zscript.zs", "#include \"game.zs\"\nconst CHOSEN = DOOM;");
    dir.write("mod/filter/doom.id/game.zs", "const DOOM = 1;");
    dir.write("mod/filter/Game-Raven/game.zs", "const RAVEN = 1;");
    dir.pentad("check mod").succeeds();
    dir.pentad("check --game doom.id.doom1 mod").succeeds();
    dir.pentad("check --game heretic mod").fails(1, "unknown variable `DOOM`");
    dir.pentad("check --game strife mod").fails(1, "cannot include `game.zs`");
    dir.write_root("only/filter/hexen/zscript.zs", "class A {}")
        .pentad("check --game hexen only")
        .succeeds();
}

#[test]
fn a_downloaded_folder_may_wrap_the_mod() {
    let dir = Sandbox::new();
    dir.write("get/mod-main/ZSCRIPT.txt", "version 4.10.0\n#include \"Ünits\"\n/* open");
    dir.write(
        "get/mod-main/üNITS.zs",
        "class A { static void Main() { Console.Printf(\"hi\"); } }",
    );
    assert_eq!(dir.pentad("run get").succeeds(), "hi\n");
}

#[test]
fn settings_come_from_flags_then_the_environment_then_the_file() {
    let dir = Sandbox::new();
    dir.write_engine("4.15.1", "native int own;", "").write_root("base/zscript.zs", "const B = 1;");
    dir.write_root(
        "mod/zscript.zs",
        "#include \"h.zs\"\nclass A : Actor { int F() { return own + B; } }",
    );
    dir.write("mod/filter/heretic/h.zs", "");
    dir.write("mod/pentad.toml", "engine = '../engine'\nwith = ['../base']\ngame = 'heretic'\n");
    dir.pentad("check mod").succeeds();
    dir.pentad("check mod/zscript.zs").succeeds();
    dir.in_game("check mod").fails(1, "unknown variable `own`");
    dir.in_game("check --engine engine mod").succeeds();
    for (text, complaint) in [
        ("engin = 'x'", "line 1: the settings are"),
        ("\nwith = 'x'", "line 2: `with` is a list"),
        ("game = 1", "`game` is a name"),
        ("engine = ", "pentad.toml: line 1"),
    ] {
        dir.write("mod/pentad.toml", text).pentad("check mod").fails(2, complaint);
    }
}

#[test]
fn a_wrong_engine_is_named() {
    let dir = Sandbox::new();
    dir.write_root("mod/zscript.zs", "class A {}")
        .write("empty/readme", "")
        .write("text.pk3", "text");
    dir.pentad("check --engine nowhere mod").fails(2, "nowhere: cannot open the engine");
    dir.pentad("check --engine text.pk3 mod").fails(2, "text.pk3: cannot open the engine");
    dir.pentad("check --with nowhere mod").fails(2, "nowhere: cannot open the mod");
    dir.pentad("check --engine empty mod").fails(1, "it has no `zscript.txt`");
    dir.pentad("check --engine mod mod").fails(1, "and not a mod");
    dir.write("a.jao", "").pentad("check --engine mod a.jao").fails(2, "are for ZScript");
    dir.in_game("check a.jao").succeeds();
}

#[test]
fn another_engine_decides_what_is_built_in() {
    let dir = Sandbox::new();
    dir.write_root(
        "m.zs",
        "class A : Actor { Default { +SHINY Sheen 2; } bool F() { return bShiny; } }",
    );
    dir.write_engine("4.15.1", "", "")
        .pentad("check --engine engine m.zs")
        .fails(1, "unknown flag `SHINY`");
    let ran = dir.write_engine("5.0", "", "").pentad("check --engine engine m.zs");
    assert_eq!((ran.status, ran.errors.matches("newer engine").count()), (0, 3), "{ran:?}");

    dir.write_root("m.zs", "class A : Actor { Default { +SHINY } }");
    dir.write_engine("4.14", "Default { +SHINY }", "")
        .pentad("check --engine engine m.zs")
        .succeeds();
    dir.write_engine("4.2", "Default { +SHINY }", "")
        .pentad("check --engine engine m.zs")
        .fails(0, "may be too old");

    dir.write_root("m.zs", "class A { String F(String s) { return s.Reversed().Left(1); } }");
    dir.in_game("check m.zs").succeeds();
    dir.write_engine("4.14", "", "struct StringStruct native { native String Reversed() const; }");
    dir.pentad("check --engine engine m.zs").fails(1, "has no method `Left`");
}

#[test]
fn a_font_is_looked_for_among_the_lumps() {
    let dir = Sandbox::new();
    dir.write_root(
        "mod/zscript.zs",
        r#"class A { void F() { Font a = "HUDFONT_DOOM", b = "OwnLettering"; } }"#,
    );
    dir.in_game("check mod").fails(0, "unknown font `OwnLettering`");
    dir.write("mod/fonts/ownlettering/0041.png", "").in_game("check mod").succeeds();
}

#[test]
fn a_random_number_may_be_returned_as_another_integer_type() {
    let source =
        "class A { uint Roll() { return Random(1, 6); } uint Any() { return Random2(); } }";
    let ran = Sandbox::new().write_root("m.zs", source).in_game("check m.zs");
    assert_eq!((ran.status, &*ran.errors), (0, ""));
}
