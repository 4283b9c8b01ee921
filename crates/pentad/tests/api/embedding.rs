//! Calls in both directions, in every language.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;

use pentad::*;
use pentad_vm::Collection;

fn engine() -> Engine {
    let checked = |n: i32| if n < 0 { Err("it is negative") } else { Ok(n) };
    Engine::new()
        .function("shout", |text: String| text.to_uppercase())
        .function("scale", |n: i32, by: f64| f64::from(n) * by)
        .function("checked", checked)
}

/// The prefix of the functions' names, and the source.
const SCRIPTS: [(Language, &str, &str); 5] = [
    (
        Language::JFlat,
        "A.",
        "class A { public char[] loud(char[] s) { return shout(s); } public float half(int n) { return scale(checked(n), 0.5); } }",
    ),
    (
        Language::ZScript,
        "A.",
        "class A { static String loud(String s) { return shout(s); } static double half(int n) { return scale(checked(n), 0.5); } }",
    ),
    (
        Language::Monkey2,
        "",
        "Function loud:String( s:String )\nReturn shout( s )\nEnd\nFunction half:Float( n:Int )\nReturn scale( checked( n ),0.5 )\nEnd",
    ),
    (
        Language::Joao,
        "",
        "/loud(s) { return shout(s); } /half(n) { return scale(checked(n), 0.5); }",
    ),
    (
        Language::Butter,
        "",
        "string loud (string s) { return shout (s); } float half (int n) { return scale (checked (n), 0.5f); }",
    ),
];

#[test]
fn values_cross_in_both_directions_also_from_bytes() {
    for (language, prefix, source) in SCRIPTS {
        let bytes = engine().compile(language, source).unwrap().to_bytes();
        assert!(matches!(Engine::new().load(&bytes), Err(Error::Link(_))));
        let (script, mut limits) = (engine().load(&bytes).unwrap(), Limits::default());
        limits.collection = Collection::Constant;
        let mut vm = script.start(Host::default(), limits).unwrap();
        let mut call = |name, argument: Value| {
            vm.call(&format!("{prefix}{name}"), &[argument]).map_err(|error| error.to_string())
        };
        assert!(
            call("half", (-1).into()).unwrap_err().contains("`checked` failed: it is negative"),
            "{language}"
        );
        assert!(
            call("half", "one".into()).is_err() && call("half", (1_i64 << 40).into()).is_err(),
            "{language}"
        );
        assert!(call("missing", 1.into()).unwrap_err().contains("no function"), "{language}");
        assert_eq!(call("half", 3.into()), Ok(1.5.into()), "{language}");
        assert_eq!(call("loud", "é".into()), Ok("É".into()), "{language}");
    }
}

#[test]
fn each_thread_has_globals_of_its_own_which_last_between_calls() {
    let script = Engine::new()
        .compile(Language::Butter, "int total = 100; int add (int n) { return total += n; }")
        .unwrap();
    std::thread::scope(|scope| {
        for step in 1..4 {
            let script = &script;
            scope.spawn(move || {
                let mut vm = script.start(Host::default(), Limits::default()).unwrap();
                let last = (0..1000).map(|_| vm.call("add", &[step.into()]).unwrap()).last();
                assert_eq!(last, Some((100 + 1000 * step).into()));
            });
        }
    });
}

#[test]
fn another_thread_can_stop_a_run_and_files_are_denied() {
    let source = r#"/spin() { started(); while(true) { /n = 1; } }
        /open() { return /file/New().open("Cargo.toml"); }"#;
    let (sender, receiver) = mpsc::channel();
    let engine = Engine::new().function("started", move || sender.send(()));
    let script = engine.compile(Language::Joao, source).unwrap();
    let (interrupt, mut host) = (&AtomicBool::new(false), Host::default());
    host.interrupt = Some(interrupt);
    let mut vm = script.start(host, Limits::default()).unwrap();
    let stopped = std::thread::scope(|scope| {
        scope.spawn(move || receiver.recv().map(|()| interrupt.store(true, Ordering::Relaxed)));
        vm.call("spin", &[])
    });
    assert!(matches!(stopped, Err(Error::Run(RuntimeError { trap: Trap::Interrupted, .. }))));
    assert_eq!(vm.call("open", &[]).unwrap(), false.into());
}

#[test]
fn of_overloaded_methods_the_one_with_as_many_parameters_is_called() {
    let source = "Class A
Method F:Int()
Return 0
End
Method F:Int( n:Int )
Return n
End
End";
    let script = Engine::new().compile(Language::Monkey2, source).unwrap();
    let mut vm = script.start(Host::default(), Limits::default()).unwrap();
    assert_eq!(vm.call("A.F", &[7.into()]).unwrap(), 7.into());
    assert_eq!(vm.call("A.F", &[]).unwrap(), 0.into());
}

#[test]
fn a_script_keeps_its_warnings_and_may_be_made_to_need_an_entry_point() {
    let root = Root::file("a", b"/f(a, b, c) { return a || b && c; }", Language::Joao);
    let mut options = Options::default();
    let script = Engine::new().compile_from(root, &NoFiles, options.clone()).unwrap();
    let found: Vec<_> = script.warnings().diagnostics().map(|it| (it.severity, it.code)).collect();
    assert_eq!(found, [(Severity::Warning, "W1003".into())]);

    options.entry = Entry::Required;
    let error: Box<dyn std::error::Error + Send + Sync> =
        Engine::new().compile_from(root, &NoFiles, options).err().unwrap().into();
    assert!(error.to_string().contains("no entry point"));
}

#[test]
fn a_compile_error_is_a_report_and_data() {
    let error = Engine::new()
        .expression(Language::Butter, "x + y", &[("x", ValueKind::Int)])
        .err()
        .unwrap();
    assert!(error.to_string().contains("unknown variable `y`"));
    let Error::Compile(report) = error else { panic!("{error}") };
    let found: Vec<_> = report.diagnostics().map(|it| (it.code, it.place.column)).collect();
    assert_eq!(found, [("E0101".into(), 5)]);
}

#[test]
fn overloaded_operators_need_no_heap() {
    let script = Engine::new()
        .compile(Language::Monkey2, include_str!("../../../../benches/overloading.monkey2"))
        .unwrap();
    let mut limits = Limits::default();
    limits.heap_bytes = 0;
    let mut vm = script.start(Host::default(), limits).unwrap();
    let [by_hand, overloaded, std] = ["ByHand", "Overloaded", "OverloadedStd"]
        .map(|name| vm.call(name, &[100.into(), 0.125.into()]).unwrap());
    assert_eq!([&overloaded, &std], [&by_hand; 2]);
}
