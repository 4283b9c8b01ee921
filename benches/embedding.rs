//! What crossing between Rust and a script costs, here and in other engines.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use evalexpr::{ContextWithMutableVariables, DefaultNumericTypes, HashMapContext};
use pentad::{Engine, Language, Limits, OwnedHost, Runtime, Value, ValueKind};

const TEXT: &str = "(x * x + y * y) / (1.0 + x * y) - 0.5 * x";
const VALUES: [(&str, f64); 2] = [("x", 3.0), ("y", 1.0)];
const RESULT: f64 = 1.0;

/// Evaluates one compiled expression, with new values each time.
fn expression(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("expression");

    let variables = VALUES.map(|(name, _)| (name, ValueKind::Float));
    let compiled =
        Engine::new().expression(Language::ZScript, TEXT, &variables).expect("it compiles");
    let mut evaluator = compiled.evaluator(Limits::default()).expect("it starts");
    group.bench_function("pentad", |bencher| {
        bencher.iter(|| {
            assert_eq!(
                evaluator.evaluate(&black_box(VALUES).map(|(_, value)| value.into())).ok(),
                Some(Value::Float(RESULT))
            )
        })
    });

    let (engine, mut scope) = (rhai::Engine::new(), rhai::Scope::new());
    let tree = engine.compile_expression(TEXT).expect("it compiles");
    group.bench_function("rhai", |bencher| {
        bencher.iter(|| {
            black_box(VALUES)
                .into_iter()
                .for_each(|(name, value)| _ = scope.set_value(name, value));
            assert_eq!(engine.eval_ast_with_scope::<f64>(&mut scope, &tree).ok(), Some(RESULT));
        })
    });

    let tree = evalexpr::build_operator_tree::<DefaultNumericTypes>(TEXT).expect("it compiles");
    let mut context = HashMapContext::new();
    group.bench_function("evalexpr", |bencher| {
        bencher.iter(|| {
            for (name, value) in black_box(VALUES) {
                context
                    .set_value(name.into(), evalexpr::Value::Float(value))
                    .expect("it is a float");
            }
            assert_eq!(tree.eval_float_with_context(&context), Ok(RESULT));
        })
    });
}

/// How many calls of the host one call of the script makes.
const CALLS: i32 = 1000;

/// Each has `add`, and `repeat`, which sums the numbers below its argument by calling `plus`.
const SCRIPTS: [(Language, &str, &str); 2] = [
    (
        Language::ZScript,
        "A.",
        "class A { static int add(int a, int b) { return a + b; }
        static int repeat(int n) { int sum; for (int i = 0; i < n; i++) sum = plus(sum, i); return sum; } }",
    ),
    (
        Language::Joao,
        "",
        "/add(a, b) { return a + b; }
        /repeat(n) { Value sum = 0; for(Value i = 0; i < n; i += 1) { sum = plus(sum, i); } return sum; }",
    ),
];
const LUA: &str = "function add(a, b) return a + b end
    function rep(n) local sum, plus = 0, plus for i = 0, n - 1 do sum = plus(sum, i) end return sum end";
const RHAI: &str = "fn add(a, b) { a + b } fn repeat(n) { let sum = 0; for i in 0..n { sum = plus(sum, i); } sum }";

fn calls(criterion: &mut Criterion) {
    let mut both = |engine: &str,
                    add: &mut dyn FnMut(i32, i32) -> i32,
                    repeat: &mut dyn FnMut(i32) -> i32| {
        criterion.bench_function(&format!("rust calls script/{engine}"), |bencher| {
            bencher.iter(|| assert_eq!(add(black_box(2), black_box(3)), 5))
        });
        criterion.bench_function(&format!("script calls rust {CALLS} times/{engine}"), |bencher| {
            bencher.iter(|| assert_eq!(repeat(black_box(CALLS)), CALLS * (CALLS - 1) / 2))
        });
    };

    for (language, class, source) in SCRIPTS {
        let engine = Engine::new().function("plus", |a: i32, b: i32| a + b);
        let script = engine.compile(language, source).expect("it compiles");
        let start =
            || script.start_owned(OwnedHost::default(), Limits::default()).expect("it starts");
        let (mut vm, mut other) = (start(), start());
        let add = vm.function(&format!("{class}add")).expect("it exists");
        let repeat = other.function(&format!("{class}repeat")).expect("it exists");
        both(
            &format!("pentad {language}"),
            &mut |a, b| add.call(&mut vm, (a, b)).expect("it runs"),
            &mut |n| repeat.call(&mut other, n).expect("it runs"),
        );
    }

    let lua = mlua::Lua::new();
    let plus = lua.create_function(|_, (a, b): (i32, i32)| Ok(a + b)).expect("there is room");
    lua.globals().set("plus", plus).and_then(|()| lua.load(LUA).exec()).expect("it runs");
    let [add, repeat] =
        ["add", "rep"].map(|name| lua.globals().get::<mlua::Function>(name).expect("it exists"));
    both("mlua", &mut |a, b| add.call((a, b)).expect("it runs"), &mut |n| {
        repeat.call(n).expect("it runs")
    });

    // Its fastest setting: no checks, 32-bit integers alone, and no top-level code before a call.
    let mut engine = rhai::Engine::new();
    engine
        .set_optimization_level(rhai::OptimizationLevel::Full)
        .register_fn("plus", |a: i32, b: i32| a + b);
    let tree = engine.compile(RHAI).expect("it compiles");
    let options = || rhai::CallFnOptions::new().eval_ast(false);
    let (mut scope, mut other) = (rhai::Scope::new(), rhai::Scope::new());
    both(
        "rhai",
        &mut |a, b| {
            engine
                .call_fn_with_options(options(), &mut scope, &tree, "add", (a, b))
                .expect("it runs")
        },
        &mut |n| {
            engine
                .call_fn_with_options(options(), &mut other, &tree, "repeat", (n,))
                .expect("it runs")
        },
    );
}

criterion_group!(benches, expression, calls);
criterion_main!(benches);
