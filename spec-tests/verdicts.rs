//! Checks that Pentad gives GZDoom's verdict on each case in `verdicts/`, with the small engine in
//! `engine/`. `README.md` describes a case.

use std::path::Path;
use std::{fs, io};

use libtest_mimic::{Arguments, Failed, Trial};
use pentad::{Diagnostic, Disk, Engine, Game, Language, NoFiles, Package, Report, Root, Severity};

const FOLDER: &str = env!("CARGO_MANIFEST_DIR");

fn main() -> io::Result<()> {
    let mut trials = Vec::new();
    let mut files: Vec<_> = fs::read_dir(Path::new(FOLDER).join("verdicts/cases"))?
        .flatten()
        .map(|it| it.path())
        .collect();
    files.retain(|it| it.extension().is_some_and(|it| it == "ok" || it == "err"));
    files.sort();
    for expected in files {
        let name = format!("cases/{}", expected.file_stem().unwrap_or_default().display());
        trials.push(Trial::test(name, move || case(&expected)));
    }
    let probes = fs::read_to_string(Path::new(FOLDER).join("verdicts/probes.jsonl"))?;
    for (number, line) in (1..).zip(probes.lines().map(str::to_owned)) {
        trials.push(Trial::test(format!("probes/{number}"), move || probe(&line)));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit()
}

fn game() -> io::Result<Game> {
    Ok(Game::new().engine(Package::open(Path::new(FOLDER).join("engine"))?))
}

fn case(expected: &Path) -> Result<(), Failed> {
    let (folder, file) = (expected.with_extension(""), expected.with_extension("zs"));
    let text = if folder.is_dir() { Vec::new() } else { fs::read(&file)? };
    let root = if folder.is_dir() {
        Root::folder(&folder, Language::ZScript)
    } else {
        Root::file(&file, &text, Language::ZScript)
    };
    let report = Engine::new().check_in(&game()?, root, &Disk);
    if expected.extension().is_some_and(|it| it == "ok") {
        return loads(&report).and_then(|()| raises_no_alarm(&Engine::new().check(root, &Disk)));
    }
    // `compile LINE` or `compile FILE:LINE`; an error without a line has neither.
    let place =
        fs::read_to_string(expected)?.trim().trim_start_matches("compile").trim().to_owned();
    let place = if place.is_empty() || place.contains(':') { place } else { format!(":{place}") };
    let is_there = |error: Diagnostic| {
        let mut places = error.labels.into_iter().map(|(place, _)| place).chain([error.place]);
        places.any(|it| format!("{}:{}", it.file.display(), it.line).ends_with(&place))
    };
    match report.diagnostics().filter(|it| it.severity == Severity::Error).any(is_there) {
        true => Ok(()),
        false => Err(format!("wanted an error at {place}\n{report}").into()),
    }
}

fn probe(line: &str) -> Result<(), Failed> {
    let probe: serde_json::Value = serde_json::from_str(line)?;
    let source = probe["source"].as_str().ok_or("it has no source")?;
    let root = Root::file("probe.zs", source.as_bytes(), Language::ZScript);
    let report = Engine::new().check_in(&game()?, root, &NoFiles);
    match probe["loads"].as_bool().ok_or("it has no verdict")? {
        true => loads(&report),
        false if report.has_errors() => Ok(()),
        false => Err(format!("the game refuses this:\n{source}").into()),
    }
}

fn loads(report: &Report) -> Result<(), Failed> {
    if report.has_errors() { Err(format!("the game loads this\n{report}").into()) } else { Ok(()) }
}

/// Without the engine, nothing that the game loads may be said to be refused by it.
fn raises_no_alarm(report: &Report) -> Result<(), Failed> {
    match report.diagnostics().any(|it| it.code == "W1005") {
        true => Err(format!("without the engine:\n{report}").into()),
        false => Ok(()),
    }
}
