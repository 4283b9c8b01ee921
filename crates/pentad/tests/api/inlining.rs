//! Where inlining stops.

use pentad::Language;

use crate::{compile, lines};

/// How many calls were inlined into the butter function `user`.
fn inlined_into_user(source: &str) -> usize {
    let module = compile(Language::Butter, format!("{source} void main () {{ }}")).module.unwrap();
    module.module().functions.iter().find(|it| it.name == "user").unwrap().inlined.len()
}

#[test]
fn inlining_stops_after_12_calls_inside_each_other() {
    let inlined = |depth: usize| {
        let chain: String =
            (1..depth).map(|n| format!("void f{n} () {{ f{} (); }}\n", n - 1)).collect();
        inlined_into_user(&format!(
            "void f0 () {{ }}\n{chain}void user () {{ f{} (); }}",
            depth - 1
        ))
    };
    assert_eq!([inlined(13), inlined(14)], [13, 0]);
}

/// Five of the nodes are the body, `x`, its `return`, and the `return 0` that ends every function.
fn calls_of_a_function(nodes: usize, calls: usize) -> String {
    let (negations, calls) = ("- ".repeat(nodes - 5), "x = f (x);".repeat(calls));
    format!("int f (int x) {{ return {negations} x; }} void user (int x) {{ {calls} }}")
}

#[test]
fn an_inlined_function_may_have_60_nodes() {
    assert_eq!([60, 61].map(|nodes| inlined_into_user(&calls_of_a_function(nodes, 1))), [1, 0]);
}

#[test]
fn inlining_may_add_20_000_nodes() {
    let inlined = |nodes, calls| inlined_into_user(&calls_of_a_function(nodes, calls));
    assert_eq!(inlined(50, 400), 400);
    // 59 times 339 is 20,001.
    assert_eq!(inlined(59, 339), 338);
}

#[test]
fn inlining_may_add_500_000_nodes_in_all_and_one_for_each_byte() {
    let inlined = |bytes: usize| {
        let users = lines(27, |n| format!("void u{n} (int x) {{ {} }}", "f(x);".repeat(400)));
        let mut source = format!("{} {users} void main () {{ }}", calls_of_a_function(50, 400));
        source += &" ".repeat(bytes - source.len());
        let module = compile(Language::Butter, source).module.unwrap();
        module.module().functions.iter().map(|it| it.inlined.len()).sum::<usize>()
    };
    assert_eq!([inlined(60_000), inlined(59_999)], [28 * 400, 28 * 400 - 1]);
}

#[test]
fn a_function_that_only_throws_is_not_inlined() {
    let inlined = |body: &str| {
        let source = format!(
            "Function F( t:Throwable )\n{body}\nEnd\nFunction Main()\nF( New Throwable )\nEnd"
        );
        let module = compile(Language::Monkey2, source).module.unwrap();
        let mut inlined = module.module().functions.iter().flat_map(|it| &it.inlined);
        inlined.any(|it| it.name == "F")
    };
    assert_eq!([inlined("Throw t"), inlined("If t Throw t")], [false, true]);
}
