//! Rust types as classes, and host functions of more than numbers and text.

use std::collections::BTreeMap;
use std::sync::Arc;

use pentad::Language::*;
use pentad::{Caller, Entry, HostClass, Members, NoFiles, Options, Root, Runtime, Shared};

use crate::*;

#[derive(Debug, Default)]
struct Unit {
    health: i32,
    _alive: Arc<()>,
}

impl HostClass for Unit {
    const NAME: &'static str = "Unit";

    fn members(class: &mut Members<Self>) {
        class
            .getter("health", |unit| unit.health)
            .setter("health", |unit, health: i32| unit.health = health)
            .getter("label", |unit| format!("u{}", unit.health))
            .method("hit", |unit: &mut Self, damage: i32| unit.health -= damage)
            .method("split", |unit: &mut Self| Self { health: unit.health / 2, ..Self::default() })
            .method("drain", |unit: &mut Self, other: Shared<Self>| {
                other.lock().map(|other| unit.health += other.health)
            })
            .method("count", |vm: &mut Caller, unit: &mut Self| *vm.state::<i32>() += unit.health);
    }
}

/// Each has `f`, which takes a unit, runs the statements and gives it back.
fn programs(statements: &str) -> [(Language, &str, String); 5] {
    [
        (
            JFlat,
            "A.f",
            format!("class A {{ public class Unit f(class Unit u) {{ {statements} return u; }} }}"),
        ),
        (
            ZScript,
            "A.f",
            format!("class A {{ static Unit f(Unit u) {{ {statements} return u; }} }}"),
        ),
        (Monkey2, "f", format!("Function f:Unit( u:Unit )\n{statements}\nReturn u\nEnd\n")),
        (Joao, "f", format!("/f(u) {{ {statements} return u; }}")),
        (Butter, "f", format!("Unit f (Unit u) {{ {statements} return u; }}")),
    ]
}

#[test]
fn methods_and_properties_work_in_every_language() {
    let engine = Engine::new().class::<Unit>();
    for (language, name, source) in
        programs("u.health += 20; u.hit(2); u.drain(u.split()); u.count();")
    {
        with(&engine, language, &source, |vm| {
            let unit = Shared::new(Unit { health: 2, ..Unit::default() });
            assert_eq!(call::<_, Shared<Unit>>(vm, name, unit.clone()), unit);
            assert_eq!((unit.lock().unwrap().health, *vm.state::<i32>()), (30, 30), "{language}");
        });
    }
    for (language, name, source) in programs("u.drain(u);") {
        with(&engine, language, &source, |vm| {
            fails(attempt::<_, ()>(vm, name, Unit::default()), "`Unit` is in use already");
        });
    }
}

#[test]
fn members_are_checked_by_the_compiler() {
    let engine = Engine::new().class::<Unit>();
    for (statement, code) in
        [("u.heal(1);", "heal"), ("u.hit(u);", "Unit"), ("u.label = u.label;", "no setter")]
    {
        for (language, _, source) in programs(statement).into_iter().filter(|it| it.0 != Joao) {
            fails(engine.compile(language, &source).map(drop), code);
        }
    }
    fails(engine.compile(Monkey2, "Global u:=New Unit").map(drop), "only the host can make");
    with(&engine, Joao, "/f() { Value u = /Unit/New(); u.hit(1); }", |vm| {
        fails(vm.call("f", &[]), "expected an object of the host's class `Unit`");
    });
    plain(Joao, "/f(u) { return u; }", |vm| {
        fails(attempt::<_, ()>(vm, "f", Unit::default()), "compiled without `Unit`")
    });
}

#[test]
fn a_value_is_dropped_when_it_is_collected() {
    for (language, source) in [
        (Monkey2, "Global kept:Unit\nFunction same:Bool( u:Unit )\nReturn u=kept\nEnd\n"),
        (Joao, "/same(u) { return u == kept; }"),
    ] {
        with(&Engine::new().class::<Unit>(), language, source, |vm| {
            let alive = Arc::new(());
            let unit = || Shared::new(Unit { health: 0, _alive: alive.clone() });
            let kept = unit();
            vm.set_global("kept", kept.clone()).unwrap();
            assert!(call::<_, bool>(vm, "same", kept) && !call::<_, bool>(vm, "same", unit()));
            vm.collect_garbage().unwrap();
            assert_eq!(Arc::strong_count(&alive), 2);
            vm.set_global("kept", None::<Unit>).unwrap();
            vm.collect_garbage().unwrap();
            assert_eq!(Arc::strong_count(&alive), 1);
        });
    }
}

#[test]
fn host_functions_take_and_give_collections() {
    let engine = Engine::new()
        .function("words", |text: String| text.split(' ').map(String::from).collect::<Vec<_>>())
        .function("total", |all: Vec<String>| all.concat().len())
        .function("flip", |[x, y]: [f64; 2]| [y, x])
        .function("counts", || BTreeMap::from([("a", 1)]))
        .function("find", |n: u8| (n > 0).then(Unit::default))
        .class::<Unit>();
    for (language, name, source) in [
        (
            JFlat,
            "A.f",
            r#"class A { public int f() { if (find(0) == null) return total(words("ab cd e")); return 0; } }"#,
        ),
        (
            ZScript,
            "A.f",
            r#"class A { static int f() { return total(words("ab cd")) + int(flip((3, 1)) dot (1, 0)) + (find(0) != null); } }"#,
        ),
        (
            Monkey2,
            "f",
            "#Import \"<std>\"\nFunction f:Int()\nReturn total( words( \"ab cd\" ) )+counts()[\"a\"]+find( 1 ).health\nEnd\n",
        ),
        (
            Joao,
            "f",
            r#"/f() { Value c = counts(); if(find(0) == null) { return total(words("ab cd")) + c.a; } }"#,
        ),
    ] {
        with(&engine, language, source, |vm| {
            assert_eq!(call::<_, i32>(vm, name, ()), 5, "{language}")
        });
    }
    with(&engine, Joao, "/f() { total({1}); }", |vm| {
        fails(vm.call("f", &[]), "`total` failed: argument 1, at `[0]`: expected text, found 1");
    });

    // A whole program has them too.
    let (mut options, source) =
        (Options::default(), b"/main() { Value u = find(1); u.health = 3; /left = u.label; }");
    options.entry = Entry::Required;
    let script = engine.compile_from(Root::file("a", source, Joao), &NoFiles, options).unwrap();
    assert_eq!(start(&script, Limits::default()).global::<String>("left").unwrap(), "u3");
}
