//! Evaluates one compiled expression with new values each time, here and in two other engines.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use evalexpr::{ContextWithMutableVariables, DefaultNumericTypes, HashMapContext};
use pentad::{Engine, Language, Limits, Value, ValueKind};

const TEXT: &str = "(x * x + y * y) / (1.0 + x * y) - 0.5 * x";
const VALUES: [(&str, f64); 2] = [("x", 3.0), ("y", 1.0)];
const RESULT: f64 = 1.0;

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

criterion_group!(benches, expression);
criterion_main!(benches);
