//! The limits on a run.

use std::time::Duration;

use pentad::{Language, Limits};

use crate::{compile, outcome, program};

fn limited(language: Language, statements: &str, adjust: impl Fn(&mut Limits)) -> String {
    let mut limits = Limits::default();
    adjust(&mut limits);
    outcome(compile(language, program(language, statements)), limits)
}

#[test]
fn a_script_cannot_catch_a_limit() {
    let caught = |statements: &str, adjust: fn(&mut Limits)| {
        limited(Language::Joao, &format!("try {{ {statements} }} catch(e) {{ print(1); }}"), adjust)
    };
    let spin = "while(true) { /n = 1; }";
    assert_eq!(caught(spin, |limits| limits.fuel = 100_000), "out of fuel");
    assert_eq!(caught(spin, |limits| limits.time = Some(Duration::ZERO)), "out of time");
    assert_eq!(caught("main();", |limits| limits.call_depth = 50), "the call stack is exhausted");
    assert_eq!(
        caught("Value t = {}; while(true) { t[#t] = {}; }", |limits| limits.heap_bytes = 1 << 20),
        "out of memory"
    );
}

#[test]
fn natives_count_against_the_limits() {
    assert_eq!(limited(Language::Joao, r#"rep("ab", 9000000000000);"#, |_| {}), "out of memory");
    assert_eq!(
        limited(Language::Joao, r#"rep("ab", 1000000);"#, |limits| limits.fuel = 10_000),
        "out of fuel"
    );
    assert_eq!(limited(Language::JFlat, "new int[2000000000];", |_| {}), "out of memory");
    assert_eq!(
        limited(Language::ZScript, "Array<double> a; a.Resize(2000000000);", |_| {}),
        "out of memory"
    );
    assert_eq!(
        limited(Language::ZScript, r#"Console.Printf("%2000000d", 1);"#, |limits| limits
            .heap_bytes =
            1 << 20),
        "out of memory"
    );
}

#[test]
fn appending_in_a_loop_takes_linear_work() {
    let statements = r#"Value s = ""; Value t = {}; for(Number i = 0; i < 100000; i += 1) { s = s .. "ab"; t[#t] = i; } print(#s, #t);"#;
    assert_eq!(
        limited(Language::Joao, statements, |limits| limits.fuel = 2_000_000),
        "200000\t100000\n"
    );
}

#[test]
fn long_lists_and_cycles_are_collected() {
    let source = "struct node { node next; }
        void ring (int n) { node first = new node, last = first; while (n -= 1) { last.next = new node; last = last.next; } last.next = first; }
        int depth (int n) { return n ? 1 + depth (n - 1) : 0; }
        void main () { for (int i = 0; i < 3; i += 1) ring (1000000); pri (depth (10000)); }";
    let mut limits = Limits::default();
    limits.heap_bytes = 20 << 20;
    assert_eq!(outcome(compile(Language::Butter, source), limits), "10000");
    let tables = "for(Number i = 0; i < 100000; i += 1) { Value t = {}; t.self = t; } print(1);";
    assert_eq!(limited(Language::Joao, tables, |limits| limits.heap_bytes = 1 << 20), "1\n");
}
