//! Describes the calls in progress.

use foldhash::HashMap;
use pentad_bytecode::{FileId, FunctionId, Line, Origin};

use crate::exec::Position;
use crate::{CallSite, Program};

/// How many entries of a long stack are kept at each end.
const INNERMOST: usize = 16;
const OUTERMOST: usize = 4;

pub(super) fn capture(program: &Program, frames: impl Iterator<Item = Position>) -> Vec<CallSite> {
    let module = program.verified.module();
    let mut lines = HashMap::<FunctionId, Vec<Line>>::default();
    let calls_in = |frame: Position| {
        let (id, op) = program.source_of(frame.ip);
        let function = &module.functions[id];
        function.calls_at(
            lines.entry(id).or_insert_with(|| function.source_lines().collect())[op.index()],
        )
    };
    let mut calls: Vec<(&str, FileId, u32)> = frames.flat_map(calls_in).collect();
    // What lies outside the program's outermost call is start-up code, of no use to its author.
    if let Some(outermost) =
        calls.iter().rposition(|&(_, file, _)| module.files[file].origin == Origin::Program)
    {
        calls.truncate(outermost + 1);
    }

    let mut runs: Vec<_> = calls.chunk_by(|a, b| a == b).collect();
    let middle = INNERMOST.min(runs.len())..runs.len().saturating_sub(OUTERMOST);
    let omitted = if middle.is_empty() { 0 } else { runs.drain(middle).map(<[_]>::len).sum() };
    let describe = |(position, run): (usize, &[(&str, FileId, u32)])| {
        let (function, file, line) = run[0];
        CallSite {
            function: function.into(),
            file: module.files[file].name.clone(),
            line,
            origin: module.files[file].origin,
            repeats: run.len(),
            omitted_after: if position + 1 == INNERMOST { omitted } else { 0 },
        }
    };
    runs.into_iter().enumerate().map(describe).collect()
}
