//! W1001 is given for ZScript that the game gets wrong, and for nothing that only looks like it.

use crate::sandbox::*;

fn warns(statements: &str) -> bool {
    let source = format!(
        "version \"4.10\" struct Empty {{ int One() {{ return 1; }} }}
         class T {{
             const OFF = 0;
             int field;
             static void Fill(out int x) {{ x = 1; }}
             static void Use(double x) {{}}
             int, int F(bool flag, String text) {{ {statements} return 1, 2; }}
         }}"
    );
    let ran = Sandbox::new().write("t.zs", source).pentad("check t.zs");
    assert!(!ran.errors.contains("Error"), "{statements}\n{}", ran.errors);
    ran.errors.contains("W1001")
}

#[test]
fn a_local_in_a_loop_is_stale_only_if_a_path_reads_it_first() {
    let cases = [
        ("int n; Use(n);", true),
        ("int n; n = 1; Use(n);", false),
        ("int n; n++;", true),
        ("int n; if (flag) n = 1; Use(n);", true),
        ("int n; if (flag) n = 1; else n = 2; Use(n);", false),
        ("int n; if (flag) n = 1; else continue; Use(n);", false),
        ("int n; if (flag) n = 1; else ThrowAbortException(\"no\"); Use(n);", false),
        ("int n; if (flag && (n = field) > 0) Use(n);", false),
        ("int n; if (flag || (n = field) > 0) Use(n);", true),
        ("int n; while (flag) n = 1; Use(n);", true),
        ("int n; do n = 1; while (flag); Use(n);", false),
        ("int n; switch (field) { case 1: n = 1; break; default: n = 2; } Use(n);", false),
        ("int n; switch (field) { case 1: n = 1; } Use(n);", true),
        ("int n; Fill(n); Use(n);", false),
        ("int m = 0, n; Use(m);", false),
        ("Vector2 v; v.x = 1; v.y = 2; Use(v.Length());", false),
        ("Vector2 v; v.x = 1; Use(v.x);", false),
        ("Vector2 v; v.x = 1; Use(v.Length());", true),
        ("String s; s.AppendFormat(\"x\");", true),
        ("String s; s.Replace(\"a\", \"b\");", true),
        ("Object o; if (flag) o = self; Use(o != null);", true),
        ("Array<int> a; Use(a.Size());", false),
        ("int a[2] = { 1 };", true),
        ("int a[2] = { 1, 2 };", false),
    ];
    for (body, expected) in cases {
        assert_eq!(warns(&format!("while (field) {{ {body} }}")), expected, "{body}");
    }
    assert!(!warns("int n; Use(n); int a[2] = { 1 };"));
}

#[test]
fn each_other_kind_is_told_from_its_harmless_twin() {
    let twins = [
        ("while (flag) if (OFF) break;", "while (flag) if (!OFF) break;"),
        ("while (flag) if (!OFF) Use(1); else { continue; }", "if (OFF) while (flag) break;"),
        ("int n; double d; d = n = 3;", "int n, m; m = n = 3;"),
        ("int n = field = 4;", "int m = 1; int n = field = m;"),
        ("Use((field = 300) + 0);", "int n; n = (field = 300) + field;"),
        ("bool b = !text;", "if (!text || !!text) Use(!text ? 1 : 2);"),
        ("if (flag) return 1;", "if (flag) return 1, 0;"),
        ("Empty e; e.One();", "Empty e;"),
        (
            "Vector2 v = (1, 2); Vector4 w = ((v, 3), 4);",
            "Vector2 v = (1, 2); Vector4 w = (v, 3, 4);",
        ),
    ];
    for (wrong, right) in twins {
        assert!(warns(wrong), "{wrong}");
        assert!(!warns(right), "{right}");
    }
}
