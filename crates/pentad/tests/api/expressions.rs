//! In each language, a random expression has the same value folded, unfolded, and by the plain
//! evaluator here. Whatever compiles has also been verified, and must survive being encoded.

use pentad_bytecode::Verified;
use pentad_compiler::*;
use pentad_vm::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::LANGUAGES;

#[derive(Clone, Copy, Debug)]
enum Number {
    Whole(i64),
    Real(f64),
}

#[derive(Clone, Debug)]
enum Tree {
    Leaf(Number),
    Negate(Box<Tree>),
    Binary(char, Box<[Tree; 2]>),
}

fn tree() -> impl Strategy<Value = Tree> {
    let whole = prop_oneof![0..20_i64, 0..=i64::from(i32::MAX)].prop_map(Number::Whole);
    let real = (0..4000).prop_map(|eighths| Number::Real(f64::from(eighths) / 8.0));
    prop_oneof![3 => whole, 1 => real].prop_map(Tree::Leaf).prop_recursive(5, 24, 2, |inner| {
        let binary = (
            proptest::sample::select(&['+', '-', '*', '/', '%'][..]),
            inner.clone(),
            inner.clone(),
        );
        prop_oneof![
            1 => inner.prop_map(|it| Tree::Negate(Box::new(it))),
            6 => binary.prop_map(|(op, a, b)| Tree::Binary(op, Box::new([a, b]))),
        ]
    })
}

/// `None` for a zero divisor, where the languages differ in more ways than are told here.
fn evaluate(tree: &Tree, language: Language) -> Option<Number> {
    use Number::*;
    let whole = |n: i64| Whole(if language == Language::Joao { n } else { (n as i32).into() });
    let round = |x: f64| {
        if matches!(language, Language::Monkey2 | Language::Butter) { (x as f32).into() } else { x }
    };
    let (op, a, b) = match tree {
        Tree::Leaf(number) => return Some(*number),
        Tree::Negate(operand) => {
            return Some(match evaluate(operand, language)? {
                Whole(n) => whole(n.wrapping_neg()),
                Real(x) => Real(-x),
            });
        }
        Tree::Binary(op, parts) => {
            (*op, evaluate(&parts[0], language)?, evaluate(&parts[1], language)?)
        }
    };
    let real = |number| match number {
        Whole(n) => round(n as f64),
        Real(x) => x,
    };
    let (a, b) = match (a, b) {
        (Whole(a), Whole(b)) => (a, b),
        (Whole(a), Real(b)) if language == Language::JFlat => (a, (b as i32).into()),
        _ => {
            let (a, b) = (real(a), real(b));
            let result = match (op, language) {
                ('+', _) => a + b,
                ('-', _) => a - b,
                ('*', _) => a * b,
                _ if b == 0.0 => return None,
                ('/', _) => a / b,
                (_, Language::ZScript) => a - (a / b).floor() * b,
                (_, Language::Joao) => (a / b).fract() * b,
                _ => a % b,
            };
            return Some(round(result)).filter(|it| it.is_finite()).map(Real);
        }
    };
    Some(whole(match op {
        '+' => a.wrapping_add(b),
        '-' => a.wrapping_sub(b),
        '*' => a.wrapping_mul(b),
        _ if b == 0 => return None,
        '/' => a.wrapping_div(b),
        _ => a.wrapping_rem(b),
    }))
}

fn write(tree: &Tree, language: Language, leaf: &mut dyn FnMut(String) -> String) -> String {
    match tree {
        Tree::Leaf(Number::Whole(n)) => leaf(n.to_string()),
        Tree::Leaf(Number::Real(x)) => {
            leaf(format!("{x:?}{}", if language == Language::Butter { "f" } else { "" }))
        }
        Tree::Negate(operand) => format!("(- {})", write(operand, language, leaf)),
        Tree::Binary(op, parts) => {
            let op = if (*op, language) == ('%', Language::Monkey2) {
                "Mod".into()
            } else {
                op.to_string()
            };
            format!(
                "({} {op} {})",
                write(&parts[0], language, leaf),
                write(&parts[1], language, leaf)
            )
        }
    }
}

/// `None` if the compiler warns that the language's own folds it differently.
fn value(
    text: &str,
    variables: &[Variable],
    language: Language,
    optimisation: Optimisation,
) -> Option<Value> {
    let mut options = Options::default();
    (options.goal, options.optimisation) = (Goal::Evaluate, optimisation);
    let compilation = compile(Root::expression(text, variables, language), &NoFiles, options);
    if compilation.diagnostics.iter().any(|it| it.code == Code::FoldedDifferently) {
        return None;
    }
    let module = compilation
        .module
        .as_ref()
        .unwrap_or_else(|| panic!("{}", pentad::Report::of(&compilation)));
    let decoded = Verified::decode(&module.encode()).unwrap();
    assert_eq!(decoded.module(), module.module());
    let program = Program::link(decoded, Fusion::On, &[]).unwrap();
    Some(
        Instance::new(&program, Host::default(), Limits::default())
            .unwrap()
            .call(compilation.exports[0], &[])
            .unwrap(),
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn folding_changes_no_value(tree in tree()) {
        for language in LANGUAGES {
            let wanted = match evaluate(&tree, language) {
                Some(Number::Whole(n)) => Value::Int(n),
                Some(Number::Real(x)) => Value::Float(x),
                None => continue,
            };
            let mut bindings = Vec::new();
            let unfolded = write(&tree, language, &mut |literal| {
                bindings.push((format!("v{}", bindings.len()), literal));
                bindings[bindings.len() - 1].0.clone()
            });
            let variables: Vec<_> = bindings.iter().map(|(name, value)| Variable::Defined(name, value)).collect();
            prop_assert_eq!(value(&unfolded, &variables, language, Optimisation::Off), Some(wanted.clone()), "{}: {}", language, unfolded);
            let folded = write(&tree, language, &mut |literal| literal);
            if let Some(found) = value(&folded, &[], language, Optimisation::On) {
                prop_assert_eq!(found, wanted, "{}: {}", language, folded);
            }
        }
    }
}
