//! Source that is very deep or very long is compiled or refused, never a crash.

use pentad_parser::MAX_NESTING;

use crate::sandbox::*;

fn run(statements: &str) -> Ran {
    Sandbox::new().write("a.jf", jflat_main(statements)).pentad("run a.jf")
}

#[test]
fn nesting_works_up_to_the_limit() {
    // The statement and the call of `print` are two levels themselves.
    let terms = MAX_NESTING as usize - 2;
    let sum = |terms: usize| format!("print({});", vec!["1"; terms].join("+"));
    assert_eq!(run(&sum(terms)).succeeds(), terms.to_string());
    run(&sum(terms + 1)).fails(1, "nests more than");
}

#[test]
fn every_kind_of_nesting_is_capped() {
    let many = |text: &str| text.repeat(20_000);
    for statements in [
        format!("{}1{};", many("("), many(")")),
        format!("{}1{};", many("|"), many("|")),
        format!("{}1;", many("-")),
        format!("int x; {}1;", many("x = ")),
        format!("this{};", many(".f")),
        format!("int{} a;", many("[]")),
        format!("new int{};", many("[1]")),
        format!("{};", many("if (true) ; else ")),
        many("{"),
    ] {
        run(&statements).fails(1, "[E0006]");
    }
}

#[test]
fn a_method_takes_up_to_254_parameters() {
    let check = |count: usize| {
        let params: Vec<_> = (0..count).map(|n| format!("int p{n}")).collect();
        let source =
            format!("class A {{ public void f({}) {{}} }} {}", params.join(", "), jflat_main(""));
        Sandbox::new().write("a.jf", source).pentad("run a.jf")
    };
    check(254).succeeds();
    check(255).fails(1, "too many parameters");
}

#[test]
fn a_bytecode_file_may_be_256_mib() {
    let sandbox = Sandbox::new();
    let run = |bytes: u64| {
        std::fs::File::create(sandbox.path("a.pbc")).unwrap().set_len(bytes).unwrap();
        sandbox.vm("a.pbc")
    };
    run(256 << 20).fails(1, "not a Pentad");
    run((256 << 20) + 1).fails(1, "larger than 256 MiB");
}
