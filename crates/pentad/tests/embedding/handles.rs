//! Objects and function values that Rust holds.

use pentad::Language::*;
use pentad::{Function, Object, Runtime};

use crate::*;

#[test]
fn an_object_lives_while_it_is_held() {
    for (language, make, source) in [
        (
            JFlat,
            "A.make",
            "class A { public int n; public char[] name; public int add(int d) { return this.n += d; }
            public class A make() { return new B(); } }
            class B extends A { public int add(int d) { return this.n += 2 * d; } }",
        ),
        (
            ZScript,
            "A.make",
            "class A { int n; Name name; virtual int add(int d) { return n += d; }
            static A make() { return new('B'); } }
            class B : A { override int add(int d) { return n += 2 * d; } }",
        ),
        (
            Monkey2,
            "make",
            "Class A\nField n:Int,kept:String\nMethod add:Int( d:Int ) Virtual\nReturn 0\nEnd
            Property name:String()\nReturn kept\nSetter( it:String )\nkept=it\nEnd\nEnd
            Class B Extends A\nMethod add:Int( d:Int ) Override\nn+=2*d\nReturn n\nEnd\nEnd
            Function make:A()\nReturn New B\nEnd\n",
        ),
        (
            Joao,
            "make",
            "/a { Value n = 0; Value name; } /a/add(d) { return 0; } /a/b/add(d) { n += 2 * d; return n; }
            /make() { return /a/b/New(); }",
        ),
        (
            Butter,
            "make",
            "struct a { int n; string name; int add (int d) { return this.n += 2 * d; } }
            a make () { return new a (); }",
        ),
    ] {
        plain(language, source, |vm| {
            let all: Vec<Object> = (0..20).map(|_| call(vm, make, ())).collect();
            for (n, object) in (0..).zip(&all) {
                object.set(vm, "n", n).unwrap();
                object.set(vm, "name", format!("o{n}")).unwrap();
            }
            vm.collect_garbage().unwrap();
            for (n, object) in (0..).zip(&all) {
                assert_eq!(object.call_method::<i32>(vm, "add", 5).unwrap(), n + 10, "{language}");
                assert_eq!(object.get::<i32>(vm, "n").unwrap(), n + 10);
                assert_eq!(object.get::<String>(vm, "name").unwrap(), format!("o{n}"));
            }
            assert!(all[0] == all[0].clone() && all[0] != all[1]);
            fails(all[0].get::<i32>(vm, "absent"), "`absent`");
            fails(all[0].call_method::<()>(vm, "absent", ()), "`absent`");
        });
    }
}

#[test]
fn a_dropped_handle_frees_its_object() {
    let source = "Class A\nField room:=New Int[50000]\nEnd\nFunction Make:A()\nReturn New A\nEnd\n";
    let (script, mut limits) = (compile(&Engine::new(), Monkey2, source), Limits::default());
    limits.heap_bytes = 1 << 20;
    let vm = &mut start(&script, limits);
    (0..50).for_each(|_| drop(call::<_, Object>(vm, "Make", ())));
    let held: Result<Vec<Object>, _> = (0..50).map(|_| attempt(vm, "Make", ())).collect();
    fails(held, "out of memory");
}

#[test]
fn a_handle_is_checked() {
    let source = "struct a { int n; } struct b { int n; } a make () { return new a (); }
        int useA (a it) { return it.n; } int useB (b it) { return it.n; } void kill (a it) { delete it; }";
    let script = compile(&Engine::new(), Butter, source);
    let [vm, other] = &mut [0, 1].map(|_| start(&script, Limits::default()));
    let (object, make) =
        (call::<_, Object>(vm, "make", ()), vm.function::<(), Object>("make").unwrap());
    fails(make.call(other, ()), "belongs to another VM");
    fails(object.get::<i32>(other, "n"), "belongs to another VM");
    fails(
        attempt::<_, ()>(other, "useA", object.clone()),
        "(`it`) of `useA`: it belongs to another VM",
    );
    fails(attempt::<_, ()>(vm, "useB", object.clone()), "expected an object of the class `b`");
    call::<_, ()>(vm, "kill", object.clone());
    fails(object.get::<i32>(vm, "n"), "deleted");
}

#[test]
fn a_function_value_is_kept_and_given_back() {
    for (language, class, source) in [
        (
            Monkey2,
            "",
            "Function make:String( Int )()\nLocal start:=\"n\"+Int( \"\" )\nReturn Lambda:String( n:Int )\nReturn start.Left( 1 )+n\nEnd\nEnd
            Function apply:String( f:String( Int ) )\nReturn f( 2 )\nEnd\nFunction other( f:Void() )\nEnd\n",
        ),
        (
            ZScript,
            "A.",
            "version \"4.12\" class A { static clearscope Name Show(int n) { return \"n\" .. n; }
            static Function<clearscope Name(int)> make() { return Show; }
            static Name apply(Function<clearscope Name(int)> f) { return f.Call(2); }
            static void other(Function<clearscope int(int)> f) { } }",
        ),
        (
            Joao,
            "",
            "/a/show(n) { return \"n\" .. n; } /make() { Value it = /a/New(); return it.show; } /apply(f) { return f(2); }",
        ),
    ] {
        plain(language, source, |vm| {
            let show: Function<i32, String> = call(vm, &format!("{class}make"), ());
            vm.collect_garbage().unwrap();
            assert_eq!(show.call(vm, 1).unwrap(), "n1");
            assert_eq!(call::<_, String>(vm, &format!("{class}apply"), show.clone()), "n2");
            if language != Joao {
                fails(attempt::<_, ()>(vm, &format!("{class}other"), show), "a function of the declared type");
            }
        });
    }
}
