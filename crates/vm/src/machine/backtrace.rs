//! Describes the calls in progress.

use pentad_bytecode::{FunctionId, OpId, Origin};

use crate::exec::Position;
use crate::{CallSite, Program};

/// How many entries of a long stack are kept at each end.
const INNERMOST: usize = 16;
const OUTERMOST: usize = 4;

pub(super) fn capture(program: &Program, frames: impl Iterator<Item = Position>) -> Vec<CallSite> {
    let module = program.verified.module();
    let mut sources: Vec<(FunctionId, OpId)> =
        frames.map(|frame| program.source_of(frame.ip)).collect();
    // What lies outside the program's outermost call is start-up code, of no use to its author.
    let is_own = |&(id, _): &(FunctionId, OpId)| {
        module.files[module.functions[id].file].origin == Origin::Program
    };
    if let Some(outermost) = sources.iter().rposition(is_own) {
        sources.truncate(outermost + 1);
    }

    let mut runs: Vec<_> = sources.chunk_by(|a, b| a == b).collect();
    let middle = INNERMOST.min(runs.len())..runs.len().saturating_sub(OUTERMOST);
    let omitted = if middle.is_empty() { 0 } else { runs.drain(middle).map(<[_]>::len).sum() };

    let describe = |(position, run): (usize, &[(FunctionId, OpId)])| {
        let (function, op) = run[0];
        let function = &module.functions[function];
        let file = &module.files[function.file];
        CallSite {
            function: function.name.clone(),
            file: file.name.clone(),
            line: function.line_numbers().nth(op.index()).expect("every instruction has a line"),
            origin: file.origin,
            repeats: run.len(),
            omitted_after: if position + 1 == INNERMOST { omitted } else { 0 },
        }
    };
    runs.into_iter().enumerate().map(describe).collect()
}
