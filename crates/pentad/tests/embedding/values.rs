//! Values that are copied across.

use std::collections::{BTreeMap, HashMap};

use pentad::Language::*;
use pentad::{Runtime, Value};

use crate::*;

fn record<const N: usize>(fields: [(&str, Value); N]) -> Value {
    Value::Map(fields.into_iter().map(|(name, it)| (name.into(), it)).collect())
}

#[test]
fn every_number_type_crosses_whole_or_is_refused() {
    let types = ["Byte", "UByte", "Short", "UShort", "Int", "UInt", "Long", "ULong", "Float"];
    let source =
        types.map(|ty| format!("Function Same{ty}:{ty}( n:{ty} )\nReturn n\nEnd\n")).concat();
    plain(Monkey2, &source, |vm| {
        macro_rules! extremes {
            ($($ty:ident $name:literal)*) => {$(
                for it in [$ty::MIN, $ty::MAX] {
                    assert_eq!(call::<_, $ty>(vm, $name, it), it);
                }
            )*};
        }
        extremes!(i8 "SameByte" u8 "SameUByte" i16 "SameShort" u16 "SameUShort" i32 "SameInt");
        extremes!(u32 "SameUInt" i64 "SameLong" u64 "SameULong" usize "SameULong" f32 "SameFloat");
        fails(attempt::<_, i64>(vm, "SameULong", u64::MAX), "the result of `SameULong`: expected");
        fails(attempt::<_, ()>(vm, "SameULong", -1), "argument 1 (`n`) of `SameULong`: expected");
        fails(attempt::<_, ()>(vm, "SameLong", u64::MAX), "found 18446744073709551615");
        fails(attempt::<_, ()>(vm, "SameLong", i128::MAX), "more than 64 bits");
    });
}

#[test]
fn lists_cross() {
    for (language, name, source) in [
        (
            JFlat,
            "A.f",
            "class A { public char[][] f(char[][] all, int[] at) { all[at[0]] = \"z\"; return all; } }",
        ),
        (
            Monkey2,
            "f",
            "Function f:String[]( all:String[],at:Int[] )\nall[at[0]]=\"z\"\nReturn all\nEnd\n",
        ),
        (Joao, "f", "/f(all, at) { all[at[0]] = \"z\"; return all; }"),
    ] {
        plain(language, source, |vm| {
            assert_eq!(call::<_, Vec<String>>(vm, name, (["é", "b"], &[1][..])), ["é", "z"]);
        });
    }
    plain(Butter, "int sum (int all[]) { return all[0] + all[1]; }", |vm| {
        assert_eq!(call::<_, i32>(vm, "sum", vec![2, 3]), 5);
        fails(
            attempt::<_, ()>(vm, "sum", vec![1, 1_i64 << 40]),
            "(`all`) of `sum`, at `[1]`: expected",
        );
    });
    let source = "Function Bytes:UByte[]( n:Int )\nReturn New UByte[]( 65,0,66 ).Slice( 0,n )\nEnd
        Function IsNull:Bool( all:String[] )\nReturn Not all\nEnd\n";
    plain(Monkey2, source, |vm| {
        assert_eq!(call::<_, Vec<u8>>(vm, "Bytes", 3), b"A\0B");
        assert_eq!(call::<_, Vec<u8>>(vm, "Bytes", 0), b"");
        assert!(call::<_, bool>(vm, "IsNull", Vec::<String>::new()));
    });
}

#[test]
fn maps_cross() {
    let given = || HashMap::from([("a", 1), ("b", 2)]);
    let wanted = BTreeMap::from([("a".into(), 1), ("b".into(), 2), ("c".into(), 3)]);
    for (language, source) in [
        (Joao, r#"/f(m) { m.c = m.a + m["b"]; return m; }"#),
        (
            Monkey2,
            "#Import \"<std>\"\nUsing std..\nFunction f:StringMap<Int>( m:StringMap<Int> )
            m[\"c\"]=m[\"a\"]+m[\"b\"]\nReturn m\nEnd\n",
        ),
    ] {
        plain(language, source, |vm| {
            assert_eq!(call::<_, BTreeMap<String, i32>>(vm, "f", given()), wanted)
        });
    }
    let source = "version \"4.12\" class Box { Map<Name, int> kept; static Box f(Map<String, int> m) {
        let a = new('Box'); foreach (k, v : m) a.kept.Insert(k, v); a.kept.Insert('c', 3); return a; } }";
    plain(ZScript, source, |vm| {
        let object: pentad::Object = call(vm, "Box.f", given());
        assert_eq!(object.get::<BTreeMap<String, i32>>(vm, "kept").unwrap(), wanted);
    });
}

#[test]
fn structs_and_vectors_cross() {
    let source = "struct Shot { Name kind; Vector2 aim; int hits[2]; Array<Name> tags; }
        class A { Shot last;
        static Vector3, Name Fire(Shot shot) { return (shot.aim, shot.hits[1]), shot.tags[0]; }
        static double Length(Vector3 v) { return v.Length(); } static A Make() { return new('A'); } }";
    plain(ZScript, source, |vm| {
        let list = |all: &[Value]| Value::List(all.into());
        let shot = |hits: &[Value]| {
            record([
                ("kind", "Rocket".into()),
                ("aim", record([("x", 1.0.into()), ("y", 2.0.into())])),
                ("hits", list(hits)),
                ("tags", list(&["Hot".into()])),
            ])
        };
        let whole = shot(&[0.into(), 3.into()]);
        let fired: ([f64; 3], String) = call(vm, "A.Fire", whole.clone());
        assert_eq!(fired, ([1.0, 2.0, 3.0], "Hot".into()));
        assert_eq!(call::<_, f64>(vm, "A.Length", [2.0, 3.0, 6.0]), 7.0);
        fails(vm.call("A.Fire", &[shot(&[0.into()])]), "at `.hits`: expected 2 values, found 1");
        fails(vm.call("A.Fire", &[record([])]), "the field `kind` is missing");
        fails(vm.call("A.Fire", &[record([("speed", 1.into())])]), "has no field `speed`");
        let object: pentad::Object = call(vm, "A.Make", ());
        object.set(vm, "last", whole.clone()).unwrap();
        assert_eq!(object.get::<Value>(vm, "last").unwrap(), whole);
    });
    let source = "#Import \"<std>\"\nUsing std..\nStruct Tree\nField size:Int,parts:Tree[]\nEnd
        Function Grow:Tree( t:Tree )\nt.parts[0].size+=1\nReturn t\nEnd
        Function Twice:Vec2f( v:Vec2f )\nReturn v*2\nEnd\nFunction Address:Int Ptr()\nReturn Null\nEnd\n";
    plain(Monkey2, source, |vm| {
        let tree =
            |size: i32, parts| record([("size", size.into()), ("parts", Value::List(parts))]);
        let grown = vm.call("Grow", &[tree(1, vec![tree(2, vec![])])]).unwrap();
        assert_eq!(grown, tree(1, vec![tree(3, vec![])]));
        assert_eq!(call::<_, [f32; 2]>(vm, "Twice", [1.0, 2.5]), [2.0, 5.0]);
        fails(vm.call("Address", &[]), "`Int Ptr` cannot pass");
    });
}

#[test]
fn none_is_null() {
    for (language, name, source) in [
        (Joao, "f", "/f(text) { return text; }"),
        (Butter, "f", "string f (string text) { return text; }"),
        (JFlat, "A.f", "class A { public char[] f(char[] text) { return text; } }"),
    ] {
        plain(language, source, |vm| {
            assert_eq!(call::<_, Option<String>>(vm, name, None::<&str>), None);
            assert_eq!(call::<_, Option<String>>(vm, name, Some("a")).unwrap(), "a");
        });
    }
    plain(Butter, "int f (int n) { return n; }", |vm| {
        fails(attempt::<_, ()>(vm, "f", None::<i32>), "found nothing");
    });
}

#[test]
fn a_copy_is_bounded() {
    let source = "/cycle() { Value t = {1}; t[0] = t; return t; } /mixed() { Value t = {1}; t.a = 2; return t; }
        /wide() { Value t = {1}; for(Value i = 0; i < 60; i += 1) { t = {t, t}; } return t; }";
    let (script, mut limits) = (compile(&Engine::new(), Joao, source), Limits::default());
    limits.heap_bytes = 1 << 20;
    let vm = &mut start(&script, limits);
    fails(vm.call("cycle", &[]), "it holds itself");
    fails(vm.call("mixed", &[]), "has named entries too");
    fails(vm.call("wide", &[]), "out of memory");
    fails(vm.set_global("big", vec![0; 1 << 20]), "out of memory");
    // Garbage makes way for an argument.
    (0..50).for_each(|_| vm.set_global("big", vec![0; 5000]).unwrap());
}
