//! `pentad test`: runs each test on a fresh heap, and reports as `cargo test` does.

use std::fmt::Write;
use std::process::ExitCode;
use std::time::Instant;

use pentad_bytecode::{FunctionId, Printable};
use pentad_compiler::{Goal, Options};
use pentad_vm::{Host, Instance, Limits, Program};

use crate::arguments::Tests;
use crate::input::Input;
use crate::junit::{self, TestResult};
use crate::messages;
use crate::output::{self, print};
use crate::shared::{self, Failure, Outcome};
use crate::tail::Tail;

pub(crate) fn run(arguments: &Tests) -> Outcome {
    let started = Instant::now();
    let Tests { path, filter, world, reading, limits, .. } = arguments;
    let options = Options { goal: Goal::Tests { filter: filter.clone() }, ..Options::default() };
    let input = Input::open(path)?;
    let (root, loader) = input.root(path, world.game.language(&input, reading.lang))?;
    let game = world.open(path, root.language())?;
    let compilation = pentad_compiler::compile_in(&game.environment(), root, loader, options);
    let compilation = messages::report(compilation, *reading)?;
    let module = compilation.module.ok_or(Failure::Program)?;
    let name = |test: FunctionId| module.module().functions[test].name.clone();
    let tests: Vec<_> = compilation.exports.iter().map(|&test| (test, name(test))).collect();
    if tests.is_empty() {
        let problem = match &**filter {
            "" => "no tests found; a test is a `static void` method without parameters whose name starts with `Test`".into(),
            _ => format!("no test's name contains `{}`", Printable(filter)),
        };
        return Err(Failure::Program.at(path, problem));
    } else if arguments.list {
        print(tests.into_iter().map(|(_, name)| name + "\n").collect::<String>())?;
        return Ok(ExitCode::SUCCESS);
    }

    let program = shared::link(path, module)?;
    print(format_args!(
        "running {} test{}\n",
        tests.len(),
        if tests.len() == 1 { "" } else { "s" }
    ))?;
    let mut results = Vec::new();
    for (test, name) in tests {
        print(format_args!("test {name} ... "))?;
        let result = run_one(&program, test, name, limits.limits());
        print(if result.error.is_none() { "ok\n" } else { "FAILED\n" })?;
        results.push(result);
    }
    print(summary(&results, started))?;
    if let Some(report) = &arguments.junit {
        let sources: Vec<_> =
            compilation.sources.iter().map(|it| it.path.clone()).chain([path.clone()]).collect();
        output::write_file(report, junit::document(&results).as_bytes(), &sources)?;
    }
    if results.iter().all(|it| it.error.is_none()) {
        Ok(ExitCode::SUCCESS)
    } else {
        Err(Failure::Program)
    }
}

fn run_one(program: &Program, test: FunctionId, name: String, limits: Limits) -> TestResult {
    let (started, mut output, mut host) = (Instant::now(), Tail::default(), Host::default());
    host.output = &mut output;
    let ending = Instance::new(program, host, limits).and_then(|mut instance| {
        if program.module().module().entry.is_some() {
            instance.run()?;
        }
        instance.call(test, &[])
    });
    // Only a failure's output is shown, so no other is kept.
    let output = if ending.is_ok() { String::new() } else { output.to_string() };
    TestResult {
        name,
        duration: started.elapsed(),
        output,
        error: ending.err().map(|it| it.to_string()),
    }
}

fn summary(results: &[TestResult], started: Instant) -> String {
    let (mut details, mut names, mut failed) = (String::new(), String::new(), 0);
    for TestResult { name, output, error, .. } in results {
        if let Some(error) = error {
            _ = write!(details, "\n---- {name} ----\n{output}{error}\n");
            _ = writeln!(names, "    {name}");
            failed += 1;
        }
    }
    let (failures, verdict) = match failed {
        0 => (String::new(), "ok"),
        _ => (format!("\nfailures:\n{details}\nfailures:\n{names}"), "FAILED"),
    };
    let (passed, seconds) = (results.len() - failed, started.elapsed().as_secs_f64());
    format!(
        "{failures}\ntest result: {verdict}. {passed} passed; {failed} failed; finished in {seconds:.2}s\n"
    )
}
