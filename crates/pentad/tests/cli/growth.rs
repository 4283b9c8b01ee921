//! No ordinary loop is quadratic. Fuel counts what is read and copied, so it stands in for time.
//!
//! The first line of each file in `growth/` is a program. Each other line has its `SETUP`, then `@@`,
//! then the `BODY` of its loop. In Monkey2, a semicolon stands for the end of a line.

use crate::sandbox::Sandbox;

const PASSES: usize = 40_000;
/// A pass that handled a string of half of [`PASSES`] bytes would take more.
const FUEL_PER_PASS: usize = 250;

fn try_loops(extension: &str, file: &str) {
    let (program, loops) = file.split_once('\n').unwrap();
    let dir = Sandbox::new();
    for line in loops.lines() {
        let (setup, body) = line.split_once("@@").unwrap();
        let source = program.replace("COUNT", &PASSES.to_string());
        let source = source.replace("SETUP", setup).replace("BODY", body);
        let source = if extension == "monkey2" { source.replace(';', "\n") } else { source };
        dir.write(&format!("a.{extension}"), source);
        let ran = dir.pentad(&format!("run --fuel {} a.{extension}", PASSES * FUEL_PER_PASS));
        assert_eq!(ran.status, 0, "{line}\n{}", ran.errors);
    }
}

#[test]
fn zscript_loops_are_linear() {
    try_loops("zs", include_str!("growth/loops.zs.txt"));
}

#[test]
fn monkey2_loops_are_linear() {
    try_loops("monkey2", include_str!("growth/loops.monkey2.txt"));
}

#[test]
fn joao_loops_are_linear() {
    try_loops("jao", include_str!("growth/loops.jao.txt"));
}
