//! Runs each case in this folder as a named test, in each mode. `README.md` describes a case.

use std::path::{Path, PathBuf};
use std::{fs, io};

use libtest_mimic::{Arguments, Failed, Trial};
use pentad::{Disk, Report};
use pentad_bytecode::Verified;
use pentad_compiler::{Language, Optimisation, Options, Root};
use pentad_vm::{Collection, Fusion, Host, Instance, Jit, Limits, Program};

#[derive(Clone, Copy)]
struct Mode {
    name: &'static str,
    optimisation: Optimisation,
    fusion: Fusion,
    collection: Collection,
    jit: Jit,
}

const OPTIMISED: Mode = Mode {
    name: "optimised",
    optimisation: Optimisation::On,
    fusion: Fusion::On,
    collection: Collection::Paced,
    jit: Jit::Off,
};

const MODES: [Mode; 6] = [
    OPTIMISED,
    Mode { name: "unoptimised", optimisation: Optimisation::Off, fusion: Fusion::Off, ..OPTIMISED },
    Mode { name: "collecting", collection: Collection::Constant, ..OPTIMISED },
    Mode { name: "compiled", jit: Jit::AtOnce, ..OPTIMISED },
    Mode { name: "tiering", jit: Jit::Hasty, ..OPTIMISED },
    Mode {
        name: "compiled_collecting",
        jit: Jit::AtOnce,
        collection: Collection::Constant,
        ..OPTIMISED
    },
];

fn main() -> io::Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut cases = Vec::new();
    find_cases(folder, &mut cases)?;
    // Those need an engine, and have a runner of their own.
    cases.retain(|case| !case.starts_with(folder.join("world")));
    assert!(!cases.is_empty(), "no cases under {}", folder.display());
    cases.sort();

    let trial = |(case, mode): (&PathBuf, Mode)| {
        let name = case.strip_prefix(folder).unwrap_or(case).display();
        let (name, case) = (format!("{name}::{}", mode.name), case.clone());
        Trial::test(name, move || check(&case, mode))
    };
    let trials = cases.iter().flat_map(|case| MODES.map(|mode| (case, mode))).map(trial);
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit()
}

fn find_cases(folder: &Path, cases: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let has = |extension| path.with_extension(extension).exists();
        if path.ends_with("verdicts") {
            continue;
        } else if path.is_dir() {
            find_cases(&path, cases)?;
        } else if Language::from_path(&path).is_some() && (has("out") || has("err")) {
            cases.push(path);
        }
    }
    Ok(())
}

/// What a run did.
struct Outcome {
    output: Vec<u8>,
    /// As an `.err` file would put it; empty for success.
    ending: String,
    report: String,
}

fn check(case: &Path, mode: Mode) -> Result<(), Failed> {
    let beside = |extension| fs::read(case.with_extension(extension)).unwrap_or_default();
    let Outcome { output, ending, report } = run(case, mode, &beside("in"))?;
    let wanted_ending = String::from_utf8(beside("err"))?;
    if ending != wanted_ending.trim() {
        return Err(
            format!("expected the ending {wanted_ending:?}, got {ending:?}\n{report}").into()
        );
    }
    let wanted = beside("out");
    if output == wanted {
        return Ok(());
    }
    let lines = |bytes: &[u8]| -> Vec<String> {
        bytes.split(|&byte| byte == b'\n').map(|line| line.escape_ascii().to_string()).collect()
    };
    let (wanted, got) = (lines(&wanted), lines(&output));
    let same = wanted.iter().zip(&got).take_while(|(wanted, got)| wanted == got).count();
    let (wanted, got) = (wanted.get(same), got.get(same));
    Err(format!("line {} of the output differs\nwanted {wanted:?}\n   got {got:?}", same + 1)
        .into())
}

fn run(case: &Path, mode: Mode, input: &[u8]) -> Result<Outcome, Failed> {
    let language = Language::from_path(case).ok_or("not a source file")?;
    let options = Options { optimisation: mode.optimisation, ..Options::default() };
    let compilation =
        pentad_compiler::compile(Root::file(case, &fs::read(case)?, language), &Disk, options);
    let Some(module) = &compilation.module else {
        let first = compilation.diagnostics.iter().find(|it| it.is_error()).ok_or("no error")?.span;
        let ending = format!("compile {}", compilation.sources[first.file].line_of(first.start));
        return Ok(Outcome {
            output: Vec::new(),
            ending,
            report: Report::of(&compilation).to_string(),
        });
    };

    let program = Program::link(Verified::decode(&module.encode())?, mode.fusion, &[])?;
    let outcome = execute(&program, mode, input)?;
    // Lines, call stacks and the fuel must not depend on the tier either.
    if mode.jit != Jit::Off && mode.collection == Collection::Paced {
        let interpreted = execute(&program, Mode { jit: Jit::Off, ..mode }, input)?;
        if outcome.report != interpreted.report {
            return Err(format!(
                "compiled: {}\ninterpreted: {}",
                outcome.report, interpreted.report
            )
            .into());
        }
    }
    Ok(outcome)
}

fn execute(program: &Program, mode: Mode, mut input: &[u8]) -> Result<Outcome, Failed> {
    let mut output = Vec::new();
    let arguments = [b"case".to_vec()];
    let mut host = Host::default();
    host.input = &mut input;
    host.output = &mut output;
    host.arguments = &arguments;
    let mut limits = Limits::default();
    (limits.collection, limits.jit) = (mode.collection, mode.jit);
    let mut instance = Instance::new(program, host, limits)?;
    let (ending, report) = match instance.run() {
        Ok(0) => (String::new(), format!("{} fuel", instance.fuel_spent())),
        Ok(status) => (format!("exit {status}"), String::new()),
        Err(error) => {
            (format!("runtime {}", error.place().ok_or("no place")?.line), error.to_string())
        }
    };
    drop(instance);
    Ok(Outcome { output, ending, report })
}
