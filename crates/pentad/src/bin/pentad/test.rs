//! `pentad test`: runs each test on a fresh heap, and reports as `cargo test` does.

use std::fmt::Write;
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use pentad_bytecode::Printable;
use pentad_compiler::{Goal, Options};
use pentad_vm::{Host, Instance};

use crate::arguments::Reading;
use crate::input::Input;
use crate::messages;
use crate::output::print;
use crate::shared::{self, Failure, LimitOptions, Outcome};

pub(crate) fn run(path: &Path, filter: String, reading: Reading, limits: LimitOptions) -> Outcome {
    let started = Instant::now();
    let options = Options { goal: Goal::Tests { filter: filter.clone() }, ..Options::default() };
    let input = Input::open(path)?;
    let (root, loader) = input.root(path, reading.lang)?;
    let compilation = messages::report(pentad_compiler::compile(root, loader, options), reading)?;
    let module = compilation.module.ok_or(Failure::Program)?;
    let tests: Vec<_> = compilation
        .exports
        .iter()
        .map(|&test| (test, module.module().functions[test].name.clone()))
        .collect();
    if tests.is_empty() {
        let problem = match &*filter {
            "" => "no tests found; a test is a `static void` method without parameters whose name starts with `Test`".into(),
            _ => format!("no test's name contains `{}`", Printable(&filter)),
        };
        return Err(Failure::Program.at(path, problem));
    }
    let program = shared::link(path, module)?;

    print(format_args!(
        "running {} test{}\n",
        tests.len(),
        if tests.len() == 1 { "" } else { "s" }
    ))?;
    let (mut failed, mut details) = (Vec::new(), String::new());
    for (test, name) in &tests {
        print(format_args!("test {name} ... "))?;
        let mut output = Vec::new();
        let mut host = Host::default();
        host.output = &mut output;
        let result =
            Instance::new(&program, host, limits.limits()).and_then(|mut it| it.call(*test, &[]));
        print(if result.is_ok() { "ok\n" } else { "FAILED\n" })?;
        if let Err(error) = result {
            _ = write!(
                details,
                "\n---- {name} ----\n{}{error}\n",
                String::from_utf8_lossy(&output)
            );
            failed.push(format!("    {name}\n"));
        }
    }

    if !failed.is_empty() {
        print(format_args!("\nfailures:\n{details}\nfailures:\n{}", failed.concat()))?;
    }
    let (verdict, passed) =
        (if failed.is_empty() { "ok" } else { "FAILED" }, tests.len() - failed.len());
    let seconds = started.elapsed().as_secs_f64();
    print(format_args!(
        "\ntest result: {verdict}. {passed} passed; {} failed; finished in {seconds:.2}s\n",
        failed.len()
    ))?;
    if failed.is_empty() { Ok(ExitCode::SUCCESS) } else { Err(Failure::Program) }
}
