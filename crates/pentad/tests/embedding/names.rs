//! Finding functions and globals by each language's rules.

use pentad::Language::*;
use pentad::{Engine, Entry, Error, Limits, NoFiles, Options, Root, Runtime, Trap, Value};

use crate::*;

#[test]
fn an_uncaught_error_keeps_its_message_and_place() {
    plain(Joao, "/f()\n{ return absent_name; }", |vm| {
        let Err(Error::Run(error)) = vm.call("f", &[]) else { panic!() };
        assert!(matches!(&error.trap, Trap::Thrown(text, 9) if text.contains("absent_name")));
        assert_eq!((error.place().unwrap().line, &*error.stack.last().unwrap().function), (2, "f"));
    });
    let expression = Engine::new().expression(Joao, "absent_name", &[]).unwrap();
    let mut evaluator = expression.evaluator(Limits::default()).unwrap();
    fails(evaluator.evaluate(&[]).map_err(Error::from), "absent_name");
    let source =
        "Class Oops Extends Throwable\nEnd\nFunction F:Int()\nThrow New Oops\nReturn 1\nEnd\n";
    plain(Monkey2, source, |vm| {
        assert!(
            matches!(vm.call("F", &[]), Err(Error::Run(it)) if matches!(it.trap, Trap::Thrown(..)))
        );
    });
}

#[test]
fn a_global_is_no_function() {
    let source = "int score = 5; int bump () { return score += 1; } void main () { }";
    for entry in [Entry::Optional, Entry::Required] {
        let (root, mut options) = (Root::file("a", source.as_bytes(), Butter), Options::default());
        options.entry = entry;
        let script = Engine::new().compile_from(root, &NoFiles, options).unwrap();
        let vm = &mut start(&script, Limits::default());
        assert_eq!(call::<_, i32>(vm, "bump", ()), 6);
        assert!(matches!(vm.call("score", &[]), Err(Error::NoSuchFunction(_))));
        assert_eq!(call::<_, i32>(vm, "bump", ()), 7);
    }
}

#[test]
fn the_nearest_overload_is_called() {
    let source = "Class A\nEnd\nClass B Extends A\nEnd
        Function F:Int( a:Double )\nReturn 1\nEnd\nFunction F:Int( a:Int )\nReturn 2\nEnd
        Function F:Int( a:String )\nReturn 3\nEnd\nFunction F:Int( a:Float )\nReturn 4\nEnd
        Function F:Int( a:String[] )\nReturn 5\nEnd\nFunction F:Int( a:A )\nReturn 6\nEnd
        Function F:Int( a:B )\nReturn 7\nEnd\nFunction Make:A()\nReturn New B\nEnd\n";
    plain(Monkey2, source, |vm| {
        let typed: [i32; 5] = [
            call(vm, "F", 1.0_f64),
            call(vm, "F", 1_u8),
            call(vm, "F", "a"),
            call(vm, "F", 1.0_f32),
            call(vm, "F", vec!["a"]),
        ];
        assert_eq!(typed, [1, 2, 3, 4, 5]);
        let values = [1.5.into(), 1.into(), "a".into(), vm.call("Make", &[]).unwrap()];
        assert_eq!(values.map(|it| vm.call("F", &[it]).unwrap()), [1, 2, 3, 7].map(Value::from));
    });
}

#[test]
fn defaults_may_be_left_out() {
    let source = "class A { static String F(int a, Name b = 'Imp', double c = 0.5) { return a .. b .. int(c * 4); } }";
    plain(ZScript, source, |vm| {
        assert_eq!(call::<_, String>(vm, "A.F", 1), "1Imp2");
        assert_eq!(call::<_, String>(vm, "A.F", (1, "Demon")), "1Demon2");
        assert_eq!(call::<_, String>(vm, "A.F", (1, "Demon", 2)), "1Demon8");
        fails(vm.function::<(), ()>("A.F"), "`A.F` takes 1 to 3 arguments, not 0");
        fails(vm.function::<&str, ()>("A.F"), "argument 1 (`a`) of `A.F`: expected an integer");
    });
    plain(Joao, "/f(a, b) { return b == null; }", |vm| assert!(call::<_, bool>(vm, "f", 1)));
}

#[test]
fn names_follow_the_language() {
    plain(ZScript, "class A { static int Get() { return 1; } } class B : A {}", |vm| {
        assert_eq!(["a.get", "b.GET"].map(|name| call::<_, i32>(vm, name, ())), [1, 1]);
        assert!(matches!(vm.call("Get", &[]), Err(Error::NoSuchFunction(_))));
    });
    let source = "Namespace my.game\nFunction F:Int()\nReturn 1\nEnd
        Class Outer\nClass Inner\nFunction G:Int()\nReturn 2\nEnd\nEnd\nEnd\n";
    plain(Monkey2, source, |vm| {
        let names = ["F", "game.F", "my.game.F", "Inner.G", "game.Outer.Inner.G"];
        assert_eq!(names.map(|name| call::<_, i32>(vm, name, ())), [1, 1, 1, 2, 2]);
        assert!(matches!(vm.call("other.F", &[]), Err(Error::NoSuchFunction(_))));
    });
    plain(Butter, "int f () { return 1; }", |vm| assert!(vm.call("F", &[]).is_err()));
}

#[test]
fn globals_are_read_and_written() {
    for (language, source) in [
        (Butter, "int score = 5; int get () { return score; }"),
        (Monkey2, "Global score:=5\nFunction get:Int()\nReturn score\nEnd\n"),
        (Joao, "/main() { /score = 5; } /get() { return score; }"),
    ] {
        plain(language, source, |vm| {
            assert_eq!(vm.global::<u8>("score").unwrap(), 5);
            vm.set_global("score", 300).unwrap();
            assert_eq!(call::<_, i32>(vm, "get", ()), 300);
            fails(
                vm.global::<u8>("score"),
                "the value of `score`: expected an integer that fits `u8`",
            );
            fails(vm.global::<i32>("absent"), "`absent`");
        });
    }
    plain(
        ZScript,
        "const LIMIT = 7; class A { const GREETING = \"hi\"; enum E { ONE = 1 } }",
        |vm| {
            assert_eq!(
                (vm.global::<i32>("limit").unwrap(), vm.global::<i32>("A.ONE").unwrap()),
                (7, 1)
            );
            assert_eq!(vm.global::<String>("A.GREETING").unwrap(), "hi");
            fails(vm.set_global("LIMIT", 1), "`LIMIT`: it is read-only");
        },
    );
}

#[test]
fn a_host_function_hides_a_native_from_the_program_alone() {
    let engine = ["print", "tostring", "abs", "exit", "pri"].into_iter();
    let engine = engine.fold(Engine::new(), |engine, name| engine.function(name, |n: i32| n + 4));
    for (language, name, source) in [
        (Joao, "f", "/f() { return print(1) + tostring(0) - #(\"\" .. 1234); }"),
        (ZScript, "A.f", "class A { static int f() { return abs(1); } }"),
        (JFlat, "A.f", "class A { public int f() { return print(1) + exit(0) - 4; } }"),
        (Butter, "f", "int f () { return pri (1); }"),
    ] {
        with(&engine, language, source, |vm| {
            assert_eq!(call::<_, i32>(vm, name, ()), 5, "{language}")
        });
    }
}

#[test]
fn a_vm_outlives_its_script_and_changes_threads() {
    let source = "int n; int add (int d) { for (int i = 0; i < d; i += 1) n += 1; return n; }";
    for limits in settings() {
        let mut vm = start(&compile(&Engine::new(), Butter, source).clone(), limits);
        let add = vm.function::<i32, i32>("add").unwrap();
        assert_eq!(add.call(&mut vm, 500).unwrap(), 500);
        assert_eq!(std::thread::spawn(move || add.call(&mut vm, 2)).join().unwrap().unwrap(), 502);
    }
}
