//! Host functions that call back into the script.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use pentad::Language::*;
use pentad::{Caller, Function, Runtime, Trap, Value};

use crate::*;

/// `run(name)` calls a function, and gives its error as text.
fn swallowing() -> Engine {
    Engine::new().function("run", |vm: &mut Caller, name: String| {
        let outcome = catch_unwind(AssertUnwindSafe(|| vm.call(&name, &[])));
        outcome.map_or("panic".into(), |it| it.err().map(|it| it.to_string()).unwrap_or_default())
    })
}

#[test]
fn a_callback_is_kept_in_the_state_of_its_vm() {
    type Listeners = Vec<Function<i32, ()>>;
    let engine = Engine::new()
        .function("listen", |vm: &mut Caller, it: Function<i32, ()>| {
            vm.state::<Listeners>().push(it)
        })
        .function("emit", |vm: &mut Caller, n: i32| {
            vm.state::<Listeners>().clone().iter().try_for_each(|it| it.call(vm, n))
        });
    let source = "Global heard:String\nFunction Main()\nFor Local i:=1 To 2
        listen( Lambda( n:Int )\nheard+=n*i\nEnd )\nNext\nEnd
        Function Go:String()\nLocal before:=heard+\"<\"\nemit( 3 )\nReturn before+heard\nEnd\n";
    with(&engine, Monkey2, source, |vm| {
        assert_eq!([0, 1].map(|_| call::<_, String>(vm, "Go", ())), ["<36", "36<3636"]);
    });
}

#[test]
fn the_caller_sees_what_a_callback_has_changed() {
    let source = "class A { Array<int> all; int n;
        void Grow() { all.Resize(all.Size() + 50); all[0]++; n++; }
        static int F() { let a = new('A'); a.all.Push(0); return Sum(a, a.all); }
        static int Sum(A a, Array<int> all) { int sum;
            for (int i = 0; i < 300; i++) { sum += all[0] + a.n; enlarge(a); sum += all[all.Size() - 1] - all[0] - a.n; }
            return sum; } }";
    let grow = |vm: &mut Caller, it: pentad::Object| it.call_method::<()>(vm, "Grow", ());
    with(&Engine::new().function("enlarge", grow), ZScript, source, |vm| {
        assert_eq!(call::<_, i32>(vm, "A.F", ()), -600)
    });
}

#[test]
fn an_error_stops_at_the_host_function() {
    let source = r#"/bad() { return absent; } /worse() { explode(); }
        /f() { try { throw /error/New(5, "outer"); } catch(e) { return run("bad") .. run("worse") .. e.what; } }
        /g() { Value all = ""; for(Value i = 0; i < 20; i += 1) { try { all = f(); } catch(e) { return "leaked"; } } return all; }"#;
    let engine = swallowing().function("explode", || -> () { resume_unwind(Box::new(())) });
    with(&engine, Joao, source, |vm| {
        let text: String = call(vm, "g", ());
        assert!(text.contains("`absent`") && text.ends_with("panicouter"), "{text}");
    });
}

#[test]
fn a_limit_cannot_be_swallowed() {
    let source = r#"int n; void spin () { while (1) { } } void fail () { for (int i = 0; i < 900; i += 1) { } n = 1 / n; }
        void once () { run ("spin"); } void dive () { run ("dive"); } void often () { while (1) { tick (); run ("fail"); } }"#;
    let script = compile(
        &swallowing().function("tick", |vm: &mut Caller| *vm.state::<u32>() += 1),
        Butter,
        source,
    );
    for mut limits in settings() {
        limits.fuel = 50_000;
        let vm = &mut start(&script, limits);
        let mut trap = |name| match vm.call(name, &[]) {
            Err(Error::Run(error)) => error.trap,
            other => panic!("{other:?}"),
        };
        assert!(matches!(trap("once"), Trap::OutOfFuel));
        assert!(matches!(trap("dive"), Trap::StackOverflow));
        assert!(matches!(trap("often"), Trap::OutOfFuel));
        assert!((50..60).contains(vm.state::<u32>()), "{}", vm.state::<u32>());
        assert_eq!(vm.global::<Value>("n").unwrap(), 0.into());
    }
}

#[test]
fn callbacks_nest_on_a_small_stack() {
    let script = compile(&swallowing(), Butter, r#"void dive () { run ("dive"); }"#);
    for limits in settings() {
        let mut vm = start(&script, limits);
        let thread = std::thread::Builder::new().stack_size(256 << 10);
        fails(
            thread.spawn(move || vm.call("dive", &[])).unwrap().join().unwrap(),
            "stack is exhausted",
        );
    }
}
