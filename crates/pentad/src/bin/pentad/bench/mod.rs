//! `pentad bench`: times operators, an expression or a program on this machine.

mod arithmetic;
mod assembly;
mod data;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;
use pentad_bytecode::FunctionId;
use pentad_compiler::{Goal, Language, Optimisation, REPEATS};
use pentad_vm::{Host, Instance, Jit, Limits, RuntimeError};
use serde_json::json;

use self::assembly::Assembly;
use crate::arguments::{Build, Formula, Reading};
use crate::output::{print, table};
use crate::shared::{self, Failure, Outcome};

/// A loop is lengthened until it takes this long.
const SAMPLE_TIME: Duration = Duration::from_millis(2);
const SAMPLES: usize = 7;
/// A program runs three times at least, and until this much time has gone.
const PROGRAM_TIME: Duration = Duration::from_secs(2);

#[derive(Clone, Copy)]
pub(crate) enum Format {
    Table,
    Json,
}

/// Nanoseconds for one evaluation. The first function is a loop of [`REPEATS`] evaluations, and the
/// second is the same loop around nothing. Noise only ever adds time, so the fastest sample counts.
fn measure(instance: &mut Instance, [full, empty]: [FunctionId; 2]) -> Result<f64, RuntimeError> {
    let mut time = |function, passes: i32| {
        let started = Instant::now();
        instance.call(function, &[passes.into()]).map(|_| started.elapsed())
    };
    // The first call may compile.
    let mut passes = 1;
    time(full, passes)?;
    while passes < 1 << 30 && time(full, passes)? < SAMPLE_TIME {
        passes *= 2;
    }
    let mut fastest = [Duration::MAX; 2];
    for _ in 0..SAMPLES {
        fastest = [fastest[0].min(time(full, passes)?), fastest[1].min(time(empty, passes)?)];
    }
    Ok(fastest[0].saturating_sub(fastest[1]).as_secs_f64() * 1e9
        / (f64::from(passes) * REPEATS as f64))
}

/// Nanoseconds for one evaluation, in each tier.
#[derive(Clone, Copy)]
struct Times {
    interpreted: f64,
    /// Absent if this build has no compiled tier.
    compiled: Option<f64>,
}

fn measure_tiers<'a>(
    start: impl Fn(Limits) -> Result<Instance<'a>, RuntimeError>,
    loops: [FunctionId; 2],
) -> Outcome<Times> {
    let with = |jit| {
        let mut limits = Limits::default();
        limits.jit = jit;
        let measured = start(limits).and_then(|mut instance| measure(&mut instance, loops));
        measured.map_err(|error| Failure::Program.report(error))
    };
    // The interpreter goes first, while nothing leads from it to compiled code.
    let interpreted = with(Jit::Off)?;
    Ok(Times { interpreted, compiled: Jit::IS_BUILT.then(|| with(Jit::Literal)).transpose()? })
}

fn measure_formula(formula: &Formula, language: Language) -> Outcome<Times> {
    let linked = formula.link(language, Goal::Repeat)?;
    measure_tiers(
        |limits| linked.start(Host::default(), limits),
        [linked.exports[0], linked.exports[1]],
    )
}

/// `None` for so short a time that nothing was left to run.
fn millions(nanoseconds: f64) -> Option<f64> {
    (nanoseconds >= 0.02).then(|| 1e3 / nanoseconds)
}

fn table_of(title: &str, rows: impl Iterator<Item = (String, f64)>) -> String {
    let row = |(name, ns): (String, f64)| {
        [name, format!("{ns:.2}"), millions(ns).map_or("no code".into(), |it| format!("{it:.1}"))]
    };
    let heading = [title, "ns", "Millions/s"].map(String::from);
    table(&[heading].into_iter().chain(rows.map(row)).collect::<Vec<_>>(), 1)
}

fn report(results: &[(String, Times)], format: Format) -> Outcome {
    print(match format {
        Format::Json => {
            let object = |(name, times): &(String, Times)| {
                json!({
                    "operation": name,
                    "nanoseconds": times.interpreted,
                    "millions_per_second": millions(times.interpreted),
                    "compiled_nanoseconds": times.compiled,
                    "compiled_millions_per_second": times.compiled.and_then(millions),
                })
            };
            format!("{:#}\n", results.iter().map(object).collect::<serde_json::Value>())
        }
        Format::Table => {
            let interpreted = results.iter().map(|(name, it)| (name.clone(), it.interpreted));
            // Indented, so that each operation's name starts only one line.
            let compiled =
                results.iter().filter_map(|(name, it)| Some((format!("  {name}"), it.compiled?)));
            let second = Jit::IS_BUILT.then(|| format!("\n{}", table_of("Compiled", compiled)));
            table_of("Operation", interpreted) + &second.unwrap_or_default()
        }
    })?;
    Ok(ExitCode::SUCCESS)
}

pub(crate) fn operators(filter: &str, format: Format) -> Outcome {
    let mut assembly = Assembly::new();
    let (mut instructions, mut vectors) =
        (arithmetic::instructions(&mut assembly), arithmetic::vectors());
    instructions.extend(data::instructions(&mut assembly));
    instructions.retain(|it| it.name.contains(filter));
    vectors.retain(|(name, _)| name.contains(filter));
    if instructions.is_empty() && vectors.is_empty() {
        return Err(Failure::Usage.report(format_args!("no operation's name contains `{filter}`")));
    }
    // It draws itself only on a terminal.
    let (progress, mut results) =
        (ProgressBar::new((instructions.len() + vectors.len()) as u64), Vec::new());
    for operation in progress.wrap_iter(instructions.into_iter()) {
        let (module, loops) = assembly.clone().finish(&operation);
        let program = shared::link(operation.name.as_ref(), module)?;
        let times =
            measure_tiers(|limits| Instance::new(&program, Host::default(), limits), loops)?;
        results.push((operation.name, times));
    }
    for (name, formula) in progress.wrap_iter(vectors.into_iter()) {
        results.push((name, measure_formula(&formula, Language::ZScript)?));
    }
    progress.finish_and_clear();
    report(&results, format)
}

pub(crate) fn expression(formula: &Formula, language: Language, format: Format) -> Outcome {
    report(&[(formula.text.clone(), measure_formula(formula, language)?)], format)
}

/// The program gets no input and no files, and its output is thrown away.
pub(crate) fn program(file: PathBuf, lang: Option<Language>, format: Format) -> Outcome {
    let build = Build {
        world: Default::default(),
        symbols: Default::default(),
        file,
        entry: None,
        reading: Reading { lang, ..Reading::default() },
        optimisation: Optimisation::On,
    };
    let started = Instant::now();
    let script = build.script()?;
    let (load, progress, mut runs) =
        (started.elapsed(), ProgressBar::new(PROGRAM_TIME.as_millis() as u64), Vec::new());
    while runs.len() < 3 || started.elapsed() < PROGRAM_TIME {
        let run = Instant::now();
        script.start(Host::default(), Limits::default()).map_err(|error| build.failure(error))?;
        runs.push(run.elapsed());
        progress.set_position(started.elapsed().as_millis() as u64);
    }
    progress.finish_and_clear();
    runs.sort();
    let [load, fastest, median] =
        [load, runs[0], runs[runs.len() / 2]].map(|time| time.as_secs_f64() * 1e3);
    print(match format {
        Format::Json => format!(
            "{:#}\n",
            json!({ "load_ms": load, "fastest_ms": fastest, "median_ms": median, "runs": runs.len() })
        ),
        Format::Table => format!(
            "compile           {load:.3} ms\nfastest run       {fastest:.3} ms\nmedian run        {median:.3} ms, of {}\n",
            runs.len()
        ),
    })?;
    Ok(ExitCode::SUCCESS)
}
